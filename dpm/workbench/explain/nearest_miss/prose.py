"""Telling a miss in prose, and a proof as a table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dpm.cells import Cells
from dpm.mcuf.nodes import deref
from dpm.mcuf.terms import Clause
from dpm.morphology.model import WordModel
from dpm.morphology.regions import Box
from dpm.workbench.explain.nearest_miss.faults import Blame, Fault
from dpm.workbench.explain.nearest_miss.finder import Miss
from dpm.workbench.proofs.candidates import Entrant
from dpm.workbench.proofs.derivations import Derivation
from dpm.workbench.render.citations import Citations, cite, span
from dpm.workbench.render.grids import Grid
from dpm.workbench.render.pages import Line

_MOST_FAULTS = 4


def tell_miss(miss: Miss, heading: str, citations: Citations) -> list[Line]:
    """A miss under a heading: its segments, and each fault with who is to blame."""
    at_fault = {fault.position for fault in miss.faults}
    segments = (f"[{s}]" if i in at_fault else s for i, s in enumerate(miss.attempt.segments))
    lines = [Line(f"{heading}: {' '.join(segments)}")]
    for fault in miss.faults[:_MOST_FAULTS]:
        where = "" if fault.position is None else f"at position {fault.position + 1}, "
        sentence = where + fault.message
        lines.append(Line(sentence[0].upper() + sentence[1:] + (":" if fault.blames else "."), 1))
        for blame in fault.blames:
            lines += _tell_blame(blame, fault, citations)
    if more := len(miss.faults[_MOST_FAULTS:]):
        lines.append(Line(f"And {more} more.", 1))
    return lines


def _tell_blame(blame: Blame, fault: Fault, citations: Citations) -> Iterator[Line]:
    if isinstance(blame.by, str):
        yield Line(f"`{blame.value}` comes from {blame.by}", 2)
        return
    written = _written(blame.by)
    numbers = ", ".join(str(position + 1) for position in blame.positions)
    elsewhere = blame.positions not in ((), (fault.position,))
    applied = (
        f" at position{'s' if len(blame.positions) > 1 else ''} {numbers}" if elsewhere else ""
    )
    source = f"{written.relation}{applied}, {span(written)}"
    verb = "would come from" if blame.unmet else "comes from"
    yield Line(f"`{blame.value}` {verb} {source}" if blame.value else source, 2)
    if blame.place and (says := citations.quote(blame.place)):
        yield Line(f"line {blame.place.line}: ", 3, says)
    if blame.caller:
        caller, place = blame.caller
        yield Line(f"called by {caller.relation}, {cite(place.file, place.line)}", 3)


def _written(clause: Clause) -> Clause:
    """The written clause that holds a branch of a `;`."""
    within = clause.relation.within
    holders = [c for c in within.clauses if c.index < clause.index] if within else [clause]
    return holders[-1]


def proof_tree(
    model: WordModel, root: Box, cells: Cells, candidate: Entrant, clauses: Sequence[Clause]
) -> Grid:
    """Each clause under the one that called it, with the position that it describes."""
    derivation = Derivation(model, root, cells, clauses)
    nodes = derivation.positions(len(candidate.positions))
    numbers = {id(node): index for index, node in enumerate(nodes)}
    rows = []
    agenda = [(0, derivation.tree)]
    while agenda:
        depth, step = agenda.pop()
        index = numbers.get(id(deref(step.nodes[0])))
        position = "" if index is None else f"{index + 1} {candidate.positions[index].segment}"
        if step.clause is None:
            source = "built-in" if step.relation.builtin else "lexicon"
        else:
            source = span(step.clause)
        name = "(;)" if step.relation.within else str(step.relation)
        rows.append(["· " * depth + name, position, source])
        agenda += [(depth + 1, child) for child in reversed(step.children)]
    return Grid(["clause", "position", "place"], rows, f"Proof of {candidate.form}")
