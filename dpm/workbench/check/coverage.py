"""Warnings that take a survey: empty cells, idle clauses, and rankings that disagree."""

from __future__ import annotations

import itertools
import textwrap
from collections.abc import Iterator, Mapping

from dpm.bits import union
from dpm.cells import Cells, first_alone
from dpm.errors import Diagnostic, Place
from dpm.mcuf import terms
from dpm.mcuf.terms import Clause, Relation
from dpm.morphology.alphabet import Alphabet
from dpm.morphology.categories import Categories
from dpm.morphology.lexicon import Lexicon
from dpm.morphology.model import WordModel
from dpm.morphology.regions import LONGEST_CLOSED, Box, roots_in
from dpm.workbench.check.survey import RANKINGS, Survey
from dpm.workbench.proofs.candidates import Field
from dpm.workbench.render.escapes import command_line

# Where only roots shorter than this could be tried, what they lack proves little.
_TELLING_REACH = 6
_MOST_EXAMPLES = 30
_WIDTH = 78


class Coverage:
    def __init__(
        self,
        model: WordModel,
        found: Survey,
        alphabet: Alphabet,
        categories: Categories,
        lexicon: Lexicon,
        mismatches: Mapping[Diagnostic, Clause],
    ) -> None:
        self._mismatches = mismatches
        self._model, self._program, self._found = model, model.program, found
        self._alphabet, self._categories, self._lexicon = alphabet, categories, lexicon
        self._start = model.start
        reach = None if found.exact else found.reach
        self._scope = "" if reach is None else f" for roots of up to {reach} segments"
        self._severity = "warning" if reach is None or reach >= _TELLING_REACH else "note"

    def unused(self) -> list[Diagnostic]:
        """Empty cells and idle clauses. Without any winner all are idle, which says nothing."""
        return [*self._empty_cells(), *(self._idle_clauses() if self._found.filled else ())]

    def _at(self, place: Place, message: str, hint: str, severity: str) -> Diagnostic:
        return Diagnostic(place, message, hint, severity, self._program.report.source_line(place))

    def _formula(self, cells: Cells) -> list[str]:
        text = "; ".join(label.formula for label in self._categories.labels(cells))
        return textwrap.wrap(text, _WIDTH, break_long_words=False, break_on_hyphens=False)

    def _empty_cells(self) -> Iterator[Diagnostic]:
        categories = self._categories
        # A cell needs a form in only one of its variants.
        filled = categories.with_variants(self._found.filled)
        empty = categories.all & ~filled & ~categories.scheme.gaps
        if empty and (self._found.reach != 0 or self._found.exact):
            count = categories.count(empty)
            cells = f"{count} cells have" if count > 1 else "1 cell has"
            first = categories.formula(first_alone(empty))
            hint = [
                *self._formula(empty),
                f"`dpm explain ROOT {command_line([first])}` says why",
                "if that is meant, declare it with `:- gaps(Formula).`",
            ]
            if culprit := next(iter(self._mismatches), None):
                hint[-2:] = [f"mend the mismatch at {culprit.place} first"]
            message = f"{cells} no form{self._scope}"
            severity = self._severity
            if not filled and (not self._scope or self._found.reach == LONGEST_CLOSED):
                message, severity = f"{message}, so the grammar generates nothing", "error"
            yield self._at(self._start, message, "\n  ".join(hint), severity)

    def _idle_clauses(self) -> Iterator[Diagnostic]:
        """The idle clauses of the relations that winners call. What only they call goes unsaid."""
        model, winning = self._model, self._found.winning
        others = [*model.spelling_relations, *model.lexicons, *model.alias_relations]
        exempt, library = set(self._program.reachable(*others)), self._program.sources.libraries
        called = [model.paradigm]
        for relation in called:
            for clause in relation.clauses:
                if len(relation.clauses) == 1 or winning >> clause.index & 1:
                    callees = dict.fromkeys(call.relation for call in terms.calls(clause))
                    called += [r for r in callees if r not in called and r not in model.lexicons]
                elif relation not in exempt and clause.place.file not in library:
                    yield from self._idle(clause, relation)

    def _idle(self, clause: Clause, relation: Relation) -> Iterator[Diagnostic]:
        # The cases of a feature whose value a subtype narrows are branches that nobody wrote.
        written = sum(other.place == clause.place for other in relation.clauses) == 1
        if written and clause not in self._mismatches.values():
            what = "branch in" if relation.within else "clause of"
            message = f"this {what} {relation} is in no winning proof{self._scope}"
            loses = self._found.proving >> clause.index & 1
            fate = "all its candidates lose" if loses else "it gives no candidate"
            hint = f"{fate}; `dpm explain ROOT CATEGORY --form WORD` says why"
            yield self._at(clause.place, message, hint, self._severity)

    def dispute(self) -> Iterator[Diagnostic]:
        cells = union(region.cells for _, region in self._found.disputed)
        example = next(self._examples(), None)
        if example is None:
            return
        declared = self._program.named_by("ranking")
        labels = self._categories.labels(cells)
        any_class = union(self._categories.meet(label.types) for label in labels)
        hint = [*self._formula(any_class), *textwrap.wrap(example, _WIDTH)]
        if not declared:
            hint.append("say which is meant, as in `:- ranking(disharmony).`")
        yield self._at(
            declared[0].place if declared else self._start,
            f"the two rankings disagree in these cells{self._scope}",
            "\n  ".join(hint),
            "note" if declared else "warning",
        )

    def _examples(self) -> Iterator[str]:
        fields = [Field(self._model, ranking=ranking) for ranking in RANKINGS]
        for listed in (True, False):
            for root, cell in itertools.islice(self._disputed_words(listed), _MOST_EXAMPLES):
                ours, theirs = (
                    sorted({w.form for c in field.competitions(root, cell) for w in c.winners})
                    for field in fields
                )
                if ours != theirs:
                    yield (
                        f"for {self._alphabet.show(root)} in {self._categories.formula(cell)}, "
                        f"{RANKINGS[0]} gives {', '.join(ours)} "
                        f"and {RANKINGS[1]} gives {', '.join(theirs)}"
                    )

    def _disputed_words(self, listed: bool) -> Iterator[tuple[Box, int]]:
        for space, region in self._found.disputed:
            box = next(space.boxes(region.banned, region.links, space.length))
            if not listed:
                yield next(roots_in(box)), first_alone(region.cells)
            for root in self._lexicon.within(box) if listed else ():
                if cells := region.cells & union(e.cells for e in self._lexicon.entries[root]):
                    yield root, first_alone(cells)
