"""Trimming a graph of proofs, and seeing it as a machine over some of its events."""

from __future__ import annotations

import graphlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from dpm.oracle.cyclic.events import END, READ, Arc, Graph
from dpm.oracle.cyclic.machines import ANY, Edge, Machine, determinized, minimized, viable_cells

# A label with its letters, and all those that may stand in one place of an arc.
Choice = tuple[tuple[Any, int], ...]
# What is left of an arc, and its target.
_Midway = tuple[tuple[Choice, ...], int]


def viable(graph: Graph, cells: int) -> list[int]:
    """The cells in which each state has a proof."""
    ends = {a.target for arcs in graph for a in arcs if a.events and a.events[-1][0] == END}
    return viable_cells([[(a.cells, a.target) for a in arcs] for arcs in graph], cells, ends)


def traversed(graph: Graph, cells: int) -> list[int]:
    """The cells in which some proof passes through each state."""
    backwards: list[list[tuple[int, int]]] = [[] for _ in graph]
    for state, arcs in enumerate(graph):
        for arc in arcs:
            backwards[arc.target].append((arc.cells, state))
    reached = viable_cells(backwards, cells, [0])
    return [before & after for before, after in zip(reached, viable(graph, cells), strict=True)]


def reduced(graph: Graph, cells: int) -> Graph:
    """The same proofs, without dead ends and with one state for those that go on alike."""
    alive = viable(graph, cells)
    machine: Machine = [
        [((a.steps, a.events), ANY, a.cells, a.target) for a in arcs if a.cells & alive[a.target]]
        for arcs in graph
    ]
    return [
        [Arc(steps, held, events, target) for (steps, events), _, held, target in edges]
        for edges in minimized(machine)
    ]


def without_reading(graph: Graph) -> list[int]:
    """The states, each after those that it reaches without a slot. Raises CycleError."""
    onward = {
        state: [a.target for a in arcs if all(kind != READ for kind, _ in a.events)]
        for state, arcs in enumerate(graph)
    }
    return list(graphlib.TopologicalSorter(onward).static_order())


def projected(
    graph: Graph,
    labels: Callable[[Arc], Iterable[Choice]],
    cells: int,
    most: int,
    viable_in: list[int] | None,
) -> Machine:
    """The minimal deterministic machine over the labels that each arc stands for.

    Without the cells that each state is `viable_in`, those of the arcs are left out.
    """
    alive = list(viable_in or [cells] * len(graph))
    numbers: dict[_Midway, int] = {}
    midways: list[_Midway] = []

    def leaving(choices: tuple[Choice, ...], held: int, target: int) -> Iterator[Edge]:
        following = target
        if choices[1:]:
            following = numbers.setdefault((choices[1:], target), len(alive))
            if following == len(alive):
                midways.append((choices[1:], target))
                alive.append(alive[target])
        for label, letters in choices[0] if choices else [(None, ANY)]:
            yield label, letters, held, following

    def edges(state: int) -> Iterator[Edge]:
        if state >= len(graph):
            choices, target = midways[state - len(graph)]
            yield from leaving(choices, cells, target)
            return
        for arc in graph[state]:
            yield from leaving(tuple(labels(arc)), arc.cells if viable_in else cells, arc.target)

    return minimized(determinized(0, edges, alive.__getitem__, cells, most))
