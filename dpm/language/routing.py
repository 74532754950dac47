"""Which paradigms a typed category is meant for.

One that the first paradigm can read stays there, so `~past` never takes in a noun.

    past, ~past     the first paradigm, if it has `past`
    noun & pl       the paradigms that have both names
    nuon            the paradigm with the most similar name, which then reports the slip
"""

from __future__ import annotations

import functools
from collections.abc import Sequence

from dpm.errors import FileError, InputError, clipped
from dpm.language.paradigms import Paradigm
from dpm.morphology.formulas import read_formula, type_names

# A name that is less like a type than this says nothing of the paradigm that was meant.
_LIKENESS = 0.75


class Router:
    def __init__(self, paradigms: Sequence[Paradigm]) -> None:
        self._paradigms = paradigms
        self._speech = {name for p in paradigms for name in p.categories.parts_of_speech}
        self.owners = functools.lru_cache(1 << 12)(self._owners)
        self.check = functools.lru_cache(1 << 12)(self._check)
        self.share = functools.lru_cache(1 << 12)(self._share)

    def names(self, text: str) -> set[str]:
        """The names in a category. One in other capitals counts as the type that it stands for."""
        known = {name for paradigm in self._paradigms for name in paradigm.names}
        names = type_names(self._paradigms[0].categories.cleaned(text))
        return {name if name in known else name.lower() for name in names}

    def names_speech(self, text: str) -> bool:
        return not self._speech.isdisjoint(self.names(text))

    def _owners(self, text: str) -> list[Paradigm]:
        """Those that know all its names. If none does, the nearest, to say what is wrong."""
        names, first = self.names(text), self._paradigms[0]
        if names <= first.names and self._speech.isdisjoint(names):
            return [first]
        found = [paradigm for paradigm in self._paradigms if names <= paradigm.names]
        return found or [max(self._paradigms, key=lambda paradigm: self._nearness(names, paradigm))]

    def mixture(self, text: str) -> str | None:
        """What is wrong with a category of one word whose names belong to several paradigms."""
        nearest = self.owners(text)[0]
        for name in sorted(self.names(text) - nearest.names):
            if homes := [paradigm.name for paradigm in self._paradigms if name in paradigm.names]:
                return (
                    f"in the category '{clipped(text.strip(), 80)}', '{name}' is a type of "
                    f"{homes[0]} and not of {nearest.name}; `dpm info` lists the types"
                )
        return None

    def _nearness(self, names: set[str], paradigm: Paradigm) -> tuple[int, float]:
        from difflib import SequenceMatcher

        def likeness(name: str) -> float:
            best = max(SequenceMatcher(None, name[:100], own).ratio() for own in paradigm.names)
            return best if best >= _LIKENESS else 0

        return len(names & paradigm.names & self._speech), sum(map(likeness, names))

    def _share(self, text: str, paradigm: Paradigm, clitics: tuple[str, ...] = ()) -> int:
        """The cells of one paradigm in a category that may span several, as `noun ; verb` does."""
        names, categories = self.names(text), paradigm.categories
        cells = paradigm.cells(categories.cleaned(text), clitics=clitics)
        if not self._speech.isdisjoint(names) or names <= paradigm.profile.clitics.by_tag.keys():
            return cells
        return cells & categories.scope(names) if paradigm in self.owners(text) else cells & ~cells

    def reaches(self, text: str, paradigm: Paradigm) -> bool:
        """Whether a paradigm has a word in a category, with or without clitics."""
        names, every = self.names(text), paradigm.profile.clitics.clusters
        # Only the clitics that it names make a difference.
        clusters = {(), *(tuple(tag for tag in each.tags if tag in names) for each in every)}
        return any(self.share(text, paradigm, tags) for tags in clusters)

    def check_neighbours(self) -> None:
        """Raise a `FileError` for a `before` or an `after` whose neighbour is no category."""
        for price in (x for p in self._paradigms for x in p.outline.prices if x.side):
            try:
                self.check(price.other)
            except InputError as error:
                raise FileError(f"{price.place}: {error}") from None

    def _check(self, text: str) -> None:
        """Raise an `InputError` for a category that is misspelt, or fits no word."""
        first = self._paradigms[0]
        whole = first.categories.all
        masks = {name: whole for paradigm in self._paradigms for name in paradigm.names}
        if not self.names(text) <= masks.keys():
            read_formula(text.replace("~", ""), masks, whole, first.resources.limits)
        if not any(self.reaches(text, paradigm) for paradigm in self._paradigms):
            raise InputError(f"no word of this grammar is in the category '{clipped(text, 80)}'")
