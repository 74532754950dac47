"""Spelling a word whose root is open: each position becomes a piece, a text for every root.

With `sound('v') := is(b) & left:is(vowel)`, the position of the second slot in *C1aC2C3u* gets

    v if slot 2 is b,    g if slot 2 is g,    m if slot 2 is m, ...

What the word fixes, such as the vowel before, rules clauses in or out (`condition_index`). What is
left of each clause is a ban on letters of the slots. The first clause that fits gives the text, so
they are a decision list, which is turned into disjoint cases.
"""

from __future__ import annotations

import functools
from typing import NamedTuple

from dpm.bits import members, refine
from dpm.cells import Cells
from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.terms import Clause
from dpm.mcuf.types import is_minimal
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import WordModel
from dpm.morphology.regions import EVERYWHERE, Region, Space, beyond, linked, space_of
from dpm.morphology.spelling import fits
from dpm.morphology.spelling_conditions import Condition
from dpm.morphology.words import Word
from dpm.oracle.condition_index import ConditionIndex
from dpm.oracle.solved import Piece

# A text with the bans and links under which it fits.
Rule = tuple[str, int, int]
# A path that leads to a root slot: the path's number, the slot's, and the slot's type.
SlotView = tuple[int, int, int]
# What the interpreter found for the clauses that types alone cannot judge.
Proved = tuple[tuple[Clause, str, Region], ...]


class _View(NamedTuple):
    """A position as the spellings see it."""

    # The conditions that its fixed nodes allow.
    possible: int
    # The paths that lead to the category.
    category_paths: tuple[int, ...]
    # The number of the slot that is its segment, or the complement of a fixed letter.
    own: int
    slots: tuple[SlotView, ...]
    proved: Proved


