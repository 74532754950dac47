"""Every mistake of a grammar and its lexicon, in one run."""

from __future__ import annotations

import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr
from dataclasses import dataclass

from dpm.engines.search import Search
from dpm.errors import Diagnostic, DpmError, GrammarError, Place, diagnostics_of
from dpm.files import read_text
from dpm.lookup.irregular import IrregularForms
from dpm.lookup.settings import Settings
from dpm.mcuf.locate import find_beside, shown
from dpm.mcuf.program import Program
from dpm.mcuf.report import DiagnosticLog
from dpm.mcuf.terms import Clause
from dpm.morphology.alphabet import Alphabet
from dpm.morphology.categories import Categories
from dpm.morphology.describe import describe
from dpm.morphology.irregular import characters_of
from dpm.morphology.lexicon import Lexicon
from dpm.morphology.model import WordModel
from dpm.morphology.regions import LONGEST_CLOSED
from dpm.oracle.compiler import Progress
from dpm.workbench.check.coverage import Coverage
from dpm.workbench.check.edge_contexts import EdgeContexts
from dpm.workbench.check.empty_words import empty_word
from dpm.workbench.check.family_mismatches import mismatches
from dpm.workbench.check.formless_entries import Formless
from dpm.workbench.check.irregular_forms import incomplete
from dpm.workbench.check.lint import lint, lint_strings
from dpm.workbench.check.round_trips import silent_words, unreadable
from dpm.workbench.check.survey import extend, survey
from dpm.workbench.check.unsaid_segments import unspecified

# The steps for roots of open length: a few, and many more if those leave something unused
# and no cyclic oracle settles it.
_STEPS = (50_000, 300_000)
_PLACED = re.compile(r"(.+?):(\d+)(?::(\d+))?: (?:(warning): )?(.*)")


@dataclass
class Findings:
    """`reach` is the longest root that was tried, where roots may be longer."""

    diagnostics: list[Diagnostic]
    reach: int | None = None

    def summary(self, path: str) -> list[str]:
        counts = Counter(diagnostic.severity for diagnostic in self.diagnostics)
        parts = (f"{counts[k] or 'no'} {k}{'s' * (counts[k] != 1)}" for k in ("error", "warning"))
        roots = "1 segment" if self.reach == 1 else f"up to {self.reach} segments"
        reach = f"Winners were checked for roots of {roots}."
        if self.reach == 0:
            reach = "Winners were not checked, since even the shortest roots take too many steps."
        return [*[reach] * (self.reach is not None), f"{shown(path)}: {', '.join(parts)}"]


def check(settings: Settings, progress: Progress) -> Findings:
    """Errors, warnings and notes, by file and place."""
    try:
        program = Program(settings.path, settings.limits, settings.encoding)
    except GrammarError as error:
        return Findings(list(diagnostics_of(error)))
    lint_strings(program)
    mismatched = mismatches(program)
    lint(program)
    findings = Findings(list(mismatched))
    try:
        _prove(program, settings, progress, findings, mismatched)
    except GrammarError as error:
        findings.diagnostics += diagnostics_of(error)
    except DpmError as error:
        findings.diagnostics += _placed(str(error), program.start, program.report.source_line)
    found = dict.fromkeys([*program.report.diagnostics, *findings.diagnostics])
    files = [shown(source.path) for source in program.sources.files]
    files += [diagnostic.place.file for diagnostic in found]
    findings.diagnostics = sorted(found, key=lambda d: (files.index(d.place.file), d.place))
    return findings


def _model(program: Program) -> WordModel:
    """The model even past errors in clauses, so that the tables can still be checked."""
    before = program.report.errors
    try:
        return WordModel(program)
    except GrammarError:
        if program.broken or program.report.errors != before:
            raise
    report, program.report = program.report, DiagnosticLog()
    try:
        return WordModel(program)
    finally:
        program.report = report


