"""The lexical rules that repeat, run backwards from a word: a top-down parse with a memo.

    evlerimizdekilerden   is the root evlerimizdeki in pl&abl, which is not listed;
    evlerimizdeki         is the root ev in pl&our&loc&ki, which is listed;
    and a rule says that the forms in `ki` are nouns.

Each step is one ordinary analysis with its root open, so every engine can do it, and the cost does
not depend on the size of the lexicon. A compound is cut at each place where a listed root ends it.
"""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dpm.bits import union
from dpm.cells import Cells
from dpm.errors import clipped
from dpm.language.costs import Prices
from dpm.language.paradigms import Paradigm
from dpm.language.rules import Link
from dpm.lookup.results import Step
from dpm.morphology.irregular import Entry
from dpm.morphology.keyboard import composed, decomposed
from dpm.morphology.marks.orders import has_two_marks
from dpm.morphology.regions import Box

_REMEMBERED = 1 << 15


class Known(NamedTuple):
    """A root in the cells where it is known. `entry` is its row, unless rules derive it here.

    `used` has a bit for each rule that has applied since the stem last grew. None of those may
    apply again until it grows, so rules that add nothing cannot loop.
    """

    root: Box
    cells: Cells
    gloss: str | None
    cost: int
    steps: tuple[Step, ...]
    origin: str | None
    entry: Entry | None = None
    used: int = 0


class _Feed:
    """The rules that read one paradigm in one spelling for one target, each with its bit."""

    def __init__(
        self, source: Paradigm, spelling: str | None, links: list[tuple[int, Link]]
    ) -> None:
        self.source, self.spelling, self._links = source, spelling, links
        self.reading = functools.lru_cache(1 << 12)(self._reading)

    def _reading(self, cells: Cells) -> list[tuple[int, Link]]:
        return [(bit, link) for bit, link in self._links if link.forms & cells]


def _loose_spellings(paradigm: Paradigm) -> list[str]:
    guessed_in = paradigm.unstocked.parser.guessed_in
    closed = (name for name in paradigm.resources.spellings if name not in guessed_in)
    return [] if paradigm.plain else [*paradigm.profile.readings, *closed]


