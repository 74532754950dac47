"""The oracle as a minimal acceptor over clause indices and guards, and as an OpenFst file.

Proof sequences share their beginnings and their ends. `1 2 4` and `1 3 4` become

    0 -1-> 1 -2-> 2 -4-> 3      and      1 -3-> 2

`accepting` is the incremental construction from sorted input of Daciuk, Mihov, Watson and Watson.
Once a sequence leaves the path of the one before, the rest of that path can get no more arcs. Each
of its states is then replaced by an equal one from a register, or is added to it.
"""

from __future__ import annotations

import importlib
import itertools
import os
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from dpm.bits import Numbers
from dpm.cells import Cells
from dpm.mcuf.terms import Clause
from dpm.morphology.regions import EVERYWHERE, Region
from dpm.oracle import table_format as layout
from dpm.oracle.json_rows import Records, pack

# What a guard says. The last three occur only in a cyclic oracle.
ROOT_OF = 0  # the root has `number` slots, within the region
WHERE = 1  # the root and the cell are within the region
NEXT_SLOT = 2  # the root goes on with a letter of the region's first slot
ROOT_ENDS = 3
DEFER = 4  # `number` goals wait, and the one after them goes first


class Guard(NamedTuple):
    """A generated clause."""

    kind: int
    region: Region = EVERYWHERE
    number: int = 0


class Automaton(NamedTuple):
    """Symbols count from 1: the grammar's clauses, then the guards. State 0 is the start."""

    arcs: list[list[tuple[int, int]]]
    finals: set[int]


def symbol_names(clauses: Sequence[Clause], guards: Sequence[Guard]) -> list[str]:
    """A name for each symbol from 1 on: the relation, file and line of a clause."""
    names: dict[str, None] = {}
    for clause in clauses:
        file, line, column = clause.place
        name = re.sub(r"[\s\0]", "_", f"{clause.relation}@{os.path.basename(file)}:{line}")
        options = (name, f"{name}:{column}", f"{name}:{column}#{clause.index}")
        names[next(option for option in options if option not in names)] = None
    return [*names, *(f"guard{index}" for index in range(1, len(guards) + 1))]


def accepting(sequences: Iterable[tuple[int, ...]]) -> Automaton:
    """The minimal acceptor of some sequences."""
    # The register: the number of each complete state, by whether it is final and by its arcs.
    numbers: dict[tuple[bool, tuple[tuple[int, int], ...]], int] = {}
    last: tuple[int, ...] = ()
    # The states along the last sequence, which may still get arcs.
    finals, arcs = [False], [list[tuple[int, int]]()]

    def close(depth: int) -> None:
        while len(arcs) > depth + 1:
            state = numbers.setdefault((finals.pop(), tuple(arcs.pop())), len(numbers))
            arcs[-1].append((last[len(arcs) - 1], state))

    for sequence in sorted(sequences):
        shared = 0
        while shared < len(last) and last[shared] == sequence[shared]:
            shared += 1
        close(shared)
        arcs += [[] for _ in sequence[shared:]]
        finals += [False] * (len(sequence) - shared)
        finals[-1], last = True, sequence
    close(0)
    # The start is made last, and must have the number 0.
    states, start = [*numbers, (finals[0], tuple(arcs[0]))][::-1], len(numbers)
    return Automaton(
        [[(symbol, start - to) for symbol, to in out] for _, out in states],
        {number for number, (final, _) in enumerate(states) if final},
    )


def as_openfst(oracle: Automaton, names: Sequence[str]) -> bytes:
    """The oracle in OpenFst's format, or nothing where pynini is not installed."""
    try:
        with warnings.catch_warnings():
            # A free-threaded Python takes its global lock back for pynini, and would warn of it.
            warnings.filterwarnings("ignore", "The global interpreter lock", RuntimeWarning)
            pynini = importlib.import_module("pynini")
    except ImportError:
        return b""
    fst = pynini.Fst()
    one = pynini.Weight.one(fst.weight_type())
    if oracle.finals:
        fst.add_states(len(oracle.arcs))
        fst.set_start(0)
    for state, arcs in enumerate(oracle.arcs):
        for symbol, target in arcs:
            fst.add_arc(state, pynini.Arc(symbol, symbol, one, target))
        if state in oracle.finals:
            fst.set_final(state)
    table = pynini.SymbolTable("clauses")
    for index, name in enumerate(["<epsilon>", *names]):
        table.add_symbol(name, index)
    fst.arcsort("ilabel").set_input_symbols(table).set_output_symbols(table)
    return bytes(fst.write_to_string())


def pack_oracle(oracle: Automaton) -> bytes:
    """A row for each state: whether it is final, and each arc's symbol and target."""
    return layout.pack_rows(
        [state in oracle.finals, *itertools.chain(*arcs)] for state, arcs in enumerate(oracle.arcs)
    )


def read_oracle(data: bytes | memoryview) -> Automaton:
    numbers = layout.unpack(data)
    rows = [layout.row(numbers, state) for state in range(numbers[0] - 1)]
    arcs = [list(zip(row[1::2], row[2::2], strict=True)) for row in rows]
    return Automaton(arcs, {state for state, row in enumerate(rows) if row[0]})


class _SavedGuard(NamedTuple):
    """`cells` is a number in the section guard_cells, or None for all cells."""

    kind: int
    cells: Cells | None
    banned: int
    links: int
    number: int


def pack_guards(guards: Iterable[Guard]) -> dict[str, bytes]:
    """Their two sections."""
    sets = Numbers[Cells]()
    records = pack(
        _SavedGuard(kind, None if cells == -1 else sets[cells], banned, links, number)
        for kind, (cells, banned, links), number in guards
    )
    return {"guards": records, "guard_cells": layout.pack_cells(sets)}


def read_guards(sections: Mapping[str, bytes | memoryview]) -> list[Guard]:
    records, stored = Records(sections["guards"]), layout.read_cells(sections["guard_cells"])
    guards = []
    for saved in (_SavedGuard(*records[index]) for index in range(len(records))):
        cells = -1 if saved.cells is None else stored(saved.cells)
        guards.append(Guard(saved.kind, Region(cells, saved.banned, saved.links), saved.number))
    return guards
