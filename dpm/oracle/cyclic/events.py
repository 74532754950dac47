"""The tabled interpreter as a graph: what happens along an arc, and why a graph may not close."""

from __future__ import annotations

from typing import NamedTuple, cast

from dpm.mcuf.terms import Clause

# A position's text in each layer of the spellings. None stands for the name of its letter.
Texts = tuple[str | None, ...]

# The kinds of event, and what each holds beside its kind.
READ = 0  # the letters that the root's next slot may have
CLOSE = 1  # nothing: the root has no more slots
RANK = 2  # the digits that a position adds to the rank
TEXT = 3  # an `Emitted`
END = 4  # the gloss, or None

# The last step of an arc whose clauses allow more cells than it wins in.
GUARDED = 0

Event = tuple[int, object]
Digits = tuple[int, ...]


def digits_of(events: tuple[Event, ...]) -> Digits:
    return tuple([d for kind, value in events if kind == RANK for d in cast(Digits, value)])


class Emitted(NamedTuple):
    """`back` counts from the slot that was read last, and is None for a segment of no slot."""

    back: int | None
    cases: tuple[tuple[int, Texts], ...]


class Arc(NamedTuple):
    """`steps` are clause indices. A step of -n brings the goal after n others to the front."""

    steps: tuple[int, ...]
    cells: int
    events: tuple[Event, ...]
    target: int


# State 0 is the start. Every END leads to a state with no arcs.
Graph = list[list[Arc]]


class Unclosed(Exception):
    """The grammar has no finite automaton, or none within the limits."""

    def __init__(self, cause: str, clause: Clause | None = None) -> None:
        self.cause, self.clause = cause, clause

    def __str__(self) -> str:
        if self.clause is None:
            return self.cause
        return f"{self.clause.place}: {self.clause.relation} {self.cause}"