def _prove(
    program: Program,
    settings: Settings,
    progress: Progress,
    findings: Findings,
    mismatched: dict[Diagnostic, Clause],
) -> None:
    model = _model(program)
    try:
        profile = describe(model)
    except DpmError:
        # This may only follow from an error that is reported already.
        program.report.raise_errors()
        raise
    alphabet = Alphabet(profile.letters, profile.aliases, profile.equivalents, model.limits)
    categories = Categories(profile.scheme, model.limits)
    lexicon = Lexicon(alphabet, categories, model.limits, characters_of(profile))
    tables = []
    if settings.use_lexicon:
        lexicon.add_branches(profile.branches)
        tables = [find_beside(name, program.sources.files[i].path) for i, name in model.tables]
    texts: dict[str, str] = {}
    for path in filter(None, [*tables, *settings.lexicons]):
        findings.diagnostics += _table(lexicon, path, settings, texts)
    if not program.report.errors:
        findings.diagnostics += unreadable(model, alphabet)
        edges, may_close = EdgeContexts(model), True
        for steps in _STEPS:
            found = survey(model, steps, progress, edges.look)
            coverage = Coverage(model, found, alphabet, categories, lexicon, mismatched)
            if found.reach == 0 and steps != _STEPS[-1]:
                # A loop shows only to a search that may go as deep as the limit.
                continue
            if found.reach in (None, LONGEST_CLOSED) or not coverage.unused():
                break
            if may_close and extend(found, model, progress):
                coverage = Coverage(model, found, alphabet, categories, lexicon, mismatched)
                break
            may_close = False
        findings.diagnostics += [*coverage.unused(), *coverage.dispute(), *edges.warnings()]
        findings.diagnostics += empty_word(model, found, alphabet, categories)
        findings.diagnostics += unspecified(model, found.blanks, categories)
        # Where the grammar itself is at fault, every entry would say so again.
        if not mismatched and (found.filled or found.reach is not None):
            formless = Formless(model, found, alphabet, categories)
            findings.diagnostics += formless.warnings(lexicon, texts, progress)
            engine = Search(model, profile)
            findings.diagnostics += silent_words(model, profile, engine)
            forms = IrregularForms(profile, engine, lexicon)
            printed = [name for name in profile.texts if name not in profile.readings]
            findings.diagnostics += incomplete(lexicon, forms, printed, texts)
        findings.reach = found.reach


def _table(
    lexicon: Lexicon, path: str, settings: Settings, texts: dict[str, str]
) -> Iterator[Diagnostic]:
    """Add a table to the lexicon and its text to `texts`, and give its faults."""
    text, said = "", io.StringIO()
    try:
        text = texts[shown(path)] = read_text(path, settings.limits, settings.encoding)
        # Other commands print a table's warnings as they go. Here they are findings.
        with redirect_stderr(said):
            lexicon.add_table(text, shown(path))
    except DpmError as error:
        said.write(str(error))
    lines, start = text.split("\n"), Place(shown(path), 1, 1)
    for found in _placed(said.getvalue(), start, lambda p: "".join(lines[p.line - 1 : p.line])):
        # The message quotes the text at fault, last of all.
        quoted = re.findall(r"'([^']+)'", found.message)
        columns = (found.source_line.find(part) for part in reversed(quoted))
        column = next((at for at in columns if at >= 0), 0) + 1
        yield found._replace(place=found.place._replace(column=column))


def _placed(
    messages: str, default: Place, source_line: Callable[[Place], str]
) -> Iterator[Diagnostic]:
    """Diagnostics from messages that may start with a place and end with a suggestion."""
    for line in filter(None, messages.split("\n")):
        match = _PLACED.fullmatch(line.removeprefix("dpm: "))
        if match is None:
            yield Diagnostic(default, line.removeprefix(f"{default.file}: "))
            continue
        place = Place(match[1], int(match[2]), int(match[3] or 1))
        message, _, hint = match[5].partition("; ")
        yield Diagnostic(place, message, hint, match[4] or "error", source_line(place))
