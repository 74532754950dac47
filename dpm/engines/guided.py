"""The interpreter, with each clause sanctioned by an arc of the oracle."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from dpm.cells import Cells
from dpm.engines.interface import Analysis, Form
from dpm.morphology.hypotheses import Matcher
from dpm.morphology.lexicon import Trie
from dpm.morphology.regions import Box, Region, space_of
from dpm.morphology.spelling_conditions import options_of
from dpm.oracle import automaton
from dpm.oracle.build import OracleBuild
from dpm.oracle.cache import CYCLIC
from dpm.oracle.cyclic.guide import CyclicGuide
from dpm.oracle.guide import Guide
from dpm.oracle.solved import text_for


class Guided:
    def __init__(self, build: OracleBuild) -> None:
        self._model, self._speller = build.model, build.speller
        self._options = functools.cache(functools.partial(options_of, build.model))
        self._spellings = list(build.profile.texts)
        part, cyclic = build.main, build.main.scope.kind == CYCLIC
        self.gains_by_lexicon = cyclic and not part.scope.glosses
        oracle = automaton.read_oracle(part.sections["oracle"])
        guards = automaton.read_guards(part.sections)
        self._guide = (CyclicGuide if cyclic else Guide)(self._model, self._speller, oracle, guards)

    def generate(
        self, root: Box, cells: Cells, spellings: tuple[str, ...], ordered: bool = True
    ) -> list[Form]:
        packed = space_of(len(self._model.letters), len(root)).inside(root)
        forms, pieces = [], self._speller.pieces
        for solved in self._guide.solve(root, cells):
            rows = [solved.pieces[self._spellings.index(spelling)] for spelling in spellings]
            texts = tuple("".join(text_for(pieces[n], root, packed) for n in row) for row in rows)
            forms.append((texts, solved.region.cells, solved.gloss))
        return forms

    def analyse(self, text: str, spelling: str, among: Trie | None = None) -> Iterator[Analysis]:
        matcher = Matcher(self._model, text, self._options(spelling))
        row = self._spellings.index(spelling)
        if isinstance(self._guide, CyclicGuide):
            found = self._guide.analyse(text, matcher, among)
        else:
            found = self._guide.solve(None, -1, matcher)
        for length, region, gloss, pieces in list(found):
            space = space_of(len(self._model.letters), length)
            states = [(0, region)]
            for number in pieces[row]:
                states = [
                    (offset + len(piece), narrower)
                    for offset, so_far in states
                    for piece, banned, links in self._speller.pieces[number]
                    if text.startswith(piece, offset)
                    and (narrower := space.meet(so_far, Region(-1, banned, links)))
                ]
            for offset, (cells, banned, links) in states:
                if offset == len(text):
                    yield from ((box, cells, gloss) for box in space.boxes(banned, links, length))
