"""`explain` in whichever paradigm a word has, with a tableau for each step of its derivation."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence

from dpm.cells import Cells
from dpm.errors import InputError
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.lookup.hints import irregular_behind
from dpm.lookup.results import Result, Step, label_of
from dpm.morphology.keyboard import visible
from dpm.morphology.regions import roots_in
from dpm.workbench.explain.cell import FEW, Explainer, Style, keyed
from dpm.workbench.explain.word import Inquiry, analyses, is_word
from dpm.workbench.proofs.candidates import Field
from dpm.workbench.render.pages import Block, Line


def explain(
    language: Language, style: Style, subject: str, category: str | None, form: str | None
) -> list[Block]:
    """A subject that stands alone and has no dots is a word, of any root."""
    with contextlib.ExitStack() as held:
        for paradigm in language.paradigms:
            held.enter_context(paradigm.unstocked.lock)
            if paradigm.unstocked.build:
                # This raises if the file is no longer the one that the oracle was compiled from.
                _ = paradigm.unstocked.build.model
        if category is None and form is None and is_word(language.first, subject):
            return _Guide(language, style).word(subject)
        return _Guide(language, style).cell(subject, category or "", form)


class _Guide:
    def __init__(self, language: Language, style: Style) -> None:
        self._language, self._style = language, style

    def word(self, word: str) -> list[Block]:
        language = self._language
        results = [] if language.alone else language.parse(word)
        shown = results[: min(FEW, self._style.most)]
        if not results or not results[0].known:
            paradigm = language.paradigm_of(results[0]) if results else language.paradigms[0]
            return Inquiry(paradigm.session, self._style, word).blocks()
        blocks: list[Block] = [analyses(visible(word), results, self._style.most)]
        for result in shown:
            spelling = self._style.spelling or language.analyser.spelling_of(result)
            blocks += self._steps(result.steps, spelling)
            blocks += self._last(result, spelling)
        return keyed(blocks)

    def cell(self, root: str, category: str, form: str | None) -> list[Block]:
        owner = self._language.router.owners(category)[0]
        if self._language.alone or self._lists(owner, root, category):
            return Explainer(owner.session, self._style).cell(root, category, form)
        self._language = language = self._language.quick
        found = language.generator.by_paradigm(root, category, None, None, "none")
        if not found:
            paradigm = language.paradigms[owner.number]
            if paradigm.plain:
                return [[Line(f"The lexicon has no word {visible(root)} in {category}.")]]
            return Explainer(paradigm.session, self._style).cell(root, category, form)
        (paradigm, scoped), results = found[0]
        spelling = paradigm.resources.spelling(self._style.spelling)
        if paradigm.plain:
            return [block for result in results for block in self._last(result, spelling)]
        if known := language.analyser.deriver.derived(
            paradigm, paradigm.resources.alphabet.read(root)
        ):
            # The rule has chosen the class, which no entry of the lexicon could tell the explainer.
            cells = known[0].cells & paradigm.categories.read(scoped)
            scoped = paradigm.categories.formula(cells) if cells else scoped
        steps = list(self._steps(next(results).steps, spelling))
        return keyed([*steps, *Explainer(paradigm.session, self._style).cell(root, scoped, form)])

    def _lists(self, paradigm: Paradigm, root: str, category: str) -> bool:
        """Whether a row gives the root some of the cells, so that nothing else need be compiled."""
        resources = paradigm.session.resources
        try:
            roots = resources.lexicon.within(resources.alphabet.read(root))
            cells = resources.categories.read(category)
        except InputError:
            return False
        entries = (entry for box in roots for entry in resources.lexicon.entries[box])
        own = (e for e in entries if e.cells & cells and "steps" not in paradigm.remark(e.order))
        return not paradigm.plain and any(own)

    def _steps(self, steps: Sequence[Step], spelling: str) -> Iterator[Block]:
        for number, step in enumerate(steps, 1):
            paradigm, base, cells = self._language.analyser.base_of(step)
            made = f"is joined to {step.head}" if step.head else "is a stem"
            said = f"{step.root} in {step.category} is {step.form}, which {made}"
            yield [Line(f"Step {number}: {said} by the rule {step.rule}.")]
            if base is None:
                continue
            explainer = Explainer(paradigm.session, self._style)
            if forms := explainer.listing.irregular(base.root, cells) if base.entry else ():
                yield explainer.irregular(base.root, forms[0], cells, spelling)
            else:
                yield from self._tableau(paradigm, step.root, cells, spelling)

    def _last(self, result: Result, spelling: str) -> Iterator[Block]:
        """The step that makes the word."""
        paradigm, cells = self._language.paradigm_of(result), label_of(result).cells
        if paradigm.plain:
            yield [Line(f"{result.form} is listed in {result.category}, and does not inflect.")]
        elif form := irregular_behind(paradigm.session.resources, result):
            root = paradigm.resources.alphabet.read(result.root)
            yield Explainer(paradigm.session, self._style).irregular(root, form, cells, spelling)
        else:
            yield from self._tableau(paradigm, result.root, cells, spelling)

    def _tableau(self, paradigm: Paradigm, root: str, cells: Cells, spelling: str) -> list[Block]:
        box = next(roots_in(paradigm.resources.alphabet.read(root)))
        competitions = Field(paradigm.source.model, spelling).competitions(box, cells)
        explainer = Explainer(paradigm.session, self._style)
        return [
            block for competition in competitions[:1] for block in explainer.blocks(competition)
        ]
