"""The extension that is built from speedups/. Each method gives None where Python must answer."""

from collections.abc import Mapping
from typing import Any

from dpm.engines.advisor import Advisor
from dpm.morphology.regions import Box

INTERFACE: int

class Core:
    """Raises ValueError for tables that are damaged, or beyond the sizes in core.h."""

    def __init__(
        self,
        sections: Mapping[str, bytes | memoryview],
        names: tuple[str, ...],
        heard: tuple[str, ...],
        roots: tuple[Box, ...],
        sequences: str,
        characters: dict[int, int],
        advisor: Advisor,
        spellings: int,
        printed: int,
        cells: int,
        longest_word: int,
        most_roots: int,
        combining: bool,
        guessing: bool,
    ) -> None: ...
    def parse(
        self,
        word: str | tuple[str, ...],
        shown: int | None,
        guesses: int,
        layout: tuple[bytes, ...] | None,
        typed: str,
    ) -> Any:
        """The answer as bytes, or without a layout the fields of each result.

        A word as it was typed must be plain. For any other, pass the texts that it stands for.
        """

    def generate(
        self,
        root: Box,
        cells: int,
        shown: int,
        guesses: int,
        layout: tuple[bytes, ...] | None,
        typed: str,
    ) -> Any: ...
