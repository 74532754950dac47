"""Replaying a proof clause by clause, to learn its tree and who demanded each type.

The solver unfolds relations of one clause and meets types at once, so its trace has neither.
"""

from __future__ import annotations

import functools
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from dpm.cells import Cells
from dpm.errors import Place
from dpm.mcuf import terms
from dpm.mcuf.builtins import Constraints
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.terms import Clause, Relation
from dpm.mcuf.types import TOP, Feature
from dpm.morphology.model import WordModel
from dpm.morphology.regions import Box
from dpm.morphology.words import Word
from dpm.workbench.proofs.forgiving_store import ForgivingStore

ROOT, CATEGORY, FORM = "the root", "the category", "the form"


@dataclass(eq=False)
class ProofStep:
    """A call, with its result and arguments. A built-in or a lexicon is proved by no clause."""

    relation: Relation
    place: Place
    nodes: tuple[Node, ...]
    caller: ProofStep | None
    clause: Clause | None = None
    children: list[ProofStep] = field(default_factory=list)


class Demand(NamedTuple):
    """A type that a clause demands at a place, or that the question itself does."""

    mask: int
    by: ProofStep | str
    place: Place | None = None


def conflict(accepted: Sequence[Demand], demand: Demand) -> list[Demand]:
    """The fewest of some consistent demands that exclude one more, or none if they do not."""

    def excludes(demands: Sequence[Demand]) -> bool:
        return not functools.reduce(operator.and_, (d.mask for d in demands), demand.mask)

    alone = [other for other in accepted if excludes([other])]
    if alone or not excludes(accepted):
        return alone[:1]
    needed = list(accepted)
    for other in reversed(accepted):
        rest = [d for d in needed if d is not other]
        needed = rest if excludes(rest) else needed
    return needed


def _conflicts(demands: Sequence[Demand]) -> Iterator[list[Demand]]:
    """Each demand that those before it exclude, after the fewest of these that do."""
    accepted: list[Demand] = []
    meet = TOP
    for demand in demands:
        if meet & demand.mask:
            accepted.append(demand)
            meet &= demand.mask
        else:
            yield [*conflict(accepted, demand), demand]


