"""What the workbench returns to Python. `import dpm` loads this, so it imports the rest late."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from dpm.errors import InputError

if TYPE_CHECKING:
    from dpm.workbench.render.pages import Block


class Report:
    """Tables and prose. It prints as text, and a notebook shows it as HTML."""

    def __init__(self, _blocks: Sequence[Block]) -> None:
        self._blocks = _blocks

    def render(self, format: str = "text") -> str:
        """The report in one of the formats of `dpm paradigm --format`."""
        from dpm.workbench.render import grids, pages

        if format not in grids.FORMATS:
            raise InputError(
                f"the format must be one of {', '.join(grids.FORMATS)}, not {format!r}"
            )
        return pages.render(self._blocks, format)

    def __repr__(self) -> str:
        return self.render().rstrip("\n")

    def _repr_html_(self) -> str:
        from dpm.workbench.render import pages

        return pages.fragment(self._blocks)


class Problem(NamedTuple):
    """One finding. Lines and columns count from 1. `severity` is "error", "warning" or "note"."""

    file: str
    line: int
    column: int
    severity: str
    message: str


class Verdict(Report):
    """The report of a check or a test. It is true if none of its problems is an error."""

    def __init__(self, _blocks: Sequence[Block], _problems: Sequence[Problem]) -> None:
        super().__init__(_blocks)
        self._problems = tuple(_problems)

    @property
    def problems(self) -> tuple[Problem, ...]:
        """The findings, by file and place."""
        return self._problems

    def __bool__(self) -> bool:
        return all(problem.severity != "error" for problem in self._problems)
