"""What is wrong with a proof that nearly gives a form, and which clauses are to blame."""

from __future__ import annotations

import functools
import itertools
import operator
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

from dpm.bits import union
from dpm.cells import INSIDE, Cells
from dpm.errors import Place
from dpm.mcuf.ast import quote
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.terms import Clause
from dpm.morphology.keyboard import composed, decomposed
from dpm.morphology.marks.rules import without
from dpm.morphology.model import Layer, WordModel
from dpm.morphology.regions import Box
from dpm.workbench.explain.nearest_miss.alignment import (
    EXTRA,
    LACKING,
    SEGMENT,
    SPELLING,
    Difference,
    cost_of,
)
from dpm.workbench.explain.nearest_miss.lenient_search import is_derivation, library_of, segments_of
from dpm.workbench.explain.nearest_miss.targets import Target, author, layer_texts, rules
from dpm.workbench.proofs.derivations import (
    CATEGORY,
    FORM,
    ROOT,
    Demand,
    Derivation,
    ProofStep,
    conflict,
)
from dpm.workbench.proofs.edges import Edges
from dpm.workbench.render.citations import Citations
from dpm.workbench.render.structures import formula

# The cheaper a fault, the more it says: most a constraint on just this value, least an affix
# at the wrong end of the word.
BROKEN, CLASH, WRONG_CELL, WRONG_EDGE = 9, 10, 12, 15
_ECHO, _UNSEEN, _OTHER_CASE, _DEFINITIONAL = 1, 3, 3, 8


class Attempt(NamedTuple):
    """A proof for a question, its root, cells and segments, and how its text is off."""

    asked: int
    clauses: list[Clause]
    root: Box
    cells: Cells
    segments: tuple[str, ...]
    pieces: tuple[str, ...]
    differences: list[Difference]


class Blame(NamedTuple):
    """A value, and the clause or the part of the question that demands it."""

    value: str
    by: Clause | str
    place: Place | None = None
    # The positions that the clause was applied to.
    positions: tuple[int, ...] = ()
    # The clause would give the value, but is not taken.
    unmet: bool = False
    # For a clause of a library, the grammar's clause that calls it, and where.
    caller: tuple[Clause, Place] | None = None


class Fault(NamedTuple):
    cost: int
    position: int | None
    message: str
    blames: list[Blame]
    path: str = ""


def _text(text: str) -> str:
    return f"'{composed(text)}'" if text else "nothing"


def _shown(text: str) -> str:
    """A layer's text. A mark stands on a dotted circle, or it would sit on the quote before it."""
    return ("◌" if unicodedata.category(text[0]) == "Mn" else "") + composed(text) if text else "''"


def _without_echoes(faults: list[Fault]) -> Iterator[Fault]:
    """Clashes in several features of one position are mostly one mistake."""
    for index, fault in enumerate(faults):
        beside = [f for f in faults[:index] if f.position == fault.position and f.path]
        if fault.position is None or not beside or fault.path in ("", *(f.path for f in beside)):
            yield fault
        elif {blame.by for blame in fault.blames} != {blame.by for blame in beside[0].blames}:
            yield fault._replace(cost=_ECHO)


