"""The lexicon as sections of numbers, which speedups/lexicon.c reads.

A *text* is two numbers, its start and end in `texts`. An *entry* is an order, a set of `cells`
and a gloss, which starts at 2**32-1 if there is none. table_format.py describes rows.

    letters    the letters of all roots, 16 bits each
    roots      in the order of their letters, and one more: where each starts in the next three
    entries    the regular entries
    irregular  for each irregular form, an entry and a text for each spelling
    words      a text, and the root, the irregular form and the spelling that it is read as
    cells      the sets of cells
    texts      UTF-8
"""

from __future__ import annotations

import itertools
from array import array

from dpm.lookup.irregular import IrregularWords
from dpm.lookup.resources import Resources
from dpm.morphology.lexicon import Entry
from dpm.oracle.table_format import pack, pack_cells

_NO_GLOSS = ((1 << 32) - 1,) * 2


class _Packer:
    def __init__(self) -> None:
        self.texts = bytearray()
        self.cells: dict[int, int] = {}

    def text(self, text: str) -> tuple[int, int]:
        start = len(self.texts)
        self.texts += text.encode()
        return start, len(self.texts)

    def entry(self, entry: Entry) -> tuple[int, ...]:
        order, cells, gloss = entry
        number = self.cells.setdefault(cells, len(self.cells))
        return order, number, *(_NO_GLOSS if gloss is None else self.text(gloss))


def packed_lexicon(resources: Resources, irregular: IrregularWords) -> dict[str, bytes]:
    lexicon, packer, spellings = resources.lexicon, _Packer(), list(resources.profile.texts)
    roots = sorted(lexicon.entries)
    listed = [lexicon.entries[root] for root in roots]
    forms = [lexicon.irregular.get(root, ()) for root in roots]
    places: dict[tuple[object, ...], tuple[int, int]] = {}
    rows: list[int] = []
    for number, root in itertools.compress(enumerate(roots), forms):
        for index, form in enumerate(forms[number]):
            places[root, form] = number, index
            rows += packer.entry(form.entry)
            for name in spellings:
                printed = name in resources.spellings
                rows += packer.text(resources.irregular.text(root, form, name) if printed else "")
    words = [
        (*packer.text(key), *places[root, form], spellings.index(name))
        for key, found in irregular.words.items()
        for root, form, name in found
    ]
    flat = itertools.chain.from_iterable
    starts = [itertools.accumulate(map(len, parts), initial=0) for parts in (roots, listed, forms)]
    numbers = {1 << letter: letter for letter in range(len(resources.alphabet.names))}
    letters = array("H", map(numbers.__getitem__, flat(roots))).tobytes()
    return {
        "letters": letters + bytes(-len(letters) % 4),
        "roots": pack(flat(zip(*starts, strict=True))),
        "entries": pack(flat(map(packer.entry, flat(listed)))),
        "irregular": pack(rows),
        "words": pack(flat(words)),
        "cells": pack_cells(packer.cells),
        "texts": bytes(packer.texts) + bytes(-len(packer.texts) % 4),
    }
