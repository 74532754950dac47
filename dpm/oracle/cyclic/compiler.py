"""Compiling for all roots: table the proofs, keep the winners, and minimize them twice.

Once as proof sequences, which is the oracle, and once as what they read and write.
"""

from __future__ import annotations

import graphlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, cast

from dpm.bits import Numbers, members
from dpm.cells import INSIDE
from dpm.morphology.hypotheses import gives_glosses
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import WordModel
from dpm.morphology.regions import Region, space_of
from dpm.oracle import automaton
from dpm.oracle import table_format as layout
from dpm.oracle.automaton import Automaton, Guard
from dpm.oracle.cache import COUNTED, CYCLIC, Counts, Part, Scope
from dpm.oracle.cyclic import graphs, table
from dpm.oracle.cyclic.competition import Tournament
from dpm.oracle.cyclic.emission import layers_of
from dpm.oracle.cyclic.events import CLOSE, END, GUARDED, READ, TEXT, Arc, Emitted, Graph, Unclosed
from dpm.oracle.cyclic.graphs import Choice
from dpm.oracle.cyclic.machines import ANY, Machine
from dpm.oracle.cyclic.standings import Order
from dpm.oracle.cyclic.tabling import Tabler, most_repeated

# Proof sequences have a state for each clause, where the tabled graph has one for a run of them.
_CLAUSES_A_STATE = 16


@contextmanager
def _blaming(model: WordModel, candidates: Graph) -> Iterator[None]:
    """Names a clause where a step after tabling finds no end."""
    try:
        yield
    except graphlib.CycleError as error:
        looping = set(error.args[1])
        steps = (s for n in looping for a in candidates[n] if a.target in looping for s in a.steps)
        raise Unclosed("gives one root endless candidates", most_repeated(model, steps)) from None
    except Unclosed as stop:
        steps = (step for arcs in candidates for arc in arcs for step in arc.steps)
        raise Unclosed(stop.cause, most_repeated(model, steps)) from None


def proof_graphs(model: WordModel, progress: Callable[[str, int], None]) -> tuple[Graph, Graph]:
    """The proofs of all candidates, and those of the winners. Raises Unclosed."""
    tabled = Tabler(model, lambda count: progress("proving", count)).graph()
    candidates, order = graphs.reduced(tabled, model.cells), Order(model.ranking == "left_to_right")
    progress("choosing winners", 0)
    with _blaming(model, candidates):
        return candidates, Tournament(candidates, order, model.cells, model.limits.states).winners()


def compile_cyclic(model: WordModel, progress: Callable[[str, int], None]) -> Part:
    """Raises Unclosed for a grammar that has no such oracle."""
    cells, most = model.cells, model.limits.states
    winners = proof_graphs(model, progress)[1]
    progress("minimizing", 0)
    with _blaming(model, winners):
        proofs = graphs.projected(winners, _proof_labels, INSIDE, _CLAUSES_A_STATE * most, None)
        traversed = graphs.traversed(winners, cells)
        transducer = graphs.projected(winners, _text_labels, cells, most, traversed)
    oracle, guards = _acceptor(model, proofs)
    names = automaton.symbol_names(model.program.clauses[: model.written_clauses], guards)
    sections = _sections(model, transducer)
    sections.update(automaton.pack_guards(guards), oracle=automaton.pack_oracle(oracle))
    counts = Counts(
        cells=cells.bit_count(),
        proofs=_count(proofs),
        states=len(oracle.arcs) if oracle.finals else 0,
        arcs=sum(map(len, oracle.arcs)),
    )
    scope = Scope(CYCLIC, gives_glosses(model))
    return Part(automaton.as_openfst(oracle, names), dict(sections), counts, scope)


def _proof_labels(arc: Arc) -> Iterator[Choice]:
    for step in arc.steps:
        yield ((("cells", arc.cells) if step == GUARDED else ("step", step), ANY),)
    for kind, value in arc.events:
        if kind == READ:
            yield ((("slot", 0), cast(int, value)),)
        elif kind in (CLOSE, END):
            yield ((("close" if kind == CLOSE else "end", 0), ANY),)