class Speller:
    """Positions that look alike to the spellings share their pieces, which `pieces` numbers."""

    def __init__(self, model: WordModel) -> None:
        self._model, self._index = model, ConditionIndex(model)
        self.pieces: list[Piece] = []
        self._numbers: dict[Piece, int] = {}
        layers = self._index.layers
        # For each spelling, the layers whose texts make up its own.
        self._rows = {name: list(map(layers.index, own)) for name, own in model.layers.items()}
        self._plain_letters = all(map(is_minimal, model.letters.values()))
        self._clauses_with = functools.cache(self._find_clauses_with)
        self._cell_tests = functools.cache(self._find_cell_tests)
        self._parts = functools.cache(self._find_parts)
        self._all_pieces = functools.cache(self._find_all_pieces)
        self._as_written = functools.cache(self._find_as_written)
        self._piece = functools.cache(self._find_piece)

    def spell(
        self, word: Word, positions: list[Node], waiting: Waiting, region: Region
    ) -> dict[tuple[tuple[int, ...], ...], int]:
        """The word's pieces in each spelling, with the cells that are spelled that way."""
        slots, failing = word.slot_numbers(), self._index.failing
        views = [self._view(word, position, slots, waiting, region) for position in positions]
        tests: list[int] = []
        for view in views:
            for path in view.category_paths:
                tests += self._cell_tests(path, view.possible & self._index.testing[path])
            tests += [where.cells for _, _, where in view.proved]
        spelled: dict[tuple[tuple[int, ...], ...], int] = {}
        for cells in self._parts(region.cells, tuple(dict.fromkeys(tests))):
            columns = []
            for possible, category_paths, own, slot_views, proved in views:
                for path in category_paths:
                    possible &= ~failing(path, cells)
                if proved:
                    proved = tuple(
                        (c, t, r._replace(cells=-1)) for c, t, r in proved if r.cells & cells
                    )
                columns.append(self._all_pieces(possible, own, slot_views, proved))
            pieces = tuple([sum(row, ()) for row in zip(*columns, strict=True)])
            spelled[pieces] = spelled.get(pieces, 0) | cells
        return spelled

    def _view(
        self, word: Word, position: Node, slots: dict[int, int], waiting: Waiting, region: Region
    ) -> _View:
        index, category = self._index, deref(word.category)
        testing, failing = index.testing, index.failing
        possible = index.everything & ~failing(0, position[0])
        # The node at each path, and the ids of those that a test may narrow.
        nodes: list[Node | None] = [position]
        loose = [id(position)] if testing[0] else []
        category_paths, slot_views = [], []
        for path, (parent, slot, domain, concerned) in enumerate(index.steps, 1):
            node = nodes[parent] if concerned & possible else None
            node = node[slot] if node is not None and node[0] & domain else None
            if node is None:
                nodes.append(None)
                continue
            while node[1] is not None:
                node = node[1]
            nodes.append(node)
            if not testing[path] & possible:
                continue
            if node is category:
                category_paths.append(path)
            elif id(node) in slots:
                slot_views.append((path, slots[id(node)], -1 if self._plain_letters else node[0]))
            else:
                possible &= ~failing(path, node[0])
                if testing[path] & possible and not is_minimal(node[0]):
                    loose.append(id(node))
        to_prove = possible & index.inexact
        if len(set(loose)) < len(loose) or (waiting and loose and self._awaited(waiting, loose)):
            # Two tests may narrow one node, so they cannot be judged apart.
            to_prove = possible
        proved: Proved = ()
        if to_prove:
            proved = tuple(
                (clause, text, beyond(where, region))
                for clause in self._clauses_with(to_prove)
                for text, where in fits(word, position, [clause], waiting)
            )
        segment = word.segment(position)
        assert segment is not None
        own = slots[id(segment)] if id(segment) in slots else ~self._model.letters_of(segment[0])
        return _View(possible & ~to_prove, tuple(category_paths), own, tuple(slot_views), proved)

    def _awaited(self, waiting: Waiting, loose: list[int]) -> bool:
        return any(id(deref(node)) in loose for _, nodes in waiting for node in nodes)

    def _find_clauses_with(self, conditions: int) -> list[Clause]:
        return [clause for clause, own in self._index.of_clause.items() if own & conditions]

    def _find_cell_tests(self, path: int, conditions: int) -> list[int]:
        return [test for n, test in self._index.tests_at(path) if conditions >> n & 1]

    def _find_parts(self, cells: Cells, tests: tuple[int, ...]) -> list[int]:
        """Split cells until every test holds for all of a part or for none."""
        return functools.reduce(refine, tests, [cells])

    def _find_all_pieces(
        self, possible: int, own: int, slot_views: tuple[SlotView, ...], proved: Proved
    ) -> tuple[tuple[int, ...], ...]:
        """A position's pieces in each spelling: one for each of its layers."""
        index, numbers = self._index, []
        for layer, conditions in enumerate(index.of_layer):
            alive, clauses = possible & conditions, index.layers[layer].relation.clauses
            used = tuple(view for view in slot_views if index.testing[view[0]] & alive)
            found = tuple(rule for rule in proved if rule[0] in clauses)
            numbers.append(self._piece(layer, alive, own, used, found))
        return tuple(
            [
                tuple([self._as_written(numbers[layer], spelling) for layer in layers])
                for spelling, layers in self._rows.items()
            ]
        )

    def _find_as_written(self, number: int, spelling: str) -> int:
        """A piece without the marks that a spelling leaves off."""
        if spelling not in self._model.marks.omitted:
            return number
        written = self._model.marks.written
        cases = sorted(
            (written(t, spelling), bans, links) for t, bans, links in self.pieces[number]
        )
        if cases and cases[0][0] == cases[-1][0]:
            return self._number(((cases[0][0], 0, 0),))
        return self._number(tuple(cases))

    def _find_piece(
        self, layer: int, alive: int, own: int, slot_views: tuple[SlotView, ...], proved: Proved
    ) -> int:
        names = [decomposed(name) for name in self._model.letters]
        slots = [0, own, *(slot for _, slot, _ in slot_views)]
        for _, _, region in proved:
            slots.append(region.banned.bit_length() // (len(names) + 1))
            slots += [slot for _, slot, _ in linked(region.links)]
        space = space_of(len(names), max(slots) + 1)
        rules: list[Rule] = []
        for clause in self._index.layers[layer].relation.clauses:
            for index in members(alive & self._index.of_clause[clause]):
                condition = self._index.conditions[index]
                rules.append((condition.text, self._bans(condition, slot_views, space), 0))
            rules += [(text, r.banned, r.links) for c, text, r in proved if c is clause]
        if not self._index.layers[layer].named:
            rules.append(("", 0, 0))
        elif own < 0:
            rules.append((names[(~own).bit_length() - 1], 0, 0))
        else:
            rules += [(name, space.ban(own, 1 << letter), 0) for letter, name in enumerate(names)]
        return self._number(_disjoint(rules, space, max(own, 0)))

    def _number(self, piece: Piece) -> int:
        if piece not in self._numbers:
            self._numbers[piece] = len(self.pieces)
            self.pieces.append(piece)
        return self._numbers[piece]

    def _bans(self, condition: Condition, slot_views: tuple[SlotView, ...], space: Space) -> int:
        masks: dict[int, int] = {}
        for path, slot, mask in slot_views:
            masks[slot] = masks.get(slot, mask) & condition.tests.get(self._index.paths[path], -1)
        return sum(space.ban(slot, self._model.letters_of(mask)) for slot, mask in masks.items())


def _disjoint(rules: list[Rule], space: Space, own: int) -> Piece:
    """Cases in which each rule has only what the rules before it left."""
    rest = [EVERYWHERE]
    regions: dict[str, list[Region]] = {}
    for text, banned, links in rules:
        rule = Region(-1, banned, links)
        taken = [both for part in rest if (both := space.meet(part, rule))]
        if taken:
            regions.setdefault(text, []).extend(taken)
            rest = [left for part in rest for left in space.minus(part, rule, own)]
    if len(regions) == 1 and not rest:
        return ((next(iter(regions)), 0, 0),)
    cases = ((text, r.banned, r.links) for text in regions for r in space.merged(regions[text]))
    return tuple(sorted(cases))
