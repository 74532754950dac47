"""Where the positions of a word differ from a text."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

# What each difference costs. A clash costs 10, and says more than a lacking or extra position.
SPELLING, SEGMENT, LACKING, EXTRA = 8, 12, 15, 16


class Difference(NamedTuple):
    """The text has `found` at this position, or for an EXTRA one just before it."""

    kind: int
    position: int
    found: str


def align(
    pieces: Sequence[str], own: Sequence[Collection[str]], known: Collection[str], text: str
) -> list[Difference]:
    """The cheapest differences. `own` are the texts that each position's segment can ever have."""
    longest = max(map(len, known), default=1)
    best: dict[tuple[int, int], tuple[int, tuple[Difference, ...]]] = {(0, 0): (0, ())}

    def offer(start: tuple[int, int], end: tuple[int, int], kind: int) -> None:
        cost, path = best[start]
        if end not in best or cost + kind < best[end][0]:
            step = Difference(kind, start[0], text[start[1] : end[1]])
            best[end] = (cost + kind, (*path, step) if kind else path)

    for index in range(len(pieces) + 1):
        for offset in range(len(text) + 1):
            for end in range(offset, min(offset + longest, len(text)) + 1):
                found = text[offset:end]
                if len(found) > 1 and found not in known:
                    continue
                if found:
                    offer((index, offset), (index, end), EXTRA)
                if index == len(pieces):
                    continue
                if found == pieces[index] or found in own[index]:
                    offer(
                        (index, offset),
                        (index + 1, end),
                        (SPELLING if found != pieces[index] else 0),
                    )
                elif pieces[index]:
                    offer((index, offset), (index + 1, end), SEGMENT if found else LACKING)
    differences: list[Difference] = []
    for step in best[len(pieces), len(text)][1]:
        if differences and step.kind == EXTRA and differences[-1][:2] == step[:2]:
            # A run of extra text is told as one, but it costs as many.
            differences[-1] = step._replace(found=differences[-1].found + step.found)
        else:
            differences.append(step)
    return differences


def cost_of(differences: Sequence[Difference]) -> int:
    return sum(d.kind * (len(d.found) if d.kind == EXTRA else 1) for d in differences)
