"""The tree that a word is matched against: one path for each skeleton of a spelling.

It is a trie whose steps are characters or pieces. *gamru* and *gamar* part after three steps:

    [slot 1] - a - [slot 2] - [slot 3] - u
                            - a - [slot 3]

Each node has an outline of all the texts below it, much like the FIRST sets of a predictive parser.
A word that does not fit the outline is turned away without going down.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from dpm.bits import members, union
from dpm.morphology.regions import Space
from dpm.oracle.solved import Piece
from dpm.oracle.table_format import BUCKETS, bucket, pack

_ALL = (1 << BUCKETS) - 1
_LONG = 1 << 31
_EMPTY = 1


class TextOutline(NamedTuple):
    """A set of texts in brief, as in `table_format.TreeNode`. Characters go by their buckets."""

    # The characters that some text starts with, and those that some text ends with.
    firsts: int
    lasts: int
    # Bit n: some text has n characters. The top bit stands for longer ones too.
    lengths: int
    # The characters that every text has.
    needs: int


_NO_TEXT = TextOutline(firsts=0, lasts=0, lengths=0, needs=_ALL)
_SILENCE = TextOutline(firsts=0, lasts=0, lengths=_EMPTY, needs=0)


def _either(one: TextOutline, other: TextOutline) -> TextOutline:
    if one is _NO_TEXT:
        return other
    return TextOutline(
        one.firsts | other.firsts,
        one.lasts | other.lasts,
        one.lengths | other.lengths,
        one.needs & other.needs,
    )


def _outline(text: str) -> TextOutline:
    if not text:
        return _SILENCE
    needs = union(1 << bucket(character) for character in text)
    return TextOutline(1 << bucket(text), 1 << bucket(text[-1]), 1 << min(len(text), 31), needs)


def _then(head: TextOutline, tail: TextOutline) -> TextOutline:
    """The outline of each text of `head` followed by each of `tail`."""
    lengths = union(tail.lengths << length for length in members(head.lengths))
    return TextOutline(
        head.firsts | tail.firsts if head.lengths & _EMPTY else head.firsts,
        tail.lasts | head.lasts if tail.lengths & _EMPTY else tail.lasts,
        lengths if lengths < _LONG else lengths % _LONG | _LONG,
        head.needs | tail.needs,
    )


class Tries:
    """`condition` gives the number of a condition from its bans and links."""

    def __init__(
        self, pieces: Sequence[Piece], space: Space, condition: Callable[[int, int], int]
    ) -> None:
        self._pieces, self._space, self._condition = pieces, space, condition
        self._step = functools.cache(self._outline_of_step)
        self._then = functools.cache(_then)

    def _outline_of_step(self, step: int, banned: int) -> TextOutline:
        if not step & 1:
            return _outline(chr(step >> 1))
        ones, carries = self._space.ones, self._space.carries
        cases = self._pieces[step >> 1]
        texts = {text for text, more, _ in cases if not ((banned | more) + ones) & carries}
        return functools.reduce(_either, map(_outline, texts), _NO_TEXT)

    def build(self, words: Iterable[tuple[Sequence[int], int, list[int]]]) -> tuple[bytes, bytes]:
        """The nodes and the ends, from each skeleton, the bans its clauses share, and these."""
        edges: list[dict[int, int]] = [{}]
        shared, ends = [0], {}
        for steps, banned, clauses in words:
            node = 0
            for step in steps:
                node = edges[node].setdefault(step, len(edges))
                if node == len(edges):
                    edges.append({})
                    shared.append(banned)
                shared[node] &= banned
            ends[node] = clauses
        # Breadth first, so that the children of a node lie side by side.
        order = [(0, 0, 0)]
        for node, _, _ in order:
            order += [(child, step, node) for step, child in edges[node].items()]
        outlines = [_NO_TEXT] * len(edges)
        below = [_SILENCE if node in ends else _NO_TEXT for node in range(len(edges))]
        for node, step, parent in order[:0:-1]:
            head = self._step(step, shared[node] if step & 1 else 0)
            outlines[node] = self._then(head, below[node])
            below[parent] = _either(below[parent], outlines[node])
        numbers: list[int] = []
        listed: list[int] = []
        children = 1
        for node, step, parent in order:
            condition = self._condition(shared[node] & ~shared[parent], 0)
            numbers += (step, condition, *outlines[node], children, len(listed))
            children += len(edges[node])
            listed += ends.get(node, ())
        return pack([*numbers, 0, 0, *_NO_TEXT, children, len(listed)]), pack(listed)
