"""Guards, which make the oracle exact: a candidate wins on its region minus all better ones."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from dpm.bits import lowest
from dpm.morphology.regions import Region, Space, beyond
from dpm.oracle.record import Candidate


class _Better:
    """The regions of the winners so far, grouped by their cells."""

    def __init__(self, space: Space) -> None:
        self._space = space
        self._groups: dict[int, list[Region]] = {}
        self._spans: list[tuple[int, int, int, list[Region]]] = []
        # For a set of cells: how many groups were looked at, and those that overlap it.
        self._near: dict[int, tuple[int, list[list[Region]]]] = {}

    def add(self, region: Region) -> None:
        if region.cells not in self._groups:
            group = self._groups[region.cells] = []
            self._spans.append(
                (lowest(region.cells), region.cells.bit_length(), region.cells, group)
            )
        self._groups[region.cells].append(region)

    def remainder(self, region: Region) -> list[Region]:
        cells, space = region.cells, self._space
        count, groups = self._near.get(cells, (0, []))
        low, high = lowest(cells), cells.bit_length()
        groups += [g for a, b, c, g in self._spans[count:] if a < high and low < b and c & cells]
        self._near[cells] = (len(self._spans), groups)
        banned, ones, carries = region.banned, space.ones, space.carries
        rivals = [r for g in groups for r in g if not ((r.banned | banned) + ones) & carries]
        # The widest rivals go first, so that the remainder falls into few parts.
        rivals.sort(key=lambda r: (r.banned & ~banned).bit_count() + r.links.bit_count())
        parts = [region]
        for rival in rivals:
            parts = [rest for part in parts for rest in space.minus(part, rival)]
            if not parts:
                break
        return space.merged(parts) if len(parts) > 1 else parts


def winners(candidates: list[Candidate], space: Space) -> Iterator[tuple[Candidate, Region]]:
    """Each winner with a guard: what must hold, beyond its proof, for it to win."""
    better = _Better(space)
    ranked = sorted(candidates, key=lambda candidate: candidate.rank)
    for _, tied in itertools.groupby(ranked, key=lambda candidate: candidate.rank):
        won = [(candidate, better.remainder(candidate.region)) for candidate in tied]
        for candidate, parts in won:
            if parts:
                better.add(candidate.region)
            for part in parts:
                yield candidate, beyond(part, candidate.base)
