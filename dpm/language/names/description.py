"""A result in plain words."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Description:
    """`phrase` translates the word, `names` name its cells, and `notes` explain its parts.

    `root` is in the language's own letters, and None where its words are not learnt by their roots.
    """

    phrase: str
    names: tuple[str, ...]
    root: str | None
    notes: tuple[tuple[str, str], ...]

    def __str__(self) -> str:
        parts = self.phrase, ", ".join(self.names), self.root and f"root {self.root}"
        return "; ".join(filter(None, parts))
