"""Regions: the roots and cells on which a candidate holds, with meet and difference."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable, Iterator
from math import isqrt
from typing import NamedTuple

from dpm.bits import members, single
from dpm.cells import Cells

# A set of letters for each root slot, as bit vectors. In a root, each set has one letter.
Box = tuple[int, ...]

SAME, DIFFERENT = 0, 1
# A grammar with no root longer than this has roots of fixed lengths.
LONGEST_CLOSED = 12


class Region(NamedTuple):
    """Cells, the letters that each slot may not hold, and identities and difs among slots.

    `banned` has a field for each slot and `links` two bits for each pair, so both meet by `|`.
    """

    cells: Cells
    banned: int = 0
    links: int = 0


EVERYWHERE = Region(-1)


def link(one: int, other: int, kind: int) -> int:
    low, high = sorted((one, other))
    return 1 << (high * (high - 1) + 2 * low + kind)


@functools.lru_cache(maxsize=4096)
def linked(links: int) -> tuple[tuple[int, int, int], ...]:
    """The two slots and the kind of each link."""
    found = []
    for bit in members(links):
        pair, kind = divmod(bit, 2)
        high = (1 + isqrt(1 + 8 * pair)) // 2
        found.append((pair - high * (high - 1) // 2, high, kind))
    return tuple(found)


def obeys(root: Box, links: int) -> bool:
    return all((root[i] != root[j]) == kind for i, j, kind in linked(links))


def longest_root(text: str) -> int:
    """Root slots can be silent, so only a bound keeps the analyses of a word finite."""
    return max(LONGEST_CLOSED, 2 * len(text) + 2)


def roots_in(box: Box) -> Iterator[Box]:
    return itertools.product(*([1 << letter for letter in members(slot)] for slot in box))


def size(box: Box) -> int:
    count = 1
    for slot in box:
        count *= slot.bit_count()
    return count


class Space:
    """The regions over an alphabet of `letters`, for roots of up to `length` slots."""

    def __init__(self, letters: int, length: int) -> None:
        self.length = length
        self.any = (1 << letters) - 1
        # A spare bit tops each field. Adding 1 to a field that bans every letter carries into it.
        self.width = letters + 1
        self.ones = sum(1 << slot * self.width for slot in range(length))
        self.carries = self.ones << letters

    def ban(self, slot: int, allowed: int) -> int:
        return (self.any & ~allowed) << slot * self.width

    def allowed(self, banned: int, slot: int) -> int:
        return self.any & ~(banned >> slot * self.width)

    def outside(self, box: Box) -> int:
        """The bans that leave just `box`."""
        return sum(self.ban(slot, allowed) for slot, allowed in enumerate(box))

    def inside(self, box: Box) -> int:
        """The letters of `box`. A root obeys a ban when it shares no bit with it."""
        packed = 0
        for allowed in reversed(box):
            packed = packed << self.width | allowed
        return packed

    def box(self, banned: int, length: int) -> Box:
        return tuple([self.any & ~(banned >> slot * self.width) for slot in range(length)])

    def boxes(self, banned: int, links: int, length: int) -> Iterator[Box]:
        """Boxes that hold just the roots of a region. Linked slots are spelled out."""
        region = self.region(-1, banned, links)
        if region is not None and not region.links:
            yield self.box(region.banned, length)
        elif region is not None:
            slot = linked(region.links)[0][0]
            for letter in members(self.allowed(region.banned, slot)):
                yield from self.boxes(region.banned | self.ban(slot, 1 << letter), links, length)

    def region(self, cells: Cells, banned: int, links: int) -> Region | None:
        """The region without the links that its letters decide, or None if it is plainly empty."""
        before = None
        while cells and not (banned + self.ones) & self.carries:
            if not links or before == (banned, links):
                return Region(cells, banned, links)
            before = banned, links
            for i, j, kind in linked(links):
                one, other = self.allowed(banned, i), self.allowed(banned, j)
                if kind == SAME:
                    if links & link(i, j, DIFFERENT):
                        return None
                    banned |= self.ban(i, other) | self.ban(j, one)
                    decided = single(one & other)
                else:
                    banned |= self.ban(j, ~one) * single(one) | self.ban(i, ~other) * single(other)
                    decided = single(one) or single(other) or not one & other
                if decided:
                    links &= ~link(i, j, kind)
        return None

    def meet(self, one: Region, other: Region) -> Region | None:
        banned = one.banned | other.banned
        if (banned + self.ones) & self.carries:
            return None
        return self.region(one.cells & other.cells, banned, one.links | other.links)

    def minus(self, region: Region, other: Region, first: int = 0) -> list[Region]:
        """Disjoint regions that make up the difference. The slot `first` is split first."""
        if self.meet(region, other) is None:
            return [region]
        cells, banned, links = region
        parts = [self.region(cells & ~other.cells, banned, links)]
        cells &= other.cells
        for slot in (first, *range(self.length)):
            extra = other.banned & ~banned & self.ban(slot, 0)
            if extra:
                parts.append(self.region(cells, banned | self.ban(slot, 0) & ~extra, links))
                banned |= extra
        for bit in members(other.links & ~links):
            parts.append(self.region(cells, banned, links | 1 << (bit ^ 1)))
            links |= 1 << bit
        return [part for part in parts if part is not None]

    def merged(self, regions: Iterable[Region]) -> list[Region]:
        """The same union in fewer regions: those that differ in one place become one."""
        by_roots: dict[tuple[int, int], int] = {}
        for cells, banned, links in regions:
            by_roots[banned, links] = by_roots.get((banned, links), 0) | cells
        result = [Region(cells, *roots) for roots, cells in by_roots.items()]
        for slot in range(self.length):
            if len(result) < 2:
                break
            others = ~self.ban(slot, 0)
            groups: dict[tuple[int, int, int], int] = {}
            for cells, banned, links in result:
                key = (cells, banned & others, links)
                groups[key] = groups.get(key, -1) & banned
            result = [Region(key[0], banned, key[2]) for key, banned in groups.items()]
        return result


def beyond(region: Region, base: Region) -> Region:
    """What a part of `base` says that `base` does not."""
    cells = -1 if region.cells == base.cells else region.cells
    return Region(cells, region.banned & ~base.banned, region.links & ~base.links)


@functools.lru_cache(maxsize=1024)
def space_of(letters: int, length: int) -> Space:
    return Space(letters, length)
