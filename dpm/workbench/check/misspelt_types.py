"""A slip in a partition declares a new type, and cuts a family in two.

segment = vowel | consonnat.
consonant = k | t.              % a family of its own, so k and t are no segments
"""

from __future__ import annotations

import difflib
from collections import Counter
from collections.abc import Iterator

from dpm.mcuf import ast
from dpm.mcuf.program import Program

# Shorter names are alike by chance, and so are those less alike than this.
_SHORTEST, _LIKENESS = 4, 0.75


def lint_partitions(program: Program) -> None:
    """Warn at the rarer of two like names, where one heads a family that no feature holds."""
    statements, types = program.sources.statements, program.types
    partitions = [s for s in statements if isinstance(s, ast.Partition)]
    declared: dict[str, ast.Name] = {}
    for name in (name for p in partitions for name in (p.parent, *p.members)):
        declared.setdefault(name.text, name)
    divided, uses = {p.parent.text for p in partitions}, Counter(_used(statements))
    held = {name for s in statements if isinstance(s, ast.Features) for name in _used([s])}
    for family in types.families:
        head = family.name
        if head not in declared or len(head) < _SHORTEST or not held.isdisjoint(family.conditions):
            continue
        others = [name for name in types.masks if name not in family.conditions]
        for near in difflib.get_close_matches(head[:100], others, 1, _LIKENESS):
            member_is_wrong = near in declared and near not in divided and uses[near] <= uses[head]
            wrong, right = (near, head) if member_is_wrong else (head, near)
            if not uses[wrong] and declared[wrong].place.file not in program.sources.libraries:
                if member_is_wrong:
                    message = f"'{wrong}' is never used, and '{right}' is a member of nothing"
                else:
                    message = f"'{wrong}' is never used, and is a member of nothing"
                program.report.warning(declared[wrong].place, message, f"did you mean '{right}'?")


def _used(statements: list[ast.Statement]) -> Iterator[str]:
    """The names that stand outside partitions."""
    for statement in statements:
        terms: tuple[ast.Term, ...] = ()
        if isinstance(statement, ast.Clause):
            terms = (*statement.head.arguments, statement.body)
        elif isinstance(statement, ast.Alias):
            terms = (statement.formula,)
        elif isinstance(statement, ast.Features):
            terms = (statement.owner, *statement.features)
        elif isinstance(statement, ast.Directive):
            terms = statement.call.arguments
        yield from (term.text for term in ast.walk(*terms) if isinstance(term, ast.Name))
