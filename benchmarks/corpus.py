"""The lexicons and word lists that speed is measured on. Most come from the shipped lexicon."""

from __future__ import annotations

import random
from collections.abc import Iterable
from itertools import accumulate
from pathlib import Path

import dpm
from benchmarks.processes import ROOT

_VERBS = ROOT / "grammars" / "hebrew" / "verbs.tsv"
_CLITICS = {"ש": 60, "ו": 35, "כש": 3, "וש": 1, "וכש": 1}
_WITH_CLITICS, _BEFORE_COMMA, _SENTENCE = 0.25, 0.07, 16


def save(path: Path, lines: Iterable[str], encoding: str = "utf-8") -> Path:
    with path.open("w", encoding=encoding) as file:
        file.writelines(line + "\n" for line in lines)
    return path


def lexicon(folder: Path, verbs: int, copies: int = 1) -> Path:
    """The commonest verbs. Each further copy gives their entries to invented roots."""
    header, *rows = _VERBS.read_text(encoding="utf-8").splitlines()[: verbs + 1]
    entries = [row.partition("\t") for row in rows]
    roots = list(dict.fromkeys(root for root, _, _ in entries))
    letters = sorted({letter for root in roots for letter in root.split(".")})
    taken, rng = set(roots), random.Random(1)

    def invented(like: str) -> str:
        root = like
        while root in taken:
            root = ".".join(rng.choices(letters, k=like.count(".") + 1))
        taken.add(root)
        return root

    for _ in range(copies - 1):
        names = {root: invented(root) for root in roots}
        rows += [f"{names[root]}\t{rest}" for root, _, rest in entries]
    return save(folder / f"verbs-{len(rows)}.tsv", [header, *rows])


def forms(table: Path, spelling: str) -> list[str]:
    """Every distinct form of a lexicon, in a random order."""
    grammar = dpm.load("hebrew", lexicons=[table], use_lexicon=False)
    roots = {row.partition("\t")[0] for row in table.read_text(encoding="utf-8").splitlines()[1:]}
    words = sorted({r.form for root in roots for r in grammar.generate(root, spelling=spelling)})
    random.Random(1).shuffle(words)
    return words


def zipf(words: list[str], count: int) -> list[str]:
    """Tokens in which the nth word is 1/n times as frequent as the first."""
    weights = list(accumulate(1 / rank for rank in range(1, len(words) + 1)))
    return random.Random(1).choices(words, cum_weights=weights, k=count)


def prose(table: Path, count: int) -> list[str]:
    """Sentences of `count` verbs in all. As in real text, a quarter of them have clitics."""
    rng = random.Random(1)
    words = zipf(forms(table, "hebrew"), count)
    for at, word in enumerate(words):
        if rng.random() < _WITH_CLITICS:
            (clitic,) = rng.choices(list(_CLITICS), list(_CLITICS.values()))
            words[at] = ("ה" if word[0] == "מ" and rng.random() < 0.5 else clitic) + word
        if rng.random() < _BEFORE_COMMA and at % _SENTENCE < _SENTENCE - 1:
            words[at] += ","
    return [" ".join(words[at : at + _SENTENCE]) + "." for at in range(0, count, _SENTENCE)]


def treebanks(count: int) -> list[str]:
    """The sentences of the treebanks in ../shared, if it is there, repeated up to `count` words."""
    paths = sorted((ROOT.parent / "shared" / "data" / "hebrew-text").glob("*.conllu"))
    lines = [line for path in paths for line in path.read_text(encoding="utf-8").splitlines()]
    # hspell reads an encoding that lacks some signs.
    sentences = [
        line.removeprefix("# text = ").encode("iso-8859-8", "ignore").decode("iso-8859-8")
        for line in lines
        if line.startswith("# text = ")
    ]
    words = sum(len(sentence.split()) for sentence in sentences)
    return sentences * -(-count // max(words, 1))
