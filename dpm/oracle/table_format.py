"""The solved clauses as flat arrays of 32-bit numbers, which Python and the extension both read.

A section is one array, little-endian. In a section of *rows*, the array starts with the offset of
each row and of the end. A row of *bits* has the number of its first word that is not zero, and then
the words.

    lengths     the lengths that roots may have
    texts       rows of code points; row 0 is empty
    conditions  rows of (field, word, bits): field 0 holds links, and field n the bans of slot n-1
    pieces      rows of BUCKETS+2 bounds and then cases (text, condition), sorted by `bucket`
    skeletons   rows of steps: twice a code point, or twice the number of a piece plus one
    clauses     the `ClauseFields`, and then a skeleton for each spelling
    cells       the sets of cells, as `rows_of` in cell_tables.py has them
    by_root     rows of bits: for each length, slot and letter, the clauses that allow it
    by_cell     rows of bits: for each level and value, in order, the clauses that have it
    trieN       for spelling N, a `TreeNode` for each prefix of a skeleton, and one after the last
    endsN       the clauses that end at each node
"""

from __future__ import annotations

import functools
import itertools
import sys
from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from dpm.bits import lowest
from dpm.cell_tables import StoredCells, rows_of
from dpm.cells import Cells

# Characters fall into this many buckets, so that a set of buckets fits one number.
BUCKETS = 32
_WORD = (1 << 32) - 1


class ClauseFields(NamedTuple):
    """`condition` and `cells` are numbers in those sections. `gloss` is a text plus one, or 0."""

    length: int
    condition: int
    cells: Cells
    gloss: int


CLAUSE_FIELDS = len(ClauseFields._fields)


class TreeNode(NamedTuple):
    """`firsts` to `needs` describe all texts from this step on, so most are ruled out unread."""

    step: int
    # The bans that all clauses below share, beyond those of the nodes above.
    condition: int
    firsts: int
    lasts: int
    # Bit n: a text of n characters. The top bit stands for longer ones too.
    lengths: int
    needs: int
    # Where its children and ends start. They stop where those of the next node start.
    children: int
    ends: int


def bucket(text: str) -> int:
    """The bucket of a text's first character. Silence has one of its own, after the others."""
    return ord(text[0]) % BUCKETS if text else BUCKETS


def pack(numbers: Iterable[int]) -> bytes:
    packed = array("I", numbers)
    if sys.byteorder == "big":
        packed.byteswap()
    return packed.tobytes()


def unpack(data: bytes | memoryview) -> Sequence[int]:
    if sys.byteorder == "little":
        return memoryview(data).cast("I")
    numbers = array("I", bytes(data))
    numbers.byteswap()
    return numbers


def pack_rows(rows: Iterable[Sequence[int]]) -> bytes:
    listed = list(rows)
    offsets = itertools.accumulate(map(len, listed), initial=len(listed) + 1)
    return pack(itertools.chain(offsets, itertools.chain.from_iterable(listed)))


def row(numbers: Sequence[int], index: int) -> Sequence[int]:
    return numbers[numbers[index] : numbers[index + 1]]


def pack_cells(sets: Iterable[Cells]) -> bytes:
    return pack_rows(rows_of(sets))


def read_cells(data: bytes | memoryview) -> Callable[[int], Cells]:
    """Gives each set of `pack_cells` by its place among them."""
    return StoredCells(functools.partial(row, unpack(data))).cells


def words(bits: int) -> Sequence[int]:
    return unpack(bits.to_bytes((bits.bit_length() + 31) // 32 * 4, "little"))


def bits_row(bits: int) -> list[int]:
    skipped = lowest(bits) // 32 if bits else 0
    return [skipped, *words(bits >> 32 * skipped)]


def read_bits(numbers: Sequence[int]) -> int:
    data = bytes(numbers[1:]) if isinstance(numbers, memoryview) else pack(numbers[1:])
    return int.from_bytes(data, "little") << _bounded(32 * numbers[0])


def _bounded(shift: int) -> int:
    """One forged number must not cost gigabytes."""
    if shift >> 24:
        raise ValueError("the tables are damaged")
    return shift


def condition_row(banned: int, links: int, width: int) -> list[int]:
    """`width` is that of a slot's field in `banned`."""
    numbers: list[int] = []
    field, bits = 0, links
    while bits or banned:
        word = 0
        while bits:
            if bits & _WORD:
                numbers += (field, word, bits & _WORD)
            word, bits = word + 1, bits >> 32
        field, bits, banned = field + 1, banned & ((1 << width) - 1), banned >> width
    return numbers


def read_condition(numbers: Sequence[int], width: int) -> tuple[int, int]:
    """The bans and the links."""
    banned = links = 0
    for at in range(0, len(numbers), 3):
        field, word, bits = numbers[at : at + 3]
        if field:
            banned |= bits << _bounded((field - 1) * width + 32 * word)
        else:
            links |= bits << _bounded(32 * word)
    return banned, links
