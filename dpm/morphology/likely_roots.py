"""The roots that `parse` may guess, by the directive `guess_roots`.

Phonotactics are tendencies. They keep קולנוע from being guessed as a verb, but a root that is
listed or asked for has its forms all the same. So they are applied to guesses, after the oracle.
speedups/likely.c does the same.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from dpm.cells import Cells
from dpm.morphology.profile import Branch
from dpm.morphology.regions import Box


def merged(branches: Iterable[Branch]) -> list[Branch]:
    """Fewer branches for the same roots: a.b and a.c become a.(b;c)."""
    found = list(dict.fromkeys(branches))
    for slot in range(max((len(branch.box) for branch in found), default=0)):
        letters: dict[Branch, int] = {}
        for branch in found:
            if slot < len(branch.box):
                rest = _with_slot(branch, slot, 0)
                letters[rest] = letters.get(rest, 0) | branch.box[slot]
        found = [branch for branch in found if slot >= len(branch.box)]
        found += [_with_slot(rest, slot, held) for rest, held in letters.items()]
    return found


def _with_slot(branch: Branch, slot: int, letters: int) -> Branch:
    return branch._replace(box=(*branch.box[:slot], letters, *branch.box[slot + 1 :]))


def allowed_parts(
    branches: Sequence[Branch] | None, box: Box, cells: Cells
) -> Iterator[tuple[Box, int]]:
    """The parts of a box and its cells that lie in each branch. None allows all."""
    if branches is None:
        yield box, cells
    for branch in branches or ():
        count = len(branch.box)
        if count == len(box) or (branch.open and count < len(box)):
            part = tuple(a & b for a, b in zip(box, branch.box, strict=False)) + box[count:]
            if all(part) and cells & branch.cells:
                yield part, cells & branch.cells
