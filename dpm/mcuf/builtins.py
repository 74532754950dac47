"""The built-in relations, which wait until they can be decided.

`A & dif(B)` says nothing while both may be t or k. Once B is t, it narrows A to k and is done.
After each clause, all that wait are tried again until none changes a node. This is constraint
propagation by forward checking. `label` then tries each value for what is still open.
"""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Iterator

from dpm.cells import INSIDE
from dpm.mcuf.nodes import Node, Store, deref
from dpm.mcuf.types import is_minimal

_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "less_than": operator.lt,
    "at_most": operator.le,
    "greater_than": operator.gt,
    "at_least": operator.ge,
}
BUILTINS = [("dif", 1), ("plus", 2), *((name, 1) for name in _COMPARISONS)]

# A built-in's name and its nodes, the result first.
Constraint = tuple[str, tuple[Node, ...]]
Waiting = tuple[Constraint, ...]


class Constraints:
    """Decides built-ins. `letters` are the sets of minimal types that count as one segment."""

    def __init__(self, store: Store, letters: list[int]) -> None:
        self._store, self._types = store, store.types
        self._letters = letters
        self._value = functools.lru_cache(1 << 14)(self._find_value)

    def decide(self, constraint: Constraint) -> bool | None:
        """Whether a constraint holds, or None while that is open. It may narrow its nodes."""
        name, nodes = constraint
        if name == "dif":
            return self._dif(deref(nodes[0]), deref(nodes[1]))
        if not all(self._store.narrow(node, self._types.number) for node in nodes):
            return False
        values = [self._types.as_number(deref(node)[0]) for node in nodes]
        if name == "plus":
            return self._plus(nodes, *values)
        left, right = values
        return None if left is None or right is None else _COMPARISONS[name](left, right)

    def wake(self, waiting: Waiting) -> Waiting | None:
        """The constraints that still wait, or None if one fails."""
        trail = self._store.trail
        while True:
            mark = len(trail)
            still = []
            for constraint in waiting:
                verdict = self.decide(constraint)
                if verdict is None:
                    still.append(constraint)
                elif not verdict:
                    return None
            waiting = tuple(still)
            if len(trail) == mark or not waiting:
                return waiting

    def values(self, mask: int) -> list[int]:
        """The distinct values of a finite type: its letters, or else its minimal types."""
        return list(dict.fromkeys(mask & self._value(each) for each in self._types.minimal(mask)))

    def label(self, nodes: list[Node], waiting: Waiting) -> Iterator[Waiting]:
        """Give each node one value, in every way that the constraints allow."""
        nodes = [node for node in nodes if not self._value(deref(node)[0])]
        if not nodes:
            yield waiting
            return
        mark = len(self._store.trail)
        for value in self.values(deref(nodes[0])[0]):
            self._store.narrow(nodes[0], value)
            rest = self.wake(waiting)
            if rest is not None:
                yield from self.label(nodes[1:], rest)
            self._store.undo(mark)

    def finite(self, nodes: list[Node]) -> list[Node]:
        """The nodes that have finitely many values. The last string bit stands for all others."""
        last_string = 1 << (self._types.string.bit_length() - 1)
        return [n for n in map(deref, nodes) if n[0] & ~INSIDE >= 0 and not n[0] & last_string]

    def _find_value(self, mask: int) -> int:
        """The one letter or minimal type that a type lies in, or 0."""
        for letter in self._letters:
            if letter & mask:
                return 0 if mask & ~letter else letter
        return mask if is_minimal(mask) else 0

    def _dif(self, one: Node, other: Node) -> bool | None:
        if one is other:
            return False
        if value := self._value(one[0]):
            return self._store.narrow(other, ~value)
        if value := self._value(other[0]):
            return self._store.narrow(one, ~value)
        return None

    def _plus(
        self, nodes: tuple[Node, ...], total: int | None, left: int | None, right: int | None
    ) -> bool | None:
        if left is not None and right is not None:
            node, value = nodes[0], left + right
        elif total is not None and left is not None:
            node, value = nodes[2], total - left
        elif total is not None and right is not None:
            node, value = nodes[1], total - right
        elif total is not None and deref(nodes[1]) is deref(nodes[2]):
            return total % 2 == 0 and self._store.narrow(
                nodes[1], self._types.of_number(total // 2)
            )
        else:
            return None
        return self._store.narrow(node, self._types.of_number(value))
