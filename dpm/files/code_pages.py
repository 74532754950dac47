"""Advice on text that is not Unicode. dpm never guesses a code page: it shows how each reads."""

from __future__ import annotations

import itertools
import re
import unicodedata

_CODE_PAGES = (
    *("windows-1252", "windows-1255", "windows-1251", "windows-1254", "windows-1250"),
    *("windows-1256", "windows-1253", "windows-1257", "mac-roman"),
)
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_WORDS, _OFFERS, _LONGEST = 200, 4, 30


def _words(data: bytes) -> list[re.Match[bytes]]:
    words = (word for word in _WORD.finditer(data) if not word[0].isascii())
    return list(itertools.islice(words, _WORDS))


def _scripts(word: str) -> set[str]:
    return {unicodedata.name(c, "?").split()[0] for c in word if c.isalpha()}


def _oddness(word: bytes, encoding: str) -> int:
    """How unlike a word of any language these bytes read."""
    text = word.decode(encoding, "replace")
    scripts, accented = _scripts(text), sum(not c.isascii() for c in text)
    signs = sum(unicodedata.category(c)[0] in "SNC" for c in text)
    capitals = any(a.islower() and b.isupper() for a, b in itertools.pairwise(text))
    all_accents = scripts == {"LATIN"} and accented == len(text) > 1
    return (2 if len(scripts) > 1 else 0) + signs + capitals + all_accents


def _likeliest(words: list[bytes]) -> list[str]:
    return sorted(_CODE_PAGES, key=lambda page: sum(_oddness(word, page) for word in words))


def offer(data: bytes) -> str:
    """The end of a message: one of the text's words as the likeliest code pages read it."""
    words = [word[0][:_LONGEST] for word in _words(data)]
    if not words:
        return ", as in --encoding windows-1252 or --encoding windows-1255"
    word = max(words, key=lambda word: len({byte for byte in word if byte > 127}))
    readings: dict[str, str] = {}
    for page in _likeliest(words):
        readings.setdefault(word.decode(page, "replace"), page)
    shown = [f"--encoding {page} reads '{text}'" for text, page in readings.items()]
    return ": " + ", ".join(shown[:_OFFERS])


def doubt(data: bytes, encoding: str) -> tuple[int, str] | None:
    """A line and a warning, if a code page puts letters of two scripts in most of its words."""
    words = _words(data)
    mixed = [word for word in words if len(_scripts(word[0].decode(encoding, "replace"))) > 1]
    # In a code page of several bytes to a letter, these words are cut anywhere.
    if 2 * len(mixed) <= len(words) or len(data.decode(encoding)) != len(data):
        return None
    word, page = mixed[0][0][:_LONGEST], _likeliest([word[0] for word in words])[0]
    read, other = word.decode(encoding), word.decode(page, "replace")
    if len(_scripts(other)) > 1:
        return None
    line = len(data[: mixed[0].end()].splitlines())
    return line, f"'{read}' looks garbled; --encoding {page} reads '{other}'"
