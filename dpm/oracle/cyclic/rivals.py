"""Candidates as their rivals see them: from slot to slot, with only their ranks and cells."""

from __future__ import annotations

import functools
from typing import cast

from dpm.bits import Numbers, union
from dpm.oracle.cyclic.endings import Endings
from dpm.oracle.cyclic.events import CLOSE, RANK, READ, Digits, Event, Graph, Unclosed, digits_of
from dpm.oracle.cyclic.machines import ANY, Machine, blocks, viable_cells

# The events that are left of an arc, and its target.
Midway = tuple[tuple[Event, ...], int]
# The digits up to the next slot, its letters, the cells, and the place after it.
Move = tuple[Digits, int, int, int]
# Pairs are cheap beside states.
_PAIRS_A_STATE = 8


class Rivals:
    """A place is where a proof stands after a slot. Those that go on alike are one."""

    def __init__(
        self, graph: Graph, viable: list[int], endings: Endings, cells: int, most: int
    ) -> None:
        self._graph, self._viable, self._endings = graph, viable, endings
        self._onward = functools.cache(self._find_onward)
        self._numbers = Numbers[Midway]({((), 0): 0})
        machine: Machine = []
        while len(machine) < len(self._numbers):
            for midway in list(self._numbers)[len(machine) :]:
                onward = self._onward(*midway).items()
                machine.append([(*key[:2], held, key[2]) for key, held in onward if held])
        self._places = blocks(machine)
        self.moves: dict[int, list[Move]] = {}
        # For each place, the digits of the best endings if the root ends there, with their cells.
        self.closings: dict[int, list[tuple[Digits, int]]] = {}
        for place, edges in dict(zip(self._places, machine, strict=True)).items():
            moves: dict[tuple[Digits, int, int], int] = {}
            for digits, letters, held, target in edges:
                if letters != ANY:
                    key = (digits[1:], held, self._places[target])
                    moves[key] = moves.get(key, 0) | letters
            self.moves[place] = [(d, letters, c, t) for (d, c, t), letters in moves.items()]
            self.closings[place] = [(d[1:], c) for d, letters, c, _ in edges if letters == ANY]
        self.together = self._find_together(cells, _PAIRS_A_STATE * most)

    def place(self, events: tuple[Event, ...], target: int) -> int:
        return self._places[self._numbers[_ranking(events), target]]

    def _find_onward(
        self, events: tuple[Event, ...], state: int
    ) -> dict[tuple[Digits, int, int], int]:
        """The cells of each way on: its kind and digits, its letters, and where it leads."""
        at = next((n for n, (kind, _) in enumerate(events) if kind != RANK), len(events))
        digits, found = digits_of(events[:at]), dict[tuple[Digits, int, int], int]()
        if at == len(events):
            for arc in self._graph[state]:
                for (rest, *way), held in self._onward(_ranking(arc.events), arc.target).items():
                    key = ((rest[0], *digits, *rest[1:]), way[0], way[1])
                    found[key] = found.get(key, 0) | held & arc.cells
        elif events[at][0] == READ:
            following = self._numbers[events[at + 1 :], state]
            found[(READ, *digits), cast(int, events[at][1]), following] = self._viable[state]
        else:
            for rest, held in self._endings.along(digits_of(events), -1, state).items():
                found[(CLOSE, *rest), ANY, 0] = held
        return found

    def _find_together(self, cells: int, most: int) -> dict[tuple[int, int], int]:
        """For two places that one root may reach, the cells in which both may finish it."""
        ending = {place: union(c for _, c in found) for place, found in self.closings.items()}
        steps: dict[int, dict[int, dict[int, int]]] = {}
        for place, moves in self.moves.items():
            by_letters = steps[place] = {}
            for _, letters, held, target in moves:
                targets = by_letters.setdefault(letters, {})
                targets[target] = targets.get(target, 0) | held
        pairs = [(self._places[0],) * 2]
        # State 0 stands for the end of both.
        numbers, edges = {pairs[0]: 1}, [list[tuple[int, int]]()]
        for one, other in pairs:
            out = {0: ending[one] & ending[other]}
            for mine, my_targets in steps[one].items():
                for theirs, their_targets in steps[other].items():
                    for left, held in my_targets.items() if mine & theirs else ():
                        for right, too in their_targets.items():
                            if both := held & too:
                                pair = (left, right) if left < right else (right, left)
                                number = numbers.setdefault(pair, len(pairs) + 1)
                                if number > len(pairs):
                                    pairs.append(pair)
                                out[number] = out.get(number, 0) | both
            edges.append([(both, number) for number, both in out.items() if both])
            if len(pairs) > most:
                raise Unclosed("has more rivals than the limit states allows")
        viable = viable_cells(edges, cells, [0])
        together = {pair: viable[number] for pair, number in numbers.items() if viable[number]}
        return together | {pair[::-1]: both for pair, both in together.items()}


def _ranking(events: tuple[Event, ...]) -> tuple[Event, ...]:
    return tuple([event for event in events if event[0] in (READ, RANK, CLOSE)])
