"""Reading a category that names clitics beside the cells of their host."""

from __future__ import annotations

import functools

from dpm.bits import union
from dpm.cells import INSIDE, Cells, leaves_of, with_leaves
from dpm.limits import Limits
from dpm.morphology.categories import Categories
from dpm.morphology.clitics.attachment import Clitics, Cluster
from dpm.morphology.formulas import alternatives, names_in, read_formula
from dpm.morphology.keyboard import visible


@functools.lru_cache(16)
def _copies(categories: Categories, clitics: Clitics) -> tuple[Cells, dict[str, Cells]]:
    """All cells and each name's, with a copy for each cluster in a bit of the leaves."""
    bits: dict[Cells, int] = {categories.all: 1}
    for number, cluster in enumerate(clitics.clusters, 1):
        bits[cluster.cells] = bits.get(cluster.cells, 0) | 1 << number
    whole = union(_in_every_copy(cells) & copies for cells, copies in bits.items())
    masks = {name: _in_every_copy(cells) & whole for name, cells in categories.masks.items()}
    for tag in clitics.by_tag:
        having = (n for n, cluster in enumerate(clitics.clusters, 1) if tag in cluster.tags)
        masks[tag] = whole & union(1 << number for number in having)
    return whole, masks


def _in_every_copy(cells: Cells) -> Cells:
    return with_leaves(cells, lambda leaf: -1 if leaf else 0)


def _copy(copies: Cells, number: int) -> Cells:
    return with_leaves(copies, lambda leaf: leaf >> number & INSIDE)


def read_clusters(
    text: str | None, categories: Categories, clitics: Clitics, limits: Limits
) -> list[tuple[Cluster, int]]:
    """The cells that a category gives to each cluster, the empty one included.

    A cell takes no more clitics than the formula demands, so one that names none means none.
    """
    bare = Cluster((), categories.all)
    if not categories.clitic_in(text):
        return [(bare, categories.read(text))]
    clusters = [bare, *clitics.clusters]
    whole, masks = _copies(categories, clitics)
    text, found = visible(text or ""), [0] * len(clusters)
    # A fault is reported with the whole formula.
    read_formula(text, masks, whole, limits)
    for alternative in alternatives(text):
        denoted = read_formula(alternative, masks, whole, limits)
        some = union(leaves_of(denoted))
        held = [_copy(denoted, n) if some >> n & 1 else 0 for n in range(len(clusters))]
        tags = [set(cluster.tags) for cluster in clusters]
        for number, cells in enumerate(held):
            if cells:
                fewer = (other for n, other in enumerate(held) if tags[n] < tags[number])
                found[number] |= cells & ~union(fewer)
    usual = categories.words & categories.scope(names_in(text))
    return [(c, cells & usual or cells) for c, cells in zip(clusters, found, strict=True) if cells]
