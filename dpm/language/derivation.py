"""The lexical rules that repeat, run backwards from a word: a top-down parse with a memo.

    evlerimizdekilerden   is the root evlerimizdeki in pl&abl, which is not listed;
    evlerimizdeki         is the root ev in pl&our&loc&ki, which is listed;
    and a rule says that the forms in `ki` are nouns.

Each step is one ordinary analysis with its root open, so every engine can do it, and the cost does
not depend on the size of the lexicon. A compound is cut at each place where a listed root ends it.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dpm.bits import union
from dpm.errors import clipped
from dpm.language.costs import Prices
from dpm.language.paradigms import Paradigm
from dpm.language.rules import Link
from dpm.lookup.results import Step
from dpm.morphology.irregular import Entry
from dpm.morphology.keyboard import composed, decomposed
from dpm.morphology.regions import Box

_REMEMBERED = 1 << 15


class Known(NamedTuple):
    """A root in the cells where it is known. `entry` is its row, unless rules derive it here."""

    root: Box
    cells: int
    gloss: str | None
    cost: int
    steps: tuple[Step, ...]
    origin: str | None
    entry: Entry | None = None


class _Chain(NamedTuple):
    """The rules that have been used since a root was last shorter than all before it.

    None of them may be used again until then, so rules that add nothing cannot loop.
    """

    length: int
    used: frozenset[int] = frozenset()


class Deriver:
    def __init__(self, links: Sequence[Link], prices: Mapping[Paradigm, Prices]) -> None:
        self._links, self._prices = [link for link in links if not link.rule.cited], prices
        # For each paradigm, the cells that rules read, and those in which they make roots.
        self._read = {p: union(x.forms for x in self._links if x.source is p) for p in prices}
        made = {p: union(x.roots for x in self._links if x.target is p) for p in prices}
        self.targets = {paradigm: cells for paradigm, cells in made.items() if cells}
        self._derived = functools.lru_cache(_REMEMBERED)(self._derive)
        self._sources = functools.lru_cache(_REMEMBERED)(self._analyse)

    def listed(self, paradigm: Paradigm, root: Box) -> list[Known]:
        entries = paradigm.session.resources.lexicon.entries.get(root, ())
        return [self._known(paradigm, root, entry) for entry in entries if entry.cells]

    def _known(self, paradigm: Paradigm, root: Box, entry: Entry) -> Known:
        remark, cost = (
            paradigm.remark(entry.order),
            paradigm.session.lexicon_files.costs[entry.order],
        )
        steps = tuple(Step(**step) for step in remark.get("steps", ()))
        return Known(root, entry.cells, entry.gloss, cost, steps, remark.get("origin"), entry)

    def derived(self, paradigm: Paradigm, root: Box) -> Sequence[Known]:
        """The ways in which rules make a root, the cheapest first."""
        return self._derived(paradigm, root, _Chain(len(root))) if paradigm in self.targets else ()

    def _derive(self, paradigm: Paradigm, root: Box, chain: _Chain) -> Sequence[Known]:
        resources = paradigm.resources
        if len(root) > resources.limits.root_length:
            what = f"the stem '{clipped(composed(self._text(paradigm, root)))}' is too long"
            raise resources.limits.passed("root_length", what)
        found: list[Known] = []
        lexicon = paradigm.session.resources.lexicon
        for number, link in enumerate(self._links):
            if link.target is not paradigm or number in chain.used:
                continue
            # A listed word beats its own derivation.
            listed = link.rule.new_lemma and root in lexicon.entries
            if listed and lexicon.cells(root) & paradigm.speech_of(link.roots):
                continue
            apply = self._compounds if link.rule.compound else self._stems
            found += apply(link, root, chain._replace(used=chain.used | {number}))
            if len(found) > resources.limits.readings:
                text = clipped(composed(self._text(paradigm, root)))
                raise resources.limits.passed("readings", f"'{text}' is derived in too many ways")
        return sorted(dict.fromkeys(found), key=lambda known: known.cost)

    def _text(self, paradigm: Paradigm, root: Box) -> str:
        names = paradigm.profile.letters
        return decomposed("".join(names[letter.bit_length() - 1] for letter in root))

    def _stems(self, link: Link, root: Box, chain: _Chain) -> Iterator[Known]:
        for base, step, cost in self._forms(link, self._text(link.target, root), chain):
            steps = (*base.steps, step)
            yield Known(root, link.roots, link.gloss(base.gloss), cost, steps, base.origin)

    def _compounds(self, link: Link, root: Box, chain: _Chain) -> Iterator[Known]:
        target = link.target
        for cut in range(1, len(root)):
            heads = [head for head in self.listed(target, root[cut:]) if head.cells & link.roots]
            text = self._text(target, root[:cut]) if heads else ""
            for base, step, cost in self._forms(link, text, chain) if heads else ():
                name = target.resources.alphabet.show(root[cut:])
                last = Step(step.rule, step.root, step.category, step.form, step.gloss, name)
                for head in heads:
                    gloss = "+".join(filter(None, [base.gloss, head.gloss])) or None
                    cells, steps = head.cells & link.roots, (*base.steps, last)
                    yield Known(root, cells, gloss, cost + head.cost, steps, base.origin)

    def _forms(self, link: Link, text: str, chain: _Chain) -> Iterator[tuple[Known, Step, int]]:
        """Each known word that has the text in the cells of a rule, with that step and its cost."""
        source = link.source
        categories, alphabet = source.categories, source.resources.alphabet
        roots, irregular = self._sources(source, text, link.rule.spelling)
        bases = [(base, base.cells & link.forms) for base in irregular]
        for root, cells in roots.items():
            if cells & link.forms:
                onward = _Chain(len(root)) if len(root) < chain.length else chain
                derived = self._derived(source, root, onward) if source in self.targets else ()
                known = [*self.listed(source, root), *derived]
                bases += [(base, base.cells & cells & link.forms) for base in known]
        for base, cells in bases:
            for label in categories.labels(cells, categories.all) if cells else ():
                name = source.remark(base.entry.order).get("root") if base.entry else None
                name = name or alphabet.show(base.root)
                step = Step(link.rule.name, name, label.formula, composed(text), base.gloss)
                yield base, step, base.cost + link.cost + self._prices[source].of(label)

    def _analyse(
        self, paradigm: Paradigm, text: str, spelling: str | None
    ) -> tuple[dict[Box, int], list[Known]]:
        """The roots that have a text in the cells that rules read, and its irregular forms there.

        Where a rule names no spelling, the grammar's looser readings find listed words too.
        """
        session, cells = paradigm.session, self._read[paradigm]
        name = spelling or paradigm.resources.default
        roots: dict[Box, int] = {}
        if not paradigm.plain and session.parser.characters[name].issuperset(text):
            for _, written in session.parser.reordered([(name, text)]):
                roots |= session.winners.roots(written, name, cells)
        if spelling is None and not paradigm.plain and paradigm.profile.readings:
            roots = self._loosely(paradigm, text, cells) | roots
        forms = [
            self._known(paradigm, root, form.entry)
            for root, form, _ in session.parser.irregular.words.get(text, ())
            if form.entry.cells & cells
        ]
        return roots, list(dict.fromkeys(forms))

    def _loosely(self, paradigm: Paradigm, text: str, cells: int) -> dict[Box, int]:
        session = paradigm.session
        found: dict[Box, int] = {}
        for name in paradigm.profile.readings:
            if session.parser.characters[name].issuperset(text):
                found |= session.listed_roots(text, name, cells)
        return found
