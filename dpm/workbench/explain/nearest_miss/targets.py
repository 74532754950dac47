"""The text that a question is about, and what its spelling can do to each letter."""

from __future__ import annotations

import functools
import itertools
from contextlib import closing, suppress
from typing import NamedTuple

from dpm.bits import members
from dpm.mcuf import terms
from dpm.mcuf.nodes import deref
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
        proofs = model.solver.prove([clause], (position, label), budget=_MOST_STEPS)
        with suppress(OutOfSteps), closing(proofs):
            for proof in proofs:
                text = decomposed(model.types.as_string(deref(label)[0]) or "")
                letters = model.letters_of(deref(segment)[0])
                general = layer.named and letters == model.any_letter
                for letter in () if general else members(letters):
                    found.setdefault((letter, text), []).append(
                        author(model, proof.clauses(), text)
                    )
    return found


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
    return [set(map("".join, itertools.product(*texts))) for texts in zip(*layers, strict=True)]
