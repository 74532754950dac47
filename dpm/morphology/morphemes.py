"""The morphemes that a grammar declares: relations whose positions are an affix or a copy."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from dpm.mcuf import ast
from dpm.mcuf.program import Program
from dpm.mcuf.terms import Relation


class Meaning(NamedTuple):
    """In the cells of `where`, a morpheme expresses the labels that fall under one of `types`."""

    where: int
    types: list[int]


class Morpheme(NamedTuple):
    """`labels` are those that it has in every cell."""

    name: str
    copies: bool
    labels: list[str]
    meanings: list[Meaning]


def morphemes_of(program: Program, category: Callable[[ast.Term], int]) -> dict[Relation, Morpheme]:
    """Mistakes go to the program's report. `category` gives the type of a formula."""
    found: dict[Relation, Morpheme] = {}
    for directive in ("affix", "copy"):
        for call in program.directives[directive]:
            name, *rest = call.arguments
            if not isinstance(name, ast.Name) or name.arguments:
                hint = f"write its name alone, as in `:- {directive}(plural, pl).`"
                program.report.error(name.place, f"'{directive}' starts with a relation", hint)
                continue
            relations = [r for r in program.relations.values() if r.name == name.text]
            if not relations and name.text not in program.broken:
                program.resolver.undefined(name, 1)
            morpheme = Morpheme(name.text, directive == "copy", [], [])
            for relation in relations:
                morpheme = found.setdefault(relation, morpheme)
            if morpheme.copies != (directive == "copy"):
                program.report.error(name.place, f"'{name.text}' is declared as an affix too")
            for term in rest:
                if isinstance(term, ast.Name) and program.resolver.is_string(term):
                    morpheme.labels.append(term.text)
                elif where := category(term):
                    types = [program.types.masks.get(text, 0) for text in _affirmed(term)]
                    morpheme.meanings.append(Meaning(where, types))
    return found


def _affirmed(formula: ast.Term) -> Iterator[str]:
    """The types that a formula names outside any negation."""
    if isinstance(formula, ast.Name):
        yield formula.text
    elif not isinstance(formula, ast.Not):
        for part in ast.children(formula):
            yield from _affirmed(part)
