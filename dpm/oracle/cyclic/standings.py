"""How candidates that have read the same slots stand to each other, in finite memory."""

from __future__ import annotations

from collections.abc import Iterable

from dpm.oracle.cyclic.events import Digits, Unclosed

# A candidate's rank by the digits that all its rivals have too, and the digits that it is ahead.
Standing = tuple[int, Digits]
# One of the places in `rivals`, and a standing.
Run = tuple[int, Standing]

_LONGEST_LEAD = 32


class Order:
    """Disharmony compares lengths first. Left to right, missing digits count as zeros."""

    def __init__(self, left_to_right: bool) -> None:
        self._left_to_right = left_to_right

    def key(self, rank: int, digits: Digits) -> tuple[int, int, Digits]:
        """Of two complete candidates, the one with the lower key wins."""
        if not self._left_to_right:
            return len(digits), rank, digits
        end = len(digits)
        while end and not digits[end - 1]:
            end -= 1
        return 0, rank, digits[:end]

    def _beats(self, one: Standing, other: Standing) -> bool:
        """Whether one is better with whatever follows them both."""
        if not self._left_to_right:
            return self.key(*one) < self.key(*other)
        shared = min(len(one[1]), len(other[1]))
        return (one[0], one[1][:shared]) < (other[0], other[1][:shared])

    def settled(self, runs: Iterable[Run]) -> dict[Run, Run]:
        """The runs that may yet win, each with what must be remembered of its standing."""
        by_place: dict[int, list[Standing]] = {}
        for place, standing in runs:
            by_place.setdefault(place, []).append(standing)
        alive = [
            (place, standing)
            for place, rivals in by_place.items()
            for standing in rivals
            if not any(self._beats(rival, standing) for rival in rivals)
        ]
        found = {standing: standing for _, standing in alive}
        while (shorter := self._shortened(set(found.values()))) is not None:
            found = {standing: shorter[now] for standing, now in found.items()}
        if any(len(digits) > _LONGEST_LEAD for _, digits in found.values()):
            raise Unclosed("lets candidates for one root drift apart without bound")
        return {(place, standing): (place, found[standing]) for place, standing in alive}

    def _shortened(self, standings: set[Standing]) -> dict[Standing, Standing] | None:
        """Ranks for the digits that all rivals have, or None if that changes nothing."""
        shortest: dict[int, int] = {}
        for rank, digits in standings:
            # Left to right, different ranks decide for good, so each counts by itself.
            group = rank * self._left_to_right
            shortest[group] = min(shortest.get(group, len(digits)), len(digits))
        cuts = {s: shortest[s[0] * self._left_to_right] for s in standings}
        order = sorted({(rank, digits[:cut]) for (rank, digits), cut in cuts.items()})
        ranks = {start: rank for rank, start in enumerate(order)}
        shorter = {s: (ranks[s[0], s[1][:cut]], s[1][cut:]) for s, cut in cuts.items()}
        return None if all(old == new for old, new in shorter.items()) else shorter
