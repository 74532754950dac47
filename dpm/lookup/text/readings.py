"""From a typed word to its readings: each spelling that it may be in, with its text there.

`Gamra` is read as *gamra* in the IPA, and `גמרה` in each spelling that has those four letters.
"""

from __future__ import annotations

import functools
from collections.abc import Callable

from dpm.errors import InputError, suggestion
from dpm.lookup.irregular import IrregularWords
from dpm.lookup.resources import Resources
from dpm.lookup.typed_marks import OptionalMarks
from dpm.morphology.irregular import nearest
from dpm.morphology.keyboard import Keyboard, decomposed, named
from dpm.morphology.marks.orders import MarkOrder, has_two_marks
from dpm.morphology.regions import Box


class WordReader:
    """Reads words in every spelling of the grammar, or `only` in one."""

    def __init__(self, resources: Resources, only: str | None = None) -> None:
        self._resources, self._only = resources, only
        # The listed roots that have a text in a spelling, where the session has a faster way.
        self.listed_quickly: Callable[[str, str], list[tuple[Box, int]] | None] = lambda *_: None
        profile = resources.profile
        if only is not None and only not in profile.texts:
            hint = suggestion(only, profile.texts) or "it reads " + ", ".join(
                dict.fromkeys(map(profile.public, profile.texts))
            )
            raise InputError(f"this grammar reads no spelling '{only}'; {hint}")
        usual = tuple(name for name in profile.texts if name not in profile.read_as)
        self.spellings = usual if only is None else (profile.reader(only),)
        if only is not None:
            self.spellings += self._bare_readings(only)
        # The spellings in which a word is answered when none is asked for.
        self.answers = tuple(n for n in resources.spellings if n in usual or n in self.spellings)
        self.characters = resources.lexicon.characters
        self.guessed_in = set(profile.outline.guess_from or profile.texts)
        self._keyboard = Keyboard(
            map("".join, self.characters.values()), profile.equivalents, resources.limits
        )
        self.marks = OptionalMarks(profile, self._keyboard, self.answers)
        self._orders = {n: MarkOrder(texts, resources.limits) for n, texts in profile.texts.items()}
        self.irregular = IrregularWords(
            resources.irregular, resources.lexicon, self._keyboard, self.spellings
        )

    def _bare_readings(self, spelling: str) -> tuple[str, ...]:
        """The other spellings that read a word of this one when it has fewer marks."""
        marks = self._resources.profile.marks
        source = marks.sources.get(spelling, spelling)
        kept = len(marks.omitted.get(spelling, ()))
        derived = (name for name in marks.omitted if marks.sources[name] == source)
        return tuple(name for name in derived if len(marks.omitted[name]) > kept)

    def readings(self, word: str, also: tuple[str, ...] = ()) -> list[tuple[str, str]]:
        """Each spelling that a typed word may be in, with its text there. `also` adds some."""
        limits = self._resources.limits
        if len(word) > limits.word_length:
            what = f"the word '{word[:20]}...' has {len(word):,} characters"
            raise limits.passed("word_length", what)
        texts = self._keyboard.readings(word)
        if not texts[0]:
            raise InputError("the word is empty")
        found = [
            (spelling, text)
            for text in texts
            for spelling in self.spellings + also
            if self.characters[spelling].issuperset(text)
        ]
        if self.irregular.keys:
            found = list(dict.fromkeys([*self.irregular.readings(texts), *found]))
        if found:
            return self.reordered(found)
        stranger = self._keyboard.stranger(texts[-1])
        if stranger:
            raise InputError(
                f"in '{word.strip()}', {named(stranger)} is in no spelling of this grammar"
            )
        spelling = self._nearest(texts[-1], self.spellings)
        odd = next(c for c in texts[-1] if c not in self.characters[spelling])
        fault = "is in another spelling" if self._only else "mixes spellings"
        spelling = self._resources.profile.public(spelling)
        raise InputError(f"'{word.strip()}' {fault}: {spelling} has no {named(odd)}")

    @functools.cached_property
    def _plain(self) -> dict[str, frozenset[str]]:
        """For each spelling with open roots, the characters that stand only for themselves."""
        special = set("".join(self._resources.profile.equivalents)) | set(" \t")
        return {n: self.characters[n] - special for n in self.spellings if n in self.guessed_in}

    def open_readings(self, word: str) -> list[tuple[str, str]]:
        """The readings in the spellings where unlisted roots are sought, whatever is listed."""
        text = decomposed(word)
        found = [(name, text) for name, plain in self._plain.items() if plain.issuperset(text)]
        if not found:
            texts = self._keyboard.readings(word)
            found = [(n, t) for t in texts for n in self._plain if self.characters[n].issuperset(t)]
        return self.reordered(found) if has_two_marks(text) else found

    def stranger(self, word: str) -> str | None:
        """The first character of a typed word that no spelling has."""
        return self._keyboard.stranger(self._keyboard.readings(word)[-1])

    def reordered(self, readings: list[tuple[str, str]]) -> list[tuple[str, str]]:
        """The readings, and the same with their marks in each order that a spelling may write."""
        more = [(name, other) for name, text in readings for other in self._orders[name](text)]
        return list(dict.fromkeys([*readings, *more])) if more else readings

    def _nearest(self, text: str, spellings: tuple[str, ...]) -> str:
        return nearest(text, spellings, self.characters)
