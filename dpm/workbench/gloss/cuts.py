"""A form cut into morphs, and how the cut of a stem carries over into the word that is made of it.

Each step of a derivation has its own proof, which knows only its own affixes:

    göz-lük         the form that is the next root
    gözlüğ-ü        the next step, whose stem is written a little differently
    göz-lüğ-ü       both cuts

The two texts of the stem are aligned by their edit distance (Wagner and Fischer's algorithm).
"""

from __future__ import annotations

import itertools
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dpm.morphology.keyboard import decomposed
from dpm.workbench.gloss.leipzig import NOTHING, Morph, Run

STEM = 0
# What an alignment pays. Another letter is cheaper than one letter lost and one added.
_OTHER_MARKS, _GAP, _OTHER_LETTER = 1, 2, 3


class Letter(NamedTuple):
    """A letter with its marks. `owner` is the index of its morph, and a `peak` is a nucleus."""

    text: str
    owner: int = STEM
    peak: bool = True


class Cut(NamedTuple):
    """The morphs have no text yet, and the stem is the first. `head` is the one added last."""

    letters: Sequence[Letter]
    morphs: Sequence[Morph]
    head: int = STEM

    def written(self, text: str) -> Cut:
        """The same morphs in a text that differs a little, as a host does beside a clitic."""
        return self._replace(letters=_carried(self.letters, letters_of([Letter(text)])))

    def of_stem(self, meaning: str) -> Cut:
        stem = self.morphs[STEM]._replace(meaning=meaning)
        return self._replace(morphs=[stem, *self.morphs[1:]])

    def around(self, inner: Cut) -> Cut:
        """Its stem cut as `inner` is. The stem's own labels go to the head of that."""
        stem = iter(_carried(inner.letters, [x for x in self.letters if x.owner == STEM]))
        shift = len(inner.morphs) - 1
        letters = [
            next(stem) if letter.owner == STEM else letter._replace(owner=letter.owner + shift)
            for letter in self.letters
        ]
        morphs = [*inner.morphs, *self.morphs[1:]]
        morphs[inner.head] = _with_labels(morphs[inner.head], self.morphs[STEM].labels)
        return Cut(letters, morphs, inner.head if self.head == STEM else self.head + shift)

    def joined(self, stem: Morph, text: str) -> Cut:
        """A compound of this form and another stem."""
        head = len(self.morphs)
        return Cut([*self.letters, *letters_of([Letter(text, head)])], [*self.morphs, stem], head)

    def runs(self) -> list[Run]:
        """An affix with no letter left gives its labels to the stem."""
        morphs, heard = list(self.morphs), {letter.owner for letter in self.letters}
        silent = [owner for owner in range(len(morphs)) if owner not in heard]
        for owner in silent:
            if morphs[owner].kind != "stem":
                morphs[STEM] = _with_labels(morphs[STEM], morphs[owner].labels)
        runs = []
        for owner, group in itertools.groupby(self.letters, lambda letter: letter.owner):
            texts, _, peaks = zip(*group, strict=True)
            runs.append(Run(owner, morphs[owner]._replace(text="".join(texts)), any(peaks)))
        stems = (owner for owner in silent if morphs[owner].kind == "stem")
        return runs + [Run(owner, morphs[owner]._replace(text=NOTHING)) for owner in stems]


def _with_labels(morph: Morph, labels: Sequence[str]) -> Morph:
    return morph._replace(labels=tuple(dict.fromkeys([*morph.labels, *labels])))


def letters_of(texts: Iterable[Letter]) -> list[Letter]:
    """Texts of any length as letters. A mark goes with its letter, even from another morph."""
    letters: list[Letter] = []
    for text, owner, peak in texts:
        for character in decomposed(text):
            if letters and unicodedata.category(character) == "Mn":
                letters[-1] = letters[-1]._replace(text=decomposed(letters[-1].text + character))
            else:
                letters.append(Letter(character, owner, peak))
    return letters


def _difference(one: Letter, other: Letter) -> int:
    if one.text == other.text:
        return 0
    return _OTHER_MARKS if one.text[0] == other.text[0] else _OTHER_LETTER


def _carried(old: Sequence[Letter], new: Sequence[Letter]) -> list[Letter]:
    """The new letters, each with the owner of its old one, or else of the letter before it."""
    # costs[i][j] aligns old[i:] with new[j:].
    costs = [
        [_GAP * (len(old) - i + len(new) - j) for j in range(len(new) + 1)]
        for i in range(len(old) + 1)
    ]
    for i, j in itertools.product(reversed(range(len(old))), reversed(range(len(new)))):
        paired = costs[i + 1][j + 1] + _difference(old[i], new[j])
        costs[i][j] = min(paired, _GAP + costs[i + 1][j], _GAP + costs[i][j + 1])
    found: list[Letter] = []
    at, last = 0, old[0] if old else Letter("")
    while (j := len(found)) < len(new):
        if at < len(old) and costs[at][j] == costs[at + 1][j + 1] + _difference(old[at], new[j]):
            at, last = at + 1, old[at]
        elif at < len(old) and costs[at][j] == _GAP + costs[at + 1][j]:
            at += 1
            continue
        found.append(last._replace(text=new[j].text))
    return found