class Deriver:
    """`targets` has the cells in which rules make roots of each paradigm. Threads take turns."""

    def __init__(self, links: Sequence[Link], prices: Mapping[Paradigm, Prices]) -> None:
        numbered = [(1 << n, link) for n, link in enumerate(links) if not link.rule.cited]
        self._prices = prices
        made = {p: union(x.roots for _, x in numbered if x.target is p) for p in prices}
        self.targets = {paradigm: cells for paradigm, cells in made.items() if cells}
        # One walk serves a text both as a word and as a stem.
        self._sought = {
            p: union(x.forms for _, x in numbered if x.source is p) | made[p] & p.categories.words
            for p in prices
        }
        self._feeds: dict[Paradigm, list[_Feed]] = {}
        self._compounds: dict[Paradigm, list[tuple[Link, _Feed]]] = {}
        for target in self.targets:
            groups: dict[tuple[Paradigm, str | None], list[tuple[int, Link]]] = {}
            for bit, link in (pair for pair in numbered if pair[1].target is target):
                key = link.source, link.rule.spelling
                if link.rule.compound:
                    self._compounds.setdefault(target, []).append(
                        (link, _Feed(*key, [(bit, link)]))
                    )
                else:
                    groups.setdefault(key, []).append((bit, link))
            self._feeds[target] = [_Feed(*key, own) for key, own in groups.items()]
        self._names = {
            p: {1 << n: decomposed(name) for n, name in enumerate(p.profile.letters)}
            for p in prices
        }
        self._loose = {paradigm: _loose_spellings(paradigm) for paradigm in prices}
        self._done: dict[tuple[Paradigm, Box], Sequence[Known]] = {}
        # The roots that are being derived, each with what is known so far, and those met again.
        self._open: dict[tuple[Paradigm, Box], Sequence[Known]] = {}
        self._met_again: set[tuple[Paradigm, Box]] = set()
        self.roots = functools.lru_cache(_REMEMBERED)(self._roots)
        self.listed = functools.lru_cache(_REMEMBERED)(self._listed)
        self._owners = functools.lru_cache(_REMEMBERED)(self._find_owners)
        self._labels = functools.lru_cache(_REMEMBERED)(self._priced_labels)

    def _listed(self, paradigm: Paradigm, root: Box) -> Sequence[Known]:
        entries, _ = paradigm.session.entries_of(root)
        return [self._known(paradigm, root, entry) for entry in entries if entry.cells]

    def _known(self, paradigm: Paradigm, root: Box, entry: Entry) -> Known:
        remark, costs = paradigm.remark(entry.order), paradigm.session.lexicon_files.costs
        steps = tuple(Step(**step) for step in remark.get("steps", ()))
        origin = remark.get("origin")
        return Known(root, entry.cells, entry.gloss, costs[entry.order], steps, origin, entry)

    def derived(self, paradigm: Paradigm, root: Box) -> Sequence[Known]:
        """The ways in which rules make a root, the cheapest first.

        Rules that add nothing may lead back to a root that is still open. It is then derived
        again with what has been found, until that brings nothing new: a least fixed point.
        """
        key = paradigm, root
        found = self._done.get(key)
        if found is not None or paradigm not in self.targets:
            return found or ()
        if key in self._open:
            self._met_again.add(key)
            return self._open[key]
        self._open[key] = ()
        try:
            while True:
                found = self._derive(paradigm, root)
                if key not in self._met_again or len(found) == len(self._open[key]):
                    break
                self._open[key] = found
        finally:
            del self._open[key]
            self._met_again.discard(key)
        if not self._met_again:
            if len(self._done) > 4 * _REMEMBERED:
                self._done = {}
            self._done[key] = found
        return found

    def known(self, paradigm: Paradigm, root: Box) -> list[Known]:
        """The root as it is listed, and then as rules derive it."""
        return [*self.listed(paradigm, root), *self.derived(paradigm, root)]

    def _derive(self, paradigm: Paradigm, root: Box) -> Sequence[Known]:
        limits, names = paradigm.resources.limits, self._names[paradigm]
        text = "".join(map(names.__getitem__, root))
        if len(root) > limits.root_length:
            raise limits.passed("root_length", f"the stem '{clipped(composed(text))}' is too long")
        found = []
        for feed in self._feeds[paradigm]:
            for link, base, step, cost, used in self._forms(feed, text, len(root)):
                gloss, steps = link.gloss(base.gloss), (*base.steps, step)
                known = Known(root, link.roots, gloss, cost, steps, base.origin, None, used)
                found.append((link, known))
        for link, feed in self._compounds.get(paradigm, ()):
            found += ((link, known) for known in self._joined(link, feed, root))
        if not found:
            return ()
        if len(found) > limits.readings:
            raise limits.passed(
                "readings", f"'{clipped(composed(text))}' is derived in too many ways"
            )
        # A listed word beats its own derivation.
        taken = union(e.cells for entries in paradigm.session.entries_of(root) for e in entries)
        speech = paradigm.speech_of(taken) if taken else taken
        kept = (k for link, k in found if not (link.rule.new_lemma and link.roots & speech))
        return sorted(dict.fromkeys(kept), key=lambda known: known.cost)

    def _joined(self, link: Link, feed: _Feed, root: Box) -> Iterator[Known]:
        target, names = link.target, self._names[link.target]
        for cut in target.session.listed_ends(root, link.roots):
            text, head = "".join(map(names.__getitem__, root[:cut])), root[cut:]
            for _, base, step, cost, _ in self._forms(feed, text, len(root)):
                last = dataclasses.replace(step, head=target.resources.alphabet.show(head))
                for known in self.listed(target, head):
                    if cells := known.cells & link.roots:
                        gloss = "+".join(filter(None, [base.gloss, known.gloss])) or None
                        steps = (*base.steps, last)
                        yield Known(root, cells, gloss, cost + known.cost, steps, base.origin)

    def _forms(
        self, feed: _Feed, text: str, length: int
    ) -> Iterator[tuple[Link, Known, Step, int, int]]:
        """Each rule that reads a known word with the text, for a root of some length.

        With the rule come that word, the step, the cost so far, and the rules that are then used.
        """
        source = feed.source
        for root, cells, irregular in self._owners(source, text, feed.spelling):
            if not (links := feed.reading(cells)):
                continue
            bases = [irregular] if irregular else self.listed(source, root)
            # A rule may shorten only a listed root, or else the roots to try would have no end.
            if not irregular and len(root) <= length:
                bases = [*bases, *self.derived(source, root)]
            for base in bases:
                name = source.remark(base.entry.order).get("root") if base.entry else None
                name = name or source.resources.alphabet.show(root)
                used = base.used if len(root) == length and not base.entry else 0
                for bit, link in links:
                    for formula, price in (
                        () if bit & used else self._labels(source, link.forms & cells & base.cells)
                    ):
                        step = Step(link.rule.name, name, formula, composed(text), base.gloss)
                        grown = len(root) < length and not source.plain
                        yield (
                            link,
                            base,
                            step,
                            base.cost + link.cost + price,
                            0 if grown else used | bit,
                        )

    def _priced_labels(self, paradigm: Paradigm, cells: Cells) -> list[tuple[str, int]]:
        labels = paradigm.categories.labels(cells, paradigm.categories.all) if cells else ()
        return [(label.formula, self._prices[paradigm].of(label)) for label in labels]

    def _roots(self, paradigm: Paradigm, text: str, spelling: str) -> Mapping[Box, Cells]:
        """Every root that has a text in the cells that rules read, or make words in."""
        return paradigm.unstocked.winners.roots(text, spelling, self._sought[paradigm])

    def _find_owners(
        self, paradigm: Paradigm, text: str, spelling: str | None
    ) -> list[tuple[Box, Cells, Known | None]]:
        """The roots that have a text, with their cells, and their row if it is an irregular form.

        Where a rule names no spelling, listed words are also found in the grammar's readings, and
        in the spellings that guess no roots.
        """
        session, cells = paradigm.session, self._sought[paradigm]
        name, characters = spelling or paradigm.resources.default, session.parser.characters
        roots: dict[Box, Cells] = {}
        for loose in () if spelling else self._loose[paradigm]:
            if characters[loose].issuperset(text):
                roots |= session.listed_roots(text, loose, cells)
        if not paradigm.plain and characters[name].issuperset(text):
            roots |= self.roots(paradigm, text, name)
            for _, written in (
                session.parser.reordered([(name, text)]) if has_two_marks(text) else ()
            ):
                roots |= self.roots(paradigm, written, name)
        found: list[tuple[Box, Cells, Known | None]] = [(*pair, None) for pair in roots.items()]
        for root, entry in dict.fromkeys(session.irregular_entries(text)):
            found.append((root, entry.cells, self._known(paradigm, root, entry)))
        return found
