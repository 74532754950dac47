"""The kinds of word that a grammar allows: what an entry's `category` and `class` may say."""

from __future__ import annotations

import functools
from typing import NamedTuple

from dpm.bits import union
from dpm.morphology.categories import Categories
from dpm.morphology.formulas import quote


class Kind(NamedTuple):
    """The cells of one lexeme of a root, such as those of b1 in the class a_future.

    `rarity` counts the classes that are declared before its own.
    """

    cells: int
    types: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    rarity: int = 0


class Kinds:
    """`all` has a kind for each choice of classes, and of the types that the citation leaves open.

    A set of kinds is held in the bits of an integer.
    """

    def __init__(self, categories: Categories) -> None:
        self._categories = categories
        kinds = [Kind(categories.all)]
        for _, names in categories.scheme.partitions:
            kinds = [part for kind in kinds for part in self._split(kind, names)]
        distinct: dict[int, Kind] = {}
        for kind in kinds:
            distinct.setdefault(kind.cells, self._tidied(kind))
        self.all = list(distinct.values())
        self._cells_of = functools.cache(self._joined)
        self.meeting = functools.lru_cache(1 << 14)(self._meeting)

    def _split(self, kind: Kind, names: list[str]) -> list[Kind]:
        scheme, masks = self._categories.scheme, self._categories.masks
        lexical = any(name in scheme.classes for name in names)
        cells = kind.cells if lexical else kind.cells & scheme.citation
        choices = [name for name in names if masks[name] & cells and name not in scheme.variants]
        if len(choices) < 2 - lexical:
            return [kind]
        whole = union(masks[name] for name in names)
        parts = []
        for rank, name in enumerate(choices):
            part = kind._replace(cells=kind.cells & (masks[name] | ~whole))
            if lexical:
                parts.append(
                    part._replace(classes=(*part.classes, name), rarity=part.rarity + rank)
                )
            else:
                parts.append(part._replace(types=(*part.types, name)))
        return parts

    def _tidied(self, kind: Kind) -> Kind:
        """Without the classes of a type that a later choice ruled out."""
        masks = self._categories.masks
        return kind._replace(classes=tuple(n for n in kind.classes if masks[n] & kind.cells))

    def formula(self, kind: Kind, names: tuple[str, ...]) -> str:
        """Some of a kind's names. A class of the plural alone must leave the singular in."""
        masks, parents = self._categories.masks, self._categories.parents
        return "&".join(
            f"({quote(name)};~{quote(parents[name])})" if kind.cells & ~masks[name] else quote(name)
            for name in names
        )

    def _meeting(self, cells: int) -> int:
        """The kinds that have some of the cells."""
        found, spans = 0, [(0, len(self.all))]
        # There may be thousands, so a run of kinds is passed over where none of them has a cell.
        for start, end in spans:
            if self._cells_of(start, end) & cells:
                if end - start == 1:
                    found |= 1 << start
                else:
                    spans += (start, (start + end) // 2), ((start + end) // 2, end)
        return found

    def _joined(self, start: int, end: int) -> int:
        if end - start <= 1:
            return union(kind.cells for kind in self.all[start:end])
        middle = (start + end) // 2
        return self._cells_of(start, middle) | self._cells_of(middle, end)
