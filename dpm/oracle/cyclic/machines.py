"""Determinizing and minimizing automata whose edges carry a set of letters and a set of cells.

`determinized` is the subset construction. Letters are split only as far as the edges differ:

    0 -t;k-> 1      0 -k;h-> 2        become        {0} -t-> {1}    {0} -k-> {1, 2}    {0} -h-> {2}

`blocks` is partition refinement, as in Moore's algorithm, which visits only the states whose
successors have just moved. It merges states that are bisimilar, so it is also safe on a machine
that is not deterministic. A path holds in the cells that all its edges have.
"""

from __future__ import annotations

import functools
import heapq
from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

from dpm.bits import refine, union
from dpm.cells import Cells
from dpm.oracle.cyclic.events import Unclosed

State = TypeVar("State", bound=Hashable)
# A label, letters, cells and a target. An arc that tests no letter has ANY, and None is epsilon.
Edge = tuple[Any, int, int, Any]
Machine = list[list[Edge]]
ANY = -1
# How many subsets may differ from others in their cells alone.
_MOST_BY_CELLS = 1500
_REMEMBERED = 4096


def determinized(
    start: State,
    edges: Callable[[State], Iterable[Edge]],
    viable: Callable[[State], int],
    cells: Cells,
    most: int,
) -> Machine:
    """One edge for each label and letter, where the cells allow. Epsilon edges form no cycle.

    Edges with letters have the union of their cells, and a subset holds each state with those that
    it is still owed. Other edges stay apart by their cells, or affix slots would multiply. Where
    many lexical classes part ways within the root, what is owed multiplies too. Then all edges stay
    apart, and a walk follows several paths. `viable` gives the cells in which a state can end.
    """
    moves: dict[State, dict[Any, dict[int, dict[State, int]]]] = {}

    def moves_of(state: State) -> dict[Any, dict[int, dict[State, int]]]:
        if state not in moves:
            found: dict[Any, dict[int, dict[State, int]]] = {}
            for label, letters, held, target in edges(state):
                if label is None:
                    _gather(found, moves_of(target), held)
                elif held := held & viable(target):
                    _gather(found, {label: {letters: {target: held}}}, held)
            moves[state] = found
        return moves[state]

    try:
        return _subsets(start, moves_of, viable, cells, most, join=True)
    except _OwesTooMuch:
        return _subsets(start, moves_of, viable, cells, most, join=False)


class _OwesTooMuch(Exception):
    pass


def _subsets(
    start: State,
    moves_of: Callable[[State], dict[Any, dict[int, dict[State, int]]]],
    viable: Callable[[State], int],
    cells: Cells,
    most: int,
    join: bool,
) -> Machine:
    subsets = [[(start, viable(start))]]
    numbers = {frozenset(subsets[0]): 0}
    machine: Machine = []
    # The subsets' states without their cells, to see how often cells alone make a new one.
    plain: set[frozenset[State]] = set()

    @functools.lru_cache(_REMEMBERED)
    def leading_to(targets: tuple[tuple[State, int], ...], joined: bool) -> list[tuple[int, int]]:
        """The cells and subset of each edge. Many letters have the same targets."""
        found = []
        for held, owing in _by_cells(dict(targets), joined):
            # The cells that the edge keeps out make no difference, so all states get them.
            following = [
                (state, viable(state) if owed == held else owed | viable(state) & ~held)
                for state, owed in owing.items()
            ]
            number = numbers.setdefault(frozenset(following), len(subsets))
            if number == len(subsets):
                subsets.append(following)
                plain.add(frozenset(owing))
            found.append((held, number))
        return found

    for subset in subsets:
        found: dict[Any, dict[int, dict[State, int]]] = {}
        for state, owed in subset:
            _gather(found, moves_of(state), owed)
        # An edge that keeps out none of the cells that can arrive need test none.
        out, arriving = [], union(owed for _, owed in subset) if machine else cells
        for label, by_letters in found.items():
            for letters, targets in _disjoint(by_letters):
                for held, number in leading_to(tuple(targets.items()), join and letters != ANY):
                    out.append((label, letters, cells if held == arriving else held, number))
        machine.append(out)
        if join and len(subsets) - len(plain) > _MOST_BY_CELLS:
            raise _OwesTooMuch
        if len(subsets) > most:
            raise Unclosed("has an automaton with more states than the limit states allows")
    return machine


def _by_cells(targets: dict[State, int], joined: bool) -> Iterable[tuple[int, dict[State, int]]]:
    if joined:
        return [(union(targets.values()), targets)]
    groups: dict[int, dict[State, int]] = {}
    for target, held in targets.items():
        groups.setdefault(held, {})[target] = held
    return groups.items()


