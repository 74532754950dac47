"""A clause as one feature structure and the calls that remain, in their order of proof.

A relation of one clause makes no choice, so its body can stand in place of each call:

    suffix := obl(is(u), end).

becomes one structure that says all that `obl`, `conc`, `is` and `end` say of the position and its
neighbours. Only the calls to `syllabify` and other relations of several clauses are left. This is
partial evaluation by unfolding, and is done once for each clause.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from dpm.mcuf import terms
from dpm.mcuf.nodes import Node, Store
from dpm.mcuf.program import Program
from dpm.mcuf.terms import Clause, Relation, Term
from dpm.mcuf.types import Feature

# Past these, a relation is called rather than unfolded, so that no clause explodes.
_MOST_UNFOLDINGS = 400
_DEEPEST = 120

Calls = list[tuple[Relation, tuple[Node, ...]]]


class Unfolded(NamedTuple):
    """The result and parameters of a clause, and its calls with their result and arguments."""

    nodes: tuple[Node, ...]
    calls: Calls


class _Clash(Exception):
    pass


class Unfolder:
    """Unfolds clauses. Calls to the `skipped` relations say nothing.

    A `traced` relation that is unfolded still shows in proofs, as an empty clause of its name.
    """

    def __init__(
        self,
        program: Program,
        skipped: Collection[Relation] = (),
        traced: Collection[Relation] = (),
    ) -> None:
        self._stand_ins = {relation: _stand_in(relation) for relation in traced}
        self._program, self._skippable, self._skipped = program, skipped, skipped
        # A skipped relation is proved apart, and there its calls to itself do count.
        self._apart = set(program.reachable(*skipped))
        self.store = Store(program.types)
        self._recursive: dict[Relation, bool] = {}
        self._inspected: dict[tuple[Relation, int], bool] = {}
        self._budget = 0

    def is_recursive(self, relation: Relation) -> bool:
        if relation not in self._recursive:
            called = [c.relation for clause in relation.clauses for c in terms.calls(clause)]
            self._recursive[relation] = relation in self._program.reachable(*called)
        return self._recursive[relation]

    def unfold(self, clause: Clause) -> Unfolded | None:
        """None if the clause can never hold."""
        nodes = tuple(self.store.new() for _ in range(len(clause.parameters) + 1))
        self._budget = _MOST_UNFOLDINGS
        self._skipped = () if clause.relation in self._apart else self._skippable
        try:
            return Unfolded(nodes, self._clause(clause, nodes, 0))
        except _Clash:
            return None
        finally:
            self.store.trail.clear()

    def _clause(self, clause: Clause, nodes: tuple[Node, ...], depth: int) -> Calls:
        variables: dict[str, Node] = {}
        calls: Calls = []
        for term, node in zip(
            (*clause.parameters, clause.body), (*nodes[1:], nodes[0]), strict=True
        ):
            calls += self._describe(term, node, variables, depth)
        return calls

    def _describe(self, term: Term, node: Node, variables: dict[str, Node], depth: int) -> Calls:
        calls: Calls = []
        depth += 1
        match term:
            case terms.Type():
                if not self.store.narrow(node, term.mask):
                    raise _Clash
            case terms.Variable():
                if not self.store.unify(variables.setdefault(term.name, node), node):
                    raise _Clash
            case terms.Path():
                calls = self._describe(
                    term.value, self._value(node, term.feature), variables, depth
                )
            case terms.All():
                for part in term.terms:
                    calls += self._describe(part, node, variables, depth)
            case terms.List():
                types = self.store.types
                for item in term.items:
                    calls += self._describe(item, self._value(node, types.first), variables, depth)
                    node = self._value(node, types.rest)
                calls += self._describe(term.rest, node, variables, depth)
            case terms.Call():
                calls = self._call(term, node, variables, depth)
        return calls

    def _value(self, node: Node, feature: Feature) -> Node:
        value = self.store.value(node, feature)
        if value is None:
            raise _Clash
        return value

    def _call(self, call: terms.Call, node: Node, variables: dict[str, Node], depth: int) -> Calls:
        relation = call.relation
        nodes = (node, *(self.store.new() for _ in call.arguments))
        before: Calls = []
        after: Calls = []
        for index, argument in enumerate(call.arguments):
            calls = self._describe(argument, nodes[index + 1], variables, depth)
            (before if calls and self.inspects(relation, index) else after).extend(calls)
        if relation in self._skipped:
            return before + after
        plain = len(relation.clauses) == 1 and not self.is_recursive(relation)
        if plain and self._budget > 0 and depth < _DEEPEST:
            self._budget -= 1
            if relation in self._stand_ins:
                before.append((self._stand_ins[relation], nodes))
            return before + self._clause(relation.clauses[0], nodes, depth) + after
        return [*before, (relation, nodes), *after]

    def inspects(self, relation: Relation, index: int) -> bool:
        """Whether a relation takes an argument apart, and so might not end while it is open."""
        agenda = [(relation, index)]
        seen = set(agenda)
        if agenda[0] not in self._inspected:
            self._inspected[relation, index] = False
            for callee, position in agenda:
                for clause in callee.clauses:
                    parts = _conjuncts(clause.parameters[position])
                    if any(self._takes_apart(callee, part) for part in parts):
                        self._inspected[relation, index] = True
                        return True
                    passed = _passed_on(clause, parts) - seen
                    seen |= passed
                    agenda += passed
        return self._inspected[relation, index]

    def _takes_apart(self, relation: Relation, term: Term) -> bool:
        return isinstance(term, terms.List) or (
            isinstance(term, terms.Path) and self.is_recursive(relation)
        )


def _stand_in(relation: Relation) -> Relation:
    empty = Relation(relation.name, relation.arity)
    for clause in relation.clauses[:1]:
        nothing = terms.All(clause.place, ())
        parameters = (nothing,) * relation.arity
        empty.clauses.append(replace(clause, relation=empty, parameters=parameters, body=nothing))
    return empty


def _conjuncts(term: Term) -> tuple[Term, ...]:
    return term.terms if isinstance(term, terms.All) else (term,)


def _passed_on(clause: Clause, parts: tuple[Term, ...]) -> set[tuple[Relation, int]]:
    """Where a clause hands one of the variables among `parts` to a call."""
    names = {part.name for part in parts if isinstance(part, terms.Variable)}
    return {
        (call.relation, index)
        for call in terms.calls(clause)
        for index, argument in enumerate(call.arguments)
        if any(isinstance(p, terms.Variable) and p.name in names for p in _conjuncts(argument))
    }
