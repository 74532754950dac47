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


class Option(NamedTuple):
    """A text that a layer may give to some letters, where their surroundings pass the tests."""

    text: str
    letters: int
    tests: dict[Path, int]


class LayerOptions(NamedTuple):
    """The texts of a layer's clauses, and those of the letters that no clause is sure to fit."""

    of_clauses: list[Option]
    otherwise: list[Option]


def options_of(model: WordModel, spelling: str) -> list[LayerOptions]:
    """For each layer of a spelling, all that it may write."""

    def written(options: list[Option]) -> list[Option]:
        return [each._replace(text=model.marks.written(each.text, spelling)) for each in options]

    layers = (_layer_options(model, layer) for layer in model.layers[spelling])
    return [LayerOptions(written(of_clauses), written(rest)) for of_clauses, rest in layers]


def possible_texts(model: WordModel, spelling: str) -> list[list[str]]:
    """For each letter, every text that it may have in some word."""
    layers = [layer.of_clauses + layer.otherwise for layer in options_of(model, spelling)]
    found = []
    for letter in range(len(model.letters)):
        own = (dict.fromkeys(o.text for o in layer if o.letters >> letter & 1) for layer in layers)
        found.append(list(dict.fromkeys(map("".join, itertools.product(*own)))))
    return found


def _layer_options(model: WordModel, layer: Layer) -> LayerOptions:
    own = (model.self_, model.seg)
    of_clauses = []
    unsettled = model.any_letter
    for clause in layer.relation.clauses:
        solved = conditions_of(model, clause)
        for text, tests in _rough(model, clause) if solved is None else solved:
            letters = model.letters_of(tests.get(own, model.seg.range)) & unsettled
            around = {path: mask for path, mask in tests.items() if path != own}
            of_clauses.append(Option(text, letters, around))
            if solved is not None and not around:
                # Only a letter that the clause covers in all its kinds is settled.
                unsettled &= model.letters_of(model.seg.range & ~tests.get(own, -1)) | ~letters
    if not layer.named:
        return LayerOptions(of_clauses, [Option("", unsettled, {})])
    names = list(model.letters)
    otherwise = [Option(decomposed(names[n]), 1 << n, {}) for n in members(unsettled)]
    return LayerOptions(of_clauses, otherwise)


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
