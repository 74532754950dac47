"""Parts of a set of cells, chosen by their values and not by another set.

Each function visits a node once, however many cells lie below it. The sets lie within a family.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from dpm.bits import union
from dpm.cells import INSIDE, Cells, Choice, Diagram, node, with_one_child


def restricted(cells: Any, values: Mapping[int, int]) -> Cells:
    """The cells that have the given value on each of some levels."""
    done: dict[Any, Cells] = {}
    last = min(values, default=0)

    def part_of(part: Any) -> Cells:
        if part.__class__ is not Diagram or part.level < last:
            return part  # type: ignore[no-any-return]
        if part not in done:
            value = values.get(part.level)
            if value is None:
                done[part] = node(part.level, [c and part_of(c) for c in part.children])
            else:
                done[part] = with_one_child(part, value, part_of(part.children[value]))
        return done[part]

    return part_of(cells)


def exceeds(cells: Any, values: Mapping[int, int], bound: Any) -> bool:
    """Whether `restricted(cells, values)` has a cell that `bound` lacks. It makes no node."""
    agenda, seen = [(cells, bound)], set()
    while agenda:
        part, limit = pair = agenda.pop()
        if not part or part is limit or pair in seen:
            continue
        if part.__class__ is not Diagram:
            if not limit:
                return True
            continue
        seen.add(pair)
        limits = limit.children if limit else (0,) * len(part.children)
        value = values.get(part.level)
        if value is None:
            agenda += zip(part.children, limits, strict=True)
        else:
            agenda.append((part.children[value], limits[value]))
    return False


def loosened(cells: Any, kept: Collection[Choice]) -> Cells:
    """Whatever agrees with one of the cells in those of its choices that are `kept`.

    The result is no longer within the family, so meet it with a set that is.
    """
    done: dict[Any, Cells] = {}

    def loose(part: Any) -> Cells:
        if part.__class__ is not Diagram:
            return part  # type: ignore[no-any-return]
        if part not in done:
            free, children = 0, [*map(loose, part.children)]
            for value, child in enumerate(children):
                if (part.level, value) not in kept:
                    free |= child
            done[part] = node(part.level, [child | free for child in children])
        return done[part]

    return loose(cells)


def simplified(cells: Any, known: Any) -> Cells:
    """A small diagram that agrees with `cells` on those that are `known`.

    It skips each level that the others can stand in for (Coudert and Madre's restrict).
    """
    done: dict[tuple[Cells, Cells], Cells] = {}

    def simple(part: Any, care: Any) -> Cells:
        if not part or part == care:
            return INSIDE if part else 0
        if (part, care) not in done:
            top = max(part, care, key=lambda each: getattr(each, "level", 0))
            pairs = list(zip(_children(part, top), _children(care, top), strict=True))
            merged = union(child for child, _ in pairs)
            decides = all(child in (0, cared) for child, cared in pairs)
            if not decides and all(merged & cared == child for child, cared in pairs):
                done[part, care] = simple(merged, union(cared for _, cared in pairs))
            else:
                done[part, care] = node(top.level, [simple(*pair) for pair in pairs])
        return done[part, care]

    return simple(cells & known, known)


def _children(cells: Any, like: Diagram) -> tuple[Cells, ...]:
    """Those on the level of another node. A set that skips it is its own child."""
    on_level = cells.__class__ is Diagram and cells.level == like.level
    return cells.children if on_level else (cells,) * len(like.children)


def count_without(cells: Any, unseen: Collection[Choice]) -> int:
    """The number of cells, if the `unseen` choices are taken for "does not apply"."""
    counts: dict[Any, int] = {0: 0, INSIDE: 1}

    def count(part: Any) -> int:
        if part not in counts:
            merged, seen = part.children[0], []
            for value, child in enumerate(part.children[1:], 1):
                if (part.level, value) in unseen:
                    merged |= child
                else:
                    seen.append(child)
            counts[part] = sum(map(count, [merged, *seen]))
        return counts[part]

    return count(cells)


def runs(cells: Any, most: int) -> Iterator[Cells]:
    """The set cut into consecutive parts of at most `most` cells, each made when it is needed."""
    if cells.bit_count() <= most:
        if cells:
            yield cells
        return
    taken, count = [0] * len(cells.children), 0
    for value, child in enumerate(cells.children):
        if count and count + child.bit_count() > most:
            yield node(cells.level, taken)
            taken, count = [0] * len(taken), 0
        if child.bit_count() > most:
            yield from (with_one_child(cells, value, part) for part in runs(child, most))
        else:
            taken[value], count = child, count + child.bit_count()
    if count:
        yield node(cells.level, taken)
