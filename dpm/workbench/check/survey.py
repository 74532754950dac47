"""Proving a paradigm for every root, to see which cells and clauses have winners."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from typing import NamedTuple

from dpm.bits import single, union
from dpm.cells import Cells, first_alone, last
from dpm.engines.search import Search
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.solver import OutOfSteps, Proof, Trace, clauses_of
from dpm.mcuf.terms import Clause, calls
from dpm.morphology.model import WordModel
from dpm.morphology.ranking import Choices, Rank, disharmony
from dpm.morphology.regions import EVERYWHERE, LONGEST_CLOSED, Box, Region, Space
from dpm.morphology.spelling import fits
from dpm.morphology.words import Candidate, Word
from dpm.oracle.cyclic import graphs
from dpm.oracle.cyclic.compiler import proof_graphs
from dpm.oracle.cyclic.events import Graph, Unclosed
from dpm.oracle.guards import winners
from dpm.oracle.recording import Recorded, is_open_ended

RANKINGS = ("disharmony", "left_to_right")
_PROGRESS_EVERY = 256
# A clause that a proof uses so often for each segment of the root may be looping.
_SUSPICIOUS = 20

# Each position's letters, or the complement of the root slot that fills it.
Shape = tuple[int, ...]
# Proofs that are alike in their shape, their rank under each ranking, and their region.
Group = tuple[Shape, tuple[Rank, Rank], Region]


class Blank(NamedTuple):
    """A proof for a length of root that leaves the segments of some positions open."""

    length: int
    cells: int
    clauses: tuple[Clause, ...]
    positions: tuple[int, ...]


@dataclass
class Survey:
    """`reach` is the longest root that was tried, or None if no root is longer."""

    reach: int | None = None
    # Whether the next three hold for all roots, whatever the reach.
    exact: bool = False
    filled: int = 0
    # The indices of the clauses in any proof and in winning ones, as bit vectors.
    proving: int = 0
    winning: int = 0
    # Where the rankings choose different forms, each with the space of its roots.
    disputed: list[tuple[Space, Region]] = field(default_factory=list)
    # Where there are candidates, for each length of root that was tried.
    regions: dict[int, set[Region]] = field(default_factory=dict)
    # The blanks of winners, as an ordered set.
    blanks: dict[Blank, None] = field(default_factory=dict)
    # The first proof of a word with no position: its roots, its cells and its first clause.
    empty: tuple[Box, int, Clause] | None = None


def survey(
    model: WordModel,
    steps: int,
    progress: Callable[[str, int], None],
    look: Callable[[Word, Candidate], None] = lambda word, candidate: None,
    cells: Cells = -1,
) -> Survey:
    """Where roots may have any length, it tries ever longer ones until `steps` are spent.

    `look` is shown each candidate. Only `cells` are tried.
    """
    found = Survey(reach=0 if is_open_ended(model) else None)
    start = model.solver.steps
    for length in range(1, LONGEST_CLOSED + 1):
        word = Word(model, (model.any_letter,) * length, cells)
        left = max(1, steps - (model.solver.steps - start))
        try:
            groups, blanks = _groups(
                found, word, None if found.reach is None else left, progress, look
            )
        except OutOfSteps as stop:
            if stop.loop:
                raise stop.loop from None
            _refuse_loop(model, length, cells, _repeats(model, stop.trace))
            break
        progress("choosing winners", 0)
        _judge(found, groups, blanks, word.space, RANKINGS.index(model.ranking))
        found.reach = None if found.reach is None else length
    return found


def _repeats(model: WordModel, trace: Trace) -> int:
    """How often a proof has used its commonest recursive clause."""
    counts, recursive = Counter(clauses_of(trace)), model.solver.unfolder.is_recursive
    return max((n for clause, n in counts.items() if recursive(clause.relation)), default=0)


def _refuse_loop(model: WordModel, length: int, cells: Cells, repeats: int) -> None:
    """A search with many proofs runs out of steps too, but only a loop goes ever deeper."""
    if repeats < _SUSPICIOUS * length:
        return
    word = Word(model, (model.any_letter,) * length, cells)
    try:
        with closing(word.proofs(budget=model.limits.steps)) as proofs:
            for _ in proofs:
                pass
    except OutOfSteps as stop:
        if stop.loop or _repeats(model, stop.trace) > 1.5 * repeats:
            raise stop.loop or model.solver.runaway("steps", stop.trace) from None


def try_short_roots(model: WordModel, engine: Search) -> None:
    """Where no open root can be proved, single roots in one cell must be, or a limit is raised."""
    ends = dict.fromkeys([1, 1 << model.any_letter.bit_length() - 1])
    for root in (root for length in (1, 2, 3) for root in itertools.product(ends, repeat=length)):
        engine.generate(root, first_alone(model.cells), (next(iter(model.spellings)),))


def extend(found: Survey, model: WordModel, progress: Callable[[str, int], None]) -> bool:
    """Take in the cells and clauses of all longer roots, if the grammar has a cyclic oracle."""
    try:
        candidates, winners = proof_graphs(model, progress)
    except Unclosed:
        return False
    found.proving, found.winning = _clauses(candidates, model), _clauses(winners, model)
    found.filled, found.exact = graphs.viable(winners, model.cells)[0], True
    return True


def _clauses(graph: Graph, model: WordModel) -> int:
    cells = graphs.traversed(graph, model.cells)
    arcs = (a for n, out in enumerate(graph) for a in out if cells[n] & a.cells & cells[a.target])
    return union(1 << step for arc in arcs for step in arc.steps if step > 0)


def _groups(
    found: Survey,
    word: Word,
    budget: int | None,
    progress: Callable[[str, int], None],
    look: Callable[[Word, Candidate], None],
) -> tuple[dict[Group, int], dict[Group, Blank]]:
    """Every candidate, with the clauses of all its proofs. No ranking may cut any."""
    model, choices = word.model, Choices(word.model)
    groups: dict[Group, int] = {}
    blanks: dict[Group, Blank] = {}
    walkers = _recursive_spellings(model)
    blank: Blank | None = None

    def proofs() -> Generator[Proof, None, None]:
        """A blank shows only before the open segments get their values."""
        nonlocal blank
        with closing(word.proofs(budget=budget)) as proved:
            for count, proof in enumerate(proved, 1):
                positions = word.positions(proof)
                blank = _blank(word, proof, positions)
                if not (positions or found.empty):
                    box = tuple(model.letters_of(deref(slot)[0]) for slot in word.slots)
                    found.empty = box, word.cells, proof.clauses()[0]
                yield proof
                if count % _PROGRESS_EVERY == 0:
                    progress("proving", _PROGRESS_EVERY)

    with closing(word.candidates(proofs())) as candidates:
        for candidate in candidates:
            look(word, candidate)
            proof, positions, waiting, region, _ = candidate
            ranks = ((disharmony(model, positions),), choices.in_order(proof.trace, positions))
            clauses = union(1 << clause.index for clause in proof.clauses())
            slots = word.slot_numbers()
            segments = map(deref, filter(None, map(word.segment, positions)))
            shape = tuple(~slots[id(s)] if id(s) in slots else s[0] for s in segments)
            if walkers and (shape, ranks, region) not in groups:
                # Spelled only to see that it ends.
                for position in positions:
                    list(fits(word, position, walkers, waiting))
            groups[shape, ranks, region] = groups.get((shape, ranks, region), 0) | clauses
            if blank:
                blanks[shape, ranks, region] = blank
    return groups, blanks


def _recursive_spellings(model: WordModel) -> list[Clause]:
    """The clauses of spellings that could loop."""
    recursive, reachable = model.solver.unfolder.is_recursive, model.program.reachable
    return [
        clause
        for spelling in model.spelling_relations
        for clause in spelling.clauses
        if any(map(recursive, reachable(*(call.relation for call in calls(clause)))))
    ]


def _blank(word: Word, proof: Proof, positions: list[Node]) -> Blank | None:
    model, slots = word.model, word.slot_numbers()
    left_open = tuple(
        index
        for index, segment in enumerate(map(word.segment, positions))
        if segment and id(segment) not in slots and not single(model.letters_of(segment[0]))
    )
    if not left_open:
        return None
    return Blank(len(word.box), word.cells, tuple(proof.clauses()), left_open)


def _judge(
    found: Survey, groups: dict[Group, int], blanks: dict[Group, Blank], space: Space, declared: int
) -> None:
    listed = list(groups)
    found.regions[space.length] = {region for _, _, region in groups}
    found.proving |= union(groups.values())
    won: list[dict[Shape, set[Region]]] = [{}, {}]
    for ranking, regions in enumerate(won):
        candidates = [
            Recorded((number,), ranks[ranking], EVERYWHERE, region)
            for number, (_, ranks, region) in enumerate(listed)
        ]
        for candidate, part in winners(candidates, space):
            group = listed[candidate.sequence[0]]
            regions.setdefault(group[0], set()).add(part)
            if ranking == declared:
                found.filled |= part.cells
                found.winning |= groups[group]
                if group in blanks:
                    found.blanks[blanks[group]] = None
    for ours, theirs in (won, won[::-1]):
        for shape, parts in ours.items():
            others = theirs.get(shape, set())
            found.disputed += [
                (space, r) for r in _beyond(sorted(parts - others, key=_in_order), others, space)
            ]


def _in_order(region: Region) -> tuple[int, int, int, int]:
    return last(region.cells), region.cells.bit_count(), region.banned, region.links


def _beyond(parts: list[Region], others: set[Region], space: Space) -> Iterator[Region]:
    """What the parts hold and the others do not. Links may leave a region without any root."""
    for other in sorted(others, key=_in_order) if parts else ():
        parts = [rest for part in parts for rest in space.minus(part, other)]
    return (p for p in parts if next(space.boxes(p.banned, p.links, space.length), None))
