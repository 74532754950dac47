"""Compiling for all roots: table the proofs, keep the winners, and minimize them twice.

Once as proof sequences, which is the oracle, and once as what they read and write.
"""

from __future__ import annotations

import gc
import graphlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dpm.morphology.hypotheses import gives_glosses
from dpm.morphology.model import WordModel
from dpm.oracle import automaton
from dpm.oracle.cache import CYCLIC, Counts, Part, Scope
from dpm.oracle.cyclic import acceptor, blame, graphs, links, transducer
from dpm.oracle.cyclic.competition.standings import Order
from dpm.oracle.cyclic.competition.tournament import Tournament
from dpm.oracle.cyclic.events import Graph, Unclosed
from dpm.oracle.cyclic.tabling import Tabler


@contextmanager
def _blaming(model: WordModel, graph: Graph, suspect: blame.Suspect) -> Iterator[None]:
    """Names a clause where a step after tabling finds no end."""
    try:
        yield
    except graphlib.CycleError as error:
        looping = set(error.args[1])
        steps = (s for n in looping for a in graph[n] if a.target in looping for s in a.steps)
        clause = blame.most_repeated(model, steps)
        raise Unclosed("gives one root endless candidates", clause) from None
    except Unclosed as stop:
        steps = (step for arcs in graph for arc in arcs for step in arc.steps)
        raise Unclosed(stop.cause, blame.most_repeated(model, steps, suspect)) from None


def proof_graphs(model: WordModel, progress: Callable[[str, int], None]) -> tuple[Graph, Graph]:
    """The proofs of all candidates, and those of the winners. Raises Unclosed."""
    cells, most = model.cells, model.limits.states
    tabled = graphs.reduced(Tabler(model, lambda count: progress("proving", count)).graph(), cells)
    # The collector is off, and what each step leaves behind would add to the peak.
    gc.collect(0)
    progress("choosing winners", 0)
    with _blaming(model, tabled, blame.compares_segments(model)):
        candidates = links.without_binding_links(tabled, model.any_letter, most)
    if candidates is not tabled:
        candidates = graphs.reduced(candidates, cells)
    order = Order(model.ranking == "left_to_right")
    with _blaming(model, candidates, blame.offers_a_choice(model)):
        return candidates, Tournament(candidates, order, cells, most).winners()


def compile_cyclic(model: WordModel, progress: Callable[[str, int], None]) -> Part:
    """Raises Unclosed for a grammar that has no such oracle."""
    winners = proof_graphs(model, progress)[1]
    gc.collect(0)
    progress("minimizing", 0)
    with _blaming(model, winners, blame.offers_a_choice(model)):
        proofs = acceptor.proof_sequences(model, winners)
        sections = transducer.packed(model, transducer.reading_and_writing(model, winners))
    oracle, guards = acceptor.with_symbols(model, proofs)
    names = automaton.symbol_names(model.program.clauses[: model.written_clauses], guards)
    sections.update(automaton.pack_guards(guards), oracle=automaton.pack_oracle(oracle))
    counts = Counts(
        cells=model.cells.bit_count(),
        proofs=acceptor.count_short(proofs),
        states=len(oracle.arcs) if oracle.finals else 0,
        arcs=sum(map(len, oracle.arcs)),
    )
    scope = Scope(CYCLIC, gives_glosses(model))
    return Part(automaton.as_openfst(oracle, names), dict(sections), counts, scope)
