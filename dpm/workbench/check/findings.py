"""Every mistake of one paradigm and its lexicon, in one run."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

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
from dpm.oracle.compiler import Progress
from dpm.workbench.check.coverage import Coverage
from dpm.workbench.check.edge_contexts import EdgeContexts
from dpm.workbench.check.empty_words import empty_word
from dpm.workbench.check.formless_entries import Formless
from dpm.workbench.check.irregular_forms import incomplete
from dpm.workbench.check.round_trips import silent_words, unreadable
from dpm.workbench.check.survey import extend, survey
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

    def summary(self, path: str) -> list[str]:
        counts = Counter(diagnostic.severity for diagnostic in self.diagnostics)
        parts = (f"{counts[k] or 'no'} {k}{'s' * (counts[k] != 1)}" for k in ("error", "warning"))
        roots = "1 segment" if self.reach == 1 else f"up to {self.reach} segments"
        reach = f"Winners were checked for roots of {roots}."
        if self.reach == 0:
            reach = "Winners were not checked, since even the shortest roots take too many steps."
        return [*[reach] * (self.reach is not None), f"{shown(path)}: {', '.join(parts)}"]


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
    findings.idle.update(coverage.unused())
    findings.diagnostics += [*coverage.unused(), *coverage.dispute(), *edges.warnings()]
    findings.diagnostics += empty_word(model, found, alphabet, categories)
    findings.diagnostics += unspecified(model, found.blanks, categories)
    # Where the grammar itself is at fault, every entry would say so again.
    if not mismatched and (found.filled or found.reach is not None):
        formless = Formless(model, found, alphabet, categories)
        findings.diagnostics += formless.warnings(lexicon, tables, progress)
        engine = Search(model, profile)
        findings.diagnostics += silent_words(model, profile, engine)
        forms = IrregularForms(profile, engine, lexicon)
        printed = [name for name in profile.texts if name not in profile.readings]
        findings.diagnostics += incomplete(lexicon, forms, printed, texts)
    reaches = [reach for reach in (findings.reach, found.reach) if reach is not None]
    findings.reach = min(reaches, default=None)
    return {clause.place for clause in program.clauses if found.winning >> clause.index & 1}
