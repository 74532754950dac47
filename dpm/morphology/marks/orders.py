"""Combining marks that come from several positions, and so stand in another order than Unicode's.

Arabic writes a doubled consonant's shadda and then the next vowel's fatha. Normalization swaps
them, so a typed word is matched in each equivalent order that the spelling can write.
"""

from __future__ import annotations

import functools
import itertools
import math
import re
from collections.abc import Iterable
from unicodedata import combining, is_normalized

from dpm.errors import clipped
from dpm.limits import Limits

_TWO_MARKS = re.compile(rb"[^\0]{2}")


@functools.lru_cache(1 << 8)
def has_two_marks(text: str) -> bool:
    """Whether a text has two marks in a row. Only then can they have another order."""
    return not text.isascii() and bool(_TWO_MARKS.search(bytes(map(combining, text))))


class MarkOrder:
    """`letters` has the texts that each letter may have in one spelling."""

    def __init__(self, letters: Iterable[list[str]], limits: Limits) -> None:
        self._letters, self._limits = letters, limits
        self._orders = functools.lru_cache(1 << 12)(self._find_orders)

    @functools.cached_property
    def _neighbours(self) -> tuple[set[str], set[str], set[tuple[str, str]]]:
        texts = {text for texts in self._letters for text in texts if text}
        within = {pair for text in texts for pair in itertools.pairwise(text)}
        return {text[-1] for text in texts}, {text[0] for text in texts}, within

    def _may_follow(self, one: str, other: str) -> bool:
        ends, starts, within = self._neighbours
        return not one or (one in ends and other in starts) or (one, other) in within

    def _find_orders(self, cluster: str) -> list[str]:
        """The orders of a letter's marks. Marks of one combining class keep theirs."""
        base = "" if combining(cluster[0]) else cluster[0]
        found = [(base, cluster[len(base) :])]
        while found and found[0][1]:
            found = [
                (done + mark, rest[:at] + rest[at + 1 :])
                for done, rest in found
                for at, mark in enumerate(rest)
                if not (at and combining(rest[at - 1]) == combining(mark))
                and self._may_follow(done[-1:], mark)
            ]
            if len(found) > self._limits.readings:
                raise self._too_many(cluster)
        return [done for done, _ in found] or [cluster]

    def _too_many(self, text: str) -> Exception:
        return self._limits.passed("readings", f"the marks of '{clipped(text)}' have many orders")

    def __call__(self, text: str) -> list[str]:
        """The other ways in which the spelling may have written a decomposed text."""
        if not has_two_marks(text) or not is_normalized("NFD", text):
            return []
        classes = bytes(map(combining, text))
        starts = [0, *(at for at in range(1, len(text)) if not classes[at]), len(text)]
        options = [self._orders(text[start:end]) for start, end in itertools.pairwise(starts)]
        if math.prod(map(len, options)) > self._limits.readings:
            raise self._too_many(text)
        return [other for other in map("".join, itertools.product(*options)) if other != text]
