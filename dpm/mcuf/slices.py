"""What one of a file's several paradigms needs of it, so that an edit to another compiles nothing.

This is program slicing by reachability: a relation that only other paradigms call is left out.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from dpm.mcuf import ast

Key = tuple[str, int]

# The directives that say nothing of which proofs win, or how they are spelled.
_IDLE = (
    *("rule", "compound", "cost", "before", "after", "entries", "part", "principal_part"),
    *("capitalized", "open_class", "conllu_lemma", "affix", "copy", "rare"),
)


def key_of(name: ast.Name) -> Key:
    return name.text, len(name.arguments)


def reached(clauses: Mapping[Key, list[ast.Clause]], names: Iterable[str]) -> set[Key]:
    """The relations that these call. A call with a wrong arity counts for every arity."""
    by_name: dict[str, list[Key]] = {}
    for key in clauses:
        by_name.setdefault(key[0], []).append(key)
    agenda = [key for name in names for key in by_name.get(name, ())]
    found: set[Key] = set()
    while agenda:
        key = agenda.pop()
        for clause in clauses[key] if key not in found else ():
            for term in ast.walk(*clause.head.arguments, clause.body):
                if isinstance(term, ast.Name) and key_of(term) in clauses:
                    agenda.append(key_of(term))
                elif isinstance(term, ast.Name) and term.arguments:
                    agenda += by_name.get(term.text, ())
        found.add(key)
    return found


def by_relation(written: Iterable[ast.Clause]) -> dict[Key, list[ast.Clause]]:
    clauses: dict[Key, list[ast.Clause]] = {}
    for clause in written:
        clauses.setdefault(key_of(clause.head), []).append(clause)
    return clauses


def foreign(
    written: Sequence[ast.Clause], directives: Mapping[str, list[ast.Name]], paradigm: int
) -> set[Key]:
    """The relations that only the other paradigms reach. `paradigm` counts from 0."""
    heads = (call.arguments[0] for call in directives["paradigm"])
    names = list(dict.fromkeys(head.text for head in heads if isinstance(head, ast.Name)))
    own, others = names[paradigm : paradigm + 1], names[:paradigm] + names[paradigm + 1 :]
    if not others:
        return set()
    calls = (call for kind, found in directives.items() for call in found if kind not in _IDLE)
    named = (a for call in calls if call.text != "paradigm" for a in call.arguments)
    run = [name.text for name in named if isinstance(name, ast.Name) and name.text not in others]
    clauses = by_relation(written)
    return reached(clauses, others) - reached(clauses, own + run)


def essence(statements: Iterable[ast.Statement], left_out: set[Key]) -> str:
    """All that a paradigm's oracle may depend on, without the comments and the layout."""
    lines = []
    for statement in statements:
        match statement:
            case ast.Clause(head, body) if key_of(head) not in left_out:
                lines.append(f"{ast.show(head)} := {ast.show(body)}")
            case ast.Partition(parent, members):
                lines.append(f"{ast.show(parent)} = {' | '.join(map(ast.show, members))}")
            case ast.Alias(name, formula):
                lines.append(f"{ast.show(name)} is {ast.show(formula)}")
            case ast.Features(owner, features):
                lines.append(f"{ast.show(owner)} :: {', '.join(map(ast.show, features))}")
            case ast.Directive(call) if call.text not in _IDLE:
                lines.append(f":- {ast.show(call)}")
    return "\n".join(lines)
