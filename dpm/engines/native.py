"""Answers from the C extension, where it is built and the grammar is within its sizes.

Each method gives None for what the extension leaves to Python, whose answers are the same.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from dpm.engines.advisor import CELL_BITS, Advisor
from dpm.engines.language import Language
from dpm.engines.layout import FIELDS, Layout, steps
from dpm.engines.parsing import Parser
from dpm.errors import DpmError
from dpm.morphology.profile import UNKNOWN
from dpm.morphology.regions import Box
from dpm.morphology.typed import decomposed
from dpm.oracle.patterns import Patterns

_INTERFACE = 1
_GUESSES = {"fallback": 0, "all": 1, "none": 2}
# Past this, the extension starts afresh, so that its memory stays bounded.
_MOST_BYTES = 64 << 20
_KEY_BYTES = 150
_PLAIN = 1 << 32

Packed = tuple[bytes, ...]
Shortcut = Callable[[str], Any]


def packed(layout: Layout) -> Packed:
    """A layout as `enum part` in output.c has it."""

    def template(text: str) -> bytes:
        return b"".join(
            fixed.encode() + (bytes([0xFF, FIELDS.index(name)]) if name else b"")
            for fixed, name in steps(text)
        )

    return (
        *map(template, (layout.row, layout.nothing, layout.before, layout.between, layout.after)),
        *map(str.encode, (layout.quote, layout.null, *layout.truth)),
        b"yes" * layout.distinct,
        bytes(code in layout.escapes for code in range(128)),
        *(layout.escapes.get(code, "").encode() for code in range(128)),
    )


def _listed(texts: Iterable[str]) -> str:
    return "".join(text + "\0" for text in texts)


def _is_plain(character: str) -> bool:
    """Whether cleaning a typed word leaves this character of the grammar as and where it is."""
    changes = decomposed(character) != character or unicodedata.combining(character)
    return not (changes or character.isspace() or character == "\0")


def _may_combine(character: str) -> bool:
    """Marks, and the vowels and finals of Hangul, are all that NFC joins to what precedes."""
    return unicodedata.category(character)[0] == "M" or "\u1160" <= character <= "\u11ff"


class Native:
    """Raises ImportError without the extension, and ValueError for a grammar beyond it."""

    def __init__(
        self,
        language: Language,
        parser: Parser,
        patterns: Patterns,
        sections: Mapping[str, bytes | memoryview],
    ) -> None:
        from dpm.engines import _speedups

        if _speedups.INTERFACE != _INTERFACE:
            raise ImportError("the extension was built from other sources")
        if language.categories.all >> (1 << CELL_BITS):
            raise ValueError("too many cells")
        if patterns.glosses() - {None, UNKNOWN}:
            raise ValueError("the oracle has a lexicon of its own")
        profile = language.profile
        if "\0" in "".join([*profile.scheme.masks, *parser.characters[language.default]]):
            raise ValueError("the extension ends texts with NUL")
        self._language, self._parser = language, parser
        self._patterns, self._sections, self._make = patterns, sections, _speedups.Core
        self._numbers = {name: number for number, name in enumerate(profile.texts)}
        self._start()

    def _start(self) -> None:
        language, profile = self._language, self._language.profile
        self._advisor = Advisor(language, self._patterns)
        self._roots: dict[str, Box] = {}
        self._cells: dict[str | None, int] = {}
        characters: dict[str, int] = {}
        for name, number in self._numbers.items():
            for character in self._parser.characters[name]:
                characters[character] = characters.get(character, 0) | 1 << number
        printed = sum(1 << self._numbers[name] for name in language.spellings)
        plain = {c for c in characters if _is_plain(c) and c not in profile.equivalents}
        self._core = self._make(
            self._sections,
            names=tuple(language.alphabet.names),
            heard=tuple(_listed(filter(None, texts)) for texts in profile.texts[language.default]),
            roots=tuple(language.lexicon.entries),
            sequences=_listed(filter(plain.issuperset, profile.equivalents)),
            characters={ord(c): bits | _PLAIN * (c in plain) for c, bits in characters.items()},
            advisor=self._advisor,
            spellings=len(self._numbers),
            printed=printed,
            cells=self._advisor.name(language.categories.all),
            longest_word=min(language.limits.word_length, 1 << 30),
            most_roots=min(language.limits.candidates, 1 << 30),
            combining=any(_may_combine(c) for c, bits in characters.items() if bits & printed),
            guessing=language.lexicon.guesses_freely,
        )

    def parser(self, spelling: str | None, guesses: str, layout: Packed | None) -> Shortcut:
        """A function from a word to its text in a layout, or else to its results' fields."""
        shown, mode = None if spelling is None else self._numbers[spelling], _GUESSES[guesses]

        def parse(word: str) -> Any:
            if self._advisor.spent > _MOST_BYTES:
                self._start()
            answer = self._core.parse(word, shown, mode, layout, word)
            if answer is not None or "\t" in word:
                return answer
            try:
                texts = tuple(dict.fromkeys(text for _, text in self._parser.readings(word)))
            except DpmError:
                return None
            return self._core.parse(texts, shown, mode, layout, word)

        return parse

    def generate(
        self,
        root: str,
        category: str | None,
        spelling: str,
        guesses: str,
        layout: Packed | None = None,
        typed: str = "",
    ) -> Any:
        """The text of a root's forms in a layout, or else their results' fields."""
        if self._advisor.spent > _MOST_BYTES:
            self._start()
        box, cells = self._roots.get(root), self._cells.get(category)
        try:
            if cells is None:
                cells = self._advisor.name(self._language.categories.read(category))
                self._cells[category] = cells
                self._advisor.spent += _KEY_BYTES + 4 * len(category or "")
            if box is None:
                box = self._roots[root] = self._language.alphabet.read(root)
                self._advisor.spent += _KEY_BYTES + 4 * len(root) + 40 * len(box)
        except DpmError:
            return None
        shown = self._numbers[spelling]
        return self._core.generate(box, cells, shown, _GUESSES[guesses], layout, typed)
