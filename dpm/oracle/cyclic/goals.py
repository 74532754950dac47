"""What is known of the pending goals before they run: which goes first, and what each can see.

Three things would make states grow or multiply, and each has its remedy here.

- Two recursions over one root, as in `stem(Root) & no_geminates(Root)`. Left to right, the first
  would reach the end before the second began. So they take turns (`first`), as coroutines do.
- A goal that holds an old position only to ask for its `cat`. It gets a stand-in (`loosened`).
- A category that records every affix so far. It is widened to what can still be asked (`widened`).
"""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator
from typing import Any

from dpm.bits import refine, union
from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.solver import Code, Solver
from dpm.mcuf.terms import Clause, Relation
from dpm.mcuf.types import PAIR
from dpm.mcuf.unfold import Unfolded
from dpm.morphology.model import WordModel

# The solver's list of a relation's clauses, and the nodes that it is called with.
Goal = tuple[Any, tuple[Node, ...]]
DONE = (None, (), None)
# A chain of positions or of list cells may be a cycle.
_LONGEST_CHAIN = 200
# Past this, ties are forgotten. A category that is too wide only costs arcs that no cell takes.
_MOST_OPEN_TESTS = 6


def listed(goals: Any) -> list[Goal]:
    """The solver's chain of goals as a list. `chained` is the way back."""
    found = []
    while goals[0] is not None:
        found.append(goals[:2])
        goals = goals[2]
    return found


def chained(goals: list[Goal], rest: Any = DONE) -> Any:
    for callee, nodes in reversed(goals):
        rest = (callee, nodes, rest)
    return rest


def applied(solver: Solver, code: Code, goals: Any, waiting: Waiting) -> tuple[Any, Waiting | None]:
    """The goals and the constraints after a clause. The latter are None if it does not hold."""
    goals = code.step(goals[1], goals[2])
    if goals is None:
        return None, None
    while goals[0].__class__ is str:
        waiting, goals = (*waiting, goals[:2]), goals[2]
    return goals, waiting and solver.constraints.wake(waiting)


def relation_of(callee: Any) -> Relation:
    relation: Relation = callee[0][0].clause.relation
    return relation


def nodes_of(model: WordModel, unfolded: Unfolded) -> list[Node]:
    """All the nodes of a clause's structure."""
    roots = [*unfolded.nodes, *(node for _, nodes in unfolded.calls for node in nodes)]
    seen = {id(node): node for node in map(deref, roots)}
    nodes = list(seen.values())
    for node in nodes:
        for _, value in model.store.features(node):
            if id(value) not in seen:
                nodes.append(seen.setdefault(id(value), value))
    return nodes


