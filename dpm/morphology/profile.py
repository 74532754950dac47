"""All that a lookup needs to know of a grammar, so that it need not read the grammar."""

from __future__ import annotations

from typing import Any, NamedTuple

from dpm.morphology.categories import Scheme
from dpm.morphology.clitics.attachment import Clitics
from dpm.morphology.regions import Box
from dpm.morphology.whole.outline import Outline

# The spelling of a grammar that declares none: each segment's name.
PLAIN = "plain"
UNKNOWN = "UNKNOWN"


class Branch(NamedTuple):
    """A solution of the lexicon relation. An `open` one covers longer roots too."""

    box: Box
    open: bool
    cells: int
    gloss: str | None


def _dumped(branches: list[Branch]) -> list[Any]:
    return [(b.box, b.open, hex(b.cells), b.gloss) for b in branches]


def _loaded(data: list[Any]) -> list[Branch]:
    return [Branch(tuple(box), more, int(cells, 16), gloss) for box, more, cells, gloss in data]


class LookupProfile(NamedTuple):
    scheme: Scheme
    letters: list[str]
    # The sets of letters by which long roots are grouped into shapes.
    shape_classes: list[int]
    aliases: dict[str, int]
    equivalents: dict[str, list[str]]
    # For each spelling, the texts that each letter may have. The default spelling is first.
    texts: dict[str, list[list[str]]]
    # The spellings that are read but never printed.
    readings: list[str]
    # The spellings that are printed only on request, each with the one that reads it.
    read_as: dict[str, str]
    # Each table of entries, as the index of the source that names it, and that name.
    tables: list[tuple[int, str]]
    branches: list[Branch]
    clitics: Clitics
    # Each CoNLL-U tag, the clitic that has it or '' for the host, and the host's cells.
    universal: list[tuple[str, str, int]]
    # Ever rarer cells, each set within the one before.
    rare: list[int]
    # The roots and cells that `parse` may guess, or None for all.
    likely_roots: list[Branch] | None
    # Variants that a reading alone tells apart. A result with no other cell goes last.
    read_last: int
    outline: Outline

    def rarity(self, cells: int) -> int:
        """That of the commonest of the cells, from 0."""
        return sum(not cells & ~held for held in self.rare)

    def reader(self, spelling: str) -> str:
        """What a spelling means as input: the reading that stands in for it, or else itself."""
        other = self.read_as.get(spelling, spelling)
        return other if other in self.readings else spelling

    def public(self, spelling: str) -> str:
        """The name by which users know a spelling or a reading."""
        return next((name for name in self.read_as if self.reader(name) == spelling), spelling)

    def dump(self) -> list[Any]:
        """Plain data for JSON. Long bit vectors go in hexadecimal, which is quick to read."""
        scheme = self.scheme
        return [
            scheme.head,
            {name: hex(mask) for name, mask in scheme.masks.items()},
            [
                scheme.partitions,
                scheme.classes,
                scheme.variants,
                scheme.unclassed,
                scheme.name,
                scheme.parts_of_speech,
            ],
            [hex(scheme.citation), hex(scheme.gaps), hex(scheme.stems), hex(scheme.guesses)],
            [(tag, hex(mask)) for tag, mask in scheme.unimorph],
            [
                self.letters,
                self.shape_classes,
                self.aliases,
                self.equivalents,
                self.texts,
                self.readings,
                self.read_as,
            ],
            self.tables,
            _dumped(self.branches),
            self.clitics.dump(),
            [(tag, clitic, hex(mask)) for tag, clitic, mask in self.universal],
            list(map(hex, self.rare)),
            self.likely_roots and _dumped(self.likely_roots),
            hex(self.read_last),
            self.outline.dump(),
        ]

    @classmethod
    def load(cls, data: list[Any]) -> LookupProfile:
        head, masks, named, sets, tags, written, tables, branches, clitics, universal = data[:-4]
        rare, likely_roots, read_last, outline = data[-4:]
        partitions, classes, variants, unclassed, paradigm, parts_of_speech = named
        scheme = Scheme(
            head,
            {name: int(mask, 16) for name, mask in masks.items()},
            [(parent, members) for parent, members in partitions],
            classes,
            variants,
            int(sets[0], 16),
            int(sets[1], 16),
            [(tag, int(mask, 16)) for tag, mask in tags],
            unclassed,
            paradigm,
            parts_of_speech,
            int(sets[2], 16),
            int(sets[3], 16),
        )
        letters, shape_classes, aliases, equivalents, texts, readings, read_as = written
        return cls(
            scheme,
            letters,
            shape_classes,
            aliases,
            equivalents,
            texts,
            readings,
            read_as,
            [(source, name) for source, name in tables],
            _loaded(branches),
            Clitics.load(clitics),
            [(tag, clitic, int(mask, 16)) for tag, clitic, mask in universal],
            [int(mask, 16) for mask in rare],
            likely_roots and _loaded(likely_roots),
            int(read_last, 16),
            Outline.load(outline),
        )
