"""Networks made from a cyclic oracle: for any root, and for the lexicon of a large paradigm."""

from __future__ import annotations

import functools
import graphlib
from collections.abc import Sequence

from dpm.errors import InputError, note
from dpm.lookup.session import Session
from dpm.lookup.tags import tags
from dpm.mcuf.locate import shown
from dpm.morphology.keyboard import composed, decomposed, named
from dpm.oracle import table_format
from dpm.oracle.cache import CYCLIC, PARTIAL, Part
from dpm.oracle.cyclic.events import Unclosed
from dpm.oracle.cyclic.machines import ANY, Machine, minimized, viable_cells
from dpm.oracle.cyclic.table import COPY
from dpm.oracle.cyclic.walk import Transition, Walker
from dpm.workbench.export.alignment import Aligner, Junction, joins
from dpm.workbench.export.flags import Copies, flag, is_copy, is_flag
from dpm.workbench.export.paths import PathTree
from dpm.workbench.export.sharing import Sharing
from dpm.workbench.export.transducer import (
    Network,
    Path,
    paired,
    segment_pairs,
    symbols,
    tag_reader,
)
from dpm.workbench.render.escapes import printable

# How many symbols one way to write a form may be ahead of another, for their cells to merge.
_LEAD = 3
# A rough estimate, to refuse at once what would take minutes to reach the limit.
_STATES_A_PROOF = 10
# With more cells to an entry, or in a guesser, the affixes are shared by flags.
_MOST_LISTED_CELLS, _MOST_GUESSED_CELLS = 4000, 25_000
_SHARED = "the paradigm is large, so the export has flag diacritics, and names each cell by itself"
_MOST_REPEATS = 3
_INSTEAD = "without --guesser, the export has the listed roots"


def guesser(session: Session, spelling: str | None) -> Network:
    """Empty for a grammar that has no word."""
    resources, name = session.resources, session.resources.spelling(spelling)
    steps, index = _steps(session, _cyclic(session)), list(resources.profile.texts).index(name)
    copies = any(step.action >= COPY for out in steps for step in out)
    if not copies and resources.categories.all.bit_count() > _MOST_GUESSED_CELLS:
        note(_SHARED)
        return _checked(_trimmed(Sharing(resources, steps, name, guessing=True).network()))
    network = _multiplied(session, steps, index, _LEAD)
    if network is None:
        network = _multiplied(session, steps, index, 0)
        if network is None:
            what = "with its cells spelled out, the guesser is too large"
            raise resources.limits.passed("states", what)
        note("to stay within the limit states, the guesser lists some cells that parse merges")
    return _checked(_trimmed(network))


def shared_lexicon(session: Session, spelling: str | None) -> Network | None:
    """The listed roots with each affix once, or None where their forms are few enough to list."""
    resources, part = session.resources, session.build and session.build.main
    sets = {entry.cells for entries in resources.lexicon.entries.values() for entry in entries}
    most = max(map(resources.categories.count, sets), default=0)
    if not part or part.scope.kind != CYCLIC or most <= _MOST_LISTED_CELLS:
        return None
    note(_SHARED)
    sharing = Sharing(resources, _steps(session, part), resources.spelling(spelling))
    return _checked(_trimmed(sharing.network()))


def _steps(session: Session, part: Part) -> list[list[Transition]]:
    walker = Walker(part.sections, len(session.resources.profile.texts), session.resources.limits)
    return list(map(walker.steps, range(len(table_format.unpack(part.sections["states"])) - 1)))


def _checked(network: Network) -> Network:
    for symbol in {symbol for arcs in network for pair, _ in arcs for symbol in pair}:
        if printable(symbol) != symbol:
            raise InputError(f"a form or root may hold the control character '{printable(symbol)}'")
    if _is_endless(network):
        note("silent segments give some words endless analyses, which crash hfst-optimized-lookup")
    return network


