"""From text as people type it to text as a grammar spells it."""

from __future__ import annotations

import itertools
import math
import re
import unicodedata
from collections.abc import Iterable, Mapping

from dpm.errors import InputError

_MOST_READINGS = 4096


def decomposed(text: str) -> str:
    """The form in which dpm matches text."""
    return unicodedata.normalize("NFD", text)


def composed(text: str) -> str:
    """The form in which dpm prints text."""
    return unicodedata.normalize("NFC", text)


def visible(text: str) -> str:
    """Composed text without direction marks, joiners, soft hyphens and surrounding space."""
    if not text.isascii():
        text = composed("".join(c for c in text if unicodedata.category(c) != "Cf"))
    return text.strip()


def named(character: str) -> str:
    """A character as a message gives it."""
    code = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
    return f"'{character}' ({code})" if character.isprintable() else code


class Keyboard:
    """Reads typed text, given the texts that a grammar knows and its declared equivalents."""

    def __init__(self, texts: Iterable[str], equivalents: Mapping[str, list[str]]) -> None:
        self.characters = frozenset("".join(texts))
        self._equivalents = equivalents
        self._known = self.characters.union(*equivalents)
        longest_first = sorted(equivalents, key=len, reverse=True)
        self._pattern = "(" + "|".join(map(re.escape, longest_first)) + ")"

    def clean(self, text: str) -> str:
        """Only a character that the grammar lacks is dropped or folded, so none is misread."""
        if not self._known.issuperset(text):
            text = "".join(map(self._fold, decomposed(text)))
        return decomposed(text).strip()

    def _fold(self, character: str) -> str:
        if character in self._known:
            return character
        if unicodedata.category(character) == "Cf":
            return ""
        plain = unicodedata.normalize("NFKD", character)
        options = (plain, decomposed(plain.lower()))
        return next((option for option in options if self._known.issuperset(option)), character)

    def readings(self, typed: str) -> list[str]:
        """What the text may stand for, itself first."""
        text = self.clean(typed)
        parts = re.split(self._pattern, text) if self._equivalents else [text]
        if len(parts) == 1:
            return parts
        options = [self._equivalents[p] if i % 2 else [p] for i, p in enumerate(parts)]
        if math.prod(map(len, options)) > _MOST_READINGS:
            raise InputError(f"'{typed[:40]}' can be read in more than {_MOST_READINGS} ways")
        meant = (decomposed("".join(choice)) for choice in itertools.product(*options))
        return list(dict.fromkeys([text, *meant]))

    def stranger(self, text: str) -> str | None:
        """The first character of a reading that the grammar lacks."""
        return next((c for c in text if c not in self.characters), None)
