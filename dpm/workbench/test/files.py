"""Testing a grammar against one file of expected forms."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress

from dpm.errors import DpmError, note
from dpm.files import read_text
from dpm.language.language import Language
from dpm.workbench.test import expectations, judging
from dpm.workbench.test.expectations import BadRow, Expectation, Row
from dpm.workbench.test.keys import Keys


def share(part: int, whole: int) -> str:
    """Rounded down, so that 100% means all."""
    return f"{1000 * part // (whole or 1) / 10:.1f}%"


def read_file(language: Language, path: str, spelling: str | None) -> list[Row]:
    """Its rows with one form each. Those that name no spelling are in `spelling`."""
    settings, resources = language.settings, language.first.resources
    if spelling not in resources.profile.readings:
        resources.spelling(spelling)
    text = read_text(path, settings.limits, settings.encoding)
    read = expectations.read(text, path, list(resources.profile.texts), settings.limits)
    return [
        row._replace(spelling=row.spelling or spelling) if isinstance(row, Expectation) else row
        for row in expectations.one_form_each(read, resources)
    ]


def judge_file(
    language: Language, path: str, spelling: str | None, allow_extra: bool
) -> tuple[judging.Outcome, str]:
    """The outcome, and a line that sums it up."""
    rows, keys = read_file(language, path, spelling), Keys(language)
    # UniMorph lists a form for each cell, and not every variant.
    unimorph = keys.require_features(rows)
    resolved, failures = keys.resolve(rows)
    outcome = judging.run(
        lambda number: keys.testbed(language.paradigms[number]),
        list(_with_one_root(language, resolved, path)),
        allow_extra or unimorph,
        _direction(path),
    )
    passed, failed = outcome.passed, outcome.failed + len(failures)
    problems = [*outcome.problems, *_once_each(failures)]
    problems.sort(key=lambda p: p.line if isinstance(p, BadRow) else p.row.line)
    faults = sum(isinstance(problem, BadRow) for problem in problems)
    named = dict.fromkeys(r.spelling for r in rows if isinstance(r, Expectation) and r.spelling)
    summary = f"{path}: {passed:,} passed"
    if failed:
        summary += f", {failed:,} failed"
    if faults:
        summary += f", {faults:,} not readable"
    if named:
        summary += f" ({', '.join(named)})"
    if unimorph:
        summary += f"; {share(passed, passed + failed + faults)} passed"
    return judging.Outcome(passed, failed, problems), summary


def _with_one_root(language: Language, rows: list[Row], path: str) -> Iterator[Row]:
    """Capitals are settled as in a lexicon. A root that cannot be read is left to be judged."""
    warned = set()
    for row in rows:
        if isinstance(row, Expectation) and not language.paradigms[row.paradigm].plain:
            alphabet = language.paradigms[row.paradigm].resources.alphabet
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
        yield first._replace(message=f"{message} (and {len(others):,} more)") if others else first
