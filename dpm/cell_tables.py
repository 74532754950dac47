"""Many sets of cells together: as rows of numbers for a file, and indexed by what they hold."""

from __future__ import annotations

import functools
import itertools
from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, cast

from dpm.bits import union
from dpm.cells import INSIDE, MOST_VALUES, Cells, Choice, branches, choices_in, node


def rows_of(sets: Iterable[Cells]) -> list[list[int]]:
    """Row 0 has the number of each set's top node, and row 1 is empty.

    The numbers 0 and 1 stand for those leaves. Any other is that of a row, which holds a node's
    level, its number of values, and each value that has cells with the number of its child. Sets
    share their nodes.
    """
    rows: list[list[int]] = [[], []]
    numbers: dict[Any, int] = {0: 0, INSIDE: 1}

    def number(part: Any) -> int:
        if part not in numbers:
            children = [n for value, child in branches(part) for n in (value, number(child))]
            rows.append([part.level, len(part.children), *children])
            numbers[part] = len(rows) - 1
        return numbers[part]

    rows[0] = list(map(number, sets))
    return rows


class StoredCells(dict[int, Cells]):
    """Reads `rows_of` back. As a dict it has the nodes, each made when it is first needed."""

    def __init__(self, row: Callable[[int], Sequence[int]]) -> None:
        super().__init__({0: 0, 1: INSIDE})
        self._row, self._tops = row, row(0)

    def __missing__(self, number: int) -> Cells:
        level, size, *pairs = self._row(number)
        values, below = pairs[::2], pairs[1::2]
        # A cell's number has a digit for each level, so one forged level could cost gigabytes.
        sized = 0 < level < MOST_VALUES and max(values) < size <= MOST_VALUES
        if not (sized and 0 < min(below) <= max(below) < number):
            raise ValueError("the tables are damaged")
        children = [0] * size
        for value, child in zip(values, below, strict=True):
            children[value] = self[child]
        made = self[number] = node(level, children)
        return made

    def cells(self, index: int) -> Cells:
        return self[self._tops[index]]


class NamedCells(Mapping[str, Cells]):
    """Stored sets by their names. A lookup needs few of them, so none is made ahead."""

    def __init__(self, places: dict[str, int], cells: Callable[[int], Cells]) -> None:
        self._places, self._cells = places, cells

    def __getitem__(self, name: str) -> Cells:
        return self._cells(self._places[name])

    def __contains__(self, name: object) -> bool:
        return name in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)


def extended(named: Mapping[str, Cells], more: dict[str, Cells]) -> Mapping[str, Cells]:
    """Both together, without making the sets of `NamedCells`."""
    return ChainMap(more, cast(dict[str, Cells], named)) if more else named


def sharing(cells: Cells, having: Callable[[Choice], int]) -> int:
    """The sets that may share a cell with `cells`, as bits, given those that have each choice.

    Such a set shares a value with it on every level.
    """
    found = -1
    for choices in _by_level(cells):
        found &= union(map(having, choices))
    return found


@functools.lru_cache(1 << 13)
def _by_level(cells: Cells) -> list[list[Choice]]:
    levels = itertools.groupby(sorted(choices_in(cells)), key=lambda choice: choice[0])
    return [list(choices) for _, choices in levels]
