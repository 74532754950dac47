"""Attested forms, gathered from files by the word that they belong to."""

from __future__ import annotations

from typing import NamedTuple

from dpm.errors import InputError, LimitError, note
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.lookup.session import Session
from dpm.morphology.keyboard import trimmed
from dpm.morphology.regions import Box
from dpm.workbench.test.expectations import BadRow, Expectation
from dpm.workbench.test.files import read_file
from dpm.workbench.test.keys import Keys


class Attested(NamedTuple):
    """A form in some cells. One that is `absent` must not be there, and "" stands for any form.

    `readings` are the spellings and texts that the form may be, and `column` the one it is in.
    `strict` is its text with the marks that its readings ignore. `bundles` counts the UniMorph
    cells that its features name, if it has any.
    """

    place: tuple[str, int]
    form: str
    cells: int
    readings: tuple[tuple[str, str], ...]
    column: str | None = None
    absent: bool = False
    strict: tuple[str, str] | None = None
    bundles: int = 0


class Headword(NamedTuple):
    """A lemma, or a root if the file gives that, with all that is attested for it.

    A root that is `doubtful` may have been meant as a lemma.
    """

    name: str
    root: Box | None
    forms: list[Attested]
    doubtful: bool = False


class Evidence:
    """`words` has each word as every paradigm reads it that can read all of its rows.

    `skipped` has the places of the rows that cannot be used, by their cause.
    """

    def __init__(self, language: Language) -> None:
        self._language, self.keys = language, Keys(language)
        self.words: dict[tuple[Paradigm, str | Box], dict[Paradigm, Headword]] = {}
        self.skipped: dict[str, list[str]] = {}
        self.in_unimorph = False

    def add_file(self, path: str, spelling: str | None) -> None:
        rows = read_file(self._language, path, spelling)
        self.in_unimorph |= self.keys.require_features(rows)
        for row in rows:
            try:
                if isinstance(row, BadRow):
                    raise InputError(row.cause)
                self._add(path, row)
            except (InputError, LimitError) as error:
                self.skipped.setdefault(str(error), []).append(f"{path}:{row.line}")

    def _add(self, path: str, row: Expectation) -> None:
        name, read, faults = trimmed(row.root), {}, []
        for paradigm, category in self.keys.categories(row.key, row.category).items():
            try:
                read[paradigm] = self._read(path, row, paradigm, category)
            except InputError as error:
                faults.append(error)
        if not read or not name:
            raise faults[0] if faults else InputError("the root is empty")
        first, (root, doubt, _) = next(iter(read.items()))
        if (key := (first, root or name)) not in self.words:
            either = row.key == "either" and "." not in name
            self.words[key] = {p: Headword(name, own, [], either) for p, (own, *_) in read.items()}
            if doubt:
                note(f"{path}:{row.line}: warning: {doubt}")
        self.words[key] = {p: word for p, word in self.words[key].items() if p in read}
        for paradigm, word in self.words[key].items():
            word.forms.append(read[paradigm][2])

    def _read(
        self, path: str, row: Expectation, paradigm: Paradigm, category: str
    ) -> tuple[Box | None, str | None, Attested]:
        """The root if the row gives one, a doubt about its capitals, and the form."""
        inflector, by_features = self.keys.inflections.inflector(paradigm), category != row.category
        features = row.category if row.key == "lemma" else row.category.replace("+", ";")
        if by_features and inflector.clitics(features)[0]:
            raise InputError("the form has a clitic, and only bare forms are learnt from")
        if by_features:
            cells, bundles = (
                inflector.bundles.cells(features),
                len(inflector.bundles.read(features)),
            )
        else:
            cells, bundles = paradigm.categories.read(category), 0
        root = doubt = None
        if not paradigm.plain and self.keys.names_root(paradigm, row):
            root, doubt = paradigm.resources.alphabet.read_listed(row.root)
        form, absent = row.form or "", row.forbidden or row.form is None
        readings = readings_of(paradigm.session, form, row.spelling)
        place, strict = (path, row.line), inflector.guesser.strict_reading(form)
        attested = Attested(place, form, cells, readings, row.spelling, absent, strict, bundles)
        return root, doubt, attested


def readings_of(
    session: Session, form: str, spelling: str | None = None
) -> tuple[tuple[str, str], ...]:
    """None for a form that the grammar cannot write, which may still be an irregular one."""
    profile = session.resources.profile
    spelling = spelling and profile.reader(spelling)
    also = (spelling,) if spelling in profile.read_as else ()
    try:
        readings = session.parser.readings(form, also)
    except InputError:
        return ()
    return tuple(pair for pair in readings if spelling in (None, pair[0]))
