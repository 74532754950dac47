"""Asks `inflect` for the forms of UniMorph's Arabic verbs, and compares them byte for byte."""

from __future__ import annotations

import hashlib
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

import dpm
from benchmarks.inflection import Triple, exact
from dpm.workbench.render.grids import Grid


def held_out(lemma: str) -> bool:
    """A third of all lemmas, whose rows nobody looks at while writing the grammar."""
    return hashlib.sha256(unicodedata.normalize("NFC", lemma).encode()).digest()[0] % 3 == 0


def read(path: Path) -> list[Triple]:
    """The rows as they stand: normalizing would put each shadda after its vowel."""
    lines = path.read_text(encoding="utf-8").splitlines()
    return [Triple(*line.split("\t")) for line in lines if line]


def _score(grammar: dpm.Grammar, triples: Sequence[Triple]) -> str:
    right = sum(exact(grammar, triple) for triple in triples)
    return f"{right / len(triples):.1%} of {len(triples):,}" if triples else "no rows"


def report(data: Path) -> Iterator[Grid]:
    path = data / "arabic" / "verbs.txt"
    if not path.is_file():
        return
    triples = read(path)
    hidden = [triple for triple in triples if held_out(triple.lemma)]
    rest = [triple for triple in triples if not held_out(triple.lemma)]
    rows = []
    for lexicon in (True, False):
        grammar = dpm.load("arabic", use_lexicon=lexicon)
        rows.append(["yes" if lexicon else "no", _score(grammar, hidden), _score(grammar, rest)])
    title = "UniMorph Arabic: inflect gives the form, byte for byte"
    yield Grid(["lexicon", "held out", "the rest"], rows, title)
