"""Choosing one analysis for each word of a sentence, by the grammar's `before` and `after`.

This is no tagger. A neighbour counts as its own cheapest analysis, so no choice waits for another.

With `:- after(verb, pronoun & subject, -6).`, the verb bala 'dance' costs 6 less in "mi bala", and
overtakes the noun bala 'ball'. In "et bala" nothing changes, and the noun stays first.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from dpm.language.analyses import Costed
from dpm.language.costs import UNIT
from dpm.language.language import Language
from dpm.lookup.results import label_of


class Choice(NamedTuple):
    """A word's analyses. The preferences are numbered, and a set of them is held in bits.

    `subject` has those that bear on each analysis, and `offered` those that the word meets as a
    neighbour.
    """

    analyses: Sequence[Costed]
    subject: Sequence[int]
    offered: int


NO_CHOICE = Choice((), (), 0)


class Preferences:
    def __init__(self, language: Language) -> None:
        self._language = language
        self._prices = [(p, x) for p in language.paradigms for x in p.outline.prices if x.side]
        self._before = sum(1 << n for n, (_, x) in enumerate(self._prices) if x.side == "before")
        self._known: dict[object, tuple[int, int]] = {}

    def choice(self, analyses: Sequence[Costed]) -> Choice:
        if not (analyses and self._prices):
            return Choice(analyses, (), 0)
        masks = [self._masks(each) for each in analyses]
        subject = [own for own, _ in masks]
        return Choice(analyses, subject if len(set(subject)) > 1 else (), masks[0][1])

    def _masks(self, analysis: Costed) -> tuple[int, int]:
        language, result = self._language, analysis.result
        paradigm, label = key = language.paradigm_of(result), label_of(result)
        if key not in self._known:
            subject = offered = 0
            for number, (owner, price) in enumerate(self._prices):
                if owner is paradigm and language.analyser.prices[owner].holds(
                    price.category, label
                ):
                    subject |= 1 << number
                if language.is_in(result, price.other):
                    offered |= 1 << number
            self._known[key] = subject, offered
        return self._known[key]

    def chosen(self, choices: Sequence[Choice]) -> list[int]:
        """The index of each word's best analysis. A token that is no word has `NO_CHOICE`."""
        found = [0] * len(choices)
        for at, choice in enumerate(choices):
            if choice.subject:
                following = choices[at + 1].offered if at + 1 < len(choices) else 0
                preceding = choices[at - 1].offered if at else 0
                if met := (following & self._before) | (preceding & ~self._before):
                    pairs = zip(choice.analyses, choice.subject, strict=True)
                    costs = [each.cost + self._cost(subject & met) for each, subject in pairs]
                    found[at] = costs.index(min(costs))
        return found

    def _cost(self, met: int) -> int:
        return (
            UNIT * sum(x.cost for n, (_, x) in enumerate(self._prices) if met >> n & 1)
            if met
            else 0
        )
