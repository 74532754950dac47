"""Spellings, proved position by position: the first clause that fits gives the text."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import closing

from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.terms import Clause
from dpm.morphology.model import Model
from dpm.morphology.regions import Region
from dpm.morphology.typed import decomposed
from dpm.morphology.words import Word


def text_of(model: Model, node: Node, clause: Clause) -> str:
    """The text that a clause gave to its argument."""
    text = model.types.as_string(deref(node)[0])
    if text is None:
        message = f"this clause of {clause.relation} gives no text"
        raise model.program.report.fatal(clause.place, message, "put a quoted string in its head")
    return decomposed(text)


def fits(
    word: Word, position: Node, clauses: Iterable[Clause], waiting: Waiting
) -> Generator[tuple[str, Region], None, None]:
    """Each text that the clauses allow at a position, in order, with where it holds."""
    model = word.model
    text = model.store.new(model.types.string)
    with closing(model.solver.prove(clauses, (position, text), waiting=waiting)) as proofs:
        for proof in proofs:
            for still in word.settle([], proof.waiting):
                region = word.region(still)
                if region is not None:
                    yield text_of(model, text, proof.clauses()[0]), region
