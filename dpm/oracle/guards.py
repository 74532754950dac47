"""Guards, which make the oracle exact: a candidate wins on its region minus all better ones.

If a glottal stop may not close a syllable, the two candidates of a plural hold on

    gamru     any . not ʔ . any      the better: it wins on all of its region, and needs no guard
    gamaru    any . any . any        it wins on what is left, so its guard is  any . ʔ . any

Candidates are taken best first, and a remainder is kept as disjoint boxes. Subtracting one box from
another in this way is the disjoint sharp operation of logic minimization.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator

from dpm.bits import members
from dpm.cell_tables import sharing
from dpm.cells import Cells, Choice, choices_in
from dpm.morphology.regions import Region, Space, beyond
from dpm.oracle.recording import Recorded


class _Better:
    """The regions of the winners so far, grouped by their cells."""

    def __init__(self, space: Space) -> None:
        self._space = space
        self._groups: dict[int, list[Region]] = {}
        # The groups that have each choice, as bits. Comparing all would cost a paradigm's square.
        self._having: dict[Choice, int] = defaultdict(int)
        self._numbered: list[tuple[int, list[Region]]] = []
        # For a set of cells: how many groups were looked at, and those that overlap it.
        self._near: dict[int, tuple[int, list[list[Region]]]] = {}

    def add(self, region: Region) -> None:
        if region.cells not in self._groups:
            for choice in choices_in(region.cells):
                self._having[choice] |= 1 << len(self._numbered)
            self._numbered.append((region.cells, self._groups.setdefault(region.cells, [])))
        self._groups[region.cells].append(region)

    def _sharing(self, cells: Cells) -> int:
        return sharing(cells, self._having.__getitem__)

    def _overlapping(self, cells: Cells) -> list[list[Region]]:
        count, groups = self._near.get(cells, (0, []))
        if count < len(self._numbered):
            new = (1 << len(self._numbered)) - (1 << count)
            near = (self._numbered[n] for n in members(new & self._sharing(cells)))
            groups += [group for held, group in near if held & cells]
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
    better = _Better(space)
    ranked = sorted(candidates, key=lambda candidate: candidate.rank)
    for _, tied in itertools.groupby(ranked, key=lambda candidate: candidate.rank):
        won = [(candidate, better.remainder(candidate.region)) for candidate in tied]
        for candidate, parts in won:
            if parts:
                better.add(candidate.region)
            for part in parts:
                yield candidate, beyond(part, candidate.base)
