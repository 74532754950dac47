"""Looks up the verbs of a model-labelled sample of Hebrew prose.

In running_text.tsv a verb stands as `[word|binyan&tense]`, with its clitics outside the brackets.
"""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

import dpm
from dpm.api import session_of
from dpm.lookup.results import label_of
from dpm.lookup.settings import Guesses
from dpm.morphology.tables import read_rows

SAMPLE = Path(__file__).with_suffix(".tsv")
_VERB = re.compile(r"\[([^][|]+)\|([^][|]+)\]")


class Token(NamedTuple):
    genre: str
    word: str
    category: str


def read_tokens(path: Path = SAMPLE) -> list[Token]:
    tokens = []
    text = path.read_text(encoding="utf-8")
    for line, (genre, sentence) in read_rows(text, str(path), ("genre", "sentence")):
        if set("[|]") & set(_VERB.sub("", sentence)):
            raise dpm.FileError(f"{path}:{line}: a verb must be marked as [word|category]")
        tokens += [Token(genre, word, category) for word, category in _VERB.findall(sentence)]
    return tokens


def rank(grammar: dpm.Grammar, token: Token, guesses: Guesses) -> int | None:
    """The place, from 0, of the first analysis that has the token's binyan and tense."""
    cells = session_of(grammar).resources.categories.read(token.category)
    analyses = grammar.parse(token.word, guesses=guesses)
    return next((i for i, result in enumerate(analyses) if label_of(result).cells & cells), None)
