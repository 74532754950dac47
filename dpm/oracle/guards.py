"""Guards, which make the oracle exact: a candidate wins on its region minus all better ones."""

from __future__ import annotations

import itertools
from bisect import bisect_left
from collections.abc import Iterator

from dpm.bits import Pool, lowest
from dpm.morphology.regions import Region, Space, beyond
from dpm.oracle.recording import Recorded

_BLOCK = 64


def _blocks(cells: int) -> Iterator[int]:
    """The numbers of the blocks that hold some of the cells."""
    start = 0
    while cells:
        passed = lowest(cells) // _BLOCK + 1
        start += passed
        yield start - 1
        cells >>= passed * _BLOCK


class _Better:
    """The regions of the winners so far, grouped by their cells."""

    def __init__(self, space: Space) -> None:
        self._space = space
        self._groups: dict[int, list[Region]] = {}
        # Only groups in the same block of cells are compared, or a large paradigm costs its square.
        self._by_block: dict[int, list[int]] = {}
        self._numbered: list[tuple[int, list[Region]]] = []
        # For a set of cells: how many groups were looked at, and those that overlap it.
        self._near: dict[int, tuple[int, list[list[Region]]]] = {}

    def add(self, region: Region) -> None:
        if region.cells not in self._groups:
            for block in _blocks(region.cells):
                self._by_block.setdefault(block, []).append(len(self._numbered))
            self._numbered.append((region.cells, self._groups.setdefault(region.cells, [])))
        self._groups[region.cells].append(region)

    def _overlapping(self, cells: int) -> list[list[Region]]:
        count, groups = self._near.get(cells, (0, []))
        if count < len(self._numbered):
            neighbours = (self._by_block.get(block, []) for block in _blocks(cells))
            new = {n for numbers in neighbours for n in numbers[bisect_left(numbers, count) :]}
            groups += [self._numbered[n][1] for n in sorted(new) if self._numbered[n][0] & cells]
            self._near[cells] = (len(self._numbered), groups)
        return groups

    def remainder(self, region: Region) -> list[Region]:
        groups, space = self._overlapping(region.cells), self._space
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


def winners(candidates: list[Recorded], space: Space) -> Iterator[tuple[Recorded, Region]]:
    """Each winner with a guard: what must hold, beyond its proof, for it to win."""
    better, pool = _Better(space), Pool()
    ranked = sorted(candidates, key=lambda candidate: candidate.rank)
    for _, tied in itertools.groupby(ranked, key=lambda candidate: candidate.rank):
        won = [(candidate, better.remainder(candidate.region)) for candidate in tied]
        for candidate, parts in won:
            if parts:
                better.add(candidate.region)
            for part in parts:
                yield candidate, beyond(part._replace(cells=pool[part.cells]), candidate.base)
