"""Glossing what a user types: a word in each of its analyses, or a sentence by the likeliest."""

from __future__ import annotations

from collections.abc import Sequence

from dpm.errors import InputError
from dpm.language.text.reading import TextReader
from dpm.lookup.settings import Guesses
from dpm.lookup.text.tokens import Kind, spans
from dpm.workbench.gloss import writers
from dpm.workbench.gloss.glosser import Glossed, Glosser, number, unanalysed
from dpm.workbench.gloss.writers import Answer
from dpm.workbench.reports import Report


class Examples:
    def __init__(self, glosser: Glosser, spelling: str | None, guesses: Guesses) -> None:
        self._glosser, self._spelling, self._guesses = glosser, spelling, guesses
        self._reader = TextReader(glosser.language, spelling, guesses)

    def word(self, text: str) -> Answer:
        found = self._glosser.analyses(text, self._spelling, self._guesses)
        return Answer(text, [[each] for each in found])

    def sentence(self, text: str) -> Answer:
        """A word that cannot be read or analysed keeps its place, with ? for its gloss."""
        tokens, row = self._tokens(text), list[Glossed]()
        for (token, kind), result in zip(tokens, self._reader.chosen(tokens), strict=True):
            if result is not None:
                row.append(self._glosser.gloss(result, self._spelling))
            elif kind != "punctuation":
                row.append(number(token) if kind == "number" else unanalysed(token))
        return Answer(text, [row] if row else [])

    def _tokens(self, text: str) -> list[tuple[str, Kind]]:
        """An example may mix the script with a transcription, so no word is taken as foreign."""
        found = spans(text, self._reader.classes)
        return [(text[a:b], "word" if kind == "foreign" else kind) for a, b, kind in found]

    def are_several(self, text: str) -> bool:
        return len(text.split()) > 1 or sum(k == "word" for _, k in self._tokens(text)) > 1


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
    examples = Examples(glosser, spelling, guesses)
    answer = examples.sentence(text) if examples.are_several(text) else examples.word(text)
    if not answer.examples:
        raise InputError(f"'{text}' is no winning form of this grammar and lexicon")
    return Interlinear([answer])
