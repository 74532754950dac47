"""Attested forms, gathered from files by the word that they belong to."""

from __future__ import annotations

from typing import NamedTuple

from dpm.errors import InputError, LimitError, note
from dpm.files import read_text
from dpm.lookup.inflection import Inflector
from dpm.lookup.session import Session
from dpm.morphology.keyboard import trimmed
from dpm.morphology.regions import Box
from dpm.workbench.test import expectations
from dpm.workbench.test.expectations import BadRow, Expectation
from dpm.workbench.test.keys import cells_of, names_root


class Attested(NamedTuple):
    """A form in some cells. One that is `absent` must not be there, and "" stands for any form.

    `readings` are the spellings and texts that the form may be, and `column` the one it is in.
    `strict` is its text with the marks that its readings ignore.
    """

    place: tuple[str, int]
    form: str
    cells: int
    readings: tuple[tuple[str, str], ...]
    column: str | None = None
    absent: bool = False
    strict: tuple[str, str] | None = None


class Headword(NamedTuple):
    """A lemma, or a root if the file gives that, with all that is attested for it."""

    name: str
    root: Box | None
    forms: list[Attested]


class Evidence:
    """`skipped` has the places of the rows that cannot be used, by their cause."""

    def __init__(self, session: Session, inflector: Inflector) -> None:
        self._session, self._inflector = session, inflector
        self.words: dict[str | Box, Headword] = {}
        self.skipped: dict[str, list[str]] = {}
        self.in_unimorph = False

    def add_file(self, path: str, spelling: str | None) -> None:
        settings = self._session.settings
        text = read_text(path, settings.limits, settings.encoding)
        spellings = list(self._session.resources.profile.texts)
        rows = expectations.read(text, path, spellings, settings.limits)
        if any(isinstance(row, Expectation) and row.key == "lemma" for row in rows):
            # A grammar without features is refused once, and not for each row.
            self.in_unimorph = bool(self._inflector.bundles)
        for row in expectations.one_form_each(rows, self._session.resources):
            try:
                if isinstance(row, BadRow):
                    raise InputError(row.cause)
                self._add(path, row._replace(spelling=row.spelling or spelling))
            except (InputError, LimitError) as error:
                self.skipped.setdefault(str(error), []).append(f"{path}:{row.line}")

    def _add(self, path: str, row: Expectation) -> None:
        session, name = self._session, trimmed(row.root)
        cells = cells_of(session, self._inflector, row)
        root = None
        if names_root(session, self._inflector, row):
            root, doubt = session.resources.alphabet.read_listed(row.root)
            if doubt and root not in self.words:
                note(f"{path}:{row.line}: warning: {doubt}")
        form, absent = row.form or "", row.forbidden or row.form is None
        readings = self.readings(form, row.spelling)
        word = self.words.setdefault(root or name, Headword(name, root, []))
        place, strict = (path, row.line), self._inflector.guesser.strict_reading(form)
        word.forms.append(Attested(place, form, cells, readings, row.spelling, absent, strict))

    def readings(self, form: str, spelling: str | None = None) -> tuple[tuple[str, str], ...]:
        """None for a form that the grammar cannot write, which may still be an irregular one."""
        profile = self._session.resources.profile
        spelling = spelling and profile.reader(spelling)
        also = (spelling,) if spelling in profile.read_as else ()
        try:
            readings = self._session.parser.readings(form, also)
        except InputError:
            return ()
        return tuple(pair for pair in readings if spelling in (None, pair[0]))
