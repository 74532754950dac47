"""Running text with each word in another spelling, by its likeliest analysis."""

from __future__ import annotations

import itertools
from collections import Counter

from dpm.language.text.reading import TextReader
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
        characters = reader.session.parser.characters
        own = characters[reader.spelling or ""]
        # A capital that some spelling writes is a letter of its own.
        self._letters = frozenset().union(*characters.values())
        self._has_capitals = all(c.upper() != c for c in own if c.isalpha())
        self._dotless = "ı" in own

    def respelled(self, text: str) -> str:
        """All but the words stays as it is. Each line is read by itself."""
        return "".join(map(self._line, text.splitlines(keepends=True)))

    def _line(self, line: str) -> str:
        found = list(spans(line, self._reader.classes))
        tokens = [(line[start:end], kind) for start, end, kind in found]
        parts, done = list[str](), 0
        for (start, end, kind), result in zip(found, self._reader.chosen(tokens), strict=True):
            if result is not None:
                parts += line[done:start], self._form(line[start:end], result)
                done = end
            elif kind == "word":
                self._leave(line[start:end])
        self.words += len(parts) // 2
        return "".join([*parts, line[done:]])

    def _leave(self, word: str) -> None:
        self.words += 1
        self.left += 1
        if word in self.unknown or len(self.unknown) < self._MOST_NAMED:
            self.unknown[word] += 1

    def _form(self, word: str, result: Result) -> str:
        """A word keeps its quotes and its capitals."""
        form, quote = result.form, self._reader.quote
        if word == word.lower() and not (quote and quote in word):
            return form
        before = "".join(itertools.takewhile(lambda c: c in quote, word)) if quote else ""
        after = word[len(word.rstrip(quote)) :] if quote else ""
        if form.startswith(before) and form.endswith(after):
            before = after = ""
        typed = composed(word[len(before) : len(word) - len(after)])
        return before + self._with_capitals(form, typed) + after

    def _with_capitals(self, form: str, typed: str) -> str:
        """Sol becomes Šol in an alphabet, but ʃol in a transcription, which has no capitals."""
        capitals = [c.isupper() and c not in self._letters for c in typed]
        if not any(capitals):
            return form
        if len(typed) == len(form) and all(map(_same_letter, typed, form)):
            return "".join(t if big else f for t, f, big in zip(typed, form, capitals, strict=True))
        if not self._has_capitals:
            return form
        if sum(capitals) > 1 and typed.isupper():
            return self._upper(form)
        if capitals[0] and (first := next((c for c in form if c.isalpha()), None)):
            return form.replace(first, self._upper(first), 1)
        return form

    def _upper(self, text: str) -> str:
        return composed((text.replace("i", "İ") if self._dotless else text).upper())


def _same_letter(typed: str, written: str) -> bool:
    return typed in (written, written.upper()) or (typed, written) == ("İ", "i")
