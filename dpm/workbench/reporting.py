"""The tools of the workbench, each with its outcome as a report."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from dpm.errors import InputError
from dpm.language.language import Language
from dpm.lookup.settings import Settings
from dpm.workbench.render.grids import Grid
from dpm.workbench.render.pages import Block, Line
from dpm.workbench.reports import Problem, Report, Verdict


def paradigm(
    language: Language,
    root: str | None,
    category: str,
    lemma: str | None,
    spelling: str | None,
    names: bool,
) -> Report:
    from dpm.workbench.paradigm.request import tables_for

    grids, remark = tables_for(language, root, category, lemma, spelling, names=names)
    if not grids:
        raise InputError(remark)
    return Report([*grids, *_prose(remark.splitlines())])


def explain(
    language: Language, subject: str, category: str | None, form: str | None, spelling: str | None
) -> Report:
    from dpm.workbench.explain.cell import Style
    from dpm.workbench.whole import explaining

    return Report(explaining.explain(language, Style(spelling), subject, category, form))


def test(language: Language, path: str, spelling: str | None, allow_extra: bool) -> Verdict:
    from dpm.workbench.test.expectations import BadRow
    from dpm.workbench.test.files import judge_file

    outcome, summary = judge_file(language, path, spelling, allow_extra)
    problems = []
    for found in outcome.problems:
        if isinstance(found, BadRow):
            line, message = found.line, found.cause
        else:
            line, message = found.row.line, f"{found.row.name}: {found.message}"
        problems.append(Problem(path, line, 1, "error", message))
    return _verdict(problems, [summary])


def check(settings: Settings) -> Verdict:
    from dpm.workbench.whole import checking

    found = checking.check(settings, lambda stage, count: None)
    problems = [
        Problem(*d.place, d.severity, f"{d.message}; {d.hint}" if d.hint else d.message)
        for d in found.diagnostics
    ]
    return _verdict(problems, found.summary(settings.path))


def _verdict(problems: Sequence[Problem], summary: Sequence[str]) -> Verdict:
    rows = [[f"{p.file}:{p.line}", p.severity, p.message] for p in problems]
    table = [Grid(["place", "severity", "problem"], rows, stubs=0)] if rows else []
    return Verdict([*table, *_prose(summary)], problems)


def _prose(texts: Iterable[str]) -> list[Block]:
    lines = [Line(text) for text in texts]
    return [lines] if lines else []
