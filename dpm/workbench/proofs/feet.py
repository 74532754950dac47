"""Moras, feet and stress, for the grammars that include the metrical library."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from dpm.mcuf.nodes import Node, follow
from dpm.morphology.model import WordModel

PRIMARY, SECONDARY = "ˈ", "ˌ"

_MORAS = ("weightless", "monomoraic", "bimoraic")
_SYLLABLES = ("footed", "foot_initial", "extrametrical", "primary", "secondary")


class Footing(NamedTuple):
    """A position's moras, and its syllable's foot, counted from 0, and stress mark."""

    moras: int
    foot: int | None
    stress: str
    extrametrical: bool


class Feet:
    def __init__(self, model: WordModel) -> None:
        self._model, self._masks = model, model.types.masks
        # A grammar may have one of these names for its own ends, but hardly all of them.
        self.declared = all(name in self._masks for name in _MORAS + _SYLLABLES)
        self._syllable = model.types.features.get("syllable") if self.declared else None

    def of(self, positions: Sequence[Node]) -> list[Footing | None]:
        """None for every position of a word that is not parsed into feet."""
        syllables = [follow(position, self._syllable) for position in positions]
        if not all(syllables):
            return [None] * len(positions)
        found: list[Footing | None] = []
        foot, before = -1, None
        for position, syllable in zip(positions, syllables, strict=True):
            foot += syllable is not before and self._is(syllable, "foot_initial")
            role, before = follow(position, self._model.self_), syllable
            found.append(
                Footing(
                    next((n for n, name in enumerate(_MORAS) if self._is(role, name)), 0),
                    foot if self._is(syllable, "footed") else None,
                    PRIMARY * self._is(syllable, "primary")
                    + SECONDARY * self._is(syllable, "secondary"),
                    self._is(syllable, "extrametrical"),
                )
            )
        return found

    def _is(self, node: Node | None, name: str) -> bool:
        return node is not None and not node[0] & ~self._masks[name]
