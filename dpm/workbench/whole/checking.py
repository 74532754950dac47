"""`check` for every paradigm of a grammar, with the rows that each gets from the tables."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator

from dpm.errors import Diagnostic, DpmError, GrammarError, Place, diagnostics_of, gathered_notes
from dpm.language.listings import TableRows
from dpm.language.names.table import read_names
from dpm.language.stocking import assemble
from dpm.lookup.settings import Settings
from dpm.mcuf.locate import find_beside, naming_the_whole, shown
from dpm.mcuf.program import Program
from dpm.morphology.whole.directives import paradigms_of
from dpm.oracle.compiler import Progress
from dpm.workbench.check.family_mismatches import mismatches
from dpm.workbench.check.findings import Findings, examine
from dpm.workbench.check.lint import NEVER_USED, lint, lint_strings
from dpm.workbench.check.misspelt_types import lint_partitions
from dpm.workbench.check.tables import Rows, placed
from dpm.workbench.whole.pitfalls import uncited, unread_stems, unreadable_stems


def check(settings: Settings, progress: Progress) -> Findings:
    """Errors, warnings and notes, by file and place."""
    findings = Findings([])
    programs = list(_programs(settings, findings))
    sources = [[shown(source.path) for source in program.sources.files] for program in programs]
    found, winning, number = list[Diagnostic](), set[Place](), 0
    stocked = _Stocked(settings, sound=not findings.diagnostics)
    for program in programs:
        lint_strings(program)
        mismatched = mismatches(program)
        lint_partitions(program)
        lint(program)
        findings.diagnostics += mismatched
        for index in range(len(paradigms_of(program)) or 1):
            rows = stocked.rows(number, program)
            try:
                winning |= examine(program, index, not number, rows, progress, findings, mismatched)
            except GrammarError as error:
                findings.diagnostics += diagnostics_of(error)
            except DpmError as error:
                findings.diagnostics += placed(
                    str(error), program.start, program.report.source_line
                )
            number += 1
        found += dict.fromkeys(program.report.diagnostics)
    # A file that several paradigms include need only be of use to one of them.
    includers = Counter(name for names in sources for name in set(names))
    times = Counter(d.place for d in found if d.message.endswith(NEVER_USED))
    found = [
        d
        for d in found
        if not d.message.endswith(NEVER_USED) or times[d.place] == includers[d.place.file]
    ]
    found += (d for d in findings.diagnostics if not (d in findings.idle and d.place in winning))
    found += stocked.bad_names()
    files = [name for names in sources for name in names] + [d.place.file for d in found]
    # Each paradigm finds the mistakes in its file's directives anew, not always with their lines.
    once: dict[Diagnostic, Diagnostic] = {}
    for each in found:
        once.setdefault(each._replace(source_line=""), each)
    findings.diagnostics = sorted(once.values(), key=lambda d: (files.index(d.place.file), d.place))
    return findings


def _programs(settings: Settings, findings: Findings) -> Iterator[Program]:
    """The main file and its parts, in the order of their paradigms, as far as they can be read."""
    paths = [settings.path]
    for path in paths:
        try:
            program = Program(path, settings.limits, settings.encoding)
        except GrammarError as error:
            findings.diagnostics += diagnostics_of(error)
            continue
        yield program
        for name in program.named_by("part"):
            includer = program.sources.files[program.sources.index_of(name.place.file)]
            part = find_beside(name.text, includer.path, ".mcuf")
            if part and not any(os.path.samefile(part, other) for other in paths):
                paths.append(os.path.abspath(part))


class _Stocked:
    """The grammar as a lookup loads it, which alone can tell where each row belongs."""

    def __init__(self, settings: Settings, sound: bool) -> None:
        self._settings, self._stocker, self._fault = settings, None, ""
        try:
            with naming_the_whole(settings.path):
                stocker = assemble(settings._replace(engine="search")) if sound else None
                if stocker:
                    stocker.router.check_neighbours()
                self._stocker = stocker
        except GrammarError:
            # Each paradigm's own check reports these.
            pass
        except DpmError as error:
            self._fault = str(error)

    def bad_names(self) -> list[Diagnostic]:
        try:
            read_names(self._stocker.paradigms if self._stocker else [])
        except DpmError as error:
            return list(placed(str(error), Place(shown(self._settings.path), 1, 1), lambda _: ""))
        return []

    def rows(self, number: int, program: Program) -> Rows:
        if self._stocker is None:
            # The tables of roots can still be checked where there is just one paradigm.
            alone = len(paradigms_of(program)) < 2 and not program.directives["part"] and not number
            # That finds a table's fault again, but not one of the grammar's own rules or costs.
            own = tuple(f"{shown(source.path)}:" for source in program.sources.files)
            said = [self._fault] if not alone or self._fault.startswith(own) else []
            return Rows(self._settings, None if alone else [], said)
        listings: list[TableRows] = []
        with gathered_notes() as notes:
            try:
                listings = self._stocker.listings(self._stocker.paradigms[number])
            except DpmError as error:
                # A table that cannot be read at all must not hide the faults of the others.
                if not self._stocker.paradigms[1:] and not self._stocker.links:
                    return Rows(self._settings, None, [])
                notes.append(str(error))
        paradigm = self._stocker.paradigms[number]
        for link in (link for link in self._stocker.links if link.source is paradigm):
            notes += unreadable_stems(link)
        notes += unread_stems(paradigm, self._stocker.links, program)
        if program.directives["citation"]:
            notes += uncited(paradigm, listings)
        return Rows(self._settings, listings, notes, [file.path for file in self._stocker.files])
