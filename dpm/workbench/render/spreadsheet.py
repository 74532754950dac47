"""CSV that a spreadsheet opens as it was written: in UTF-8, with every cell as text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from dpm.workbench.render.cells import Grid

# Excel takes a file without this mark to be in the local code page.
_BYTE_ORDER_MARK = "\ufeff"
# Quotes do not stop a spreadsheet from evaluating a cell. A zero-width space does, and unlike an
# apostrophe it does not show.
GUARD = "\u200b"
_FORMULA_OR_TRUTH = re.compile(r"\s*(?:[-+=@#'＝＋－＠].|(?:true|false)\s*$)", re.I | re.S)
# Digits, with a word or two that may be a month, a currency or an exponent in some locale.
_NUMBER_OR_DATE = re.compile(r"(?:[^\W\d_]{3,})?\W*\d[\W\d]*(?:[^\W\d_]+[\W\d]*){0,2}")


def _field(text: str) -> str:
    evaluated = _FORMULA_OR_TRUTH.match(text) or (
        len(text) < 400 and "&" not in text and _NUMBER_OR_DATE.fullmatch(text)
    )
    return '"' + (GUARD if evaluated else "") + text.replace('"', '""') + '"'


def row(texts: Iterable[str]) -> str:
    """Every cell is quoted, since a spreadsheet may also split at semicolons or spaces."""
    return ",".join(map(_field, texts)) + "\r\n"


def header(names: Iterable[str]) -> str:
    """The first line of a file."""
    return _BYTE_ORDER_MARK + row(names)


def sheet(parts: Sequence[Grid | list[str]]) -> str:
    """Tables and prose under one header. `table` holds a row's title, and `note` the prose."""
    records = [record for part in parts for record in _records(part)]
    keys = dict.fromkeys(key for record in records for key in record)
    ordered = sorted(keys, key=lambda key: key[0])
    lines = (row(record.get(key, "") for key in ordered) for record in records)
    return header(name for _, name, _ in ordered) + "".join(lines)


# A column's group (title, stubs, data, notes), its name, and how many namesakes precede it.
_Key = tuple[int, str, int]
_TITLE, _NOTE = (0, "table", 0), (3, "note", 0)


def _records(part: Grid | list[str]) -> Iterator[dict[_Key, str]]:
    if not isinstance(part, Grid):
        yield from ({_NOTE: line} for line in part)
        return
    names, rows = part.even()
    keys = []
    for index, name in enumerate(names):
        stub = index < part.stubs
        unnamed = f"label_{index + 1}" if stub else "value"
        keys.append((1 if stub else 2, name or unnamed, names[part.stubs : index].count(name)))
    title = {_TITLE: part.title} if part.title else {}
    for cells in rows:
        yield title | {key: cell.text for key, cell in zip(keys, cells, strict=True)}
    yield from (title | {_NOTE: note} for note in part.notes)
