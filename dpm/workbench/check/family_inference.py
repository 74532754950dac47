"""Inferring the families that each relation takes and gives, to find terms of another family.

Such a term makes a clause fail in silence, and an argument that only one clause looks at does
not even do that. So a clause that ignores an argument has no say in its family.
"""

from __future__ import annotations

import functools
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dpm.mcuf import terms
from dpm.mcuf.program import Program
from dpm.mcuf.terms import Clause, Relation, Term
from dpm.mcuf.types import EMPTY_LIST, LIST, TOP

# What a longer chain of calls would add is given up, which only leaves a mistake unfound.
_ROUNDS = 8
# A type is likelier to be the mistake than the features and calls beside it, so it comes last.
_TRUST = (terms.Path, terms.Call, terms.All, terms.Variable, terms.List, terms.Type)


class Sort(NamedTuple):
    """Whole families, and for a list those of its items."""

    families: int = TOP
    items: int = TOP

    def meet(self, other: Sort) -> Sort | None:
        both = Sort(self.families & other.families, self.items & other.items)
        clash = both.families == LIST and self.items and other.items and not both.items
        return both if both.families and not clash else None

    def join(self, other: Sort) -> Sort:
        ours, theirs = (sort.items if sort.families & LIST else 0 for sort in (self, other))
        return Sort(self.families | other.families, ours | theirs)


ANY = Sort()
# The result and the arguments of a relation. None is one that no clause looks at.
Signature = list[Sort | None]


class Need(NamedTuple):
    """A sort, and what asks for it."""

    sort: Sort = ANY
    by: str = "its place"


class Mismatch(NamedTuple):
    clause: Clause
    term: Term
    given: Sort
    need: Need


def _joined(sorts: Iterable[Sort | None]) -> Sort | None:
    known = [sort for sort in sorts if sort is not None]
    return functools.reduce(Sort.join, known) if known else None


