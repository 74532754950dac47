"""Finding the root and the classes that explain the most forms of a word."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from dpm.bits import union
from dpm.errors import InputError, LimitError
from dpm.lookup.lemmas import Guesser, Lexeme
from dpm.lookup.resources import Resources
from dpm.lookup.winners import merged
from dpm.morphology.lexicon import Entry
from dpm.morphology.regions import Box
from dpm.workbench.learn.evidence import Attested, Headword

# Of the roots that only the forms suggest, this many of the commonest are tried on all forms.
_OTHER_ROOTS = 8


class Fit(NamedTuple):
    """One entry. `rivals` explain as much as its `lexeme`, which is None if nothing comes near.

    It `cites` if it gives the lemma, and `listed` is the lexicon's own entry for it.
    """

    lexeme: Lexeme | None
    explained: list[Attested]
    unexplained: list[Attested]
    rivals: Sequence[Lexeme] = ()
    cites: bool = False
    listed: Entry | None = None


def _agreed(verdicts: list[int], lexeme: Lexeme) -> int:
    return sum(kinds >> lexeme.kind & 1 for kinds in verdicts)


class Fitter:
    def __init__(self, resources: Resources, guesser: Guesser) -> None:
        self._resources, self._guesser, self._kinds = resources, guesser, guesser.kinds

    def fit(self, word: Headword, barred: Container[Box] = ()) -> Iterator[Fit]:
        """One entry, and more for forms outside its cells or in a second paradigm beside it."""
        named, forms = [x for x in self._named(word) if x.root not in barred], word.forms
        while any(not form.absent for form in forms):
            fit = self._best(named, forms)
            if word.root is None and fit.unexplained:
                others = [
                    x for x in self._suggested(fit.unexplained, named) if x.root not in barred
                ]
                fit = self._best(named, forms, others) if others else fit
            cells = self._kinds.all[fit.lexeme.kind].cells if fit.lexeme else -1
            inside = [form for form in fit.unexplained if form.cells & cells]
            forms = [form for form in forms if not form.cells & cells]
            twins = []
            # Where a cell has its form already, another is no exception but a second paradigm.
            filled = union(form.cells for form in fit.explained)
            while (twin := self._best(named, [f for f in inside if f.cells & filled])).explained:
                twins.append(twin._replace(unexplained=[], rivals=()))
                inside = [form for form in inside if form not in twin.explained]
            yield fit._replace(unexplained=inside, rivals=() if twins else fit.rivals)
            yield from twins

    def is_vague(self, form: Attested, lexeme: Lexeme | None) -> bool:
        """Whether a row names cells that differ in their forms, so that it cannot fill them all."""
        if form.bundles == 1:
            return False
        resources, made = self._resources, dict[str, int]()
        cells = form.cells & self._kinds.all[lexeme.kind].cells if lexeme else form.cells
        if lexeme:
            forms = resources.engine.generate(lexeme.root, cells, (resources.default,))
            made = merged((text, held) for (text,), held, _ in forms)
        if not made:
            return form.bundles > 1 or resources.categories.count(cells) > 1
        count = resources.categories.count
        return max(map(count, made.values())) < count(cells & ~resources.categories.scheme.gaps)

    def narrowed(self, fit: Fit) -> Fit:
        """With each explained form in just the cells that have it, if irregular rows need that."""
        if fit.lexeme is None or (fit.cites and not fit.unexplained):
            return fit
        root, own, forms = fit.lexeme.root, self._kinds.all[fit.lexeme.kind].cells, []
        for form in fit.explained:
            if form.bundles != 1:
                names = tuple(name for name, _ in form.readings)
                made = self._resources.engine.generate(root, form.cells & own, names)
                having = (
                    held
                    for texts, held, _ in made
                    if not set(zip(names, texts, strict=True)).isdisjoint(form.readings)
                )
                form = form._replace(cells=union(having))
            forms.append(form)
        return fit._replace(explained=forms)

    def _named(self, word: Headword) -> list[Lexeme]:
        if word.root is not None:
            return self._guesser.of_roots(self._resources.roots(word.root))
        try:
            return self._guesser.of_lemma(word.name)
        except (InputError, LimitError):
            return []

    def _suggested(self, forms: list[Attested], named: list[Lexeme]) -> list[Lexeme]:
        """The lexemes that would explain some forms, though they do not give the lemma."""
        votes: Counter[tuple[Box, int]] = Counter()
        found: dict[tuple[Box, int], Lexeme] = {}
        for form in forms:
            try:
                lexemes = self._guesser.of_readings(self._open(form), form.cells)
            except LimitError:
                continue
            votes.update(lexeme[:2] for lexeme in lexemes)
            found |= {lexeme[:2]: lexeme for lexeme in lexemes if lexeme[:2] not in found}
        for lexeme in named:
            del votes[lexeme[:2]]
        roots = list(dict.fromkeys(root for (root, _), _ in votes.most_common()))[:_OTHER_ROOTS]
        return self._guesser.ranked(found[key] for key in votes if key[0] in roots)

    def _open(self, form: Attested) -> list[tuple[str, str]]:
        """Its readings in the spellings where the paradigm seeks unlisted roots."""
        names = self._resources.profile.outline.guess_from
        if form.strict and form.strict[0] in names:
            return [form.strict]
        return [pair for pair in form.readings if not names or pair[0] in names]

    def _best(
        self, named: list[Lexeme], forms: list[Attested], others: Sequence[Lexeme] = ()
    ) -> Fit:
        """The lemma counts as one more form. Ties go by marks, the lexicon, then likelihood."""
        wanted = [form for form in forms if not form.absent]
        apt = union(self._kinds.meeting(form.cells) for form in wanted)
        pool = [(x, x_named) for xs, x_named in ((named, True), (others, False)) for x in xs]
        pool = [(lexeme, cites) for lexeme, cites in pool if apt >> lexeme.kind & 1]
        if not pool:
            return Fit(None, [], wanted)
        cells: dict[Box, int] = {}
        for lexeme, _ in pool:
            cells[lexeme.root] = cells.get(lexeme.root, 0) | self._kinds.all[lexeme.kind].cells
        verdicts = {root: self._verdicts(root, held, forms) for root, held in cells.items()}
        strict = [form._replace(readings=(form.strict,)) for form in wanted if form.strict]
        scores = [(cites + _agreed(verdicts[x.root], x), cites) for x, cites in pool]
        top = max(scores)
        tied = [lexeme for (lexeme, _), score in zip(pool, scores, strict=True) if score == top]
        if len(tied) > 1:
            roots = {x.root for x in tied}
            exact = {r: self._verdicts(r, cells[r], strict) if strict else [] for r in roots}
            marks = [x.exact + _agreed(exact[x.root], x) for x in tied]
            tied = [x for x, mark in zip(tied, marks, strict=True) if mark == max(marks)]
        listed = [(entry, x) for x in tied if (entry := self._listed(x))]
        entry, best = min(listed, key=lambda pair: pair[0].order) if listed else (None, tied[0])
        sorted_out: tuple[list[Attested], list[Attested]] = ([], [])
        for form, kinds in zip(forms, verdicts[best.root], strict=True):
            if not form.absent:
                sorted_out[not kinds >> best.kind & 1].append(form)
        return Fit(best, *sorted_out, () if entry else tied[1:], top[1], entry)

    def _verdicts(self, root: Box, cells: int, forms: list[Attested]) -> list[int]:
        """For each form, the kinds in which the root agrees with it."""
        resources = self._resources
        spellings = tuple({name: None for form in forms for name, _ in form.readings})
        made: dict[tuple[str, str], int] = {}
        filled = 0
        cells &= union(form.cells for form in forms)
        for texts, held, _ in resources.engine.generate(
            root, cells, spellings or (resources.default,)
        ):
            filled |= held
            for key in zip(spellings, texts, strict=False):
                made[key] = made.get(key, 0) | held
        verdicts = []
        for form in forms:
            held = union(made.get(key, 0) for key in form.readings) if form.form else filled
            kinds = self._kinds.meeting(held & form.cells)
            verdicts.append(~kinds if form.absent else kinds)
        return verdicts

    def _listed(self, lexeme: Lexeme) -> Entry | None:
        for entry in self._resources.lexicon.entries.get(lexeme.root, ()):
            if self._kinds.meeting(entry.cells) >> lexeme.kind & 1:
                return entry
        return None


class RootStock:
    """The roots that their forms leave in no doubt. Where roots tie, one like these is likelier."""

    def __init__(self, fits: Iterable[Fit]) -> None:
        self._roots = {
            fit.lexeme.root
            for fit in fits
            if fit.lexeme and all(rival.root == fit.lexeme.root for rival in fit.rivals)
        }
        self._letters = Counter(key for root in self._roots for key in _slots(root))

    def preferred(self, fit: Fit) -> Fit:
        """The fit with the root of a related word, or else with the commonest letters."""
        first = fit.lexeme
        # Rivals may fail on other forms, so the choice is free only where none fails.
        if first is None or not fit.rivals or fit.unexplained:
            return fit
        tied = [first, *fit.rivals]
        alike = (x for x in tied if x.kind == first.kind and len(x.root) == len(first.root))
        best = max(alike, key=lambda x: self._likeness(x.root, first.root))
        return fit._replace(lexeme=best, rivals=[x for x in tied if x is not best])

    def _likeness(self, root: Box, first: Box) -> tuple[bool, int]:
        # Letter counts say little of a root that is built another way.
        near = sum(a != b for a, b in zip(root, first, strict=True)) <= 1
        return root in self._roots, near * math.prod(1 + self._letters[key] for key in _slots(root))


def _slots(root: Box) -> Iterator[tuple[int, int, int]]:
    return ((len(root), slot, letter) for slot, letter in enumerate(root))
