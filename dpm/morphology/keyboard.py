"""From text as people type it to text as a grammar spells it."""

from __future__ import annotations

import itertools
import math
import re
import unicodedata
from collections.abc import Container, Iterable, Mapping

from dpm.errors import clipped
from dpm.limits import Limits

# The grapheme joiner and the variation selectors are marks by category, but have no ink either.
_INKLESS_MARKS = frozenset(map(chr, (0x034F, *range(0xFE00, 0xFE10))))


def decomposed(text: str) -> str:
    """The form in which dpm matches text."""
    return unicodedata.normalize("NFD", text)


def composed(text: str) -> str:
    """The form in which dpm prints text."""
    return unicodedata.normalize("NFC", text)


def _invisible(character: str) -> bool:
    return character in _INKLESS_MARKS or unicodedata.category(character) == "Cf"


def visible(text: str) -> str:
    """Composed text without direction marks, joiners, soft hyphens and surrounding space."""
    if text.isascii():
        return text.strip()
    if not text.isprintable() or not _INKLESS_MARKS.isdisjoint(text):
        text = "".join(c for c in text if not _invisible(c))
    return composed(text).strip()


def trimmed(text: str, known: Container[str] = ()) -> str:
    """Text without the space and the invisible characters around it, but for `known` joiners."""
    text = text.strip()
    if text.isprintable():
        return text
    return text.strip("".join(c for c in text if c.isspace() or (_invisible(c) and c not in known)))


def named(character: str) -> str:
    """A character as a message gives it."""
    if "\udc80" <= character <= "\udcff":
        return f"the byte 0x{ord(character) & 0xFF:02X}, which is not UTF-8,"
    code = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
    return f"'{character}' ({code})" if character.isprintable() else code


class Keyboard:
    """Reads typed text, given the texts that a grammar knows and its declared equivalents."""

    def __init__(
        self,
        texts: Iterable[str],
        equivalents: Mapping[str, list[str]],
        limits: Limits | None = None,
    ) -> None:
        self.characters = frozenset("".join(texts))
        self._equivalents, self._limits = equivalents, limits or Limits()
        self._known = self.characters.union(*equivalents)
        # Where one capital means something, any other may be meant to as well.
        self._caseless = all(character == character.lower() for character in self._known)
        longest_first = sorted(equivalents, key=len, reverse=True)
        self._pattern = "(" + "|".join(map(re.escape, longest_first)) + ")"

    def clean(self, text: str) -> str:
        """Only a character that the grammar lacks is dropped or folded, so none is misread."""
        if not self._known.issuperset(text):
            text = "".join(map(self._fold, decomposed(text)))
            text = self._lowered(text)
        return decomposed(text).strip()

    def _fold(self, character: str) -> str:
        if character in self._known:
            return character
        if _invisible(character):
            return ""
        # A raised letter is another sound, as in kʰ, and no mere shape of the plain one.
        if unicodedata.decomposition(character).startswith(("<super>", "<sub>")):
            return character
        plain = unicodedata.normalize("NFKD", character)
        return plain if self._known.issuperset(self._lowered(plain)) else character

    def _lowered(self, text: str) -> str:
        """Small letters for the capitals that have one here. Some depend on their place."""
        lower = text.lower()
        if not self._caseless or len(lower) != len(text):
            return text
        if self._known.issuperset(lower):
            return lower
        options = zip(lower, map(str.lower, text), text, strict=True)
        return "".join(next((c for c in cs if c in self._known), cs[-1]) for cs in options)

    def readings(self, typed: str) -> list[str]:
        """What the text may stand for, itself first."""
        text = self.clean(typed)
        parts = re.split(self._pattern, text) if self._equivalents else [text]
        if len(parts) == 1:
            return parts
        options = [self._equivalents[p] if i % 2 else [p] for i, p in enumerate(parts)]
        if math.prod(map(len, options)) > self._limits.readings:
            raise self._limits.passed(
                "readings", f"'{clipped(typed)}' can be read in too many ways"
            )
        meant = (decomposed("".join(choice)) for choice in itertools.product(*options))
        return list(dict.fromkeys([text, *meant]))

    def stranger(self, text: str) -> str | None:
        """The first character of a reading that the grammar lacks, with its accents if need be."""
        whole = (c for c in composed(text) if not self.characters.issuperset(decomposed(c)))
        return next(whole, None)
