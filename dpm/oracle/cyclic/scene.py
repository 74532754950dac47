"""What is settled in a state and what is not, and the ways to branch until something is.

A position may have to be spelled before all that its spelling tests is known. With stress counted
from the right, `sound('á') := is(a) & self:stressed` cannot be judged in the middle of a word. So
the proof branches, and each branch makes a **promise**: the node will be stressed, or will not.
Each later state is audited, and a branch ends as soon as its promise is broken.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dpm.bits import single
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.types import FIRST_SLOT, Feature
from dpm.morphology.model import WordModel
from dpm.morphology.words import is_empty
from dpm.oracle.cyclic.frames import Frame, Nodes, Promise
from dpm.oracle.cyclic.goals import Goal
from dpm.oracle.cyclic.horizon import Horizon


def awaited(frame: Frame) -> list[Node]:
    """The nodes that constraints wait for."""
    return [deref(node) for _, nodes in frame.waiting for node in nodes]


def is_bare(node: Node) -> bool:
    """Whether a node has no features."""
    return all(value is None for value in node[FIRST_SLOT:])


class Scene:
    """A state after its last clause. Each generator undoes its changes before it goes on."""

    def __init__(self, model: WordModel, horizon: Horizon, live: Nodes, goals: list[Goal]) -> None:
        self.model, self.horizon, self.live, self.goals = model, horizon, live, goals
        self._store = model.store
        self._slots: dict[int, list[Node]] = {}

    def letters(self, node: Node) -> int:
        return self.model.letters_of(deref(node)[0])

    def slots(self, frame: Frame) -> list[Node]:
        """The slots that the proof has given the root, and that are not yet read."""
        if frame.unread is None:
            return []
        if id(frame.unread) not in self._slots:
            self._slots[id(frame.unread)] = self._store.items(frame.unread)[0]
        return self._slots[id(frame.unread)]

    def is_plain(self, mask: int) -> bool:
        """Whether each letter of a type is there in one kind only, so that the letter says all."""
        model = self.model
        within = not mask & ~model.seg.range
        return within and mask.bit_count() == model.letters_of(mask).bit_count()

    def value(self, node: Node, feature: Feature) -> Node | None:
        """The value of a feature, made if need be. It is as live as its node."""
        value = follow(node, feature) or self._store.value(node, feature)
        if value and id(deref(node)) in self.live:
            self.live[id(value)] = value
        return value

    def segment(self, position: Node) -> Node | None:
        role = self.value(position, self.model.self_)
        return role and self.value(role, self.model.seg)

    def sounded(self, frame: Frame) -> Nodes:
        """The segments that are sure to be in the word, from the cursor on."""
        model, position = self.model, frame.cursor and deref(frame.cursor)
        found: Nodes = {}
        passed = set()
        while position and id(position) not in passed and not is_empty(model, position):
            passed.add(id(position))
            if id(position) in self.live:
                # Only the cursor is sure to be a position while goals can still end the word.
                role = follow(position, model.self_) if len(passed) == 1 else None
                if segment := role and follow(role, model.seg):
                    found[id(segment)] = segment
                break
            if segment := self.segment(position):
                found[id(segment)] = segment
            role = follow(position, model.self_)
            position = follow(position, model.right) if role and role[0] & ~model.final else None
        return found

    def silent(self, frame: Frame) -> list[Node]:
        """The unread slots that no goal can reach, and that no position has for its segment."""
        unreachable = [slot for slot in self.slots(frame) if id(slot) not in self.live]
        sounded = self.sounded(frame) if unreachable else {}
        return [slot for slot in unreachable if id(slot) not in sounded]

    def coming(self, frame: Frame) -> Nodes:
        """The nodes that are sure to get one letter each: slots, and segments of the word."""
        return {id(slot): slot for slot in self.slots(frame)} | self.sounded(frame)

    def is_unsettled(self, frame: Frame, node: Node) -> bool:
        """Whether a goal or a constraint may still narrow a node."""
        return id(node) in self.live or any(other is node for other in awaited(frame))

    def narrowings(self, frame: Frame, node: Node, masks: Iterable[int]) -> Iterator[Frame]:
        """Narrow a node to each of some types in turn."""
        store, wake = self._store, self.model.solver.constraints.wake
        for mask in masks:
            mark = len(store.trail)
            if store.narrow(node, mask):
                if not frame.waiting:
                    yield frame
                elif (waiting := wake(frame.waiting)) is not None:
                    yield frame._replace(waiting=waiting)
            store.undo(mark)

    def labellings(self, frame: Frame, nodes: list[Node]) -> Iterator[Frame]:
        """Give each node one value, in every way."""
        for waiting in self.model.solver.constraints.label(nodes, frame.waiting):
            yield frame if waiting is frame.waiting else frame._replace(waiting=waiting)

    def meets(self, frame: Frame, node: Node, mask: int) -> bool | None:
        """Whether a node's type will in the end meet a mask, or None if that is open."""
        mask &= node[0]
        if mask in (0, node[0]) or not self.is_unsettled(frame, node):
            return bool(mask)
        for promise in frame.promises:
            if deref(promise.node) is node:
                promised = promise.mask & node[0]
                if not (promised & ~mask if promise.meets else mask & ~promised):
                    return promise.meets
        return None

    def guesses(self, frame: Frame, node: Node, mask: int) -> Iterator[tuple[bool, Frame]]:
        """The same, but where it is open both answers are promised in turn."""
        known = self.meets(frame, node, mask)
        if known is not None:
            yield known, frame
            return
        for meets in (True, False):
            yield meets, frame._replace(promises=(*frame.promises, Promise(node, mask, meets)))

    def audited(self, frame: Frame) -> Frame | None:
        """The frame without the promises that are kept, or None if one is broken."""
        if not frame.promises:
            return frame
        coming, still_open = self.coming(frame), []
        for node, mask, meets in frame.promises:
            node = deref(node)
            mask &= node[0]
            if mask not in (0, node[0]):
                if self.is_unsettled(frame, node) or id(node) in coming:
                    still_open.append(Promise(node, mask, meets))
                    continue
                if any(deref(slot.node) is node for slot in frame.past):
                    self._rely_on(node, mask)
            if bool(mask) != meets:
                return None
        return frame._replace(promises=tuple(still_open))

    def _rely_on(self, slot: Node, mask: int) -> None:
        """All the letters that a slot was read with must fit a mask, or the horizon widens."""
        letters = self.letters(slot)
        if not single(letters) and self.model.letters_of(mask) != letters:
            self.horizon.tell_apart(self.model.letters_of(mask))
