"""Run time for pre-executed oracles: select among the solved clauses, and finish the proof.

To generate g.m.r, intersect the indexes of `preexecute` and read each piece of the clauses that
are left. To parse *gamru*, search the tree of `text_tree` depth first: the piece "slot 1's letter"
matches g and narrows that slot to g, the text a matches a, and so on to the clauses at the end.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dpm.bits import union
from dpm.cell_tables import sharing
from dpm.cells import Cells, Choice, choices_in
from dpm.morphology.regions import Box, obeys, space_of
from dpm.oracle import table_format as layout
from dpm.oracle.solved import Piece, text_for

_NODE = len(layout.TreeNode._fields)

# A text, the bans and links that it brings, and the node that it leads to.
_Edge = tuple[str, int, int, int]


class _Clause(NamedTuple):
    length: int
    banned: int
    links: int
    cells: Cells
    gloss: str | None
    skeletons: Sequence[int]


class _Texts(dict[int, str]):
    """A piece's text for each combination of the letters that matter to it."""

    def __init__(self, piece: Piece) -> None:
        self.piece = piece
        self.linked = any(links for _, _, links in piece)
        self.footprint = union(banned for _, banned, _ in piece)

    def __missing__(self, packed: int) -> str:
        text = self[packed] = text_for(self.piece, (), packed)
        return text


