"""Parting text into words, foreign words, numbers and punctuation.

speedups/tokens.c must find the same tokens.

Each character is first replaced by a letter for its class, such as `o` for the language's own
letters and `d` for digits. One regular expression over those letters then serves every grammar:

    "דג 12" becomes "oo dd", in which the expression finds a word and a number
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from dpm.lookup.results import Result
from dpm.lookup.text.characters import Classes

Kind = Literal["word", "foreign", "number", "punctuation"]
# In the order of `enum kind` in the extension.
KINDS: tuple[Kind, ...] = ("word", "foreign", "number", "punctuation")

# Patterns over the classes of characters.py.
_MARKS, _NEUTRAL = "miz", "nwb"
_OWN = f"(?:[{_NEUTRAL}][{_NEUTRAL}{_MARKS}]*+)?+ [op] "
_OWN += f"(?:[op{_NEUTRAL}{_MARKS}]|(?:[ajq]|aa)(?=[op{_NEUTRAL}]))*+"
_OTHER = f"[l{_NEUTRAL}] (?:[l{_NEUTRAL}{_MARKS}]|[aj](?=[l{_NEUTRAL}]))*+"
_NUMBER = f"[dw] (?:[dw{_MARKS}]|[jst](?=[dw]))*+"
# A number with a suffix is a word: 10'un, %5'i. Gershayim stand before the last letter or a suffix,
# so after what may be proclitics, a sign before two letters opens a quotation.
_TOKEN = re.compile(
    rf"""(?P<address> uv*+ )
      | c?{_NUMBER}[ab] (?=[lnop]) (?: (?P<own_suffix> {_OWN} ) | (?P<other_suffix> {_OTHER} ) )
      | (?P<number>  (?! w[w{_MARKS}]*+[lnop] ) {_NUMBER} )
      | (?P<quote>   b (?![lnopb{_MARKS}]) )
      | (?P<clitics> (?:p[{_MARKS}]*+)++ (?=[aq][op][{_MARKS}]*+[op]) )
      | (?P<own>     {_OWN} )
      | (?P<other>   {_OTHER} )
      | (?P<sign>    (?:t++|rr|[^\ iz\n]) (?:[{_MARKS}]|(?<=z)x)*+ )""",
    re.VERBOSE,
)
_LINE = re.compile(r"[^\n]+")


@dataclass(frozen=True, slots=True)
class Token:
    """A piece of running text, which is `text[start:end]` there. Only a word has results."""

    text: str
    start: int
    end: int
    kind: Kind
    results: list[Result]


class Span(NamedTuple):
    """A token before it is looked up."""

    text: str
    kind: Kind
    start: int
    end: int


def spans(text: str, classes: Classes) -> Iterator[tuple[int, int, Kind]]:
    """The start, end and kind of each token. No line depends on another."""
    shape = classes.shape(text)
    for line in _LINE.finditer(shape):
        # Beside the language's own script, Latin letters are no transcription.
        other: Kind = "foreign" if "o" in line[0] or "p" in line[0] else "word"
        (end, last), quoted = line.span(), False
        while found := _TOKEN.search(shape, end, last):
            (start, end), group = found.span(), found.lastgroup
            if group in ("sign", "quote"):
                if shape[start] == "a":
                    quoted = not quoted and shape.startswith(tuple("oplnwb"), end)
                yield start, end, "punctuation"
            elif group == "number":
                yield start, end, "number"
            elif group == "address":
                yield start, end, "foreign"
            else:
                # A last apostrophe is a geresh or a letter, unless it closes a quotation.
                end += group != "clitics" and not quoted and shape.startswith("a", end)
                yield start, end, other if group in ("other", "other_suffix") else "word"
