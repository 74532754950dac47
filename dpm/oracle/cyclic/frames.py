"""The interpreter's state between two clauses, and the canonical value that it is tabled by."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.types import FIRST_SLOT
from dpm.morphology.model import WordModel
from dpm.oracle.cyclic.goals import Goal, Goals
from dpm.oracle.cyclic.horizon import Horizon

# Nodes by their ids. Holding them keeps the ids from being used again.
Nodes = dict[int, Node]
Frozen = tuple[Any, ...]


class Forgotten(Exception):
    """A clause has reached beyond the horizon."""


class _Beyond(list[Any]):
    """Stands where a position was forgotten, so that no clause can take it for an empty one."""

    def __getitem__(self, index: Any) -> Any:
        raise Forgotten


BEYOND: Node = _Beyond()


class Frame(NamedTuple):
    """What a state holds beside its goals."""

    category: Node
    # The next position to emit, or None after the last.
    cursor: Node | None
    # The root from its first unread slot on, or None once it is closed.
    unread: Node | None
    started: bool = False
    waiting: Waiting = ()
    # The slots that were read as sets: how far back each is, if that is known, and its letters.
    past: tuple[tuple[Node, int | None, int], ...] = ()
    # Guesses of whether a node's type will in the end meet a mask.
    promises: tuple[tuple[Node, int, bool], ...] = ()
    # The X/0 choices on positions that are yet to be emitted: True for an X.
    choices: tuple[tuple[Node, bool], ...] = ()
    # Links to the left that goals may not follow, but spellings may: node, slot and target.
    hidden: tuple[tuple[Node, int, Node], ...] = ()


def _promise_order(promise: tuple[int, int, bool]) -> tuple[int, int, bool]:
    """Any fixed order will do, and a diagram has none of its own."""
    node, mask, meets = promise
    return node, mask if mask.__class__ is int else id(mask), meets


class Freezer:
    def __init__(self, model: WordModel, goals: Goals, horizon: Horizon) -> None:
        self._model, self._goals, self._horizon = model, goals, horizon
        self._callees: dict[int, Any] = {}
        # For each slot, the types on which it holds a link back to a node of their own kind.
        self._backward = [0] * model.types.width
        for feature in model.types.features.values():
            onward = feature in (model.right, model.types.first, model.types.rest)
            if feature.range & feature.domain and not onward:
                self._backward[feature.slot] |= feature.domain
        self._slots = list(enumerate(self._backward))[FIRST_SLOT:]

    def reach(self, roots: Iterable[Node], steps: int) -> Nodes:
        """The nodes that lie within so many steps back."""
        found: Nodes = {}
        agenda, slots = list(roots), self._slots
        for _ in range(steps + 1):
            behind: list[Node] = []
            for node in agenda:
                while node[1] is not None:
                    node = node[1]
                if id(node) not in found:
                    found[id(node)] = node
                    for slot, backward in slots:
                        value = node[slot]
                        if value is not None and value is not BEYOND:
                            (behind if node[0] & backward else agenda).append(value)
            agenda = behind
        return found

    def live(self, frame: Frame, goals: list[Goal]) -> Nodes:
        """All that the goals may still change."""
        roots = [frame.category, *(node for _, nodes in goals for node in nodes)]
        return self.reach(roots, self._horizon.window)

    def kept(self, frame: Frame, live: Nodes) -> Nodes:
        """All that the next state holds."""
        roots = [node for node in (frame.cursor, frame.unread) if node]
        return live | self.reach(roots, self._horizon.context)

    def freeze(self, frame: Frame, goals: list[Goal], live: Nodes, kept: Nodes) -> Frozen:
        nodes: list[Node] = []
        numbers: dict[int, int] = {}

        def number(node: Node) -> int:
            while node[1] is not None:
                node = node[1]
            found = numbers.setdefault(id(node), len(nodes))
            if found == len(nodes):
                nodes.append(node)
            return found

        ends = tuple([-1 if node is None else number(node) for node in frame[:3]])
        calls = []
        for callee, given in goals:
            self._callees[id(callee)] = callee
            calls.append((id(callee), *map(number, given)))
        waiting = tuple(dict.fromkeys((name, *map(number, given)) for name, given in frame.waiting))
        flat: list[Any] = []
        hidden = []
        for index, node in enumerate(nodes):
            flat.append(node[0])
            for slot, backward in self._slots:
                value = node[slot]
                if value is BEYOND:
                    value = -1
                elif value is not None:
                    if node[0] & backward and id(deref(value)) not in live:
                        if id(deref(value)) not in kept:
                            flat.append(-1)
                            continue
                        if id(node) in live:
                            hidden.append((index, slot, number(value)))
                            flat.append(-1)
                            continue
                    value = number(value)
                flat.append(value)
        if not any(0 in constraint for constraint in waiting):
            width = len(self._slots) + 1
            flat[0] = self._goals.widened(flat[0], goals, flat[width::width])

        def noted(notes: Iterable[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
            held = ((numbers.get(id(deref(node))), *rest) for node, *rest in notes)
            return sorted((note for note in held if note[0] is not None), key=repr)

        promises = {(n, nodes[n][0] & mask, meets) for n, mask, meets in noted(frame.promises)}
        past, choices = tuple(noted(frame.past)), tuple(noted(frame.choices))
        notes = (past, tuple(sorted(promises, key=_promise_order)), choices)
        return tuple(flat), ends, tuple(calls), waiting, notes, tuple(hidden), frame.started

    def thaw(self, state: Frozen) -> tuple[Frame, list[Goal], list[Node]]:
        """A state's frame and goals, and all their nodes."""
        flat, ends, calls, waiting, notes, hidden, started = state
        width = len(self._slots) + 1
        nodes: list[Node] = [[mask, None] for mask in flat[::width]]
        values: list[Any] = [*nodes, BEYOND]
        for slot in range(1, width):
            for node, value in zip(nodes, flat[slot::width], strict=True):
                node.append(value if value is None else values[value])
        category, cursor, unread = (nodes[end] if end >= 0 else None for end in ends)
        assert category is not None
        held: list[Any] = [tuple([(nodes[n], *rest) for n, *rest in kind]) for kind in notes]
        past, promises, choices = held
        frame = Frame(
            category,
            cursor,
            unread,
            started,
            tuple([(name, tuple([nodes[n] for n in given])) for name, *given in waiting]),
            past,
            promises,
            choices,
            tuple([(nodes[node], slot, nodes[target]) for node, slot, target in hidden]),
        )
        goals = [(self._callees[c], tuple([nodes[n] for n in given])) for c, *given in calls]
        return frame, goals, nodes

    def parted(self, state: Frozen) -> tuple[int, Frozen]:
        """The type of a state's category, and all the rest."""
        return state[0][0], (state[0][1:], *state[1:])

    def size(self, state: Frozen) -> tuple[int, int]:
        """The number of its nodes, goals and notes, and the bits of its longest type."""
        flat, _, calls, waiting, notes, _, _ = state
        types = flat[:: len(self._slots) + 1]
        longest = max([mask for mask in types if mask.__class__ is int], default=0)
        return sum(map(len, (types, calls, waiting, *notes))), longest.bit_length()
