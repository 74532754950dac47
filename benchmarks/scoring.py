"""Scores a grammar on a table of forms, with the check that `dpm test` uses."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import dpm
from dpm.api import session_of
from dpm.morphology.tables.rows import read_rows
from dpm.workbench.test.judging import check_form


class Row(NamedTuple):
    root: str
    category: str
    form: str
    root_class: str


class Verdict(NamedTuple):
    """`parsed` is by the default guessing, and `parsed_all` as with `--all`."""

    row: Row
    forms: tuple[str, ...]
    first: bool
    generated: bool
    parsed: bool
    parsed_all: bool


class Score(NamedTuple):
    """Shares of the rows, and the mean number of forms for a root and category."""

    rows: int
    first: float
    generated: float
    parsed: float
    parsed_all: float
    forms: float


def held_out(root: str) -> bool:
    """A fifth of all roots, whose rows nobody looks at while writing the Hebrew grammar."""
    return hashlib.sha256(root.encode()).digest()[0] % 5 == 0


def read_table(path: Path, column: str) -> list[Row]:
    """The rows that have a form in this column."""
    text = path.read_text(encoding="utf-8")
    rows = read_rows(text, str(path), ("root", "category", column), ("class",))
    return [row for _, values in rows if (row := Row(*values)).form]


def judge(grammar: dpm.Grammar, row: Row, spelling: str | None) -> Verdict:
    """A row that the grammar cannot read is a miss like any other."""
    asked = session_of(grammar), row.root, row.category, row.form, spelling
    try:
        found = check_form(*asked)
        # The default's analyses are among those of --all, so only a miss is asked again.
        parsed_all = found.parsed or check_form(*asked, guesses="all").parsed
    except (dpm.InputError, dpm.LimitError):
        return Verdict(row, (), False, False, False, False)
    first = found.generated and found.forms[0] == found.matches[0].form
    return Verdict(row, found.forms, first, found.generated, found.parsed, parsed_all)


def score(verdicts: Sequence[Verdict]) -> Score:
    def mean(values: Iterable[int]) -> float:
        numbers = list(values)
        return sum(numbers) / len(numbers)

    cells = {(v.row.root, v.row.category): len(v.forms) for v in verdicts}
    return Score(
        len(verdicts),
        mean(v.first for v in verdicts),
        mean(v.generated for v in verdicts),
        mean(v.parsed for v in verdicts),
        mean(v.parsed_all for v in verdicts),
        mean(cells.values()),
    )
