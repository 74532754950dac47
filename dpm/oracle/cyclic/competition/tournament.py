"""Choosing the winners: each proof runs beside those that may finish the same root and cell.

A proof wins if no rival has a lower rank. So each state of the candidates is paired with a
**field**: the rivals that have read the same slots, each with its standing against this proof.
For the root k.a.t.a.b, whose vowels may be left out, the proof that keeps the first a has

    after k      itself and the rest, all level
    after k.a    itself, and a rival that left the a out and is BETTER

If that rival comes to the place of the proof, or ends the word, the proof has lost and its path is
cut. If the rival fails first, as *ktab does, it leaves the field. Where this differs by letters or
cells, the arc is split and gets a guard.

This is the subset construction for the complement of "some rival is better". A field says only how
each rival stands to the proof, and not to the other rivals, which would take far more states.
"""

from __future__ import annotations

import functools
import heapq
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dpm.bits import Numbers, refine, union
from dpm.cells import Cells
from dpm.oracle.cyclic import graphs
from dpm.oracle.cyclic.competition.endings import Endings
from dpm.oracle.cyclic.competition.rivals import Rivals
from dpm.oracle.cyclic.competition.standings import LEVEL, Order, Standing
from dpm.oracle.cyclic.events import (
    GUARDED,
    Arc,
    Close,
    Digits,
    Event,
    Events,
    Graph,
    Rank,
    Read,
    Unclosed,
    digits_of,
)
from dpm.oracle.cyclic.machines import in_flow_order

# Large fields cost time long before they make many states.
_RIVALS_A_STATE = 60


class Rival(NamedTuple):
    place: int
    standing: Standing


# A proof is in its own field, as a level rival, since others branch off from it.
Field = frozenset[Rival]


class Contender(NamedTuple):
    """What a proof carries while the root is open: its field at the last slot, and digits since."""

    field: Field
    digits: Digits


class _Arrival(NamedTuple):
    """A rival after the next slot, with the letters and cells for which it gets there."""

    rival: Rival
    letters: int
    cells: Cells


def _parts(whole: int, sets: Iterable[int]) -> list[int]:
    """Split a set until each part lies inside or outside each of some others."""
    return functools.reduce(refine, dict.fromkeys(sets), [whole])


