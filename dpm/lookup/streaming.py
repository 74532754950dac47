"""The forms of a root in a large paradigm, a few at a time and in the usual order.

The cells are cut into consecutive runs. One result may have cells in several runs, as when a
suffix is silent, so each form of a run is first traced to all its cells. A result then comes out
with the run that has its first cell.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator

from dpm.cell_parts import loosened, runs
from dpm.cells import Cells
from dpm.limits import Limits
from dpm.lookup.results import Result
from dpm.morphology.categories import Categories

# The extension has room for a few thousand results at once.
_RUN = 2000
# Runs with so few results are made this much longer, or silent slots would be counted out.
_FEW, _GROWTH = 100, 8
# Below this, results are held back rather than risk their order.
_SORTABLE = 200_000

# The results whose first cell is in a run. A quick one gives None where they are too many.
Part = Callable[[Cells], "list[Result] | None"]


def bounded(results: Iterable[Result], limits: Limits) -> list[Result]:
    found = list(itertools.islice(results, limits.candidates + 1))
    if len(found) > limits.candidates:
        raise limits.passed("candidates", "there are too many forms to hold; give a category")
    return found


def in_runs(
    categories: Categories, cells: Cells, quick: Part | None, sure: Part
) -> Iterator[Result]:
    count = cells.bit_count()
    if count <= _RUN or (count <= _SORTABLE and not _order_ignores_classes(categories)):
        results = quick(cells) if quick else None
        yield from (sure(cells) or ()) if results is None else results
        return
    # A result is sorted by its types without its classes, so a run takes all classes at once.
    rest = loosened(cells, _plain_choices(categories))
    size = max(1, _RUN * rest.bit_count() // count)
    shortest = max(1, size // _GROWTH**2) if quick else size
    while rest:
        run = next(runs(rest, size))
        results = quick(run & cells) if quick else None
        if results is None and size > shortest:
            size = max(shortest, size // _GROWTH)
            continue
        if results is not None and len(results) < _FEW:
            size *= _GROWTH
        yield from (sure(run & cells) or ()) if results is None else results
        rest &= ~run


def _plain_choices(categories: Categories) -> set[tuple[int, int]]:
    """Every value of the levels that have no class and no variant."""
    scheme = categories.scheme
    return {
        (level, value)
        for level, names in enumerate(reversed(scheme.levels), 1)
        if {*scheme.classes, *scheme.variants}.isdisjoint(names)
        for value in range(len(names) + 1)
    }


def _order_ignores_classes(categories: Categories) -> bool:
    """Whether no type that a label names hangs on a class or a variant, or comes after one."""
    scheme = categories.scheme
    unsaid = {*scheme.classes, *scheme.variants}
    return all(
        unsaid.issuperset(names if parent in unsaid else names[1:])
        or unsaid.isdisjoint([parent, *names])
        for parent, names in scheme.partitions
    )
