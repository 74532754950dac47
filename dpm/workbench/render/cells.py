"""A table as it stands before any format is chosen."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Cell(NamedTuple):
    """A `joined` cell is one with the cell above it, whose text it must repeat."""

    text: str
    strong: bool = False
    shaded: bool = False
    joined: bool = False


class Grid(NamedTuple):
    """The first `stubs` columns name the rows. The header may be empty."""

    header: Sequence[str]
    rows: Sequence[Sequence[Cell | str]]
    title: str = ""
    notes: Sequence[str] = ()
    stubs: int = 1

    def even(self) -> tuple[list[str], list[list[Cell]]]:
        """The header and the rows, all of one length."""
        count = max([1, len(self.header), *map(len, self.rows)])
        header = [*self.header, *[""] * (count - len(self.header))]
        padded = ([*row, *[""] * (count - len(row))] for row in self.rows)
        return header, [[Cell(c) if isinstance(c, str) else c for c in row] for row in padded]


def row_span(rows: list[list[Cell]], row: int, column: int) -> int:
    """How many rows a cell covers, with those that are joined to it."""
    end = row + 1
    while end < len(rows) and rows[end][column].joined:
        end += 1
    return end - row
