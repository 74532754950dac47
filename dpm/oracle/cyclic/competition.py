"""Choosing the winners: each proof runs beside those that may finish the same root and cell."""

from __future__ import annotations

import functools
from bisect import bisect_left
from collections import deque
from collections.abc import Iterator
from typing import Any, cast

from dpm.bits import refine, union
from dpm.oracle.cyclic import graphs
from dpm.oracle.cyclic.endings import Endings
from dpm.oracle.cyclic.events import (
    CLOSE,
    GUARDED,
    RANK,
    READ,
    Arc,
    Digits,
    Event,
    Graph,
    Unclosed,
    digits_of,
)
from dpm.oracle.cyclic.rivals import Rivals
from dpm.oracle.cyclic.standings import Order, Run, Standing

# The runs after the last slot, the proof's own among them.
Field = frozenset[Run]
# A field and the proof's own standing. It is None once the root is closed.
Entrant = tuple[Field, Standing] | None
# Large fields cost time long before they make many states.
_RUNS_A_STATE = 60


class Tournament:
    def __init__(self, graph: Graph, order: Order, cells: int, most: int) -> None:
        self._graph, self._order, self._cells, self._most = graph, order, cells, most
        self._viable = graphs.viable(graph, cells)
        self._compared = 0
        self._endings = Endings(graph, order, cells)
        self._rivals = Rivals(graph, self._viable, self._endings, cells, most)
        self._onward = functools.cache(self._find_onward)
        self._read = functools.cache(self._find_read)
        self._results = functools.cache(self._find_results)
        self._settled = functools.cache(order.settled)

    def _find_onward(self, field: Field) -> dict[int, list[tuple[Standing, int, int]]]:
        """For each place after the next slot: the standing, letters and cells of a run to it."""
        found: dict[int, list[tuple[Standing, int, int]]] = {}
        for place, (rank, lead) in field:
            for digits, letters, cells, target in self._rivals.moves[place]:
                found.setdefault(target, []).append(((rank, lead + digits), letters, cells))
        return found

    def _find_read(self, field: Field, own: Run, letters: int) -> list[tuple[int, int, Entrant]]:
        """The letters and cells with which a run survives a slot, and what it becomes."""
        together = self._rivals.together
        runs = [
            ((place, standing), theirs, cells & both)
            for place, arriving in self._onward(field).items()
            if (both := together.get((own[0], place)))
            for standing, theirs, cells in arriving
            if theirs & letters and cells & both
        ]
        self._compared += len(runs)
        if self._compared > _RUNS_A_STATE * self._most:
            raise Unclosed("has more rivals than the limit states allows")
        found: dict[tuple[int, Entrant], int] = {}
        for atom in functools.reduce(refine, {theirs for _, theirs, _ in runs}, [letters]):
            reached: dict[Run, int] = {}
            for run, theirs, cells in runs:
                if theirs & atom:
                    reached[run] = reached.get(run, 0) | cells
            outcomes: dict[Entrant, int] = {}
            tests = dict.fromkeys(reached.values())
            for part in functools.reduce(refine, tests, [reached.get(own, 0)]):
                kept = self._settled(frozenset(run for run in reached if reached[run] & part))
                if own in kept:
                    entrant = (frozenset(kept.values()), kept[own][1])
                    outcomes[entrant] = outcomes.get(entrant, 0) | part
            for moved, cells in outcomes.items():
                found[cells, moved] = found.get((cells, moved), 0) | atom
        return [(atoms, cells, moved) for (cells, moved), atoms in found.items()]

    def _find_results(self, field: Field) -> tuple[list[Any], list[int]]:
        """If the root ends here: the keys of all results, and the cells that have a better one."""
        results: dict[Any, int] = {}
        for place, (rank, lead) in field:
            for digits, cells in self._rivals.closings[place]:
                key = self._order.key(rank, lead + digits)
                results[key] = results.get(key, 0) | cells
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
        field, (rank, lead) = entrant
        kind, value = event = arc.events[index]
        ways: list[tuple[Event, int, Entrant]] = [(event, cells, entrant)]
        if kind == READ:
            own = (self._rivals.place(arc.events[index + 1 :], arc.target), entrant[1])
            moves = self._read(field, own, value)
            ways = [((READ, letters), cells & held, moved) for letters, held, moved in moves]
        elif kind == RANK:
            ways = [(event, cells, (field, (rank, lead + cast(Digits, value))))]
        elif kind == CLOSE:
            keys, better = self._results(field)
            endings = self._endings.along(lead + digits_of(arc.events[index:]), cells, arc.target)
            places = ((bisect_left(keys, self._order.key(rank, d)), c) for d, c in endings.items())
            ways = [(event, cells & ~union(held & better[n] for n, held in places), None)]
        for first, held, moved in ways:
            if held & self._viable[arc.target]:
                for events, left, last in self._through(arc, index + 1, moved, held):
                    yield (first, *events), left, last

    def _arcs(self, state: int, entrant: Entrant) -> Iterator[tuple[Arc, Entrant]]:
        for arc in self._graph[state]:
            possible = arc.cells & self._viable[arc.target]
            lost = 0 if entrant else self._endings.beaten(state, arc)
            for events, cells, moved in self._through(arc, 0, entrant, possible & ~lost):
                if cells == possible:
                    yield arc._replace(events=events), moved
                elif cells:
                    steps = arc.steps if GUARDED in arc.steps else (*arc.steps, GUARDED)
                    yield Arc(steps, cells, events, arc.target), moved

    def winners(self) -> Graph:
        """The graph of just the winning proofs."""
        standing: Standing = (0, ())
        field = frozenset([(self._rivals.place((), 0), standing)])
        states: list[tuple[int, Entrant]] = [(0, (field, standing))]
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
                raise Unclosed("has a competition with more states than the limit states allows")
        graph = [
            [arc for arc in found.get(n, ()) if arc.cells & reach[n] and arc.target in found]
            for n in range(len(states))
        ]
        return graphs.reduced(graph, self._cells)
