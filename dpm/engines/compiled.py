"""The guided interpreter with the oracle's paths pre-executed."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from typing import TYPE_CHECKING

from dpm.cells import Cells, are_disjoint
from dpm.engines.interface import Analysis, Engine, Form
from dpm.morphology.lexicon import Trie
from dpm.morphology.regions import Box
from dpm.oracle.build import OracleBuild
from dpm.oracle.patterns import Patterns

if TYPE_CHECKING:
    from dpm.oracle.cyclic.walk import Walker


class Compiled:
    """Selects among solved clauses."""

    gains_by_lexicon = False

    def __init__(self, build: OracleBuild) -> None:
        profile = build.profile
        self._spellings = {name: index for index, name in enumerate(profile.texts)}
        cells = profile.scheme.masks[profile.scheme.head]
        self._patterns = Patterns(
            build.main.sections, len(profile.texts), len(profile.letters), cells
        )

    def generate(
        self, root: Box, cells: Cells, spellings: tuple[str, ...], ordered: bool = True
    ) -> list[Form]:
        return self._patterns.generate(root, cells, [self._spellings[name] for name in spellings])

    def analyse(self, text: str, spelling: str, among: Trie | None = None) -> Iterator[Analysis]:
        return self._patterns.analyse(text, self._spellings[spelling])


class CompiledCyclic:
    """Walks the transducer of a cyclic oracle."""

    def __init__(self, build: OracleBuild) -> None:
        self._build, self.gains_by_lexicon = build, not build.main.scope.glosses
        self._spellings = {name: index for index, name in enumerate(build.profile.texts)}

    @functools.cached_property
    def _walker(self) -> Walker:
        """It reads the whole transducer, which the extension mostly spares a lookup."""
        from dpm.oracle.cyclic.walk import Walker

        return Walker(self._build.main.sections, len(self._spellings), self._build.source.limits)

    def generate(
        self, root: Box, cells: Cells, spellings: tuple[str, ...], ordered: bool = True
    ) -> list[Form]:
        forms = self._walker.generate(root, cells, [self._spellings[name] for name in spellings])
        # Forms that tie in a cell keep the order of their proofs, which the transducer forgets.
        tied = ordered and len(forms) > 1 and not are_disjoint([held for _, held, _ in forms])
        return self._guided.generate(root, cells, spellings) if tied else forms

    def analyse(self, text: str, spelling: str, among: Trie | None = None) -> Iterator[Analysis]:
        return self._walker.analyse(text, self._spellings[spelling], among)

    @functools.cached_property
    def _guided(self) -> Engine:
        from dpm.engines.guided import Guided

        return Guided(self._build)
