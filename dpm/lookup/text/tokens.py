"""Parting text into words, foreign words, numbers and punctuation.

speedups/tokens.c must find the same tokens.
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

# Over the classes of characters.py. Gershayim stand before the last letter or a suffix, so after
# what may be proclitics, a sign before two letters opens a quotation.
_TOKEN = re.compile(
    r"""(?P<clitics> (?:p[mi]*+)++ (?=[aq][op][mi]*+[op]) )
      | (?P<own>     (?:n[nmi]*+)?+ [op] (?:[opnmi]|(?:[ajq]|aa)(?=[opn]))*+ )
      | (?P<other>   [ln] (?:[lnmi]|[aj](?=[ln]))*+ )
      | (?P<number>  d (?:[dmi]|[jst](?=d))*+ )
      | (?P<sign>    (?:t++|[^ i\n]) [mi]*+ )""",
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
    shape = text.translate(classes)
    for line in _LINE.finditer(shape):
        # Beside the language's own script, Latin letters are no transcription.
        other: Kind = "foreign" if "o" in line[0] or "p" in line[0] else "word"
        (end, last), quoted = line.span(), False
        while found := _TOKEN.search(shape, end, last):
            (start, end), group = found.span(), found.lastgroup
            if group == "sign":
                if shape[start] == "a":
                    quoted = not quoted and shape.startswith(("o", "p", "l", "n"), end)
                yield start, end, "punctuation"
            elif group == "number":
                yield start, end, "number"
            else:
                # A last apostrophe is a geresh or a letter, unless it closes a quotation.
                end += group != "clitics" and not quoted and shape.startswith("a", end)
                yield start, end, other if group == "other" else "word"
