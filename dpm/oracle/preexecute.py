"""Indexing the solved clauses of an oracle, by root and cell and by text.

For generation there is a bitmap index. Each letter in each slot has the set of the clauses that
allow it, so those for g.m.r are `g in slot 1 & m in slot 2 & r in slot 3`, and likewise for the
values of a cell. For parsing, each clause's pieces are a path in a tree (`text_tree`).
"""

from __future__ import annotations

import functools
import operator
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from dpm.bits import Numbers, bitset
from dpm.cells import Cells, Choice, choices_in
from dpm.morphology.regions import space_of
from dpm.oracle import table_format as layout
from dpm.oracle.solved import Piece, Solved
from dpm.oracle.text_tree import Tries


class _Tables:
    def __init__(self, pieces: Sequence[Piece]) -> None:
        self._pieces = pieces
        self.texts = Numbers[str]({"": 0})
        self.conditions = Numbers[tuple[int, int]]({(0, 0): 0})
        self.cells = Numbers[int]()
        self.pieces = Numbers[Piece]()
        self.skeletons = Numbers[tuple[int, ...]]()
        self._steps = functools.cache(self._find_steps)
        self.skeleton = functools.cache(self._find_skeleton)

    def _find_steps(self, number: int) -> tuple[int, ...]:
        piece = self._pieces[number]
        if len(piece) > 1 or piece[0][1] or piece[0][2]:
            return (2 * self.pieces[piece] + 1,)
        return tuple(2 * ord(character) for character in piece[0][0])

    def _find_skeleton(self, pieces: tuple[int, ...]) -> int:
        """The number of a word's run of steps. Many clauses share one."""
        return self.skeletons[tuple([step for n in pieces for step in self._steps(n)])]

    def condition(self, banned: int, links: int) -> int:
        return self.conditions[banned, links]

    def clause(self, clause: Solved) -> list[int]:
        cells, banned, links = clause.region
        gloss = 0 if clause.gloss is None else self.texts[clause.gloss] + 1
        condition = self.conditions[banned, links]
        fields = layout.ClauseFields(clause.length, condition, self.cells[cells], gloss)
        return [*fields, *map(self.skeleton, clause.pieces)]

    def piece(self, piece: Piece) -> list[int]:
        cases = sorted(piece, key=lambda case: layout.bucket(case[0]))
        buckets = [layout.bucket(text) for text, _, _ in cases]
        numbers = [bisect_left(buckets, bucket) for bucket in range(layout.BUCKETS + 2)]
        for text, banned, links in cases:
            numbers += (self.texts[text], self.conditions[banned, links])
        return numbers


def _root_index(solved: Sequence[Solved], letters: int, lengths: list[int]) -> Iterator[int]:
    """For each length, slot and letter, the clauses that allow it."""
    for length in lengths:
        space = space_of(letters, length)
        numbers = [n for n, clause in enumerate(solved) if clause.length == length]
        for slot in range(length):
            groups: dict[int, list[int]] = {}
            for n in numbers:
                groups.setdefault(space.allowed(solved[n].region.banned, slot), []).append(n)
            sets = [(allowed, bitset(group, len(solved))) for allowed, group in groups.items()]
            for letter in range(letters):
                yield sum(clauses for allowed, clauses in sets if allowed >> letter & 1)


def _cell_index(solved: Sequence[Solved], cells: Cells) -> list[int]:
    """For each level and value, the clauses with a cell that has it."""
    groups: dict[Cells, list[int]] = {}
    for number, clause in enumerate(solved):
        groups.setdefault(clause.region.cells, []).append(number)
    having: dict[Choice, list[int]] = {choice: [] for choice in sorted(choices_in(cells))}
    for held, numbers in groups.items():
        for choice in choices_in(held):
            having[choice] += numbers
    return [bitset(numbers, len(solved)) for numbers in having.values()]


def index(
    solved: Sequence[Solved], pieces: Sequence[Piece], read: list[bool], letters: int, cells: Cells
) -> dict[str, bytes]:
    """The sections that `table_format` describes. `read` says which spellings need a tree."""
    tables = _Tables(pieces)
    lengths = sorted({clause.length for clause in solved})
    space = space_of(letters, max(lengths, default=1))
    clauses = [tables.clause(clause) for clause in solved]
    sections = {
        "lengths": layout.pack(lengths),
        "clauses": layout.pack(number for clause in clauses for number in clause),
        "cells": layout.pack_cells(tables.cells),
        "by_root": layout.pack_rows(map(layout.bits_row, _root_index(solved, letters, lengths))),
        "by_cell": layout.pack_rows(map(layout.bits_row, _cell_index(solved, cells))),
        "skeletons": layout.pack_rows(tables.skeletons),
        "pieces": layout.pack_rows(map(tables.piece, tables.pieces)),
    }
    tries, skeletons = Tries(list(tables.pieces), space, tables.condition), list(tables.skeletons)
    # Clauses with one length and condition lie together at their end, and are tested once.
    by_condition = sorted(range(len(solved)), key=lambda number: clauses[number][:2])
    bans = [clause.region.banned for clause in solved]
    for spelling, needed in enumerate(read):
        groups: dict[int, list[int]] = {}
        for number in by_condition if needed else ():
            groups.setdefault(clauses[number][layout.CLAUSE_FIELDS + spelling], []).append(number)
        sections[f"trie{spelling}"], sections[f"ends{spelling}"] = tries.build(
            (skeletons[skeleton], functools.reduce(operator.and_, [bans[n] for n in group]), group)
            for skeleton, group in groups.items()
        )
    sections["texts"] = layout.pack_rows(list(map(ord, text)) for text in tables.texts)
    sections["conditions"] = layout.pack_rows(
        layout.condition_row(banned, links, space.width) for banned, links in tables.conditions
    )
    return sections
