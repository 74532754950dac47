"""A grammar as it was written."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from dpm.errors import Place


@dataclass(frozen=True, slots=True)
class Name:
    """A type, a string or a call; only the declarations tell which."""

    place: Place
    text: str
    quoted: bool = False
    arguments: tuple[Term, ...] = ()


@dataclass(frozen=True, slots=True)
class Variable:
    place: Place
    text: str


@dataclass(frozen=True, slots=True)
class Number:
    place: Place
    value: int


@dataclass(frozen=True, slots=True)
class Path:
    place: Place
    feature: str
    value: Term


@dataclass(frozen=True, slots=True)
class Not:
    place: Place
    term: Term


@dataclass(frozen=True, slots=True)
class And:
    place: Place
    terms: tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Or:
    place: Place
    terms: tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class List:
    place: Place
    items: tuple[Term, ...]
    rest: Term | None


Term = Name | Variable | Number | Path | Not | And | Or | List


@dataclass(frozen=True, slots=True)
class Clause:
    head: Name
    body: Term
    last_line: int


@dataclass(frozen=True, slots=True)
class Partition:
    parent: Name
    members: tuple[Name, ...]


@dataclass(frozen=True, slots=True)
class Alias:
    name: Name
    formula: Term


@dataclass(frozen=True, slots=True)
class Features:
    owner: Name
    features: tuple[Path, ...]


@dataclass(frozen=True, slots=True)
class Directive:
    call: Name


Statement = Clause | Partition | Alias | Features | Directive


def children(term: Term) -> tuple[Term, ...]:
    match term:
        case Name():
            return term.arguments
        case Path():
            return (term.value,)
        case Not():
            return (term.term,)
        case And() | Or():
            return term.terms
        case List():
            return term.items if term.rest is None else (*term.items, term.rest)
    return ()


def walk(*terms: Term) -> Iterator[Term]:
    """Every subterm, in written order."""
    stack = list(reversed(terms))
    while stack:
        term = stack.pop()
        yield term
        stack.extend(reversed(children(term)))


def quote(name: str) -> str:
    """A name as it must be written."""
    if name.isidentifier() and not (name[0].isupper() or name[0] == "_"):
        return name
    return _quoted(name)


def _quoted(name: str) -> str:
    return "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"


def show(term: Term, tight: bool = False) -> str:
    """A term as source text."""
    match term:
        case Name():
            name = _quoted(term.text) if term.quoted else term.text
            return f"{name}({', '.join(map(show, term.arguments))})" if term.arguments else name
        case Variable():
            return term.text
        case Number():
            return str(term.value)
        case Path():
            return f"{quote(term.feature)}:{show(term.value, True)}"
        case Not():
            return "~" + show(term.term, True)
        case List():
            rest = "" if term.rest is None else f" | {show(term.rest)}"
            return f"[{', '.join(map(show, term.items))}{rest}]"
        case And():
            text = " & ".join(show(part, isinstance(part, Or)) for part in term.terms)
        case Or():
            text = " ; ".join(map(show, term.terms))
    return f"({text})" if tight else text
