"""A cyclic oracle's transducer as an automaton over pairs of symbols.

All ways to write one root as one form are followed together, so that their cells meet in the same
tags. The automaton writes a symbol when each way has one ready, and otherwise reads a letter.
"""

from __future__ import annotations

import functools
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from dpm.bits import members
from dpm.cells import Cells
from dpm.morphology.keyboard import composed
from dpm.oracle.cyclic.machines import viable_cells
from dpm.oracle.cyclic.table import COPY, FINISH, SLOT
from dpm.oracle.cyclic.walk import Transition
from dpm.workbench.export.flags import Copies, is_copy
from dpm.workbench.export.transducer import symbols

_DONE = -1


class Way(NamedTuple):
    """`text` is yet to be written.

    `sound` is what the default spelling has more than the other ways', if another is exported.
    """

    state: int
    text: str
    sound: str


Ways = dict[Way, int]


class Group(NamedTuple):
    """Ways that may give one form, with their cells, and whether they take the root as ended."""

    ways: frozenset[tuple[Way, int]]
    ended: bool


class Junction(NamedTuple):
    """All that the pairs so far allow, and whether any had a letter, and any a symbol.

    `turn` is the flag for the next slot, or None while no slot so far may still be copied.
    """

    groups: frozenset[Group]
    begun: bool
    heard: bool
    turn: int | None


# A letter's index or None, and a symbol or none.
Move = tuple[int | None, str]


def joins(text: str) -> bool:
    """Whether a text may make one symbol with the one before it, as marks and jamo do."""
    return unicodedata.category(text[0]).startswith("M") or "\u1160" <= text[0] <= "\u11ff"


class Aligner:
    """Ways go apart when one is more than `lead` symbols ahead of another."""

    def __init__(self, copies: Copies, spelling: int, cells: Cells, lead: int) -> None:
        self._copies, self._spelling, self._lead = copies, spelling, lead
        self._steps = steps = copies.steps
        states, arcs = range(len(steps)), [step for out in steps for step in out]
        ends = {step.target for step in arcs if step.action == FINISH}
        self._viable = viable_cells([[(s.cells, s.target) for s in o] for o in steps], cells, ends)
        # The cells in which a state leads to another slot, and to the end without one.
        silent = [[(s.cells, s.target) for s in out if s.action != SLOT] for out in steps]
        self._slots = [[step for step in out if step.action == SLOT] for out in steps]
        self._reading = viable_cells(silent, cells, (n for n in states if self._slots[n]))
        self._ending = viable_cells(silent, cells, ends)
        texts = {step.texts[spelling] for step in arcs if step.texts}
        self._held_back = any(map(joins, texts - {""}))
        self._symbols = functools.lru_cache(1 << 16)(symbols)
        ways: Ways = {}
        self._run(Way(0, "", ""), cells, False, 0, ways)
        group = Group(frozenset(ways.items()), False)
        self.start = Junction(frozenset([group]), False, False, None)

    def _after(self, way: Way, step: Transition, turn: int) -> Way:
        if step.action >= COPY:
            text = sound = self._copies.symbol(step, turn)
        else:
            text, sound = step.texts[self._spelling], step.texts[0]
        sound = way.sound + sound if self._spelling else ""
        return Way(step.target, composed(way.text + text), sound)

    def _ready(self, way: Way) -> int:
        """How many symbols can be written. A later mark may still join the last."""
        count = len(self._symbols(way.text))
        return count - (count > 0 and self._held_back and way.state != _DONE)

    def _run(self, way: Way, cells: Cells, ended: bool, turn: int, found: Ways) -> None:
        """Go on to each next slot, or after the last until there is something to write."""
        if way.state != _DONE:
            cells &= (self._ending if ended else self._reading)[way.state]
        if not cells:
            return
        waits = ended and (way.state == _DONE or self._ready(way) > 0)
        if waits or (not ended and self._slots[way.state]):
            found[way] = found.get(way, 0) | cells
        for step in () if waits else self._steps[way.state]:
            held = cells & step.cells
            if step.action == FINISH:
                if ended:
                    self._run(way._replace(state=_DONE), held, True, turn, found)
            elif step.action != SLOT:
                self._run(self._after(way, step, turn), held, ended, turn, found)

    def _homophones(self, ways: Ways, ended: bool) -> Iterator[Ways]:
        """`parse` keeps apart the cells that are spelled alike but sound different."""
        sounds = [len(way.sound) for way in ways]
        if not any(sounds) or (min(sounds) == 0 and (ended or max(sounds) <= 2 * self._lead)):
            yield ways
            return
        cut, groups = min(sounds), dict[str, Ways]()
        for way, cells in ways.items():
            group = groups.setdefault(way.sound[: cut or 1], {})
            rest = way._replace(sound=way.sound[cut:])
            group[rest] = group.get(rest, 0) | cells
        for group in groups.values():
            yield from self._homophones(group, ended)

    def _written(self, ways: Ways, ended: bool, turn: int) -> Iterator[tuple[str, Ways]]:
        """The ways by their next symbol. Those under none must read on, or are at the end."""
        for alike in self._homophones(ways, ended) if ways else ():
            ready = list(map(self._ready, alike))
            if not ended and min(ready) == 0 and max(ready) <= self._lead:
                yield "", alike
                continue
            groups: dict[str, Ways] = {}
            for (way, cells), count in zip(alike.items(), ready, strict=True):
                symbol = self._symbols(way.text)[0] if count else ""
                rest, group = (
                    way._replace(text=way.text[len(symbol) :]),
                    groups.setdefault(symbol, {}),
                )
                if ended:
                    self._run(rest, cells, True, turn, group)
                else:
                    group[rest] = cells
            yield from ((symbol, group) for symbol, group in groups.items() if group)

    def _read(self, ways: Ways, turn: int) -> Iterator[tuple[Move, Group]]:
        found: dict[tuple[int, bool], Ways] = {}
        for way, cells in ways.items():
            for step in self._slots[way.state]:
                held = cells & step.cells & self._viable[step.target]
                after = self._after(way, step, turn)
                for letter in members(step.letters) if held else ():
                    for ended in (False, True):
                        self._run(after, held, ended, turn, found.setdefault((letter, ended), {}))
        for (letter, ended), following in found.items():
            for symbol, rest in self._written(following, ended, turn):
                yield (letter, symbol), Group(frozenset(rest.items()), ended)

    def _may_copy(self, group: Group) -> bool:
        return any(
            (way.state != _DONE and self._copies.live[way.state]) or any(map(is_copy, way.text))
            for way, _ in group.ways
        )

    def moves(self, junction: Junction) -> tuple[dict[Move, Junction], set[int]]:
        """Where each move leads, and the sets of cells in which the word ends here."""
        found: dict[Move, set[Group]] = {}
        ends: set[int] = set()
        turn = junction.turn or 0
        turns = (turn, (turn + 1) % self._copies.count)
        for held, ended in junction.groups:
            for symbol, ways in self._written(dict(held), ended, turn):
                if symbol:
                    found.setdefault((None, symbol), set()).add(
                        Group(frozenset(ways.items()), ended)
                    )
                elif not ended:
                    for move, group in self._read(ways, turns[1]):
                        found.setdefault(move, set()).add(group)
                elif junction.heard:
                    ends.update(ways.values())
        return {
            (letter, symbol): Junction(
                frozenset(groups),
                junction.begun or letter is not None,
                junction.heard or bool(symbol),
                turns[letter is not None] if any(map(self._may_copy, groups)) else None,
            )
            for (letter, symbol), groups in found.items()
        }, ends
