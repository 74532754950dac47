"""Quoting a grammar: where a clause stands, and what it says at a place."""

from __future__ import annotations

from dpm.errors import Place
from dpm.mcuf import ast
from dpm.mcuf.program import Program
from dpm.mcuf.terms import Clause
from dpm.workbench.structures import formula

_LONGEST = 120


def span(clause: Clause) -> str:
    """`file:71-74`."""
    place = clause.place
    return f"{place.file}:{place.line}" + f"-{clause.last_line}" * (clause.last_line > place.line)


class Citations:
    def __init__(self, program: Program) -> None:
        self._program = program

    def _enclosing(self, place: Place) -> list[ast.Term]:
        """The written terms that hold a place, from the clause's head or body inwards."""
        for clause in reversed(self._program.written):
            if clause.head.place.file == place.file and clause.head.place <= place:
                chain: list[ast.Term] = []
                inner: tuple[ast.Term, ...] = (clause.head, clause.body)
                while started := [term for term in inner if term.place <= place]:
                    chain.append(started[-1])
                    inner = ast.children(started[-1])
                return chain
        return []

    def conjuncts(self, place: Place | None, mask: int) -> dict[str, int]:
        """The parts of a type as it is written at a place, or else a formula, with their masks."""
        resolver = self._program.resolver
        for term in self._enclosing(place) if place else ():
            if (
                term.place == place
                and resolver._is_formula(term)
                and resolver.formula(term) == mask
            ):
                parts = term.terms if isinstance(term, ast.And) else (term,)
                return {ast.show(part, len(parts) > 1): resolver.formula(part) for part in parts}
        return {formula(self._program.types, mask): mask}

    def quote(self, place: Place) -> str:
        """The clause that starts at a place, or the largest part there that is no `&` or `;`."""
        whole = (c for c in self._program.written if c.head.place == place)
        texts = [f"{ast.show(clause.head)} := {ast.show(clause.body)}." for clause in whole]
        texts += [
            ast.show(t) for t in self._enclosing(place) if not isinstance(t, ast.And | ast.Or)
        ]
        return next((text for text in texts if len(text) <= _LONGEST), "")
