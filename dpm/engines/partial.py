"""For a grammar that is not finite-state: the oracle where it reaches, and else the interpreter."""

from __future__ import annotations

import functools
from collections.abc import Callable, Collection, Iterator

from dpm.cells import Cells
from dpm.engines.interface import Analysis, Engine, Form
from dpm.morphology.lexicon import Trie, trie_of
from dpm.morphology.regions import Box
from dpm.oracle.build import OracleBuild


class Partial:
    """`engine` makes the engine that uses the oracle, once that covers the listed roots."""

    def __init__(self, build: OracleBuild, engine: Callable[[OracleBuild], Engine]) -> None:
        self._build, self._make = build, engine
        self.gains_by_lexicon = not build.main.scope.glosses
        # Until `cover` is called, the interpreter answers everything.
        self._shapes: set[Box] | None = None

    def cover(self, roots: Collection[Box]) -> None:
        self._build.cover(roots)
        scope = self._build.main.scope
        self._engine, self._shapes = self._make(self._build), set(map(tuple, scope.shapes))
        # The listed roots that have too many proofs to be compiled ahead.
        self.left_out = [root for root in roots if scope.costly and not self._covers(root)]
        self._left_out = trie_of(self.left_out)

    def _covers(self, root: Box) -> bool:
        if self._shapes is None:
            return False
        reach = self._build.main.scope.reach or 0
        return len(root) <= reach or self._build.shape_of(root) in self._shapes

    @functools.cached_property
    def _search(self) -> Engine:
        from dpm.engines.search import Search

        return Search(self._build.model)

    def generate(
        self, root: Box, cells: Cells, spellings: tuple[str, ...], ordered: bool = True
    ) -> list[Form]:
        engine = self._engine if self._covers(root) else self._search
        return engine.generate(root, cells, spellings, ordered)

    def analyse(self, text: str, spelling: str, among: Trie | None = None) -> Iterator[Analysis]:
        if among is None:
            yield from self._search.analyse(text, spelling)
        elif among:
            yield from self._engine.analyse(text, spelling, among)
            if self.left_out:
                yield from self._search.analyse(text, spelling, self._left_out)