class Derivation:
    """The proof that takes `clauses` in order. It is finished even where they clash."""

    def __init__(self, model: WordModel, box: Box, cells: Cells, clauses: Sequence[Clause]) -> None:
        self.model, self.store = model, ForgivingStore(model.types)
        self.word = word = Word(model, box, cells)
        self.store.given = [word.category, *word.slots]
        self._demands = [(slot, Demand(slot[0], ROOT)) for slot in word.slots]
        self._demands.append((word.category, Demand(word.category[0], CATEGORY)))
        self.builtins: list[ProofStep] = []
        # The variables that made two root slots one.
        self.ties: list[Demand] = []
        # Each term that was applied, with its node.
        self.mentions: list[tuple[Node, ProofStep, terms.Term]] = []
        self.tree = ProofStep(model.paradigm, model.program.start, word.nodes, None)
        choices = (clause for clause in clauses if len(clause.relation.clauses) > 1)
        agenda = [self.tree]
        while agenda:
            step = agenda.pop()
            options = step.relation.clauses
            if step.relation.builtin:
                self.builtins.append(step)
            elif step.relation not in model.lexicons:
                step.clause = next(choices) if options[1:] else options[0]
                assert step.clause in options, "the solver proves calls in the documented order"
                variables: dict[str, Node] = {}
                written = (*step.clause.parameters, step.clause.body)
                for term, node in zip(written, (*step.nodes[1:], step.nodes[0]), strict=True):
                    step.children += self._describe(term, node, step, variables)
                agenda += step.children[::-1]
        self._by_node: dict[int, tuple[Node, list[Demand]]] = {}
        for node, demand in self._demands:
            self._by_node.setdefault(id(deref(node)), (deref(node), []))[1].append(demand)

    def _describe(
        self, term: terms.Term, node: Node, step: ProofStep, variables: dict[str, Node]
    ) -> list[ProofStep]:
        """Apply a term, and give its calls in their order of proof."""
        store, calls = self.store, list[ProofStep]()
        self.mentions.append((node, step, term))
        match term:
            case terms.Type():
                self._demands.append((node, Demand(term.mask, step, term.place)))
                store.narrow(node, term.mask)
            case terms.Variable():
                apart = self._distinct_slots()
                store.unify(variables.setdefault(term.name, node), node)
                if self._distinct_slots() < apart:
                    self.ties.append(Demand(TOP, step, term.place))
            case terms.Path():
                value = self._value(node, term.feature, step, term.place)
                calls = self._describe(term.value, value, step, variables)
            case terms.All():
                for part in term.terms:
                    calls += self._describe(part, node, step, variables)
            case terms.List():
                for item in term.items:
                    first = self._value(node, store.types.first, step, term.place)
                    calls += self._describe(item, first, step, variables)
                    node = self._value(node, store.types.rest, step, term.place)
                calls += self._describe(term.rest, node, step, variables)
            case terms.Call():
                nodes = (node, *(store.new() for _ in term.arguments))
                before, after = list[ProofStep](), list[ProofStep]()
                for index, argument in enumerate(term.arguments):
                    inner = self._describe(argument, nodes[index + 1], step, variables)
                    early = inner and self.model.solver.unfolder.inspects(term.relation, index)
                    (before if early else after).extend(inner)
                calls = [*before, ProofStep(term.relation, term.place, nodes, step), *after]
        return calls

    def _distinct_slots(self) -> int:
        return len({id(deref(slot)) for slot in self.word.slots})

    def _value(self, node: Node, feature: Feature, step: ProofStep, place: Place) -> Node:
        self._demands.append((node, Demand(feature.domain, step, place)))
        fits = deref(node)[0] & feature.domain
        value = (fits and self.store.value(node, feature)) or self.store.new(feature.range)
        self._demands.append((value, Demand(feature.range, step, place)))
        return value

    def positions(self, count: int) -> list[Node]:
        positions = [deref(self.word.first)]
        while len(positions) < count and (node := follow(positions[-1], self.model.right)):
            positions.append(node)
        return positions

    def segment(self, position: Node) -> Node:
        role = self.store.value(position, self.model.self_)
        return (role and self.store.value(role, self.model.seg)) or self.store.new()

    def demands(self, node: Node) -> list[Demand]:
        return self._by_node.get(id(deref(node)), (node, []))[1]

    def clashes(self) -> Iterator[tuple[Node, list[Demand]]]:
        """Demands that no value satisfies together, with their node."""
        for node, demands in self._by_node.values():
            while found := next(_conflicts(demands), None):
                yield node, found
                # Go on without the demand that accounts for most of the trouble.
                written = [odd for odd in found if odd.place] or found[-1:]
                options = [[d for d in demands if d is not odd] for odd in written]
                demands = min(options[::-1], key=lambda rest: len(list(_conflicts(rest))))

    def broken_builtins(self) -> Iterator[tuple[ProofStep, list[int]]]:
        """The built-ins that fail, each with the types that its nodes have."""
        constraints = Constraints(self.model.store, list(self.model.letters.values()))
        waiting, trail, before = self.builtins, self.model.store.trail, -1
        start = len(trail)
        while before != len(trail):
            before, still = len(trail), []
            for step in waiting:
                masks = [deref(node)[0] for node in step.nodes]
                verdict = constraints.decide((step.relation.name, step.nodes))
                if verdict is None:
                    still.append(step)
                elif not verdict:
                    yield step, masks
            waiting = still
        del trail[start:]

    def locate(self, count: int) -> dict[int, tuple[int | None, str]]:
        """For each node's id, the nearest of `count` positions and the path from it."""
        found: dict[int, tuple[int | None, str]] = {}
        category = deref(self.word.category)
        positions: list[tuple[Node, int | None, str]] = [
            (node, index, "") for index, node in enumerate(self.positions(count))
        ]
        slots: list[tuple[Node, int | None, str]] = [
            (deref(slot), None, f"root segment {n}") for n, slot in enumerate(self.word.slots, 1)
        ]
        for agenda in (positions, slots, [(category, None, self.model.cat.name)]):
            for node, index, path in agenda:
                if id(node) not in found and (node is not category or index is None):
                    found[id(node)] = (index, path)
                    values = self.store.features(node)
                    agenda += [(v, index, f"{path}:{f.name}".lstrip(":")) for f, v in values]
        return found
