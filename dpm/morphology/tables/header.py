"""Cutting a table into cells, finding its header, and noticing columns that would be lost.

The csv module would let one stray quote swallow the rows below it, so cells are cut here.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dpm.errors import FileError, clipped
from dpm.morphology.keyboard import visible

_DELIMITERS = "\t,;"
_TITLE_LINES = 50
_QUOTED = r' *+"((?:[^"]++|"")*+)" *+(?=[{0}\n]|\Z)'
# What people call the columns that dpm reads.
_OTHER_NAMES = {
    "root": "stem radicals radical lemma lexeme",
    "category": "cat categories pos features tags msd cell",
    "class": "classes conjugation declension inflection paradigm",
    "gloss": "glosses meaning translation definition sense english",
    "irregular": "irregulars irreg exception exceptions suppletive suppletion",
    "form": "forms surface expected",
}


class Header(NamedTuple):
    """`names` are folded for comparing, and `written` as they stand. Either may be empty."""

    line: int
    delimiter: str
    names: list[str]
    written: list[str]


def cut(text: str, delimiter: str, width: int = 0) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row, with the line that it starts on."""
    if '"' not in text:
        for line, row in enumerate(text.split("\n"), 1):
            yield line, row.split(delimiter)
        return
    quoted = re.compile(_QUOTED.format(delimiter)).match
    plain = re.compile(f"[^{delimiter}\n]*").match
    at, line = 0, 1
    while at < len(text):
        end = text.find("\n", at) % (len(text) + 1)
        cells = text[at:end].split(delimiter)
        if text.find('"', at, end) >= 0:
            # Between tabs a quote is mostly just text, unless the row has a tab too many.
            crowded, cells, end = len(cells) > width, [], at - 1
            while not cells or text.startswith(delimiter, end):
                cell = quoted(text, end + 1)
                if cell and delimiter == "\t" and "\t" in cell[1]:
                    cell = cell if crowded and "\n" not in cell[1] else None
                found = cell or plain(text, end + 1)
                assert found is not None
                cells.append(cell[1].replace('""', '"') if cell else found[0])
                end = found.end()
        yield line, cells
        line += text.count("\n", at, end) + 1
        at = end + 1


def folded(name: str) -> str:
    return " ".join(visible(name).casefold().split())


def _misspelt(wanted: str, others: Sequence[str]) -> str | None:
    """The name that seems a slip for `wanted`."""
    if not others:
        return None
    import difflib

    alike = [n for n in others if sorted(n) == sorted(wanted) or n in (wanted + "s", wanted + "es")]
    return next(iter(alike or difflib.get_close_matches(wanted, others, 1, 0.8)), None)


def _meant_for(wanted: str, others: Sequence[str]) -> list[str]:
    """The names that hold `wanted` or another word for it, as `Gloss (English)` does."""
    words = {wanted, *_OTHER_NAMES.get(wanted, "").split()}
    return [name for name in others if not words.isdisjoint(re.findall(r"[^\W\d_]+", name))]


def _headers(text: str) -> Iterator[Header]:
    """Each way to read each of the first rows. A name may run over several lines."""
    lines = text.split("\n", 2 * _TITLE_LINES)[: 2 * _TITLE_LINES]
    for line, row in enumerate(lines[:_TITLE_LINES], 1):
        rest = "\n".join(lines[line - 1 :]) if '"' in row else row
        for delimiter in _DELIMITERS if row else ():
            written = [" ".join(visible(name).split()) for name in next(cut(rest, delimiter))[1]]
            yield Header(line, delimiter, list(map(folded, written)), written)


def find_header(text: str, name: str, required: Sequence[str], wanted: Sequence[str]) -> Header:
    def known(header: Header) -> int:
        return len(set(wanted).intersection(header.names))

    seen = []
    for header in _headers(text):
        if {*required, *wanted[:2]} <= set(header.names) and known(header) > 1:
            return header
        seen.append(header)
    if whole := [header for header in seen if set(required) <= set(header.names)]:
        # One name alone may be a title.
        named = [header for header in whole if known(header) > 1]
        return named[0] if named else max(whole, key=lambda h: (-h.line, len(h.names)))
    nearest = max(seen, key=known, default=None)
    if nearest is None or not known(nearest):
        raise FileError(
            f"{name}:1: the table needs a header with {', '.join(required)}, "
            "between tabs, commas or semicolons"
            + ("" if text.strip() else ", but the file is empty")
        )
    missing = next(column for column in required if column not in nearest.names)
    others = [other for other in nearest.names if other and other not in wanted]
    near = _misspelt(missing, others) or next(iter(_meant_for(missing, others)), None)
    hint = f"; is '{clipped(near)}' meant to be it?" if near else ""
    raise FileError(f"{name}:{nearest.line}: the header has no column '{missing}'{hint}")


def doubts(header: Header, name: str, wanted: Sequence[str]) -> dict[int, str]:
    """The ignored columns whose names look meant, each with what to do. Slips are errors."""
    others = [other for other in header.names if other and other not in wanted]
    found: dict[int, str] = {}
    for column in wanted:
        # Notes may well be headed 'irregular' or 'regular', or 'stress' beside a spelling.
        strict = column in _OTHER_NAMES and column != "irregular"
        if header.names.count(column) > 1 and strict:
            raise FileError(f"{name}:{header.line}: the header has the column '{column}' twice")
        if column in header.names:
            _, *again = (at for at, other in enumerate(header.names) if other == column)
            found |= dict.fromkeys(again, "an earlier column has that name")
            continue
        near = _misspelt(column, others)
        if near and strict:
            raise FileError(
                f"{name}:{header.line}: is the column '{clipped(near)}' meant to be '{column}'? "
                "Correct it, or name it unlike that to have it ignored"
            )
        for other in itertools.chain(filter(None, [near]), _meant_for(column, others)):
            found.setdefault(header.names.index(other), f"name it '{column}' to have it read")
    return found
