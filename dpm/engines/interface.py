"""What every engine offers. Engines know nothing of lexicons, which only narrow their answers."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol

from dpm.cells import Cells
from dpm.morphology.lexicon import Trie
from dpm.morphology.regions import Box

ENGINES = ("compiled", "guided", "search")

# A winner's text in each spelling that was asked for, its cells, and the gloss in its proof.
Form = tuple[tuple[str, ...], int, str | None]
# Roots that all have the word as a winner, in these cells, with this gloss.
Analysis = tuple[Box, int, str | None]


class Engine(Protocol):
    # Whether `analyse` is quicker with `among`, and no proof has a gloss to make its root known.
    gains_by_lexicon: bool

    def generate(
        self, root: Box, cells: Cells, spellings: tuple[str, ...], ordered: bool = True
    ) -> list[Form]:
        """The winners for one root, in the order of their proofs if they must be `ordered`."""

    def analyse(self, text: str, spelling: str, among: Trie | None = None) -> Iterable[Analysis]:
        """Every root and cell with a winner spelled `text`. Boxes may overlap.

        Given `among`, an engine may leave out the roots that are not there.
        """
