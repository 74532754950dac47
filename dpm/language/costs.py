"""One number orders the analyses of a word, as a weight does in HFST.

It is the sum of the costs of the entry, the cells, the clitics and the rules. A grammar counts in
halvings of likelihood, and the code in `UNIT`s of one, so that every cost is a whole number.

    t.u.k, in row 8 of its table    log2(8 + 1) = 3.19
    rule(causative, ..., cost(2))   2
    cost(past, 3)                   3, so tukisot costs 8.19, or 131 units
"""

from __future__ import annotations

import functools
import math

from dpm.cells import Cells
from dpm.language.paradigms import Paradigm
from dpm.morphology.categories import Label
from dpm.morphology.formulas import type_names

UNIT = 16
# A guess is dearer than any known word.
GUESSED = 1 << 24
# Each step by which an analysis fits the typed marks worse outweighs all else about a known word.
MISFIT = 1 << 16
_CLITIC, _RARE, _UNCAPITALIZED = 3 * UNIT, 4 * UNIT, 12 * UNIT


def cost_of_row(number: int) -> int:
    """By Zipf's law, the word in a table's row n, counted from 1, is about 1/n as common."""
    return round(UNIT * math.log2(number + 1))


class Prices:
    """What one paradigm's cells and clitics cost."""

    def __init__(self, paradigm: Paradigm) -> None:
        self._paradigm = paradigm
        self._own = [price for price in paradigm.outline.prices if not price.side]
        self._names = functools.cache(type_names)
        self._named = {name for price in self._own for name in self._names(price.category)}
        self._capitalized = paradigm.cells(*paradigm.outline.capitalized)
        self._of_host = functools.lru_cache(1 << 14)(self._host_cost)
        self._with_clitics = functools.cache(self._clitic_prices)

    def _cells(self, category: str, clitics: tuple[str, ...]) -> Cells:
        """Those of a category on a host with some clitics, of which it names few if any."""
        named = tuple(tag for tag in clitics if tag in self._names(category))
        return self._paradigm.cells(category, clitics=named)

    def of(self, label: Label) -> int:
        cost, changes = self._with_clitics(label.clitics)
        for outside, change in changes:
            if not label.cells & outside:
                cost += change
        return cost + self._of_host(label.cells)

    def _host_cost(self, cells: Cells) -> int:
        """That of a word without clitics."""
        if not self._own:
            return _RARE * self._paradigm.profile.rarity(cells)
        return sum(cost for outside, cost in self._bare_prices if not cells & outside)

    @functools.cached_property
    def _bare_prices(self) -> list[tuple[Cells, int]]:
        """For each price that a word without clitics can have, the cells that escape it."""
        every = ((self._cells(price.category, ()), UNIT * price.cost) for price in self._own)
        return [(~cells, cost) for cells, cost in every if cells]

    def _clitic_prices(self, clitics: tuple[str, ...]) -> tuple[int, list[tuple[Cells, int]]]:
        """What clitics cost on any host, and what they change for a host that avoids some cells."""
        changes = []
        for price in (
            p for p in self._own if any(tag in self._names(p.category) for tag in clitics)
        ):
            bare, own = self._cells(price.category, ()), self._cells(price.category, clitics)
            if own != bare:
                changes += [(~bare, -UNIT * price.cost), (~own, UNIT * price.cost)]
        return _CLITIC * sum(tag not in self._named for tag in clitics), changes

    def in_small_letters(self, label: Label) -> int:
        """What a word costs more if it was typed without a capital."""
        return _UNCAPITALIZED if self._capitalized and not label.cells & ~self._capitalized else 0
