"""The lexicons and word lists that speed is measured on. Most come from the shipped lexicon."""

from __future__ import annotations

import random
from collections.abc import Iterable
from itertools import accumulate
from pathlib import Path

import dpm
from benchmarks.processes import ROOT

_VERBS = ROOT / "grammars" / "hebrew" / "verbs.tsv"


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
