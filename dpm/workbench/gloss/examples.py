"""Glossing what a user types: a word in each of its analyses, or a sentence by the likeliest."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

from dpm.errors import InputError
from dpm.lookup.settings import Guesses
from dpm.workbench.gloss import writers
from dpm.workbench.gloss.glosser import Glossed, Glosser, unanalysed
from dpm.workbench.gloss.writers import Answer
from dpm.workbench.reports import Report


def word(glosser: Glosser, text: str, spelling: str | None, guesses: Guesses) -> Answer:
    return Answer(text, [[each] for each in glosser.analyses(text, spelling, guesses)])


def sentence(glosser: Glosser, text: str, spelling: str | None, guesses: Guesses) -> Answer:
    """A word that cannot be read or analysed keeps its place, with ? for its gloss."""

    def first(token: str) -> Glossed:
        # The grammar may spell with what is punctuation elsewhere, as with a glottal stop.
        for typed in dict.fromkeys([token, _unpunctuated(token)]):
            try:
                for found in glosser.analyses(typed, spelling, guesses):
                    return found
            except InputError:
                continue
        return unanalysed(_unpunctuated(token))

    row = [first(token) for token in text.split() if _unpunctuated(token)]
    return Answer(text, [row] * bool(row))


def _unpunctuated(token: str) -> str:
    return token.strip("".join(c for c in token if unicodedata.category(c).startswith("P")))


class Interlinear(Report):
    """Glossed examples. They print as text, and a notebook shows them as HTML."""

    def __init__(self, _answers: Sequence[Answer]) -> None:
        super().__init__(())
        self._answers = _answers

    def render(self, format: str = "text") -> str:
        """The examples in one of the formats of `dpm gloss --format`."""
        if format not in writers.FORMATS:
            formats = ", ".join(writers.FORMATS)
            raise InputError(f"the format must be one of {formats}, not {format!r}")
        body = "".join(writers.write(answer, format) for answer in self._answers)
        return writers.opening(format) + body + writers.closing(format)

    def _repr_html_(self) -> str:
        return writers.fragment(self._answers)


def report(glosser: Glosser, text: str, spelling: str | None, guesses: Guesses) -> Report:
    """Each analysis of a word, or one row for several words. Raises if a word has none."""
    answer = (sentence if text.split()[1:] else word)(glosser, text, spelling, guesses)
    if not answer.examples:
        raise InputError(f"'{text}' is no winning form of this grammar and lexicon")
    return Interlinear([answer])
