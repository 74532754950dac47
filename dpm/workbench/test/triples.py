"""UniMorph files: lines of lemma, form and features, with no header."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator

from dpm.morphology.keyboard import trimmed, visible

_SAMPLE = 50
_FEATURES = re.compile(r"[^a-z\t]*[A-Z][^a-z\t]*|[^\s;]+(; *[^\s;]+)+;?")
_HEADERS = {"features", "feats", "tags", "msd", "unimorph"}


def delimiter_of(text: str) -> str | None:
    """What parts the columns, if the text is a UniMorph file and no table of roots."""
    lines = [line for line in text.lstrip().split("\n", _SAMPLE)[:_SAMPLE] if visible(line)]
    for delimiter in "\t,;":
        rows = [_cells(line, delimiter) for line in lines]
        if any({"root", "category"} <= {visible(c).casefold() for c in row} for row in rows):
            return None
        triples = sum(len(row) > 2 and bool(_FEATURES.fullmatch(row[2].strip())) for row in rows)
        if triples and 2 * triples >= len(rows):
            return delimiter
    return None


def _cells(line: str, delimiter: str) -> list[str]:
    """A spreadsheet quotes cells. Between tabs, a quote that does not close one is just text."""
    if '"' in line:
        try:
            return next(csv.reader([line], delimiter=delimiter, strict=True))
        except csv.Error:
            pass
    return line.split(delimiter, 2 if delimiter == ";" else -1)


def read(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each line's number and first three columns. Later ones, as a segmentation, are left out."""
    for number, line in enumerate(text.split("\n"), 1):
        cells = [cell.strip() for cell in _cells(line, delimiter)[:3]]
        if not visible("".join(cells)) or (len(cells) == 1 and line.startswith("#")):
            continue
        if trimmed(cells[0]).casefold() != "lemma" or cells[-1].casefold() not in _HEADERS:
            yield number, cells
