"""Checking expected forms against a grammar, in both directions."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dpm.engines.generation import why_no_form
from dpm.engines.grammar import Grammar, Guesses
from dpm.engines.results import Result
from dpm.errors import InputError, LimitError
from dpm.morphology.regions import Box, size
from dpm.morphology.typed import composed
from dpm.workbench.expectations import Expectation, Fault, Row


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
    """`form` and `spelling` are what `explain` should be asked about."""

    row: Expectation
    message: str
    form: str | None
    spelling: str


class Outcome(NamedTuple):
    """A test is one root and category, with all of its rows."""

    passed: int
    failed: int
    problems: list[Failure | Fault]


@functools.lru_cache(64)
def _generate(grammar: Grammar, root: str, category: str, spelling: str) -> list[Result]:
    return grammar.generate(root, category, spelling=spelling)


def _forms(results: Iterable[Result]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(result.form for result in results))


def _holds(outer: Box, root: Box) -> bool:
    return len(outer) == len(root) and all(a & b for a, b in zip(outer, root, strict=True))


def check_form(
    grammar: Grammar,
    root: str,
    category: str,
    form: str,
    spelling: str | None = None,
    guesses: Guesses = "fallback",
) -> FormCheck:
    """Generate the category and parse the form, which is in `spelling` or else in any."""
    language = grammar._language
    box, cells = language.alphabet.read(root), language.categories.read(category)
    try:
        readings = grammar._parser.readings(form)
        analyses, unreadable = grammar.parse(form, guesses=guesses), None
    except InputError as error:
        readings, analyses, unreadable = [], [], str(error)
    readings = [(name, composed(text)) for name, text in readings if spelling in (None, name)]
    right = [
        result
        for result in analyses
        if result._label.cells & cells and _holds(language.alphabet.read(result.root), box)
    ]
    printed = [(name, text) for name, text in readings if name in language.spellings]
    shown = printed[0][0] if printed else spelling
    shown = shown if shown in language.spellings else language.default
    matches: list[Result] = []
    for name, text in printed:
        matches = [r for r in _generate(grammar, root, category, name) if r.form == text]
        if matches:
            shown = name
            break
    if readings and not printed:
        sounds = {result.pronunciation for result in right}
        matches = [r for r in _generate(grammar, root, category, shown) if r.form in sounds]
    forms = _forms(_generate(grammar, root, category, shown))
    return FormCheck(forms, bool(matches), bool(right), analyses, shown, matches, unreadable)


def run(grammar: Grammar, rows: Iterable[Row], allow_extra: bool = False) -> Outcome:
    """Test the rows of one file. The problems come in the order of their lines."""
    faults, roots = _by_root(grammar, rows)
    failures: list[Failure] = []
    passed = failed = 0
    for box, tests in roots.items():
        judge = _Judge(grammar, box)
        for cells, expected in tests.items():
            try:
                judge.check(cells, expected)
            except LimitError as error:
                faults.append(Fault(expected[0].line, str(error)))
        for cells, found in judge.failures.items():
            found += () if allow_extra else judge.extras(cells)
            failures += found
            passed, failed = passed + (not found), failed + bool(found)
    problems: list[Failure | Fault] = [*dict.fromkeys(faults), *failures]
    problems.sort(key=lambda p: p.line if isinstance(p, Fault) else p.row.line)
    return Outcome(passed, failed, problems)


def _by_root(
    grammar: Grammar, rows: Iterable[Row]
) -> tuple[list[Fault], dict[Box, dict[int, list[Expectation]]]]:
    language = grammar._language
    faults: list[Fault] = []
    roots: dict[Box, dict[int, list[Expectation]]] = {}
    for row in rows:
        if isinstance(row, Fault):
            faults.append(row)
            continue
        try:
            box, cells = language.alphabet.read(row.root), language.categories.read(row.category)
            if size(box) > 1:
                raise InputError(f"the root {language.alphabet.show(box)} is open; choose one")
        except (InputError, LimitError) as error:
            faults.append(Fault(row.line, str(error)))
        else:
            roots.setdefault(box, {}).setdefault(cells, []).append(row)
    return faults, roots


class _Judge:
    """Judges the tests of one root together, since their categories may overlap."""

    def __init__(self, grammar: Grammar, box: Box) -> None:
        self._grammar, self._box = grammar, box
        # A word's known roots must not hide the guess that is being tested.
        self._guesses: Guesses = "none" if box in grammar._language.lexicon.entries else "all"
        self.failures: dict[int, list[Failure]] = {}
        # For each test and column, its first wanted row and the spelling of that row's form.
        self._complete: dict[int, dict[str | None, tuple[Expectation, str]]] = {}
        # For each column and pronunciation, the forms that rows speak for, and in which cells.
        self._named: dict[tuple[str | None, str], list[tuple[str, str, int]]] = {}

    def check(self, cells: int, rows: list[Expectation]) -> None:
        self.failures[cells] = [failure for row in rows for failure in self._check(cells, row)]

    def _check(self, cells: int, row: Expectation) -> Iterator[Failure]:
        grammar, language = self._grammar, self._grammar._language
        if row.form is None:
            shown = row.spelling if row.spelling in language.spellings else language.default
            for form in _forms(_generate(grammar, row.root, row.category, shown)):
                yield Failure(row, f"extra {form}, where there should be no form", form, shown)
            return
        found = check_form(grammar, row.root, row.category, row.form, row.spelling, self._guesses)
        for result in found.matches:
            named = self._named.setdefault((row.spelling, result.pronunciation), [])
            named.append((found.spelling, result.form, cells))
        if not row.forbidden and row.spelling in (None, *language.spellings):
            self._complete.setdefault(cells, {}).setdefault(row.spelling, (row, found.spelling))
        message = self._verdict(cells, row, found)
        if message:
            yield Failure(row, message, None if found.unreadable else row.form, found.spelling)

    def _verdict(self, cells: int, row: Expectation, found: FormCheck) -> str | None:
        if row.forbidden:
            # In a named column, the same letters may be right in another spelling.
            appears = found.generated or (found.parsed and row.spelling is None)
            return f"{row.form} must not appear, but does" if appears else None
        if found.generated:
            return None if found.parsed else f"{row.form} is generated, but does not parse back"
        if found.unreadable:
            hint = "; a form that must not appear starts with ~" * str(row.form).startswith("*")
            return f"missing {row.form}: {found.unreadable}{hint}"
        if found.forms:
            return f"missing {row.form}"
        cause = why_no_form(self._grammar._language, self._box, cells, "all")
        return f"missing {row.form}: {cause.partition('; `dpm explain`')[0]}"

    def extras(self, cells: int) -> Iterator[Failure]:
        """The forms of a test's cells that no row names there, in any spelling."""
        for column, (row, spelling) in self._complete.get(cells, {}).items():
            extra = []
            for result in _generate(self._grammar, row.root, row.category, spelling):
                left = result._label.cells
                for name, form, held in self._named.get((column, result.pronunciation), ()):
                    left &= ~held if name != spelling or form == result.form else -1
                extra += [result] * bool(left)
            for form in _forms(extra):
                yield Failure(row, f"extra {form}", form, spelling)
