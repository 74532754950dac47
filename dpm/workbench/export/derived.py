"""The stems that lexical rules make of listed words, for an export to list beside them.

A lookup runs the rules backwards, and so needs no such list. Here they run forwards, a step at a
time: tuk gives the form tukis, which is a root, which gives tukiser. Each root that is proposed so
is then put to the lookup's own `Deriver`, so the two cannot disagree.
"""

from __future__ import annotations

from collections.abc import Iterator

from dpm.language.derivation import Known
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.language.rules import Link
from dpm.morphology.keyboard import decomposed
from dpm.morphology.regions import Box


class DerivedStems:
    """`found` has each paradigm's stems, and `left_out` says in words which there are besides."""

    def __init__(self, language: Language) -> None:
        self._language, self._deriver = language, language.analyser.deriver
        self._room = language.settings.limits.exported_stems
        self._seen: set[tuple[Paradigm, Box]] = set()
        self._repeated: dict[str, None] = {}
        # For each rule that would make too many stems, the step at which it first would.
        self._crowded: dict[str, int] = {}
        self.found: dict[Paradigm, list[Known]] = {p: [] for p in language.paradigms}
        links = [x for x in language.links if not (x.rule.cited or x.rule.compound)]
        bases = {p: list(self._listed(p)) for p in dict.fromkeys(x.source for x in links)}
        step = 0
        while any(bases.values()):
            step += 1
            made: dict[Paradigm, list[Known]] = {}
            for link in links:
                stems = self._applied(link, bases.get(link.source, []), step)
                made.setdefault(link.target, []).extend(stems)
                self.found[link.target] += stems
            bases = made

    def _listed(self, paradigm: Paradigm) -> Iterator[Known]:
        for root in paradigm.session.resources.lexicon.entries:
            yield from self._deriver.listed(paradigm, root)

    def _applied(self, link: Link, bases: list[Known], step: int) -> list[Known]:
        name, source = link.rule.name, link.source
        fitting = [base for base in bases if base.cells & link.forms]
        fresh = [base for base in fitting if all(each.rule != name for each in base.steps)]
        if len(fresh) < len(fitting):
            self._repeated[name] = None
        roots: dict[Box, None] = {}
        for text in self._texts(link, fresh, irregular=step == 1):
            roots.update(dict.fromkeys(_spelled_by(link.target, text)))
            if len(roots) > self._room:
                self._crowded.setdefault(name, step)
                return []
        new = [root for root in roots if (link.target, root) not in self._seen]
        self._seen.update((link.target, root) for root in new)
        self._room -= len(new)
        with source.session.lock:
            return [known for root in new for known in self._deriver.derived(link.target, root)]

    def _texts(self, link: Link, bases: list[Known], irregular: bool) -> Iterator[str]:
        session = link.source.session
        for base in () if link.source.plain else bases:
            yield from session.winners.forms(base.root, base.cells & link.forms, link.spelling)
        for root, forms in session.resources.lexicon.irregular.items() if irregular else ():
            for form in forms:
                if form.entry.cells & link.forms:
                    yield session.resources.irregular.text(root, form, link.spelling)

    @property
    def left_out(self) -> list[str]:
        links, kinds = self._language.links, []
        if compounds := dict.fromkeys(link.rule.name for link in links if link.rule.compound):
            kinds.append(f"compounds ({', '.join(compounds)})")
        if self._repeated:
            kinds.append(f"words that take a rule twice ({', '.join(self._repeated)})")
        if self._crowded:
            rules = (f"{name} from step {step} on" for name, step in self._crowded.items())
            most = self._language.settings.limits.exported_stems
            kinds.append(f"stems past --limit exported_stems={most} ({', '.join(rules)})")
        return kinds


def _spelled_by(paradigm: Paradigm, text: str) -> list[Box]:
    """Every root whose segments' names join to a text."""
    names = [decomposed(name) for name in paradigm.profile.letters]
    ending_at: list[list[Box]] = [[()], *([] for _ in text)]
    for at in range(len(text)):
        for letter, name in enumerate(names) if ending_at[at] else ():
            if text.startswith(name, at):
                ending_at[at + len(name)] += [(*root, 1 << letter) for root in ending_at[at]]
    return ending_at[-1] if text else []