class Tournament:
    def __init__(self, graph: Graph, order: Order, cells: Cells, most: int) -> None:
        self._graph, self._order, self._cells, self._most = graph, order, cells, most
        self._viable = graphs.viable(graph, cells)
        self._compared = 0
        self._endings = Endings(graph, order, cells)
        self._rivals = Rivals(graph, self._viable, self._endings, cells, most)
        self._arrivals = functools.cache(self._find_arrivals)
        self._read = functools.cache(self._find_read)
        self._field = functools.cache(self._find_field)
        self._lost = functools.cache(self._find_lost)
        self._place = functools.cache(self._rivals.place)
        self._advanced = functools.cache(order.advanced)
        self._strongest = functools.cache(order.strongest)

    def winners(self) -> Graph:
        """The graph of just the winning proofs."""
        start = Contender(frozenset([Rival(self._rivals.place((), 0), LEVEL)]), ())
        # A state of the candidates with a contender, or with None once the root is closed.
        states: list[tuple[int, Contender | None]] = [(0, start)]
        numbers, reach = Numbers({states[0]: 0}), [self._cells]
        found: dict[int, list[Arc]] = {}
        # A state is only worked out once some cell gets there. It waits for those before it, so
        # that its cells arrive together.
        turns = in_flow_order([0], [[arc.target for arc in arcs] for arcs in self._graph])
        agenda, queued = [(0, 0)], {0}
        while agenda:
            queued.remove(number := heapq.heappop(agenda)[1])
            if number not in found:
                found[number] = []
                for (steps, cells, events, state), moved in self._arcs(*states[number]):
                    target = numbers[state, moved]
                    if target == len(states):
                        states.append((state, moved))
                        reach.append(0)
                    found[number].append(Arc(steps, cells, events, target))
            for arc in found[number]:
                more = reach[number] & arc.cells & self._viable[states[arc.target][0]]
                if more | reach[arc.target] != reach[arc.target]:
                    reach[arc.target] |= more
                    if arc.target not in queued:
                        queued.add(arc.target)
                        heapq.heappush(agenda, (turns[states[arc.target][0]], arc.target))
            if len(found) > self._most:
                raise Unclosed("has a competition with more states than the limit states allows")
        graph = [
            [arc for arc in found.get(n, ()) if arc.cells & reach[n] and arc.target in found]
            for n in range(len(states))
        ]
        return graphs.reduced(graph, self._cells)

    def _arcs(
        self, state: int, contender: Contender | None
    ) -> Iterator[tuple[Arc, Contender | None]]:
        """What is left of a state's arcs for one contender, each with what it becomes."""
        for arc in self._graph[state]:
            possible = arc.cells & self._viable[arc.target]
            lost = 0 if contender else self._endings.beaten(state, arc)
            for events, cells, moved in self._through(arc, 0, contender, possible & ~lost):
                if cells == possible:
                    yield Arc(arc.steps, arc.cells, events, arc.target), moved
                elif cells:
                    steps = arc.steps if GUARDED in arc.steps else (*arc.steps, GUARDED)
                    yield Arc(steps, cells, events, arc.target), moved

    def _through(
        self, arc: Arc, index: int, contender: Contender | None, cells: Cells
    ) -> Iterator[tuple[Events, int, Contender | None]]:
        """The ways through an arc from one event on, with the cells in which they may win."""
        if contender is None or index == len(arc.events):
            yield arc.events[index:], cells, contender
            return
        event, (field, digits) = arc.events[index], contender
        ways: list[tuple[Event, int, Contender | None]] = [(event, cells, contender)]
        if isinstance(event, Read):
            place = self._place(arc.events[index + 1 :], arc.target)
            survivals = self._read(contender, place, event.letters)
            ways = [(read, cells & held, moved) for read, held, moved in survivals]
        elif isinstance(event, Rank):
            ways = [(event, cells, Contender(field, digits + event.digits))]
        elif isinstance(event, Close):
            endings = self._endings.along(digits + digits_of(arc.events[index:]), cells, arc.target)
            lost = union(held & self._lost(field, ours) for ours, held in endings.items() if held)
            ways = [(event, cells & ~lost, None)]
        for first, held, moved in ways:
            if held:
                for events, left, last in self._through(arc, index + 1, moved, held):
                    yield (first, *events), left, last

    def _find_arrivals(self, contender: Contender) -> dict[int, list[_Arrival]]:
        """Where the next slot takes the rivals, by place."""
        cells: dict[tuple[int, Standing, int], int] = {}
        for place, standing in contender.field:
            for digits, letters, held, target in self._rivals.moves[place]:
                if after := self._advanced(standing, contender.digits, digits):
                    key = (target, after, letters)
                    cells[key] = cells[key] | held if key in cells else held
        found: dict[int, list[_Arrival]] = {}
        for (place, standing, letters), held in cells.items():
            found.setdefault(place, []).append(_Arrival(Rival(place, standing), letters, held))
        return found

    def _find_read(
        self, contender: Contender, place: int, letters: int
    ) -> list[tuple[Read, int, Contender]]:
        """The letters and cells with which a proof survives a slot, and what it becomes."""
        itself, together = Rival(place, LEVEL), self._rivals.together[place]
        arrivals = [
            (rival, theirs, held)
            for other, arriving in self._arrivals(contender).items()
            if other in together
            for rival, theirs, cells in arriving
            if theirs & letters and (held := cells & together[other])
        ]
        self._compared += len(arrivals)
        if self._compared > _RIVALS_A_STATE * self._most:
            raise Unclosed("has more rivals than the limit states allows")
        found: dict[tuple[int, Field], int] = {}
        for alike in _parts(letters, [theirs for _, theirs, _ in arrivals]):
            present: dict[Rival, int] = {}
            for rival, theirs, cells in arrivals:
                if theirs & alike:
                    present[rival] = present[rival] | cells if rival in present else cells
            fields: dict[Field, int] = {}
            for part in _parts(present.get(itself, 0), present.values()):
                field = self._field(frozenset([r for r, cells in present.items() if cells & part]))
                if itself in field:
                    fields[field] = fields.get(field, 0) | part
            for field, cells in fields.items():
                found[cells, field] = found.get((cells, field), 0) | alike
        return [(Read(read), cells, Contender(field, ())) for (cells, field), read in found.items()]

    def _find_field(self, rivals: frozenset[Rival]) -> Field:
        """Those that no other outdoes at their own place."""
        by_place: dict[int, list[Standing]] = {}
        for place, standing in rivals:
            by_place.setdefault(place, []).append(standing)
        return frozenset(
            [
                Rival(place, standing)
                for place, standings in by_place.items()
                for standing in self._strongest(frozenset(standings))
            ]
        )

    def _find_lost(self, field: Field, ours: Digits) -> int:
        """If the root ends here and the proof with these digits: where a rival beats it."""
        return union(
            cells
            for place, standing in field
            for theirs, cells in self._rivals.closings[place].items()
            if self._order.wins(standing, ours, theirs)
        )
