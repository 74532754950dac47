"""The analysis half of analysis-by-synthesis: which roots might a text have, winner or not?"""

from __future__ import annotations

import functools
from collections.abc import Iterator

from dpm.bits import members, single
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.solver import Trace
from dpm.morphology.model import Model
from dpm.morphology.regions import Box
from dpm.morphology.words import Word

# A grammar with no root longer than this is compiled whole.
LONGEST_CLOSED = 12

# A position, and the offsets in the text at which it may start, as a bit vector.
Cursor = tuple[Node, int]


def root_lengths(model: Model, text: str) -> range:
    """Root slots can be silent, so only a bound keeps the analyses of a word finite."""
    longest = max(LONGEST_CLOSED, 2 * len(text) + 2)
    return range(1, min(longest, model.limits.root_length) + 1)


class Matcher:
    """Cuts the proofs that cannot spell a text, and narrows their segments to those that can."""

    def __init__(self, model: Model, text: str, possible: list[list[str]]) -> None:
        self._model, self._end = model, 1 << len(text)
        self._steps = [
            [
                (letter, offset + len(piece))
                for letter, pieces in enumerate(possible)
                for piece in pieces
                if text.startswith(piece, offset)
            ]
            for offset in range(len(text) + 1)
        ]
        self._advance = functools.cache(self._find_advance)

    def _find_advance(self, offsets: int, mask: int) -> tuple[int, int]:
        letters, fitting, ends = self._model.letters_of(mask), 0, 0
        for offset in members(offsets):
            for letter, end in self._steps[offset]:
                if letters >> letter & 1:
                    fitting, ends = fitting | 1 << letter, ends | 1 << end
        return self._model.mask_of(fitting), ends

    def watch(self, trace: Trace, cursor: Cursor) -> Cursor | None:
        """Follow the word as far as it is sure to go. The cursor skips what cannot change."""
        model = self._model
        position, offsets = cursor
        settled = True
        for _ in range(model.limits.word_length):
            role = follow(position, model.self_)
            if role is None:
                break
            segment = follow(role, model.seg)
            fitting, offsets = self._advance(offsets, segment[0] if segment else model.seg.range)
            if not offsets:
                return None
            if segment:
                model.store.narrow(segment, fitting)
            if not role[0] & ~model.final and not offsets & self._end:
                return None
            following = follow(position, model.right)
            if role[0] & model.final or following is None:
                break
            position = following
            settled = settled and segment is not None and (single(offsets) or single(fitting))
            if settled:
                cursor = (position, offsets)
        return cursor

    def may_spell(self, word: Word, positions: list[Node]) -> bool:
        offsets = 1
        for position in positions:
            segment = word.segment(position)
            offsets = self._advance(offsets, segment[0])[1] if segment else 0
        return bool(offsets & self._end)


def hypotheses(model: Model, text: str, possible: list[list[str]]) -> Iterator[tuple[Box, int]]:
    """Boxes and cells that include every root and cell with a candidate spelled `text`."""
    matcher = Matcher(model, text, possible)
    for length in root_lengths(model, text):
        word = Word(model, (model.any_letter,) * length, model.cells)
        found: dict[Box, int] = {}
        for proof in word.proofs(matcher.watch, (word.first, 1)):
            if matcher.may_spell(word, word.positions(proof)):
                box = tuple(model.letters_of(deref(slot)[0]) for slot in word.slots)
                found[box] = found.get(box, 0) | word.cells
        yield from found.items()
