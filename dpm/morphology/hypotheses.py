"""The analysis half of analysis-by-synthesis: which roots might a text have, winner or not?"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable

from dpm.bits import members, single
from dpm.mcuf import terms
from dpm.mcuf.nodes import Node, follow
from dpm.mcuf.solver import Proof, Trace
from dpm.mcuf.types import is_minimal
from dpm.morphology.keyboard import decomposed
from dpm.morphology.lexicon import Trie, starts_within
from dpm.morphology.model import WordModel
from dpm.morphology.profile import UNKNOWN
from dpm.morphology.regions import Box, Region, longest_root
from dpm.morphology.spelling import fits
from dpm.morphology.words import Word

# A position, and the offsets in the text at which it may start, as a bit vector.
Cursor = tuple[Node, int]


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
            settled = settled and segment is not None and (single(offsets) or is_minimal(fitting))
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
        if not layer.named:
            options.append(("", Region(-1)))
        options = [(model.marks.written(piece, spelling), region) for piece, region in options]
        states = {
            (offset + len(piece), both)
            for piece, region in options
            for offset, so_far in states
            if text.startswith(piece, offset) and (both := space.meet(so_far, region))
        }
        if not states:
            break
    return {region for offset, region in states if offset == len(text)}


def gives_glosses(model: WordModel) -> bool:
    """Whether a proof may have a gloss of its own, which makes its root known."""
    relations = [model.paradigm]
    for relation in relations:
        for term in (t for c in relation.clauses for t in terms.walk(*c.parameters, c.body)):
            if isinstance(term, terms.Path) and term.feature is model.sem:
                unknown = model.types.as_string(getattr(term.value, "mask", 0)) == UNKNOWN
                if not unknown:
                    return True
            if isinstance(term, terms.Call) and term.relation not in (*relations, *model.lexicons):
                relations.append(term.relation)
    return False


class RootWatch:
    """Cuts the proofs for an open root that cannot spell a text, or whose root is not listed."""

    def __init__(self, word: Word, matcher: Matcher, longest: int, among: Trie | None) -> None:
        self._word, self._matcher, self._longest, self._among = word, matcher, longest, among
        self.start = ((word.first, 1), word.nodes[1], 0)

    def __call__(
        self, trace: Trace, seen: tuple[Cursor, Node, int]
    ) -> tuple[Cursor, Node, int] | None:
        model, (start, tail, length) = self._word.model, seen
        while length <= self._longest and (following := follow(tail, model.types.rest)):
            tail, length = following, length + 1
        cursor = self._matcher.watch(trace, start) if length <= self._longest else None
        if cursor and self._among is not None and length > seen[2]:
            slots = model.store.items(self._word.nodes[1])[0]
            if not any(starts_within(self._among, [model.letters_of(s[0]) for s in slots])):
                return None
        return cursor and (cursor, tail, length)


def hypotheses(
    model: WordModel, text: str, possible: list[list[str]], spelling: str, among: Trie | None
) -> Iterable[tuple[Box, int]]:
    """Boxes and cells that include every root and cell with a candidate spelled `text`."""
    matcher, longest = Matcher(model, text, possible), longest_root(text)
    goal = Word(model, (model.any_letter,), model.cells, longer=True)
    watch = RootWatch(goal, matcher, longest, among)
    found: dict[Box, int] = {}
    for proof in goal.proofs(watch, watch.start):
        if not matcher.may_spell(goal, goal.positions(proof)):
            continue
        for word in goal.with_each_length(longest):
            for cells, banned, _ in _spelled_as(word, proof, text, spelling):
                box = word.space.box(banned, len(word.box))
                listed = (r for r, node in starts_within(among or {}, box) if 0 in node)
                for roots in [box] if among is None else listed:
                    found[roots] = found.get(roots, 0) | cells
    return found.items()
