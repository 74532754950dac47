"""The graph of proofs, which every step of the cyclic compiler hands to the next.

A path from state 0 is a proof. Its arcs name the clauses, and carry the events that matter outside
the proof. For the root t.a and the word *ta*, the events are

    Read(t) Write(t) Rank(0)   Read(a) Write(a) Rank(0)   Close()   End(gloss)

One path stands for many roots, since a `Read` holds a set of letters.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from dpm.cells import Cells
from dpm.mcuf.terms import Clause

# A position's text in each layer of the spellings. None stands for the name of its letter.
Texts = tuple[str | None, ...]
Digits = tuple[int, ...]


class Read(NamedTuple):
    """The root has another slot, with one of these letters."""

    letters: int


class Close(NamedTuple):
    """The root has no more slots."""


class Rank(NamedTuple):
    """The candidate's rank gets more digits: 0 for an unmarked position or a zero, 1 for an X."""

    digits: Digits


class Case(NamedTuple):
    """What a position writes if it has one of some letters."""

    letters: int
    texts: Texts


class Write(NamedTuple):
    """A position of the word, whose segment is the slot that was read `back` before the last.

    A segment of no slot has None for `back`, and one case with no letters.
    """

    back: int | None
    cases: tuple[Case, ...]


class SlotLink(NamedTuple):
    """Two slots have the same letter, or differ. Slot 0 is the next to be read, and -1 the last."""

    earlier: int
    later: int
    same: bool
    # Whether the proof itself depends on it. If not, only a spelling does.
    binding: bool


class End(NamedTuple):
    """The proof is complete."""

    gloss: str | None


Event = Read | Close | Rank | Write | SlotLink | End
Events = tuple[Event, ...]
CLOSE = Close()

# A step is the index of a clause, or -n to bring the goal after n others to the front, or this.
# It is the last step of an arc whose clauses allow more cells than the arc has.
GUARDED = 0
Steps = tuple[int, ...]


class Arc(NamedTuple):
    """A few steps of a proof, which hold in some cells."""

    steps: Steps
    cells: Cells
    events: Events
    target: int


# The arcs of each state. Every `End` leads to a state with no arcs.
Graph = list[list[Arc]]


def look_back(slot: int, letters: int) -> Write:
    """Writes nothing, but only if a slot that was read has one of the letters. The last is -1."""
    return Write(-1 - slot, (Case(letters, ()),))


def digits_of(events: Iterable[Event]) -> Digits:
    return tuple([digit for event in events if isinstance(event, Rank) for digit in event.digits])


def ends(events: Events) -> bool:
    return bool(events) and isinstance(events[-1], End)


def reads(events: Events) -> bool:
    return any(isinstance(event, Read) for event in events)


class Unclosed(Exception):
    """The grammar has no finite automaton, or none within the limits."""

    def __init__(self, cause: str, clause: Clause | None = None) -> None:
        self.cause, self.clause = cause, clause

    def __str__(self) -> str:
        if self.clause is None:
            return self.cause
        return f"{self.clause.place}: {self.clause.relation} {self.cause}"
