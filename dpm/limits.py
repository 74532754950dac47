"""Limits that keep a faulty grammar or input from running away."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from contextlib import AbstractContextManager
from typing import NamedTuple

from dpm.cells import at_most
from dpm.errors import InputError, LimitError, suggestion

# Terms are walked by recursion, and much deeper ones would overflow the C stack.
_MOST_NESTING = 1000
_FRAMES_PER_LEVEL = 8


class Limits(NamedTuple):
    """Each is far above real use, and `--limit NAME=N` raises it."""

    word_length: int = 400
    root_length: int = 100
    readings: int = 4096
    file_size: int = 64_000_000
    nesting: int = 100
    types: int = 200_000
    depth: int = 20_000
    steps: int = 1_000_000
    candidates: int = 300_000
    guesses: int = 20_000
    states: int = 60_000
    exported_stems: int = 10_000

    @classmethod
    def of(cls, changes: Mapping[str, int] | None) -> Limits:
        for name, value in (changes or {}).items():
            if name not in cls._fields:
                hint = suggestion(name, cls._fields) or "the limits are " + ", ".join(cls._fields)
                raise InputError(f"there is no limit '{name}'; {hint}")
            if not isinstance(value, int) or value < 1:
                raise InputError(f"the limit {name} must be a positive whole number")
        limits = cls(**(changes or {}))
        if limits.nesting > _MOST_NESTING:
            raise InputError(f"the limit nesting can be raised to {_MOST_NESTING} at most")
        return limits

    def make_room(self, partitions: int = 0) -> None:
        """Let Python recurse as deeply as a raised `nesting`, or so many partitions, may need."""
        levels = max(self.nesting, partitions)
        if levels > self._field_defaults["nesting"]:
            sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + _FRAMES_PER_LEVEL * levels))

    def on_cells(self, what: str) -> AbstractContextManager[None]:
        """Within this, sets of cells may take `types` nodes in all. `what` needs them."""
        return at_most(self.types, lambda: self.passed("types", f"{what} in too many ways"))

    def passed(self, name: str, what: str) -> LimitError:
        """The error to raise when `what` went past the limit `name`."""
        return LimitError(
            f"{what}: past the limit {name}={getattr(self, name)}; raise it with --limit {name}=N"
        )
