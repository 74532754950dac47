"""Proving the paradigm with the root open, and recording each candidate's proof sequence.

For the box any.any.any, one proof of *C1aC2C3u* stands for gamru, katbu and thousands more. What is
recorded of it is its clause indices, its rank, and the region of roots and cells on which it holds.
Proofs that build the same structure by other clauses are recorded once.
"""

from __future__ import annotations

import hashlib
import marshal
from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple

from dpm.bits import Numbers
from dpm.cells import Diagram
from dpm.mcuf.nodes import deref
from dpm.mcuf.solver import OutOfSteps
from dpm.morphology.model import WordModel
from dpm.morphology.ranking import Choices, Contest, Rank
from dpm.morphology.regions import LONGEST_CLOSED, Box, Region
from dpm.morphology.words import Word

_STEPS_TO_RULE_OUT = 200_000
_STEPS_A_CANDIDATE = 4
_PROGRESS_EVERY = 256


class Recorded(NamedTuple):
    """`base` is where the proof holds, and `region` where it does with these open segments."""

    sequence: tuple[int, ...]
    rank: Rank
    base: Region
    region: Region


def is_open_ended(model: WordModel, longest: int = LONGEST_CLOSED) -> bool:
    """Whether roots may be longer than that."""
    box = (model.any_letter,) * (longest + 1)
    word = Word(model, box, model.cells, longer=True)
    try:
        with closing(word.proofs(budget=_STEPS_TO_RULE_OUT)) as proofs:
            return next(proofs, None) is not None
    except OutOfSteps:
        return True


def _likeness(word: Word, diagrams: Numbers[Diagram]) -> bytes:
    """Equal for two candidates that differ at most in their cells."""
    category = deref(word.category)
    cells, category[0] = category[0], 0
    snapshot = word.model.store.snapshot([word.first, category, *word.slots])
    category[0] = cells
    try:
        # Version 2 writes equal values alike, shared or not.
        written = marshal.dumps(snapshot, 2)
    except ValueError:
        # Some other node holds cells too.
        written = marshal.dumps([[diagrams[x]] if type(x) is Diagram else x for x in snapshot], 2)
    return hashlib.blake2b(written, digest_size=20).digest()


def record(
    model: WordModel,
    box: Box,
    budget: int | None = None,
    progress: Callable[[int], None] | None = None,
) -> list[Recorded]:
    """The candidates for a box of roots in every cell, with one copy of each."""
    word = Word(model, box, model.cells)
    contest = Contest(word, Choices(model))
    candidates: list[Recorded] = []
    diagrams = Numbers[Diagram]()
    seen: dict[tuple[bytes, Rank, int], int] = {}
    with closing(word.candidates(word.proofs(contest.watch, budget=budget))) as found:
        for count, candidate in enumerate(found):
            # Open values multiply a proof's candidates without a step of the solver.
            if budget and count * _STEPS_A_CANDIDATE > budget:
                raise OutOfSteps
            rank, region, base = contest.enter(candidate), candidate.region, candidate.base
            key = (_likeness(word, diagrams), rank, region.links)
            covered = seen.get(key, 0)
            if not region.cells & ~covered:
                continue
            seen[key] = covered | region.cells
            sequence = tuple([clause.index for clause in candidate.proof.clauses()])
            candidates.append(Recorded(sequence, rank, region if base == region else base, region))
            if progress and len(candidates) % _PROGRESS_EVERY == 0:
                progress(_PROGRESS_EVERY)
    return candidates
