"""The guided interpreter for a cyclic oracle, whose guards stand all along a proof.

It walks the oracle depth first. An arc with a clause applies that clause to the first goal. An arc
with a guard narrows the root's next slot, ends the root, narrows the category, or reorders goals.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import Any

from dpm.cells import Cells
from dpm.mcuf.nodes import Node
from dpm.mcuf.solver import Proof, Trace, Watch
from dpm.mcuf.types import EMPTY_LIST
from dpm.morphology.hypotheses import Matcher, RootWatch
from dpm.morphology.lexicon import Trie
from dpm.morphology.model import WordModel
from dpm.morphology.regions import Box, longest_root, space_of
from dpm.morphology.words import Word
from dpm.oracle.automaton import DEFER, NEXT_SLOT, ROOT_ENDS, Automaton, Guard
from dpm.oracle.cyclic.goals import DONE, applied, chained, listed
from dpm.oracle.solved import Solved
from dpm.oracle.speller import Speller

# The symbols so far, last first: a symbol, the number of goals that it leaves, and those before.
Symbols = Any


class CyclicGuide:
    def __init__(
        self, model: WordModel, speller: Speller, oracle: Automaton, guards: Sequence[Guard]
    ) -> None:
        self._model, self._speller, self._oracle = model, speller, oracle
        self._guards = dict(enumerate(guards, model.written_clauses + 1))
        self._symbols: Symbols = None

    def solve(self, root: Box, cells: Cells) -> list[Solved]:
        """The winners of a root, in the order in which the unguided interpreter proves them."""
        word = Word(self._model, root, cells)
        found = [(self._place(), solved) for solved in self._solved(word, self.proofs(word))]
        return [solved for _, solved in sorted(found, key=lambda item: item[0])]

    def analyse(self, text: str, matcher: Matcher, among: Trie | None) -> Iterator[Solved]:
        """The winners for any root that the matcher lets through."""
        model, longest = self._model, longest_root(text)
        goal = Word(model, (model.any_letter,), model.cells, longer=True)
        watch = RootWatch(goal, matcher, longest, among)
        with closing(self.proofs(goal, watch, watch.start)) as proofs:
            for proof in proofs:
                if matcher.may_spell(goal, goal.positions(proof)):
                    for word in goal.with_each_length(longest):
                        yield from self._solved(word, (only for only in [proof]))

    def _solved(self, word: Word, proofs: Generator[Proof, None, None]) -> Iterator[Solved]:
        with closing(word.candidates(proofs)) as candidates:
            for _, positions, waiting, region, _ in candidates:
                for pieces, cells in self._speller.spell(word, positions, waiting, region).items():
                    yield Solved(len(word.box), region._replace(cells=cells), word.gloss, pieces)

    def sequence(self) -> list[tuple[int, int]]:
        """The symbols of the proof that was found last, each with the goals that it leaves."""
        found, symbols = [], self._symbols
        while symbols:
            found.append(symbols[:2])
            symbols = symbols[2]
        return found[::-1]

    def _place(self) -> list[Any]:
        """The last proof as a tree of clause indices, which no deferring changes."""
        goals: list[list[Any]] = [[]]
        tree = goals[0]
        for symbol, left in self.sequence():
            if symbol not in self._guards:
                goal, calls = goals.pop(0), [list[Any]() for _ in range(left - len(goals))]
                goal += [symbol, *calls]
                goals[:0] = calls
            elif self._guards[symbol].kind == DEFER:
                goals.insert(0, goals.pop(self._guards[symbol].number))
        flat, agenda = [], [tree]
        while agenda:
            symbol, *calls = agenda.pop()
            flat.append(symbol)
            agenda += reversed(calls)
        return flat

    def proofs(
        self, word: Word, watch: Watch | None = None, watched: Any = ()
    ) -> Generator[Proof, None, None]:
        """Each proof that the oracle accepts. The arcs say which clause to apply, and to what."""
        model, oracle = self._model, self._oracle
        store, solver, start = model.store, model.solver, len(model.store.trail)
        trace: Trace = None
        first: Any = ((), word.nodes, DONE), word.nodes[1], (), watched, trace, None
        choices = [(iter(oracle.arcs[0]), start, first)]
        steps = 0
        try:
            while choices:
                arcs, mark, (goals, unread, waiting, watched, trace, symbols) = choices[-1]
                store.undo(mark)
                symbol, state = next(arcs, (0, 0))
                if not symbol:
                    choices.pop()
                    continue
                if symbol in self._guards:
                    goals, unread = self._obeyed(self._guards[symbol], word, goals, unread)
                    waiting = goals and solver.constraints.wake(waiting)
                else:
                    clause = model.program.clauses[symbol - 1]
                    trace = (clause, goals[1], trace)
                    goals, waiting = applied(solver, solver.code(clause), goals, waiting)
                if waiting is None or (watch and (watched := watch(trace, watched)) is None):
                    continue
                steps += 1
                if steps > model.limits.steps:
                    raise solver.runaway("steps", trace)
                symbols = (symbol, 0 if watch else len(listed(goals)), symbols)
                reached = goals, unread, waiting, watched, trace, symbols
                choices.append((iter(oracle.arcs[state]), len(store.trail), reached))
                if state in oracle.finals:
                    self._symbols = symbols
                    yield Proof(trace, waiting, state)
        finally:
            store.undo(start)

    def _obeyed(self, guard: Guard, word: Word, goals: Any, unread: Node) -> tuple[Any, Node]:
        """The goals after a guard, or None if it fails, and the unread part of the root."""
        model, store = self._model, self._model.store
        if guard.kind == DEFER:
            pending = listed(goals)
            return chained([pending.pop(guard.number), *pending]), unread
        if guard.kind == NEXT_SLOT:
            letters = space_of(len(model.letters), 1).allowed(guard.region.banned, 0)
            slot, rest = (store.value(unread, f) for f in (model.types.first, model.types.rest))
            if slot and rest and store.narrow(slot, model.mask_of(letters)):
                return goals, rest
            return None, unread
        if guard.kind == ROOT_ENDS:
            holds = store.narrow(unread, EMPTY_LIST)
        else:
            holds = store.narrow(word.category, guard.region.cells)
        return goals if holds else None, unread
