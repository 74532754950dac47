"""Every mistake of a grammar and its lexicon, in one run."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from dpm.engines.grammar import Settings
from dpm.errors import Diagnostic, DpmError, GrammarError, Place
from dpm.files import read_text
from dpm.mcuf.locate import find_beside, shown
from dpm.mcuf.program import Program
from dpm.mcuf.report import Report
from dpm.morphology.alphabet import Alphabet
from dpm.morphology.categories import Categories
from dpm.morphology.describe import describe
from dpm.morphology.lexicon import Lexicon
from dpm.morphology.model import Model
from dpm.workbench.coverage import Coverage
from dpm.workbench.lint import lint
from dpm.workbench.survey import survey

_PLACED = re.compile(r"(.+?):(\d+)(?::(\d+))?: (.*)")


def check(settings: Settings, progress: Callable[[str, int], None]) -> list[Diagnostic]:
    """Errors, warnings and notes, by file and place."""
    try:
        program = Program(settings.path, settings.limits, settings.encoding)
    except GrammarError as error:
        return list(error._diagnostics)
    lint(program)
    found: list[Diagnostic] = []
    try:
        found += _proved(program, settings, progress)
    except GrammarError as error:
        found += error._diagnostics
    except DpmError as error:
        found += _placed(str(error), program.start, program.report.source_line)
    files = [shown(source.path) for source in program.sources.files]
    found = list(dict.fromkeys([*program.report.diagnostics, *found]))
    files += [diagnostic.place.file for diagnostic in found]
    return sorted(found, key=lambda d: (files.index(d.place.file), d.place))


def _model(program: Program) -> Model:
    """The model even past errors in clauses, so that the tables can still be checked."""
    before = program.report.errors
    try:
        return Model(program)
    except GrammarError:
        if program.broken or program.report.errors != before:
            raise
    report, program.report = program.report, Report()
    try:
        return Model(program)
    finally:
        program.report = report


def _proved(
    program: Program, settings: Settings, progress: Callable[[str, int], None]
) -> Iterator[Diagnostic]:
    model = _model(program)
    try:
        profile = describe(model)
    except DpmError:
        # This may only follow from an error that is reported already.
        program.report.raise_errors()
        raise
    alphabet = Alphabet(profile.letters, profile.aliases, profile.equivalents, model.limits)
    categories = Categories(profile.scheme, model.limits)
    lexicon = Lexicon(alphabet, categories, model.limits)
    tables = []
    if settings.use_lexicon:
        lexicon.add_branches(profile.branches)
        tables = [find_beside(name, program.sources.files[i].path) for i, name in model.tables]
    for path in filter(None, [*tables, *settings.lexicons]):
        yield from _table(lexicon, path, settings)
    if not program.report.errors:
        found = survey(model, progress)
        yield from Coverage(model, found, alphabet, categories, lexicon).diagnostics()


def _table(lexicon: Lexicon, path: str, settings: Settings) -> Iterator[Diagnostic]:
    text = ""
    try:
        text = read_text(path, settings.limits, settings.encoding)
        lexicon.add_table(text, shown(path))
    except DpmError as error:
        lines = text.split("\n")
        start = Place(shown(path), 1, 1)
        for found in _placed(str(error), start, lambda p: "".join(lines[p.line - 1 : p.line])):
            # The message quotes the text at fault, last of all.
            quoted = re.findall(r"'([^']+)'", found.message)
            columns = (found.source_line.find(part) for part in reversed(quoted))
            column = next((at for at in columns if at >= 0), 0) + 1
            yield found._replace(place=found.place._replace(column=column))


def _placed(
    messages: str, default: Place, source_line: Callable[[Place], str]
) -> Iterator[Diagnostic]:
    """Diagnostics from messages that may start with a place and end with a suggestion."""
    for line in messages.split("\n"):
        match = _PLACED.fullmatch(line)
        place = Place(match[1], int(match[2]), int(match[3] or 1)) if match else default
        message, _, hint = (match[4] if match else line).partition("; ")
        yield Diagnostic(place, message, hint, "error", source_line(place) if match else "")
