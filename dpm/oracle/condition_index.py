"""Which spelling clauses may fit a position, found without the interpreter.

Most clauses only test the types at a few paths from the position:

    sound('v') := is(b) & left:is(vowel).      self:seg is b, and left:self:seg is a vowel

Each such condition gets a bit. For a path and the type that a word has there, `failing` gives the
bits of the conditions that this rules out, so one look at each path judges all clauses at once.
This is an inverted index, as in the first stage of a Rete matcher.
"""

from __future__ import annotations

import functools
from typing import NamedTuple

from dpm.bits import members, union
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.terms import Clause
from dpm.morphology.model import Layer, WordModel
from dpm.morphology.spelling_conditions import Condition, Path, conditions_of


def layers_of(model: WordModel) -> list[Layer]:
    """The layers of all spellings, each once."""
    return list(dict.fromkeys(layer for layers in model.layers.values() for layer in layers))


# The number of the path to the position's own segment.
OWN = 2


class PathStep(NamedTuple):
    """A path as the number of the path before its last feature, and where that feature is held."""

    parent: int
    slot: int
    domain: int
    # The conditions that test this path, or a longer one through it.
    concerned: int


class ConditionIndex:
    """Paths go by their numbers, and path 0 is the position itself."""

    def __init__(self, model: WordModel) -> None:
        self._model = model
        self.layers = layers_of(model)
        self.conditions: list[Condition] = []
        self.of_clause: dict[Clause, int] = {}
        # A clause that compares nodes or walks along the word has one condition, which is
        # necessary but not sufficient. Only the interpreter can say that it fits.
        self.inexact = 0
        for clause in dict.fromkeys(c for layer in self.layers for c in layer.relation.clauses):
            exact = conditions_of(model, clause)
            found = self._necessary(clause) if exact is None else exact
            self.of_clause[clause] = ((1 << len(found)) - 1) << len(self.conditions)
            self.conditions += found
            if exact is None:
                self.inexact |= self.of_clause[clause]
        self.everything = (1 << len(self.conditions)) - 1
        self.of_layer = [
            union(self.of_clause[clause] for clause in layer.relation.clauses)
            for layer in self.layers
        ]
        tested = [path for condition in self.conditions for path in condition.tests]
        prefixes = (path[:n] for path in tested for n in range(len(path) + 1))
        # The position's own segment goes first, since it rules out the most.
        own = [(), (model.self_,), (model.self_, model.seg)]
        self.paths: list[Path] = list(dict.fromkeys([*own, *prefixes]))
        # For each path, the conditions that test it.
        self.testing = [0] * len(self.paths)
        numbers, concerned = {path: n for n, path in enumerate(self.paths)}, [0] * len(self.paths)
        for number, condition in enumerate(self.conditions):
            for path in condition.tests:
                self.testing[numbers[path]] |= 1 << number
                for length in range(len(path) + 1):
                    concerned[numbers[path[:length]]] |= 1 << number
        # How to reach each path after the first.
        self.steps = [
            PathStep(numbers[path[:-1]], path[-1].slot, path[-1].domain, concerned[numbers[path]])
            for path in self.paths[1:]
        ]
        self.tests_at = functools.cache(self._find_tests_at)
        self.failing = functools.cache(self._find_failing)
        self.narrowing = functools.cache(self._find_narrowing)

    def _necessary(self, clause: Clause) -> list[Condition]:
        """What a clause asks of its position before any call. It has no text."""
        unfolded = self._model.solver.unfolder.unfold(clause)
        if unfolded is None:
            return []
        tests, position = {}, deref(unfolded.nodes[0])
        agenda: list[tuple[Path, Node, int]] = [((), position, self._model.self_.domain)]
        seen = {id(position)}
        for path, node, allowed in agenda:
            mask = node[0]
            if allowed & ~mask:
                tests[path] = mask
            for feature, value in self._model.store.features(node):
                if id(value) not in seen:
                    seen.add(id(value))
                    agenda.append(((*path, feature), value, feature.range))
        return [Condition("", tests)]

    def _find_tests_at(self, path: int) -> list[tuple[int, int]]:
        """The number of each condition that tests a path, with the type that it asks for."""
        key = self.paths[path]
        return [(n, self.conditions[n].tests[key]) for n in members(self.testing[path])]

    def _find_failing(self, path: int, mask: int) -> int:
        """The conditions that a node of this type at this path rules out."""
        return union(1 << n for n, test in self.tests_at(path) if not mask & test)

    def _find_narrowing(self, path: int, mask: int) -> int:
        """The conditions that do not hold for all of this type at this path."""
        return union(1 << n for n, test in self.tests_at(path) if mask & ~test)
