"""The oracle as a minimal OpenFst acceptor over clause indices and guards."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from dpm.errors import DpmError
from dpm.mcuf.terms import Clause
from dpm.morphology.regions import Region
from dpm.oracle.json_rows import Records, pack, pack_bits, unpack_bits


class Guard(NamedTuple):
    """A generated clause. A path opens with one for the root's length, and may close with one."""

    length: int
    region: Region


class Automaton(NamedTuple):
    """Symbols count from 1: the grammar's clauses, then the guards. State 0 is the start."""

    arcs: list[list[tuple[int, int]]]
    finals: set[int]


def _pynini() -> Any:
    try:
        import pynini
    except ImportError:
        raise DpmError(
            "compiling needs pynini, which is not installed. Get it with "
            "`conda install -c conda-forge pynini`, or go without it through --engine search"
        ) from None
    return pynini


def symbol_names(clauses: Sequence[Clause], guards: Sequence[Guard]) -> list[str]:
    """A name for each symbol from 1 on: the relation, file and line of a clause."""
    names: dict[str, None] = {}
    for clause in clauses:
        file, line, column = clause.place
        name = re.sub(r"[\s\0]", "_", f"{clause.relation}@{os.path.basename(file)}:{line}")
        options = (name, f"{name}:{column}", f"{name}:{column}#{clause.index}")
        names[next(option for option in options if option not in names)] = None
    return [*names, *(f"guard{index}" for index in range(1, len(guards) + 1))]


def _tree(sequences: Iterable[tuple[int, ...]]) -> Any:
    """An acceptor of proof sequences that shares their beginnings."""
    pynini = _pynini()
    fst = pynini.Fst()
    one = pynini.Weight.one(fst.weight_type())
    fst.set_start(fst.add_state())
    following: dict[tuple[int, int], int] = {}
    for sequence in sequences:
        state = 0
        for symbol in sequence:
            target = following.get((state, symbol))
            if target is None:
                target = following[state, symbol] = fst.add_state()
                fst.add_arc(state, pynini.Arc(symbol, symbol, one, target))
            state = target
        fst.set_final(state)
    return fst


def build(groups: Sequence[Iterable[tuple[int, ...]]], names: Sequence[str]) -> bytes:
    """The file of the minimal deterministic acceptor of all the sequences."""
    pynini = _pynini()
    fst = pynini.Fst()
    for sequences in groups:
        fst.union(_tree(sequences))
    fst = pynini.determinize(fst.rmepsilon())
    fst.minimize().topsort().arcsort("ilabel")
    table = pynini.SymbolTable("clauses")
    for index, name in enumerate(["<epsilon>", *names]):
        table.add_symbol(name, index)
    fst.set_input_symbols(table).set_output_symbols(table)
    return bytes(fst.write_to_string())


def read(data: bytes) -> Automaton:
    """Read a file that `build` made. OpenFst may abort on any other, so check its sum first."""
    pynini = _pynini()
    fst = pynini.Fst.read_from_string(data)
    zero = pynini.Weight.zero(fst.weight_type())
    arcs = [[(arc.ilabel, arc.nextstate) for arc in fst.arcs(state)] for state in fst.states()]
    return Automaton(arcs or [[]], {state for state in fst.states() if fst.final(state) != zero})


def pack_guards(guards: Iterable[Guard]) -> bytes:
    return pack((length, pack_bits(r.cells), r.banned, r.links) for length, r in guards)


def read_guards(data: bytes | memoryview) -> list[Guard]:
    records = Records(data)
    rows = (records[index] for index in range(len(records)))
    return [Guard(n, Region(unpack_bits(cells), banned, links)) for n, cells, banned, links in rows]