class Patterns:
    """Reads the sections that `table_format` describes, each row when it is first needed."""

    def __init__(
        self, sections: Mapping[str, bytes | memoryview], spellings: int, letters: int, cells: Cells
    ) -> None:
        self._section = functools.cache(lambda name: layout.unpack(sections[name]))
        self._letters, self._all = letters, cells
        self._stride = layout.CLAUSE_FIELDS + spellings
        self.count = len(self._section("clauses")) // self._stride
        self.lengths = lengths = list(self._section("lengths"))
        if sum(lengths) > len(self._section("by_root")):
            raise ValueError("the tables are damaged")
        self._first_row = {length: sum(lengths[:n]) for n, length in enumerate(lengths)}
        self._space = space_of(letters, max(lengths, default=1))
        self.cells = layout.read_cells(sections["cells"])
        self._by_cell = functools.cache(self._read_by_cell)
        self._by_root = functools.cache(lambda n: layout.read_bits(self._row("by_root", n)))
        self._text = functools.cache(lambda n: "".join(map(chr, self._row("texts", n))))
        self._condition = functools.cache(
            lambda n: layout.read_condition(self._row("conditions", n), self._space.width)
        )
        self._piece = functools.cache(self._read_piece)
        self._clause = functools.cache(self._read_clause)
        self._skeleton = functools.cache(self._read_skeleton)
        self._ends = functools.cache(self._read_ends)
        self._edges = functools.lru_cache(1 << 17)(self._find_edges)
        self.for_cells = functools.lru_cache(1 << 13)(self._find_for_cells)
        self._for_root = functools.lru_cache(1 << 13)(self._find_for_root)

    def _row(self, name: str, number: int) -> Sequence[int]:
        return layout.row(self._section(name), number)

    def _read_piece(self, number: int) -> _Texts:
        cases = self._row("pieces", number)[layout.BUCKETS + 2 :]
        pairs = zip(cases[::2], cases[1::2], strict=True)
        return _Texts(tuple((self._text(text), *self._condition(when)) for text, when in pairs))

    def _gloss(self, number: int) -> str | None:
        return self._text(number - 1) if number else None

    def _read_clause(self, number: int) -> _Clause:
        fields = self._section("clauses")[number * self._stride : (number + 1) * self._stride]
        length, condition, cells, gloss, *skeletons = fields
        if length not in self._first_row:
            raise ValueError("the tables are damaged")
        banned, links = self._condition(condition)
        return _Clause(length, banned, links, self.cells(cells), self._gloss(gloss), skeletons)

    def _read_skeleton(self, number: int) -> list[str | _Texts]:
        steps = self._row("skeletons", number)
        return [self._piece(step >> 1) if step & 1 else chr(step >> 1) for step in steps]

    @functools.cached_property
    def _choices(self) -> list[Choice]:
        return sorted(choices_in(self._all))

    def _read_by_cell(self, choice: Choice) -> int:
        return layout.read_bits(self._row("by_cell", self._choices.index(choice)))

    def _find_for_cells(self, cells: Cells) -> int:
        """The clauses that may hold one of the cells, and perhaps others."""
        return sharing(cells & self._all, self._by_cell) & (1 << self.count) - 1

    def _find_for_root(self, root: Box) -> tuple[int, int]:
        if len(root) not in self._first_row:
            return 0, 0
        clauses = -1
        for row, letter in enumerate(root, self._first_row[len(root)]):
            clauses &= self._by_root(row * self._letters + letter.bit_length() - 1)
        return clauses, self._space.inside(root)

    def generate(
        self, root: Box, cells: Cells, spellings: Sequence[int]
    ) -> list[tuple[tuple[str, ...], int, str | None]]:
        """The texts, cells and gloss of each winner, in the order of their proofs."""
        clauses, packed = self._for_root(root)
        clauses &= self.for_cells(cells)
        forms = []
        while clauses:
            number = clauses.bit_length() - 1
            clauses ^= 1 << number
            _, _, links, held, gloss, skeletons = self._clause(number)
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

    def _node(self, spelling: int, number: int) -> layout.TreeNode:
        return layout.TreeNode(
            *self._section(f"trie{spelling}")[number * _NODE : (number + 1) * _NODE]
        )

    def _find_edges(
        self, spelling: int, number: int, character: str
    ) -> list[tuple[int, int, list[_Edge]]]:
        """The ways on from a node before a character, under the lasts and lengths they allow."""
        ones, carries = self._space.ones, self._space.carries
        found = []
        start, stop = (self._node(spelling, n).children for n in (number, number + 1))
        for child in range(start, stop):
            node = self._node(spelling, child)
            if character and not node.firsts >> layout.bucket(character) & 1:
                continue
            shared, step = self._condition(node.condition)[0], node.step >> 1
            cases = self._piece(step).piece if node.step & 1 else ((chr(step), 0, 0),)
            arcs = [
                (text, banned | shared, links, child)
                for text, banned, links in cases
                if text[:1] in ("", character) and not ((banned | shared) + ones) & carries
            ]
            if arcs:
                found.append((node.lasts if character else -1, node.lengths, arcs))
        return found

    def _read_ends(self, spelling: int, number: int) -> list[tuple[int, int, int, str | None, int]]:
        start, stop = (self._node(spelling, n).ends for n in (number, number + 1))
        ends: dict[tuple[int, int, int, str | None], int] = {}
        for clause in map(self._clause, self._section(f"ends{spelling}")[start:stop]):
            key = (clause.length, clause.banned, clause.links, clause.gloss)
            ends[key] = ends.get(key, 0) | clause.cells
        return [(*key, cells) for key, cells in ends.items()]

    def analyse(self, text: str, spelling: int) -> Iterator[tuple[Box, int, str | None]]:
        """The roots, cells and gloss of each winner that is spelled `text`."""
        space, edges_of, size = self._space, self._edges, len(text)
        ones, carries = space.ones, space.carries
        last = 1 << layout.bucket(text[-1:])
        agenda = [(0, 0, 0, 0)]
        for number, offset, banned, links in agenda:
            left = 1 << min(size - offset, 31)
            for lasts, lengths, arcs in edges_of(spelling, number, text[offset : offset + 1]):
                if lengths & left and lasts & last:
                    for piece, more, linked, child in arcs:
                        more |= banned
                        if not (more + ones) & carries and text.startswith(piece, offset):
                            agenda.append((child, offset + len(piece), more, links | linked))
            if offset == size:
                for length, more, linked, gloss, cells in self._ends(spelling, number):
                    more |= banned
                    if not (more + ones) & carries:
                        for box in space.boxes(more, links | linked, length):
                            yield box, cells, gloss
