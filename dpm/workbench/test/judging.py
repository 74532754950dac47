"""Checking expected forms against a grammar, in both directions."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple

from dpm.bits import union
from dpm.cells import with_leaves
from dpm.errors import InputError, LimitError
from dpm.lookup.results import Result, label_of
from dpm.lookup.session import Session
from dpm.lookup.settings import Guesses
from dpm.morphology.keyboard import composed
from dpm.workbench.test.expectations import BadRow, Expectation, Row
from dpm.workbench.test.literal_forms import as_printed
from dpm.workbench.test.testbeds import Testbed

Direction = Literal["generate", "parse"]


class FormCheck(NamedTuple):
    """How one form fares. `forms` are those of its category, in order and in its `spelling`.

    A form in a spelling that is never printed counts as generated when it parses.
    """

    forms: tuple[str, ...]
    generated: bool
    parsed: bool
    analyses: list[Result]
    spelling: str
    # The generated results that have this form.
    matches: list[Result]
    unreadable: str | None


class Failure(NamedTuple):
    """`form` and `spelling` are what `explain` is to be asked about, if `spelling` is set."""

    row: Expectation
    message: str
    form: str | None
    spelling: str


class Outcome(NamedTuple):
    """A test is one root and category, with all of its rows."""

    passed: int
    failed: int
    problems: list[Failure | BadRow]


def _forms(results: Iterable[Result]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(result.form for result in results))


def _copy(session: Session, clitics: tuple[str, ...], cells: int) -> int:
    """Each cluster of clitics has its own bit in the leaves, so their tests are apart."""
    if not clitics:
        return cells
    table = session.resources.profile.clitics
    number = 1 + table.clusters.index(table.cluster(clitics))
    return with_leaves(cells, lambda leaf: leaf << number)


def _cells(session: Session, category: str) -> int:
    return union(_copy(session, c.tags, cells) for c, cells in session.resources.read(category))


def _held(session: Session, result: Result) -> int:
    return _copy(session, label_of(result).clitics, label_of(result).cells)


def _said(bed: Testbed, result: Result, root: str) -> int:
    """An analysis also stands for those of other classes that read the same, and were left out."""
    session, listed = bed.session, bed.listed_cells(root)
    if listed is None or result.steps:
        return _held(session, result)
    return _cells(session, result.category) & _copy(session, label_of(result).clitics, listed)


def guesses_for(bed: Testbed, root: str, category: str) -> Guesses:
    """A word's known roots must not hide the guess that is being tested."""
    hosts = union(held for _, held in bed.resources.read(category))
    return "none" if bed.knows(root, hosts) else "all"


def check_form(
    session: Session,
    root: str,
    category: str,
    form: str,
    spelling: str | None = None,
    guesses: Guesses = "fallback",
) -> FormCheck:
    """As `check_in`, for one paradigm by itself."""
    return check_in(_alone(session), root, category, form, spelling, guesses)


_alone = functools.lru_cache(1)(Testbed)


def check_in(
    bed: Testbed, root: str, category: str, form: str, spelling: str | None, guesses: Guesses
) -> FormCheck:
    """Generate the category and parse the form, which is in `spelling` or else in any."""
    session, resources = bed.session, bed.resources
    cells = _cells(session, category)
    spelling = spelling and resources.profile.reader(spelling)
    also = (spelling,) if spelling in resources.profile.read_as else ()
    try:
        readings = session.parser.readings(form, also)
        analyses, unreadable = bed.parse(form, guesses), None
    except InputError as error:
        readings, analyses, unreadable = [], [], str(error)
    readings = [(name, composed(text)) for name, text in readings if spelling in (None, name)]
    right = [r for r in analyses if bed.is_of(r, root) and _said(bed, r, root) & cells]
    printed = [(name, text) for name, text in readings if name in resources.spellings]
    shown = printed[0][0] if printed else spelling
    shown = shown if shown in resources.spellings else resources.default
    matches: list[Result] = []
    for name, text in printed:
        # An irregular form may have capitals and signs that reading it folds.
        texts = (text, composed(form).strip())
        matches = [r for r in bed.generate(root, category, name) if composed(r.form) in texts]
        if matches:
            shown = name
            break
    if readings and not printed:
        sounds = {result.pronunciation for result in right}
        matches = [r for r in bed.generate(root, category, shown) if r.form in sounds]
    forms = _forms(bed.generate(root, category, shown))
    parsed = bool(right) or any(not bed.is_sought(result, shown) for result in matches)
    return FormCheck(forms, bool(matches), parsed, analyses, shown, matches, unreadable)


