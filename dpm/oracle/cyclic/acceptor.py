"""The winners as an acceptor of proof sequences: the oracle, which `guide` follows.

It keeps the steps of each arc and drops its texts and ranks. What makes a proof win becomes guards
among the clauses: the letters of the next slot, the end of the root, and a set of cells.

    stem:9  syllabify:60  [next slot: t;k]  stem:8  [root ends]  [cells: pl]  suffix:12
"""

from __future__ import annotations

import graphlib
from collections.abc import Iterator
from typing import NamedTuple

from dpm.bits import Numbers
from dpm.cells import INSIDE
from dpm.morphology.model import WordModel
from dpm.morphology.regions import Region, space_of
from dpm.oracle.automaton import DEFER, NEXT_SLOT, ROOT_ENDS, WHERE, Automaton, Guard
from dpm.oracle.cache import COUNTED
from dpm.oracle.cyclic import graphs
from dpm.oracle.cyclic.events import GUARDED, Arc, Close, End, Graph, Read
from dpm.oracle.cyclic.machines import ANY, Machine

# Proof sequences have a state for each clause, where the tabled graph has one for a run of them.
_CLAUSES_A_STATE = 16


class _Label(NamedTuple):
    """A "step" has its number for a value, and "cells" their set."""

    kind: str
    value: int = 0


_SLOT, _CLOSE, _END = _Label("slot"), _Label("close"), _Label("end")


def _labels(arc: Arc) -> Iterator[graphs.Options]:
    for step in arc.steps:
        yield ((_Label("cells", arc.cells) if step == GUARDED else _Label("step", step), ANY),)
    for event in arc.events:
        if isinstance(event, Read):
            yield ((_SLOT, event.letters),)
        elif isinstance(event, Close | End):
            yield ((_CLOSE if isinstance(event, Close) else _END, ANY),)


def proof_sequences(model: WordModel, winners: Graph) -> Machine:
    return graphs.projected(winners, _labels, INSIDE, _CLAUSES_A_STATE * model.limits.states, None)


def count_short(proofs: Machine) -> int:
    """The number of proof sequences for roots of up to COUNTED slots."""
    onward = {
        state: [target for label, _, _, target in edges if label != _SLOT]
        for state, edges in enumerate(proofs)
    }
    order = list(graphlib.TopologicalSorter(onward).static_order())
    # The sequences from each state that read one slot fewer than those being counted.
    shorter = [0] * len(proofs)
    for _ in range(COUNTED + 1):
        counts = [0] * len(proofs)
        for state in order:
            for label, _, _, target in proofs[state]:
                onward_counts = shorter if label == _SLOT else counts
                counts[state] += 1 if label == _END else onward_counts[target]
        shorter = counts
    return shorter[0]


def with_symbols(model: WordModel, proofs: Machine) -> tuple[Automaton, list[Guard]]:
    """Symbols for the labels. A state with an end is final, and needs none for it."""
    guards, space = Numbers[Guard](), space_of(len(model.letters), 1)

    def symbol(label: _Label, letters: int) -> int:
        if label.kind == "step" and label.value > 0:
            return label.value
        if label.kind == "step":
            guard = Guard(DEFER, number=-label.value)
        elif label.kind == "cells":
            guard = Guard(WHERE, Region(label.value))
        elif label == _SLOT:
            guard = Guard(NEXT_SLOT, Region(-1, space.ban(0, letters)))
        else:
            guard = Guard(ROOT_ENDS)
        return model.written_clauses + 1 + guards[guard]

    kept = [state for state, edges in enumerate(proofs) if edges or not state]
    numbers = {state: number for number, state in enumerate(kept)}
    arcs, finals = [], set()
    for state in kept:
        out = []
        for label, letters, _, target in proofs[state]:
            if label == _END:
                finals.add(numbers[state])
            else:
                out.append((symbol(label, letters), numbers[target]))
        arcs.append(sorted(out))
    return Automaton(arcs, finals), list(guards)
