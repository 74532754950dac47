"""Sets of cells, as hash-consed multi-valued decision diagrams (Bryant 1986, Srinivasan 1990).

Each partition of the categories is a level, and the first is the highest. A node has a child for
"does not apply" and then one for each member. With `sg | pl` above `nom | acc | dat`:

    sg         = node(2, (0, any_case, 0))      any_case = node(1, (0, 1, 1, 1))
    pl & ~nom  = node(2, (0, 0, oblique))       oblique  = node(1, (0, 0, 1, 1))

So a set is as large as its description, however many cells it has. Equal sets are one object.

The leaves are integers, and `&`, `|` and `~` work on them bit by bit. Hence 0 is the empty set, -1
stands for everything, and a type of the solver can hold cells in bit 0 and other families in the
other bits. docs/internals/cell-sets.md follows an example. The extension has speedups/cells/.
"""

from __future__ import annotations

import contextlib
import itertools
import operator
import os
import threading
import weakref
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any

# A `Diagram` or a leaf. Both have the operators of an int, which is all that callers may use.
Cells = int
# A cell's number has a digit for each level, so numbers are in the order of declaration.
Cell = int
# A level, and one of its values.
Choice = tuple[int, int]

# The leaf of the cells that are in a set.
INSIDE = 1
DIGIT_BITS = 16
MOST_VALUES = 1 << DIGIT_BITS
# After so many new results, they are forgotten, and with them the nodes that nobody else holds.
_REMEMBERED = 150_000


class Diagram:
    """A node, made only by `node`. It is never empty, so it is true, and it equals only itself."""

    __slots__ = (
        "__weakref__",
        "children",
        "complement",
        "first",
        "joins",
        "level",
        "meets",
        "size",
    )

    def __init__(self, level: int, children: tuple[Any, ...]) -> None:
        self.level, self.children = level, children
        self.meets: dict[Cells, Cells] = {}
        self.joins: dict[Cells, Cells] = {}
        self.complement: Cells | None = None
        self.first: Cell | None = None
        self.size: int | None = None

    # These two take most of a compile's time on sets, so they make as few calls as they can.
    def __and__(self, other: Any) -> Any:
        found: Any = self.meets.get(other)
        if found is not None:
            return found
        if other is self or other == -1:
            found = self
        elif other.__class__ is Diagram and other.level == self.level:
            children = tuple([a and b and a & b for a, b in zip(self.children, other.children)])  # noqa: B905
            found = _like(self, other, children)
        else:
            found = other and _across(operator.and_, self, other)
        self.meets[other] = found
        return found

    def __or__(self, other: Any) -> Any:
        if not other or other is self:
            return self
        found = self.joins.get(other)
        if found is not None:
            return found
        if other.__class__ is Diagram and other.level == self.level:
            pairs = zip(self.children, other.children)  # noqa: B905
            found = _like(self, other, tuple([a | b if a and b else a or b for a, b in pairs]))
        else:
            found = _across(operator.or_, self, other)
        self.joins[other] = found
        return found

    __rand__, __ror__ = __and__, __or__

    def __invert__(self) -> Any:
        found = self.complement
        if found is None:
            self.complement = found = node(self.level, [~child for child in self.children])
        return found

    def __xor__(self, other: Any) -> Any:
        return self & ~other | other & ~self

    __rxor__ = __xor__

    def bit_count(self) -> int:
        """The number of cells."""
        if self.size is None:
            self.size = sum([child.bit_count() for child in self.children if child])
        return self.size

    def forgetful(self) -> weakref.ref[Diagram]:
        """Drops the results that it remembers, and gives a reference that does not keep it."""
        self.meets, self.joins, self.complement = {}, {}, None
        return weakref.ref(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return node, (self.level, self.children)


def _like(one: Diagram, other: Diagram, children: tuple[Cells, ...]) -> Any:
    """The node with these children on the level of two others. Mostly it is one of them."""
    if children == one.children or children == other.children:
        _nodes.credit -= 1
        return one if children == one.children else other
    return node(one.level, children)


def _across(operation: Callable[[Any, Any], Cells], one: Diagram, other: Any) -> Cells:
    """The operation on two diagrams, one of which skips the other's highest level."""
    if other.__class__ is Diagram and other.level > one.level:
        one, other = other, one
    empty = operation(0, other)
    return node(one.level, [operation(child, other) if child else empty for child in one.children])


class _Nodes:
    """Every node that is in use, by its level and children. Families may share them."""

    def __init__(self) -> None:
        self.known: dict[tuple[int, tuple[Cells, ...]], Any] = {}
        self.lock = threading.RLock()
        self.credit = _REMEMBERED
        # For each `at_most` in force: its thread, the nodes that it allows, and its error.
        self.bounds: list[tuple[int, int, Callable[[], Exception]]] = []

    def sweep(self) -> None:
        with self.lock:
            held = [each.forgetful() for each in self.known.values()]
            self.known = {}
            alive = filter(None, (reference() for reference in held))
            self.known = {(each.level, each.children): each for each in alive}
            self.credit = _REMEMBERED + len(self.known) // 2
        for thread, most, error in self.bounds:
            if len(self.known) > most and thread == threading.get_ident():
                raise error()


_nodes = _Nodes()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_nodes.lock.acquire,
        after_in_parent=_nodes.lock.release,
        after_in_child=_nodes.lock.release,
    )


