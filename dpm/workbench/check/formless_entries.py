"""Warnings for the entries of a lexicon that have no form in any of their cells."""

from __future__ import annotations

import functools
from collections.abc import Callable
from contextlib import closing, suppress

from dpm.bits import union
from dpm.cells import Cells
from dpm.errors import Diagnostic, DpmError, Place
from dpm.language.listings import TableRows
from dpm.mcuf.solver import OutOfSteps
from dpm.morphology.alphabet import Alphabet
from dpm.morphology.categories import Categories
from dpm.morphology.lexicon import Lexicon
from dpm.morphology.model import WordModel
from dpm.morphology.regions import Box, obeys, space_of
from dpm.morphology.words import Word
from dpm.workbench.check.survey import Survey
from dpm.workbench.check.tables import LexiconCheck
from dpm.workbench.render.escapes import command_line

_MOST_SHOWN = 20
# A root beyond the survey that takes more steps than this gets the benefit of the doubt.
_STEPS = 20_000

Listed = tuple[Box, int]


class Formless:
    def __init__(
        self, model: WordModel, found: Survey, alphabet: Alphabet, categories: Categories
    ) -> None:
        self._model, self._found = model, found
        self._alphabet, self._categories = alphabet, categories
        self._limits_in = functools.cache(self._find_limits)

    def warnings(
        self, lexicon: Lexicon, tables: LexiconCheck, progress: Callable[[str, int], None]
    ) -> list[Diagnostic]:
        lacking: dict[Listed, None] = {}
        for root, entries in lexicon.entries.items():
            progress("checking entries", len(entries))
            # Where an entry has irregular forms, they may be all that it has.
            blocked = union(form.blocked for form in lexicon.irregular.get(root, ()))
            for order, cells, _ in lexicon.written.get(root, entries):
                doubtful = order not in tables.fitted and not cells & blocked
                if doubtful and not self._has_form(root, cells):
                    lacking[root, cells] = None
        found, unplaced = [], dict(lacking)
        for listing in tables.listings if lacking else ():
            name, lines = listing.name, tables.texts.get(listing.name, "").split("\n")
            for line, typed, listed in self._rows(listing, lexicon):
                if listed in lacking:
                    unplaced.pop(listed, None)
                    place = Place(name, line, max(0, lines[line - 1].find(typed)) + 1)
                    found.append(self._warning(listed, place, lines[line - 1]))
        program = self._model.program
        for relation in program.named_by("lexicon")[:1]:
            source = program.report.source_line(relation.place)
            found += [self._warning(listed, relation.place, source) for listed in unplaced]
        if rest := found[_MOST_SHOWN:]:
            message = f"this entry and {len(rest) - 1} more have no form"
            found[_MOST_SHOWN:] = [rest[0]._replace(message=message) if rest[1:] else rest[0]]
        return found

    def _warning(self, listed: Listed, place: Place, source: str) -> Diagnostic:
        root, cells = self._alphabet.show(listed[0]), listed[1]
        formula = [self._categories.formula(cells)] if cells != self._categories.all else []
        hint = f"`dpm explain {command_line([root, *formula])}` says why"
        if self._found.regions.get(len(listed[0])) == set():
            hint = f"no root of {len(listed[0])} segment{'s' if len(listed[0]) > 1 else ''} has one"
        return Diagnostic(place, f"the entry {root} has no form", hint, "warning", source)

    def _rows(self, listing: TableRows, lexicon: Lexicon) -> list[tuple[int, str, Listed]]:
        """The sound rows. What is wrong with the others was found when the table was loaded."""
        rows = []
        for line, (root, category, kind, *_) in listing.rows:
            with suppress(DpmError):
                box, _ = self._alphabet.read_listed(root)
                rows.append((line, root, (box, lexicon.cells_of(category, kind))))
        return rows

    def _find_limits(self, length: int, cells: Cells) -> list[tuple[int, int]]:
        """The bans and links of the candidates in some cells, the most lenient first."""
        limits = {(r.banned, r.links) for r in self._found.regions[length] if r.cells & cells}
        return sorted(limits, key=lambda limit: limit[0].bit_count())

    def _has_form(self, root: Box, cells: Cells) -> bool:
        if len(root) not in self._found.regions:
            return self._is_proved(root, cells)
        letters = space_of(len(self._model.letters), len(root)).inside(root)
        limits = self._limits_in(len(root), cells)
        return any(not banned & letters and obeys(root, links) for banned, links in limits)

    def _is_proved(self, root: Box, cells: Cells) -> bool:
        word = Word(self._model, root, cells)
        candidates = word.candidates(word.proofs(budget=_STEPS))
        with suppress(OutOfSteps), closing(candidates):
            return next(candidates, None) is not None
        return True
