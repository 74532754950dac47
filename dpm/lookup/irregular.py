"""The lexicon's irregular forms in each spelling, and found by their text. No engine knows them.

A row gives `bes script=βες` for b.s.m in past&sg. Generating takes the text for the spelling that
is asked for, and parsing finds the row in an index of those texts.
"""

from __future__ import annotations

import functools
import json
from collections.abc import Collection, Iterable, Mapping

from dpm.cells import Cells, first
from dpm.engines.interface import Engine
from dpm.errors import LimitError
from dpm.morphology.irregular import Entry, Irregular
from dpm.morphology.keyboard import Keyboard, decomposed
from dpm.morphology.lexicon import Lexicon
from dpm.morphology.profile import LookupProfile
from dpm.morphology.regions import Box

# A root's irregular form, and a spelling in which it has some text.
Found = tuple[Box, Irregular, str]


class IrregularForms:
    """Ask for anything only once all entries are in."""

    def __init__(self, profile: LookupProfile, engine: Engine, lexicon: Lexicon) -> None:
        self.profile, self._engine, self._lexicon = profile, engine, lexicon
        self._printed = [name for name in profile.texts if name not in profile.readings]
        self.texts = functools.cache(self._texts)

    @functools.cached_property
    def cited(self) -> frozenset[Box]:
        """The roots that have an irregular lemma."""
        citation, listed = self.profile.scheme.citation, self._lexicon.irregular
        return frozenset(r for r in listed if any(f.entry.cells & citation for f in listed[r]))

    def _texts(self, root: Box, form: Irregular) -> dict[str, str]:
        """The texts that were given, and the grammar's for the rest if it derives the form too."""
        given = self._with_unmarked(dict(form.texts))
        if all(name in given for name in self._printed):
            return given
        names = tuple(dict.fromkeys([*given, *self._printed]))
        alike = [
            (not cells & form.blocked, texts)
            for texts, cells, _ in self._engine.generate(root, form.entry.cells, names)
            if list(map(decomposed, texts[: len(given)])) == list(given.values())
        ]
        if not alike:
            return given
        best = min(alike, key=lambda item: item[0])[1]
        return self._with_unmarked(dict(zip(names, map(decomposed, best), strict=True)))

    def _with_unmarked(self, texts: dict[str, str]) -> dict[str, str]:
        marks = self.profile.marks
        for name in marks.omitted:
            if name not in texts and marks.sources[name] in texts:
                texts[name] = marks.written(texts[marks.sources[name]], name)
        return texts

    def text(self, root: Box, form: Irregular, spelling: str) -> str:
        """A form in a spelling. Where it has none, it stands as it was written in the nearest."""
        texts = self.texts(root, form)
        if spelling in texts:
            return texts[spelling]
        known = self._lexicon.characters[spelling]
        return max(texts.values(), key=lambda text: sum(c in known for c in text) / len(text))

    def citing(self, root: Box, entry: Entry, cells: Cells) -> Irregular | Entry | None:
        """The irregular form or the regular entry that gives an entry its lemma, among `cells`."""
        regular = self._lexicon.entries[root]
        pool: list[tuple[Entry, Irregular | Entry]]
        pool = [(form.entry, form) for form in self._lexicon.irregular[root]]
        pool += [(other, other) for other in ([entry] if entry in regular else regular)]
        ranked = [
            ((own.gloss != entry.gloss, own.order != entry.order, first(own.cells & cells)), found)
            for own, found in pool
            if own.cells & cells
        ]
        return min(ranked, key=lambda item: item[0])[1] if ranked else None


class IrregularWords:
    """`words` has the irregular forms by their text in each of `spellings`."""

    def __init__(
        self, forms: IrregularForms, lexicon: Lexicon, keyboard: Keyboard, spellings: Iterable[str]
    ) -> None:
        self._forms, self._lexicon, self._keyboard = forms, lexicon, keyboard
        self._spellings = tuple(spellings)
        self.kept_keys = b""

    @functools.cached_property
    def words(self) -> Mapping[str, list[Found]]:
        words: dict[str, list[Found]] = {}
        reader = self._forms.profile.reader
        for root, forms in self._lexicon.irregular.items():
            for form in forms:
                texts = self._forms.texts(root, form)
                given = [(reader(n), n) for n in texts if reader(n) in self._spellings]
                # A word that is read in one spelling alone must still be read as it is printed.
                for name, source in given or [(self._spellings[0],) * 2]:
                    for key in self._keys(self._forms.text(root, form, source), name):
                        words.setdefault(key, []).append((root, form, name))
        return words

    @functools.cached_property
    def keys(self) -> Collection[str]:
        """Those of `words`. A lexicon that was kept packed has them without being read."""
        return frozenset(json.loads(self.kept_keys)) if self.kept_keys else self.words

    def _keys(self, text: str, spelling: str) -> Iterable[str]:
        """A text that its spelling cannot write is filed under what typing it comes to."""
        if self._lexicon.characters[spelling].issuperset(text):
            return (text,)
        try:
            return dict.fromkeys(map(self._key, self._keyboard.readings(text)))
        except LimitError:
            return (text,)

    def _key(self, text: str) -> str:
        known = self._keyboard.characters
        return text if known.issuperset(text) else text.lower()

    def readings(self, texts: Iterable[str]) -> list[tuple[str, str]]:
        """The spellings and keys of the irregular forms among the readings of a typed word."""
        keys = [key for text in texts for key in (text, self._key(text)) if key in self.keys]
        return [(spelling, key) for key in keys for _, _, spelling in self.words[key]]
