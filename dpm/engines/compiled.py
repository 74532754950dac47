"""The guided interpreter with the oracle's paths pre-executed."""

from __future__ import annotations

from collections.abc import Iterator
from weakref import WeakKeyDictionary

from dpm.engines.interface import Analysis, Form
from dpm.morphology.lexicon import Trie
from dpm.morphology.regions import Box
from dpm.oracle.build import OracleBuild
from dpm.oracle.cache import Part
from dpm.oracle.patterns import Patterns


class Compiled:
    gains_by_lexicon = False

    def __init__(self, build: OracleBuild) -> None:
        self._build = build
        self._spellings = {name: index for index, name in enumerate(build.profile.texts)}
        self._shapes: WeakKeyDictionary[Part, Patterns] = WeakKeyDictionary()
        self.main = self._read(build.main)

    def _read(self, part: Part) -> Patterns:
        profile = self._build.profile
        cells = profile.scheme.masks[profile.scheme.head]
        return Patterns(part.sections, len(profile.texts), len(profile.letters), cells)

    def _patterns(self, part: Part) -> Patterns:
        if part is self._build.main:
            return self.main
        if part not in self._shapes:
            self._shapes[part] = self._read(part)
        return self._shapes[part]

    def generate(self, root: Box, cells: int, spellings: tuple[str, ...]) -> list[Form]:
        patterns = self._patterns(self._build.part_for(root))
        return patterns.generate(root, cells, [self._spellings[name] for name in spellings])

    def analyse(self, text: str, spelling: str, among: Trie | None = None) -> Iterator[Analysis]:
        for part in self._build.parts_for_text(text, spelling):
            yield from self._patterns(part).analyse(text, self._spellings[spelling])
