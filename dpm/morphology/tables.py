"""Tables with a header, as an editor or a spreadsheet saves them.

The csv module would let one stray quote swallow the rows below it, so cells are cut here.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import repeat
from typing import NamedTuple

from dpm.errors import FileError, clipped, note, several
from dpm.morphology.keyboard import visible

_DELIMITERS = "\t,;"
_TITLE_LINES = 50
_QUOTED = r' *+"((?:[^"]++|"")*+)" *+(?=[{0}\n]|\Z)'
_LINES_SHOWN = 5

Row = tuple[int, list[str]]


class _Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]


def _rows(text: str, delimiter: str, width: int = 0) -> Iterator[tuple[int, list[str]]]:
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


def _key(name: str) -> str:
    return visible(name).casefold()


def _misspelt(wanted: str, names: Sequence[str], known: Sequence[str]) -> str | None:
    """A name in the header that seems meant for `wanted`."""
    others = [name for name in names if name and name not in known]
    if not others:
        return None
    import difflib

    alike = [n for n in others if sorted(n) == sorted(wanted) or n in (wanted + "s", wanted + "es")]
    return next(iter(alike or difflib.get_close_matches(wanted, others, 1, 0.8)), None)


def _header(text: str, name: str, required: Sequence[str], wanted: Sequence[str]) -> _Header:
    nearest, most = _Header(1, "\t", []), 0
    for line, row in enumerate(text.split("\n", _TITLE_LINES)[:_TITLE_LINES], 1):
        for delimiter in _DELIMITERS if row else ():
            names = list(map(_key, next(_rows(row, delimiter))[1]))
            while names and not names[-1]:
                names.pop()
            if set(required) <= set(names):
                return _Header(line, delimiter, names)
            if len(set(wanted) & set(names)) > most:
                nearest, most = _Header(line, delimiter, names), len(set(wanted) & set(names))
    if not most:
        raise FileError(
            f"{name}:1: the table needs a header with {', '.join(required)}, "
            "between tabs, commas or semicolons"
        )
    missing = next(column for column in required if column not in nearest.names)
    near = _misspelt(missing, nearest.names, wanted)
    hint = f"; is '{clipped(near)}' meant to be it?" if near else ""
    raise FileError(f"{name}:{nearest.line}: the header has no column '{missing}'{hint}")


def _check(header: _Header, name: str, wanted: Sequence[str]) -> None:
    for column in wanted:
        if header.names.count(column) > 1:
            raise FileError(f"{name}:{header.line}: the header has the column '{column}' twice")
        if column not in header.names and (near := _misspelt(column, header.names, wanted)):
            if column == "irregular":
                continue
            raise FileError(
                f"{name}:{header.line}: is the column '{clipped(near)}' meant to be '{column}'? "
                "Correct it, or name it unlike that to have it ignored"
            )


def _mention(name: str, lines: list[int], what: str) -> None:
    if lines:
        others = ", ".join(map(str, lines[1:_LINES_SHOWN])) + ", ..." * (len(lines) > _LINES_SHOWN)
        note(f"{name}:{lines[0]}: warning: {what}" + f" (also on line {others})" * bool(others))


def _regular(text: str, header: _Header, columns: list[int]) -> Iterator[Row] | None:
    """The rows of a table that needs no care, cut column by column, which is far quicker."""
    if header.line != 1 or '"' in text:
        return None
    lines, width = text.rstrip("\n").split("\n")[1:], len(header.names)
    if set(map(str.count, lines, repeat(header.delimiter))) != {width - 1}:
        return None
    cells = header.delimiter.join(lines).split(header.delimiter)
    values = [list(map(str.strip, cells[c::width])) if c >= 0 else repeat("") for c in columns]
    # A row with nothing to see is left out, and a letter at the start shows that it is not one.
    if not all(cell[:1].isalpha() or visible(cell) for cell in set(values[0])):
        return None
    return enumerate(map(list, zip(*values, strict=False)), 2)


def read_rows(
    text: str,
    name: str,
    required: Sequence[str],
    optional: Sequence[str] = (),
    faults: list[str] | None = None,
    hints: Mapping[str, str] | None = None,
) -> Iterator[Row]:
    """Each row's line number, and its values for the required and then the optional columns.

    Rows that do not fit the header are raised together, after the last one that does. A caller
    that has `faults` of its own to add gets them there instead, so that all stay in order.
    `hints` says what to write in place of some columns that are ignored.
    """
    wanted = list(map(_key, (*required, *optional)))
    header = _header(text, name, wanted[: len(required)], wanted)
    _check(header, name, wanted)
    for column, hint in (hints or {}).items():
        if column in header.names:
            note(f"{name}:{header.line}: warning: the column '{column}' is ignored; {hint}")
    # The last cell of each row is an empty one, for the columns that the table lacks.
    columns = [header.names.index(column) if column in header.names else -1 for column in wanted]
    needed = columns[: len(required)]
    regular = _regular(text, header, columns)
    return regular or _irregular(text, name, header, columns, needed, faults)


def _irregular(
    text: str,
    name: str,
    header: _Header,
    columns: list[int],
    needed: list[int],
    collected: list[str] | None,
) -> Iterator[Row]:
    names, delimiter, width = header.names, header.delimiter, len(header.names)
    faults = [] if collected is None else collected
    above, short, swallowed = [], [], []
    for line, cells in _rows(text, delimiter, width):
        if line <= header.line:
            if line < header.line and all("".join(cells[c : c + 1]).strip() for c in needed):
                above.append(line)
            continue
        joined = "".join(cells)
        if not visible(joined):
            continue
        if "\n" in joined and _holds_row(cells, delimiter, width):
            swallowed.append(line)
        if len(cells) != width:
            if visible("".join(cells[width:])):
                hint = "" if delimiter == "\t" else f"; quote a cell that holds '{delimiter}'"
                faults.append(f"{name}:{line}: the row has more columns than the header{hint}")
                continue
            if len(cells) <= max(needed, default=0):
                lacking = names[min(column for column in needed if column >= len(cells))]
                faults.append(f"{name}:{line}: the row ends before its column '{lacking}'")
                continue
            if len(cells) <= max(columns):
                short.append(line)
            cells += [""] * (width - len(cells))
        cells.append("")
        yield line, [cells[column].strip() for column in columns]
    _mention(name, above, "this is above the header, so it is skipped as a title")
    _mention(name, short, "the row is shorter than the header; its last columns count as empty")
    _mention(name, swallowed, "a quoted cell takes in the row below it; is a quote astray?")
    if faults and collected is None:
        raise FileError(several(faults, name))


def _holds_row(cells: list[str], delimiter: str, width: int) -> bool:
    below = (line for cell in cells for line in cell.split("\n")[1:])
    return any(line.count(delimiter) >= width - 1 for line in below)
