"""Tokens gathered into sentences."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dpm.lookup.text.tokens import Span

# Besides the Latin signs: sof pasuq, and the Arabic, Devanagari, Ethiopic and Chinese ones.
_STOPS = frozenset(".!?\u2026\u05c3\u061f\u06d4\u0964\u0965\u1362\u1367\u3002\uff01\uff1f")
# A text with no stops must not fill the memory.
_MOST_TOKENS, _MOST_CHARACTERS = 1000, 100_000


def sentences(tokens: Iterable[Span | None]) -> Iterator[list[Span]]:
    """A sentence ends with its line, which None marks, or at a space after a stop and its signs."""
    sentence: list[Span] = []
    stopped, last = False, 0
    for token in tokens:
        if sentence and (
            token is None
            or (stopped and token.start > sentence[-1].end)
            or token.end > last
            or len(sentence) >= _MOST_TOKENS
        ):
            yield sentence
            sentence, stopped = [], False
        if token:
            if not sentence:
                last = token.start + _MOST_CHARACTERS
            sentence.append(token)
            stopped = token.kind == "punctuation" and (stopped or token.text[0] in _STOPS)
    if sentence:
        yield sentence
