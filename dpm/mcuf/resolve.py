"""Resolving the names in a clause, and checking its types on the way."""

from __future__ import annotations

import difflib
import os
from collections import Counter

from dpm.bits import union
from dpm.errors import Place, suggestion
from dpm.mcuf import ast, terms
from dpm.mcuf.report import DiagnosticLog
from dpm.mcuf.sources import Sources
from dpm.mcuf.terms import Clause, Relation, Term
from dpm.mcuf.types import EMPTY_LIST, LIST, PAIR, TOP, Feature, Types


def _variables(*written: ast.Term) -> Counter[str]:
    found = (term.text for term in ast.walk(*written) if isinstance(term, ast.Variable))
    return Counter(name for name in found if name != "_")


class Resolver:
    """Turns written terms into resolved ones. A faulty term is reported and then says nothing."""

    def __init__(
        self,
        types: Types,
        relations: dict[tuple[str, int], Relation],
        broken: set[str],
        report: DiagnosticLog,
        sources: Sources,
    ) -> None:
        self.types, self.relations, self.report = types, relations, report
        self.clauses: list[Clause] = []
        self._broken, self._sources = broken, sources
        self._missing: set[str] = set()
        self._uses: Counter[str] = Counter()
        self._relation = Relation("", 0)

    def clause(self, relation: Relation, written: ast.Clause, labelled: bool = False) -> Clause:
        """Add a clause. In a `labelled` one, such as a spelling's, the head names a text."""
        self._relation = relation
        self._uses = _variables(written.head, written.body)
        clause = self._add(relation, written.head.place, written.last_line)
        resolve = self._label if labelled else self._term
        clause.parameters = tuple(resolve(argument, TOP) for argument in written.head.arguments)
        clause.body = self._term(written.body, TOP)
        return clause

    def _add(self, relation: Relation, place: Place, last_line: int) -> Clause:
        clause = Clause(len(self.clauses) + 1, relation, place, last_line, (), terms.All(place, ()))
        self.clauses.append(clause)
        relation.clauses.append(clause)
        return clause

    def _label(self, term: ast.Term, expected: int) -> Term:
        if isinstance(term, ast.Name) and not term.arguments:
            return terms.Type(term.place, self.types.of_string(term.text))
        if isinstance(term, ast.Number):
            return terms.Type(term.place, self.types.of_string(str(term.value)))
        return self._term(term, expected)

    def formula(self, term: ast.Term) -> int:
        """The type that a pure formula denotes, or 0 after an error."""
        if self.is_formula(term):
            return self._mask(term)
        for part in ast.walk(term):
            if isinstance(part, ast.Name) and not part.arguments:
                if self.is_formula(part) or part.text in self._broken:
                    continue
                if not self._library_needs(part, f"the type '{part.text}'"):
                    hint = suggestion(part.text, self.types.masks)
                    self.report.error(part.place, f"undefined type '{part.text}'", hint)
            elif not isinstance(part, ast.Not | ast.And | ast.Or | ast.Number):
                self.report.error(part.place, "only types may stand in a type formula")
                break
        return 0

    def is_string(self, term: ast.Term) -> bool:
        return (
            isinstance(term, ast.Name)
            and term.quoted
            and not term.arguments
            and term.text not in self.types.masks
            and term.text not in self._broken
            and (term.text, 0) not in self.relations
        )

    def is_formula(self, term: ast.Term) -> bool:
        if isinstance(term, ast.Name):
            if term.arguments or (term.text, 0) in self.relations:
                return False
            return term.text in self.types.masks or self.is_string(term)
        if isinstance(term, ast.Not | ast.And | ast.Or):
            return all(map(self.is_formula, ast.children(term)))
        return isinstance(term, ast.Number)

    def _mask(self, term: ast.Term) -> int:
        match term:
            case ast.Number():
                return self.types.of_number(term.value)
            case ast.Name():
                return self.types.masks.get(term.text) or self.types.of_string(term.text)
            case ast.Or():
                return union(map(self._mask, term.terms))
            case ast.Not():
                inner = self._mask(term.term)
                mask = self.types.whole(inner) & ~inner
                if inner and not mask:
                    self._unsatisfiable(term, "it leaves out a whole family")
                return mask
        parts = [self._mask(part) for part in ast.children(term)]
        mask = TOP
        for part in parts:
            mask &= part
        if not mask and all(parts):
            self._unsatisfiable(term, "its types exclude each other; write ; for 'or'")
        return mask

    def _unsatisfiable(self, term: ast.Term, hint: str, message: str = "") -> None:
        strings = [t for t in ast.walk(term) if isinstance(t, ast.Name) and self.is_string(t)]
        for string in strings:
            near = suggestion(string.text, self.types.masks)
            if near:
                message = f"'{string.text}' is a string, not a type, so this clause always fails"
                self.report.warning(string.place, message, near)
                return
        self.report.error(term.place, message or f"nothing satisfies `{ast.show(term)}`", hint)

    def _term(self, term: ast.Term, expected: int) -> Term:
        """Resolve a term that describes a node of the type `expected`."""
        if self.is_formula(term):
            return self._type(term, expected)
        match term:
            case ast.Variable() if term.text != "_":
                return terms.Variable(term.place, term.text)
            case ast.Name():
                return self._call(term)
            case ast.Path():
                return self._path(term, expected)
            case ast.And():
                return self._conjunction(term, expected)
            case ast.Or():
                return self._disjunction(term, expected)
            case ast.List():
                return self._list(term, expected)
            case ast.Not():
                self.formula(term.term)
        return terms.All(term.place, ())

    def _type(self, term: ast.Term, expected: int) -> terms.Type:
        mask = self._mask(term)
        for part in term.terms if isinstance(term, ast.Or) else (term,):
            found = mask if part is term else self._mask(part)
            if found and not found & expected:
                self._misplaced(part, expected)
        return terms.Type(term.place, mask)

    def _misplaced(self, term: ast.Term, expected: int) -> None:
        wanted = self.types.describe(expected)
        message = f"nothing satisfies `{ast.show(term)}` here, where the type is `{wanted}`"
        self._unsatisfiable(term, "is a feature missing before it?", message)

    def _conjunction(self, term: ast.And, expected: int) -> Term:
        formulas = tuple(part for part in term.terms if self.is_formula(part))
        if formulas:
            together = ast.And(formulas[0].place, formulas) if formulas[1:] else formulas[0]
            expected = expected & self._type(together, expected).mask or expected
        parts: list[Term] = []
        for part in term.terms:
            if self.is_formula(part):
                parts.append(terms.Type(part.place, self._mask(part)))
                continue
            parts.append(self._term(part, expected))
            if isinstance(part, ast.Path) and part.feature in self.types.features:
                expected = expected & self.types.features[part.feature].domain or expected
        return terms.All(term.place, tuple(parts))

    def _disjunction(self, term: ast.Or, expected: int) -> Term:
        inside = _variables(term)
        names = [name for name, count in inside.items() if self._uses[name] > count]
        shared = tuple(terms.Variable(term.place, name) for name in names)
        relation = Relation(";", len(shared), within=self._relation)
        for branch in term.terms:
            last_line = max(part.place.line for part in ast.walk(branch))
            clause = self._add(relation, branch.place, last_line)
            clause.parameters = shared
            clause.body = self._term(branch, expected)
        return terms.Call(term.place, relation, shared)

    def _list(self, term: ast.List, expected: int) -> Term:
        if not expected & (PAIR if term.items else EMPTY_LIST):
            self._misplaced(term, expected)
        end = terms.Type(term.place, EMPTY_LIST)
        items = tuple(self._term(item, TOP) for item in term.items)
        rest = end if term.rest is None else self._term(term.rest, LIST)
        return terms.List(term.place, items, rest) if items else end

    def _path(self, term: ast.Path, expected: int) -> Term:
        feature = self.types.features.get(term.feature)
        if feature is None:
            if term.feature not in self._broken:
                hint = suggestion(term.feature, self.types.features)
                self.report.error(term.place, f"undefined feature '{term.feature}'", hint)
            self._term(term.value, TOP)
            return terms.All(term.place, ())
        if not feature.domain & expected:
            self._wrong_feature(term, feature, expected)
        path = terms.Path(term.place, feature, self._term(term.value, feature.range))
        if len(feature.cases) == 1:
            return path
        # The type of the value depends on the type of the node, which makes a choice.
        relation = Relation(";", 0, within=self._relation)
        for domain, value in feature.cases:
            held = terms.Path(term.place, feature, terms.Type(term.place, value))
            case = self._add(relation, term.place, term.place.line)
            case.body = terms.All(term.place, (terms.Type(term.place, domain), held))
        return terms.All(term.place, (path, terms.Call(term.place, relation, ())))

    def _wrong_feature(self, term: ast.Path, feature: Feature, expected: int) -> None:
        here = [f for f in self.types.features.values() if f.domain & expected]
        via = [f.name for f in here if f.range & feature.domain]
        hint = f"it belongs to `{self.types.describe(feature.domain)}`"
        self.report.error(
            term.place,
            f"the type `{self.types.describe(expected)}` has no feature '{feature.name}'",
            f"{hint}; did you mean '{via[0]}:{feature.name}'?" if via else hint,
        )

    def _call(self, term: ast.Name) -> Term:
        arguments = tuple(self._term(argument, TOP) for argument in term.arguments)
        relation = self.relations.get((term.text, len(arguments)))
        if relation is not None:
            return terms.Call(term.place, relation, arguments)
        if term.text not in self._broken:
            self.undefined(term, len(arguments))
        return terms.All(term.place, ())

    def _library_needs(self, name: ast.Name, what: str) -> bool:
        """Report a name that a library leaves to the grammar, at the include. False elsewhere."""
        include = self._sources.libraries.get(name.place.file)
        if include is not None and what not in self._missing:
            self._missing.add(what)
            library = os.path.basename(name.place.file)
            near = difflib.get_close_matches(name.text, sorted(self._sources.own_names()), 1, 0.75)
            hint = f"declare it; {library} uses it on line {name.place.line}"
            if near:
                hint = f"if your '{near[0]}' is meant, rename it to '{name.text}'"
            message = f"{library} needs {what}, which this grammar does not declare"
            self.report.error(include, message, hint)
        return include is not None

    def undefined(self, name: ast.Name, arity: int) -> None:
        """Report that there is no relation of this name and arity."""
        arities = sorted(count for text, count in self.relations if text == name.text)
        if arities:
            noun = "argument" if arities == [1] else "arguments"
            takes = f"{' or '.join(map(str, arities))} {noun}"
            message = f"wrong arity: '{name.text}' takes {takes}, not {arity}"
            defined = self.relations[name.text, arities[0]].clauses
            hint = f"it is defined at {defined[0].place}" if defined else ""
            self.report.error(name.place, message, hint)
            return
        what = (
            f"the relation '{name.text}/{arity}'"
            if arity
            else f"the type or relation '{name.text}'"
        )
        if self._library_needs(name, what):
            return
        alike = [text for text, count in self.relations if count == arity]
        if arity:
            hint = suggestion(name.text, alike) or suggestion(
                name.text, dict(self.relations.keys())
            )
            self.report.error(name.place, f"undefined relation '{name.text}/{arity}'", hint)
        else:
            hint = suggestion(name.text, [*alike, *self.types.masks])
            self.report.error(name.place, f"undefined type or relation '{name.text}'", hint)
