"""Tokens gathered into sentences."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dpm.lookup.text.tokens import Span
from dpm.morphology.keyboard import composed

# Besides the Latin signs: sof pasuq, and the Arabic, Devanagari, Ethiopic and Chinese ones.
_STOPS = frozenset(".!?\u2026\u05c3\u061f\u06d4\u0964\u0965\u1362\u1367\u3002\uff01\uff1f")
# A text with no stops must not fill the memory.
MOST_TOKENS, _MOST_CHARACTERS = 1000, 100_000
# A longer number is mostly a year, which may well end a sentence.
_ORDINAL = re.compile(r"\d{1,3}|[IVX]{1,6}")
_LONGEST_ABBREVIATION = 8  # in tokens


class Stops(NamedTuple):
    """What a grammar says of full stops that end no sentence."""

    abbreviations: frozenset[str] = frozenset()
    # Whether a number with a full stop is an ordinal, as in Turkish 2. Dünya Savaşı.
    ordinals: bool = False

    def go_on(self, sentence: list[Span], following: Span) -> bool:
        """Whether a sentence goes on after its last token, which is a stop or a sign after one."""
        if sentence[-1].text in (",", ";"):
            return True
        if sentence[-1].text in (")", ":") and sentence[-2].text == ".":
            sentence = sentence[:-1]
        if len(sentence) < 2 or sentence[-1].text != "." or sentence[-2].end < sentence[-1].start:
            return False
        before = sentence[-2]
        if self.ordinals and _ORDINAL.fullmatch(before.text):
            return True
        if before.kind == "number":
            # The number of an item in a list, or one that no new sentence follows.
            return len(sentence) == 2 or following.text[0].islower()
        initial = len(composed(before.text)) == 1 and before.text.isupper()
        return initial or self._is_abbreviation(sentence)

    def _is_abbreviation(self, sentence: list[Span]) -> bool:
        """One may span tokens, as a.g.e. does, and take a capital at the start of a sentence."""
        text, start = "", sentence[-1].end
        for token in reversed(sentence[-_LONGEST_ABBREVIATION:] if self.abbreviations else []):
            if token.end < start:
                break
            text, start = composed(token.text) + text, token.start
            if text in self.abbreviations or text[0].lower() + text[1:] in self.abbreviations:
                return True
        return False


def sentences(tokens: Iterable[Span | None], stops: Stops | None) -> Iterator[list[Span]]:
    """A sentence ends with its line, which None marks, or at a space after a stop and its signs.

    Without `stops`, only a line ends one.
    """
    sentence: list[Span] = []
    stopped, last = False, 0
    for token in tokens:
        if sentence and (
            token is None
            or (
                stopped
                and token.start > sentence[-1].end
                and stops is not None
                and not stops.go_on(sentence, token)
            )
            or token.end > last
            or len(sentence) >= MOST_TOKENS
        ):
            yield sentence
            sentence, stopped = [], False
        if token:
            if not sentence:
                last = token.start + _MOST_CHARACTERS
            stopped = token.kind == "punctuation" and (
                token.text[0] in _STOPS or (stopped and token.start == sentence[-1].end)
            )
            sentence.append(token)
    if sentence:
        yield sentence
