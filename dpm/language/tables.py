"""Reading a lexicon's table, whose rows give a root, a lemma, or a word that does not inflect."""

from __future__ import annotations

import contextlib
import functools
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dpm.errors import FileError, clipped, note
from dpm.morphology.irregular import is_placeholder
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
    """`more` is by line. A table that is `rooted` has a column of roots, as the oldest do.

    One that is `borrowed` was not written for the grammar, so it may have other parts of speech.
    """

    name: str
    rows: list[RootRow]
    more: dict[int, Headwords]
    rooted: bool
    faults: list[str]
    borrowed: bool = False


def unfenced(text: str) -> str:
    """Without the code fence that comes along from a README or a chat. Lines keep their numbers."""
    return re.sub(r"(?m)^```\w*[ \t,;]*$", "", text) if text.startswith("```") else text


def read_table(text: str, name: str, spellings: Sequence[str], advice: Advice) -> LexiconTable:
    text = unfenced(text)
    key, header = _header(text, name)
    faults: list[str] = []
    if key == "root":
        rows: list[RootRow] = list(read_entries(text, name, faults, advice))
        # Beside a root, a lemma is only a note.
        needed = _column(header, "derived_from") >= 0 or not all(row[0] for _, row in rows)
        more = _more(text, header, "lemma", spellings) if needed else {}
        return LexiconTable(name, rows, more, True, faults)
    columns = [_named(header, column, *_IN_CLDF.get(column, ())) for column in _COLUMNS]
    spelled = [name for name in map(folded, spellings) if name in header.names]
    others = [_named(header, name) for name in (*_DICTIONARY, "form", *spelled) if name != key]
    found = read_rows(text, name, (key,), (*columns, *dict.fromkeys(others)), faults, advice)
    rows = [(line, ["", *row[1:5]]) for line, row in found]
    _mention_languages(text, name, header)
    more = _more(text, header, key, spellings)
    return LexiconTable(name, rows, more, False, faults, borrowed=columns[0] != "category")


def _column(header: Header, name: str) -> int:
    """Where it is, or -1. A space or a hyphen may stand for _, as in 'Principal parts'."""
    if name in header.names:
        return header.names.index(name)
    return next((at for at, own in enumerate(header.names) if re.sub("[ -]", "_", own) == name), -1)


def _named(header: Header, *names: str) -> str:
    """What the header calls the first of some columns that it has."""
    return next((header.names[at] for n in names if (at := _column(header, n)) >= 0), names[0])


def _mention_languages(text: str, name: str, header: Header) -> None:
    """A word list of CLDF often compares several."""
    if (at := _column(header, "language_id")) >= 0:
        rows = cut(text, header.delimiter, len(header.names))
        found = ("".join(cells[at : at + 1]).strip() for line, cells in rows if line > header.line)
        languages = [
            each for each in dict.fromkeys(found) if folded(each) not in ("", "language_id")
        ]
        if languages[1:]:
            note(
                f"{name}:{header.line}: warning: the table has several languages "
                f"({clipped(', '.join(languages), 60)}), and all are read as this one"
            )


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
        said = str(refusal).replace("header with root,", "header with root or lemma,")
        raise FileError(re.sub("no column 'root'$", "no column 'root' or 'lemma'", said))
    return min(found, key=lambda pair: pair[1].line)


def _more(text: str, header: Header, key: str, spellings: Iterable[str]) -> dict[int, Headwords]:
    column = functools.partial(_column, header)
    columns = [column(key), *map(column, _DICTIONARY), column("form") if key != "form" else -1]
    named = [(name, column(folded(name))) for name in spellings if folded(name) in header.names]
    more, width = {}, len(header.names)
    for line, cells in cut(text.replace('"\u200b', '"'), header.delimiter, width):
        cells = [*map(str.strip, cells[:width]), *[""] * (width + 1 - len(cells[:width]))]
        lemma, parts, origin, form = (cells[at] for at in columns)
        parts, origin = ("" if is_placeholder(cell) else cell for cell in (parts, origin))
        # A label's formula may have semicolons of its own.
        parts = re.sub("[\r\n]" if ":" in parts else "[;\r\n]", ",", parts)
        given = ((name, cells[at]) for name, at in named)
        spelled = tuple((name, cell) for name, cell in given if cell and not is_placeholder(cell))
        more[line] = Headwords(lemma, parts, origin, form, spelled)
    return more
