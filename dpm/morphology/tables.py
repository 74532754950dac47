"""Tables with a header, as an editor or a spreadsheet saves them."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Sequence

from dpm.errors import FileError
from dpm.morphology.typed import visible

_DELIMITERS = "\t,;"
_TITLE_LINES = 50


def _header(text: str, required: Sequence[str]) -> tuple[int, str, list[str]] | None:
    for number, line in enumerate(text.split("\n", _TITLE_LINES)[:_TITLE_LINES], 1):
        for delimiter in _DELIMITERS:
            names = [visible(name).strip('" ').lower() for name in line.split(delimiter)]
            if set(required) <= set(names):
                return number, delimiter, names
    return None


def read_rows(
    text: str, name: str, required: Sequence[str], optional: Sequence[str] = ()
) -> Iterator[tuple[int, list[str]]]:
    """Each row's line number, and its values for the required and then the optional columns."""
    found = _header(text, required)
    if found is None:
        raise FileError(f"{name}:1: the table needs a header with {', '.join(required)}")
    header_line, delimiter, names = found
    columns = [names.index(c) if c in names else len(names) for c in (*required, *optional)]
    lines = io.StringIO(text)
    for _ in range(header_line):
        lines.readline()
    reader = csv.reader(lines, delimiter=delimiter, strict=True)
    line = header_line + 1
    try:
        for row in reader:
            if any(row[len(names) :]):
                raise FileError(f"{name}:{line}: the row has more columns than the header")
            if "".join(row).strip():
                row += [""] * (len(names) + 1 - len(row))
                yield line, [row[column].strip() for column in columns]
            line = header_line + reader.line_num + 1
    except csv.Error as error:
        raise FileError(f"{name}:{line}: the row cannot be read: {error}") from None
