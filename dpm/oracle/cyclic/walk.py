"""Run time for a cyclic oracle: a word or a root is one walk over the transducer of `table`.

To generate k.a.k.i, follow the arcs that read those letters, and join their texts. To parse *kaka*,
follow the arcs whose texts go on with the word, and collect their letters. A path holds in the
cells that all its arcs have, and ends when none is left. This is the usual backtracking lookup in
a transducer, with the lexicon's trie walked beside it. speedups/walk/ must find the same.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dpm.errors import clipped
from dpm.limits import Limits
from dpm.morphology.keyboard import composed
from dpm.morphology.lexicon import Trie
from dpm.morphology.regions import Box, longest_root
from dpm.oracle import table_format as layout
from dpm.oracle.cyclic.table import ARC_FIELDS, COPY, FINISH, SLOT


class Transition(NamedTuple):
    """An arc. That of a word's end has no texts, and is the only one with a gloss."""

    action: int
    letters: int
    cells: int
    target: int
    texts: tuple[str, ...]
    gloss: str | None


# A step in one spelling: its action, letters, cells, target and text. The target of a word's end
# is the number of its gloss. A walk unpacks these by the thousand, so they are plain tuples.
Written = tuple[int, int, int, int, str]


class Walker:
    """Reads each state's arcs when they are first needed."""

    def __init__(
        self, sections: Mapping[str, bytes | memoryview], spellings: int, limits: Limits
    ) -> None:
        self._stride, self._limits = ARC_FIELDS + spellings, limits
        self._starts, self._arcs = (
            layout.unpack(sections["states"]),
            layout.unpack(sections["arcs"]),
        )
        texts = layout.unpack(sections["texts"])
        self._text = functools.cache(lambda n: "".join(map(chr, layout.row(texts, n))))
        letters = layout.unpack(sections["letters"])
        self._letters = functools.cache(lambda n: layout.read_bits(layout.row(letters, n)))
        self._cells = layout.read_cells(sections["cells"])
        self.steps = functools.cache(self._read_steps)
        self._by_letter = functools.cache(self._find_by_letter)
        self._by_character = functools.cache(self._find_by_character)

    def _read_steps(self, state: int) -> list[Transition]:
        steps = []
        for arc in range(self._starts[state], self._starts[state + 1]):
            action, letters, cells, target, *texts = self._arcs[
                arc * self._stride : (arc + 1) * self._stride
            ]
            sets = self._letters(letters), self._cells(cells)
            if action == FINISH:
                steps.append(Transition(action, *sets, target, (), self._gloss(texts[0])))
            else:
                steps.append(Transition(action, *sets, target, tuple(map(self._text, texts)), None))
        return steps

    def _gloss(self, number: int) -> str | None:
        return self._text(number - 1) if number else None

    def _find_by_letter(self, state: int, letter: int) -> list[Transition]:
        return [s for s in self.steps(state) if s.action != SLOT or s.letters & letter]

    def generate(
        self, root: Box, cells: int, spellings: Sequence[int]
    ) -> list[tuple[tuple[str, ...], int, str | None]]:
        """The texts, cells and gloss of each winner, in no order."""
        forms: dict[tuple[tuple[str, ...], str | None], int] = {}
        agenda = [(0, 0, cells, ("",) * len(spellings))]
        for count, (state, read, held, texts) in enumerate(agenda):
            if count > self._limits.steps:
                raise self._limits.passed("steps", "the root has too many forms")
            for step in self._by_letter(state, root[read] if read < len(root) else 0):
                action, both = step.action, held & step.cells
                if not both or (
                    action >= COPY and not root[read - 1 - action + COPY] & step.letters
                ):
                    continue
                if action != FINISH:
                    longer = [t + step.texts[s] for t, s in zip(texts, spellings, strict=True)]
                    agenda.append((step.target, read + (action == SLOT), both, tuple(longer)))
                elif read == len(root):
                    forms[texts, step.gloss] = forms.get((texts, step.gloss), 0) | both
        return [(texts, held, gloss) for (texts, gloss), held in forms.items()]

    def _find_by_character(self, spelling: int, state: int) -> dict[str | None, list[Written]]:
        """A state's steps by the first character that they write, and under '' its endings.

        Each list has the silent steps too, and that of None has no others. Steps that differ only
        in the other spellings are one.
        """
        merged: dict[tuple[int, int, int, int], int] = {}
        start, end, stride = self._starts[state], self._starts[state + 1], self._stride
        arcs = self._arcs[start * stride : end * stride]
        columns = (*range(ARC_FIELDS + 1), ARC_FIELDS + spelling)
        for action, letters, cells, target, gloss, text in zip(
            *(arcs[column::stride] for column in columns), strict=True
        ):
            key = (action, cells, gloss, 0) if action == FINISH else (action, cells, target, text)
            merged[key] = merged.get(key, 0) | self._letters(letters)
        found: dict[str | None, list[Written]] = {None: []}
        for (action, cells, target, number), letters in merged.items():
            written = self._text(number)
            step = action, letters, self._cells(cells), target, written
            if action == FINISH or written:
                found.setdefault(written[:1], [*found[None]]).append(step)
            else:
                for steps in found.values():
                    steps.append(step)
        return found

    def analyse(
        self, text: str, spelling: int, among: Trie | None
    ) -> Iterator[tuple[Box, int, str | None]]:
        """The roots, cells and gloss of each winner that is spelled `text`."""
        longest, limits, count = longest_root(text), self._limits, 0
        agenda: list[tuple[int, int, Box, int, Trie | None]] = [(0, 0, (), -1, among)]
        while agenda:
            state, offset, box, cells, node = agenda.pop()
            count += 1
            if count > limits.steps:
                raise limits.passed("steps", f"'{clipped(composed(text))}' may have too many roots")
            found = self._by_character(spelling, state)
            steps = found.get(text[offset : offset + 1]) or found[None]
            listed = -1 if node is None else sum(node)
            for action, letters, held, target, written in steps:
                # Most steps fail on the lexicon, and that test is the cheapest.
                if action == SLOT and not letters & listed:
                    continue
                if not (held := held & cells):
                    continue
                if action == FINISH:
                    if node is None or 0 in node:
                        yield box, held, self._gloss(target)
                    continue
                if not text.startswith(written, offset):
                    continue
                end = offset + len(written)
                if action >= COPY:
                    at = len(box) - 1 - action + COPY
                    if slot := box[at] & letters:
                        agenda.append((target, end, (*box[:at], slot, *box[at + 1 :]), held, node))
                elif action != SLOT:
                    agenda.append((target, end, box, held, node))
                elif len(box) < longest and node is None:
                    agenda.append((target, end, (*box, letters), held, None))
                elif len(box) < longest and node is not None:
                    for bit in [letters] if letters in node else node:
                        if bit & letters:
                            agenda.append((target, end, (*box, bit), held, node[bit]))
