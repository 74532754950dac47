"""Run time for pre-executed oracles: select among the solved clauses, and finish the proof."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dpm.bits import bitset, lowest, union
from dpm.morphology.regions import Box, obeys, space_of
from dpm.oracle.records import Records, unpack_bits
from dpm.oracle.solved import Piece, text_for

_BLOCKS = 1024

# A text, the bans and links that it brings, and the node that it leads to.
_Edge = tuple[str, int, int, int]


class _Node(NamedTuple):
    by_character: dict[str, list[_Edge]]
    silent: list[_Edge]
    # The length, bans, links, gloss and number of the cell set of each clause that ends here.
    ends: list[tuple[int, int, int, str | None, int]]


class _Texts(dict[int, str]):
    """A piece's text for each combination of the letters that matter to it."""

    def __init__(self, piece: Piece) -> None:
        self.piece = piece
        self.linked = any(links for _, _, links in piece)
        self.footprint = union(banned for _, banned, _ in piece)

    def __missing__(self, packed: int) -> str:
        text = self[packed] = text_for(self.piece, (), packed)
        return text


def block_shift(cells: int) -> int:
    """Cells are indexed in blocks of two to this power."""
    return (cells.bit_length() // _BLOCKS).bit_length()


class Patterns:
    """Reads the sections of `preexecute.index`, each record when it is first needed."""

    def __init__(
        self, sections: Mapping[str, bytes | memoryview], letters: int, cells: int
    ) -> None:
        self._records = {name: Records(data) for name, data in sections.items()}
        self._letters, self._shift = letters, block_shift(cells)
        lengths = [self._records["lengths"][n] for n in range(len(self._records["lengths"]))]
        self._first_row = {length: sum(lengths[:n]) for n, length in enumerate(lengths)}
        self._space = space_of(letters, max(lengths, default=1))
        self._cells = functools.cache(lambda n: unpack_bits(self._records["cells"][n]))
        self._by_root = functools.cache(lambda n: unpack_bits(self._records["by_root"][n]))
        self._texts = functools.cache(lambda n: _Texts(self._records["pieces"][n]))
        self._clause = functools.cache(self._read_clause)
        self._skeleton = functools.cache(self._read_skeleton)
        self._node = functools.cache(self._read_node)
        self._for_cells = functools.lru_cache(1 << 13)(self._find_for_cells)
        self._for_root = functools.lru_cache(1 << 13)(self._find_for_root)

    def _read_clause(self, number: int) -> tuple[int, int, str | None, list[int]]:
        cells, links, gloss, skeletons = self._records["clauses"][number]
        return self._cells(cells), links, gloss, skeletons

    def _read_skeleton(self, number: int) -> list[str | _Texts]:
        items = self._records["skeletons"][number]
        return [item if isinstance(item, str) else self._texts(item) for item in items]

    def _find_for_cells(self, cells: int) -> int:
        blocks, shift = [], self._shift
        while cells:
            blocks.append(lowest(cells) >> shift)
            cells &= -1 << ((blocks[-1] + 1) << shift)
            if len(blocks) > _BLOCKS // 8:
                return -1
        numbers = (number for block in blocks for number in self._records["by_cell"][block])
        return bitset(numbers, len(self._records["clauses"]))

    def _find_for_root(self, root: Box) -> tuple[int, int]:
        if len(root) not in self._first_row:
            return 0, 0
        clauses = -1
        for row, letter in enumerate(root, self._first_row[len(root)]):
            clauses &= self._by_root(row * self._letters + letter.bit_length() - 1)
        return clauses, self._space.inside(root)

    def generate(
        self, root: Box, cells: int, spellings: Sequence[int]
    ) -> list[tuple[tuple[str, ...], int, str | None]]:
        """The texts, cells and gloss of each winner, in the order of their proofs."""
        clauses, packed = self._for_root(root)
        clauses &= self._for_cells(cells)
        forms = []
        while clauses:
            number = clauses.bit_length() - 1
            clauses ^= 1 << number
            held, links, gloss, skeletons = self._clause(number)
            held &= cells
            if held and (not links or obeys(root, links)):
                texts = [self._spell(skeletons[spelling], root, packed) for spelling in spellings]
                forms.append((tuple(texts), held, gloss))
        return forms[::-1]

    def _spell(self, skeleton: int, root: Box, packed: int) -> str:
        text = ""
        for item in self._skeleton(skeleton):
            if isinstance(item, str):
                text += item
            elif item.linked:
                text += text_for(item.piece, root, packed)
            else:
                text += item[packed & item.footprint]
        return text

    def _read_node(self, spelling: int, number: int) -> _Node:
        edges, ends = self._records[f"trie{spelling}"][number]
        node = _Node({}, [], ends)
        ones, carries = self._space.ones, self._space.carries
        for step, child, shared in edges:
            cases = ((step, 0, 0),) if isinstance(step, str) else self._texts(step).piece
            for text, banned, links in cases:
                if not ((banned | shared) + ones) & carries:
                    found = node.by_character.setdefault(text[0], []) if text else node.silent
                    found.append((text, banned | shared, links, child))
        return node

    def analyse(self, text: str, spelling: int) -> Iterator[tuple[Box, int, str | None]]:
        """The roots, cells and gloss of each winner that is spelled `text`."""
        space, node_of, size = self._space, self._node, len(text)
        ones, carries = space.ones, space.carries
        agenda = [(0, 0, 0, 0)]
        for number, offset, banned, links in agenda:
            by_character, silent, ends = node_of(spelling, number)
            for _, more, linked, child in silent:
                more |= banned
                if not (more + ones) & carries:
                    agenda.append((child, offset, more, links | linked))
            if offset < size:
                for piece, more, linked, child in by_character.get(text[offset], ()):
                    more |= banned
                    if not (more + ones) & carries and text.startswith(piece, offset):
                        agenda.append((child, offset + len(piece), more, links | linked))
                continue
            for length, more, linked, gloss, cells in ends:
                more |= banned
                if not (more + ones) & carries:
                    for box in space.boxes(more, links | linked, length):
                        yield box, self._cells(cells), gloss
