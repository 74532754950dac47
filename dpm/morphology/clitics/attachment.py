"""Clitics: small words that are written onto a finished host, outside its cells and the oracle.

speedups/clitics.c must find the same hosts and write the same words.
"""

from __future__ import annotations

import functools
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from dpm.cells import Cells
from dpm.morphology.keyboard import decomposed

# The edge of a host, and what it and the clitic are written as together.
Joint = tuple[str, str]
# A spelling, and a text in it.
Reading = tuple[str, str]

# With no more, a doubled rank fits the 64 bits of the extension.
MOST_DOUBLINGS = 30


class Clitic(NamedTuple):
    """`joints` are in order for each spelling. A spelling without any cannot hold the clitic."""

    tag: str
    gloss: str
    follows: bool
    joints: dict[str, list[Joint]]

    def citation(self, spelling: str) -> str:
        """Its text beside a host that changes nothing."""
        return next((joined for edge, joined in self.joints.get(spelling, ()) if not edge), "")

    def attach(self, host: str, spelling: str) -> str:
        """The first joint that fits the host decides. A printed spelling has one for any host."""
        words = (self._replaced(host, edge, joined) for edge, joined in self.joints[spelling])
        return next(word for word in words if word is not None)

    def detach(self, word: str, spelling: str) -> Iterator[tuple[str, Joint]]:
        """Each host that gives the word. Joints with the deciding one's edge are read too."""
        joints = self.joints.get(spelling, ())
        for edge, joined in joints:
            if host := self._replaced(word, joined, edge):
                fitting = (e for e, _ in joints if self._replaced(host, e, "") is not None)
                if next(fitting, None) == edge:
                    yield host, (edge, joined)

    def _replaced(self, text: str, old: str, new: str) -> str | None:
        if self.follows:
            return decomposed(text.removesuffix(old) + new) if text.endswith(old) else None
        if text[:1] != old[:1] and old:
            return None
        rest = text[len(old) :] if text.startswith(old) else _among_marks(text, old)
        return None if rest is None else decomposed(new + rest)


def _among_marks(text: str, start: str) -> str | None:
    """What follows `start`, whose last marks may lie among others: Unicode sorts them."""
    at = len(start)
    while at and unicodedata.combining(start[at - 1]):
        at -= 1
    if at == len(start) or not text.startswith(start[:at]):
        return None
    rest = text[at:]
    for mark in start[at:]:
        rest = rest.replace(mark, "", 1)
    return rest if decomposed(start + rest) == text else None


class Cluster(NamedTuple):
    """Clitics that may stand on one host, in their written order, and the host's cells."""

    clitics: tuple[Clitic, ...]
    cells: Cells

    @property
    def tags(self) -> tuple[str, ...]:
        return tuple(clitic.tag for clitic in self.clitics)

    @property
    def inwards(self) -> list[Clitic]:
        """In the order in which they come off a word."""
        before = [clitic for clitic in self.clitics if not clitic.follows]
        return before + [clitic for clitic in reversed(self.clitics) if clitic.follows]

    def attach(self, host: str, spelling: str) -> str:
        word = decomposed(host)
        for clitic in reversed(self.inwards):
            word = clitic.attach(word, spelling)
        return word


class Branching(NamedTuple):
    """The cluster that is complete here, if any, and each clitic that may come off next."""

    complete: list[int]
    inner: dict[str, Branching]


class Clitics:
    """A grammar's clitics by their tags, and its clusters in the order of their clauses."""

    def __init__(self, clitics: list[Clitic], clusters: list[tuple[list[str], int]]) -> None:
        self.by_tag = {clitic.tag: clitic for clitic in clitics}
        self.clusters = [
            Cluster(tuple(self.by_tag[tag] for tag in tags), cells) for tags, cells in clusters
        ]

    def dump(self, numbers: Mapping[Cells, int]) -> list[Any]:
        """Plain data for JSON, with a number for each set of cells."""
        clusters = [(cluster.tags, numbers[cluster.cells]) for cluster in self.clusters]
        return [list(self.by_tag.values()), clusters]

    @classmethod
    def load(cls, data: list[Any], cells: Callable[[int], Cells]) -> Clitics:
        clitics, clusters = data
        return cls([Clitic(*c) for c in clitics], [(tags, cells(n)) for tags, n in clusters])

    def characters(self, spelling: str) -> str:
        joints = (j for clitic in self.by_tag.values() for j in clitic.joints.get(spelling, ()))
        return "".join(joined for _, joined in joints)

    def doublings(self, cluster: Cluster) -> int:
        """How often a host's rank in the lexicon is doubled. Later clitics are the rarer."""
        tags = list(self.by_tag)
        return min(sum(3 + tags.index(tag) for tag in cluster.tags), MOST_DOUBLINGS)

    def cluster(self, tags: tuple[str, ...]) -> Cluster:
        return next((each for each in self.clusters if each.tags == tags), Cluster((), -1))

    @functools.cached_property
    def tree(self) -> Branching:
        start = Branching([], {})
        for number, cluster in enumerate(self.clusters):
            node = start
            for clitic in cluster.inwards:
                node = node.inner.setdefault(clitic.tag, Branching([], {}))
            node.complete.append(number)
        return start

    def hosts(self, readings: list[Reading]) -> list[tuple[Cluster, list[Reading]]]:
        """Each cluster that comes off some reading of a word, with the readings of what is left."""
        found: dict[int, dict[Reading, None]] = {}
        agenda = [(self.tree, spelling, text) for spelling, text in readings]
        for node, spelling, text in agenda:
            for number in node.complete:
                found.setdefault(number, {})[spelling, text] = None
            for tag, inner in node.inner.items():
                for host, _ in self.by_tag[tag].detach(text, spelling):
                    agenda.append((inner, spelling, host))
        return [(self.clusters[number], list(found[number])) for number in sorted(found)]
