"""Scores Turkish on two treebanks and on UniMorph's verbs. See docs/reference/accuracy.md."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import dpm
from benchmarks import inflection
from benchmarks.treebanks import written_tokens
from dpm.files import read_text
from dpm.limits import Limits
from dpm.workbench.render.grids import Grid

TREEBANKS = ("boun", "kenet")
_PARTS = (("all", (True, False)), ("set aside", (True,)), ("the rest", (False,)))
_SMALL_AND_PLAIN = str.maketrans("IİÂÎÛâîû", "ıiaiuaiu")


class Word(NamedTuple):
    """A token as it is written, with the lemma and the tag of its first syntactic word."""

    text: str
    lemma: str
    tag: str

    @property
    def counts(self) -> bool:
        return self.tag not in ("PROPN", "PUNCT") and any(map(str.isalpha, self.text))


class Sentence(NamedTuple):
    words: list[Word]
    set_aside: bool


class Analysed(NamedTuple):
    """`lemmas` has one for each analysis, in their order."""

    word: Word
    lemmas: list[str]
    set_aside: bool


def is_set_aside(text: str) -> bool:
    """A quarter of the sentences and lemmas, whose misses the grammar's writer never reads."""
    return hashlib.sha256(text.encode()).digest()[0] % 4 == 0


def read(path: Path) -> Iterator[Sentence]:
    for block in read_text(str(path), Limits()).split("\n\n"):
        if text := re.search(r"^# text = (.*)", block, re.MULTILINE):
            words = [Word(token, *rows[0][2:4]) for token, rows in written_tokens(block)]
            yield Sentence(words, is_set_aside(text[1]))


def folded(lemma: str) -> str:
    """The treebanks are not consistent in a lemma's capitals and circumflexes."""
    return lemma.translate(_SMALL_AND_PLAIN).lower()


def lemma_of(result: dpm.Result) -> str:
    """As in CoNLL-U, where a verb goes by its stem and not by its infinitive."""
    lemma = folded(result.lemma or "")
    return re.sub("m[ae]k$", "", lemma) if result.upos == "VERB" else lemma


def analyse(grammar: dpm.Grammar, sentence: Sentence) -> Iterator[Analysed]:
    """A word that dpm parts into several tokens has no analysis."""
    tokens = grammar.parse_text(" ".join(word.text for word in sentence.words))
    found = {(token.start, token.end): token.results for token in tokens}
    start = 0
    for word in sentence.words:
        end = start + len(word.text)
        if word.counts:
            lemmas = [lemma_of(result) for result in found.get((start, end), ())]
            yield Analysed(word, lemmas, sentence.set_aside)
        start = end + 1


def _mean(numbers: Sequence[int]) -> float:
    return sum(numbers) / max(len(numbers), 1)


def _figures(words: Sequence[Analysed]) -> list[str]:
    shares = (
        [bool(each.lemmas) for each in words],
        [folded(each.word.lemma) in each.lemmas for each in words],
        [folded(each.word.lemma) in each.lemmas[:1] for each in words],
    )
    analyses = _mean([len(each.lemmas) for each in words])
    return [f"{len(words):,}", *(f"{_mean(share):.2%}" for share in shares), f"{analyses:.2f}"]


def in_text(grammar: dpm.Grammar, folder: Path) -> Grid:
    banks = {
        name: [
            word
            for sentence in read(folder / f"{name}.conllu")
            for word in analyse(grammar, sentence)
        ]
        for name in TREEBANKS
    }
    every = [word for words in banks.values() for word in words]
    rows = [[name, "all", *_figures(words)] for name, words in banks.items()]
    rows += [
        ["both", part, *_figures([word for word in every if word.set_aside in sides])]
        for part, sides in _PARTS
    ]
    measures = ["has an analysis", "has the lemma", "has it first", "analyses a token"]
    header = ["treebank", "sentences", "tokens", *measures]
    return Grid(header, rows, "Turkish text: the words other than names", stubs=2)


def verbs(grammar: dpm.Grammar, path: Path) -> Grid:
    marks = [(is_set_aside(t.lemma), inflection.exact(grammar, t)) for t in inflection.read(path)]
    rows = []
    for part, sides in _PARTS:
        chosen = [right for aside, right in marks if aside in sides]
        rows.append([part, f"{len(chosen):,}", f"{_mean(chosen):.2%}"])
    return Grid(["lemmas", "rows", "exact"], rows, "Turkish verbs: inflect gives the form")


def report(data: Path) -> Iterator[Grid]:
    grammar = dpm.load("turkish")
    yield in_text(grammar, data / "turkish-text")
    yield verbs(grammar, data / "turkish" / "verbs.txt")
