"""One paradigm as a part of a language, and finding all the paradigms of a grammar."""

from __future__ import annotations

import functools
import json
import os
from collections.abc import Callable
from typing import Any

from dpm.bits import union
from dpm.cell_tables import extended
from dpm.cells import Cells
from dpm.errors import FileError
from dpm.lookup.lexicons.files import Stock
from dpm.lookup.session import Session
from dpm.lookup.settings import Settings
from dpm.mcuf.locate import find_beside, shown
from dpm.morphology.formulas import read_share
from dpm.morphology.grammar_file import GrammarFile
from dpm.morphology.regions import Box
from dpm.morphology.whole.outline import WORDS
from dpm.oracle.build import Display, OracleBuild


class Paradigm:
    """`number` counts a grammar's paradigms from 0. `unstocked` is its session before a lexicon.

    `stock_of` is set by the language, which knows where each row of a table belongs.
    """

    stock_of: Callable[[Paradigm], Stock]

    def __init__(self, number: int, unstocked: Session) -> None:
        self.number, self.unstocked = number, unstocked
        self.resources, self.source = unstocked.resources, unstocked.source
        self.profile, self.categories = self.resources.profile, self.resources.categories
        self.outline, self.name = self.profile.outline, self.profile.scheme.name
        self.paths = (unstocked.build or unstocked.source).paths
        # Whether its words do not inflect.
        self.plain = self.name == WORDS
        # Gaps have no forms, so `guesses` that are all gaps are a way to ask for none.
        gaps = self.profile.scheme.gaps
        self.has_guesses = not self.plain and bool(self.categories.guessable & ~gaps)
        self.names = frozenset([*self.categories.masks, *self.profile.clitics.by_tag])
        self._share = functools.lru_cache(1 << 14)(self._read_share)
        self.remark = functools.lru_cache(1 << 15)(self._remark)

    @functools.cached_property
    def session(self) -> Session:
        with self.unstocked.lock:
            if not hasattr(self.unstocked, "lexicon_files"):
                self.unstocked.stock(self.stock_of(self))
        return self.unstocked

    def cells(self, *formulas: str, clitics: tuple[str, ...] = ()) -> int:
        """Those of any of the formulas, on a host with these clitics. Foreign names fit nothing."""
        return union(self._share(formula, clitics) for formula in formulas)

    def _read_share(self, formula: str, clitics: tuple[str, ...]) -> int:
        whole = self.categories.all
        masks = extended(self.categories.masks, dict.fromkeys(clitics, whole))
        return read_share(formula, masks, whole, self.resources.limits)

    def speech_of(self, cells: Cells) -> int:
        """All the cells of the parts of speech that some cells have."""
        masks = (self.categories.masks[name] for name in self.categories.parts_of_speech)
        return union(mask for mask in masks if mask & cells) or self.categories.all

    def _remark(self, order: int) -> dict[str, Any]:
        """An entry's `root` if it is a plain word, its `lemma`, its `origin` and its `steps`."""
        files = self.session.lexicon_files
        remark: dict[str, Any] = json.loads((files.remarked and files.remark(order)) or "{}")
        return remark

    def stand_in(self, order: int) -> Box:
        """A plain word has no root, so it is filed under its order, written in letters."""
        base, digits = len(self.profile.letters), []
        while order >= 0:
            order, digit = divmod(order, base)
            digits.append(1 << digit)
            order -= 1
        return tuple(digits)

    @functools.cached_property
    def plain_words(self) -> dict[str, list[Box]]:
        """The stand-ins of the rows of each lemma, by that lemma in any spelling."""
        found: dict[str, list[Box]] = {}
        for order in range(len(self.session.lexicon_files.costs)):
            remark = self._remark(order)
            for text in dict.fromkeys([remark["root"], *remark["lemma"].values()]):
                found.setdefault(text, []).append(self.stand_in(order))
        return found


def load_paradigms(
    settings: Settings,
    display: Display | None,
    forced: Callable[[tuple[str, int]], bool] = lambda _: False,
) -> list[Paradigm]:
    """Those of the main file, and then those of each part.

    `forced` tells by a path and a number in that file whether to compile one even if it is fresh.
    """
    found: list[Paradigm] = []
    paths = [settings.path]
    for path in paths:
        first = len(found)
        while len(found) == first or len(found) - first < len(found[first].outline.paradigms):
            source = GrammarFile(path, settings.limits, settings.encoding, len(found) - first)
            build = None
            if settings.engine != "search":
                build = OracleBuild(source, force=forced((path, source.paradigm)), display=display)
            session = Session(settings._replace(path=path), source, build, leading=not found)
            # Rules lead from one paradigm to another, so all take turns under one lock.
            session.lock = found[0].unstocked.lock if found else session.lock
            found.append(Paradigm(len(found), session))
        for index, name in found[first].outline.parts:
            part = beside(found[first], index, name, "part")
            if not any(os.path.samefile(part, other) for other in paths):
                paths.append(part)
    for paradigm in found[1:]:
        _check_spellings(paradigm, found[0])
        if not paradigm.profile.marks.optional:
            # A word's marks are judged once for the whole grammar, so a part need not name them.
            paradigm.unstocked.parser.marks = found[0].unstocked.parser.marks
    return found


def beside(paradigm: Paradigm, source: int, name: str, kind: str) -> str:
    """The path of a part or a table that one of a paradigm's sources names."""
    path = find_beside(name, paradigm.paths[source], ".mcuf" if kind == "part" else "")
    if path is None:
        raise FileError(f"{shown(paradigm.paths[source])}: cannot find the {kind} '{name}'")
    return os.path.abspath(path)


def _check_spellings(paradigm: Paradigm, first: Paradigm) -> None:
    own, wanted = paradigm.resources.spellings, first.resources.spellings
    if own[0] != wanted[0] or not set(own).issuperset(wanted):
        raise FileError(
            f"{shown(paradigm.source.path)}: a part needs the spellings of its grammar, with the "
            f"same one first: {', '.join(wanted)}; it has {', '.join(own)}"
        )
