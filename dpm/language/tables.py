"""Reading a lexicon's table, whose rows give a root, a lemma, or a word that does not inflect."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dpm.errors import FileError
from dpm.morphology.lexicon import RootRow, read_entries
from dpm.morphology.tables.header import Header, cut, find_header, folded
from dpm.morphology.tables.rows import Advice, read_rows

_COLUMNS = ("category", "class", "gloss", "irregular")
_DICTIONARY = ("principal_parts", "derived_from")
# What a table without roots calls its lemmas: ours, and those of CLDF.
_HEADWORDS = ("lemma", "headword", "form")
# The columns of CLDF that stand in for ours.
_IN_CLDF = {"category": ("part_of_speech",), "gloss": ("description", "meaning", "parameter_id")}


class Headwords(NamedTuple):
    """What a row has beyond the columns of a root's row. `spelled` has a plain word's texts."""

    lemma: str = ""
    principal_parts: str = ""
    derived_from: str = ""
    form: str = ""
    spelled: tuple[tuple[str, str], ...] = ()


class LexiconTable(NamedTuple):
    """`more` is by line. A table that is `rooted` has a column of roots, as the oldest do."""

    name: str
    rows: list[RootRow]
    more: dict[int, Headwords]
    rooted: bool
    faults: list[str]


def read_table(text: str, name: str, spellings: Sequence[str], advice: Advice) -> LexiconTable:
    key, header = _header(text, name)
    faults: list[str] = []
    if key == "root":
        rows: list[RootRow] = list(read_entries(text, name, faults, advice))
        # Beside a root, a lemma is only a note.
        needed = "derived_from" in header.names or not all(row[0] for _, row in rows)
        more = _more(text, header, "lemma", spellings) if needed else {}
        return LexiconTable(name, rows, more, True, faults)
    columns = [
        next((n for n in (column, *_IN_CLDF.get(column, ())) if n in header.names), column)
        for column in _COLUMNS
    ]
    read = (*_DICTIONARY, "form", *map(folded, spellings))
    known = [column for column in read if column in header.names and column != key]
    found = read_rows(text, name, (key,), (*columns, *known), faults, advice)
    rows = [(line, ["", *row[1:5]]) for line, row in found]
    return LexiconTable(name, rows, _more(text, header, key, spellings), False, faults)


def _header(text: str, name: str) -> tuple[str, Header]:
    """The column that names each word, and the header. A gloss 'root' makes no header."""
    found, refusal = [], None
    try:
        header = find_header(text, name, ["root"], ["root", *_COLUMNS])
        if header.line == 1 or not set(_COLUMNS).isdisjoint(header.names):
            return "root", header
        found.append(("root", header))
    except FileError as error:
        refusal = error
    for key in _HEADWORDS:
        with contextlib.suppress(FileError):
            header = find_header(text, name, [key], [key, *_COLUMNS])
            # A title such as 'Lemma' may stand above a column of roots.
            if not found or len(set(header.names) - {""}) > 1:
                found.append((key, header))
    if refusal and not found:
        raise refusal
    return min(found, key=lambda pair: pair[1].line)


def _more(text: str, header: Header, key: str, spellings: Iterable[str]) -> dict[int, Headwords]:
    def column(name: str) -> int:
        return header.names.index(name) if name in header.names else -1

    columns = [column(key), *map(column, _DICTIONARY), column("form") if key != "form" else -1]
    named = [(name, column(folded(name))) for name in spellings if folded(name) in header.names]
    more, width = {}, len(header.names)
    for line, cells in cut(text.replace('"\u200b', '"'), header.delimiter, width):
        cells = [*map(str.strip, cells[:width]), *[""] * (width + 1 - len(cells[:width]))]
        lemma, parts, origin, form = (cells[at] for at in columns)
        spelled = tuple((name, cells[at]) for name, at in named if cells[at])
        more[line] = Headwords(lemma, parts, origin, form, spelled)
    return more
