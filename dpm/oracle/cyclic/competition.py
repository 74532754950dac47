"""Choosing the winners: each proof runs beside all its rivals for the same root and cell.

Within the root that is a subset construction. After it nothing is left to read, so a state's best
ending is known outright, and suffixes keep their sharing.
"""

from __future__ import annotations

import functools
from bisect import bisect_left
from collections import deque
from collections.abc import Iterator
from typing import Any, cast

from dpm.bits import Pool, refine, union
from dpm.oracle.cyclic import graphs
from dpm.oracle.cyclic.events import CLOSE, GUARDED, RANK, READ, Arc, Event, Graph, Unclosed
from dpm.oracle.cyclic.graphs import Choice
from dpm.oracle.cyclic.machines import ANY
from dpm.oracle.cyclic.standings import Digits, Order, Run

# All the runs after some slots, for one cell.
Field = frozenset[Run]
# A proof's own run within a field. It is None once the root is closed.
Entrant = tuple[Field, Run] | None
# The digits of a best ending, with the cells for which it is the best.
Endings = dict[Digits, int]


def _digits(events: tuple[Event, ...]) -> Digits:
    return tuple(d for kind, value in events if kind == RANK for d in cast(Digits, value))


class Competition:
    def __init__(self, graph: Graph, order: Order, cells: int, most: int) -> None:
        self._graph, self._order, self._cells, self._most = graph, order, cells, most
        self._viable, self._pool = graphs.viable(graph, cells), Pool()
        self._endings: dict[int, Endings] = {}
        closed = self._closed_states()
        for state in graphs.without_reading(graph):
            if state in closed:
                options = (self._after(arc, arc.events) for arc in graph[state])
                self._endings[state] = self._best(options) if graph[state] else {(): cells}
        # Rivals need only their slots and ranks. The label of CLOSE holds what follows it.
        ranks = [[] if state in closed else arcs for state, arcs in enumerate(graph)]
        self._ranks = graphs.projected(ranks, self._labels, cells, most, self._viable)
        self._spread = functools.cache(self._find_spread)
        self._read = functools.cache(self._find_read)
        self._moves = functools.cache(self._find_moves)
        self._results = functools.cache(self._find_results)
        self._settled = functools.cache(self._find_settled)
        self._atoms = [union(e[1] for edges in self._ranks for e in edges if e[0] == (READ,))]
        for letters in {e[1] for edges in self._ranks for e in edges if e[0] == (READ,)}:
            self._atoms = refine(self._atoms, letters)

    def _closed_states(self) -> set[int]:
        agenda = [a.target for arcs in self._graph for a in arcs if (CLOSE, None) in a.events]
        closed = set(agenda)
        for state in agenda:
            agenda += (more := {arc.target for arc in self._graph[state]} - closed)
            closed |= more
        return closed

    def _labels(self, arc: Arc) -> Iterator[Choice]:
        for index, (kind, value) in enumerate(arc.events):
            if kind == READ:
                yield (((READ,), cast(int, value)),)
            elif kind == RANK:
                yield from ((((RANK, digit), ANY),) for digit in cast(Digits, value))
            elif kind == CLOSE:
                yield (((CLOSE, _digits(arc.events[index:]), arc.target), ANY),)
                return

    # ---- After the root

    def _after(self, arc: Arc, events: tuple[Event, ...]) -> Endings:
        digits = _digits(events)
        return {digits + rest: held & arc.cells for rest, held in self._endings[arc.target].items()}

    def _best(self, options: Iterator[Endings]) -> Endings:
        merged: Endings = {}
        for endings in options:
            for digits, held in endings.items():
                digits = self._order.key(0, digits)[2]
                merged[digits] = merged.get(digits, 0) | held
        best, taken = {}, 0
        for digits in sorted(merged, key=lambda digits: self._order.key(0, digits)):
            if won := merged[digits] & ~taken:
                best[digits], taken = won, taken | won
        return best

    def _beaten_after(self, state: int, arc: Arc) -> int:
        best, key = self._endings[state], self._order.key
        endings = self._after(arc, arc.events).items()
        return union(held & ~best.get(key(0, digits)[2], 0) for digits, held in endings)

    # ---- Within the root

    def _find_spread(self, field: Field) -> dict[Run, int]:
        """All that the runs reach before the next slot, with the cells in which they do."""
        reached = dict.fromkeys(field, self._cells)
        agenda = deque(field)
        while agenda:
            state, (place, digits) = run = agenda.popleft()
            for label, _, cells, target in self._ranks[state]:
                if label[0] == RANK:
                    following = (target, (place, (*digits, label[1])))
                    known = reached.get(following, 0)
                    if cells & reached[run] & ~known:
                        reached[following] = known | cells & reached[run]
                        agenda.append(following)
        return reached

    def _find_settled(self, runs: Field) -> tuple[Field, dict[Run, Run]]:
        kept = self._order.settled(runs)
        return frozenset(kept.values()), kept

    def _find_read(self, field: Field, atom: int) -> list[tuple[int, Field, dict[Run, Run]]]:
        """For each set of cells with the same rivals after a letter: those, and who is who."""
        reached: dict[Run, int] = {}
        for (state, standing), held in self._spread(field).items():
            for label, letters, cells, target in self._ranks[state]:
                if label[0] == READ and letters & atom and held & cells:
                    reached[target, standing] = reached.get((target, standing), 0) | held & cells
        parts = functools.reduce(refine, set(reached.values()), [union(reached.values())])
        fields = (frozenset(run for run, held in reached.items() if held & part) for part in parts)
        return [(part, *self._settled(runs)) for part, runs in zip(parts, fields, strict=True)]

    def _find_moves(self, field: Field, run: Run, letters: int) -> list[tuple[int, int, Entrant]]:
        """The letters and cells with which a run survives the next slot, and what it becomes."""
        found: dict[tuple[int, Entrant], int] = {}
        for label, own, _, target in self._ranks[run[0]]:
            for atom in self._atoms if label[0] == READ and own & letters else ():
                outcomes: dict[Entrant, int] = {}
                for cells, following, kept in (
                    self._read(field, atom) if atom & own & letters else ()
                ):
                    if now := kept.get((target, run[1])):
                        outcomes[following, now] = outcomes.get((following, now), 0) | cells
                for entrant, cells in outcomes.items():
                    found[cells, entrant] = found.get((cells, entrant), 0) | atom & letters
        return [(fitting, cells, entrant) for (cells, entrant), fitting in found.items()]

    def _find_results(self, field: Field) -> tuple[list[Any], list[int]]:
        """If the root ends here: the keys of all results, and the cells that have a better one."""
        results: dict[Any, int] = {}
        for (state, (place, digits)), held in self._spread(field).items():
            for label, _, cells, _ in self._ranks[state]:
                for rest, best in self._endings[label[2]].items() if label[0] == CLOSE else ():
                    key = self._order.key(place, digits + label[1] + rest)
                    results[key] = results.get(key, 0) | held & cells & best
        keys, better = sorted(results), [0]
        for key in keys:
            better.append(better[-1] | results[key])
        return keys, better

    def _through(
        self, arc: Arc, index: int, entrant: Entrant, cells: int
    ) -> Iterator[tuple[tuple[Event, ...], int, Entrant]]:
        """The ways through an arc from one event on, with the cells in which they may win."""
        if entrant is None or index == len(arc.events):
            yield arc.events[index:], cells, entrant
            return
        field, (state, (place, digits)) = entrant
        kind, value = event = arc.events[index]
        ways: list[tuple[Event, int, Entrant]] = [(event, cells, entrant)]
        if kind == READ:
            moves = self._moves(field, entrant[1], value)
            ways = [((READ, letters), cells & held, moved) for letters, held, moved in moves]
        elif kind == RANK:
            for digit in cast(Digits, value):
                state = next((e[3] for e in self._ranks[state] if e[0] == (RANK, digit)), -1)
                if state < 0:
                    return
            ways = [(event, cells, (field, (state, (place, digits + cast(Digits, value)))))]
        elif kind == CLOSE:
            keys, better = self._results(field)
            for rest, held in self._after(arc, arc.events[index:]).items():
                cells &= ~(held & better[bisect_left(keys, self._order.key(place, digits + rest))])
            ways = [(event, cells, None)]
        for first, held, moved in ways:
            if held & self._viable[arc.target]:
                for rest_events, left, last in self._through(arc, index + 1, moved, held):
                    yield (first, *rest_events), left, last

    def _arcs(self, state: int, entrant: Entrant) -> Iterator[tuple[Arc, Entrant]]:
        for arc in self._graph[state]:
            open_to = arc.cells & ~self._beaten_after(state, arc) if entrant is None else arc.cells
            for events, cells, moved in self._through(arc, 0, entrant, open_to):
                steps = arc.steps
                if arc.cells & self._viable[arc.target] & ~cells:
                    steps, cells = (*steps, GUARDED), self._pool[cells]
                else:
                    cells = arc.cells
                yield Arc(steps, cells, events, arc.target), moved

    def winners(self) -> Graph:
        """The graph of just the winning proofs."""
        run: Run = (0, (0, ()))
        states: list[tuple[int, Entrant]] = [(0, (frozenset([run]), run))]
        numbers, reach = {states[0]: 0}, [self._cells]
        found: dict[int, list[Arc]] = {}
        # A state is only worked out once some cell gets there.
        agenda, queued = deque([0]), {0}
        while agenda:
            queued.remove(number := agenda.popleft())
            if number not in found:
                found[number] = []
                for arc, moved in self._arcs(*states[number]):
                    target = numbers.setdefault((arc.target, moved), len(states))
                    if target == len(states):
                        states.append((arc.target, moved))
                        reach.append(0)
                    found[number].append(arc._replace(target=target))
            for arc in found[number]:
                more = reach[number] & arc.cells & self._viable[states[arc.target][0]]
                if more & ~reach[arc.target]:
                    reach[arc.target] |= more
                    if arc.target not in queued:
                        queued.add(arc.target)
                        agenda.append(arc.target)
            if len(found) > self._most:
                raise Unclosed("its competition needs more states than the limit states allows")
        graph = [
            [
                arc
                for arc in found.get(number, ())
                if arc.cells & reach[number] and arc.target in found
            ]
            for number in range(len(states))
        ]
        return graphs.reduced(graph, self._cells)
