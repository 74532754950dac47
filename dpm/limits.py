"""Limits that keep a faulty grammar or input from running away."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from dpm.errors import InputError, LimitError, suggestion


class Limits(NamedTuple):
    """Each is far above real use, and `--limit NAME=N` raises it."""

    word_length: int = 400
    root_length: int = 100
    file_size: int = 64_000_000
    nesting: int = 100
    types: int = 200_000
    depth: int = 20_000
    steps: int = 4_000_000
    candidates: int = 300_000

    @classmethod
    def of(cls, changes: Mapping[str, int] | None) -> Limits:
        for name, value in (changes or {}).items():
            if name not in cls._fields:
                hint = suggestion(name, cls._fields) or "the limits are " + ", ".join(cls._fields)
                raise InputError(f"there is no limit '{name}'; {hint}")
            if not isinstance(value, int) or value < 1:
                raise InputError(f"the limit {name} must be a positive whole number")
        return cls(**(changes or {}))

    def passed(self, name: str, what: str) -> LimitError:
        """The error to raise when `what` went past the limit `name`."""
        return LimitError(
            f"{what}: past the limit {name}={getattr(self, name)}; raise it with --limit {name}=N"
        )
