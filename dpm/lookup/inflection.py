"""From a lemma and UniMorph's features to the one likeliest form."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dpm.cells import first
from dpm.errors import InputError, clipped
from dpm.lookup.generation import forms_of
from dpm.lookup.lemmas import Guesser, Lexeme
from dpm.lookup.session import Session
from dpm.lookup.typed_marks import MarkedWord
from dpm.morphology.clitics.attachment import Cluster
from dpm.morphology.formulas import quote
from dpm.morphology.irregular import nearest
from dpm.morphology.keyboard import composed, visible
from dpm.morphology.regions import Box
from dpm.morphology.unimorph import Bundle, Bundles
from dpm.oracle.cache import CYCLIC


class Sense(NamedTuple):
    """A lexeme that a lemma names. `text` is that lemma as the grammar spells it."""

    root: Box
    cells: int
    known: bool
    spelling: str
    text: str


class Inflector:
    def __init__(self, session: Session) -> None:
        self._resources, self._parser, self._lock = session.resources, session.parser, session.lock
        # Solved clauses give roots in boxes, which are far fewer to sort out.
        cyclic = session.build and session.build.main.scope.kind == CYCLIC
        winners = (lambda: session.winners) if cyclic else None
        self.guesser = Guesser(session.resources, session.parser, winners)
        self.senses = functools.lru_cache(1 << 12)(self._senses)

    @functools.cached_property
    def bundles(self) -> Bundles:
        return Bundles(self._resources.profile.scheme)

    def clitics(self, features: str) -> tuple[str, str]:
        """The clitics among some features, as the start of a category, and the rest.

        A clitic is named by its tag, as `--format unimorph` writes it, or by a feature of its own.
        """
        profile, formula = self._resources.profile, self._resources.categories.formula
        meanings = {tag: quote(tag) for tag in profile.clitics.by_tag}
        for feature, tag, hosts in profile.clitic_features:
            meanings[feature] = f"{quote(tag)}&({formula(hosts)})"
        names, rest = self.bundles.without(meanings, features)
        return "".join(meanings[name] + "&" for name in names), rest

    def inflect(self, lemma: str, features: str, spelling: str | None, guesses: str) -> str | None:
        """Features that name several bundles give the first form that all of them have."""
        self._resources.spelling(spelling)
        with self._lock:
            # A fault of the features is told before one of the lemma.
            self.bundles.read(self.clitics(features)[1])
            return self.form_of(self.senses(lemma, guesses), lemma, features, spelling)

    def form_of(
        self, senses: Iterable[Sense], lemma: str, features: str, spelling: str | None
    ) -> str | None:
        """That of the first sense that has one, with the capitals of the lemma as it was typed."""
        clitics, bare = self.clitics(features)
        bundles, cluster, hosts = self.bundles.read(bare), Cluster((), -1), -1
        if clitics:
            formula = self._resources.categories.formula(self.bundles.cells(bare))
            cluster, hosts = self._resources.read(f"{clitics}({formula})")[0]
        for sense in senses:
            shown = spelling or sense.spelling
            lists = [forms for b in bundles if (forms := self._forms(sense, b, hosts, shown))]
            if not lists:
                continue
            shared = [form for form in lists[0] if all(form in forms for forms in lists)]
            if not shared:
                some = clipped(" or ".join(bundle.features for bundle in bundles[:3]), 100)
                raise InputError(
                    f"'{features.strip()}' leaves the form open; say more, as in {some}"
                )
            form = self._resources.printed(cluster.attach(shared[0], shown), shown)
            if shown != sense.spelling:
                return form
            return cased(form, lemma, sense.text, "ı" in self._parser.characters[shown])
        return None

    def why_not(self, lemma: str, features: str, guesses: str) -> str:
        if self.senses(lemma, guesses):
            return f"the lemma '{lemma.strip()}' has no form in {features.strip()}"
        return f"'{lemma.strip()}' is the citation form of no {'known ' * (guesses == 'none')}root"

    def _forms(self, sense: Sense, bundle: Bundle, hosts: int, spelling: str) -> list[str]:
        parts = self.bundles.by_preference(bundle)
        return [form for cells in parts for form in self.forms(sense, cells & hosts, spelling)]

    def forms(self, sense: Sense, cells: int, spelling: str) -> list[str]:
        """A lexeme's forms in some cells, the usual one first."""
        resources, cells = self._resources, cells & sense.cells
        if not cells:
            return []
        if sense.known:
            return [result.form for result in forms_of(resources, sense.root, cells, spelling)]
        # The root may be listed for other words, which must not narrow this one.
        forms = resources.engine.generate(sense.root, cells, (spelling,))
        printed = resources.printed
        return [
            printed(texts[0], spelling) for texts, _, _ in sorted(forms, key=lambda f: first(f[1]))
        ]

    def _senses(self, lemma: str, guesses: str) -> list[Sense]:
        """A lemma that is no citation form as it stands may have lost some of its marks."""
        found, marked = self._senses_as_typed(lemma, guesses), self._parser.marks.marked(lemma)
        found = [self._in_preferred_spelling(sense) for sense in found]
        if not marked:
            return found
        for mode in ("none", "all") if guesses == "fallback" else (guesses,):
            found = found or list(self._completed(marked, mode))
        return found

    def _in_preferred_spelling(self, sense: Sense) -> Sense:
        """A lemma that several spellings write alike is in the one that `inflect_in` names."""
        resources, citation = self._resources, self._resources.categories.scheme.citation
        for name in resources.profile.outline.inflect_in:
            if name == sense.spelling:
                break
            forms = self.forms(sense, citation, name) if name in resources.spellings else ()
            if sense.text in map(composed, forms):
                return sense._replace(spelling=name)
        return sense

    def _completed(self, lemma: MarkedWord, guesses: str) -> Iterator[Sense]:
        citation, spelling = self._resources.categories.scheme.citation, lemma.spelling.name
        for sense in self._senses_as_typed(lemma.bare, guesses) if citation else ():
            if form := next(filter(lemma.fits, self.forms(sense, citation, spelling)), None):
                yield sense._replace(spelling=spelling, text=composed(form))

    def _senses_as_typed(self, lemma: str, guesses: str) -> list[Sense]:
        """The listed lexemes in the lexicon's order, and guesses as `guesses` allows."""
        strict = self.guesser.strict_reading(lemma)
        listed = list(self._listed(lemma, strict[0] if strict else None))
        poorer = self.guesser.poorer_spellings(sense.spelling for sense in listed)
        listed.sort(key=lambda sense: sense.spelling in poorer)
        exact = [sense for sense in listed if not strict or sense.text == composed(strict[1])]
        # Marks that parsing ignores may still tell a listed lemma from another, or from a new one.
        loose = [sense for sense in listed if sense not in exact]
        if guesses == "none" or (guesses == "fallback" and exact):
            return exact + loose
        lexemes = self.guesser.of_lemma(lemma)
        guessed = [self._guessed(lexeme) for lexeme in lexemes]
        count = sum(lexeme.exact for lexeme in lexemes)
        rest = guessed[count:] if guesses == "all" or not loose else []
        return exact + guessed[:count] + loose + rest

    def _guessed(self, lexeme: Lexeme) -> Sense:
        cells, shown = self.guesser.kinds.all[lexeme.kind].cells, lexeme.spelling
        if shown not in self._resources.spellings:
            shown = nearest(lexeme.text, self._parser.answers, self._parser.characters)
        return Sense(lexeme.root, cells, False, shown, composed(lexeme.text))

    def _listed(self, lemma: str, spelling: str | None) -> Iterator[Sense]:
        resources, categories = self._resources, self._resources.categories
        citation = categories.scheme.citation
        if not citation:
            for root in resources.lexicon.within(resources.alphabet.read(lemma)):
                yield Sense(root, categories.all, True, resources.default, "")
            return
        for parse in self._parser.parses(lemma, spelling, "none"):
            if cells := categories.lexemes(parse.label.cells & citation):
                for root in resources.roots(parse.box):
                    yield Sense(root, cells, True, parse.spelling, composed(parse.form))


def cased(form: str, typed: str, lemma: str, dotless: bool = False) -> str:
    """A form with the capitals of its lemma, given how that was typed and how it is spelled.

    An alphabet with a `dotless` ı keeps the dot on the capital of i.
    """
    typed = visible(typed)
    if typed == lemma or len(typed) != len(lemma) or typed == typed.lower():
        return form
    capitals = {small: big for small, big in zip(lemma, typed, strict=True) if big.isupper()}
    if dotless or "ı" in form + lemma or "İ" in typed:
        capitals = {"i": "İ"} | capitals
    if typed.isupper() and len(typed) > 1:
        return "".join(capitals.get(c) or c.upper() for c in form)
    kept = [
        big if big.isupper() and letter == small else letter
        for letter, small, big in zip(form, lemma, typed, strict=False)
    ]
    if kept and typed[0] != lemma[0] and typed[0].isupper():
        kept[0] = capitals.get(kept[0]) or kept[0].upper()
    return "".join(kept) + form[len(kept) :]
