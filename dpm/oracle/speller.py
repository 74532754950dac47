"""Spelling a word whose root is open: each position becomes a piece, a text for every root."""

from __future__ import annotations

import functools

from dpm.bits import members, refine
from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.terms import Clause
from dpm.mcuf.types import is_minimal
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import WordModel
from dpm.morphology.regions import EVERYWHERE, Region, Space, beyond, linked, space_of
from dpm.morphology.spelling import fits
from dpm.morphology.spelling_conditions import Condition, Path, conditions_of
from dpm.morphology.words import Word
from dpm.oracle.solved import Piece

# A text with the bans and links under which it fits.
Rule = tuple[str, int, int]
# A path that leads to a root slot: the path's number, the slot's, and the slot's type.
SlotView = tuple[int, int, int]
# What the interpreter found for the clauses that have no conditions, by clause.
Proved = tuple[tuple[Clause, str, Region], ...]


class Speller:
    """Positions that look alike to the spellings share their pieces, which `pieces` numbers."""

    def __init__(self, model: WordModel) -> None:
        self._model = model
        self.pieces: list[Piece] = []
        self._numbers: dict[Piece, int] = {}
        self._conditions: list[Condition] = []
        self._layers = list(dict.fromkeys(x for layers in model.layers.values() for x in layers))
        # A spelling that leaves marks off takes its pieces from further columns, after the layers'.
        self._unmarked = [
            (self._layers.index(x), name)
            for name in model.marks.omitted
            for x in model.layers[name]
        ]
        self._rows = [
            [self._column(self._layers.index(layer), name) for layer in layers]
            for name, layers in model.layers.items()
        ]
        self._clauses = [layer.relation.clauses for layer in self._layers]
        self._bits: dict[Clause, int] = {}
        self._general: list[Clause] = []
        for clause in (clause for clauses in self._clauses for clause in clauses):
            found = conditions_of(model, clause)
            self._bits[clause] = ((1 << len(found or ())) - 1) << len(self._conditions)
            self._conditions += found or ()
            if found is None:
                self._general.append(clause)
        self._masks = [sum(self._bits[clause] for clause in clauses) for clauses in self._clauses]
        tested = [path for condition in self._conditions for path in condition.tests]
        prefixes = (path[:n] for path in tested for n in range(len(path) + 1))
        self._paths: list[Path] = list(dict.fromkeys([(), *prefixes]))
        self._steps = [
            (self._paths.index(path[:-1]), path[-1].slot, path[-1].domain)
            for path in self._paths[1:]
        ]
        self._testing = [
            sum(1 << i for i, condition in enumerate(self._conditions) if path in condition.tests)
            for path in self._paths
        ]
        self._plain_letters = all(map(is_minimal, model.letters.values()))
        self._failing = functools.cache(self._find_failing)
        self._parts = functools.cache(self._find_parts)
        self._all_pieces = functools.cache(self._find_all_pieces)
        self._piece = functools.cache(self._find_piece)
        self._bare_piece = functools.cache(self._find_bare_piece)

    def _column(self, layer: int, spelling: str) -> int:
        if (layer, spelling) in self._unmarked:
            return len(self._layers) + self._unmarked.index((layer, spelling))
        return layer

    def spell(
        self, word: Word, positions: list[Node], waiting: Waiting, region: Region
    ) -> dict[tuple[tuple[int, ...], ...], int]:
        """The word's pieces in each spelling, with the cells that are spelled that way."""
        slots = word.slot_numbers()
        views = [self._view(word, position, slots, waiting, region) for position in positions]
        parts = self._parts(region.cells)
        for view in views:
            for _, _, where in view[-1]:
                parts = refine(parts, where.cells)
        spelled: dict[tuple[tuple[int, ...], ...], int] = {}
        for cells in parts:
            columns = []
            for alive, category_paths, own, slot_views, proved in views:
                for path in category_paths:
                    alive &= ~self._failing(path, cells)
                if proved:
                    proved = tuple(
                        (c, t, r._replace(cells=-1)) for c, t, r in proved if r.cells & cells
                    )
                columns.append(self._all_pieces(alive, own, slot_views, proved))
            pieces = tuple([tuple([c[n] for c in columns for n in row]) for row in self._rows])
            spelled[pieces] = spelled.get(pieces, 0) | cells
        return spelled

    def _view(
        self, word: Word, position: Node, slots: dict[int, int], waiting: Waiting, region: Region
    ) -> tuple[int, list[int], int, tuple[SlotView, ...], Proved]:
        """The conditions that fixed nodes allow, and where the category and the slots are."""
        nodes: list[Node | None] = [position]
        for parent, slot, domain in self._steps:
            node = nodes[parent]
            node = node[slot] if node is not None and node[0] & domain else None
            while node is not None and node[1] is not None:
                node = node[1]
            nodes.append(node)
        category = deref(word.category)
        dead, category_paths, slot_views, loose = 0, [], [], []
        for path, node in enumerate(nodes):
            if node is None or not self._testing[path]:
                continue
            if node is category:
                category_paths.append(path)
            elif id(node) in slots:
                slot_views.append((path, slots[id(node)], -1 if self._plain_letters else node[0]))
            else:
                dead |= self._failing(path, node[0])
                if not is_minimal(node[0]):
                    loose.append(id(node))
        general = self._general
        if len(set(loose)) < len(loose) or (waiting and loose and self._awaited(waiting, loose)):
            # Two tests may narrow one node, so they cannot be judged apart.
            dead, general = -1, list(self._bits)
        proved = tuple(
            (clause, text, beyond(where, region))
            for clause in general
            for text, where in fits(word, position, [clause], waiting)
        )
        segment = word.segment(position)
        assert segment is not None
        # A slot's number, or the complement of a fixed letter.
        own = slots.get(id(segment), ~self._model.letters_of(segment[0]))
        return ~dead, category_paths, own, tuple(slot_views), proved

    def _awaited(self, waiting: Waiting, loose: list[int]) -> bool:
        return any(id(deref(node)) in loose for _, nodes in waiting for node in nodes)

    def _find_failing(self, path: int, mask: int) -> int:
        """The conditions that a node of this type at this path rules out."""
        tests = ((i, self._conditions[i].tests) for i in members(self._testing[path]))
        return sum(1 << i for i, test in tests if not test[self._paths[path]] & mask)

    def _find_parts(self, cells: int) -> list[int]:
        """Split cells until every test on a category holds for all of a part or for none."""
        parts = [cells]
        for mask in self._category_tests:
            parts = refine(parts, mask)
        return parts

    @functools.cached_property
    def _category_tests(self) -> list[int]:
        model = self._model
        masks = (mask for condition in self._conditions for mask in condition.tests.values())
        return [mask for mask in dict.fromkeys(masks) if mask & model.cells]

    def _find_all_pieces(
        self, alive: int, own: int, slot_views: tuple[SlotView, ...], proved: Proved
    ) -> tuple[int, ...]:
        numbers = []
        for layer, mask in enumerate(self._masks):
            used = tuple(view for view in slot_views if self._testing[view[0]] & alive & mask)
            found = tuple(rule for rule in proved if rule[0] in self._clauses[layer])
            numbers.append(self._piece(layer, alive & mask, own, used, found))
        return (*numbers, *(self._bare_piece(numbers[at], name) for at, name in self._unmarked))

    def _find_bare_piece(self, number: int, spelling: str) -> int:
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
        for clause in self._clauses[layer]:
            for index in members(alive & self._bits[clause]):
                condition = self._conditions[index]
                rules.append((condition.text, self._bans(condition, slot_views, space), 0))
            rules += [(text, r.banned, r.links) for c, text, r in proved if c is clause]
        if not self._layers[layer].named:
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
            masks[slot] = masks.get(slot, mask) & condition.tests.get(self._paths[path], -1)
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
