"""Python's side of the extension: all that concerns categories, asked for once and then kept."""

from __future__ import annotations

from dpm.bits import lowest, union
from dpm.engines.language import Language
from dpm.engines.tags import tags
from dpm.morphology.categories import Label
from dpm.morphology.regions import Box
from dpm.morphology.typed import composed
from dpm.oracle.patterns import Patterns

# The extension names a set of cells by its number, first cell and last cell, as `Set` in core.h.
CELL_BITS = 22
_MOST_SETS = 1 << 20
# Roughly what both sides spend on keeping one reply, and one label.
_REPLY_BYTES, _LABEL_BYTES = 64, 600


class Advisor:
    """`spent` estimates the bytes that its replies take up."""

    composed = staticmethod(composed)

    def __init__(self, language: Language, patterns: Patterns) -> None:
        self._categories, self._entries = language.categories, language.lexicon.entries
        self._patterns = patterns
        self._names = {0: 0}
        self._sets = {0: 0}
        self.spent = 0

    def name(self, cells: int) -> int:
        name = self._names.get(cells)
        if name is None:
            number, last = len(self._names), cells.bit_length() - 1
            if number == _MOST_SETS:
                raise MemoryError("too many sets of cells")
            name = self._names[cells] = (number << CELL_BITS | lowest(cells)) << CELL_BITS | last
            self._sets[name] = cells
            self.spent += last // 7 + 3 * _REPLY_BYTES
        self.spent += _REPLY_BYTES
        return name

    def stored(self, number: int) -> int:
        return self.name(self._patterns.cells(number))

    def meet(self, one: int, other: int) -> int:
        return self.name(self._sets[one] & self._sets[other])

    def join(self, one: int, other: int) -> int:
        return self.name(self._sets[one] | self._sets[other])

    def clauses(self, cells: int) -> bytes:
        size = (self._patterns.count + 31) // 32 * 4
        self.spent += size
        return self._patterns.for_cells(self._sets[cells]).to_bytes(size, "little")

    def entries(self, root: Box) -> tuple[tuple[int, int, str | None], ...]:
        entries = self._entries[root]
        return tuple([(order, self.name(cells), gloss) for order, cells, gloss in entries])

    def _labels(self, cells: int, entry: int, scope: int) -> tuple[Label, ...]:
        """`scope` holds the entries of a listed root that matter, and is empty for a guess."""
        held, sets = self._sets[cells], self._sets
        if not scope:
            return self._categories.labels(held)
        return self._categories.labels(held & sets[entry], held | ~sets[scope])

    def footprint(self, cells: int, entry: int) -> int:
        """The cells outside which no other entry can change the labels of these."""
        labels = self._labels(cells, entry, entry)
        return self.name(union([self._categories.meet(label.types) for label in labels]))

    def labels(
        self, cells: int, entry: int, scope: int
    ) -> tuple[tuple[Label, str, str, int, int, int], ...]:
        categories, records = self._categories, []
        citation = categories.scheme.citation & self._sets[entry]
        for label in self._labels(cells, entry, scope):
            first = self.name(1 << label.first)
            cited = self.name(citation and citation & categories.lexeme(label.first))
            options = "\0".join(tags(label)) + "\0"
            records.append((label, label.formula, options, label.order, first, cited))
            self.spent += _LABEL_BYTES + label.cells.bit_length() // 7
        return tuple(records)
