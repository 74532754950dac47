"""From a lemma and its principal parts to a root and a class, as a dictionary's reader does it.

    kitap, kitabı    k.i.t.a.p, whose stop softens
    ʔiʃ, ʔanaʃim     ʔ.i.ʃ, with the plural cells filled from the stem ʔ.a.n.a.ʃ

Each text is analysed with its root open. Of the lexemes that have the lemma, the likeliest that
has most of the parts wins, by the order that `inflect` and `learn` use.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from dpm.bits import members, union
from dpm.errors import InputError, LimitError, clipped
from dpm.language.paradigms import Paradigm
from dpm.lookup.lemmas import Guesser, Lexeme
from dpm.lookup.parsing import Parser
from dpm.lookup.winners import merged
from dpm.morphology.keyboard import composed, decomposed, visible
from dpm.morphology.regions import Box
from dpm.oracle.cache import CYCLIC

_PARTS = re.compile(r"[^,/]+")
_RIVALS_SHOWN = 3


class Fitted(NamedTuple):
    """An entry as plain data. Without a `root` nothing fits, and `fault` says so.

    `kind` is a formula for its classes, and `irregular` has a category and the texts of each form
    that the root does not give. `lemma` is set where the entry has no citation cell. `doubt` names
    the lexemes that are as likely, and have other forms.
    """

    root: str = ""
    kind: str = ""
    irregular: tuple[tuple[str, dict[str, str]], ...] = ()
    lemma: dict[str, str] | None = None
    fault: str = ""
    doubt: str = ""


class _Part(NamedTuple):
    """A principal part. It fills `cells`, and a stem of its own would serve `region`."""

    text: str
    cells: int
    region: int | None
    lexemes: list[Lexeme]


class LemmaFitter:
    def __init__(self, paradigm: Paradigm) -> None:
        self._paradigm, self._categories = paradigm, paradigm.categories
        self._winners, self._resources = paradigm.unstocked.winners, paradigm.unstocked.bare()
        self._parser = Parser(self._resources)
        self._guesser = Guesser(self._resources, self._parser)
        self._kinds = self._guesser.kinds
        self._declared = [
            (paradigm.cells(form), paradigm.cells(stem))
            for form, stem in paradigm.outline.principal_parts
        ]

    def fit(self, lemma: str, category: str, kind: str, parts: str) -> Fitted:
        """Raises an `InputError` for a category that cannot be read."""
        cells = self._resources.lexicon.cells_of(category, kind)
        citation = self._categories.scheme.citation
        if citation:
            # A word such as 'scissors' is cited by the first form that it has.
            first = (cells & part for part in (citation, *(form for form, _ in self._declared)))
            cited = next(filter(None, first), cells & self._categories.words)
            lexemes = self._lexemes(lemma, cited)
        else:
            roots = self._resources.roots(self._resources.alphabet.read(lemma))
            cited, lexemes = cells, self._guesser.of_roots(roots)
            lexemes = [x for x in lexemes if self._kinds.all[x.kind].cells & cells]
        if not lexemes:
            where = f" in '{clipped(category)}'" if category else ""
            return Fitted(fault=f"'{clipped(lemma)}' is the citation form of no root{where}")
        given = list(self._parts(parts, cells))
        best, *rivals = self._best(lexemes, given)
        own = cells & self._kinds.all[best.kind].cells
        fitted = Fitted(self._resources.alphabet.show(best.root), self._formula(best))
        if citation and not cells & citation:
            fitted = fitted._replace(lemma=self._texts(best.root, own & cited)[0][1])
        for part in given:
            if not any(x[:2] == best[:2] for x in part.lexemes):
                fitted = self._with_stem(fitted, lemma, part, own)
        return fitted._replace(doubt=self._doubt(best, rivals, cells))

    def _lexemes(self, typed: str, cells: int) -> list[Lexeme]:
        """Those that have a word in some of the cells, in the first spelling that has any."""
        try:
            for spelling, text, roots in self._analyses(typed, cells):
                found = [
                    Lexeme(root, kind, spelling, text)
                    for root, held in roots.items()
                    for kind in members(self._kinds.meeting(held))
                ]
                if found:
                    return found
        except (InputError, LimitError):
            pass
        return []

    def _analyses(self, typed: str, cells: int) -> Iterator[tuple[str, str, dict[Box, int]]]:
        """A word exactly as some spelling prints it, and then as `parse` would read it."""
        text, parser = decomposed(visible(typed)), self._parser
        for spelling in self._resources.spellings:
            if parser.characters[spelling].issuperset(text):
                yield spelling, text, self._exactly(text, spelling, cells)
        for spelling, text in parser.readings(typed):
            if parser.characters[spelling].issuperset(text):
                yield spelling, text, self._winners.roots(text, spelling, cells)

    def _exactly(self, text: str, spelling: str, cells: int) -> dict[Box, int]:
        reader, build = self._paradigm.profile.reader(spelling), self._paradigm.unstocked.build
        found: dict[Box, int] = {}
        if reader == spelling or build is None or build.main.scope.kind == CYCLIC:
            orders = self._parser.reordered([(spelling, text)])
            return merged(
                p for _, t in orders for p in self._winners.roots(t, spelling, cells).items()
            )
        # Solved clauses have no index for a spelling that a reading stands in for.
        for name, loose in self._parser.readings(text):
            for root in self._winners.roots(loose, name, cells) if name == reader else ():
                forms = self._winners.forms(root, cells, spelling).items()
                if held := union(held for form, held in forms if decomposed(form) == text):
                    found[root] = held
        return found

    def _parts(self, written: str, cells: int) -> Iterator[_Part]:
        """Unlabelled parts take the declared cells in turn, and after those may be any form."""
        declared = iter(self._declared)
        for part in filter(visible, _PARTS.findall(written)):
            label, _, text = part.rpartition(":")
            if label.strip():
                own = self._paradigm.cells(label)
                # The strict reader says what is wrong with a label.
                self._categories.read(label)
                whole = (stem for form, stem in self._declared if form & cells == own & cells)
                region: int | None = next(whole, own)
            else:
                fitting = ((form, stem) for form, stem in declared if form & cells)
                own, region = next(fitting, (self._categories.words, None))
            yield _Part(visible(text), own & cells, region, self._lexemes(text, own & cells))

    def _best(self, lexemes: list[Lexeme], parts: list[_Part]) -> list[Lexeme]:
        """Those that have most of the parts, the likeliest first."""
        if parts and lexemes[1:]:
            having = [{x[:2] for x in part.lexemes} for part in parts]
            scores = [sum(x[:2] in found for found in having) for x in lexemes]
            most = max(scores)
            lexemes = [x for x, score in zip(lexemes, scores, strict=True) if score == most]
        return self._guesser.ranked(lexemes) if lexemes[1:] else lexemes

    def _formula(self, lexeme: Lexeme) -> str:
        kind = self._kinds.all[lexeme.kind]
        return self._kinds.formula(kind, kind.types + kind.classes)

    def _texts(self, root: Box, cells: int) -> list[tuple[int, dict[str, str]]]:
        """The cells of each form of a root, and its text in every printed spelling."""
        names = self._resources.spellings
        found: list[tuple[int, dict[str, str]]] = [(cells, {})]
        for name in names:
            forms = self._winners.forms(root, cells, name).items()
            refined = []
            for held, texts in found:
                # Where forms tie in a cell, the first stands for all.
                for text, own in forms:
                    if held & own:
                        refined.append((held & own, texts | {name: composed(text)}))
                        held &= ~own
            found = refined
        return sorted(found, key=lambda form: self._categories.labels(form[0])[0].first)

    def _with_stem(self, fitted: Fitted, lemma: str, part: _Part, own: int) -> Fitted:
        """The entry with irregular forms from a part that its root does not give."""
        if part.region is None or not part.cells:
            cause = f"no root of '{clipped(lemma)}' has the form '{clipped(part.text)}'"
            return fitted._replace(
                fault=f"{cause}; if it is irregular, name its cells before a ':'"
            )
        categories, forms = self._categories, list(fitted.irregular)
        speech = self._paradigm.speech_of(own)
        if lexemes := [x for x in part.lexemes if self._kinds.all[x.kind].cells & speech]:
            stem = self._guesser.ranked(lexemes)[0]
            made = self._texts(stem.root, part.region & self._kinds.all[stem.kind].cells)
        else:
            made = [(part.cells & speech, {"": part.text})]
        for cells, texts in made:
            for label in categories.labels(cells & categories.words, categories.all):
                shared = categories.meet(label.types) & own
                # A later part takes its cells from the forms that an earlier one gave.
                forms = [
                    (f"({c})&~({label.formula})", t) if shared & self._paradigm.cells(c) else (c, t)
                    for c, t in forms
                ]
                if shared:
                    forms.append((label.formula, texts))
        left = [form for form in forms if own & self._paradigm.cells(form[0])]
        return fitted._replace(irregular=tuple(left))

    def _doubt(self, best: Lexeme, rivals: list[Lexeme], cells: int) -> str:
        kinds, default, names = self._kinds.all, self._resources.default, []
        tied = [x for x in rivals if kinds[x.kind].rarity == kinds[best.kind].rarity]
        if not tied:
            return ""
        forms = self._winners.forms(best.root, cells & kinds[best.kind].cells, default).keys()
        for rival in tied[:_RIVALS_SHOWN]:
            own = self._winners.forms(rival.root, cells & kinds[rival.kind].cells, default)
            if other := next((text for text in own if text not in forms), None):
                names.append(f"{self._resources.alphabet.show(rival.root)} ({composed(other)})")
        return ", ".join(names)
