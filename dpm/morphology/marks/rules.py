"""What a grammar says of its spellings' marks: which may be left off, and which stand first.

All texts are decomposed. A mark is named alone, or after the one letter on which it is meant:
with alef and hamza, أكل is also typed اكل, and the hamza of سؤال stays.
"""

from __future__ import annotations

import itertools
from collections.abc import Collection
from typing import NamedTuple
from unicodedata import combining

from dpm.morphology.keyboard import composed


class Marks(NamedTuple):
    """Each field is by spelling."""

    # The marks that may be left off.
    optional: dict[str, list[str]]
    # For a spelling that writes another's words without marks, that other one.
    sources: dict[str, str]
    # For such a spelling that has no clauses of its own, the marks that it takes off its source.
    omitted: dict[str, list[str]]
    # The marks that are printed before a letter's others, in their order.
    first: dict[str, str]

    def written(self, text: str, spelling: str) -> str:
        """The text of a clause as a spelling has it."""
        return without(text, self.omitted[spelling]) if spelling in self.omitted else text

    def lacking(self, unmarked: str) -> list[str]:
        """The optional marks that an unmarked spelling never has."""
        optional = self.optional[self.sources[unmarked]]
        return self.omitted.get(unmarked, [mark for mark in optional if len(mark) == 1])

    def printed(self, text: str, spelling: str) -> str:
        """A text as dpm prints it. `composed_in` of speedups/core.h must give the same."""
        return in_order(text, self.first.get(spelling, ""))


def without(text: str, marks: Collection[str]) -> str:
    kept, letter = [], ""
    for character in text:
        if character not in marks and letter + character not in marks:
            kept.append(character)
        if not combining(character):
            letter = character
    return "".join(kept)


def in_order(text: str, first: str) -> str:
    """A text composed, with the marks `first` before the other marks of their letter."""
    text = composed(text)
    if not first or not any(mark in text for mark in first):
        return text

    def place(mark: str) -> int:
        return first.index(mark) if mark in first else len(first)

    runs = itertools.groupby(text, lambda character: combining(character) > 0)
    return "".join("".join(sorted(run, key=place)) for _, run in runs)
