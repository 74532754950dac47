"""Which morpheme built each position of a winner, read off its proof."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

from dpm.cells import Cells, first
from dpm.mcuf import terms
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.solver import Solver, Trace
from dpm.mcuf.terms import Relation
from dpm.mcuf.types import PAIR
from dpm.morphology.hypotheses import Matcher, anywhere
from dpm.morphology.model import WordModel
from dpm.morphology.morphemes import Morpheme
from dpm.morphology.ranking import Choices, Contest, Rank
from dpm.morphology.regions import Box
from dpm.morphology.spelling import spell
from dpm.morphology.words import Word
from dpm.workbench.proofs.syllables import NUCLEUS, Roles


class Occurrence(NamedTuple):
    """One use of a morpheme in a proof. `number` tells two uses of the same one apart."""

    number: int
    morpheme: Morpheme


class Segmentation(NamedTuple):
    """For each position its text, its call or None in the stem, and whether it is a nucleus."""

    texts: tuple[str, ...]
    owners: list[Occurrence | None]
    peaks: list[bool]
    cells: Cells


class Segmenter:
    """Proves words with an interpreter of its own, whose proofs show every call of a morpheme."""

    def __init__(self, model: WordModel) -> None:
        self._model = model = copy.copy(model)
        letters = list(model.letters.values())
        model.solver = Solver(model.program, letters, model.lexicons, traced=model.morphemes)
        model.store = model.solver.store
        self._choices, self._roles = Choices(model), Roles(model)
        self._morphemes = {
            (relation.name, relation.arity): (morpheme, self._builds(relation))
            for relation, morpheme in model.morphemes.items()
        }

    def _builds(self, relation: Relation) -> bool:
        """A relation that marks no position describes one, as `is` does."""
        reached = self._model.program.reachable(relation)
        bodies = [clause.body for other in reached for clause in other.clauses]
        paths = (term for term in terms.walk(*bodies) if isinstance(term, terms.Path))
        return self._model.mark is None or any(p.feature is self._model.mark for p in paths)

    def matcher(self, text: str, possible: list[list[str]]) -> Matcher:
        return Matcher(self._model, text, anywhere(possible))

    def winners(
        self, root: Box, cells: Cells, spelling: str, winning: Matcher | None = None
    ) -> list[Segmentation]:
        """The winners of one root, in the order of their cells.

        A text that is known to be `winning` in these cells spares the proofs of its rivals, which
        multiply with the root's X/0 positions.
        """
        word = Word(self._model, root, cells)
        contest = Contest(word, self._choices)
        found: list[tuple[Rank, Segmentation]] = []
        if winning and not contest.watch:
            proofs = word.proofs(winning.watch, (word.first, 1))
        else:
            proofs = word.proofs(contest.watch)
        with closing(word.candidates(proofs)) as candidates:
            for candidate in candidates:
                rank, positions = contest.enter(candidate), candidate.positions
                owners = self._owners(word, candidate.proof.trace, positions)
                peaks = [self._roles.allowed(position) == [NUCLEUS] for position in positions]
                spelled = spell(word, positions, candidate.waiting, spelling, word.cells)
                found += [(rank, Segmentation(t, owners, peaks, held)) for t, held in spelled]
        winners, taken, beaten, last = [], 0, 0, None
        for rank, each in sorted(found, key=lambda pair: pair[0]):
            beaten, last = beaten if rank == last else taken, rank
            taken |= each.cells
            if won := each.cells & ~beaten:
                winners.append(each._replace(cells=won))
        return sorted(winners, key=lambda each: first(each.cells))

    def _owners(self, word: Word, trace: Trace, positions: list[Node]) -> list[Occurrence | None]:
        index = {id(position): number for number, position in enumerate(positions)}
        segments = [id(word.segment(position)) for position in positions]
        radicals = word.slot_numbers()
        spans, lists = [], []
        for call, builds, nodes in self._calls(trace):
            start, more = deref(nodes[0]), deref(nodes[-1]) if nodes[1:] else None
            if start[0] == PAIR:
                lists.append((call, self._items(start, more)))
            elif (first := index.get(id(start))) is not None:
                end = index.get(id(more), len(positions)) if builds else first + 1
                spans.append((first, end, call))
        owners: list[Occurrence | None] = [None] * len(positions)
        # A call within another comes later, and so takes its positions from that one.
        for first, end, call in sorted(spans, key=lambda span: (span[0], -span[1])):
            for at in range(first, end):
                radical = segments[at] in radicals and not call.morpheme.copies
                owners[at] = None if radical else call
        # A copy stands before the list that it copies, so it has the first use of each segment.
        for call, items in sorted(lists, key=lambda pair: not pair[0].morpheme.copies):
            for item in items:
                free = (at for at, held in enumerate(segments) if held == item and not owners[at])
                if call.morpheme.copies or item not in radicals:
                    for at in list(free)[:1]:
                        owners[at] = call
        return owners

    def _calls(self, trace: Trace) -> list[tuple[Occurrence, bool, Sequence[Node]]]:
        """The calls of morphemes, in the order of the proof."""
        found: list[tuple[Occurrence, bool, Sequence[Node]]] = []
        while trace is not None:
            clause, nodes, trace = trace
            if known := self._morphemes.get((clause.relation.name, clause.relation.arity)):
                found.append((Occurrence(len(found), known[0]), known[1], nodes))
        return found[::-1]

    def _items(self, start: Node, more: Node | None) -> list[int]:
        """The ids of the segments that a list has before `more`."""
        types, items = self._model.types, self._model.store.items(start)[0]

        def cells() -> Iterator[Node]:
            cell: Node | None = start
            while cell is not None and cell is not more:
                yield cell
                cell = follow(cell, types.rest)

        return [id(deref(item)) for item, _ in zip(items, cells(), strict=False)]
