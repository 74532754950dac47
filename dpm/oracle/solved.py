"""Solved clauses: what is left of a proof when only the root and the cell are open."""

from __future__ import annotations

from typing import NamedTuple

from dpm.morphology.regions import Box, Region, obeys

# One position in one spelling: disjoint cases of a text, with the bans and links that choose it.
Piece = tuple[tuple[str, int, int], ...]


class Solved(NamedTuple):
    length: int
    region: Region
    gloss: str | None
    # For each spelling, the number of each position's piece.
    pieces: tuple[tuple[int, ...], ...]


def text_for(piece: Piece, root: Box, packed: int) -> str:
    """A position's text for a root, which is given both as a box and packed."""
    for text, banned, links in piece:
        if not banned & packed and (not links or obeys(root, links)):
            return text
    raise AssertionError("the cases of a piece cover every root of its clause")
