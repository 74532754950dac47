"""Trimming a graph of proofs, and seeing it as a machine over some of its events.

An arc holds several steps and events, and a machine's edge has one label. So `projected` spreads
each arc over a chain of edges, with a midway state between each two:

    3 --stem:9 syllabify:60 / Read(t) Write(t)--> 5     3 -stem:9-> . -syllabify:60-> . -slot t-> 5
"""

from __future__ import annotations

import graphlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from dpm.cells import Cells
from dpm.oracle.cyclic.events import Arc, Graph, ends, reads
from dpm.oracle.cyclic.machines import ANY, Edge, Machine, determinized, minimized, viable_cells

# The labels that may stand in one place of an arc, each with its letters.
Options = tuple[tuple[Any, int], ...]
# What is left of an arc, and its target.
_Midway = tuple[tuple[Options, ...], int]


def viable(graph: Graph, cells: Cells) -> list[int]:
    """The cells in which each state has a proof."""
    final = {arc.target for arcs in graph for arc in arcs if ends(arc.events)}
    return viable_cells([[(a.cells, a.target) for a in arcs] for arcs in graph], cells, final)


def traversed(graph: Graph, cells: Cells) -> list[int]:
    """The cells in which some proof passes through each state."""
    backwards: list[list[tuple[int, int]]] = [[] for _ in graph]
    for state, arcs in enumerate(graph):
        for arc in arcs:
            backwards[arc.target].append((arc.cells, state))
    reached = viable_cells(backwards, cells, [0])
    return [before & after for before, after in zip(reached, viable(graph, cells), strict=True)]


def reduced(graph: Graph, cells: Cells) -> Graph:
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
        state: [a.target for a in arcs if not reads(a.events)] for state, arcs in enumerate(graph)
    }
    return list(graphlib.TopologicalSorter(onward).static_order())


def projected(
    graph: Graph,
    labels: Callable[[Arc], Iterable[Options]],
    cells: Cells,
    most: int,
    viable_in: list[int] | None,
) -> Machine:
    """The minimal deterministic machine over the labels that each arc stands for.

    Without the cells that each state is `viable_in`, those of the arcs are left out.
    """
    alive = list(viable_in or [cells] * len(graph))
    numbers: dict[_Midway, int] = {}
    midways: list[_Midway] = []

    def leaving(options: tuple[Options, ...], held: int, target: int) -> Iterator[Edge]:
        following = target
        if options[1:]:
            following = numbers.setdefault((options[1:], target), len(alive))
            if following == len(alive):
                midways.append((options[1:], target))
                alive.append(alive[target])
        for label, letters in options[0] if options else [(None, ANY)]:
            yield label, letters, held, following

    def edges(state: int) -> Iterator[Edge]:
        if state >= len(graph):
            options, target = midways[state - len(graph)]
            yield from leaving(options, cells, target)
            return
        for arc in graph[state]:
            yield from leaving(tuple(labels(arc)), arc.cells if viable_in else cells, arc.target)

    return minimized(determinized(0, edges, alive.__getitem__, cells, most))
