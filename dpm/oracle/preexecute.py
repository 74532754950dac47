"""Indexing the solved clauses of an oracle, by root and cell and by text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from dpm.bits import bitset, members
from dpm.morphology.regions import space_of
from dpm.oracle.patterns import block_shift
from dpm.oracle.records import pack, pack_bits
from dpm.oracle.solved import Piece, Solved

# Fixed text, or the number of a piece that depends on the root.
Item = str | int


def _items(numbers: Iterable[int], pieces: Sequence[Piece]) -> tuple[Item, ...]:
    items: list[Item] = []
    for number in numbers:
        piece = pieces[number]
        if len(piece) > 1 or piece[0][1] or piece[0][2]:
            items.append(number)
        elif items and isinstance(items[-1], str):
            items[-1] += piece[0][0]
        elif piece[0][0]:
            items.append(piece[0][0])
    return tuple(items)


class _Tables:
    def __init__(self, pieces: Sequence[Piece]) -> None:
        self._pieces = pieces
        self.cell_sets: dict[int, int] = {}
        self.used_pieces: dict[int, int] = {}
        self.skeletons: dict[tuple[Item, ...], int] = {}
        self._skeleton_of: dict[tuple[int, ...], int] = {}

    def cells(self, cells: int) -> int:
        return self.cell_sets.setdefault(cells, len(self.cell_sets))

    def skeleton(self, numbers: tuple[int, ...]) -> int:
        """The number of a word's run of items. Many clauses share one."""
        if numbers not in self._skeleton_of:
            used = self.used_pieces
            items = tuple(
                item if isinstance(item, str) else used.setdefault(item, len(used))
                for item in _items(numbers, self._pieces)
            )
            self._skeleton_of[numbers] = self.skeletons.setdefault(items, len(self.skeletons))
        return self._skeleton_of[numbers]


def _root_index(solved: Sequence[Solved], letters: int, longest: int) -> Iterable[Any]:
    """For each length, slot and letter, the clauses that allow it."""
    for length in range(1, longest + 1):
        space = space_of(letters, length)
        numbers = [n for n, clause in enumerate(solved) if clause.length == length]
        for slot in range(length if numbers else 0):
            groups: dict[int, list[int]] = {}
            for n in numbers:
                groups.setdefault(space.allowed(solved[n].region.banned, slot), []).append(n)
            sets = [(allowed, bitset(group, len(solved))) for allowed, group in groups.items()]
            for letter in range(letters):
                yield pack_bits(sum(clauses for allowed, clauses in sets if allowed >> letter & 1))


def _cell_index(solved: Sequence[Solved], cells: int) -> list[list[int]]:
    """For each block of cells, the clauses that hold one of them."""
    shift = block_shift(cells)
    blocks: list[list[int]] = [[] for _ in range((cells.bit_length() >> shift) + 1)]
    touched: dict[int, list[list[int]]] = {}
    for number, clause in enumerate(solved):
        held = clause.region.cells
        if held not in touched:
            touched[held] = [blocks[b] for b in {cell >> shift for cell in members(held)}]
        for block in touched[held]:
            block.append(number)
    return blocks


def _trie(words: Iterable[tuple[tuple[Item, ...], Solved]], tables: _Tables) -> bytes:
    """A tree over characters and pieces. Each edge has the bans that all clauses below it share."""
    edges: list[dict[Item, int]] = [{}]
    ends: list[dict[tuple[int, int, int, str | None], int]] = [{}]
    shared = [0]
    for items, (length, (cells, banned, links), gloss, _) in words:
        node = 0
        for step in (s for item in items for s in (item if isinstance(item, str) else (item,))):
            if step not in edges[node]:
                edges[node][step] = len(edges)
                edges.append({})
                ends.append({})
                shared.append(banned)
            node = edges[node][step]
            shared[node] &= banned
        key = (length, banned, links, gloss)
        ends[node][key] = ends[node].get(key, 0) | cells
    return pack(
        [
            [(step, child, shared[child]) for step, child in below.items()],
            [(*key, tables.cells(cells)) for key, cells in found.items()],
        ]
        for below, found in zip(edges, ends, strict=True)
    )


def index(
    solved: Sequence[Solved], pieces: Sequence[Piece], spellings: int, letters: int, cells: int
) -> dict[str, bytes]:
    """The sections that `Patterns` reads."""
    tables = _Tables(pieces)
    lengths = sorted({clause.length for clause in solved})
    longest = max(lengths, default=1)
    skeletons = [[tables.skeleton(numbers) for numbers in clause.pieces] for clause in solved]
    sections = {
        "lengths": pack(lengths),
        "clauses": pack(
            (tables.cells(clause.region.cells), clause.region.links, clause.gloss, numbers)
            for clause, numbers in zip(solved, skeletons, strict=True)
        ),
        "by_root": pack(_root_index(solved, letters, longest)),
        "by_cell": pack(_cell_index(solved, cells)),
        "skeletons": pack(tables.skeletons),
        "pieces": pack(pieces[number] for number in tables.used_pieces),
    }
    items = list(tables.skeletons)
    for spelling in range(spellings):
        words = ((items[n[spelling]], clause) for clause, n in zip(solved, skeletons, strict=True))
        sections[f"trie{spelling}"] = _trie(words, tables)
    sections["cells"] = pack(map(pack_bits, tables.cell_sets))
    return sections