def _gather(
    found: dict[Any, dict[int, dict[State, int]]],
    more: dict[Any, dict[int, dict[State, int]]],
    cells: Cells,
) -> None:
    for label, by_letters in more.items():
        for letters, targets in by_letters.items():
            known = None
            for target, held in targets.items():
                if held := held & cells:
                    known = known or found.setdefault(label, {}).setdefault(letters, {})
                    known[target] = known[target] | held if target in known else held


def _disjoint(by_letters: dict[int, dict[State, int]]) -> Iterable[tuple[int, dict[State, int]]]:
    if len(by_letters) == 1:
        return by_letters.items()
    parts = [union(by_letters)]
    for letters in by_letters:
        parts = refine(parts, letters)
    found = []
    for part in parts:
        merged: dict[State, int] = {}
        for letters, targets in by_letters.items():
            if letters & part:
                for target, held in targets.items():
                    merged[target] = merged.get(target, 0) | held
        found.append((part, merged))
    return found


def _joined(edges: list[Edge], block: list[int]) -> dict[tuple[Any, int, int], int]:
    found: dict[tuple[Any, int, int], int] = {}
    for label, letters, cells, target in edges:
        key = (label, cells, block[target])
        found[key] = found.get(key, 0) | letters
    return found


def blocks(machine: Machine) -> list[int]:
    """A number for each state, which those with the same futures share."""
    sources: list[list[int]] = [[] for _ in machine]
    for state, edges in enumerate(machine):
        for edge in edges:
            sources[edge[3]].append(state)
    block, sizes = [0] * len(machine), [len(machine)]
    # Only a state with an arc into a new block can have to leave its own.
    stirred: Iterable[int] = range(len(machine))
    while stirred:
        groups: dict[int, dict[Hashable, list[int]]] = {}
        for state in stirred:
            signature = frozenset(_joined(machine[state], block).items())
            groups.setdefault(block[state], {}).setdefault(signature, []).append(state)
        moved = []
        for old, split in groups.items():
            parts = sorted(split.values(), key=len)
            for part in parts[: -1 if sum(map(len, parts)) == sizes[old] else None]:
                sizes[old] -= len(part)
                for state in part:
                    block[state] = len(sizes)
                sizes.append(len(part))
                moved += part
        stirred = {source for state in moved for source in sources[state]}
    return block


def minimized(machine: Machine) -> Machine:
    """States with the same futures become one. So do arcs that differ only in their letters."""
    block = blocks(machine)
    member = {number: state for state, number in enumerate(block)}
    order, numbers, result = [block[0]], {block[0]: 0}, []
    for number in order:
        out = []
        merged = _joined(machine[member[number]], block).items()
        for (label, cells, target), letters in merged:
            if target not in numbers:
                numbers[target] = len(order)
                order.append(target)
            out.append((label, letters, cells, numbers[target]))
        result.append(out)
    return result


def viable_cells(
    edges: list[list[tuple[int, int]]], cells: Cells, ends: Iterable[int]
) -> list[int]:
    """For each state, given its arcs' cells and targets, the cells in which it reaches an end."""
    sources: list[list[tuple[int, int]]] = [[] for _ in edges]
    for state, out in enumerate(edges):
        for held, target in out:
            sources[target].append((held, state))
    viable, ends = [0] * len(edges), sorted(set(ends))
    for state in ends:
        viable[state] = cells
    # A state waits for those that it leads to, or each of their gains would be handed on by itself.
    places = in_flow_order(ends, [[source for _, source in arcs] for arcs in sources])
    order = list(places)
    agenda = sorted(places[state] for state in ends)
    queued = set(agenda)
    while agenda:
        queued.remove(place := heapq.heappop(agenda))
        own = viable[order[place]]
        for held, source in sources[order[place]]:
            more = viable[source] | (own if held == cells else held & own)
            if more != viable[source]:
                viable[source] = more
                if places[source] not in queued:
                    queued.add(places[source])
                    heapq.heappush(agenda, places[source])
    return viable


def in_flow_order(starts: list[int], following: list[list[int]]) -> dict[int, int]:
    """Each state's place in reverse postorder: but for loops, it is after all that lead to it."""
    seen: set[int] = set()
    finished, path = [], [(-1, iter(starts))]
    while path:
        for state in path[-1][1]:
            if state not in seen:
                seen.add(state)
                path.append((state, iter(following[state])))
                break
        else:
            finished.append(path.pop()[0])
    return {state: place for place, state in enumerate(reversed(finished[:-1]))}
