"""Reading a category that names clitics beside the cells of their host."""

from __future__ import annotations

from dpm.bits import union
from dpm.limits import Limits
from dpm.morphology.categories import Categories
from dpm.morphology.clitics.attachment import Clitics, Cluster
from dpm.morphology.formulas import alternatives, names_in, read_formula
from dpm.morphology.keyboard import visible


def read_clusters(
    text: str | None, categories: Categories, clitics: Clitics, limits: Limits
) -> list[tuple[Cluster, int]]:
    """The cells that a category gives to each cluster, the empty one included.

    A cell takes no more clitics than the formula demands, so one that names none means none.
    """
    bare = Cluster((), categories.all)
    if not categories.clitic_in(text):
        return [(bare, categories.read(text))]
    # The formula is read over one copy of the cells for each cluster.
    clusters, width = [bare, *clitics.clusters], categories.all.bit_length()
    copies = [cluster.cells << width * number for number, cluster in enumerate(clusters)]
    whole, repeated = union(copies), union(1 << width * n for n in range(len(clusters)))
    masks = {name: mask * repeated & whole for name, mask in categories.masks.items()}
    for tag in clitics.by_tag:
        masks[tag] = union(c for c, each in zip(copies, clusters, strict=True) if tag in each.tags)
    text, found = visible(text or ""), [0] * len(clusters)
    # A fault is reported with the whole formula.
    read_formula(text, masks, whole, limits)
    for alternative in alternatives(text):
        denoted = read_formula(alternative, masks, whole, limits)
        held = [denoted >> width * number & categories.all for number in range(len(clusters))]
        tags = [set(cluster.tags) for cluster in clusters]
        for number, cells in enumerate(held):
            if cells:
                fewer = (other for n, other in enumerate(held) if tags[n] < tags[number])
                found[number] |= cells & ~union(fewer)
    usual = categories.words & categories.scope(names_in(text))
    return [(c, cells & usual or cells) for c, cells in zip(clusters, found, strict=True) if cells]
