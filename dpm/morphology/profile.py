"""All that a lookup needs to know of a grammar, so that it need not read the grammar."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from dpm.bits import Numbers
from dpm.cell_tables import NamedCells, StoredCells, rows_of
from dpm.cells import Cells
from dpm.morphology.categories import Scheme
from dpm.morphology.clitics.attachment import Clitics
from dpm.morphology.marks.rules import Marks
from dpm.morphology.regions import Box
from dpm.morphology.whole.outline import Outline

# The spelling of a grammar that declares none: each segment's name.
PLAIN = "plain"
UNKNOWN = "UNKNOWN"
_SETS_OF_SCHEME = ("citation", "gaps", "stems", "guesses")


class Branch(NamedTuple):
    """A solution of the lexicon relation. An `open` one covers longer roots too."""

    box: Box
    open: bool
    cells: int
    gloss: str | None


def _dumped(branches: list[Branch], numbers: Numbers[Cells]) -> list[Any]:
    return [(b.box, b.open, numbers[b.cells], b.gloss) for b in branches]


def _loaded(data: list[Any], stored: Callable[[int], Cells]) -> list[Branch]:
    return [Branch(tuple(box), more, stored(cells), gloss) for box, more, cells, gloss in data]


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
    # The same for each UniMorph feature that stands for a clitic.
    clitic_features: list[tuple[str, str, int]]
    # Ever rarer cells, each set within the one before.
    rare: list[int]
    # The roots and cells that `parse` may guess, or None for all.
    likely_roots: list[Branch] | None
    # Variants that a reading alone tells apart. A result with no other cell goes last.
    read_last: int
    outline: Outline
    marks: Marks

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

    def dump(self) -> dict[str, Any]:
        """Plain data for JSON, in which a set of cells is its place among `cell_sets`."""
        numbers, scheme = Numbers[Cells](), self.scheme
        fields = self._asdict() | {
            "scheme": scheme._asdict()
            | {name: numbers[getattr(scheme, name)] for name in _SETS_OF_SCHEME}
            | {
                "masks": {name: numbers[cells] for name, cells in scheme.masks.items()},
                "kin": {name: numbers[cells] for name, cells in scheme.kin.items()},
                "unimorph": [(tag, numbers[cells]) for tag, cells in scheme.unimorph],
            },
            "branches": _dumped(self.branches, numbers),
            "clitics": self.clitics.dump(numbers),
            "universal": [(tag, clitic, numbers[cells]) for tag, clitic, cells in self.universal],
            "clitic_features": [
                (tag, clitic, numbers[cells]) for tag, clitic, cells in self.clitic_features
            ],
            "rare": [numbers[cells] for cells in self.rare],
            "likely_roots": self.likely_roots and _dumped(self.likely_roots, numbers),
            "read_last": numbers[self.read_last],
            "outline": self.outline.dump(),
            "marks": self.marks._asdict(),
        }
        return {"fields": fields, "cell_sets": rows_of(numbers)}

    @classmethod
    def load(cls, data: dict[str, Any]) -> LookupProfile:
        stored, fields = StoredCells(data["cell_sets"].__getitem__).cells, data["fields"]
        scheme = fields["scheme"]
        scheme = scheme | {name: stored(scheme[name]) for name in _SETS_OF_SCHEME}
        return cls(**fields)._replace(
            scheme=Scheme(**scheme)._replace(
                masks=NamedCells(scheme["masks"], stored),
                kin=NamedCells(scheme["kin"], stored),
                partitions=[(parent, members) for parent, members in scheme["partitions"]],
                unimorph=[(tag, stored(cells)) for tag, cells in scheme["unimorph"]],
            ),
            tables=[(source, name) for source, name in fields["tables"]],
            branches=_loaded(fields["branches"], stored),
            clitics=Clitics.load(fields["clitics"], stored),
            universal=[(tag, clitic, stored(cells)) for tag, clitic, cells in fields["universal"]],
            clitic_features=[
                (tag, clitic, stored(cells)) for tag, clitic, cells in fields["clitic_features"]
            ],
            rare=list(map(stored, fields["rare"])),
            likely_roots=fields["likely_roots"] and _loaded(fields["likely_roots"], stored),
            read_last=stored(fields["read_last"]),
            outline=Outline.load(fields["outline"]),
            marks=Marks(**fields["marks"]),
        )