def node(level: int, children: Sequence[Cells]) -> Cells:
    """The one diagram with these children. A level that makes no difference is skipped."""
    nodes = _nodes
    nodes.credit -= 1
    if nodes.credit < 0:
        nodes.sweep()
    if children.count(children[0]) == len(children):
        return children[0]
    key = (level, tuple(children))
    found: Cells | None = nodes.known.get(key)
    if found is None:
        with nodes.lock:
            found = nodes.known.setdefault(key, Diagram(*key))
    return found


@contextlib.contextmanager
def at_most(count: int, error: Callable[[], Exception]) -> Iterator[None]:
    """Raises the error once the work within holds on to much more than `count` new nodes."""
    bound = (threading.get_ident(), len(_nodes.known) + count, error)
    _nodes.bounds.append(bound)
    try:
        yield
    finally:
        _nodes.bounds.remove(bound)


def choosing(level: int, size: int, values: Collection[int]) -> Cells:
    """Whatever has one of the values on a level of `size` values, be it a cell or not."""
    children = [0] * size
    for value in values:
        children[value] = INSIDE
    return node(level, children)


def with_leaves(diagram: Any, leaf: Callable[[int], int]) -> Cells:
    """The diagram with `leaf(bits)` in place of each leaf."""
    done: dict[Any, Cells] = {}

    def changed(part: Any) -> Cells:
        if part not in done:
            inner = part.__class__ is Diagram
            done[part] = node(part.level, [*map(changed, part.children)]) if inner else leaf(part)
        return done[part]

    return changed(diagram)


def leaves_of(diagram: Any) -> list[int]:
    parts = {diagram}
    while any(part.__class__ is Diagram for part in parts):
        parts = {child for part in parts for child in getattr(part, "children", [part])}
    return list(parts)


def branches(diagram: Diagram) -> Iterator[tuple[int, Any]]:
    """Each value with its child, but for the empty ones."""
    children = diagram.children
    return zip(
        itertools.compress(range(len(children)), children), filter(None, children), strict=True
    )


def has(cells: Any, cell: Cell) -> bool:
    while cells.__class__ is Diagram:
        cells = cells.children[value_at(cell, cells.level)]
    return bool(cells & INSIDE)


def value_at(cell: Cell, level: int) -> int:
    return cell >> DIGIT_BITS * (level - 1) & MOST_VALUES - 1


# What follows is for sets that lie within a family. Such a set skips no level, since a partition
# either applies to a cell or does not.


def first(cells: Any) -> Cell:
    """The first cell of a set that has one."""
    if cells.__class__ is not Diagram:
        return 0
    if cells.first is None:
        child = next(filter(None, cells.children))
        cells.first = cells.children.index(child) << DIGIT_BITS * (cells.level - 1) | first(child)
    found: Cell = cells.first
    return found


def last(cells: Any) -> Cell:
    if cells.__class__ is not Diagram:
        return 0
    value = max(n for n, child in enumerate(cells.children) if child)
    return value << DIGIT_BITS * (cells.level - 1) | last(cells.children[value])


def first_alone(cells: Any) -> Cells:
    """The set of just the first cell."""
    if cells.__class__ is not Diagram:
        return INSIDE if cells else 0
    child = next(filter(None, cells.children))
    return with_one_child(cells, cells.children.index(child), first_alone(child))


def with_one_child(like: Diagram, value: int, child: Cells) -> Cells:
    """A node on the level of another, that has cells only for one value."""
    children = [0] * len(like.children)
    children[value] = child
    return node(like.level, children)


def each_cell(cells: Any) -> Iterator[Cell]:
    """In order. This counts them out, so it is for output that has a line or a box for each."""
    agenda = [(cells, 0)] if cells else []
    while agenda:
        part, start = agenda.pop()
        if part.__class__ is not Diagram:
            yield start
            continue
        shift = DIGIT_BITS * (part.level - 1)
        agenda += [(c, start | n << shift) for n, c in enumerate(part.children) if c][::-1]


def are_disjoint(sets: Sequence[Any]) -> bool:
    """Whether no two share a cell. Only those that agree on the levels above are compared."""
    agenda, seen = [tuple(filter(None, sets))], set()
    while agenda:
        parts = agenda.pop()
        if len(parts) < 2 or parts in seen:
            continue
        if len(set(parts)) < len(parts):
            return False
        seen.add(parts)
        columns = zip(*[part.children for part in parts], strict=True)
        agenda += [tuple(filter(None, column)) for column in columns]
    return True


def choices_in(cells: Any) -> set[Choice]:
    """Each level with each value that some cell has there."""
    found: set[Choice] = set()
    layer = {cells}
    while parts := [part for part in layer if part.__class__ is Diagram]:
        below = [((p.level, value), child) for p in parts for value, child in branches(p)]
        found.update([choice for choice, _ in below])
        layer = {child for _, child in below}
    return found