class Goals:
    def __init__(self, model: WordModel) -> None:
        self._model = model
        self._unfolded = functools.cache(self._unfold)
        self._idle = functools.cache(self._find_idle)
        self._builds = functools.cache(self._find_builds)
        self._tests = functools.cache(self._find_tests)
        self._pending_tests = functools.cache(self._find_pending_tests)
        self.is_spelled = functools.cache(self._is_spelled)
        self._widened = functools.cache(self._widen)
        domains = (feature.domain for feature in model.types.features.values())
        self._always = self._among_cells(domains).union(*map(self._tests, model.spelling_relations))

    def _unfold(self, clause: Clause) -> tuple[Unfolded, list[Node]] | None:
        """A clause's structure, with all its nodes."""
        unfolded = self._model.solver.unfolder.unfold(clause)
        return None if unfolded is None else (unfolded, nodes_of(self._model, unfolded))

    def _structures(self, relation: Relation) -> list[tuple[Unfolded, list[Node]]]:
        return [found for found in map(self._unfolded, relation.clauses) if found]

    def first(self, goals: list[Goal], cursor: Node | None) -> int:
        """The goal to run. A recursion waits for whoever lags behind it on a list or the word.

        One that would build positions apart from the word lets those go that lead up to it.
        """
        callee, given = goals[0]
        if len(goals) == 1 or not self._model.solver.unfolder.is_recursive(relation_of(callee)):
            return 0
        # For each list or word that the first goal is on: how far that goal is from its end.
        front = dict(sorted(map(self._distance, given), key=lambda end: -end[1]))
        lags = [0, *(max(self._lag(node, front) for node in nodes) for _, nodes in goals[1:])]
        if not any(lags):
            return 0
        word = {id(node) for node in self._chain(cursor)} if cursor else set()
        # The goals that build positions, and those of them that are already joined to the word.
        building = [n for n, (callee, _) in enumerate(goals) if self._builds(relation_of(callee))]
        joined = [n for n in building if any(id(p) in word for p in self._chain(goals[n][1][0]))]
        ready = [n for n, lag in enumerate(lags) if lag and (n in joined or n not in building)]
        if joined and not ready:
            return joined[0]
        return max(ready or range(len(goals)), key=lags.__getitem__)

    def _chain(self, start: Node) -> Iterator[Node]:
        """A position and those to its right, or a list and its tails."""
        node: Node | None = deref(start)
        for _ in range(_LONGEST_CHAIN):
            if node is None:
                return
            yield node
            node = follow(node, self._model.types.rest if node[0] == PAIR else self._model.right)

    def _distance(self, start: Node) -> tuple[int, int]:
        """The id of a chain's end so far, and the number of links up to it."""
        *links, end = self._chain(start)
        return id(end), len(links)

    def _lag(self, start: Node, front: dict[int, int]) -> int:
        end, distance = self._distance(start)
        return max(0, distance - front.get(end, distance))

    def _find_builds(self, relation: Relation) -> bool:
        """Whether its result is a position that it has something to say about."""
        agenda = [relation]
        for callee in agenda:
            for unfolded, _ in self._structures(callee):
                result = deref(unfolded.nodes[0])
                if not result[0] & ~self._model.right.domain:
                    return 0 not in self._idle(relation)
                passed = (called for called, given in unfolded.calls if deref(given[0]) is result)
                agenda += [called for called in passed if called not in agenda]
        return False

    def loosened(self, goal: Goal) -> Goal:
        """A goal that wants only the category of a position gets a stand-in, and lets it go."""
        callee, nodes = goal
        idle, model = self._idle(relation_of(callee)), self._model
        if not idle:
            return goal
        loose = list(nodes)
        for index in idle:
            if category := follow(nodes[index], model.cat):
                loose[index] = model.store.new(model.cat.domain)
                loose[index][model.cat.slot] = category
        return callee, tuple(loose)

    def _find_idle(self, relation: Relation) -> list[int]:
        return [index for index in range(relation.arity + 1) if self._is_idle(relation, index)]

    def _is_idle(self, relation: Relation, index: int) -> bool:
        """Whether a relation, and all that it calls, asks nothing of an argument but its `cat`."""
        store, cat = self._model.store, self._model.cat
        agenda = [(relation, index)]
        for callee, place in agenda:
            if callee.builtin:
                return False
            for unfolded, nodes in self._structures(callee):
                node = deref(unfolded.nodes[place])
                values = [value for other in nodes for _, value in store.features(other)]
                if sum(deref(other) is node for other in (*unfolded.nodes, *values)) > 1:
                    return False
                if cat.domain & ~node[0] or any(f is not cat for f, _ in store.features(node)):
                    return False
                for called, given in unfolded.calls:
                    passed = [(called, n) for n, other in enumerate(given) if deref(other) is node]
                    agenda += [item for item in passed if item not in agenda]
        return True

    def _among_cells(self, masks: Iterable[int]) -> frozenset[int]:
        # A type that is a plain bit vector has all cells or none.
        whole = self._model.cat.range
        return frozenset({mask & whole for mask in masks if mask.__class__ is not int} - {0, whole})

    def _find_tests(self, relation: Relation) -> frozenset[int]:
        """The types of category that proving a relation may ask for."""
        return self._among_cells(self._masks(relation))

    def _masks(self, relation: Relation) -> set[int]:
        relations = self._model.program.reachable(relation)
        structures = (nodes for other in relations for _, nodes in self._structures(other))
        return {node[0] for nodes in structures for node in nodes}

    def _is_spelled(self, mask: int) -> bool:
        """Whether a spelling asks for a part of a type."""
        tests = (test for each in self._model.spelling_relations for test in self._masks(each))
        return any(test & mask not in (0, mask) for test in tests)

    def _find_pending_tests(self, relations: frozenset[Relation]) -> frozenset[int]:
        return self._always.union(*map(self._tests, relations))

    def widened(self, category: int, goals: list[Goal], others: Iterable[int]) -> int:
        """A category with all the cells that neither the goals nor `others` can tell from its own.

        So a state forgets the affixes behind it, and slots add where they would multiply.
        """
        if category == self._model.cells:
            return category
        relations = frozenset([relation_of(callee) for callee, _ in goals])
        return self._widened(category, self._pending_tests(relations), self._among_cells(others))

    def _widen(self, category: int, tests: frozenset[int], others: frozenset[int]) -> int:
        wide, open_tests = self._model.cells, []
        for test in tests | others:
            shared = category & test
            if shared and shared != category:
                open_tests.append(test)
            else:
                wide &= test if shared else ~test
        # What is still open may be tied together, as by `(sg & nom ; pl & acc)`.
        if wide == category or len(open_tests) > _MOST_OPEN_TESTS:
            return wide
        parts = [wide]
        for test in open_tests:
            parts = [part for part in refine(parts, test) if part & category]
        return union(parts)
