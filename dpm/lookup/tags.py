"""Analyses as foma and HFST write them: g.m.r+b1+past+third+sg+fem."""

from __future__ import annotations

import functools
import re

from dpm.morphology.categories import Label
from dpm.morphology.formulas import quote


def tag(name: str) -> str:
    """A type as a tag. Tags in a row must read as a category, so an odd name is quoted."""
    return "+" + (name if re.fullmatch(r"[^\s&;~(),+'|]+", name) else quote(name))


@functools.lru_cache(1 << 14)
def _tags(types: tuple[str, ...], classes: tuple[tuple[str, ...], ...]) -> tuple[str, ...]:
    return tuple("".join(map(tag, (*types, *option))) for option in classes)


def tags(label: Label) -> tuple[str, ...]:
    """What follows the root: the label's tags, once for each of its lexical classes."""
    return _tags(label.clitics + label.types, label.classes)
