"""Tables with a header, as an editor or a spreadsheet saves them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, repeat

from dpm.errors import FileError, clipped, note, several
from dpm.morphology.keyboard import visible
from dpm.morphology.tables.header import Header, cut, doubts, find_header, folded

_LINES_SHOWN = 5
# An ignored column is judged by this many rows.
_SAMPLE = 200

Row = tuple[int, list[str]]
# Given the name and some values of an ignored column, what to do about it, if it looks meant.
Advice = Callable[[str, set[str]], str | None]


def _mention(name: str, lines: list[int], what: str) -> None:
    if lines:
        others = ", ".join(map(str, lines[1:_LINES_SHOWN])) + (
            ", ..." if len(lines) > _LINES_SHOWN else ""
        )
        note(
            f"{name}:{lines[0]}: warning: {what}" + (f" (also on line {others})" if others else "")
        )


def _mention_ignored(
    text: str, name: str, header: Header, wanted: Sequence[str], advice: Advice | None
) -> None:
    by_name = doubts(header, name, wanted)
    ignored = [index for index, column in enumerate(header.names) if column not in wanted]
    ignored = sorted({*ignored, *by_name})
    if not ignored:
        return
    rows = (cells for line, cells in cut(text, header.delimiter) if line > header.line)
    sample = list(islice(rows, _SAMPLE))
    alone = sum(column in wanted for column in header.names) < 3
    for index in ignored:
        values = {visible(cells[index]) for cells in sample if index < len(cells)} - {""}
        hint = (advice and advice(header.names[index], values)) or by_name.get(index)
        # Beside a table that has its usual columns, one without a name holds notes.
        if not (hint or header.names[index]) and alone and not all(map(str.isdigit, values)):
            hint = "it has no name in the header"
        if hint:
            column = f"'{clipped(header.written[index])}'" if header.names[index] else index + 1
            note(f"{name}:{header.line}: warning: the column {column} is ignored; {hint}")


def _regular(text: str, header: Header, columns: list[int]) -> Iterator[Row] | None:
    """The rows of a table that needs no care, cut column by column, which is far quicker."""
    if header.line != 1 or '"' in text or "\r" in text:
        return None
    lines, width = text.rstrip("\n").split("\n")[1:], len(header.names)
    if set(map(str.count, lines, repeat(header.delimiter))) != {width - 1}:
        return None
    cells = header.delimiter.join(lines).split(header.delimiter)
    values = [list(map(str.strip, cells[c::width])) if c >= 0 else repeat("") for c in columns]
    # A row with nothing to see is left out, and a letter at the start shows that it is not one.
    first = set(values[0])
    if not all(cell[:1].isalpha() or visible(cell) for cell in first):
        return None
    if header.written[columns[0]] in first:
        return None
    return enumerate(map(list, zip(*values, strict=False)), 2)


def read_rows(
    text: str,
    name: str,
    required: Sequence[str],
    optional: Sequence[str] = (),
    faults: list[str] | None = None,
    advice: Advice | None = None,
) -> Iterator[Row]:
    """Each row's line number, and its values for the required and then the optional columns.

    Rows that do not fit the header are raised together, after the last one that does. A caller
    that has `faults` of its own to add gets them there instead, so that all stay in order.
    """
    # dpm's own CSV keeps a cell such as =3SG from being a formula by a zero-width space.
    text = text.replace('"\u200b', '"')
    wanted = list(map(folded, (*required, *optional)))
    header = find_header(text, name, wanted[: len(required)], wanted)
    _mention_ignored(text, name, header, wanted, advice)
    # The last cell of each row is an empty one, for the columns that the table lacks.
    columns = [header.names.index(column) if column in header.names else -1 for column in wanted]
    # A row that stops before its category is more likely cut short than meant for every cell.
    needed = [column for column in columns[: max(len(required), 2)] if column >= 0]
    regular = _regular(text, header, columns)
    return regular or _irregular(text, name, header, columns, needed, faults)


def _irregular(
    text: str,
    name: str,
    header: Header,
    columns: list[int],
    needed: list[int],
    collected: list[str] | None,
) -> Iterator[Row]:
    names, delimiter, width = header.names, header.delimiter, len(header.names)
    faults = [] if collected is None else collected
    above, short, swallowed = [], [], []
    named = [column for column in columns if column >= 0]
    for line, cells in cut(text, delimiter, width):
        if line <= header.line:
            if line < header.line and all("".join(cells[c : c + 1]).strip() for c in named[:2]):
                above.append(line)
            continue
        joined = "".join(cells)
        # A table that was copied from a page or a chat may end in its code fence.
        if visible(joined) in ("", "```"):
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
        # Tables that were joined end to end repeat their header.
        if named[1:] and all(folded(cells[column]) == names[column] for column in named):
            continue
        cells.append("")
        # A workbook's cell has a carriage return for a line break, so that rows keep their numbers.
        yield line, [cells[column].strip().replace("\r", "\n") for column in columns]
    _mention(name, above, "this is above the header, so it is skipped as a title")
    _mention(name, short, "the row is shorter than the header; its last columns count as empty")
    _mention(name, swallowed, "a quoted cell takes in the row below it; is a quote astray?")
    if faults and collected is None:
        raise FileError(several(faults, name))


def _holds_row(cells: list[str], delimiter: str, width: int) -> bool:
    below = (line for cell in cells for line in cell.split("\n")[1:])
    return any(line.count(delimiter) >= width - 1 for line in below)
