"""The lexemes that a lemma may stand for when no lexicon is asked, the likeliest first.

The lemma is analysed in the citation cells with its root open. Hebrew lamad is then l.m.d in b1,
with a future in o or in a. Classes go in the order of their declaration, so the future in o is
first. Within a class, a short root that shows all its segments goes before one that hides some.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from typing import NamedTuple

from dpm.bits import lowest, members
from dpm.cells import Cells
from dpm.lookup.parsing import Parser
from dpm.lookup.resources import Resources
from dpm.lookup.winners import Winners, merged
from dpm.morphology.keyboard import decomposed, visible
from dpm.morphology.lexemes import Kinds
from dpm.morphology.likely_roots import allowed_parts
from dpm.morphology.regions import Box


class Lexeme(NamedTuple):
    """A root and the index of its kind, found by a `text` in a `spelling`.

    It is `exact` if it has that text in a spelling which is read more loosely than it is printed.
    """

    root: Box
    kind: int
    spelling: str
    text: str
    exact: bool = False


class Guesser:
    """`winners` gives those of the same paradigm, where they are the faster way to roots."""

    def __init__(
        self, resources: Resources, parser: Parser, winners: Callable[[], Winners] | None = None
    ) -> None:
        self._resources, self._parser, self._winners = resources, parser, winners
        self.kinds = Kinds(resources.categories)

    def of_lemma(self, lemma: str) -> list[Lexeme]:
        """In a grammar without a citation form, the lemma is the root."""
        resources = self._resources
        citation = resources.profile.scheme.citation
        if not citation:
            return self.of_roots(resources.roots(resources.alphabet.read(lemma)))
        readings = [
            pair for pair in self._parser.readings(lemma) if pair[0] in self._parser.guessed_in
        ]
        strict = self.strict_reading(lemma)
        if strict and strict[0] in resources.profile.outline.guess_from:
            # Such a paradigm has too many roots in the looser reading.
            exact = self.of_readings(self._parser.reordered([strict]), citation)
            return [lexeme._replace(text=strict[1], exact=True) for lexeme in exact]
        lexemes = self.of_readings(readings, citation)
        if strict is None:
            poorer = self.poorer_spellings(lexeme.spelling for lexeme in lexemes)
            return sorted(lexemes, key=lambda lexeme: lexeme.spelling in poorer)
        spelling, text = strict
        kinds = dict.fromkeys((lexeme.root for lexeme in lexemes), 0)
        for root in kinds:
            for texts, cells, _ in resources.engine.generate(root, citation, (spelling,)):
                kinds[root] |= self.kinds.meeting(cells) if decomposed(texts[0]) == text else 0
        marked = (Lexeme(r, k, spelling, text, bool(kinds[r] >> k & 1)) for r, k, *_ in lexemes)
        return sorted(marked, key=lambda lexeme: not lexeme.exact)

    def poorer_spellings(self, fitting: Iterable[str]) -> set[str]:
        """Of the spellings that a lemma fits, those that leave out signs of an earlier one.

        If katab is a lemma where length is written, it does not stand for katːab.
        """
        characters, found = self._parser.characters, set(fitting)
        names = [name for name in characters if name in found]
        pairs = itertools.combinations(names, 2)
        return {later for earlier, later in pairs if characters[later] < characters[earlier]}

    def strict_reading(self, word: str) -> tuple[str, str] | None:
        """A word as typed, if it has marks that only a spelling under `read_as` prints."""
        if not self._resources.profile.read_as:
            return None
        text, characters = decomposed(visible(word)), self._parser.characters
        marks = set(text).difference(*(characters[name] for name in self._parser.answers))
        for spelling in self._resources.profile.read_as:
            if marks & characters[spelling]:
                return spelling, text
        return None

    def of_roots(self, roots: Iterable[Box]) -> list[Lexeme]:
        kinds, spelling = range(len(self.kinds.all)), self._resources.default
        return self.ranked(Lexeme(root, kind, spelling, "") for root in roots for kind in kinds)

    def of_readings(self, readings: Iterable[tuple[str, str]], cells: Cells) -> list[Lexeme]:
        """The lexemes that have one of the texts, each in its spelling, in some of the cells."""
        resources = self._resources
        analyses = [
            (part, left, spelling, text)
            for spelling, text in readings
            if self._parser.characters[spelling].issuperset(text)
            for box, held in self._analyses(text, spelling, cells)
            for part, left in resources.lexicon.guessable(box, held & cells)
            if left
        ]
        likely = [
            (*part, spelling, text)
            for box, held, spelling, text in analyses
            for part in allowed_parts(resources.profile.likely_roots, box, held)
        ]
        found: dict[tuple[Box, int], Lexeme] = {}
        # The word was given as one of the language, so an unlikely root is better than none.
        for box, held, spelling, text in likely or analyses:
            for root in resources.roots(box):
                for kind in members(self.kinds.meeting(held)):
                    found.setdefault((root, kind), Lexeme(root, kind, spelling, text))
        return self.ranked(found.values())

    def _analyses(self, text: str, spelling: str, cells: Cells) -> list[tuple[Box, int]]:
        pairs = self._winners().quick_roots(text, spelling, cells) if self._winners else None
        if pairs is not None:
            return list(merged(pairs).items())
        return [(box, held) for box, held, _ in self._resources.engine.analyse(text, spelling)]

    def ranked(self, lexemes: Iterable[Lexeme]) -> list[Lexeme]:
        """Rival classes go by their order. Other types go by the plainness of their best root."""
        kinds, plainness = self.kinds.all, {}
        keyed = []
        for lexeme in lexemes:
            root = lexeme.root
            if root not in plainness:
                plainness[root] = (len(root) + self._hidden(lexeme), len(root))
            keyed.append((kinds[lexeme.kind].rarity, plainness[root], lexeme.kind, lexeme))
        keyed.sort()
        best: dict[tuple[str, ...], tuple[tuple[int, int], int]] = {}
        for _, plain, kind, _ in keyed:
            best.setdefault(kinds[kind].types, (plain, kind))
        return sorted((key[-1] for key in keyed), key=lambda x: best[kinds[x.kind].types])

    def _hidden(self, lexeme: Lexeme) -> int:
        """How many of a root's segments do not show in its text, in their order."""
        possible = self._resources.profile.texts[lexeme.spelling]
        hidden = offset = 0
        for letter in lexeme.root:
            texts = filter(None, possible[lowest(letter)])
            ends = [at + len(t) for t in texts if (at := lexeme.text.find(t, offset)) >= 0]
            hidden, offset = hidden + (not ends), min(ends, default=offset)
        return hidden
