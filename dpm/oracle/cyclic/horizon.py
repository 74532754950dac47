"""How much a state remembers. It starts at the least, and widens whenever a clause needs more."""

from __future__ import annotations

from dpm.bits import members, refine
from dpm.mcuf.terms import Clause
from dpm.oracle.cyclic.events import Unclosed

_FAR, _WIDEST = 3, 9
# Past the last of these, a slot that is still in use is remembered by its letter.
_COPY_DISTANCES = (0, 1, 2, 3, 4, 6, 8, 12)


class Widened(Exception):
    """The horizon has widened, so tabling must start again."""


class Horizon:
    def __init__(self, letters: int) -> None:
        # The steps to the left that a goal may take, and that a spelling may.
        self.window, self.context = 1, 0
        # How many slots back a copy may refer.
        self.distance = 0
        # A slot that is read, and still in use, lies within one of these sets of letters.
        self.classes = [letters]
        self._letters = letters
        self._farthest: Clause | None = None
        self._wanted: set[int] = set()

    def widen_window(self, clause: Clause | None) -> Exception:
        self.window += 1
        return self._within(self.window, clause)

    def widen_context(self, clause: Clause | None) -> Exception:
        self.context += 1
        return self._within(self.context, clause)

    def _within(self, steps: int, clause: Clause | None) -> Exception:
        if steps == max(self.window, self.context):
            self._farthest = clause
        if steps > _WIDEST:
            return Unclosed(f"looks more than {_WIDEST} positions to the left", clause)
        return Widened()

    def too_wide(self, cause: str) -> Unclosed | None:
        """Each position in view multiplies the states, so a far look is the likely cause."""
        steps = max(self.window, self.context)
        if steps < _FAR:
            return None
        return Unclosed(f"looks {steps} or more positions to the left, and {cause}", self._farthest)

    def widen_distance(self) -> Exception:
        if self.distance == _COPY_DISTANCES[-1]:
            return self.tell_all_apart()
        self.distance = next(far for far in _COPY_DISTANCES if far > self.distance)
        return Widened()

    def tell_all_apart(self) -> Exception:
        self.classes, self.distance = [1 << letter for letter in members(self._letters)], 0
        return Widened()

    def tell_apart(self, letters: int) -> None:
        """Wishes are gathered, since one start afresh can serve many."""
        self._wanted.add(letters)

    @property
    def wanting(self) -> bool:
        return bool(self._wanted)

    def grant(self) -> None:
        while self._wanted:
            self.classes = sorted(refine(self.classes, self._wanted.pop()))
