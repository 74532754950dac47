"""Clauses with every name resolved: what the solver and the workbench prove."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from dpm.errors import Place
from dpm.mcuf.ast import quote
from dpm.mcuf.types import Feature


@dataclass(frozen=True, slots=True)
class Type:
    place: Place
    mask: int


@dataclass(frozen=True, slots=True)
class Variable:
    place: Place
    name: str


@dataclass(frozen=True, slots=True)
class Path:
    place: Place
    feature: Feature
    value: Term


@dataclass(frozen=True, slots=True)
class All:
    """A conjunction. With no terms it says nothing."""

    place: Place
    terms: tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class List:
    place: Place
    items: tuple[Term, ...]
    rest: Term


@dataclass(frozen=True, slots=True)
class Call:
    place: Place
    relation: Relation
    arguments: tuple[Term, ...]


Term = Type | Variable | Path | All | List | Call


@dataclass(eq=False, repr=False)
class Clause:
    """A written clause, or a branch of a `;`. Indices count from 1, since 0 is epsilon."""

    index: int
    relation: Relation
    place: Place
    last_line: int
    parameters: tuple[Term, ...]
    body: Term

    def __repr__(self) -> str:
        return f"{self.relation} at {self.place.file}:{self.place.line}"


@dataclass(eq=False, repr=False)
class Relation:
    """A relation. A disjunction is one too, with `within` naming the relation that holds it."""

    name: str
    arity: int
    builtin: bool = False
    within: Relation | None = None
    clauses: list[Clause] = field(default_factory=list)

    def __repr__(self) -> str:
        return str(self.within) if self.within else f"{quote(self.name)}/{self.arity}"


def walk(*terms: Term) -> Iterator[Term]:
    """Every subterm, in written order."""
    stack = list(reversed(terms))
    while stack:
        term = stack.pop()
        yield term
        match term:
            case Path():
                stack.append(term.value)
            case All():
                stack.extend(reversed(term.terms))
            case List():
                stack.extend((term.rest, *reversed(term.items)))
            case Call():
                stack.extend(reversed(term.arguments))


def calls(clause: Clause) -> Iterator[Call]:
    return (term for term in walk(*clause.parameters, clause.body) if isinstance(term, Call))
