"""Running text with each word in another spelling, by its likeliest analysis."""

from __future__ import annotations

import itertools
from collections import Counter

from dpm.language.text.reading import TextReader
from dpm.lookup.inflection import cased
from dpm.lookup.results import Result
from dpm.lookup.text.tokens import spans
from dpm.morphology.keyboard import composed


class Respeller:
    """It counts the `words` that it has seen, and each of those that it left `unknown`."""

    # A text of noise could have any number of distinct unknown words.
    _MOST_NAMED = 10_000

    def __init__(self, reader: TextReader) -> None:
        self._reader, self.words, self.left = reader, 0, 0
        self.unknown: Counter[str] = Counter()
        self._characters = reader.session.parser.characters[reader.spelling or ""]

    def respelled(self, text: str) -> str:
        """All but the words stays as it is. Each line is read by itself."""
        return "".join(map(self._line, text.splitlines(keepends=True)))

    def _line(self, line: str) -> str:
        found = list(spans(line, self._reader.classes))
        tokens = [(line[start:end], kind) for start, end, kind in found]
        parts, done = [], 0
        for (start, end, kind), (word, _), result in zip(
            found, tokens, self._reader.chosen(tokens), strict=True
        ):
            if kind != "word":
                continue
            self.words += 1
            if result is None:
                self._leave(word)
            else:
                parts += [line[done:start], self._form(word, result)]
                done = end
        return "".join([*parts, line[done:]])

    def _leave(self, word: str) -> None:
        self.left += 1
        if word in self.unknown or len(self.unknown) < self._MOST_NAMED:
            self.unknown[word] += 1

    def _form(self, word: str, result: Result) -> str:
        """A word keeps its quotes, and its capitals where it keeps its letters."""
        form, quote = result.form, self._reader.quote
        before = "".join(itertools.takewhile(lambda c: c in quote, word)) if quote else ""
        after = word[len(word.rstrip(quote)) :] if quote else ""
        if form.startswith(before) and form.endswith(after):
            before = after = ""
        typed = composed(word[len(before) : len(word) - len(after)])
        if (
            typed != typed.lower()
            and len(typed) == len(form)
            and typed[0].lower()[0] in self._characters
        ):
            form = cased(form, typed, form)
        return before + form + after