def _cyclic(session: Session) -> Part:
    """Roots of fixed lengths have no cyclic oracle until one is asked for."""
    part = session.build.main if session.build else None
    name = shown(session.source.path)
    if part and part.scope.kind == CYCLIC:
        return part
    if part and part.scope.kind == PARTIAL:
        cause = part.scope.cause
    elif part and part.counts.proofs * _STATES_A_PROOF > session.resources.limits.states:
        what = f"a guesser for the {part.counts.proofs:,} proofs of {name} is likely too large"
        raise session.resources.limits.passed("states", what)
    else:
        from dpm.oracle.cyclic.compiler import compile_cyclic

        try:
            return compile_cyclic(session.source.model, lambda stage, count: None)
        except Unclosed as stop:
            cause = str(stop)
    raise InputError(f"{name} has no guesser, since {cause}; {_INSTEAD}")


def _multiplied(
    session: Session, steps: Sequence[Sequence[Transition]], spelling: int, lead: int
) -> Network | None:
    """A pair on each arc, or None past the limit. State 0 starts and state 1 ends."""
    resources = session.resources
    copies, read_tags = Copies(steps, spelling, lead), tag_reader(resources)
    aligner = Aligner(copies, spelling, resources.categories.all, lead)
    tree = PathTree(2)
    numbers, agenda = {aligner.start: 0}, [aligner.start]

    @functools.cache
    def pairs(letter: int | None, symbol: str, begun: bool) -> Path:
        if letter is None:
            return (("", symbol),)
        return segment_pairs(resources.alphabet.names[letter], symbol, begun)

    def number(junction: Junction) -> int:
        if junction not in numbers:
            _refuse_endless_marks(junction)
            numbers[junction] = tree.new_state()
            agenda.append(junction)
        return numbers[junction]

    for junction in agenda:
        if len(agenda) > resources.limits.states:
            return None
        moves, ends = aligner.moves(junction)
        for (letter, symbol), target in moves.items():
            path: Path = ()
            if letter is not None and (target.turn is not None or is_copy(symbol)):
                path = ((flag("P", junction.turn or 0, letter),) * 2,)
            if not is_copy(symbol):
                path += pairs(letter, symbol, junction.begun)
                tree.connect(numbers[junction], path, number(target))
                continue
            path += () if letter is None else pairs(letter, "", junction.begun)
            for required, text in copies.spelled(symbol):
                if text and joins(text):
                    cause = "a flag would part a copied combining mark from its letter"
                    raise InputError(f"there is no guesser, since {cause}; {_INSTEAD}")
                copy = ((required, required), *paired("", composed(text)))
                tree.connect(numbers[junction], path + copy, number(target))
        labels = (label for cells in ends for label in resources.categories.labels(cells))
        for text in {text for label in labels for text in tags(label)}:
            path = tuple((symbol, "") for symbol in read_tags(text))
            tree.connect(numbers[junction], path, 1)
    return tree.network


def _refuse_endless_marks(junction: Junction) -> None:
    """A letter and its marks are one symbol, so marks that repeat would need endless symbols."""
    for text in {way.text for group in junction.groups for way, _ in group.ways if way.text[2:]}:
        last = decomposed(symbols(text)[-1])
        for mark in (c for c in last if joins(c) and last.count(c) > _MOST_REPEATS):
            cause = f"{named(mark)} may stand on one letter again and again"
            raise InputError(f"there is no guesser, since {cause}; {_INSTEAD}")


def _trimmed(network: Network) -> Network:
    machine: Machine = [[(pair, ANY, 1, target) for pair, target in arcs] for arcs in network]
    alive = viable_cells([[(1, edge[3]) for edge in edges] for edges in machine], 1, [1])
    if not alive[0]:
        return []
    small = minimized([sorted(edge for edge in edges if alive[edge[3]]) for edges in machine])
    return [[(pair, target) for pair, _, _, target in edges] for edges in small]


def _is_endless(network: Network) -> bool:
    silent = {
        state: [target for (_, lower), target in arcs if not lower or is_flag(lower)]
        for state, arcs in enumerate(network)
    }
    try:
        graphlib.TopologicalSorter(silent).prepare()
    except graphlib.CycleError:
        return True
    return False
