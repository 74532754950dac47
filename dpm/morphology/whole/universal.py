"""The part of speech and the features that Universal Dependencies gives to a set of cells."""

from __future__ import annotations

from collections.abc import Iterable

from dpm.bits import union
from dpm.cells import Cells


def universal_tags(
    tags: Iterable[tuple[str, str, int]], clitic: str, cells: Cells
) -> tuple[str, dict[str, str]]:
    """The part of speech of all the cells, and the features of which each has a value.

    `tags` are those of a profile. They are the host's where `clitic` is empty.
    """
    values: dict[str, dict[str, list[int]]] = {}
    for text, owner, mask in tags:
        if owner == clitic and mask & cells:
            name, sign, value = text.partition("=")
            values.setdefault(name if sign else "", {}).setdefault(value or name, []).append(mask)
    upos = next((t for t, masks in values.pop("", {}).items() if not cells & ~union(masks)), "")
    return upos, {
        name: ",".join(sorted(named, key=str.lower))
        for name, named in values.items()
        if not cells & ~union(mask for masks in named.values() for mask in masks)
    }
