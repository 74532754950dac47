"""UniMorph files: lines of lemma, form and features, with no header."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator

from dpm.morphology.keyboard import trimmed, visible
from dpm.morphology.unimorph import PARTS_OF_SPEECH

_SAMPLE = 50
_FEATURES = re.compile(r"[^a-z\t]*[A-Z][^a-z\t]*|[^\s;]+(; *[^\s;]+)+;?")
# Pasting from a page or a terminal turns tabs into spaces.
_SPACED = re.compile(r"\s*([^\s,;]+) +([^\s,;]+) +([^\s;]+;\S+)\s*")
_SPACED_TASK = re.compile(r'\s*([^\s,;"]+) +([^\s,;"]+;[^\s"]+)\s*')
_HEADERS = {"features", "feats", "tags", "msd", "unimorph"}
_FORMS = {"form", "forms", "word", "wordform", "inflected", "inflection", "surface", "target"}


def delimiter_of(text: str) -> str | None:
    """What parts the columns, if the text is a UniMorph file and no table of roots."""
    lines = [line for line in text.lstrip().split("\n", _SAMPLE)[:_SAMPLE] if visible(line)]
    if 2 * sum(bool(_SPACED.fullmatch(line)) for line in lines) > len(lines):
        return " "
    # Between tabs, the semicolons of features part no columns.
    for delimiter in "\t,;" if 2 * sum("\t" in line for line in lines) <= len(lines) else "\t":
        rows = [_cells(line, delimiter) for line in lines]
        headers = [{visible(cell).casefold() for cell in row} for row in rows]
        if any("lemma" in names and names & _HEADERS and "root" not in names for names in headers):
            return delimiter
        if any({"root", "category"} <= names for names in headers):
            return None
        triples = sum(any(_FEATURES.fullmatch(cell.strip()) for cell in row[1:3]) for row in rows)
        if triples and 2 * triples >= len(rows):
            return delimiter
    return None


def _cells(line: str, delimiter: str) -> list[str]:
    """A spreadsheet quotes cells. Between tabs, a quote that does not close one is just text."""
    if delimiter == " ":
        # With more spaces there is no telling where the lemma ends.
        cells = line.split("\t" if "\t" in line.strip() else None)
        return cells if len(cells) == 3 and not line.startswith("#") else [line]
    if '"' in line:
        try:
            return next(csv.reader([line], delimiter=delimiter, strict=True))
        except csv.Error:
            pass
    return line.split(delimiter, 2 if delimiter == ";" else -1)


def _as_features(cell: str) -> tuple[bool, bool]:
    """The signs that a cell holds features, the surer first."""
    return not PARTS_OF_SPEECH.isdisjoint(map(str.strip, cell.split(";"))), ";" in cell


def features_come_first(cells: list[str], before: bool | None) -> bool | None:
    """SIGMORPHON 2023 has them before the form. Where a line cannot tell, `before` holds."""
    if len(cells) < 3:
        return before
    second, third = _as_features(cells[1]), _as_features(cells[2])
    if second != third:
        return second > third
    if before is None and cells[1].isascii() and cells[1].isupper() and cells[2].islower():
        return True
    return before


def cells_of(line: str) -> list[str]:
    """The cells of one line by itself."""
    if "\t" not in line:
        # Of three words, the second may be a form or the rest of the lemma.
        if spaced := _SPACED_TASK.fullmatch(line):
            return list(spaced.groups())
        if sign := re.search('[,;](?=")|,', line):
            return _cells(line, sign[0])
    return _cells(line, "\t")


def is_header(cells: list[str]) -> bool:
    names = [trimmed(cell).casefold() for cell in cells]
    return "lemma" in names and not _HEADERS.isdisjoint(names)


def order_of(header: list[str]) -> list[int]:
    """Where a header has the lemma, the form if any, and the features."""
    names = [trimmed(cell).casefold() for cell in header]
    last = next(at for at, name in enumerate(names) if name in _HEADERS)
    others = [at for at in range(len(names)) if at not in (names.index("lemma"), last)]
    named = [at for at in others if names[at] in _FORMS]
    return [names.index("lemma"), *(named or others)[:1], last]


def read(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each line's number and triple. Other columns, as a segmentation, are left out."""
    order, widest, headed, swapped = [0, 1, 2], 2, False, None
    for number, line in enumerate(text.split("\n"), 1):
        cells = [cell.strip() for cell in _cells(line, delimiter)]
        if not visible("".join(cells)) or (not any(cells[1:]) and line.startswith("#")):
            continue
        if is_header(cells):
            widest, headed = max(order := order_of(cells)), True
        elif len(cells) > widest:
            triple = [cells[at] for at in order]
            swapped = features_come_first(triple, False if headed else swapped)
            yield number, [triple[0], triple[2], triple[1]] if swapped else triple
        else:
            yield number, cells[:2]
