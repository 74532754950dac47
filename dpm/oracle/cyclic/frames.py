"""The interpreter's state between two clauses, and the canonical value that it is tabled by.

A state is the pending goals and a `Frame`, with all the nodes that they reach. To **freeze** it is
to number those nodes in the order in which a walk meets them, and to write down their types and
links. Two states that are alike but for the identity of their nodes then are equal values, which
tabled Prolog calls variants. To **thaw** is to make fresh nodes from such a value.

Links to the left are followed only as far as the horizon allows. After t, a and k, with a window
of 1 and a spelling that looks one to the left:

    t          a          k          _
    forgotten  kept       live       live, and what the goals will build next

A **live** node may still be changed by a goal. One that is only **kept** is there for spellings.
"""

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
# In a frozen state: a link that was cut, or a node that the frame does not have.
_ABSENT = -1


class Forgotten(Exception):
    """A clause has reached beyond the horizon."""


class _Beyond(list[Any]):
    """Stands where a position was forgotten, so that no clause can take it for an empty one."""

    def __getitem__(self, index: Any) -> Any:
        raise Forgotten


BEYOND: Node = _Beyond()


class PastSlot(NamedTuple):
    """A slot that was read as a set of letters, and is still in view."""

    node: Node
    # How many slots were read after it, or None if that is past the horizon.
    back: int | None
    letters: int


class Promise(NamedTuple):
    """A guess of whether a node's type will in the end meet a mask."""

    node: Node
    mask: int
    meets: bool


class Alternant(NamedTuple):
    """An X/0 choice whose digit is due at a position. That of a zero is the position after it."""

    position: Node
    realized: bool


class Frame(NamedTuple):
    """What a state holds beside its goals."""

    category: Node
    # The next position to emit, or None after the last.
    cursor: Node | None
    # The root from its first unread slot on, or None once it is closed.
    unread: Node | None
    # Whether any position has been emitted.
    started: bool = False
    waiting: Waiting = ()
    past: tuple[PastSlot, ...] = ()
    promises: tuple[Promise, ...] = ()
    alternants: tuple[Alternant, ...] = ()
    # Links to the left that goals may not follow, but spellings may: node, slot and target.
    hidden: tuple[tuple[Node, int, Node], ...] = ()


class Frozen(NamedTuple):
    """A frame and its goals, with a number in place of each node. The category is node 0."""

    category: int
    # The type of each node and then its links, but without the category's type.
    nodes: tuple[Any, ...]
    cursor: int
    unread: int
    started: bool
    agenda: tuple[int, ...]
    arguments: tuple[tuple[int, ...], ...]
    waiting: tuple[tuple[Any, ...], ...]
    past: tuple[tuple[Any, ...], ...]
    promises: tuple[tuple[Any, ...], ...]
    alternants: tuple[tuple[Any, ...], ...]
    hidden: tuple[tuple[int, int, int], ...]


def agenda_of(goals: list[Goal]) -> tuple[int, ...]:
    return tuple([id(callee) for callee, _ in goals])


def _promise_order(promise: tuple[int, int, bool]) -> tuple[int, int, bool]:
    """Any fixed order will do, and a diagram has none of its own."""
    node, mask, meets = promise
    return node, mask if mask.__class__ is int else id(mask), meets


