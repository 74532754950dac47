"""Compiling: record the proofs, keep the winners, minimize, and pre-execute."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from dpm.bits import Numbers
from dpm.mcuf.solver import OutOfSteps
from dpm.morphology.hypotheses import gives_glosses
from dpm.morphology.model import WordModel
from dpm.morphology.regions import EVERYWHERE, LONGEST_CLOSED, Box, Region, space_of
from dpm.oracle import automaton, preexecute
from dpm.oracle.automaton import ROOT_OF, WHERE, Guard
from dpm.oracle.cache import PARTIAL, SOLVED, Counts, Part, Scope
from dpm.oracle.cyclic.compiler import compile_cyclic
from dpm.oracle.cyclic.events import Unclosed
from dpm.oracle.guards import winners
from dpm.oracle.guide import Guide
from dpm.oracle.recording import Recorded, is_open_ended, record
from dpm.oracle.speller import Speller

# Told the stage of the work, and how many more proofs it has handled.
Progress = Callable[[str, int], None]

# What a grammar with no cyclic oracle may spend on its short roots, and on each longer shape.
_STEPS_AHEAD = 60_000
_STEPS_FOR_SHAPE = 100_000
# Longer roots have too many shapes to be solved one by one, even where there is a longest.
_LONGEST_SOLVED = 7
# Solved clauses multiply with the slots, where a cyclic oracle adds.
MOST_SOLVED_CELLS = 20_000


@contextmanager
def _without_collector() -> Iterator[None]:
    """Undoing breaks nearly every cycle, so the collector would only rescan live nodes."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class Compiler:
    """With `guarded` off the oracle is the paper's, which is not exact."""

    def __init__(self, model: WordModel, speller: Speller, guarded: bool = True) -> None:
        self._model, self._speller, self._guarded = model, speller, guarded

    def whole(self, progress: Progress) -> Part:
        """The oracle for every root, or for the short ones if the grammar has no such."""
        with self._model.limits.on_cells(f"{self._model.start}: the clauses tie cells together"):
            return self._whole(progress)

    def _whole(self, progress: Progress) -> Part:
        model, cause = self._model, None
        with _without_collector():
            if model.cells.bit_count() > MOST_SOLVED_CELLS or is_open_ended(model, _LONGEST_SOLVED):
                try:
                    return compile_cyclic(model, progress)
                except Unclosed as stop:
                    cause = str(stop)
        if cause and is_open_ended(model):
            return self.partial(cause, [], progress)
        with _without_collector():
            return self._finish(
                self._short_roots(None, progress),
                Scope(SOLVED, gives_glosses(model), cause=cause),
                progress,
            )

    def partial(self, cause: str, shapes: Iterable[Box], progress: Progress) -> Part:
        """The oracle for the short roots, and for those within some shapes."""
        with _without_collector():
            recorded = self._short_roots(_STEPS_AHEAD, progress)
            reach, costly = len(recorded), []
            for shape in sorted(shape for shape in shapes if len(shape) > reach):
                try:
                    recorded.append((shape, record(self._model, shape, _STEPS_FOR_SHAPE)))
                except OutOfSteps:
                    costly.append(shape)
            kept = [shape for shape, _ in recorded[reach:]]
            scope = Scope(PARTIAL, gives_glosses(self._model), reach, cause, kept, costly)
            return self._finish(recorded, scope, progress)

    def _short_roots(
        self, steps: int | None, progress: Progress
    ) -> list[tuple[Box, list[Recorded]]]:
        """The candidates for each length of root, as far as the steps reach."""
        model, recorded = self._model, []
        start = model.solver.steps
        for length in range(1, LONGEST_CLOSED + 1):
            box = (model.any_letter,) * length
            left = steps and max(1, steps - (model.solver.steps - start))
            try:
                recorded.append((box, record(model, box, left, lambda n: progress("proving", n))))
            except OutOfSteps as stop:
                if stop.loop:
                    raise stop.loop from None
                break
        return recorded

    def _finish(
        self, recorded: Sequence[tuple[Box, list[Recorded]]], scope: Scope, progress: Progress
    ) -> Part:
        model, letters = self._model, len(self._model.letters)
        symbols, first = Numbers[Guard](), model.written_clauses + 1
        groups = []
        for box, candidates in recorded:
            space, sequences = space_of(letters, len(box)), set()
            for candidate, guard in winners(candidates, space):
                entry = first + symbols[Guard(ROOT_OF, Region(-1, space.outside(box)), len(box))]
                needed = self._guarded and guard != EVERYWHERE
                closing = (first + symbols[Guard(WHERE, guard)],) if needed else ()
                sequences.add((entry, *candidate.sequence, *closing))
                progress("choosing winners", 1)
            groups.append(sequences)
        progress("minimizing", 0)
        guards = list(symbols)
        names = automaton.symbol_names(model.program.clauses[: model.written_clauses], guards)
        oracle = automaton.accepting(sequence for group in groups for sequence in group)
        fst = automaton.as_openfst(oracle, names)
        solved = []
        for clause in Guide(model, self._speller, oracle, guards).solve(None, model.cells):
            solved.append(clause)
            progress("pre-executing", 1)
        progress("indexing", 0)
        read = [model.read_as.get(name) not in model.readings for name in model.spellings]
        sections = preexecute.index(solved, self._speller.pieces, read, letters, model.cells)
        sections.update(automaton.pack_guards(guards))
        sections["oracle"] = automaton.pack_oracle(oracle)
        counts = Counts(
            cells=model.cells.bit_count(),
            proofs=sum(map(len, groups)),
            states=len(oracle.arcs) if oracle.finals else 0,
            arcs=sum(map(len, oracle.arcs)),
        )
        return Part(fst, dict(sections), counts, scope)
