"""Contexts that fit only because the word ends.

What lies beyond an edge is open, so `left:is(vowel)` fits the first position too. Such a clause
**leans** on the edge: proving it says something of a neighbour that is not there.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from typing import NamedTuple

from dpm.errors import Place
from dpm.mcuf import ast, terms
from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.solver import OutOfSteps, Proof
from dpm.mcuf.terms import Clause, Relation
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import Layer, WordModel
from dpm.morphology.regions import Region
from dpm.morphology.words import Word
from dpm.workbench.proofs.derivations import Derivation, ProofStep
from dpm.workbench.render.citations import Citations

# How far from an edge a clause is tried, and the steps that a spelling gets there.
REACH, _MOST_STEPS = 3, 5000
SIDES = {"left": ("start", "-ini"), "right": ("end", "-fin")}


class Leaning(NamedTuple):
    """The context at `place` fits past one side, from a position `distance` away from it."""

    place: Place
    side: str
    distance: int

    def cause(self) -> str:
        return f"`{self.side}:` also fits beyond the {SIDES[self.side][0]} of the word"

    def remedy(self, model: WordModel) -> str:
        inner = SIDES[self.side][1]
        if inner not in model.types.masks:
            return "to exclude that, give the place beyond it a type that the context rejects"
        return f"to exclude that, add `{f'{self.side}:' * self.distance}self:'{inner}'`"


def _is_negative(context: ast.Path) -> bool:
    """`left:is(~vowel)` and `right:is(dif(C))` are meant to hold where there is nothing."""
    return any(
        isinstance(term, ast.Not) or (isinstance(term, ast.Name) and term.text == "dif")
        for term in ast.walk(context)
    )


class Edges:
    def __init__(self, model: WordModel) -> None:
        self._model, self._citations = model, Citations(model.program)
        features = model.types.features
        self._sides = {side: features[side] for side in SIDES if side in features}
        self._reaches: dict[tuple[Relation, str], int] = {}
        self._suspects = functools.cache(self._find_suspects)
        self._contexts = functools.cache(self._find_contexts)

    def _beyond(self, positions: Sequence[Node], side: str) -> dict[str, Node]:
        """The nodes past an edge of which something is said, by their path."""
        model, feature = self._model, self._sides[side]
        first = follow(positions[0 if side == "left" else -1], feature)
        seen, found = {id(deref(position)) for position in positions}, {}
        agenda = [("", feature, first)] if first else []
        for path, feature, node in agenda:
            if id(node) not in seen and feature != model.cat:
                seen.add(id(node))
                inner = [(f"{path}:{f.name}", f, v) for f, v in model.store.features(node)]
                agenda += inner
                if feature.range & ~node[0]:
                    found[path] = node
        return found

    def _find_contexts(self, clause: Clause, side: str) -> list[ast.Path]:
        """Each written `left:` or `right:` of a clause, and of those that are unfolded into it."""
        clauses = [clause]
        for caller in clauses:
            called = (call.relation.clauses for call in terms.calls(caller))
            clauses += [c[0] for c in called if len(c) == 1 and c[0] not in clauses]
        paths = (t for c in clauses for t in terms.walk(c.body) if isinstance(t, terms.Path))
        found = (self._around(path.place, side) for path in paths if path.feature.name == side)
        return list(filter(None, found))

    def _around(self, place: Place, side: str) -> ast.Path | None:
        chain = self._citations.enclosing(place)
        return next((t for t in chain if isinstance(t, ast.Path) and t.feature == side), None)

    def _reach(self, term: terms.Term, side: str) -> int:
        """At most how many positions a term looks to one side."""
        match term:
            case terms.Path():
                return (term.feature.name == side) + self._reach(term.value, side)
            case terms.All():
                return max((self._reach(part, side) for part in term.terms), default=0)
            case terms.Call():
                key = (term.relation, side)
                if key not in self._reaches:
                    # A recursive call may walk any distance.
                    self._reaches[key] = REACH
                    bodies = (self._reach(c.body, side) for c in term.relation.clauses)
                    self._reaches[key] = max(bodies, default=0)
                given = (self._reach(argument, side) for argument in term.arguments)
                return self._reaches[key] + max(given, default=0)
        return 0

    def _find_suspects(self, layer: Layer, side: str, distance: int) -> list[Clause]:
        """The clauses that look far enough to lean at this distance."""
        return [c for c in layer.relation.clauses if self._reach(c.body, side) > distance]

    def in_spelling(
        self, word: Word, positions: Sequence[Node], index: int, layer: Layer, waiting: Waiting
    ) -> list[Leaning]:
        """The clauses without whose leaning the position would have another text."""
        model, space = self._model, word.space
        distances = {"left": index, "right": len(positions) - 1 - index}
        suspects = [c for s in self._sides for c in self._suspects(layer, s, distances[s])]
        if not suspects:
            return []
        before = {
            side: {path: node[0] for path, node in self._beyond(positions, side).items()}
            for side in self._sides
            if self._suspects(layer, side, distances[side])
        }
        text, whole = model.store.new(model.types.string), word.region(waiting)
        nodes = (positions[index], text)
        proofs = model.solver.prove(suspects, nodes, waiting=waiting, budget=_MOST_STEPS)
        with suppress(OutOfSteps), closing(proofs):
            if not any(self._leaned(positions, before, proof) for proof in proofs):
                return []
        undecided = [whole] if whole else []
        # Each leaning with its text, and where no sound clause has been tried in its stead.
        pending: list[tuple[Leaning, str, list[Region]]] = []
        found: list[Leaning] = []
        proofs = model.solver.prove(
            layer.relation.clauses, nodes, waiting=waiting, budget=_MOST_STEPS
        )
        with suppress(OutOfSteps), closing(proofs):
            for proof in proofs:
                region, given = word.region(proof.waiting), model.types.as_string(deref(text)[0])
                if region is None or given is None:
                    continue
                if leaned := self._leaned(positions, before, proof):
                    parts = [part for r in undecided if (part := space.meet(r, region))]
                    pending += [
                        (Leaning(*one, distances[one[1]]), given, parts[:]) for one in leaned
                    ]
                    continue
                for leaning, theirs, parts in pending:
                    if theirs != given and any(space.meet(part, region) for part in parts):
                        found.append(leaning)
                    parts[:] = [rest for part in parts for rest in space.minus(part, region)]
                undecided = [rest for part in undecided for rest in space.minus(part, region)]
                if not undecided:
                    break
        segment = word.segment(positions[index])
        names = {n for n, mask in model.letters.items() if segment and mask & segment[0]}
        usual = set(map(decomposed, names)) if layer.named else {""}
        found += [one for one, given, parts in pending if parts and usual != {decomposed(given)}]
        return list(dict.fromkeys(found))

    def _leaned(
        self, positions: Sequence[Node], before: dict[str, dict[str, int]], proof: Proof
    ) -> list[tuple[Place, str]]:
        leaned = []
        for side, known in before.items():
            now = self._beyond(positions, side)
            if any(known.get(path) != node[0] for path, node in now.items()):
                contexts = [x for clause in proof.clauses() for x in self._contexts(clause, side)]
                leaned += [(x.place, side) for x in contexts if not _is_negative(x)][:1]
        return leaned

    def segments_beyond(self, positions: Sequence[Node]) -> dict[str, Node]:
        """The sides past which a proof has said which segment stands there."""
        found = {side: self._beyond(positions, side).get(":self:seg") for side in self._sides}
        return {side: node for side, node in found.items() if node}

    def in_proof(self, proof: Derivation, count: int) -> Iterator[Leaning]:
        """The contexts in a proof of `count` positions that ask for a segment past an edge."""
        libraries = self._model.program.sources.libraries
        for side, node in self.segments_beyond(proof.positions(count)).items():
            for _, by, place in proof.demands(node):
                if isinstance(by, ProofStep) and place and place.file not in libraries:
                    context = self._around(place, side)
                    if context and not _is_negative(context):
                        steps = [t for t in ast.walk(context) if isinstance(t, ast.Path)]
                        distance = sum(step.feature == side for step in steps) - 1
                        yield Leaning(context.place, side, distance)

    def in_word(self, proof: Derivation, segments: Sequence[str], spelling: str) -> list[Leaning]:
        """All that a replayed word owes to its edges, in its proof and in one spelling."""
        found, positions = list(self.in_proof(proof, len(segments))), proof.positions(len(segments))
        for position, name in zip(positions, segments, strict=True):
            proof.store.narrow(proof.segment(position), self._model.letters[name])
        for index in range(len(positions)):
            for layer in self._model.layers[spelling]:
                found += self.in_spelling(proof.word, positions, index, layer, ())
        return list(dict.fromkeys(found))
