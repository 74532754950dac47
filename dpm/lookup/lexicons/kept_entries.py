"""A filled lexicon as two sections of a file, so that Python need not read its tables again.

contents       JSON: the lexicon's `size`, and its `entries`, `irregular` and `written` as pairs
               of a root's letters and its rows
content_cells  the sets of cells, which the JSON gives by their numbers
"""

from __future__ import annotations

import functools
import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from dpm.bits import Numbers
from dpm.morphology.irregular import Entry, Irregular
from dpm.morphology.lexicon import Lexicon
from dpm.morphology.regions import Box
from dpm.oracle.table_format import pack_cells, read_cells

_Row = TypeVar("_Row")


def dump(lexicon: Lexicon) -> dict[str, bytes]:
    sets = Numbers[int]()

    def entry(own: Entry) -> tuple[Any, ...]:
        return own.order, sets[own.cells], own.gloss

    def form(own: Irregular) -> tuple[Any, ...]:
        return entry(own.entry), own.texts, own.place, sets[own.blocked]

    def pairs(rows: Mapping[Box, Sequence[_Row]], plain: Callable[[_Row], Any]) -> list[Any]:
        return [(root, [*map(plain, own)]) for root, own in rows.items()]

    contents = {
        "size": lexicon.size,
        "entries": pairs(lexicon.entries, entry),
        "irregular": pairs(lexicon.irregular, form),
        "written": pairs(lexicon.written, entry),
    }
    text = json.dumps(contents, ensure_ascii=False, separators=(",", ":"))
    return {"contents": text.encode(errors="surrogatepass"), "content_cells": pack_cells(sets)}


def load(sections: Mapping[str, bytes | memoryview], lexicon: Lexicon) -> None:
    """Raises one of `sealed.MALFORMED` for damaged sections, and then changes nothing."""
    contents = json.loads(bytes(sections["contents"]))
    cells = functools.cache(read_cells(sections["content_cells"]))

    def entry(row: Sequence[Any]) -> Entry:
        return Entry(row[0], cells(row[1]), row[2])

    def form(row: Sequence[Any]) -> Irregular:
        return Irregular(entry(row[0]), tuple(map(tuple, row[1])), tuple(row[2]), cells(row[3]))

    def by_root(name: str, read: Callable[[Sequence[Any]], _Row]) -> dict[Box, list[_Row]]:
        return {tuple(root): [*map(read, rows)] for root, rows in contents[name]}

    lexicon.entries, lexicon.irregular, lexicon.written, lexicon.size = (
        by_root("entries", entry),
        by_root("irregular", form),
        by_root("written", entry),
        int(contents["size"]),
    )
