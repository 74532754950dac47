"""The extension that is built from speedups/. Each method gives None where Python must answer."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from dpm.cells import Cells
from dpm.lookup.memo import Memo as Memo
from dpm.lookup.memo import Shortcut
from dpm.lookup.results import Result
from dpm.lookup.text.writing import TokenWriter as TokenWriter
from dpm.morphology.categories import Label
from dpm.morphology.profile import Branch
from dpm.morphology.regions import Box

INTERFACE: int
# The fields of an `Entry`.
_Entry = tuple[int, Cells, str | None]

def merged_answer(
    voices: tuple[tuple[Core, int | None, Cells], ...],
    layout: tuple[bytes, ...],
    small: bool,
    leading: bool,
    unknown: Shortcut | None,
    derived: list[tuple[int, str]] | None,
    line: bytes,
) -> bytes | None:
    """The known rows of a plain word in several cores, with the `derived` ones, by their costs.

    With `small` those are the costs of a word without a capital. With `leading` the first core's
    rows stay first, in their own order. `unknown` answers where there is no row.
    """

class Core:
    """Raises ValueError for tables that are damaged, or beyond the sizes in core.h."""

    def __init__(
        self,
        source: str,
        sections: Mapping[str, bytes | memoryview],
        names: tuple[str, ...],
        heard: tuple[str, ...],
        scheme: tuple[Any, ...],
        lexicon: Mapping[str, bytes | memoryview],
        sequences: str,
        characters: dict[int, int],
        clitics: tuple[Any, ...],
        likely_roots: list[Branch] | None,
        read_last: int,
        first_marks: tuple[str, ...],
        normalize: Callable[[Any, str], str],
        orders: Callable[[int, str], list[str] | None],
        more: Callable[[Label], str],
        label: type[Label],
        result: type[Result],
        spellings: int,
        printed: int,
        read: int,
        longest_word: int,
        most_roots: int,
        most_bytes: int,
        patience: int,
        guessed: int,
        guessing: bool,
    ) -> None: ...
    def after_fork(self) -> None:
        """Ends a call that a thread of the parent was in."""

    def make_index(
        self,
    ) -> tuple[Collection[Any], ...] | None:
        """The rows of each section of stem_index.py, in the order that it lists them."""

    def take_index(self, sections: Mapping[str, bytes | memoryview]) -> bool | None:
        """Has lookups use those, once they are packed."""

    def analyse(self, text: str, spelling: int, cells: int) -> list[tuple[Box, int]] | None:
        """Each root that has the text within the cells. If any is listed, only those."""

    def forms(
        self, root: Box, cells: int, spelling: int, ordered: bool
    ) -> list[tuple[str, int]] | None:
        """A root's winners within the cells. With `ordered`, in the order of their proofs."""

    def entries(self, root: Box) -> tuple[list[_Entry], list[_Entry]] | None:
        """A root's regular entries, and those of its irregular forms."""

    def listed_ends(self, root: Box, cells: Cells) -> list[int] | None:
        """The places from which on a root is one that is listed in some of the cells."""

    def irregular(self, text: str) -> list[tuple[Box, _Entry]] | None:
        """The irregular forms with a decomposed text."""

    def furnish(
        self,
        paradigm: int,
        sections: Mapping[str, bytes | memoryview],
        label_facts: Callable[[Label], tuple[Any, ...]],
        entry_facts: Callable[[int, int, bool], tuple[Any, ...] | None] | None,
        costed: type[tuple[Any, ...]],
    ) -> bool | None:
        """Gives `costed` what it needs, once. The facts are those of language/analyses.py."""

    def costed(self, shown: int | None, word: str) -> list[Any] | None:
        """Each known result of a plain word with its cost."""

    def parse(
        self,
        word: str | tuple[str, ...],
        shown: int | None,
        guesses: int,
        layout: tuple[bytes, ...] | None,
        typed: str,
    ) -> Any:
        """The answer as bytes, or without a layout the results.

        A word as it was typed must be plain once it is decomposed. For any other, pass the texts
        that it stands for.
        """

    def parse_line(
        self,
        shown: int | None,
        guesses: int,
        layout: tuple[bytes, ...],
        otherwise: Shortcut,
        line: bytes,
    ) -> bytes | None:
        """The answer to a plain word in UTF-8, or else that of `otherwise`."""

    def generate(
        self,
        root: Box,
        cells: int,
        run: int,
        shown: int,
        guesses: int,
        layout: tuple[bytes, ...] | None,
        typed: str,
    ) -> Any:
        """The root's results within `cells` whose first cell is in `run`."""
