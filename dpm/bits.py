"""Sets held in the bits of an integer."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)


class Numbers(dict[Key, int]):
    """Numbers things in the order in which they are first asked for."""

    def __missing__(self, key: Key) -> int:
        number = self[key] = len(self)
        return number


def members(bits: int) -> Iterator[int]:
    """The indices of the set bits, lowest first."""
    while bits:
        low = bits & -bits
        yield low.bit_length() - 1
        bits ^= low


def lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def single(bits: int) -> bool:
    return bits > 0 and not bits & (bits - 1)


def bitset(indices: Iterable[int], size: int) -> int:
    """The set of `indices`, built in linear time."""
    data = bytearray(size // 8 + 1)
    for index in indices:
        data[index >> 3] |= 1 << (index & 7)
    return int.from_bytes(data, "little")


def union(sets: Iterable[int]) -> int:
    total = 0
    for bits in sets:
        total |= bits
    return total


def refine(parts: Iterable[int], by: int) -> list[int]:
    """Split each part into what lies inside `by` and what lies outside."""
    return [half for part in parts for half in (part & by, part & ~by) if half]
