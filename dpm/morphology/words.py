"""Proving the paradigm, and reading a word off each proof."""

from __future__ import annotations

import copy
import math
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import Any, NamedTuple

from dpm.cells import Cells
from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.solver import Alternative, Proof, Watch
from dpm.mcuf.types import EMPTY_LIST, LIST, is_minimal
from dpm.morphology.model import WordModel
from dpm.morphology.regions import DIFFERENT, SAME, Box, Region, link, linked, space_of


class Uneven(Exception):
    """The roots with these letters in this slot behave unlike the rest of their box."""

    def __init__(self, slot: int, letters: int) -> None:
        self.slot, self.letters = slot, letters


class Candidate(NamedTuple):
    """A proof with a value for each open segment. Its nodes last until the next is asked for."""

    proof: Proof
    positions: list[Node]
    waiting: Waiting
    region: Region
    # Where the proof holds, before its open segments have their values.
    base: Region


def is_empty(model: WordModel, first: Node) -> bool:
    """Whether a word ends before its first position, as when all its segments are left out."""
    role = follow(first, model.self_)
    if role is None or role[0] & model.final:
        return False
    return follow(first, model.right) is None and follow(role, model.seg) is None


class Word:
    """The goal `paradigm(Root, Category)` for a box of roots and a set of cells.

    Its methods describe the proof that was found last.
    """

    def __init__(self, model: WordModel, box: Box, cells: Cells, longer: bool = False) -> None:
        self.model, self.box = model, box
        self.space = space_of(len(model.letters), len(box))
        store = model.store
        self.slots = [store.new(model.mask_of(letters)) for letters in box]
        self.category = store.new(cells & model.cells)
        self.first = store.new(model.cat.domain)
        self.first[model.cat.slot] = self.category
        root = store.new_list(self.slots, store.new(model.types.rest.range) if longer else None)
        self.nodes = (self.first, root, self.category)

    def proofs(
        self,
        watch: Watch | None = None,
        watched: Any = (),
        guide: Sequence[Sequence[Alternative]] | None = None,
        state: int = 0,
        budget: int | None = None,
    ) -> Generator[Proof, None, None]:
        solver, limits = self.model.solver, self.model.limits
        proofs = solver.prove(
            self.model.paradigm.clauses,
            self.nodes,
            watch=watch,
            watched=watched,
            guide=guide,
            state=state,
            budget=budget,
        )
        try:
            for count, proof in enumerate(proofs):
                if count >= limits.candidates:
                    raise solver.runaway("candidates", proof.trace)
                yield proof
        finally:
            proofs.close()

    def candidates(self, proofs: Generator[Proof, None, None]) -> Generator[Candidate, None, None]:
        """Every candidate of some proofs of this goal. Closing it closes them."""
        count = 0
        with closing(proofs):
            for proof in proofs:
                positions, base = self.positions(proof), self.region(proof.waiting)
                mark = len(self.model.store.trail)
                for waiting in self.fillings(proof, positions) if base else ():
                    count += 1
                    if count > self.model.limits.candidates:
                        raise self.model.solver.runaway("candidates", proof.trace)
                    unchanged = len(self.model.store.trail) == mark
                    if base and (region := base if unchanged else self.region(waiting)):
                        yield Candidate(proof, positions, waiting, region, base)

    def with_each_length(self, longest: int) -> Iterator[Word]:
        """This goal with the slots that the proof gave a `longer` root, in each way it can end."""
        model, store = self.model, self.model.store
        start = len(store.trail)
        slots, end = store.items(self.nodes[1])
        while len(slots) <= longest and all(store.narrow(s, model.seg.range) for s in slots):
            if end[0] & EMPTY_LIST:
                word = copy.copy(self)
                word.slots, word.box = slots, (model.any_letter,) * len(slots)
                word.space = space_of(len(model.letters), len(slots))
                yield word
            if end[0] != LIST:
                break
            slots = [*slots, store.new()]
        store.undo(start)

    def positions(self, proof: Proof) -> list[Node]:
        """From the first along `right` to the one that is '+fin'. An empty word has none."""
        model = self.model
        if is_empty(model, self.first):
            return []
        positions = []
        position: Node | None = deref(self.first)
        while position is not None:
            positions.append(position)
            role = follow(position, model.self_)
            kind = model.self_.range if role is None else role[0]
            position = follow(position, model.right)
            if kind & model.final and (position is None or not kind & ~model.final):
                return positions
            if len(positions) > model.limits.word_length:
                if any(position is earlier for earlier in positions):
                    break
                raise model.solver.runaway("word_length", proof.trace)
        raise model.program.report.fatal(
            proof.clauses()[0].place,
            "this clause gives a word that never ends",
            "`right` must lead to a position whose `self` is '+fin'",
        )

    def segment(self, position: Node) -> Node | None:
        """The segment of a position, made if the proof said nothing of it."""
        model = self.model
        role = follow(position, model.self_) or model.store.value(position, model.self_)
        return role and (follow(role, model.seg) or model.store.value(role, model.seg))

    def fillings(self, proof: Proof, positions: list[Node]) -> Iterator[Waiting]:
        """Give each open segment that is no root slot its values in turn: each is a candidate."""
        segments = [self.segment(position) for position in positions]
        if not segments or not all(segments):
            return iter(())
        if not proof.waiting:
            self._refuse_too_many(
                proof, [node for node in segments if node and not is_minimal(node[0])]
            )
        gloss = follow(self.category, self.model.sem)
        finite = self.model.solver.constraints.finite([gloss] if gloss else [])
        nodes = [node for node in segments if node] + finite
        constraints, slots = self.model.solver.constraints, self._deciding(nodes, proof.waiting)
        if not slots:
            return self.settle(nodes, proof.waiting)
        return (w for at in constraints.label(slots, proof.waiting) for w in self.settle(nodes, at))

    def _deciding(self, nodes: list[Node], waiting: Waiting) -> list[Node]:
        """The slots that need a letter before it is known which nodes outside the word get one.

        A letter may settle the constraint on such a node, which then stays open for spellings.
        """
        if not waiting:
            return []
        slots = self.slot_numbers()
        mixed = [
            node
            for _, given in waiting
            if any(id(deref(node)) not in slots for node in given)
            for node in self.model.solver.constraints.finite(list(given))
        ]
        inside = {*slots, *(id(deref(node)) for node in nodes)}
        outside = any(id(node) not in inside for node in mixed)
        return [node for node in mixed if id(node) in slots] if outside else []

    def _refuse_too_many(self, proof: Proof, segments: list[Node]) -> None:
        """Open segments multiply, and listing them up to the limit would take a minute."""
        slots, solver = self.slot_numbers(), self.model.solver
        masks = {id(node): node[0] for node in segments if id(node) not in slots}
        counts = (self.model.letters_of(mask).bit_count() for mask in masks.values())
        if math.prod(counts) > self.model.limits.candidates:
            raise solver.runaway("candidates", proof.trace)

    def settle(self, nodes: list[Node], waiting: Waiting) -> Iterator[Waiting]:
        """Label `nodes`, and then those that constraints still wait for. Root slots stay open."""
        constraints, slots = self.model.solver.constraints, self.slot_numbers()
        for rest in constraints.label([node for node in nodes if id(node) not in slots], waiting):
            awaited = constraints.finite([node for _, given in rest for node in given])
            yield from constraints.label([node for node in awaited if id(node) not in slots], rest)

    def slot_numbers(self) -> dict[int, int]:
        """The first slot that each node fills, by the node's id."""
        return {id(deref(self.slots[i])): i for i in range(len(self.slots) - 1, -1, -1)}

    @property
    def cells(self) -> int:
        cells: Cells = deref(self.category)[0]
        return cells

    @property
    def gloss(self) -> str | None:
        node = follow(self.category, self.model.sem)
        return None if node is None else self.model.types.as_string(node[0])

    def region(self, waiting: Waiting) -> Region | None:
        """The roots and cells on which the proof holds."""
        letters_of, space = self.model.letters_of, self.space
        numbers: dict[int, int] = {}
        banned = links = 0
        for index, slot in enumerate(self.slots):
            slot = deref(slot)
            banned |= (space.any ^ letters_of(slot[0])) << index * space.width
            first = numbers.setdefault(id(slot), index)
            if first != index:
                links |= link(first, index, SAME)
        for name, nodes in waiting:
            if name == "dif":
                one, other = (numbers.get(id(deref(node))) for node in nodes)
                if one is not None and other is not None:
                    links |= link(one, other, DIFFERENT)
        return space.region(self.cells, banned, links)

    def require_even(self, region: Region) -> None:
        """Raises Uneven unless the region holds every root of the box."""
        for slot, letters in enumerate(self.space.box(region.banned, len(self.box))):
            if letters != self.box[slot]:
                raise Uneven(slot, letters)
        for slot, _, _ in linked(region.links):
            raise Uneven(slot, self.box[slot] & -self.box[slot])
