"""Quoting a grammar: where a clause stands, and what it says at a place."""

from __future__ import annotations

import os

from dpm.errors import Place
from dpm.mcuf import ast
from dpm.mcuf.locate import SHIPPED
from dpm.mcuf.program import Program
from dpm.mcuf.terms import Clause
from dpm.workbench.render.columns import GLUE
from dpm.workbench.render.structures import formula

_LONGEST = 120


def cite(file: str, lines: int | str) -> str:
    """`file:lines` as one word. A file that ships with dpm is named without the folder of dpm."""
    inside = file.removeprefix(SHIPPED + os.sep)
    if os.path.dirname(inside).partition(os.sep)[0] in ("", "grammars"):
        file = inside
    return f"{file.replace(' ', GLUE)}:{lines}"


def span(clause: Clause) -> str:
    """`file:71-74`."""
    file, line, _ = clause.place
    return cite(file, f"{line}-{clause.last_line}" if clause.last_line > line else line)


class Citations:
    def __init__(self, program: Program) -> None:
        self._program = program

    def enclosing(self, place: Place) -> list[ast.Term]:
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

    def term(self, place: Place, formula: bool) -> ast.Term | None:
        """The largest type formula that starts at a place, or else the smallest term."""
        found = [term for term in self.enclosing(place) if term.place == place]
        formulas = filter(self._program.resolver.is_formula, found * formula)
        return next(formulas, found[-1] if found else None)

    def conjuncts(self, place: Place | None, mask: int) -> dict[str, int]:
        """The parts of a type as it is written at a place, or else a formula, with their masks."""
        resolver = self._program.resolver
        for term in self.enclosing(place) if place else ():
            if term.place == place and resolver.is_formula(term) and resolver.formula(term) == mask:
                parts = term.terms if isinstance(term, ast.And) else (term,)
                return {ast.show(part, len(parts) > 1): resolver.formula(part) for part in parts}
        return {formula(self._program.types, mask): mask}

    def gist(self, clause: Clause) -> str:
        """The body of a written clause, or the branch of a `;`."""
        chain = self.enclosing(clause.place)
        if clause.relation.within:
            branches = (t for o in chain if isinstance(o, ast.Or) for t in o.terms)
            return next((ast.show(t) for t in branches if t.place == clause.place), "")
        written = (c for c in self._program.written if c.head.place == clause.place)
        return next((ast.show(c.body) for c in written), "")

    def quote(self, place: Place) -> str:
        """The clause that starts at a place, or the largest part there that is no `&` or `;`."""
        whole = (c for c in self._program.written if c.head.place == place)
        texts = [f"{ast.show(clause.head)} := {ast.show(clause.body)}." for clause in whole]
        texts += [ast.show(t) for t in self.enclosing(place) if not isinstance(t, ast.And | ast.Or)]
        return next((text for text in texts if len(text) <= _LONGEST), "")
