"""Unification that goes on past a clash, so that a failed proof can be finished and studied."""

from __future__ import annotations

import functools

from dpm.bits import union
from dpm.mcuf.nodes import Node, Store, deref
from dpm.mcuf.types import FIRST_SLOT, LIST, Types


@functools.lru_cache(1 << 14)
def _compromise(types: Types, ours: int, theirs: int) -> int:
    """Two clashing types of one family, met partition by partition. Where they clash, either."""
    found = types.family_of(ours | theirs)
    if found is None:
        return ours
    mask = types.whole(ours)
    for parent, members in found.partitions:
        parts = [~types.masks.get(parent, 0), *(types.masks.get(name, 0) for name in members)]
        both = union(part for part in parts if part & ours and part & theirs)
        mask &= both or union(part for part in parts if part & (ours | theirs))
    return mask or ours


class ForgivingStore(Store):
    """Only a clash of lists fails. The `given` nodes, such as the root's, never give way.

    With `apart`, clashing nodes stay two, and so do their features.
    """

    def __init__(self, types: Types) -> None:
        super().__init__(types)
        self.given: list[Node] = []
        self.apart = False
        # Whether `apart` would have changed anything since this was last cleared.
        self.merged_features = False
        # The types that have clashed in `unify` since this was last cleared.
        self.clashed = 0

    def _is_given(self, node: Node) -> bool:
        return any(node is deref(given) for given in self.given)

    def _set(self, node: Node, mask: int) -> None:
        self.trail.append((node, 0, node[0]))
        node[0] = mask

    def narrow(self, node: Node, mask: int) -> bool:
        return super().narrow(node, mask) or not (deref(node)[0] | mask) & LIST

    def unify(self, kept: Node, merged: Node) -> bool:
        agenda = [(kept, merged)]
        while agenda:
            kept, merged = map(deref, agenda.pop())
            if kept is merged:
                continue
            meet = kept[0] & merged[0]
            if not meet:
                if (kept[0] | merged[0]) & LIST:
                    return False
                self.clashed |= kept[0]
                meet = self._settle(kept, merged)
                if not meet:
                    continue
            self.trail.append((merged, 1, None))
            merged[1] = kept
            self._set(kept, meet)
            for slot in range(FIRST_SLOT, len(kept)):
                if merged[slot] is not None and kept[slot] is not None:
                    agenda.append((kept[slot], merged[slot]))
                elif merged[slot] is not None:
                    self.trail.append((kept, slot, None))
                    kept[slot] = merged[slot]
        return True

    def _settle(self, kept: Node, merged: Node) -> int:
        """The type of two clashing nodes once they are one, or 0 if they stay apart."""
        if not self.types.whole(kept[0]) & merged[0]:
            return 0
        for node in (kept, merged):
            if self._is_given(node):
                mask: int = node[0]
                return mask
        if any(slot is not None for slot in merged[FIRST_SLOT:]):
            if self.apart:
                return 0
            self.merged_features = True
        return _compromise(self.types, kept[0], merged[0])

    def copy(self, node: Node, copies: dict[int, Node]) -> Node:
        """A new structure like this one. Copies made with the same `copies` keep their sharing."""
        agenda: list[Node] = []

        def of(original: Node) -> Node:
            original = deref(original)
            if id(original) not in copies:
                copies[id(original)] = original.copy()
                agenda.append(copies[id(original)])
            return copies[id(original)]

        result = of(node)
        for new in agenda:
            new[FIRST_SLOT:] = [value and of(value) for value in new[FIRST_SLOT:]]
        return result
