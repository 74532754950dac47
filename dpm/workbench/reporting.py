"""The tools of the workbench, each with its outcome as a report."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from dpm.errors import InputError
from dpm.lookup.session import Session
from dpm.lookup.settings import Settings
from dpm.workbench.render.grids import Grid
from dpm.workbench.render.pages import Block, Line
from dpm.workbench.reports import Problem, Report, Verdict


def paradigm(
    session: Session, root: str | None, category: str, lemma: str | None, spelling: str | None
) -> Report:
    from dpm.workbench.paradigm.request import tables_for

    grids, remark = tables_for(session, root, category, lemma, spelling)
    if not grids:
        raise InputError(remark)
    return Report([*grids, *_prose(remark.splitlines())])


def explain(
    session: Session, subject: str, category: str | None, form: str | None, spelling: str | None
) -> Report:
    from dpm.workbench.explain.cell import Explainer, Style
    from dpm.workbench.explain.word import Inquiry, is_word

    with session.lock:
        if session.build:
            # This raises if the file is no longer the one that the oracle was compiled from.
            _ = session.build.model
        if category is None and form is None and is_word(session, subject):
            return Report(Inquiry(session, Style(spelling), subject).blocks())
        return Report(Explainer(session, Style(spelling)).cell(subject, category or "", form))


def test(session: Session, path: str, spelling: str | None, allow_extra: bool) -> Verdict:
    from dpm.workbench.test.expectations import BadRow
    from dpm.workbench.test.files import judge_file

    outcome, summary = judge_file(session, path, spelling, allow_extra)
    problems = []
    for found in outcome.problems:
        if isinstance(found, BadRow):
            line, message = found.line, found.cause
        else:
            line, message = found.row.line, f"{found.row.name}: {found.message}"
        problems.append(Problem(path, line, 1, "error", message))
    return _verdict(problems, [summary])


def check(settings: Settings) -> Verdict:
    from dpm.workbench.check import findings

    found = findings.check(settings, lambda stage, count: None)
    problems = [
        Problem(*d.place, d.severity, d.message + f"; {d.hint}" * bool(d.hint))
        for d in found.diagnostics
    ]
    return _verdict(problems, found.summary(settings.path))


def _verdict(problems: Sequence[Problem], summary: Sequence[str]) -> Verdict:
    rows = [[f"{p.file}:{p.line}", p.severity, p.message] for p in problems]
    table = [Grid(["place", "severity", "problem"], rows, stubs=0)] * bool(rows)
    return Verdict([*table, *_prose(summary)], problems)


def _prose(texts: Iterable[str]) -> list[Block]:
    lines = [Line(text) for text in texts]
    return [lines] if lines else []
