"""From a lemma and its principal parts to a root and a class, as a dictionary's reader does it.

    kitap, kitabı    k.i.t.a.p, whose stop softens
    ʔiʃ, ʔanaʃim     ʔ.i.ʃ, with the plural cells filled from the stem ʔ.a.n.a.ʃ

The lemma is analysed with its root open. Of the lexemes that have the lemma, the likeliest that
has most of the parts wins, by the order that `inflect` and `learn` use.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Iterator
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
_FEW_ROOTS = 16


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


class _Lexemes(NamedTuple):
    """Those that have a `text` in a `spelling`: each root, with its kinds as bits."""

    kinds: dict[Box, int]
    spelling: str = ""
    text: str = ""

    def has(self, lexeme: Lexeme) -> bool:
        return bool(self.kinds.get(lexeme.root, 0) >> lexeme.kind & 1)

    def within(self, allowed: Callable[[Box], int]) -> _Lexemes:
        left = ((root, kinds & allowed(root)) for root, kinds in self.kinds.items())
        return self._replace(kinds={root: kinds for root, kinds in left if kinds})


class _Part(NamedTuple):
    """A principal part. It fills `cells`, and a stem of its own would serve `region`."""

    text: str
    cells: int
    region: int | None
    lexemes: _Lexemes


class LemmaFitter:
    def __init__(self, paradigm: Paradigm) -> None:
        self._paradigm, self._categories = paradigm, paradigm.categories
        self._winners, self._resources = paradigm.unstocked.winners, paradigm.unstocked.bare()
        self._parser = Parser(self._resources)
        self._guesser = Guesser(self._resources, self._parser)
        self._kinds = self._guesser.kinds
        self._likeliest = functools.cache(self._likeliest_kinds)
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
            cited, kinds = cells, self._kinds.meeting(cells)
            lexemes = _Lexemes({root: kinds for root in roots if kinds}, self._resources.default)
        if not lexemes.kinds:
            where = f" in '{clipped(category)}'" if category else ""
            return Fitted(fault=f"'{clipped(lemma)}' is the citation form of no root{where}")
        given = list(self._parts(parts, cells, lexemes))
        best, *rivals = self._best(lexemes, given)
        own = cells & self._kinds.all[best.kind].cells
        fitted = Fitted(self._resources.alphabet.show(best.root), self._formula(best))
        if citation and not cells & citation:
            fitted = fitted._replace(lemma=self._texts(best.root, own & cited)[0][1])
        for part in given:
            # A part that the root gives must not give way to the stem of an earlier one.
            replaced = (self._paradigm.cells(cells) & part.cells for cells, _ in fitted.irregular)
            if not part.lexemes.has(best) or any(replaced):
                fitted = self._with_stem(fitted, lemma, part, own)
        return fitted._replace(doubt=self._doubt(best, rivals, cells))

    def _lexemes(self, typed: str, cells: int) -> _Lexemes:
        """Those that have a word in some of the cells, in the first spelling that has any."""
        try:
            for spelling, text, roots in self._analyses(typed, cells):
                if roots:
                    kinds = {root: self._kinds.meeting(held) for root, held in roots.items()}
                    return _Lexemes(kinds, spelling, text)
        except (InputError, LimitError):
            pass
        return _Lexemes({})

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

    def _parts(self, written: str, cells: int, cited: _Lexemes) -> Iterator[_Part]:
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
            yield _Part(visible(text), own & cells, region, self._among(cited, text, own & cells))

    def _among(self, cited: _Lexemes, typed: str, cells: int) -> _Lexemes:
        """Those that have a part. The lemma's roots go first, as the part may have thousands."""
        text = decomposed(visible(typed))
        for spelling in self._resources.spellings if len(cited.kinds) <= _FEW_ROOTS else ():
            if self._parser.characters[spelling].issuperset(text):
                kinds = {
                    root: self._kinds_with(root, text, spelling, cells) for root in cited.kinds
                }
                found = _Lexemes(kinds, spelling, text).within(cited.kinds.__getitem__)
                if found.kinds:
                    return found
        return self._lexemes(typed, cells)

    def _kinds_with(self, root: Box, text: str, spelling: str, cells: int) -> int:
        forms = self._winners.forms(root, cells, spelling, ordered=False).items()
        held = union(own for form, own in forms if decomposed(form) == text)
        return self._kinds.meeting(held) if held else 0

    def _best(self, lexemes: _Lexemes, parts: list[_Part]) -> list[Lexeme]:
        """Those that have most of the parts, the likeliest first."""
        # For each root, the kinds that have no part at least, one at least, and so on.
        having = {root: [kinds] for root, kinds in lexemes.kinds.items()}
        for part in parts:
            for root, counts in having.items():
                own = part.lexemes.kinds.get(root, 0)
                pairs = zip(counts, [*counts[1:], 0], strict=True)
                counts[1:] = [more | fewer & own for fewer, more in pairs]
        most = max(n for counts in having.values() for n, kinds in enumerate(counts) if kinds)
        return self._ranked(lexemes.within(lambda root: having[root][most]))

    def _ranked(self, lexemes: _Lexemes) -> list[Lexeme]:
        found = [
            Lexeme(root, kind, lexemes.spelling, lexemes.text)
            for root, kinds in lexemes.kinds.items()
            for kind in self._likeliest(kinds)
        ]
        return self._guesser.ranked(found) if found[1:] else found

    def _likeliest_kinds(self, kinds: int) -> list[int]:
        """A grammar may have hundreds, of which only those in the earliest classes can win."""
        every, least = self._kinds.all, dict[tuple[str, ...], int]()
        for kind in (every[number] for number in members(kinds)):
            least[kind.types] = min(kind.rarity, least.get(kind.types, kind.rarity))
        return [n for n in members(kinds) if every[n].rarity == least[every[n].types]]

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
        stems = self._lexemes(part.text, part.cells)
        if lexemes := self._ranked(stems.within(lambda _: self._kinds.meeting(speech))):
            stem = lexemes[0]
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
