"""The best endings of each state after the root, where there is nothing left to read.

There the graph has no loops, and all of a state's paths are rivals. So its best rank in each cell
follows from those of its successors, as a shortest path does. For a plural -(i)m under disharmony:

    digits   cells
    none     sg       the best in sg
    0        pl       -m, the best in pl
    1 0      pl       -im, beaten

No state is copied for its rivals' sake, so suffixes keep their sharing.
"""

from __future__ import annotations

from collections.abc import Iterable

from dpm.bits import union
from dpm.cells import Cells
from dpm.oracle.cyclic import graphs
from dpm.oracle.cyclic.competition.standings import Order
from dpm.oracle.cyclic.events import CLOSE, Arc, Digits, Graph, digits_of

# The digits of an ending, with the cells that have it.
Ranked = dict[Digits, int]


class Endings:
    def __init__(self, graph: Graph, order: Order, cells: Cells) -> None:
        self._order = order
        agenda = [arc.target for arcs in graph for arc in arcs if CLOSE in arc.events]
        closed = set(agenda)
        for state in agenda:
            agenda += (more := {arc.target for arc in graph[state]} - closed)
            closed |= more
        self._best: dict[int, Ranked] = {}
        for state in graphs.without_reading(graph):
            if state in closed:
                options = (self.along(digits_of(a.events), a.cells, a.target) for a in graph[state])
                self._best[state] = self._least(options) if graph[state] else {(): cells}

    def along(self, digits: Digits, cells: Cells, target: int) -> Ranked:
        """The best endings that start with some digits and go on from a state."""
        return {digits + rest: held & cells for rest, held in self._best[target].items()}

    def _least(self, options: Iterable[Ranked]) -> Ranked:
        merged: Ranked = {}
        for endings in options:
            for digits, held in endings.items():
                digits = self._order.key(digits).digits
                merged[digits] = merged.get(digits, 0) | held
        best, taken = {}, 0
        for digits in sorted(merged, key=self._order.key):
            if won := merged[digits] & ~taken:
                best[digits], taken = won, taken | won
        return best

    def beaten(self, state: int, arc: Arc) -> int:
        """The cells in which an arc leads to no best ending of its state."""
        best, key = self._best[state], self._order.key
        endings = self.along(digits_of(arc.events), arc.cells, arc.target).items()
        return union(held & ~best.get(key(digits).digits, 0) for digits, held in endings)
