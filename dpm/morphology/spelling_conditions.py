"""Spelling clauses solved once, on an open position, into tests on its surroundings."""

from __future__ import annotations

import itertools
from contextlib import closing
from typing import NamedTuple

from dpm.bits import members
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.solver import OutOfSteps
from dpm.mcuf.terms import Clause
from dpm.mcuf.types import Feature
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import Layer, WordModel
from dpm.morphology.spelling import text_of

Path = tuple[Feature, ...]

# A clause that needs more than this on an open position walks along the word.
_MOST_STEPS = 1000


class Condition(NamedTuple):
    """A text, and the type that the node at each path must allow."""

    text: str
    tests: dict[Path, int]


def conditions_of(model: WordModel, clause: Clause) -> list[Condition] | None:
    """The solutions of a clause. None if they are endless, share nodes or leave a constraint."""
    position, text = model.store.new(model.self_.domain), model.store.new(model.types.string)
    found = []
    try:
        with closing(model.solver.prove([clause], (position, text), budget=_MOST_STEPS)) as proofs:
            for proof in proofs:
                tests = None if proof.waiting else _tests(model, position, text)
                if tests is None:
                    return None
                found.append(Condition(text_of(model, text, clause), tests))
    except OutOfSteps:
        return None
    return found


def _tests(model: WordModel, position: Node, text: Node) -> dict[Path, int] | None:
    tests = {}
    agenda: list[tuple[Path, Node, int]] = [((), deref(position), model.self_.domain)]
    seen = {id(deref(text))}
    for path, node, given in agenda:
        if id(node) in seen:
            return None
        seen.add(id(node))
        if given & ~node[0]:
            tests[path] = node[0]
        agenda += [((*path, f), value, f.range) for f, value in model.store.features(node)]
    return tests


def possible_texts(model: WordModel, spelling: str) -> list[list[str]]:
    """For each letter, every text that it may have in some word."""
    layers = [_layer_texts(model, layer) for layer in model.layers[spelling]]
    layers = [[[model.marks.written(t, spelling) for t in own] for own in x] for x in layers]
    return [
        list(dict.fromkeys(map("".join, itertools.product(*options))))
        for options in zip(*layers, strict=True)
    ]


def _layer_texts(model: WordModel, layer: Layer) -> list[list[str]]:
    own = (model.self_, model.seg)
    texts: list[list[str]] = [[] for _ in model.letters]
    unsettled = model.any_letter
    for clause in layer.relation.clauses:
        solved = conditions_of(model, clause)
        for text, tests in _rough(model, clause) if solved is None else solved:
            letters = model.letters_of(tests.get(own, model.seg.range)) & unsettled
            for letter in members(letters):
                texts[letter].append(text)
            if solved is not None and tests.keys() <= {own}:
                # Only a letter that the clause covers in all its kinds is settled.
                unsettled &= model.letters_of(model.seg.range & ~tests.get(own, -1)) | ~letters
    for letter, name in enumerate(model.letters):
        if unsettled >> letter & 1:
            texts[letter].append(decomposed(name) if layer.named else "")
    return [list(dict.fromkeys(found)) for found in texts]


def _rough(model: WordModel, clause: Clause) -> list[Condition]:
    """What a clause says of its text and segment before any call."""
    unfolded = model.solver.unfolder.unfold(clause)
    if unfolded is None:
        return []
    role = follow(unfolded.nodes[0], model.self_)
    segment = role and follow(role, model.seg)
    tests: dict[Path, int] = {(model.self_, model.seg): segment[0]} if segment else {}
    strings = members(deref(unfolded.nodes[1])[0] & model.types.string)
    texts = (model.types.as_string(1 << index) for index in strings)
    return [Condition(decomposed(text), tests) for text in texts if text is not None]
