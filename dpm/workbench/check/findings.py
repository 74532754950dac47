"""Every mistake of one paradigm and its lexicon, in one run."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from dpm.bits import union
from dpm.cells import first_alone
from dpm.engines.search import Search
from dpm.errors import Diagnostic, DpmError, GrammarError, Place
from dpm.lookup.irregular import IrregularForms
from dpm.mcuf.locate import shown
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
from dpm.morphology.whole.outline import WORDS
from dpm.oracle.compiler import MOST_SOLVED_CELLS, Progress
from dpm.oracle.recording import is_open_ended
from dpm.workbench.check.coverage import Coverage
from dpm.workbench.check.edge_contexts import EdgeContexts
from dpm.workbench.check.empty_words import empty_word
from dpm.workbench.check.formless_entries import Formless
from dpm.workbench.check.irregular_forms import incomplete
from dpm.workbench.check.round_trips import silent_words, unreadable
from dpm.workbench.check.survey import Survey, extend, survey, try_short_roots
from dpm.workbench.check.tables import LexiconCheck, Rows
from dpm.workbench.check.unsaid_segments import unspecified

# The steps for roots of open length: a few, and many more if those leave something unused
# and no cyclic oracle settles it.
_STEPS = (50_000, 300_000)


@dataclass
class Findings:
    """`reach` is the longest root that was tried, where roots may be longer."""

    diagnostics: list[Diagnostic]
    reach: int | None = None
    # The warnings of clauses that no winner of some paradigm uses.
    idle: set[Diagnostic] = field(default_factory=set)

    # For the paradigms that were proved only in a sample of cells, whether an oracle did the rest.
    sampled: set[bool] = field(default_factory=set)

    def summary(self, path: str) -> list[str]:
        counts = Counter(diagnostic.severity for diagnostic in self.diagnostics)
        parts = (f"{counts[k] or 'no'} {k}{'s' * (counts[k] != 1)}" for k in ("error", "warning"))
        roots = "1 segment" if self.reach == 1 else f"up to {self.reach} segments"
        reach = f"Winners were checked for roots of {roots}."
        if self.reach == 0:
            reach = "Winners were not checked, since even the shortest roots take too many steps."
        lines = [] if self.reach is None else [reach]
        if self.sampled == {True}:
            lines = ["Winners were checked in every cell, and their segments in a sample of cells."]
        elif self.sampled:
            lines.append("A paradigm has so many cells that only a sample of them was checked.")
        return [*lines, f"{shown(path)}: {', '.join(parts)}"]


def _model(program: Program, paradigm: int) -> WordModel:
    """The model even past errors in clauses, so that the tables can still be checked."""
    before = program.report.errors
    try:
        return WordModel(program, paradigm)
    except GrammarError:
        if program.broken or program.report.errors != before:
            raise
    report, program.report = program.report, DiagnosticLog()
    try:
        return WordModel(program, paradigm)
    finally:
        program.report = report


def _surveyed(
    model: WordModel,
    progress: Progress,
    edges: EdgeContexts,
    coverage_of: Callable[[Survey], Coverage],
) -> Survey | None:
    """None where the cells are too many to prove even the shortest roots in all of them."""
    may_close = True
    for steps in _STEPS:
        found = survey(model, steps, progress, edges.look)
        if found.reach == 0 and model.cells.bit_count() > MOST_SOLVED_CELLS:
            return None
        if found.reach == 0 and steps != _STEPS[-1]:
            # A loop shows only to a search that may go as deep as the limit.
            continue
        if found.reach in (None, LONGEST_CLOSED) or (
            found.reach and not coverage_of(found).unused()
        ):
            break
        if may_close and extend(found, model, progress):
            break
        may_close = False
    return found


def _sampled(
    model: WordModel, progress: Progress, edges: EdgeContexts, categories: Categories
) -> Survey:
    """Whole words in the first cell of each type, and the cyclic oracle's winners in all cells."""
    filled = (cells & ~categories.scheme.gaps for cells in categories.masks.values())
    found = survey(model, _STEPS[0], progress, edges.look, union(map(first_alone, filled)))
    # These would pass for the only candidates that there are.
    found.regions.clear()
    extend(found, model, progress)
    return found


def examine(
    program: Program,
    paradigm: int,
    leading: bool,
    rows: Rows,
    progress: Progress,
    findings: Findings,
    mismatched: dict[Diagnostic, Clause],
) -> set[Place]:
    """Add to the findings, and give the places of the clauses that winners use."""
    model = _model(program, paradigm)
    try:
        profile = describe(model)
    except DpmError:
        # This may only follow from an error that is reported already.
        program.report.raise_errors()
        raise
    alphabet = Alphabet(profile.letters, profile.aliases, profile.equivalents, model.limits)
    categories = Categories(profile.scheme, model.limits, leading=leading)
    lexicon = Lexicon(alphabet, categories, model.limits, characters_of(profile))
    if rows.settings.use_lexicon:
        lexicon.add_branches(profile.branches)
    tables = LexiconCheck(rows, model)
    findings.diagnostics += tables.fill(lexicon)
    texts = tables.texts
    if program.report.errors or model.name == WORDS:
        return set()
    findings.diagnostics += unreadable(model, alphabet)
    edges = EdgeContexts(model)

    def coverage_of(found: Survey) -> Coverage:
        return Coverage(model, found, alphabet, categories, lexicon, mismatched)

    found = None
    if model.cells.bit_count() <= MOST_SOLVED_CELLS or is_open_ended(model):
        found = _surveyed(model, progress, edges, coverage_of)
    sampled = found is None
    if found is None:
        found = _sampled(model, progress, edges, categories)
        findings.sampled.add(found.exact)
    coverage = coverage_of(found)
    unused = coverage.unused() if found.exact or not sampled else []
    if found.reach == 0 and not found.exact:
        try_short_roots(model, Search(model))
    findings.idle.update(unused)
    findings.diagnostics += [*unused, *coverage.dispute(), *edges.warnings()]
    findings.diagnostics += empty_word(model, found, alphabet, categories)
    findings.diagnostics += unspecified(model, found.blanks, categories)
    # Where the grammar itself is at fault, every entry would say so again.
    if not mismatched and (found.filled or found.reach is not None):
        formless = Formless(model, found, alphabet, categories)
        findings.diagnostics += formless.warnings(lexicon, tables, progress)
        engine = Search(model)
        findings.diagnostics += silent_words(model, profile, engine)
        forms = IrregularForms(profile, engine, lexicon)
        printed = [name for name in profile.texts if name not in profile.readings]
        findings.diagnostics += incomplete(lexicon, forms, printed, texts)
    reaches = [reach for reach in (findings.reach, found.reach) if reach is not None]
    findings.reach = min(reaches, default=None)
    return {clause.place for clause in program.clauses if found.winning >> clause.index & 1}
