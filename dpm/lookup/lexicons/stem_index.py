"""The listed words as stems with tables of endings, which spare the extension its walk.

Where a script leaves out the vowels, a walk from the word tries every vowel after every letter. But
if a paradigm has few affixes, its listed words can be written out ahead, as a spelling checker has
them. A *stem* is what the transducer has written when it has read the last slot of a root:

    s.e.f.e.r    sefer    table 0: (no ending) in sg
                 sfar     table 1: im in pl, aj in pl&my, and so on

A *path* is a row of pieces, and a *piece* is what some arc of the transducer writes.
table_format.py describes rows. speedups/walk/indexing.c finds these, and stems.c reads them:

    stems    rows of the number of a root, that of its table, and a path
    tables   rows of pairs: the number of an ending, and that of its cells
    endings  rows of paths
    pieces   for each, the number of its text in each spelling
    cells    the sets of cells
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from dpm.oracle.table_format import pack_cells, pack_rows, unpack

if TYPE_CHECKING:
    from dpm.lookup._speedups import Core

# Among those of a lexicon, the sections' names start so.
_PREFIX = "index_"


def add_index(
    core: Core, lexicon: Mapping[str, bytes | memoryview]
) -> Mapping[str, bytes | memoryview]:
    """Give the core its lexicon's index, and return the sections that had to be made for that."""
    made = {} if _PREFIX + "stems" in lexicon else _made(core)
    own = {n.removeprefix(_PREFIX): s for n, s in (made or lexicon).items() if _PREFIX in n}
    if own["stems"]:
        core.take_index(own)
    return made


def _made(core: Core) -> dict[str, bytes]:
    """There are no stems where affixes multiply, an ending copies the root, or a root is huge."""
    found = core.make_index()
    if not (found and found[0]):
        return {_PREFIX + "stems": b""}
    *rows, pieces, sets = found
    sections = {
        _PREFIX + name: pack_rows(map(unpack, own))
        for name, own in zip(("stems", "tables", "endings"), rows, strict=True)
    }
    return sections | {_PREFIX + "pieces": b"".join(pieces), _PREFIX + "cells": pack_cells(sets)}
