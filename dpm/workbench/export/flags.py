"""Copies as flag diacritics: reading a slot sets a flag, and its copy requires it.

Spelled out, they would take a state for each string that can be copied.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dpm.bits import Numbers, members
from dpm.oracle.cyclic.table import COPY, SLOT
from dpm.oracle.cyclic.walk import Transition

Steps = Sequence[Sequence[Transition]]
# The letters that a copied slot may have, each set with its text.
Cases = tuple[tuple[int, str], ...]
# Until it is written out, a copy is one character of the last private plane.
_FIRST_CODE = 0x100000


def is_copy(symbol: str) -> bool:
    return symbol >= chr(_FIRST_CODE)


def is_flag(symbol: str) -> bool:
    return symbol[2:7] in (".SLOT", ".CELL")


def _in_letters(number: int) -> str:
    """lexc reads the digit 0 as epsilon."""
    return "".join(chr(ord("A") + int(digit)) for digit in str(number))


def flag(operator: str, number: int, letter: int) -> str:
    return f"@{operator}.SLOT{_in_letters(number)}.{_in_letters(letter)}@"


def cell_flag(level: int, value: int) -> str:
    """Sets a level of the cells to a value, and fails if it has another."""
    return f"@U.CELL{_in_letters(level)}.{_in_letters(value)}@"


def _live_slots(steps: Steps) -> list[int]:
    """For each state, a bit for each slot that may yet be copied, counted from the last."""
    live, changed = [0] * len(steps), True
    while changed:
        changed = False
        for state in reversed(range(len(steps))):
            before = live[state]
            for step in steps[state]:
                live[state] |= live[step.target] >> (step.action == SLOT)
                live[state] |= 1 << step.action - COPY if step.action >= COPY else 0
            changed |= live[state] != before
    return live


class Copies:
    """In `steps`, the arcs of one copy are one, whose `letters` number its cases.

    Slots take `count` flags in turn, which outlasts a copy that waits for `lead` symbols.
    """

    def __init__(self, steps: Steps, spelling: int, lead: int) -> None:
        self.live = _live_slots(steps)
        self.count = max(self.live).bit_length() + lead + 1
        self._cases, self._symbols = Numbers[Cases](), Numbers[tuple[int, int]]()
        self.steps = [list(self._merged(arcs, spelling)) for arcs in steps]

    def _merged(self, arcs: Sequence[Transition], spelling: int) -> Iterator[Transition]:
        copies: dict[Transition, list[tuple[int, str]]] = {}
        for arc in arcs:
            if arc.action < COPY:
                yield arc
            else:
                key = arc._replace(letters=0, texts=())
                copies.setdefault(key, []).append((arc.letters, arc.texts[spelling]))
        for arc, cases in copies.items():
            yield arc._replace(letters=self._cases[tuple(sorted(cases))])

    def symbol(self, step: Transition, turn: int) -> str:
        """What stands for a copy, if the next slot takes the flag `turn`."""
        number = (turn - 1 - (step.action - COPY)) % self.count
        return chr(_FIRST_CODE + self._symbols[number, step.letters])

    def spelled(self, symbol: str) -> Iterator[tuple[str, str]]:
        """For each letter that may have been read, the flag that requires it, and its text."""
        number, cases = list(self._symbols)[ord(symbol[0]) - _FIRST_CODE]
        for letters, text in list(self._cases)[cases]:
            yield from ((flag("R", number, n), text + symbol[1:]) for n in members(letters))
