"""The analysis half of analysis-by-synthesis: which roots might a text have, winner or not?

While a word is proved, its positions are run through the text as through a nondeterministic
automaton, whose states are the offsets. Against *gamra*, `g a m` reaches 3 and `g a m a` reaches
nothing, so that proof is cut. A text counts only while the surroundings allow its clause: where

    letter('') := right:self:twin.

lets any letter be silent, one that stands before a `single` position must still be written.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dpm.bits import members, single, union
from dpm.mcuf import terms
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.solver import Proof, Trace
from dpm.mcuf.types import Feature, is_minimal
from dpm.morphology.lexicon import Trie, starts_within
from dpm.morphology.model import WordModel
from dpm.morphology.profile import UNKNOWN
from dpm.morphology.regions import Box, Region, longest_root
from dpm.morphology.spelling import fits
from dpm.morphology.spelling_conditions import LayerOptions, Option
from dpm.morphology.words import Word

# A position, and the offsets in the text at which it may start, as a bit vector.
Cursor = tuple[Node, int]


class _Arc(NamedTuple):
    """From an offset to `end`, for these letters, unless the option with this bit is ruled out."""

    option: int
    letters: int
    end: int


class _Tests:
    """What options ask of a node, and of the nodes that its features lead to."""

    def __init__(self) -> None:
        self._asked: list[tuple[int, int]] = []
        self._further: dict[Feature, _Tests] = {}
        self._failing: dict[int, int] = {}

    def add(self, option: int, path: Sequence[Feature], mask: int) -> None:
        if path:
            self._further.setdefault(path[0], _Tests()).add(option, path[1:], mask)
        else:
            self._asked.append((option, mask))

    def ruled_out(self, node: Node) -> int:
        """The options that can no longer hold, however the proof goes on."""
        failing = self._failing.get(node[0])
        if failing is None:
            failing = union(option for option, mask in self._asked if not mask & node[0])
            self._failing[node[0]] = failing
        for feature, tests in self._further.items():
            if (value := follow(node, feature)) is not None:
                failing |= tests.ruled_out(value)
        return failing


def anywhere(possible: list[list[str]]) -> list[LayerOptions]:
    """One layer, in which each letter may have any of its texts whatever its surroundings."""
    options = [Option(text, 1 << n, {}) for n, texts in enumerate(possible) for text in texts]
    return [LayerOptions(options, [])]


class Matcher:
    """Cuts the proofs that cannot spell a text, and narrows their segments to those that can."""

    def __init__(self, model: WordModel, text: str, layers: list[LayerOptions]) -> None:
        self._model, self._end = model, 1 << len(text)
        self._tests, bit = _Tests(), 1
        # For each layer, the arcs from each offset.
        self._arcs: list[list[list[_Arc]]] = []
        for layer in layers:
            arcs: list[list[_Arc]] = [[] for _ in range(len(text) + 1)]
            for piece, letters, tests in layer.of_clauses + layer.otherwise:
                if letters and piece in text:
                    bit <<= 1
                    for path, mask in tests.items():
                        self._tests.add(bit, path, mask)
                    for offset, leaving in enumerate(arcs):
                        if text.startswith(piece, offset):
                            leaving.append(_Arc(bit, letters, offset + len(piece)))
            self._arcs.append(arcs)
        self._advance = functools.cache(self._find_advance)

    def _find_advance(self, offsets: int, mask: int, ruled_out: int) -> tuple[int, int]:
        """The segments within `mask` that can be read from these offsets, and where they end."""
        reached = dict.fromkeys(members(offsets), self._model.letters_of(mask))
        for arcs in self._arcs:
            before, reached = reached, {}
            for offset, so_far in before.items():
                for option, letters, end in arcs[offset]:
                    if letters & so_far and not option & ruled_out:
                        reached[end] = reached.get(end, 0) | letters & so_far
        return self._model.mask_of(union(reached.values())), union(1 << end for end in reached)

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
            mask = segment[0] if segment else model.seg.range
            fitting, offsets = self._advance(offsets, mask, self._tests.ruled_out(deref(position)))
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
            segment, ruled_out = word.segment(position), self._tests.ruled_out(position)
            offsets = self._advance(offsets, segment[0], ruled_out)[1] if segment else 0
        return bool(offsets & self._end)


def _spelled_as(
    word: Word, proof: Proof, text: str, spelling: str, layers: list[LayerOptions]
) -> set[Region]:
    """Where some choice among the texts that fit gives `text`, be it the first choice or not."""
    model, space = word.model, word.space
    slots, start = word.slot_numbers(), word.region(proof.waiting)
    states = {(0, start)} if start else set()
    paired = list(zip(model.layers[spelling], layers, strict=True))
    for position, (layer, known) in itertools.product(word.positions(proof), paired):
        found = fits(word, position, layer.relation.clauses, proof.waiting)
        options = [(model.marks.written(piece, spelling), region) for piece, region in found]
        segment = word.segment(position)
        assert segment is not None
        for piece, letters, _ in known.otherwise:
            if model.letters_of(segment[0]) & letters:
                banned = space.ban(slots[id(segment)], letters) if id(segment) in slots else 0
                options.append((piece, Region(-1, banned)))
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
    model: WordModel, text: str, layers: list[LayerOptions], spelling: str, among: Trie | None
) -> Iterable[tuple[Box, int]]:
    """Boxes and cells that include every root and cell with a candidate spelled `text`."""
    matcher, longest = Matcher(model, text, layers), longest_root(text)
    goal = Word(model, (model.any_letter,), model.cells, longer=True)
    watch = RootWatch(goal, matcher, longest, among)
    found: dict[Box, int] = {}
    for proof in goal.proofs(watch, watch.start):
        if not matcher.may_spell(goal, goal.positions(proof)):
            continue
        for word in goal.with_each_length(longest):
            for cells, banned, _ in _spelled_as(word, proof, text, spelling, layers):
                box = word.space.box(banned, len(word.box))
                listed = (r for r, node in starts_within(among or {}, box) if 0 in node)
                for roots in [box] if among is None else listed:
                    found[roots] = found.get(roots, 0) | cells
    return found.items()
