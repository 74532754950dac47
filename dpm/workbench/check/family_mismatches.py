"""Warnings for a term of one family where another is needed, each with the likely cure."""

from __future__ import annotations

from collections.abc import Iterator

from dpm.errors import Diagnostic, clipped
from dpm.mcuf import ast, terms
from dpm.mcuf.program import Program
from dpm.mcuf.terms import Clause
from dpm.mcuf.types import LIST, TOP, Types
from dpm.workbench.check.family_inference import Inference, Mismatch, Sort
from dpm.workbench.render.citations import Citations

_LONGEST_PATH = 3


def mismatches(program: Program) -> dict[Diagnostic, Clause]:
    """Each warning with its clause. A line that has a finding already gets no other."""
    inference, citations = Inference(program), Citations(program)
    told = {found.place[:2] for found in program.report.diagnostics}
    found = {}
    for mismatch in sorted(inference.mismatches, key=lambda m: (m.clause.index, m.term.place)):
        place, types = mismatch.term.place, program.types
        written = citations.term(place, isinstance(mismatch.term, terms.Type))
        if written is None or place.file in program.sources.libraries or place[:2] in told:
            continue
        given, needed = mismatch.given, mismatch.need.sort
        items = bool(given.families & needed.families)
        message = (
            f"`{clipped(ast.show(written))}` is of the family {_name(types, given, items)}, "
            f"but {mismatch.need.by} needs {_name(types, needed, True)}"
        )
        hint = _hint(inference, mismatch, written)
        line = program.report.source_line(place)
        found[Diagnostic(place, message, hint, "warning", line)] = mismatch.clause
    return found


def _name(types: Types, sort: Sort, items: bool) -> str:
    name = f"`{types.describe(sort.families)}`"
    if items and sort.families == LIST and sort.items not in (0, TOP):
        name += f" of `{types.describe(sort.items)}`"
    return name


def _hint(inference: Inference, mismatch: Mismatch, written: ast.Term) -> str:
    given, needed = mismatch.given.families, mismatch.need.sort
    text, program = written, inference.program
    if isinstance(written, ast.List) and len(written.items) == 1 and written.rest is None:
        given, text = mismatch.given.items, written.items[0]
    if given & needed.families and text is not written:
        return f"did you mean `{clipped(ast.show(text))}`?"
    if needed.families == LIST and not isinstance(written, ast.Variable):
        return "write a list in brackets, with commas between its items"
    roles = inference.declared.get(mismatch.clause.relation, ())
    if given == program.types.string and any(role.sort.families == given for role in roles):
        return (
            f"the text goes in the head: `{mismatch.clause.relation.name}({ast.show(text)}) := ...`"
        )
    cures = [*_wrapped(inference, text, given, needed.families)][:1]
    cures += [*_under_features(program.types, text, given, needed.families)][:1]
    if not cures or given == TOP:
        return "no value is of both families, so this can never hold"
    return f"did you mean {' or '.join(f'`{clipped(cure)}`' for cure in cures)}?"


def _wrapped(inference: Inference, term: ast.Term, given: int, needed: int) -> Iterator[str]:
    """The term as the argument of a relation that only puts it under features."""
    for relation, (result, *slots) in inference.signatures.items():
        body = relation.clauses[0].body
        if relation.within or len(slots) != 1 or len(relation.clauses) != 1:
            continue
        while isinstance(body, terms.Path):
            body = body.value
        fits = result and slots[0] and (result.families, slots[0].families) == (needed, given)
        if fits and isinstance(body, terms.Variable):
            yield f"{ast.quote(relation.name)}({ast.show(term)})"


def _under_features(types: Types, term: ast.Term, given: int, needed: int) -> Iterator[str]:
    """The term under the paths that lead from one family to the other, shortest first."""
    features = [f for f in types.features.values() if f not in (types.first, types.rest)]
    paths, seen = [("", needed)], needed
    for _ in range(_LONGEST_PATH):
        paths = [
            (f"{path}{ast.quote(feature.name)}:", types.whole(feature.range))
            for path, families in paths
            for feature in features
            if feature.domain & families and feature.range & ~seen
        ]
        paths = list({families: (path, families) for path, families in reversed(paths)}.values())
        for path, families in reversed(paths):
            seen |= families
            if families & given:
                yield path + ast.show(term, tight=True)
