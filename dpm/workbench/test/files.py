"""Testing a grammar against one file of expected forms."""

from __future__ import annotations

from dpm.files import read_text
from dpm.lookup.session import Session
from dpm.workbench.test import expectations, judging
from dpm.workbench.test.expectations import BadRow, Expectation


def share(part: int, whole: int) -> str:
    """Rounded down, so that 100% means all."""
    return f"{1000 * part // (whole or 1) / 10:.1f}%"


def judge_file(
    session: Session, path: str, spelling: str | None, allow_extra: bool
) -> tuple[judging.Outcome, str]:
    """The outcome, and a line that sums it up."""
    settings, profile = session.settings, session.resources.profile
    if spelling not in profile.readings:
        session.resources.spelling(spelling)
    text = read_text(path, settings.limits, settings.encoding)
    rows = [
        row._replace(spelling=row.spelling or spelling) if isinstance(row, Expectation) else row
        for row in expectations.read(text, path, list(profile.texts), settings.limits)
    ]
    passed, failed, problems = outcome = judging.run(session, rows, allow_extra)
    faults = sum(isinstance(problem, BadRow) for problem in problems)
    named = dict.fromkeys(r.spelling for r in rows if isinstance(r, Expectation) and r.spelling)
    summary = f"{path}: {passed:,} passed" + f", {failed:,} failed" * bool(failed)
    summary += f", {faults:,} not readable" * bool(faults)
    return outcome, summary + f" ({', '.join(named)})" * bool(named)
