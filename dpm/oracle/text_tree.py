"""The tree that a word is matched against: one path for each skeleton of a spelling."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Sequence

from dpm.bits import members, union
from dpm.morphology.regions import Space
from dpm.oracle.solved import Piece
from dpm.oracle.table_format import BUCKETS, bucket, pack

_ALL = (1 << BUCKETS) - 1
_LONG = 1 << 31
# The firsts, lasts, lengths and needs of a set of texts, as in `table_format.Node`.
Outline = tuple[int, int, int, int]
_NO_TEXT: Outline = (0, 0, 0, _ALL)
_SILENCE: Outline = (0, 0, 1, 0)


def _either(one: Outline, other: Outline) -> Outline:
    return one[0] | other[0], one[1] | other[1], one[2] | other[2], one[3] & other[3]


def _outline(text: str) -> Outline:
    if not text:
        return _SILENCE
    needs = union(1 << bucket(character) for character in text)
    return 1 << bucket(text), 1 << bucket(text[-1]), 1 << min(len(text), 31), needs


def _then(head: Outline, tail: Outline) -> Outline:
    lengths = union(tail[2] << length for length in members(head[2]))
    return (
        head[0] | (tail[0] if head[2] & 1 else 0),
        tail[1] | (head[1] if tail[2] & 1 else 0),
        lengths if lengths < _LONG else lengths % _LONG | _LONG,
        head[3] | tail[3],
    )


class Tries:
    """`condition` gives the number of a condition from its bans and links."""

    def __init__(
        self, pieces: Sequence[Piece], space: Space, condition: Callable[[int, int], int]
    ) -> None:
        self._pieces, self._space, self._condition = pieces, space, condition
        self._step = functools.cache(self._outline_of_step)
        self._then = functools.cache(_then)

    def _outline_of_step(self, step: int, banned: int) -> Outline:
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