class Inference:
    """Signatures go from callees to callers, and then what callers pass goes back to clauses."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.signatures: dict[Relation, Signature] = {}
        self.declared = _declared(program)
        self.whole = functools.cache(program.types.whole)
        relations = _callees_first(program)
        self._callers: dict[Relation, list[Relation]] = {}
        for clause in program.clauses:
            for call in terms.calls(clause):
                self._callers.setdefault(call.relation, []).append(clause.relation)
        stale = set(relations)
        for relation in relations * _ROUNDS:
            if relation in stale:
                stale.remove(relation)
                signature = self._signature(relation)
                if signature != self.signatures.get(relation):
                    self.signatures[relation] = signature
                    stale.update(self._callers.get(relation, ()))
        self.mismatches: list[Mismatch] = []
        uses: dict[Relation, list[list[Sort]]] = {}
        for relation in reversed(relations):
            needs = self.declared.get(relation) or self._needs(relation, uses)
            for clause in relation.clauses:
                walk = _Walk(self, clause, needs)
                self.mismatches += walk.mismatches
                for callee, sorts in walk.uses:
                    uses.setdefault(callee, []).append(sorts)

    def _needs(self, relation: Relation, uses: dict[Relation, list[list[Sort]]]) -> list[Need]:
        """What the callers ask of a relation, once they are all known."""
        calls = uses.get(relation, [])
        if not calls or len(calls) < len(self._callers[relation]):
            return []
        by = "the place of this `;`" if relation.within else f"each call of {relation}"
        return [Need(_joined(slot) or ANY, by) for slot in zip(*calls, strict=True)]

    def _signature(self, relation: Relation) -> Signature:
        walks = [_Walk(self, c, self.declared.get(relation, ())) for c in relation.clauses]
        slots = [_joined(slot) for slot in zip(*(walk.slots for walk in walks), strict=True)]
        # An argument that a clause only hands on as its result has the families of the result.
        for index in {index for walk in walks for index in walk.handed_on}:
            slots[0] = slots[index] = _joined([slots[0] or ANY, slots[index]])
        return slots


class _Walk:
    """One clause: the sorts of its result and parameters, its calls, and its mismatches."""

    def __init__(self, inference: Inference, clause: Clause, needs: Sequence[Need]) -> None:
        self._inference, self._clause, self._types = inference, clause, inference.program.types
        self._variables: dict[str, Sort] = {}
        written = (clause.body, *clause.parameters)
        needs = needs or [Need()] * len(written)
        self._unseen = self._unseen_variables(written)
        in_body = {t.name for t in terms.walk(clause.body) if isinstance(t, terms.Variable)}
        self._pending = self._unseen & in_body
        # The second round tells the parameters what the body found.
        for _ in range(2):
            self.mismatches: list[Mismatch] = []
            self.uses: list[tuple[Relation, list[Sort]]] = []
            sorts = list(map(self._describe, written[1:], needs[1:]))
            sorts.insert(0, self._describe(clause.body, needs[0]))
            if not self._variables:
                break
        self.slots: Signature = [
            None if sort == ANY and self._ignored(term) else sort
            for term, sort in zip(written, sorts, strict=True)
        ]
        self.handed_on = [
            index
            for index, term in enumerate(clause.parameters, 1)
            if isinstance(term, terms.Variable)
            and isinstance(clause.body, terms.Variable)
            and (term.name, sorts[0]) == (clause.body.name, ANY)
        ]
        for index in [0, *self.handed_on] if self.handed_on else ():
            self.slots[index] = None

    def _signature(self, relation: Relation) -> Signature:
        if relation.builtin:
            sort = ANY if relation.name == "dif" else Sort(self._types.number)
            return [sort] * (relation.arity + 1)
        return self._inference.signatures.get(relation) or [None] * (relation.arity + 1)

    def _unseen_variables(self, written: Sequence[Term]) -> set[str]:
        """Those that stand once, apart from arguments that nothing looks at."""
        counts: Counter[str] = Counter()
        for term in terms.walk(*written):
            if isinstance(term, terms.Variable):
                counts[term.name] += 1
            elif isinstance(term, terms.Call):
                slots = zip(term.arguments, self._signature(term.relation)[1:], strict=True)
                counts.subtract(a.name for a, s in slots if isinstance(a, terms.Variable) and not s)
        return {name for name, count in counts.items() if count < 2}

    def _ignored(self, term: Term) -> bool:
        match term:
            case terms.Variable():
                return term.name in self._unseen
            case terms.Call():
                return self._signature(term.relation)[0] is None
        return isinstance(term, terms.All) and not term.terms

    def _fit(self, term: Term, given: Sort, need: Need) -> Sort:
        """After a mismatch the term says nothing, so that one mistake is found once."""
        both = given.meet(need.sort)
        if both is None:
            self.mismatches.append(Mismatch(self._clause, term, given, need))
        return both or need.sort

    def _describe(self, term: Term, need: Need) -> Sort:
        whole = self._inference.whole
        match term:
            case terms.Type():
                given = Sort(whole(term.mask) or TOP, 0 if term.mask == EMPTY_LIST else TOP)
                return self._fit(term, given, need)
            case terms.Variable():
                given = self._variables.get(term.name, ANY)
                self._variables[term.name] = given.meet(need.sort) or given
                return self._fit(term, given, need)
            case terms.Path():
                feature = term.feature
                value = Need(Sort(whole(feature.range)), f"the feature '{feature.name}'")
                self._describe(term.value, value)
                return self._fit(term, Sort(whole(feature.domain)), need)
            case terms.List():
                return self._list(term, need)
            case terms.Call():
                return self._call(term, need)
        parts = sorted(term.terms, key=lambda part: _TRUST.index(type(part)))
        for part in parts:
            sort = self._describe(part, need)
            need = Need(sort, "the rest of the `&`" if need.sort == ANY else need.by)
        for part in parts:
            if isinstance(part, terms.Variable):
                given = self._variables[part.name]
                self._variables[part.name] = given.meet(need.sort) or given
        return need.sort

    def _list(self, term: terms.List, need: Need) -> Sort:
        listed = Sort(LIST).meet(need.sort)
        each = (listed.items or TOP) if listed else TOP
        items = 0
        for item in term.items:
            items |= self._describe(item, Need(Sort(each), f"an item of {need.by}")).families
        rest = self._describe(term.rest, Need(Sort(LIST, each), need.by))
        # A rest that only goes to a call that is not known yet is taken to be like the items.
        if not (isinstance(term.rest, terms.Variable) and term.rest.name in self._pending):
            items |= rest.items
        return self._fit(term, Sort(LIST, items), need)

    def _call(self, call: terms.Call, need: Need) -> Sort:
        relation, libraries = call.relation, self._inference.program.sources.libraries
        result, *slots = (sort or ANY for sort in self._signature(relation))
        # Where a library calls the grammar, or a `;` its branches, the callee is what to mend.
        inward = relation.within is not None or (
            call.place.file in libraries
            and any(clause.place.file not in libraries for clause in relation.clauses)
        )
        given = []
        for number, (argument, slot) in enumerate(zip(call.arguments, slots, strict=True), 1):
            if inward and isinstance(argument, terms.Variable):
                known = self._variables.get(argument.name, ANY)
                slot = slot if slot.meet(known) else known
            given.append(self._describe(argument, Need(slot, f"argument {number} of {relation}")))
        both = result.meet(need.sort)
        self.uses.append((relation, [need.sort if both or inward else result, *given]))
        return both or (need.sort if inward else self._fit(call, result, need))


def _callees_first(program: Program) -> list[Relation]:
    order: list[Relation] = []
    seen: set[Relation] = set()
    agenda = [(clause.relation, False) for clause in program.clauses]
    while agenda:
        relation, done = agenda.pop()
        if done:
            order.append(relation)
        elif relation not in seen and relation.clauses:
            seen.add(relation)
            agenda.append((relation, True))
            agenda += [(c.relation, False) for cl in relation.clauses for c in terms.calls(cl)]
    return order


def _declared(program: Program) -> dict[Relation, list[Need]]:
    """What the directives ask of the relations that they name."""
    types = program.types
    cat, seg = types.features.get("cat"), types.features.get("seg")
    if cat is None or seg is None:
        return {}
    masks = (cat.domain, cat.range, seg.range, types.string)
    position, category, segment, text = (Sort(types.whole(mask)) for mask in masks)
    root = Sort(LIST, segment.families)
    roles = {
        "paradigm": (position, root, category),
        "lexicon": (position, root),
        "spelling": (position, text),
        "reading": (position, text),
        "letters": (segment, text),
        "unimorph": (category, text),
        "glosses": (category, text),
    }
    return {
        relation: [Need(sort, f"`:- {directive}({relation.name})`") for sort in sorts]
        for directive, sorts in roles.items()
        for name in program.named_by(directive)
        if (relation := program.relations.get((name.text, len(sorts) - 1)))
    }
