"""What a character is to the tokenizer, which depends on what the grammar spells with."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Mapping

from dpm.lookup.text.addresses import addresses
from dpm.morphology.keyboard import HYPHENS, decomposed
from dpm.morphology.profile import LookupProfile

# Each class is one letter, so that tokens.py and speedups/tokens.c can work on a text of them.
OWN = "o"  # a letter in the script of a spelling that is not Latin
PREFIX = "p"  # one of those that a proclitic is written with
LETTER = "l"  # any other letter
NEUTRAL = "n"  # a letter at home in either kind of word
MARK = "m"
INVISIBLE = "i"
ZERO_WIDTH_JOINER = "z"  # invisible too, but it also makes one emoji of two
DIGIT = "d"
WRITTEN_DIGIT = "w"  # one that the grammar spells with: a letter in a word, and a digit elsewhere
PERCENT = "c"
APOSTROPHE = "a"
SOUNDED_APOSTROPHE = "b"  # one that is a segment: a letter in a word
REGIONAL = "r"  # half of a flag
QUOTE = "q"
JOINER = "j"  # a sign that the grammar writes within words
STOP = "t"
SEPARATOR = "s"  # of the parts of a number
SIGN = "x"
SPACE = " "
LINE_END = "\n"
# No character has these two by itself. They are written over an address.
ADDRESS_START, ADDRESS = "u", "v"

_SIGNS = {
    **dict.fromkeys("'\u2018\u2019\u05f3", APOSTROPHE),  # the last is the geresh
    **dict.fromkeys('"\u201c\u201d\u05f4', QUOTE),  # and here the gershayim
    **dict.fromkeys(",:/", SEPARATOR),
    ".": STOP,
    "%": PERCENT,
}


def _script(character: str) -> str:
    return unicodedata.name(decomposed(character)[0], "").partition(" ")[0]


def _letters(characters: Iterable[str]) -> set[str]:
    return {c for c in characters if c.isalpha() and unicodedata.category(c) != "Lm"}


class Classes(dict[int, str]):
    """A table for `str.translate` that fills itself. `read` has each spelling's characters."""

    # The extension finds it here.
    addresses = staticmethod(addresses)

    def __init__(self, profile: LookupProfile, read: Mapping[str, frozenset[str]]) -> None:
        self._latin: set[str] = set()
        own: set[str] = set()
        for letters in map(_letters, read.values()):
            latin = 2 * sum(_script(c) == "LATIN" for c in letters) >= len(letters)
            (self._latin if latin else own).update(letters)
        self._shared, self._scripts = own & self._latin, set(map(_script, own)) - {"LATIN", ""}
        self._written = frozenset().union(*read.values())
        self._sounded = read.get(next(iter(profile.texts)), frozenset())
        self._spells_numbers = self._written.issuperset("0123456789")
        proclitics = [c for c in profile.clitics.by_tag.values() if not c.follows]
        self._prefixes = set("".join(c.citation(name) for c in proclitics for name in read))

    def __missing__(self, code: int) -> str:
        found = self[code] = self._class(chr(code))
        return found

    def shape(self, text: str) -> str:
        """The class of each character of a text."""
        shape, parts, done = text.translate(self), [], 0
        for start, end in addresses(text):
            parts += [shape[done:start], ADDRESS_START, ADDRESS * (end - start - 1)]
            done = end
        return "".join([*parts, shape[done:]])

    def _class(self, character: str) -> str:
        if character in HYPHENS and character not in self._written:
            character = "-"
        category = unicodedata.category(character)
        if character in "\n\r":
            return LINE_END
        if category[0] == "Z" or category == "Cc" or character == "\u200b":
            return SPACE
        if category == "Cf":
            return ZERO_WIDTH_JOINER if character == "\u200d" else INVISIBLE
        if category[0] == "M" or "\U0001f3fb" <= character <= "\U0001f3ff":  # or a skin tone
            return MARK
        if "\U0001f1e6" <= character <= "\U0001f1ff":
            return REGIONAL
        if category == "Lm" or character in self._shared:
            return NEUTRAL
        if category[0] == "L":
            if character in self._latin or _script(character) not in self._scripts:
                return LETTER
            return PREFIX if decomposed(character)[0] in self._prefixes else OWN
        if category == "Nd":
            return WRITTEN_DIGIT if character in self._written else DIGIT
        usual = _SIGNS.get(character, SIGN)
        # A grammar that spells whole numbers has these signs for them, and not for other words.
        if self._spells_numbers and usual in (STOP, SEPARATOR, PERCENT):
            return usual
        # A sign in the default spelling is a sound, such as a glottal stop, a tone or length.
        if character in self._sounded and category != "Pd" and character not in ".,":
            return SOUNDED_APOSTROPHE if usual == APOSTROPHE else NEUTRAL
        return JOINER if character in self._written and usual not in (APOSTROPHE, QUOTE) else usual
