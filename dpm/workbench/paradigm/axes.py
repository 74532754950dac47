"""The dimensions of a paradigm, read off the order of a grammar's partitions."""

from __future__ import annotations

import math
from typing import NamedTuple

from dpm.morphology.categories import Categories

# The types of one dimension, in order.
Axis = tuple[str, ...]

# More rows than this are split into several tables.
_MOST_ROWS = 32


class Layout(NamedTuple):
    """Which axes choose the table, the column and the row."""

    tables: list[Axis]
    columns: list[Axis]
    rows: list[Axis]


def axes(categories: Categories) -> list[Axis]:
    """A type's first partition takes its place: past and future stand beside infinitive."""
    scheme = categories.scheme
    unsaid = {*scheme.classes, *scheme.variants}
    waiting = [
        (parent, [name for name in names if name not in unsaid])
        for parent, names in scheme.partitions
        if not unsaid.issuperset(names)
    ]

    def leaves(names: list[str]) -> list[str]:
        found = []
        for name in names:
            below = next((partition for partition in waiting if partition[0] == name), None)
            if below:
                waiting.remove(below)
            found += leaves(below[1]) if below else [name]
        return found

    found = []
    while waiting:
        tops = (p for p in waiting if not any(p[0] in names for _, names in waiting))
        top = next(tops, waiting[0])
        waiting.remove(top)
        found.append(tuple(dict.fromkeys(leaves(top[1]))))
    return [axis for axis in found if len(axis) > 1]


def layout(categories: Categories) -> Layout:
    """A table for each lemma. Of the other axes the first runs across, and the rest run down."""
    citation, masks = categories.scheme.citation, categories.masks
    rest = axes(categories)
    tables = [axis for axis in rest if sum(bool(masks[name] & citation) for name in axis) > 1]
    tables = tables[: len(rest) - 1]
    rest = [axis for axis in rest if axis not in tables]
    while len(rest) > 2 and math.prod(map(len, rest[1:])) > _MOST_ROWS:
        tables.append(rest.pop(0))
    return Layout(tables, rest[:1], rest[1:]) if len(rest) > 1 else Layout(tables, [], rest)
