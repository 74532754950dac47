"""Testing a grammar against one file of expected forms."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress

from dpm.errors import DpmError, note
from dpm.files import read_text
from dpm.lookup.session import Session
from dpm.morphology.alphabet import Alphabet
from dpm.workbench.test import expectations, judging, keys
from dpm.workbench.test.expectations import BadRow, Expectation, Row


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
    read = expectations.read(text, path, list(profile.texts), settings.limits)
    rows = [
        row._replace(spelling=row.spelling or spelling) if isinstance(row, Expectation) else row
        for row in expectations.one_form_each(read, session.resources)
    ]
    # UniMorph lists a form for each cell, and not every variant.
    unimorph = any(isinstance(row, Expectation) and row.key == "lemma" for row in rows)
    resolved, failures = keys.resolve(session, rows)
    resolved = list(_with_one_root(session.resources.alphabet, resolved, path))
    outcome = judging.run(session, resolved, allow_extra or unimorph, _direction(path))
    passed, failed = outcome.passed, outcome.failed + len(failures)
    problems = [*outcome.problems, *_once_each(failures)]
    problems.sort(key=lambda p: p.line if isinstance(p, BadRow) else p.row.line)
    faults = sum(isinstance(problem, BadRow) for problem in problems)
    named = dict.fromkeys(r.spelling for r in rows if isinstance(r, Expectation) and r.spelling)
    summary = f"{path}: {passed:,} passed" + f", {failed:,} failed" * bool(failed)
    summary += f", {faults:,} not readable" * bool(faults)
    summary += f" ({', '.join(named)})" * bool(named)
    summary += f"; {share(passed, passed + failed + faults)} passed" * unimorph
    return judging.Outcome(passed, failed, problems), summary


def _with_one_root(alphabet: Alphabet, rows: list[Row], path: str) -> Iterator[Row]:
    """Capitals are settled as in a lexicon. A root that cannot be read is left to be judged."""
    warned = set()
    for row in rows:
        if isinstance(row, Expectation):
            with suppress(DpmError):
                box, doubt = alphabet.read_listed(row.root)
                if doubt and doubt not in warned:
                    warned.add(doubt)
                    note(f"{path}:{row.line}: warning: {doubt}")
                if doubt:
                    row = row._replace(root=alphabet.show(box), title=row.name)
        yield row


def _direction(path: str) -> judging.Direction | None:
    """GiellaLT runs some files in one direction, by their names."""
    suffix = re.search(r"\.(ana|gen)\.ya?ml$", path.lower())
    return suffix and ("parse" if suffix[1] == "ana" else "generate")


def _once_each(failures: list[judging.Failure]) -> Iterator[judging.Failure]:
    """A feature or a lemma that the grammar lacks fails many tests alike."""
    alike: dict[str, list[judging.Failure]] = {}
    for failure in failures:
        alike.setdefault(failure.message, []).append(failure)
    for message, (first, *others) in alike.items():
        yield first._replace(message=message + f" (and {len(others):,} more)" * bool(others))