class Freezer:
    def __init__(self, model: WordModel, goals: Goals, horizon: Horizon) -> None:
        self._model, self._goals, self._horizon = model, goals, horizon
        self._callees: dict[int, Any] = {}
        # For each slot, the types on which it holds a link back to a node of their own kind.
        backward = [0] * model.types.width
        for feature in model.types.features.values():
            onward = feature in (model.right, model.types.first, model.types.rest)
            if feature.range & feature.domain and not onward:
                backward[feature.slot] |= feature.domain
        self._slots = list(enumerate(backward))[FIRST_SLOT:]
        self._width = len(self._slots) + 1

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
                            (behind if backward and node[0] & backward else agenda).append(value)
            agenda = behind
        return found

    def _given(self, frame: Frame, goals: list[Goal]) -> list[Node]:
        return [frame.category, *[node for _, nodes in goals for node in nodes]]

    def live(self, frame: Frame, goals: list[Goal]) -> Nodes:
        """All that the goals may still change."""
        return self.reach(self._given(frame, goals), self._horizon.window(agenda_of(goals)))

    def kept(self, frame: Frame, live: Nodes) -> Nodes:
        """All that the next state holds."""
        roots = [node for node in (frame.cursor, frame.unread) if node]
        return live | self.reach(roots, self._horizon.context)

    def sees_whole_window(self, state: Frozen) -> bool:
        """If not, an earlier state with a narrower window has already forgotten a part of it."""
        frame, goals, _ = self.thaw(state)
        within = self.reach(self._given(frame, goals), self._horizon.window(state.agenda) - 1)
        return not any(value is BEYOND for node in within.values() for value in node)

    def freeze(self, frame: Frame, goals: list[Goal], live: Nodes, kept: Nodes) -> Frozen:
        nodes: list[Node] = []
        numbers: dict[int, int] = {}

        def number(node: Node | None) -> int:
            if node is None:
                return _ABSENT
            while node[1] is not None:
                node = node[1]
            found = numbers.setdefault(id(node), len(nodes))
            if found == len(nodes):
                nodes.append(node)
            return found

        _, cursor, unread = number(frame.category), number(frame.cursor), number(frame.unread)
        for callee, _ in goals:
            self._callees[id(callee)] = callee
        arguments = tuple([tuple(map(number, given)) for _, given in goals])
        waiting = tuple({(name, *map(number, given)): None for name, given in frame.waiting})
        flat, hidden = self._written(nodes, numbers, live, kept)
        category = flat[0]
        if not any(0 in constraint for constraint in waiting):
            category = self._goals.widened(category, goals, flat[self._width :: self._width])

        def noted(notes: tuple[tuple[Any, ...], ...]) -> list[tuple[Any, ...]]:
            """The notes on nodes that the state still holds."""
            held = [(numbers.get(id(deref(node))), *rest) for node, *rest in notes] if notes else []
            return [note for note in held if note[0] is not None]

        promises = {(n, nodes[n][0] & mask, meets) for n, mask, meets in noted(frame.promises)}
        return Frozen(
            category,
            tuple(flat[1:]),
            cursor,
            unread,
            frame.started,
            agenda_of(goals),
            arguments,
            waiting,
            tuple(sorted(noted(frame.past), key=repr)),
            tuple(sorted(promises, key=_promise_order)),
            tuple(sorted(noted(frame.alternants))),
            tuple(hidden),
        )

    def _written(
        self, nodes: list[Node], numbers: dict[int, int], live: Nodes, kept: Nodes
    ) -> tuple[list[Any], list[tuple[int, int, int]]]:
        """Each node's type and links, and the hidden links. It numbers the nodes that it meets."""
        flat: list[Any] = []
        hidden, write, slots = [], flat.append, self._slots
        for index, node in enumerate(nodes):
            write(node[0])
            for slot, backward in slots:
                value = node[slot]
                if value is None or value is BEYOND:
                    write(value if value is None else _ABSENT)
                    continue
                while value[1] is not None:
                    value = value[1]
                key = id(value)
                leaves_window = backward and key not in live and node[0] & backward
                if leaves_window and key not in kept:
                    write(_ABSENT)
                    continue
                target = numbers.get(key)
                if target is None:
                    target = numbers[key] = len(nodes)
                    nodes.append(value)
                if leaves_window and id(node) in live:
                    hidden.append((index, slot, target))
                    target = _ABSENT
                write(target)
        return flat, hidden

    def thaw(self, state: Frozen) -> tuple[Frame, list[Goal], list[Node]]:
        """A state's frame and goals, and all their nodes."""
        flat, width = (state.category, *state.nodes), self._width
        nodes: list[Node] = [[mask, None] for mask in flat[::width]]
        targets = [*nodes, BEYOND]
        for slot in range(1, width):
            for node, value in zip(nodes, flat[slot::width], strict=True):
                node.append(value if value is None else targets[value])
        frame = Frame(
            nodes[0],
            None if state.cursor == _ABSENT else nodes[state.cursor],
            None if state.unread == _ABSENT else nodes[state.unread],
            state.started,
            tuple([(name, tuple([nodes[n] for n in given])) for name, *given in state.waiting]),
            tuple([PastSlot(nodes[n], *rest) for n, *rest in state.past]),
            tuple([Promise(nodes[n], *rest) for n, *rest in state.promises]),
            tuple([Alternant(nodes[n], *rest) for n, *rest in state.alternants]),
            tuple([(nodes[node], slot, nodes[target]) for node, slot, target in state.hidden]),
        )
        goals = [
            (self._callees[callee], tuple([nodes[n] for n in given]))
            for callee, given in zip(state.agenda, state.arguments, strict=True)
        ]
        return frame, goals, nodes

    def types(self, state: Frozen) -> tuple[int, ...]:
        """The type of each node but the category."""
        return state.nodes[self._width - 1 :: self._width]

    def size(self, state: Frozen) -> int:
        """The number of its nodes, goals and notes."""
        notes = (state.agenda, state.waiting, state.past, state.promises, state.alternants)
        return len(state.nodes) // self._width + 1 + sum(map(len, notes))
