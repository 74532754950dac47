"""From text as people type it to text as a grammar spells it."""

from __future__ import annotations

import functools
import itertools
import math
import re
import unicodedata
from collections.abc import Container, Iterable, Mapping

from dpm.errors import clipped
from dpm.limits import Limits

# The grapheme joiner and the variation selectors are marks by category, but have no ink either.
_INKLESS_MARKS = frozenset(map(chr, (0x034F, *range(0xFE00, 0xFE10))))
# The hyphen of typesetters, and the one at which a line may not break.
HYPHENS = "\u2010\u2011"
# The tatweel of Arabic, and its like in N'Ko and Mongolian, only stretches the line.
STRETCHERS = frozenset("\u0640\u07fa\u180a")
# Hebrew's cantillation, its meteg and its two extraordinary dots belong to a text, not to a word.
_CHANTED = frozenset(map(chr, (*range(0x0591, 0x05B0), 0x05BD, 0x05C4, 0x05C5)))
_DOT_ABOVE = "\u0307"


def decomposed(text: str) -> str:
    """The form in which dpm matches text."""
    return unicodedata.normalize("NFD", text)


def composed(text: str) -> str:
    """The form in which dpm prints text."""
    return unicodedata.normalize("NFC", text)


def _invisible(character: str) -> bool:
    return character in _INKLESS_MARKS or unicodedata.category(character) == "Cf"


def visible(text: str, known: Container[str] = ()) -> str:
    """Composed text without surrounding space, or direction marks and joiners but the `known`."""
    if text.isascii():
        return text.strip()
    if not text.isprintable() or not _INKLESS_MARKS.isdisjoint(text):
        text = "".join(c for c in text if c in known or not _invisible(c))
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


def _any_of(texts: Iterable[str]) -> str:
    """A pattern that splits a text around these, the longest first."""
    return "(" + "|".join(map(re.escape, sorted(texts, key=len, reverse=True))) + ")"


class Keyboard:
    """Reads typed text, given the characters of each spelling and the declared equivalents.

    Only a character that the grammar lacks is dropped or folded, so none is misread.
    """

    def __init__(
        self,
        spellings: Iterable[str],
        equivalents: Mapping[str, list[str]],
        limits: Limits | None = None,
    ) -> None:
        self._spellings = tuple(spellings)
        self.characters = frozenset("".join(self._spellings))
        self._equivalents, self._limits = equivalents, limits or Limits()
        self._known = self.characters.union(*equivalents)
        self._pattern = _any_of(equivalents)

    @functools.cached_property
    def _capitals(self) -> dict[str, list[str]]:
        """What each capital may stand for: I for i and ı, Σ for σ and ς, SS for ss and ß."""
        # In a spelling where one capital means something, any other may be meant to as well.
        caseless = [text for text in self._spellings if text == text.lower()]
        typed = self._known - self.characters if caseless else ()
        small = {c for c in itertools.chain(typed, *caseless) if c == c.lower()}
        found: dict[str, list[str]] = {}
        for letter in sorted(small, key=lambda c: (c.upper().lower() != c, c)):
            for capital in {decomposed(letter.upper()), decomposed(letter.title())} - {letter}:
                found.setdefault(capital, []).append(letter)
        for letter, capital in (("i", "I\u0307"), ("ß", "ẞ")):
            if letter in small:
                found[capital] = [letter]
        for capital, letters in found.items():
            if len(capital) > 1 and small.issuperset(capital.lower()):
                letters.insert(0, capital.lower())
            if self.characters.issuperset(capital):
                letters.insert(0, capital)
        return found | {text: [text] for text in self._equivalents if text != text.lower()}

    def _fold(self, character: str) -> str:
        if character in self._known:
            return character
        if _invisible(character) or character in STRETCHERS or character in _CHANTED:
            return ""
        if character in HYPHENS and "-" in self._known:
            return "-"
        # A raised letter is another sound, as in kʰ, and no mere shape of the plain one.
        if unicodedata.decomposition(character).startswith(("<super>", "<sub>")):
            return character
        plain = unicodedata.normalize("NFKD", character)
        # The presentation form of an Arabic vowel sign is that sign on a tatweel or a space.
        if "\ufe70" <= character <= "\ufe7f" or "\ufc5e" <= character <= "\ufc63":
            plain = plain.lstrip(" ")
        plain = plain.removeprefix("\u0640")
        if plain == character or all(c in self._known or c in self._capitals for c in plain):
            return plain
        return character

    def folded(self, text: str) -> str:
        """A decomposed text without what the grammar lacks and nobody means as a letter."""
        text = decomposed("".join(map(self._fold, text)))
        # Most programs lower the case of İ to an i with a second dot.
        return text if _DOT_ABOVE in self.characters else text.replace("i" + _DOT_ABOVE, "i")

    def _choices(self, options: list[list[str]], typed: str) -> list[str]:
        if math.prod(map(len, options)) > self._limits.readings:
            raise self._too_many(typed)
        return [decomposed("".join(choice)) for choice in itertools.product(*options)]

    def _too_many(self, typed: str) -> Exception:
        return self._limits.passed("readings", f"'{clipped(typed)}' can be read in too many ways")

    def cleaned(self, typed: str) -> list[str]:
        """The text in the grammar's own characters, once for each way to read its capitals."""
        texts = [text := decomposed(typed)]
        if not self.characters.issuperset(text):
            texts = [text := self.folded(text)]
            if text != text.lower() and not self.characters.issuperset(text.strip()):
                parts = re.split(_any_of(self._capitals), text) if self._capitals else texts
                options = [self._capitals[p] if i % 2 else [p] for i, p in enumerate(parts)]
                texts = self._choices(options, typed)
        if text == text.strip():
            return texts
        # Where a space is a segment, one at the edge may belong to the word or not.
        padding = "".join(c for c in text if c.isspace() and c not in self.characters)
        ways = (way for text in texts for way in (text.strip(padding), text.strip()))
        return list(dict.fromkeys(filter(None, ways))) or [""]

    def lowered(self, typed: str) -> str:
        """The text with each capital as its usual small letter, where the grammar has that."""
        text = self.folded(decomposed(typed))
        if len(lower := text.lower()) != len(text):
            return text
        # A small letter may depend on its place, as ς does.
        options = zip(lower, map(str.lower, text), text, strict=True)
        return "".join(next((c for c in cs if c in self._known), cs[-1]) for cs in options)

    def meanings(self, text: str) -> list[str]:
        """A clean text, then with just the equivalents that it needs, then with them all."""
        parts = re.split(self._pattern, text) if self._equivalents else [text]
        if len(parts) == 1:
            return parts
        options = [self._equivalents[p] if i % 2 else [p] for i, p in enumerate(parts)]
        own = self.characters.issuperset
        needed = [[p] if own(p) else meant for p, meant in zip(parts, options, strict=True)]
        fewest = self._choices(needed, text) if needed != options else ()
        return list(dict.fromkeys([text, *fewest, *self._choices(options, text)]))

    def readings(self, typed: str) -> list[str]:
        """What the text may stand for, itself first."""
        first, *others = self.cleaned(typed)
        found = self.meanings(first)
        for text in others:
            found += self.meanings(text)
            if len(found) > 2 * self._limits.readings:
                raise self._too_many(typed)
        return list(dict.fromkeys(found)) if others else found

    def stranger(self, text: str) -> str | None:
        """The first character of a reading that the grammar lacks, with its accents if need be."""
        whole = (c for c in composed(text) if not self.characters.issuperset(decomposed(c)))
        return next(whole, None)