def run(
    testbed_of: Callable[[int], Testbed],
    rows: Iterable[Row],
    allow_extra: bool = False,
    only: Direction | None = None,
) -> Outcome:
    """Test the rows of one file, in both directions or `only` in one."""
    faults, roots = _by_root(testbed_of, rows)
    failures: list[Failure] = []
    passed = failed = 0
    for (bed, _), tests in roots.items():
        judge = _Judge(bed, only)
        for cells, expected in tests.items():
            try:
                judge.check(cells, expected)
            except LimitError as error:
                faults.append(BadRow(expected[0].line, str(error)))
        for cells, found in judge.failures.items():
            found += () if allow_extra or only == "parse" else judge.extras(cells)
            failures += found
            passed, failed = passed + (not found), failed + bool(found)
    return Outcome(passed, failed, [*dict.fromkeys(faults), *failures])


def _by_root(
    testbed_of: Callable[[int], Testbed], rows: Iterable[Row]
) -> tuple[list[BadRow], dict[tuple[Testbed, str], dict[int, list[Expectation]]]]:
    faults: list[BadRow] = []
    roots: dict[tuple[Testbed, str], dict[int, list[Expectation]]] = {}
    for row in rows:
        if isinstance(row, BadRow):
            faults.append(row)
            continue
        bed = testbed_of(row.paradigm)
        try:
            root, cells = bed.shown(row.root), _cells(bed.session, row.category)
        except (InputError, LimitError) as error:
            faults.append(BadRow(row.line, str(error)))
        else:
            roots.setdefault((bed, root), {}).setdefault(cells, []).append(row)
    return faults, roots


class _Judge:
    """Judges the tests of one root together, since their categories may overlap."""

    def __init__(self, bed: Testbed, only: Direction | None) -> None:
        self._bed, self._only = bed, only
        self.failures: dict[int, list[Failure]] = {}
        # For each test and column, its first wanted row and the spelling of that row's form.
        self._complete: dict[int, dict[str | None, tuple[Expectation, str]]] = {}
        # For each column and pronunciation, the forms that rows speak for, and in which cells.
        self._named: dict[tuple[str | None, str], list[tuple[str, str, int]]] = {}

    def check(self, cells: int, rows: list[Expectation]) -> None:
        self.failures[cells] = [failure for row in rows for failure in self._check(cells, row)]

    def _check(self, cells: int, row: Expectation) -> Iterator[Failure]:
        bed, resources = self._bed, self._bed.resources
        row = as_printed(bed, row)
        if row.form is None:
            if self._only == "parse":
                return
            shown = row.spelling if row.spelling in resources.spellings else resources.default
            for form in _forms(bed.generate(row.root, row.category, shown)):
                yield Failure(row, f"extra {form}, where there should be no form", form, shown)
            return
        guesses = guesses_for(bed, row.root, row.category)
        found = check_in(bed, row.root, row.category, row.form, row.spelling, guesses)
        for result in found.matches:
            named = self._named.setdefault((row.spelling, result.pronunciation), [])
            named.append((found.spelling, result.form, cells))
        exact = (
            row.spelling is None or resources.profile.reader(row.spelling) in resources.spellings
        )
        if exact and not row.forbidden:
            self._complete.setdefault(cells, {}).setdefault(row.spelling, (row, found.spelling))
        message = self._verdict(row, found)
        if message:
            yield Failure(row, message, None if found.unreadable else row.form, found.spelling)

    def _verdict(self, row: Expectation, found: FormCheck) -> str | None:
        if self._only == "generate":
            found = found._replace(parsed=found.generated)
        elif self._only == "parse":
            found = found._replace(generated=found.parsed)
        if row.forbidden:
            # In a named column, the same letters may be right in another spelling.
            appears = found.generated or (found.parsed and row.spelling is None)
            return f"{row.form} must not appear, but does" if appears else None
        if found.generated:
            return None if found.parsed else f"{row.form} is generated, but does not parse back"
        if found.unreadable:
            hint = "; a form that must not appear starts with ~" if str(row.form)[0] == "*" else ""
            return f"missing {row.form}: {found.unreadable}{hint}"
        if found.forms:
            return f"missing {row.form}"
        hosts = union(held for _, held in self._bed.resources.read(row.category))
        return f"missing {row.form}: {self._bed.why_no_form(row.root, hosts)}"

    def extras(self, cells: int) -> Iterator[Failure]:
        """The forms of a test's cells that no row names there, in any spelling."""
        for column, (row, spelling) in self._complete.get(cells, {}).items():
            extra = []
            for result in self._bed.generate(row.root, row.category, spelling):
                left = _held(self._bed.session, result)
                for name, form, held in self._named.get((column, result.pronunciation), ()):
                    left &= ~held if name != spelling or form == result.form else -1
                extra += [result] if left else []
            for form in _forms(extra):
                yield Failure(row, f"extra {form}", form, spelling)
