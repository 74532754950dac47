"""Choosing one analysis for each word of a sentence, by the grammar's `before` and `after`.

This is no tagger. A neighbour counts as its own cheapest analysis, so no choice waits for another.

With `:- after(verb, pronoun & subject, -6).`, the verb bala 'dance' costs 6 less in "mi bala", and
overtakes the noun bala 'ball'. In "et bala" nothing changes, and the noun stays first.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import NamedTuple

from dpm.cells import Cells
from dpm.language.analyses import Costed
from dpm.language.costs import UNIT
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.lookup.results import Result, label_of


class Choice(NamedTuple):
    """A word's analyses. The preferences are numbered, and a set of them is held in bits.

    `subject` has those that bear on each analysis, and `telling` those that bear on some and not on
    all. `offered` has those that the word meets as a neighbour. `best` remembers the analysis that
    has won where a set of preferences was met.
    """

    analyses: Sequence[Costed]
    subject: Sequence[int]
    telling: int
    offered: int
    best: dict[int, Result | None]


NO_CHOICE = Choice((), (), 0, 0, {0: None})


class Preferences:
    def __init__(self, language: Language) -> None:
        language.router.check_neighbours()
        self._language = language
        self._prices = [(p, x) for p in language.paradigms for x in p.outline.prices if x.side]
        self._before = sum(1 << n for n, (_, x) in enumerate(self._prices) if x.side == "before")
        self._named = {
            name
            for _, x in self._prices
            for name in language.router.names(f"{x.category} {x.other}")
        }
        self._masks = functools.lru_cache(1 << 14)(self._find_masks)
        self._telling_clitics = functools.cache(
            lambda tags: tuple(t for t in tags if t in self._named)
        )
        self._cost = functools.cache(self._find_cost)

    def choice(self, analyses: Sequence[Costed]) -> Choice:
        if not analyses:
            return NO_CHOICE
        subject, some, every, offered = [], 0, -1, None
        for _, result in analyses if self._prices else ():
            label, paradigm = label_of(result), self._language.paradigm_of(result)
            own, met = self._masks(paradigm, label.cells, self._telling_clitics(label.clitics))
            subject.append(own)
            some, every, offered = some | own, every & own, met if offered is None else offered
        return Choice(analyses, subject, some & ~every, offered or 0, {0: analyses[0].result})

    def _find_masks(
        self, paradigm: Paradigm, cells: Cells, clitics: tuple[str, ...]
    ) -> tuple[int, int]:
        """The preferences that bear on a result, and those that it meets as a neighbour."""
        subject = offered = 0
        for number, (owner, price) in enumerate(self._prices):
            if owner is paradigm and not cells & ~owner.cells(price.category, clitics=clitics):
                subject |= 1 << number
            if cells & self._language.router.share(price.other, paradigm, clitics):
                offered |= 1 << number
        return subject, offered

    def chosen(self, choices: Sequence[Choice]) -> list[Result | None]:
        """Each word's best analysis. A token that is no word has `NO_CHOICE`."""
        before, after = self._before, ~self._before
        offered = [0, *[choice.offered for choice in choices], 0]
        found = []
        for choice, preceding, following in zip(choices, offered, offered[2:], strict=False):
            met = choice.telling & (following & before | preceding & after)
            found.append(choice.best[met] if met in choice.best else self._best(choice, met))
        return found

    def _best(self, choice: Choice, met: int) -> Result:
        pairs = zip(choice.analyses, choice.subject, strict=True)
        costs = [each.cost + self._cost(subject & met) for each, subject in pairs]
        best = choice.best[met] = choice.analyses[costs.index(min(costs))].result
        return best

    def _find_cost(self, met: int) -> int:
        return UNIT * sum(x.cost for n, (_, x) in enumerate(self._prices) if met >> n & 1)
