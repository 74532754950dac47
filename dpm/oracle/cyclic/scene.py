"""What is settled in a state and what is not, and the ways to branch until something is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dpm.bits import single
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.types import Feature
from dpm.morphology.model import WordModel
from dpm.morphology.words import is_empty
from dpm.oracle.cyclic.frames import Frame, Nodes
from dpm.oracle.cyclic.goals import Goal
from dpm.oracle.cyclic.horizon import Horizon


class Scene:
    """A state after its last clause. Each generator undoes its changes before it goes on."""

    def __init__(self, model: WordModel, horizon: Horizon, live: Nodes, goals: list[Goal]) -> None:
        self.model, self.horizon, self.live, self.goals = model, horizon, live, goals
        self._store = model.store

    def letters(self, node: Node) -> int:
        return self.model.letters_of(deref(node)[0])

    def slots(self, frame: Frame) -> list[Node]:
        return self._store.items(frame.unread)[0] if frame.unread else []

    def value(self, node: Node, feature: Feature) -> Node | None:
        """The value of a feature, made if need be. It is as live as its node."""
        value = follow(node, feature) or self._store.value(node, feature)
        if value and id(deref(node)) in self.live:
            self.live[id(value)] = value
        return value

    def segment(self, position: Node) -> Node | None:
        role = self.value(position, self.model.self_)
        return role and self.value(role, self.model.seg)

    def coming(self, frame: Frame) -> Nodes:
        """The nodes that are sure to get one letter each: slots, and segments of the word."""
        model, position = self.model, frame.cursor and deref(frame.cursor)
        found = {id(slot): slot for slot in self.slots(frame)}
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

    def unsettled(self, frame: Frame, node: Node) -> bool:
        if id(node) in self.live:
            return True
        return any(deref(other) is node for _, nodes in frame.waiting for other in nodes)

    def narrowings(self, frame: Frame, node: Node, masks: Iterable[int]) -> Iterator[Frame]:
        store, wake = self._store, self.model.solver.constraints.wake
        for mask in masks:
            mark = len(store.trail)
            if store.narrow(node, mask) and (waiting := wake(frame.waiting)) is not None:
                yield frame._replace(waiting=waiting)
            store.undo(mark)

    def labellings(self, frame: Frame, nodes: list[Node]) -> Iterator[Frame]:
        for waiting in self.model.solver.constraints.label(nodes, frame.waiting):
            yield frame._replace(waiting=waiting)

    def meets(self, frame: Frame, node: Node, mask: int) -> bool | None:
        """Whether a node's type will in the end meet a mask, or None if that is open."""
        mask &= node[0]
        if mask in (0, node[0]) or not self.unsettled(frame, node):
            return bool(mask)
        for other, promised, meets in frame.promises:
            promised &= node[0]
            if deref(other) is node and not (promised & ~mask if meets else mask & ~promised):
                return meets
        return None

    def guesses(self, frame: Frame, node: Node, mask: int) -> Iterator[tuple[bool, Frame]]:
        """The same, but where it is open both answers are promised in turn."""
        known = self.meets(frame, node, mask)
        if known is not None:
            yield known, frame
            return
        for meets in (True, False):
            yield meets, frame._replace(promises=(*frame.promises, (node, mask, meets)))

    def audited(self, frame: Frame) -> Frame | None:
        """The frame without the promises that are kept, or None if one is broken."""
        if not frame.promises:
            return frame
        coming, left = self.coming(frame), []
        for node, mask, meets in frame.promises:
            node = deref(node)
            mask &= node[0]
            if mask not in (0, node[0]):
                if self.unsettled(frame, node) or id(node) in coming:
                    left.append((node, mask, meets))
                    continue
                if any(deref(slot) is node for slot, _, _ in frame.past):
                    self.rely_on(node, mask)
            if bool(mask) != meets:
                return None
        return frame._replace(promises=tuple(left))

    def rely_on(self, slot: Node, mask: int) -> None:
        """All the letters that a slot was read with must fit a mask, or the horizon widens."""
        letters = self.letters(slot)
        if not single(letters) and self.model.letters_of(mask) != letters:
            self.horizon.tell_apart(self.model.letters_of(mask))
