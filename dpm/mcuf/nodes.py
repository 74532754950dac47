"""Feature structures, unified destructively and undone from a trail.

To unify two nodes, one is made to point to the other, which gets the meet of their types and the
features of both:

    [self: onset]  &  [self: '+ini', right: R]    =    [self: onset & '+ini', right: R]

This is union-find unification, as in Huet's algorithm. It has no occurs check, since neighbouring
positions point to each other. Each change is noted on a trail, as in Prolog's abstract machine.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from dpm.mcuf.types import EMPTY_LIST, FIRST_SLOT, PAIR, TOP, Feature, Types

# [type, the node it was merged into or None, feature slots...]. Lists are the fastest records.
Node = list[Any]


def deref(node: Node) -> Node:
    while node[1] is not None:
        node = node[1]
    return node


def follow(node: Node, feature: Feature | None) -> Node | None:
    """The value of a feature, if the node has it yet."""
    while node[1] is not None:
        node = node[1]
    if feature is None or node[feature.slot] is None or not node[0] & feature.domain:
        return None
    return deref(node[feature.slot])


class Store:
    """Makes and changes nodes, and remembers each change so that it can be undone."""

    def __init__(self, types: Types) -> None:
        self.types = types
        self.trail: list[tuple[Node, int, Any]] = []
        self._blank = [None] * (types.width - 1)
        self._slots = range(FIRST_SLOT, types.width)

    def new(self, mask: int = TOP) -> Node:
        return [mask, *self._blank]

    def new_list(self, items: list[Node], rest: Node | None = None) -> Node:
        node = self.new(EMPTY_LIST) if rest is None else rest
        for item in reversed(items):
            pair = self.new(PAIR)
            pair[self.types.first.slot], pair[self.types.rest.slot] = item, node
            node = pair
        return node

    def undo(self, mark: int) -> None:
        """Go back to when the trail was `mark` long."""
        trail = self.trail
        while len(trail) > mark:
            node, slot, old = trail.pop()
            node[slot] = old

    def narrow(self, node: Node, mask: int) -> bool:
        node = deref(node)
        meet = node[0] & mask
        if meet and meet != node[0]:
            self.trail.append((node, 0, node[0]))
            node[0] = meet
        return bool(meet)

    def value(self, node: Node, feature: Feature) -> Node | None:
        """The value of a feature, made if need be. None if the node cannot have it."""
        if not self.narrow(node, feature.domain):
            return None
        node = deref(node)
        if node[feature.slot] is None:
            self.trail.append((node, feature.slot, None))
            node[feature.slot] = self.new(feature.range)
        return deref(node[feature.slot])

    def unify(self, kept: Node, merged: Node) -> bool:
        """Make two nodes one. Merging before descending is what makes cycles safe."""
        remember = self.trail.append
        agenda: Any = None
        while True:
            while kept[1] is not None:
                kept = kept[1]
            while merged[1] is not None:
                merged = merged[1]
            if kept is not merged:
                meet = kept[0] & merged[0]
                if not meet:
                    return False
                remember((merged, 1, None))
                merged[1] = kept
                if meet != kept[0]:
                    remember((kept, 0, kept[0]))
                    kept[0] = meet
                for slot in self._slots:
                    theirs = merged[slot]
                    if theirs is not None:
                        ours = kept[slot]
                        if ours is None:
                            remember((kept, slot, None))
                            kept[slot] = theirs
                        elif ours is not theirs:
                            agenda = (ours, theirs, agenda)
            if agenda is None:
                return True
            kept, merged, agenda = agenda

    def features(self, node: Node) -> Iterator[tuple[Feature, Node]]:
        """The features that a node has, with their values."""
        node = deref(node)
        for slot in self._slots:
            if node[slot] is not None:
                yield self.types.feature_at(node[0], slot), deref(node[slot])

    def items(self, node: Node) -> tuple[list[Node], Node]:
        """The items of a list so far, and the node that ends it."""
        items, seen = [], set()
        node = deref(node)
        while node[0] == PAIR and id(node) not in seen:
            seen.add(id(node))
            first, rest = self.value(node, self.types.first), self.value(node, self.types.rest)
            assert first is not None and rest is not None
            items.append(first)
            node = rest
        return items, node

    def snapshot(self, roots: list[Node]) -> list[Any]:
        """A value that is equal for two structures exactly when they are alike."""
        nodes = [deref(root) for root in roots]
        number = {id(node): index for index, node in enumerate(nodes)}
        flat: list[Any] = [number[id(node)] for node in nodes]
        for node in nodes:
            flat.append(node[0])
            for value in node[FIRST_SLOT:]:
                if value is not None:
                    while value[1] is not None:
                        value = value[1]
                    index = number.get(id(value))
                    if index is None:
                        index = number[id(value)] = len(nodes)
                        nodes.append(value)
                    value = index
                flat.append(value)
        return flat
