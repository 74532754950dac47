"""Syllable roles, found without knowing their names, and the syllables that they make."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from dpm.mcuf.nodes import Node, follow
from dpm.morphology.model import WordModel

ONSET, NUCLEUS, CODA = range(3)


class Roles:
    """The first partition of `self` that is not about the word's edges.

    Its first three members are read as onset, nucleus and coda.
    """

    def __init__(self, model: WordModel) -> None:
        self._model = model
        found = model.types.family_of(model.self_.range)
        partitions = found.partitions if found else []
        names = next((m for _, m in partitions if not {"+ini", "+fin"}.intersection(m)), ())
        self._names = names[:3]
        self._masks = [model.types.masks[name] for name in self._names]

    def of(self, positions: Sequence[Node]) -> list[tuple[int, str | None]]:
        """Each position's syllable, counted from 0, and the name of its role if it has one."""
        allowed = [self.allowed(position) for position in positions]
        peaks = [index for index, roles in enumerate(allowed) if roles == [NUCLEUS]]
        starts = []
        for before, peak in itertools.pairwise(peaks):
            while peak - 1 > before and ONSET in allowed[peak - 1]:
                peak -= 1
            starts.append(peak)
        found = []
        for index, roles in enumerate(allowed):
            syllable = sum(start <= index for start in starts)
            if len(roles) > 1 and peaks and NUCLEUS not in roles:
                roles = [ONSET if index < peaks[syllable] else CODA]
            found.append((syllable, self._names[roles[0]] if len(roles) == 1 else None))
        return found

    def allowed(self, position: Node) -> list[int]:
        """The roles that a position may have."""
        node = follow(position, self._model.self_)
        return [role for role, mask in enumerate(self._masks) if node is None or node[0] & mask]