class Inquest:
    """Replays one attempt."""

    def __init__(self, model: WordModel, attempt: Attempt, target: Target | None) -> None:
        self._model, self._attempt, self._target = model, attempt, target
        self._citations = Citations(model.program)
        self._proof = Derivation(model, attempt.root, attempt.asked, attempt.clauses)
        self._positions = self._proof.positions(len(attempt.segments))
        self._segments = list(map(self._proof.segment, self._positions))
        self._where = self._proof.locate(len(self._positions))

    def faults(self) -> list[Fault]:
        proof = self._proof
        clashes = list(proof.clashes())
        spoiled = {id(node) for node, _ in clashes}
        faults = [self._clash(node, demands) for node, demands in clashes]
        for index, node in enumerate(self._segments):
            written = Demand(self._model.letters[self._attempt.segments[index]], FORM)
            if id(node) not in spoiled and (against := conflict(proof.demands(node), written)):
                faults.append(self._wrong_segment(index, self._attempt.pieces[index], against))
                spoiled.add(id(node))
            proof.store.unify(node, proof.store.new(written.mask))
        proof.store.narrow(proof.word.category, self._attempt.cells)
        faults += [self._builtin(*broken) for broken in self._proof.broken_builtins()]
        differences = self._attempt.differences
        faults += [self._difference(each) for each in differences if not self._is_left_off(each)]
        faults = faults or list(map(self._difference, differences))
        faults.sort(key=lambda f: (-1 if f.position is None else f.position, not f.path, f.path))
        return list(_without_echoes(faults))

    def _blame(self, demand: Demand) -> Blame:
        value = " & ".join(self._citations.conjuncts(demand.place, demand.mask))
        if isinstance(demand.by, str):
            return Blame(value, demand.by)
        step, libraries = demand.by, self._model.program.sources.libraries
        assert step.clause is not None
        blame = Blame(value, step.clause, demand.place, self._applied_at(step))
        caller = step.caller and step.caller.clause
        if caller and step.clause.place.file in libraries and caller.place.file not in libraries:
            return blame._replace(caller=(caller, step.place))
        return blame

    def _applied_at(self, step: ProofStep) -> tuple[int, ...]:
        position, path = self._where.get(id(deref(step.nodes[0])), (None, ""))
        return () if path or position is None else (position,)

    def _clash(self, node: Node, demands: Sequence[Demand]) -> Fault:
        position, path = self._where.get(id(node), (None, "one value"))
        blames = list(map(self._blame, demands))
        if node is deref(self._proof.word.category):
            if demands[0].by == CATEGORY and len(demands) == 2:
                return Fault(
                    WRONG_CELL,
                    None,
                    "it takes a clause for other cells",
                    [blames[1]._replace(value="")],
                )
            return Fault(WRONG_CELL, None, "its clauses have no cell in common", blames)
        blames = self._gathered(demands, self._pared(demands, blames))
        values = [f"`{blame.value}`" for blame in blames]
        both = ("both " if len(values) == 2 else "") + ", ".join(values[:-1]) + " and " + values[-1]
        if all(demand.by == ROOT for demand in demands):
            blames += [
                self._blame(tie)._replace(value="their identity") for tie in self._proof.ties
            ]
        subject = f"the feature {path}" if position is None and ":" in path else path or "it"
        cost = WRONG_CELL + (demands[0].by != ROOT) if position is None else CLASH
        if position is not None and demands[0].by == ROOT and self._singles_out(demands):
            cost = BROKEN
        elif position is not None and node is deref(self._segments[position]):
            cost += _OTHER_CASE if any(self._is_other_case(d, position) for d in demands) else 0
        if position is not None and not self._attempt.pieces[position]:
            # Where the form shows nothing, any silent segment would have done.
            cost += _UNSEEN if all(demand.by != ROOT for demand in demands) else 0
        for edge in filter(None, map(self._model.types.masks.get, ("+ini", "+fin"))):
            if any(not d.mask & ~edge for d in demands) and any(not d.mask & edge for d in demands):
                cost = WRONG_EDGE
        # What libraries alone demand defines their terms, as that no nucleus is an onset.
        if all(library_of(self._model, blame.by) for blame in blames):
            derived = not self._model.self_.range & ~self._model.types.whole(node[0])
            derived = derived and any(is_derivation(self._model, blame.by) for blame in blames)
            cost += _DEFINITIONAL if derived or not any(blame.caller for blame in blames) else 0
        return Fault(cost, position, f"{subject} cannot be {both}", blames, path)

    def _is_other_case(self, demand: Demand, position: int) -> bool:
        """Whether a constraint was taken in its case for other segments than the one that is here.

        That s is no front vowel does not say why harmony fails, if consonants have their own case.
        """
        model, step = self._model, demand.by
        here = model.letters[self._attempt.segments[position]]
        if isinstance(step, str) or demand.mask & here:
            return False
        while len(step.relation.clauses) == 1 and step.caller:
            step = step.caller
        if step.relation.arity or self._applied_at(step) != (position,):
            return False
        cases = (segments_of(model, clause) for clause in step.relation.clauses)
        return any(case & here and model.seg.range & ~case for case in cases)

    def _singles_out(self, demands: Sequence[Demand]) -> bool:
        """Whether the clauses would take another segment of the same class, such as consonant."""
        found = self._model.types.family_of(self._model.seg.range)
        names = found.partitions[0][1] if found and found.partitions else ()
        kin = union(
            m for m in map(self._model.types.masks.__getitem__, names) if m & demands[0].mask
        )
        return bool(functools.reduce(operator.and_, (d.mask for d in demands[1:]), kin))

    def _pared(self, demands: Sequence[Demand], blames: list[Blame]) -> list[Blame]:
        """The blames with only those conjuncts of each value that take part in the clash."""
        parts = [self._citations.conjuncts(demand.place, demand.mask) for demand in demands]
        for own in parts:
            for text in list(own):
                rest = (mask for p in parts for t, mask in p.items() if p is not own or t != text)
                if len(own) > 1 and not functools.reduce(operator.and_, rest):
                    del own[text]
        return [b._replace(value=" & ".join(own)) for b, own in zip(blames, parts, strict=True)]

    def _gathered(self, demands: Sequence[Demand], blames: list[Blame]) -> list[Blame]:
        """What one clause demands of a node from several positions is told as one value."""
        groups: dict[Clause | str, list[int]] = {}
        for index, blame in enumerate(blames):
            groups.setdefault(blame.by, []).append(index)
        if len(groups) == 1:
            return blames
        types, gathered = self._model.types, []
        for indices in groups.values():
            first, *more = (blames[index] for index in indices)
            if more:
                value = " & ".join(blame.value for blame in (first, *more))
                others = [d.mask for index, d in enumerate(demands) if index not in indices]
                if len(others) == 1:
                    # Together they are what the other value excludes, which may have a name.
                    excluded = types.whole(others[0]) & ~others[0]
                    value = next((quote(n) for n, m in types.masks.items() if m == excluded), value)
                positions = tuple(sorted({p for blame in (first, *more) for p in blame.positions}))
                first = first._replace(value=value, place=None, positions=positions)
            gathered.append(first)
        return gathered

    def _builtin(self, step: ProofStep, masks: list[int]) -> Fault:
        assert step.caller is not None and step.caller.clause is not None
        result, *arguments = (formula(self._model.types, mask) for mask in masks)
        call = f"{step.relation.name}({', '.join(arguments)})"
        position, path = self._where.get(id(deref(step.nodes[0])), (None, "one value"))
        blames = [Blame(call, step.caller.clause, step.place, self._applied_at(step.caller))]
        blames[:0] = map(self._blame, self._narrowest(step.nodes[0]))
        return Fault(BROKEN, position, f"{path} cannot be both `{result}` and `{call}`", blames)

    def _narrowest(self, node: Node) -> list[Demand]:
        demands = [demand for demand in self._proof.demands(node) if demand.mask & ~INSIDE >= 0]
        return sorted(demands, key=lambda demand: demand.mask.bit_count())[:1]

    def _is_left_off(self, difference: Difference) -> bool:
        """Whether the form only lacks optional marks there."""
        if self._target is None or difference.kind not in (SPELLING, LACKING):
            return False
        optional = self._model.marks.optional.get(self._target.spelling, ())
        piece, found = self._attempt.pieces[difference.position], difference.found
        return set(found) < set(piece) and without(piece, optional) == without(found, optional)

    def _difference(self, difference: Difference) -> Fault:
        kind, index, found = difference
        cost = cost_of([difference])
        if kind == EXTRA or index >= len(self._segments):
            where = f"after position {index}" if index else "before the first position"
            return Fault(cost, None, f"no clause builds the {_text(found)} {where}", [])
        if kind == SPELLING:
            return self._misspelled(difference)
        assert self._target is not None
        node, name = self._segments[index], self._attempt.segments[index]
        blames = list(map(self._blame, self._narrowest(node)))
        if kind == LACKING:
            return Fault(cost, index, f"the form lacks this `{name}`", blames)
        letters = (1 << i for i, texts in enumerate(self._target.possible) if found in texts)
        written = Demand(self._model.mask_of(union(letters)), FORM)
        against = conflict(self._proof.demands(node), written) if written.mask else []
        return self._wrong_segment(index, found, against or self._narrowest(node))

    def _wrong_segment(self, index: int, found: str, demands: list[Demand]) -> Fault:
        blames = list(map(self._blame, demands))
        wanted = " and ".join(f"`{blame.value}`" for blame in blames)
        message = f"the form has {_text(found)}, but the segment must be {wanted}"
        return Fault(SEGMENT + (0 if found else _UNSEEN), index, message, blames)

    def _misspelled(self, difference: Difference) -> Fault:
        assert self._target is not None
        model, (_, index, wanted) = self._model, difference
        spelling, given = self._target.spelling, self._attempt.pieces[index]
        name, layers = self._attempt.segments[index], model.layers[spelling]
        letter = list(model.letters).index(name)
        written = [self._written(layer, index) for layer in layers]
        ways = itertools.product(*(sorted(layer_texts(model, layer)[letter]) for layer in layers))
        needed = min(
            (way for way in ways if model.marks.written("".join(way), spelling) == wanted),
            key=lambda way: sum(text != had for text, (had, _) in zip(way, written, strict=True)),
            default=[wanted] * len(layers),
        )
        blames = []
        for layer, (had, used), text in zip(layers, written, needed, strict=True):
            if had != text:
                rivals = list(dict.fromkeys(rules(model, layer).get((letter, text), ())))[:3]
                blames += [Blame(_shown(had), c, c.place) for c in used]
                blames += [Blame(_shown(text), c, c.place, unmet=True) for c in rivals]
        message = f"{spelling} spells this `{name}` as {_text(given)}, not as {_text(wanted)}"
        edges, word = Edges(model), self._proof.word
        for layer in layers:
            for leaning in edges.in_spelling(word, self._positions, index, layer, ()):
                message += f", since {leaning.cause()} ({leaning.remedy(model)})"
        return Fault(SPELLING, index, message, blames)

    def _written(self, layer: Layer, index: int) -> tuple[str, list[Clause]]:
        """The text that a layer gives to a position, and the clause that does, if any."""
        model = self._model
        label = model.store.new(model.types.string)
        nodes = (self._positions[index], label)
        with closing(model.solver.prove(layer.relation.clauses, nodes)) as proofs:
            for proof in proofs:
                text = decomposed(model.types.as_string(deref(label)[0]) or "")
                return text, [author(model, proof.clauses(), text)]
        return decomposed(self._attempt.segments[index]) * layer.named, []
