"""Warnings that need no proof, and so can be given beside errors."""

from __future__ import annotations

import difflib
from collections import Counter
from collections.abc import Iterable, Iterator

from dpm.errors import suggestion
from dpm.mcuf import ast
from dpm.mcuf.program import Program
from dpm.mcuf.slices import Key, by_relation, key_of, reached

NEVER_USED = "is never used"
TEXT_DIRECTIVES = ("spelling", "reading", "letters", "unimorph", "glosses", "conllu")
# Shorter strings are close to some type by chance, and so are those less alike than this.
_SHORTEST, _LIKENESS = 3, 0.75


def _relations(program: Program) -> tuple[dict[Key, list[ast.Clause]], set[Key]]:
    """The clauses of each relation, and the relations that spellings and the like lead to."""
    clauses = by_relation(program.written)
    names = (name.text for directive in TEXT_DIRECTIVES for name in program.named_by(directive))
    return clauses, reached(clauses, names)


def lint_strings(program: Program) -> None:
    """Add the strings that seem meant as types to the program's report."""
    clauses, texts = _relations(program)
    for clause in program.written:
        # The heads of a spelling hold texts, which may look like any type.
        parts = clause.head.arguments if key_of(clause.head) not in texts else ()
        for string in _strings_for_types(program, clauses, (*parts, clause.body)):
            _near_type(program, string)


def lint(program: Program) -> None:
    """Add the variables and relations that go unused to the program's report."""
    clauses, texts = _relations(program)
    for clause in program.written:
        _lone_variables(program, clause)
    _layers_without_segments(program, clauses)
    if program.directives["paradigm"] or program.directives["words"]:
        naming = ("paradigm", "lexicon", "clitics", "guess_roots")
        named = [name.text for directive in naming for name in program.named_by(directive)]
        if not program.directives["paradigm"]:
            # Plain words run no library, but must define what an included one calls.
            libraries = program.sources.libraries
            named += [key[0] for key, own in clauses.items() if own[0].head.place.file in libraries]
        # A statement that could not be read may have called anything that it names.
        used = texts | reached(clauses, [*named, *program.broken])
        for key, written in clauses.items():
            place = written[0].head.place
            if key not in used and place.file not in program.sources.libraries:
                message = f"{program.relations[key]} {NEVER_USED}"
                program.report.warning(place, message, _how_to_use(program, written))


def _layers_without_segments(program: Program, clauses: dict[Key, list[ast.Clause]]) -> None:
    """A spelling whose layers never look at a segment would print its marks alone."""
    calls = [*program.directives["spelling"], *program.directives["reading"]]
    declared = [[name for name in c.arguments if isinstance(name, ast.Name)] for c in calls]
    writers = {"plain", *(names[0].text for names in declared)}
    for spelling, *layers in declared:
        names = {layer.text for layer in layers}
        if names and names.isdisjoint(writers) and all((n, 1) in clauses for n in names):
            bodies = (c.body for key in reached(clauses, names) for c in clauses[key])
            if not any(isinstance(t, ast.Path) and t.feature == "seg" for t in ast.walk(*bodies)):
                message = f"no layer of '{spelling.text}' writes the segments"
                program.report.warning(spelling.place, message, "add plain, or another spelling")


def _how_to_use(program: Program, clauses: list[ast.Clause]) -> str:
    """A relation with texts in its heads lacks a directive, and not a caller."""
    heads = [clause.head.arguments for clause in clauses]
    if any(len(head) == 1 and program.resolver.is_string(head[0]) for head in heads):
        name = ast.quote(clauses[0].head.text)
        return f"if it is a spelling, declare it with `:- spelling({name}).`"
    return "call it, or remove it"


def _lone_variables(program: Program, clause: ast.Clause) -> None:
    variables = [t for t in ast.walk(clause.head, clause.body) if isinstance(t, ast.Variable)]
    counts = Counter(variable.text for variable in variables)
    for variable in variables:
        if counts[variable.text] == 1 and not variable.text.startswith("_"):
            others = counts.keys() - {variable.text, "_"}
            hint = suggestion(variable.text, others) or "write _ if it may be anything"
            program.report.warning(
                variable.place, f"the variable {variable.text} is used only once", hint
            )


def _holds_text(program: Program, term: ast.Term) -> bool:
    feature = program.types.features.get(term.feature) if isinstance(term, ast.Path) else None
    return feature is not None and bool(feature.range & program.types.string)


def _strings_for_types(
    program: Program, clauses: dict[Key, list[ast.Clause]], terms: Iterable[ast.Term]
) -> Iterator[ast.Name]:
    """The strings among terms, but for those that plainly go where text belongs, like a gloss."""
    for term in terms:
        inner = ast.children(term)
        if _holds_text(program, term):
            continue
        if isinstance(term, ast.Name) and inner:
            callees = clauses.get(key_of(term), [])
            inner = tuple(t for i, t in enumerate(inner) if not _takes_text(program, callees, i))
        elif isinstance(term, ast.Name) and program.resolver.is_string(term):
            yield term
        yield from _strings_for_types(program, clauses, inner)


def _takes_text(program: Program, clauses: list[ast.Clause], index: int) -> bool:
    for clause in clauses:
        parameter = clause.head.arguments[index]
        paths = [term for term in ast.walk(clause.body) if _holds_text(program, term)]
        names = {term.text for term in ast.walk(*paths) if isinstance(term, ast.Variable)}
        if isinstance(parameter, ast.Variable) and parameter.text in names:
            return True
    return False


def _near_type(program: Program, string: ast.Name) -> None:
    if len(string.text) < _SHORTEST or any(
        found.place == string.place for found in program.report.diagnostics
    ):
        return
    near = difflib.get_close_matches(string.text[:100], program.types.masks, 1, _LIKENESS)
    if near:
        message = f"'{string.text}' is a string, but it is close to the name of a type"
        program.report.warning(string.place, message, f"did you mean '{near[0]}'?")
