"""One way to write a set of guessed roots, so that every engine prints the same.

Engines find the same roots in boxes of different shapes, which may overlap:

    k.t.b in past, q.t.b in past, q.t.b in fut    become    k.t.b in past, q.t.b in past;fut
    k.t.b in past, (k;q).t.b in past              become    (k;q).t.b in past

The boxes are split slot by slot, and letters with the same continuations are joined again, as in
reducing a decision diagram. The outcome depends only on which root has which cells.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable

from dpm.bits import lowest, refine, union
from dpm.morphology.regions import Box

_EXCLUDED = -1


def canonical(found: Iterable[tuple[Box, int]], excluded: Iterable[Box]) -> list[tuple[Box, int]]:
    """Disjoint boxes that give each root the union of its cells, and none to the excluded."""
    by_length: dict[int, dict[Box, int]] = {}
    for box, cells in (*found, *((root, _EXCLUDED) for root in excluded)):
        boxes = by_length.setdefault(len(box), {})
        boxes[box] = boxes.get(box, 0) | cells
    return [item for length, boxes in by_length.items() for item in _split(length, boxes)]


def _split(length: int, boxes: dict[Box, int]) -> tuple[tuple[Box, int], ...]:
    @functools.cache
    def from_slot(slot: int, live: tuple[Box, ...]) -> tuple[tuple[Box, int], ...]:
        if slot == length or len(live) == 1:
            cells = union(boxes[box] for box in live)
            return () if cells == _EXCLUDED else ((live[0][slot:], cells),)
        masks = {box[slot] for box in live}
        parts = [union(masks)]
        for mask in masks:
            parts = refine(parts, mask)
        # Letters go together when the same things may follow them.
        groups: dict[tuple[tuple[Box, int], ...], int] = {}
        for letters in sorted(parts, key=lowest):
            rest = from_slot(slot + 1, tuple(box for box in live if box[slot] & letters))
            groups[rest] = groups.get(rest, 0) | letters
        return tuple(
            ((letters, *box), cells) for rest, letters in groups.items() for box, cells in rest
        )

    return from_slot(0, tuple(boxes))
