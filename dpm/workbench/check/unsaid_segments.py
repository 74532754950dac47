"""Warnings for winners with a position whose segment the grammar leaves unsaid."""

from __future__ import annotations

import itertools
from collections.abc import Iterable

from dpm.cells import first_alone
from dpm.errors import Diagnostic, Place
from dpm.mcuf import terms
from dpm.mcuf.nodes import Node, deref
from dpm.morphology.categories import Categories
from dpm.morphology.model import WordModel
from dpm.workbench.check.survey import Blank
from dpm.workbench.proofs.derivations import Derivation, ProofStep

_MOST_REPLAYS = 200
_MESSAGE = "nothing specifies the segment of this position, so dpm invents one"


def unspecified(
    model: WordModel, blanks: Iterable[Blank], categories: Categories
) -> Iterable[Diagnostic]:
    """One warning for each place to mend."""
    found: dict[Place, Diagnostic] = {}
    for blank in itertools.islice(blanks, _MOST_REPLAYS):
        proof = Derivation(model, (model.any_letter,) * blank.length, blank.cells, blank.clauses)
        for index in blank.positions:
            positions = proof.positions(index + 1)
            if _is_specified(proof, proof.segment(positions[-1])):
                continue
            place = _last_word(proof, positions)
            hint = (
                f"it is position {index + 1} of a winner in "
                f"{categories.formula(first_alone(blank.cells))}; "
                "give it a segment, or end the word before it"
            )
            line = model.program.report.source_line(place)
            found.setdefault(place, Diagnostic(place, _MESSAGE, hint, "warning", line))
    return found.values()


def _is_own(proof: Derivation, step: ProofStep | None) -> bool:
    """Whether no library led to a step. What one asks of the grammar holds of every position."""
    libraries = proof.model.program.sources.libraries
    while step and step.clause and step.clause.place.file not in libraries:
        step = step.caller
    return step is None


def _is_specified(proof: Derivation, segment: Node) -> bool:
    narrowing = (d.by for d in proof.demands(segment) if proof.model.seg.range & ~d.mask)
    return any(isinstance(by, ProofStep) and _is_own(proof, by) for by in narrowing)


def _last_word(proof: Derivation, positions: list[Node]) -> Place:
    """Where the grammar speaks of the last of some positions, or else of the nearest before it."""
    own = [(deref(node), term) for node, step, term in proof.mentions if _is_own(proof, step)]
    for node in (proof.segment(positions[-1]), *reversed(positions)):
        said = [term for other, term in own if other is deref(node)]
        empty = [term for term in said if isinstance(term, terms.All) and not term.terms]
        if empty or (said and any(node is position for position in positions)):
            return (empty or said)[-1].place
    return proof.tree.place
