"""Compiling: record the proofs, keep the winners, minimize, and pre-execute."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from dpm.mcuf.solver import OutOfSteps
from dpm.morphology.hypotheses import LONGEST_CLOSED
from dpm.morphology.model import WordModel
from dpm.morphology.regions import EVERYWHERE, Box, Region, space_of
from dpm.oracle import automaton, preexecute
from dpm.oracle.automaton import Guard
from dpm.oracle.cache import Counts, Part
from dpm.oracle.guards import winners
from dpm.oracle.guide import Guide
from dpm.oracle.recording import Recorded, is_open_ended, record
from dpm.oracle.speller import Speller

# Told the stage of the work, and how many more proofs it has handled.
Progress = Callable[[str, int], None]

# What a grammar with roots of any length may spend on its short roots ahead of time.
_STEPS_AHEAD = 60_000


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
        """The oracle for every root, or for the short ones if there is no longest."""
        model = self._model
        with _without_collector():
            open_ended = is_open_ended(model)
            start = model.solver.steps
            recorded = []
            for length in range(1, LONGEST_CLOSED + 1):
                box = (model.any_letter,) * length
                left = max(1, _STEPS_AHEAD - (model.solver.steps - start)) if open_ended else None
                try:
                    recorded.append(
                        (box, record(model, box, left, lambda n: progress("proving", n)))
                    )
                except OutOfSteps as stop:
                    if stop.loop:
                        raise stop.loop from None
                    break
            return self._finish(recorded, len(recorded) if open_ended else None, progress)

    def shape(self, box: Box, budget: int | None) -> Part:
        """The oracle for one box of roots. Raises OutOfSteps past the budget."""
        recorded = [(box, record(self._model, box, budget))]
        return self._finish(recorded, None, lambda stage, count: None)

    def _finish(
        self, recorded: Sequence[tuple[Box, list[Recorded]]], reach: int | None, progress: Progress
    ) -> Part:
        model, letters = self._model, len(self._model.letters)
        symbols: dict[Guard, int] = {}

        def symbol(length: int, region: Region) -> int:
            return symbols.setdefault(
                Guard(length, region), model.written_clauses + len(symbols) + 1
            )

        groups = []
        for box, candidates in recorded:
            space, sequences = space_of(letters, len(box)), set()
            for candidate, guard in winners(candidates, space):
                entry = symbol(len(box), Region(-1, space.outside(box)))
                closing = (symbol(0, guard),) if self._guarded and guard != EVERYWHERE else ()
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
        sections["guards"] = automaton.pack_guards(guards)
        sections["oracle"] = automaton.pack_oracle(oracle)
        counts = Counts(
            cells=model.cells.bit_count(),
            candidates=sum(len(candidates) for _, candidates in recorded),
            proofs=sum(map(len, groups)),
            guards=len(guards),
            states=len(oracle.arcs) if oracle.finals else 0,
            arcs=sum(map(len, oracle.arcs)),
            solved=len(solved),
        )
        return Part(fst, dict(sections), counts, reach)