def _count(proofs: Machine) -> int:
    """The proof sequences for short roots."""
    onward = {n: [e[3] for e in edges if e[0][0] != "slot"] for n, edges in enumerate(proofs)}
    order, shorter = list(graphlib.TopologicalSorter(onward).static_order()), [0] * len(proofs)
    for _ in range(COUNTED + 1):
        counts = [0] * len(proofs)
        for state in order:
            for (kind, _), _, _, target in proofs[state]:
                counts[state] += kind == "end" or (shorter if kind == "slot" else counts)[target]
        shorter = counts
    return shorter[0]


def _acceptor(model: WordModel, proofs: Machine) -> tuple[Automaton, list[Guard]]:
    """Symbols for the labels. A state with an end is final, and needs none for it."""
    numbers, space = Numbers[Guard](), space_of(len(model.letters), 1)

    def symbol(label: tuple[str, int], letters: int) -> int:
        kind, value = label
        if kind == "step" and value > 0:
            return value
        if kind == "step":
            guard = Guard(automaton.DEFER, number=-value)
        elif kind == "cells":
            guard = Guard(automaton.WHERE, Region(value))
        elif kind == "slot":
            guard = Guard(automaton.NEXT_SLOT, Region(-1, space.ban(0, letters)))
        else:
            guard = Guard(automaton.ROOT_ENDS)
        return model.written_clauses + 1 + numbers[guard]

    kept = [state for state, edges in enumerate(proofs) if edges or not state]
    places = {state: place for place, state in enumerate(kept)}
    arcs = [
        sorted((symbol(e[0], e[1]), places[e[3]]) for e in proofs[state] if e[0][0] != "end")
        for state in kept
    ]
    finals = {places[state] for state in kept if any(e[0][0] == "end" for e in proofs[state])}
    return Automaton(arcs, finals), list(numbers)


def _text_labels(arc: Arc) -> Iterator[Choice]:
    """A slot and the position that first writes it are one step."""
    events = [event for event in arc.events if event[0] in (READ, TEXT, END)]
    while events:
        kind, value = events.pop(0)
        following = events[0][1] if events and events[0][0] == TEXT else None
        if kind == END:
            yield (((table.FINISH, value), ANY),)
        elif kind == TEXT:
            back, cases = cast(Emitted, value)
            action = table.WRITE if back is None else table.COPY + back
            yield tuple(((action, texts), letters or ANY) for letters, texts in cases)
        elif isinstance(following, Emitted) and following.back == 0:
            events.pop(0)
            fitting = ((texts, letters & cast(int, value)) for letters, texts in following.cases)
            yield tuple(((table.SLOT, texts), letters) for texts, letters in fitting if letters)
        else:
            yield (((table.SLOT, ()), cast(int, value)),)


def _sections(model: WordModel, transducer: Machine) -> dict[str, bytes]:
    layers = layers_of(model)
    names = [decomposed(name) for name in model.letters]
    rows = [[layers.index(layer) for layer in own] for own in model.layers.values()]
    texts, sets, cells = Numbers[str]({"": 0}), Numbers[int](), Numbers[int]({model.cells: 0})

    def written(parts: Any, name: str) -> tuple[int, ...]:
        spelled = [name if part is None else part for part in parts] or [""] * len(layers)
        return tuple(texts["".join(spelled[n] for n in row)] for row in rows)

    starts, arcs = [0], []
    for edges in transducer:
        for (action, parts), letters, held, target in edges:
            cases: dict[tuple[int, ...], int] = {}
            if action == table.FINISH:
                cases[(0 if parts is None else texts[parts] + 1, *[0] * (len(rows) - 1))] = 0
            elif None in parts:
                for letter in members(letters):
                    case = written(parts, names[letter])
                    cases[case] = cases.get(case, 0) | 1 << letter
            else:
                cases[written(parts, "")] = max(letters, 0)
            arcs += [(action, sets[c], cells[held], target, *case) for case, c in cases.items()]
        starts.append(len(arcs))
    return {
        "states": layout.pack(starts),
        "arcs": layout.pack(number for arc in arcs for number in arc),
        "letters": layout.pack_rows(map(layout.bits_row, sets)),
        "cells": layout.pack_cells(cells),
        "texts": layout.pack_rows(list(map(ord, text)) for text in texts),
    }
