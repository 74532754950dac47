"""Laying out text in straight columns that fit a terminal."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rich.cells import cell_len, chop_cells

from dpm.workbench.render.escapes import printable, right_to_left

_GAP = 2
# Stands for a space at which no line may break, until the page is written.
GLUE = "\ufdd0"
# A file and a line are of no use in pieces.
_PLACE = re.compile(r".:\d")
# A long formula or set of roots reads best if it is broken after an operator.
_JOINT = re.compile(r"(?<=[&;/])")
# A terminal that knows bidirectional text would swap neighbouring Hebrew words but for this mark.
_LEFT_TO_RIGHT = "\u200e"


def wrapped(text: str, width: int) -> list[str]:
    """Lines broken at spaces, and within a word only where it is too long for any line."""
    if cell_len(text) <= width:
        return [text]
    lines: list[str] = []
    for word in text.split(" "):
        if lines and cell_len(lines[-1]) + 1 + cell_len(word) <= width:
            lines[-1] += " " + word
        else:
            lines += [word] if _PLACE.search(word) else broken(word, width)
    return lines or [""]


def broken(word: str, width: int) -> list[str]:
    lines: list[str] = []
    for piece in _JOINT.split(word):
        if lines and cell_len(lines[-1] + piece) <= width:
            lines[-1] += piece
        else:
            lines += chop_cells(piece, width)
    return lines


def anchored(text: str) -> str:
    """Text whose right-to-left words stay where they are written."""
    if not right_to_left(text):
        return text
    words = []
    for word in text.split(" "):
        core = word.rstrip(",:;")
        marked = _LEFT_TO_RIGHT + core + _LEFT_TO_RIGHT + word[len(core) :]
        words.append(marked if right_to_left(word) else word)
    return " ".join(words)


def paragraph(text: str, width: int) -> list[str]:
    return [anchored(line) for line in wrapped(printable(text), width)]


def table(
    header: Sequence[str], rows: Sequence[Sequence[str]], stubs: int, width: int
) -> list[str]:
    """Cells wrap at spaces. Columns that still do not fit go below, with the stubs again."""
    texts = [list(map(printable, row)) for row in [*([header] if header else []), *rows]]
    columns = list(zip(*texts, strict=True))
    full = [max(map(cell_len, column)) for column in columns]
    least = [max(cell_len(w) for text in column for w in text.split(" ")) for column in columns]
    lines: list[str] = []
    for panel in panels(least, stubs, width):
        shown = [index for index in panel if full[index]]
        widths = fitted([full[i] for i in shown], [least[i] for i in shown], width)
        if lines:
            lines.append("")
        for number, row in enumerate(texts):
            lines += _row([row[index] for index in shown], widths)
            if header and not number:
                lines += _row(["-" * size for size in widths], widths)
    return lines


def listing(columns: Sequence[Sequence[str]], width: int) -> list[str]:
    """Columns with no rule, always side by side: a formula wraps sooner than they part."""
    texts = [list(map(printable, column)) for column in columns]
    full = [max(map(cell_len, column)) for column in texts]
    least = [max(map(cell_len, _JOINT.sub(" ", " ".join(column)).split(" "))) for column in texts]
    widths = fitted(full, least, width)
    return [line for row in zip(*texts, strict=True) for line in _row(row, widths)]


def _total(widths: Sequence[int]) -> int:
    return sum(size + _GAP for size in widths if size) - _GAP


def panels(least: list[int], stubs: int, width: int) -> list[list[int]]:
    """The columns in groups that fit side by side, each with the stubs."""
    fixed = list(range(min(stubs, len(least))))
    found = [fixed.copy()]
    for index in range(len(fixed), len(least)):
        if found[-1] != fixed and _total([least[i] for i in (*found[-1], index)]) > width:
            found.append(fixed.copy())
        found[-1].append(index)
    return found


def fitted(full: list[int], least: list[int], width: int) -> list[int]:
    """Narrow the widest columns, first those that can break at a space."""
    widths = [min(size, width) for size in full]
    for _ in range(_total(widths) - width):
        loose = [i for i, size in enumerate(widths) if size > least[i]] or range(len(widths))
        widest = max(loose, key=widths.__getitem__)
        widths[widest] = max(2, widths[widest] - 1)
    return widths


def _row(texts: Sequence[str], widths: Sequence[int]) -> list[str]:
    cells = [wrapped(text, size) for text, size in zip(texts, widths, strict=True)]
    lines = []
    for depth in range(max(map(len, cells), default=0)):
        parts = [cell[depth] if depth < len(cell) else "" for cell in cells]
        padded = (
            anchored(part) + " " * (size + _GAP - cell_len(part))
            for part, size in zip(parts, widths, strict=True)
        )
        lines.append("".join(padded).rstrip(" "))
    return lines
