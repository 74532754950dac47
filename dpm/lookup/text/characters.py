"""What a character is to the tokenizer, which depends on what the grammar spells with."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Mapping

from dpm.morphology.keyboard import decomposed
from dpm.morphology.profile import LookupProfile

# Each class is one letter, so that tokens.py and speedups/tokens.c can work on a text of them.
OWN = "o"  # a letter in the script of a spelling that is not Latin
PREFIX = "p"  # one of those that a proclitic is written with
LETTER = "l"  # any other letter
NEUTRAL = "n"  # a letter at home in either kind of word
MARK = "m"
INVISIBLE = "i"
DIGIT = "d"
APOSTROPHE = "a"
QUOTE = "q"
JOINER = "j"  # a sign that the grammar writes within words
STOP = "t"
SEPARATOR = "s"  # of the parts of a number
SIGN = "x"
SPACE = " "
LINE_END = "\n"

_SIGNS = {
    **dict.fromkeys("'\u2018\u2019\u05f3", APOSTROPHE),  # the last is the geresh
    **dict.fromkeys('"\u201c\u201d\u05f4', QUOTE),  # and here the gershayim
    **dict.fromkeys(",:/", SEPARATOR),
    ".": STOP,
}


def _script(character: str) -> str:
    return unicodedata.name(decomposed(character)[0], "").partition(" ")[0]


def _letters(characters: Iterable[str]) -> set[str]:
    return {c for c in characters if c.isalpha() and unicodedata.category(c) != "Lm"}


class Classes(dict[int, str]):
    """A table for `str.translate` that fills itself. `read` has each spelling's characters."""

    def __init__(self, profile: LookupProfile, read: Mapping[str, frozenset[str]]) -> None:
        self._latin: set[str] = set()
        own: set[str] = set()
        for letters in map(_letters, read.values()):
            latin = 2 * sum(_script(c) == "LATIN" for c in letters) >= len(letters)
            (self._latin if latin else own).update(letters)
        self._shared, self._scripts = own & self._latin, set(map(_script, own)) - {"LATIN", ""}
        self._written = frozenset().union(*read.values())
        self._sounded = read.get(next(iter(profile.texts)), frozenset())
        proclitics = [c for c in profile.clitics.by_tag.values() if not c.follows]
        self._prefixes = set("".join(c.citation(name) for c in proclitics for name in read))

    def __missing__(self, code: int) -> str:
        found = self[code] = self._class(chr(code))
        return found

    def _class(self, character: str) -> str:
        category = unicodedata.category(character)
        if character in "\n\r":
            return LINE_END
        if category[0] == "Z" or category == "Cc" or character == "\u200b":
            return SPACE
        if category[0] == "M" or category == "Cf":
            return MARK if category[0] == "M" else INVISIBLE
        if category == "Lm" or character in self._shared:
            return NEUTRAL
        if category[0] == "L":
            if character in self._latin or _script(character) not in self._scripts:
                return LETTER
            return PREFIX if decomposed(character)[0] in self._prefixes else OWN
        # A sign in the default spelling is a sound, such as a glottal stop, a tone or length.
        if character in self._sounded and category != "Pd" and character not in ".,":
            return NEUTRAL
        if category == "Nd":
            return NEUTRAL if character in self._written else DIGIT
        usual = _SIGNS.get(character, SIGN)
        return JOINER if character in self._written and usual not in (APOSTROPHE, QUOTE) else usual
