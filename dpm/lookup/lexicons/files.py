"""Filling the lexicon from its tables, or sparing that while build/ has it checked and packed.

A large table takes far longer to read than many words take to look up. So the filled lexicon is
kept, both as the extension reads it and as Python does. Python's is read only if it has to answer.
"""

from __future__ import annotations

import contextlib
import functools
import itertools
import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from dpm.errors import gathered_notes, note
from dpm.lookup.irregular import IrregularWords
from dpm.lookup.resources import Resources
from dpm.morphology.lexicon import Lexicon
from dpm.oracle import sealed
from dpm.oracle.table_format import pack, unpack, words

_MOST_KEPT = 8
_SUFFIX = ".lexicon"
# The sections of kept_entries.py, which most runs leave unread.
_PYTHONS = ("contents", "content_cells")

Sections = Mapping[str, bytes | memoryview]


class Margins(NamedTuple):
    """What is known of each entry beside its cells and gloss, by its order.

    `remarks` has a text for some entries, which means nothing to this package. `renamed` has a
    bit for each entry whose remark changes the root or the lemma that is shown.
    """

    costs: list[int]
    remarks: dict[int, str]
    renamed: int = -1


class Stock(NamedTuple):
    """`fill` adds a paradigm's entries. `name` stands for its tables, and `key` for their content.

    Without a key the lexicon is not kept.
    """

    name: str
    key: str | None
    fill: Callable[[Lexicon], Margins]


class LexiconFiles:
    """`stems` are the places of the paradigm's files. `remarked` says if any entry has a remark."""

    def __init__(
        self, stock: Stock, stems: Iterable[str], resources: Resources, irregular: IrregularWords
    ) -> None:
        self._stock, self._resources, self._irregular = stock, resources, irregular
        # An edited table keeps its file, so that versions of it do not pile up.
        self._files = (f"{stem}.{stock.name}{_SUFFIX}" for stem in stems)
        self._tried: list[str] = []
        self._notes: list[str] = []
        self._kept: Sections | None = None
        try:
            if not (stock.key and any(map(self._take_up, self._files))):
                self._read(resources.lexicon)
        finally:
            for message in self._notes:
                note(message)

    def _read(self, lexicon: Lexicon) -> None:
        with gathered_notes() as self._notes:
            self._margins = self._stock.fill(lexicon)
        self.remarked = bool(self._margins.remarks)

    def _take_up(self, path: str) -> bool:
        self._tried.append(path)
        try:
            header, self._file = sealed.read(path, whole=False)
            if header["key"] != self._stock.key:
                return False
            sections = {n: self._file[n] for n in self._file if n not in _PYTHONS}
            notes, keys = list(map(str, header["notes"])), sections["keys"]
            self.remarked = "remarks" in sections
        except (OSError, *sealed.MALFORMED):
            return False
        self._notes, self._kept, self._irregular.kept_keys = notes, sections, keys
        self._resources.lexicon.defer(self._restore)
        return True

    def _restore(self, lexicon: Lexicon) -> None:
        from dpm.lookup.lexicons import kept_entries

        try:
            kept_entries.load(self._file, lexicon)
        except sealed.MALFORMED:
            self._read(lexicon)

    @functools.cached_property
    def costs(self) -> Sequence[int]:
        return unpack(self._kept["costs"]) if self._kept else self._margins.costs

    def packed_costs(self) -> Sections:
        """The sections "costs" and "renamed"."""
        if self._kept:
            return self._kept
        costs, _, renamed = self._margins
        return {"costs": pack(costs), "renamed": pack(words(renamed & (1 << len(costs)) - 1))}

    def remark(self, order: int) -> str:
        if not self._kept:
            return self._margins.remarks.get(order, "")
        start, end = unpack(self._kept["remark_ends"])[order : order + 2]
        return str(self._kept["remarks"][start:end], "utf-8")

    def sections(self) -> Sections:
        """The lexicon as the extension reads it."""
        if self._kept is not None:
            return self._kept
        from dpm.lookup.lexicons.packed import packed_lexicon

        return packed_lexicon(self._resources, self._irregular)

    def _packed_margins(self) -> dict[str, bytes | memoryview]:
        costs, remarks, _ = self._margins
        if not remarks:
            return {**self.packed_costs()}
        texts = [remarks.get(order, "").encode() for order in range(len(costs))]
        ends = itertools.accumulate(map(len, texts), initial=0)
        return {**self.packed_costs(), "remark_ends": pack(ends), "remarks": b"".join(texts)}

    def keep(self, sections: Sections, more: Sections) -> None:
        """Save what `sections` gave, with any that the extension has made of them."""
        if not self._stock.key or (self._kept and not more):
            return
        from dpm.lookup.lexicons import kept_entries

        sections = {**sections, **more, **kept_entries.dump(self._resources.lexicon)}
        if not self._kept:
            keys = json.dumps([*self._irregular.words], ensure_ascii=False).encode()
            sections |= {**self._packed_margins(), "keys": keys}
        header = {"key": self._stock.key, "notes": self._notes}
        for path in self._tried:
            # Where it cannot be kept, the next run only reads the tables again.
            with contextlib.suppress(OSError):
                sealed.replace({path: sealed.contents(header, sections)})
                _thin_out(path)
                break


def _thin_out(newest: str) -> None:
    """Leave a grammar only its latest lexicons."""
    folder, name = os.path.split(newest)
    grammar = name.rsplit(".", 2)[0]
    files = [
        entry
        for entry in os.scandir(folder)
        if entry.name.endswith(_SUFFIX) and entry.name.rsplit(".", 2)[0] == grammar
    ]
    files.sort(key=lambda entry: -entry.stat(follow_symlinks=False).st_mtime_ns)
    for entry in files[_MOST_KEPT:]:
        os.remove(entry)
