"""The text that a question is about, and what its spelling can do to each letter."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator
from contextlib import closing
from typing import NamedTuple

from dpm.bits import members
from dpm.mcuf import terms
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.solver import OutOfSteps
from dpm.mcuf.terms import Clause
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import Layer, WordModel

# A spelling clause that needs more than this on an open position walks along the word.
_MOST_STEPS = 1000


class Target(NamedTuple):
    """A text in a spelling, with the texts that each letter can have there."""

    spelling: str
    text: str
    possible: list[list[str]]


def author(model: WordModel, clauses: list[Clause], text: str) -> Clause:
    """The clause of a spelling's proof that has the text in its head."""
    for clause in clauses:
        labels = (p.mask for p in clause.parameters if isinstance(p, terms.Type))
        if any(decomposed(model.types.as_string(mask) or "") == text for mask in labels):
            return clause
    return clauses[0]


@functools.lru_cache(64)
def rules(model: WordModel, layer: Layer) -> dict[tuple[int, str], list[Clause]]:
    """For a letter and a text, the clauses of a layer that may give it.

    A clause for any letter counts only in a layer that adds to the segment's text.
    """
    found: dict[tuple[int, str], list[Clause]] = {}
    store = model.store
    position, role = store.new(model.self_.domain), store.new(model.seg.domain)
    segment, label = store.new(model.seg.range), store.new(model.types.string)
    position[model.self_.slot], role[model.seg.slot] = role, segment
    for clause in layer.relation.clauses:
        for proved in _fittings(model, clause, (position, label)):
            text = decomposed(model.types.as_string(deref(label)[0]) or "")
            letters = model.letters_of(deref(segment)[0])
            general = layer.named and letters == model.any_letter
            for letter in () if general else members(letters):
                found.setdefault((letter, text), []).append(author(model, proved, text))
    return found


def _fittings(model: WordModel, clause: Clause, nodes: tuple[Node, Node]) -> Iterator[list[Clause]]:
    """Each proof of a clause. For one that walks on without end, what it says before its calls."""
    mark = len(model.store.trail)
    try:
        with closing(model.solver.prove([clause], nodes, budget=_MOST_STEPS)) as proofs:
            yield from (proof.clauses() for proof in proofs)
    except OutOfSteps:
        if model.solver.code(clause).step(nodes, (None, (), None)) is not None:
            yield [clause]
        model.store.undo(mark)


def layer_texts(model: WordModel, layer: Layer) -> list[set[str]]:
    """The texts that a layer has for each letter."""
    own = [{decomposed(name) * layer.named} for name in model.letters]
    for letter, text in rules(model, layer):
        own[letter].add(text)
    return own


@functools.lru_cache(16)
def own_texts(model: WordModel, spelling: str) -> list[set[str]]:
    """The texts that belong to each letter. With any other, a form has the wrong segment."""
    layers = [layer_texts(model, layer) for layer in model.layers[spelling]]
    layers = [[{model.marks.written(t, spelling) for t in own} for own in x] for x in layers]
    return [set(map("".join, itertools.product(*texts))) for texts in zip(*layers, strict=True)]
