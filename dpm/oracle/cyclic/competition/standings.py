"""How a rival stands to a proof that has read the same slots, in finite memory.

A candidate's rank is a string of digits, and the least wins. Two candidates write their digits at
different speeds, so a standing keeps the verdict on the digits that both have, and the surplus:

    ours 0 1 1, theirs 0 1      Standing(TIED, ours=(1,), theirs=())
    ours 0 1 1, theirs 0 0      Standing(BETTER, ...), since its 0 is less than our 1

This is the delay of a weighted subset construction, with strings in place of weights.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from dpm.oracle.cyclic.events import Digits, Unclosed

# What the digits that both have say of the rival.
BETTER, TIED, WORSE = -1, 0, 1

_LONGEST_SURPLUS = 32


class Standing(NamedTuple):
    """At most one of the two has digits that the other has yet to match."""

    verdict: int
    ours: Digits
    theirs: Digits


LEVEL = Standing(TIED, (), ())


class Key(NamedTuple):
    """Of two complete candidates, the one with the lower key wins."""

    length: int
    digits: Digits


class Order:
    """Disharmony compares lengths first. Left to right, missing digits count as zeros."""

    def __init__(self, left_to_right: bool) -> None:
        self._left_to_right = left_to_right

    def key(self, digits: Digits) -> Key:
        if not self._left_to_right:
            return Key(len(digits), digits)
        end = len(digits)
        while end and not digits[end - 1]:
            end -= 1
        return Key(0, digits[:end])

    def advanced(self, standing: Standing, ours: Digits, theirs: Digits) -> Standing | None:
        """The standing after more digits on each side, or None if the rival has lost for good."""
        verdict, ours, theirs = standing.verdict, standing.ours + ours, standing.theirs + theirs
        shared = min(len(ours), len(theirs))
        if verdict == TIED and ours[:shared] != theirs[:shared]:
            verdict = BETTER if theirs[:shared] < ours[:shared] else WORSE
        if verdict == TIED:
            return Standing(TIED, ours[shared:], theirs[shared:])
        if self._left_to_right:
            return Standing(BETTER, (), ()) if verdict == BETTER else None
        # Only the lengths can still overturn the verdict.
        return Standing(verdict, (0,) * (len(ours) - shared), (0,) * (len(theirs) - shared))

    def wins(self, standing: Standing, ours: Digits, theirs: Digits) -> bool:
        """Whether the rival wins if the two end with these digits."""
        our_length, our_digits = self.key(standing.ours + ours)
        their_length, their_digits = self.key(standing.theirs + theirs)
        return (their_length, standing.verdict, their_digits) < (our_length, TIED, our_digits)

    def outdoes(self, one: Standing, other: Standing) -> bool:
        """Whether one rival is better than another, whatever digits they both go on with."""
        lengths = [len(each.theirs) - len(each.ours) for each in (one, other)]
        if not self._left_to_right:
            return (lengths[0], one.verdict, one.theirs) < (lengths[1], other.verdict, other.theirs)
        shared = min(len(one.theirs), len(other.theirs))
        return (one.verdict, one.theirs[:shared]) < (other.verdict, other.theirs[:shared])

    def strongest(self, standings: Collection[Standing]) -> list[Standing]:
        """Of the rivals that go on alike, those that no other outdoes."""
        kept = [s for s in standings if not any(self.outdoes(other, s) for other in standings)]
        if any(len(s.ours + s.theirs) > _LONGEST_SURPLUS for s in kept):
            raise Unclosed("lets candidates for one root drift apart without bound")
        return kept
