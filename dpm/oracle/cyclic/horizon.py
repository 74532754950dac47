"""How much a state remembers. It starts at the least, and widens whenever a clause needs more.

States are finitely many only because they forget. With a window of 1, a state that is about to
build the fourth position of *taka* still holds k, and has forgotten t and a. A clause that says
`left:left:is(vowel)` then touches what was forgotten. The window becomes 2, and tabling starts
again. So no grammar has to say how far it looks, and no clause ever sees a wrong word.

This is abstraction refinement: try the coarsest view, and refine it where it fails.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

from dpm.bits import members, refine
from dpm.mcuf.terms import Clause
from dpm.oracle.cyclic.events import Unclosed

_FAR, _WIDEST = 3, 9
# Past the last of these, a slot that is still in use is remembered by its letter.
_COPY_DISTANCES = (0, 1, 2, 3, 4, 6, 8, 12)

# The relations of a state's goals, in order. States with the same agenda have the same window.
Agenda = Hashable


class Widened(Exception):
    """The horizon has widened, so tabling must start again."""


class Change(NamedTuple):
    """What has widened since tabling last started."""

    agendas: set[Agenda]
    # Whether slots are now read in another way, and whether every state holds more.
    reading: bool
    everything: bool


class Horizon:
    """Wishes for more are gathered until `grant`, since one new start can serve many."""

    def __init__(self, letters: int) -> None:
        self._letters = letters
        # The steps to the left that goals may take: at least, and for some agendas.
        self._least_window, self._windows = 1, dict[Agenda, int]()
        # The steps to the left that a spelling may take from the position that it spells.
        self.context = 0
        # How many slots back a copy may refer.
        self.distance = 0
        # A slot that is read, and still in use, lies within one of these sets of letters.
        self.classes = [letters]
        # The longest look to the left, and the clause that takes it.
        self.reach = 1
        self.farthest: Clause | None = None
        # The clause of a spelling that could compare two segments only by their letters.
        self.compared_by: Clause | None = None
        self.wishes = 0
        self._wanted_classes: set[int] = set()
        self._wanted_windows: dict[Agenda, Clause] = {}
        self._granted = self._settings()

    def _settings(self) -> tuple[tuple[int, int], tuple[int, int]]:
        return (len(self.classes), self.distance), (self._least_window, self.context)

    def window(self, agenda: Agenda) -> int:
        return max(self._least_window, self._windows.get(agenda, 0))

    def want_window(self, agenda: Agenda, clause: Clause) -> None:
        self.wishes += 1
        self._wanted_windows.setdefault(agenda, clause)

    def tell_apart(self, letters: int) -> None:
        """Wish that a slot be read either with these letters or with the others."""
        self.wishes += 1
        self._wanted_classes.add(letters)

    def widen_context(self, clause: Clause | None) -> Widened:
        self.context += 1
        self._look(self.context, clause)
        return Widened()

    def widen_distance(self) -> Widened:
        if self.distance == _COPY_DISTANCES[-1]:
            return self.tell_all_apart(None)
        self.distance = next(far for far in _COPY_DISTANCES if far > self.distance)
        return Widened()

    def tell_all_apart(self, clause: Clause | None) -> Widened:
        self.classes, self.distance = [1 << letter for letter in members(self._letters)], 0
        self.compared_by = clause or self.compared_by
        return Widened()

    def _look(self, steps: int, clause: Clause | None) -> None:
        if steps >= self.reach:
            self.reach, self.farthest = steps, clause
        if steps > _WIDEST:
            raise Unclosed(f"looks more than {_WIDEST} positions to the left", clause)

    @property
    def is_far(self) -> bool:
        return self.reach >= _FAR

    def grant(self) -> Change:
        while self._wanted_classes:
            self.classes = sorted(refine(self.classes, self._wanted_classes.pop()))
        wanted, self._wanted_windows, self.wishes = self._wanted_windows, {}, 0
        for agenda, clause in wanted.items():
            self._windows[agenda] = self.window(agenda) + 1
            self._look(self._windows[agenda], clause)
        if max(self._windows.values(), default=0) > _FAR:
            # Such a look is seldom from one place only, and each would cost its own new starts.
            self._least_window = max(self._windows.values())
        before, self._granted = self._granted, self._settings()
        return Change(set(wanted), before[0] != self._granted[0], before[1] != self._granted[1])
