"""The guided interpreter: an arc of the oracle sanctions each clause, so only winners come out.

Where the oracle's state has arcs for the clauses 35 and 60, the solver tries just those two, and
moves to the arc's target with the one that holds. This is the paper's oracle-guided proof. A guard
for the root's length opens each sequence, and one for the region where it wins may close it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing

from dpm.cells import Cells
from dpm.mcuf.solver import Alternative
from dpm.morphology.hypotheses import Matcher
from dpm.morphology.model import WordModel
from dpm.morphology.regions import EVERYWHERE, Box, Region, space_of
from dpm.morphology.words import Word
from dpm.oracle.automaton import Automaton, Guard
from dpm.oracle.solved import Solved
from dpm.oracle.speller import Speller


class Guide:
    def __init__(
        self, model: WordModel, speller: Speller, automaton: Automaton, guards: Sequence[Guard]
    ) -> None:
        self._model, self._speller = model, speller
        clauses = model.program.clauses
        # Goals may add clauses later, which are no symbols.
        first_guard = model.written_clauses + 1
        self._arcs: list[list[Alternative]] = []
        self._exits: list[list[Region]] = []
        for state, arcs in enumerate(automaton.arcs):
            sanctioned = [(clauses[symbol - 1], to) for symbol, to in arcs if symbol < first_guard]
            self._arcs.append([(model.solver.code(clause), to) for clause, to in sanctioned])
            closing_guards = [guards[s - first_guard].region for s, _ in arcs if s >= first_guard]
            self._exits.append([EVERYWHERE] if state in automaton.finals else closing_guards)
        self._entries = [(guards[symbol - first_guard], to) for symbol, to in automaton.arcs[0]]

    def solve(
        self, box: Box | None, cells: Cells, matcher: Matcher | None = None
    ) -> Iterator[Solved]:
        """The winners for a box of roots, or for any root, that the matcher lets through."""
        for (_, region, length), state in self._entries:
            allowed = space_of(len(self._model.letters), length).box(region.banned, length)
            if box is not None:
                allowed = tuple(a & b for a, b in zip(allowed, box, strict=False))
            if (box is None or len(box) == length) and all(allowed):
                yield from self._follow(Word(self._model, allowed, cells), state, matcher)

    def _follow(self, word: Word, state: int, matcher: Matcher | None) -> Iterator[Solved]:
        watch = matcher.watch if matcher else None
        proofs = word.proofs(watch, (word.first, 1), self._arcs, state)
        with closing(word.candidates(proofs)) as candidates:
            for proof, positions, waiting, region, _ in candidates:
                guards = self._exits[proof.state]
                won = [part for guard in guards if (part := word.space.meet(region, guard))]
                spelled = self._speller.spell(word, positions, waiting, region) if won else {}
                for pieces, cells in spelled.items():
                    for part in won:
                        if both := part.cells & cells:
                            where = Region(both, part.banned, part.links)
                            yield Solved(len(word.box), where, word.gloss, pieces)
