"""Candidates as their rivals see them: from slot to slot, with only their ranks and cells.

Two proofs compete if they read the same root, whatever their clauses and texts. So here the graph
is cut at its `Read` events. A **place** is where a proof stands just after one, and a **move**
leads to the next place:

    Read(t) Write Rank(0) | Write(i) Rank(1) Read(k) | ...     is the move (0 1, k)

Places that go on alike are one. The product of this automaton with itself says which two places
can both finish one root in one cell. Only those need ever be compared.
"""

from __future__ import annotations

import functools
from typing import NamedTuple

from dpm.bits import Numbers, union
from dpm.cells import Cells
from dpm.oracle.cyclic.competition.endings import Endings, Ranked
from dpm.oracle.cyclic.events import Close, Digits, Events, Graph, Rank, Read, Unclosed, digits_of
from dpm.oracle.cyclic.machines import ANY, Edge, Machine, blocks, viable_cells

# The events that are left of an arc, and its target.
_Midway = tuple[Events, int]
# The digits up to the next slot, its letters, and the midway after it. The root's end has ANY.
_Way = tuple[Digits, int, int]
# Pairs are cheap beside states.
_PAIRS_A_STATE = 8


class Move(NamedTuple):
    """The digits up to the next slot, the letters of that slot, and the place after it."""

    digits: Digits
    letters: int
    cells: Cells
    target: int


def _ranking(events: Events) -> Events:
    return tuple([event for event in events if isinstance(event, Read | Rank | Close)])


class Rivals:
    def __init__(
        self, graph: Graph, viable: list[int], endings: Endings, cells: Cells, most: int
    ) -> None:
        self._graph, self._viable, self._endings = graph, viable, endings
        self._ways = functools.cache(self._find_ways)
        self._midways = Numbers[_Midway]({((), 0): 0})
        machine: Machine = []
        while len(machine) < len(self._midways):
            for midway in list(self._midways)[len(machine) :]:
                ways = self._ways(*midway).items()
                machine.append([(d, letters, held, to) for (d, letters, to), held in ways if held])
        self._places = blocks(machine)
        self.moves: dict[int, list[Move]] = {}
        # For each place, the best endings if the root ends there.
        self.closings: dict[int, Ranked] = {}
        for place, edges in dict(zip(self._places, machine, strict=True)).items():
            self.moves[place] = self._moves([edge for edge in edges if edge[1] != ANY])
            self.closings[place] = {d: held for d, letters, held, _ in edges if letters == ANY}
        # For each place: those that one root may reach with it, and the cells where both may end.
        self.together = self._find_together(cells, _PAIRS_A_STATE * most)

    def place(self, events: Events, target: int) -> int:
        """The place of a proof that has these events left of an arc."""
        return self._places[self._midways[_ranking(events), target]]

    def _moves(self, edges: list[Edge]) -> list[Move]:
        joined: dict[tuple[Digits, int, int], int] = {}
        for digits, letters, cells, midway in edges:
            key = (digits, cells, self._places[midway])
            joined[key] = joined.get(key, 0) | letters
        return [Move(digits, letters, c, target) for (digits, c, target), letters in joined.items()]

    def _find_ways(self, events: Events, state: int) -> dict[_Way, int]:
        """Each way to the next slot or to the end of the word, with its cells."""
        for at, event in enumerate(events):
            if isinstance(event, Read):
                following = self._midways[events[at + 1 :], state]
                return {(digits_of(events[:at]), event.letters, following): self._viable[state]}
            if isinstance(event, Close):
                endings = self._endings.along(digits_of(events), -1, state)
                return {(digits, ANY, 0): held for digits, held in endings.items()}
        digits, found = digits_of(events), dict[_Way, int]()
        for arc in self._graph[state]:
            for (more, letters, to), held in self._ways(_ranking(arc.events), arc.target).items():
                way = (digits + more, letters, to)
                found[way] = found.get(way, 0) | held & arc.cells
        return found

    def _find_together(self, cells: Cells, most: int) -> dict[int, dict[int, int]]:
        ending = {place: union(found.values()) for place, found in self.closings.items()}
        # For each place: by letters and then by cells, the places that follow.
        steps: dict[int, dict[int, dict[int, set[int]]]] = {place: {} for place in self.moves}
        for place, moves in self.moves.items():
            for _, letters, held, target in moves:
                steps[place].setdefault(letters, {}).setdefault(held, set()).add(target)
        pairs = [(self._places[0], self._places[0])]
        # In the automaton of pairs, state 0 stands for the end of both.
        numbers, edges = {pairs[0]: 1}, [list[tuple[int, int]]()]
        for one, other in pairs:
            out = {0: ending[one] & ending[other]}
            for both, lefts, rights in _meetings(steps[one], steps[other]):
                for left in lefts:
                    for right in rights:
                        pair = (left, right) if left < right else (right, left)
                        number = numbers.setdefault(pair, len(pairs) + 1)
                        if number > len(pairs):
                            pairs.append(pair)
                        out[number] = out[number] | both if number in out else both
            edges.append([(both, number) for number, both in out.items() if both])
            if len(pairs) > most:
                raise Unclosed("has more rivals than the limit states allows")
        viable = viable_cells(edges, cells, [0])
        together: dict[int, dict[int, int]] = {place: {} for place in self.moves}
        for (one, other), number in numbers.items():
            if viable[number]:
                together[one][other] = together[other][one] = viable[number]
        return together


def _meetings(
    ours: dict[int, dict[int, set[int]]], theirs: dict[int, dict[int, set[int]]]
) -> list[tuple[int, set[int], set[int]]]:
    """The moves of two places that share a letter and cells: those cells, and the targets."""
    return [
        (both, lefts, rights)
        for our_letters, our_moves in ours.items()
        for their_letters, their_moves in theirs.items()
        if our_letters & their_letters
        for our_cells, lefts in our_moves.items()
        for their_cells, rights in their_moves.items()
        if (both := our_cells & their_cells)
    ]
