"""The analysis half of analysis-by-synthesis: which roots might a text have, winner or not?"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable

from dpm.bits import members, single
from dpm.mcuf.nodes import Node, follow
from dpm.mcuf.solver import Proof, Trace
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import WordModel
from dpm.morphology.regions import Box, Region
from dpm.morphology.spelling import fits
from dpm.morphology.words import Word

# A grammar with no root longer than this is compiled whole.
LONGEST_CLOSED = 12

# A position, and the offsets in the text at which it may start, as a bit vector.
Cursor = tuple[Node, int]


def longest_root(model: WordModel, text: str) -> int:
    """Root slots can be silent, so only a bound keeps the analyses of a word finite."""
    return min(max(LONGEST_CLOSED, 2 * len(text) + 2), model.limits.root_length)


class Matcher:
    """Cuts the proofs that cannot spell a text, and narrows their segments to those that can."""

    def __init__(self, model: WordModel, text: str, possible: list[list[str]]) -> None:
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


def _spelled_as(word: Word, proof: Proof, text: str, spelling: str) -> set[Region]:
    """Where some choice among the texts that fit gives `text`, be it the first choice or not."""
    model, space = word.model, word.space
    slots, start = word.slot_numbers(), word.region(proof.waiting)
    states = {(0, start)} if start else set()
    for position, layer in itertools.product(word.positions(proof), model.layers[spelling]):
        options = list(fits(word, position, layer.relation.clauses, proof.waiting))
        segment = word.segment(position)
        assert segment is not None
        for letter, name in enumerate(model.letters if layer.named else ()):
            if model.letters_of(segment[0]) >> letter & 1:
                banned = space.ban(slots[id(segment)], 1 << letter) if id(segment) in slots else 0
                options.append((decomposed(name), Region(-1, banned)))
        options += [("", Region(-1))] * (not layer.named)
        states = {
            (offset + len(piece), both)
            for piece, region in options
            for offset, so_far in states
            if text.startswith(piece, offset) and (both := space.meet(so_far, region))
        }
        if not states:
            break
    return {region for offset, region in states if offset == len(text)}


def hypotheses(
    model: WordModel, text: str, possible: list[list[str]], spelling: str | None = None
) -> Iterable[tuple[Box, int]]:
    """Boxes and cells that include every root and cell with a candidate spelled `text`.

    They are tighter, at a cost, when the `spelling` is given to be proved as well.
    """
    matcher = Matcher(model, text, possible)
    longest, rest = longest_root(model, text), model.types.rest
    goal = Word(model, (model.any_letter,), model.cells, longer=True)

    def watch(trace: Trace, seen: tuple[Cursor, Node, int]) -> tuple[Cursor, Node, int] | None:
        start, tail, length = seen
        while length <= longest and (following := follow(tail, rest)):
            tail, length = following, length + 1
        cursor = matcher.watch(trace, start) if length <= longest else None
        return cursor and (cursor, tail, length)

    found: dict[Box, int] = {}
    for proof in goal.proofs(watch, ((goal.first, 1), goal.nodes[1], 0)):
        if not matcher.may_spell(goal, goal.positions(proof)):
            continue
        for word in goal.with_each_length(longest):
            regions = _spelled_as(word, proof, text, spelling) if spelling else {word.region(())}
            for cells, banned, _ in filter(None, regions):
                box = word.space.box(banned, len(word.box))
                found[box] = found.get(box, 0) | cells
    return found.items()
