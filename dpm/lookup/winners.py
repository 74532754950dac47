"""A paradigm's winners before any lexicon, as lexical rules and lemma rows ask for them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeVar

from dpm.cells import Cells
from dpm.lookup.resources import Resources
from dpm.morphology.regions import Box

if TYPE_CHECKING:
    from dpm.lookup.native import Native

Key = TypeVar("Key")


def merged(pairs: Iterable[tuple[Key, int]]) -> dict[Key, int]:
    """Each key with all the cells that it is paired with."""
    found: dict[Key, int] = {}
    for key, cells in pairs:
        found[key] = found[key] | cells if key in found else cells
    return found


def by_root(pairs: list[tuple[Box, int]]) -> dict[Box, int]:
    """Merged and sorted, since each engine finds roots in an order of its own."""
    return dict(sorted(merged(pairs).items()) if pairs[1:] else pairs)


class Winners:
    """The extension answers where it can, through a `native` that has no entries."""

    def __init__(self, resources: Resources, native: Native | None) -> None:
        self._resources, self.native = resources, native

    def quick_roots(self, text: str, spelling: str, cells: Cells) -> list[tuple[Box, int]] | None:
        """The extension's part in `roots`. A root may come several times."""
        native = self.native
        return native.analyse(text, native.numbers[spelling], cells) if native else None

    def roots(self, text: str, spelling: str, cells: Cells) -> dict[Box, int]:
        """Each root that has a decomposed text within the cells, and where it has it."""
        resources = self._resources
        pairs = self.quick_roots(text, spelling, cells)
        if pairs is None:
            analyses = resources.engine.analyse(text, spelling)
            boxes = [(box, held & cells) for box, held, _ in analyses if held & cells]
            pairs = [(root, held) for box, held in boxes for root in resources.roots(box)]
        return by_root(pairs)

    def forms(self, root: Box, cells: Cells, spelling: str, ordered: bool = True) -> dict[str, int]:
        """Each text of a root within the cells, and where it has it. `ordered` is by proofs."""
        native = self.native
        pairs = native.forms(root, cells, native.numbers[spelling], ordered) if native else None
        if pairs is None:
            forms = self._resources.engine.generate(root, cells, (spelling,), ordered)
            pairs = [(texts[0], held) for texts, held, _ in forms]
        return merged(pairs)
