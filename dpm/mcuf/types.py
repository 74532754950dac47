"""Types as sets of minimal types, and the features that they carry.

With `vowel = a | i | u.`, the three get a bit each, `vowel` has all three, and meet is `&`. The
cells would need a bit for each combination of their partitions. So they share bit 0, and a type
that tells them apart is a decision diagram with bit vectors for leaves (see dpm/cells.py).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from dpm.bits import bitset, members, single, union
from dpm.cells import INSIDE, Diagram, each_cell, first_alone, has
from dpm.errors import LimitError
from dpm.limits import Limits
from dpm.mcuf.ast import quote
from dpm.mcuf.families import Family

TOP = -1
EMPTY_LIST, PAIR = 2, 4
LIST = EMPTY_LIST | PAIR
# A node holds its type and its forward pointer, and then its features.
FIRST_SLOT = 2
# Room for the strings of queries, which the grammar has never seen.
_SPARE_STRINGS = 256


def is_minimal(mask: int) -> bool:
    if isinstance(mask, Diagram):
        return not mask & ~INSIDE and mask.bit_count() == 1
    return mask > 0 and not mask & (mask - 1)


def least(mask: int) -> int:
    """The first minimal type of a type within one family."""
    return first_alone(mask) if isinstance(mask, Diagram) else mask & -mask


@dataclass(eq=False)
class Feature:
    """A feature, with the types that it occurs on (`domain`) and that it holds (`range`).

    `cases` are disjoint pairs of domain and range, several where a subtype narrows the value.
    """

    name: str
    cases: list[tuple[int, int]]
    domain: int = 0
    range: int = 0
    slot: int = 0


class Types:
    """Every family side by side, so that meet is `&` and TOP is -1.

    The family of the type that `cells` names is the one that stays a diagram.
    """

    def __init__(
        self, families: Iterable[Family], strings: Iterable[str], limits: Limits, cells: str = ""
    ) -> None:
        self.masks: dict[str, int] = {}
        # Small families get the low bits, which keeps most vectors short.
        self.families = sorted(families, key=lambda family: family.whole.bit_count())
        self._limits, self._all_cells = limits, INSIDE
        offset = LIST.bit_length()
        for family in self.families:
            if cells in family.conditions:
                self._all_cells = family.whole
                self.masks |= {name: c & family.whole for name, c in family.conditions.items()}
                continue
            if family.whole.bit_count() > limits.types:
                what = f"{family.place}: '{family.name}' has too many minimal types"
                raise limits.passed("types", what)
            minimal = list(each_cell(family.whole))
            for name, condition in family.conditions.items():
                held = (index for index, each in enumerate(minimal) if has(condition, each))
                self.masks[name] = bitset(held, len(minimal)) << offset
            offset += len(minimal)
        self._strings = list(dict.fromkeys(strings))
        self._string_index = {text: index for index, text in enumerate(self._strings)}
        self._string_offset = offset
        self._number_offset = offset + len(self._strings) + _SPARE_STRINGS
        self.string = (1 << self._number_offset) - (1 << offset)
        # Numbers take the endless run of bits above all others, one each as they turn up.
        self.number = -1 << self._number_offset
        self._numbers: list[int] = []
        self._number_index: dict[int, int] = {}
        self._whole = [LIST, self.string, self.number]
        self._whole += [self.masks.get(family.name, 0) for family in self.families]
        for name, mask in (("string", self.string), ("number", self.number), ("list", LIST)):
            self.masks.setdefault(name, mask)
        self.first = Feature("[first]", [(PAIR, TOP)])
        self.rest = Feature("[rest]", [(PAIR, LIST)])
        self.features = {feature.name: feature for feature in (self.first, self.rest)}
        self.width = FIRST_SLOT

    def declare(self, name: str, domain: int, value: int) -> bool:
        """Add a feature's declaration. False if it contradicts an earlier one."""
        feature = self.features.setdefault(name, Feature(name, []))
        cases = [(domain & ~union(old for old, _ in feature.cases), value)]
        for old_domain, old_value in feature.cases:
            cases += [(old_domain & ~domain, old_value), (old_domain & domain, old_value & value)]
        merged: dict[int, int] = {}
        for where, held in cases:
            if where:
                merged[held] = merged.get(held, 0) | where
        if 0 in merged:
            return False
        feature.cases = [(where, held) for held, where in merged.items()]
        return True

    def assign_slots(self) -> None:
        """Features that no node can have together share a slot, which keeps nodes small."""
        taken: list[int] = []
        for feature in self.features.values():
            feature.domain = union(domain for domain, _ in feature.cases)
            feature.range = union(value for _, value in feature.cases)
            free = next((i for i, used in enumerate(taken) if not used & feature.domain), None)
            if free is None:
                free = len(taken)
                taken.append(0)
            taken[free] |= feature.domain
            feature.slot = FIRST_SLOT + free
        self.width = FIRST_SLOT + len(taken)

    def feature_at(self, mask: int, slot: int) -> Feature:
        """The feature that a node of this type holds in a filled slot."""
        return next(f for f in self.features.values() if f.slot == slot and f.domain & mask)

    def whole(self, mask: int) -> int:
        """The families that a type touches."""
        return union(family for family in self._whole if family & mask)

    def family_of(self, mask: int) -> Family | None:
        """The declared family that holds all of a type."""
        holding = (f for f in self.families if mask and not mask & ~self.masks.get(f.name, 0))
        return next(holding, None)

    def minimal(self, mask: int) -> Iterator[int]:
        """The minimal types of a finite type, in order."""
        cells = mask & self._all_cells
        if cells.bit_count() > self._limits.types:
            raise self._limits.passed("types", "a constraint would have to try each cell")
        while cells:
            yield (cell := first_alone(cells))
            cells &= ~cell
        yield from (1 << index for index in members(mask & ~INSIDE))

    def of_string(self, text: str) -> int:
        if text not in self._string_index:
            if self._string_offset + len(self._strings) + 1 >= self._number_offset:
                raise LimitError(f"goals may bring in at most {_SPARE_STRINGS - 1} new strings")
            self._string_index[text] = len(self._strings)
            self._strings.append(text)
        return 1 << (self._string_offset + self._string_index[text])

    def of_number(self, value: int) -> int:
        if value not in self._number_index:
            self._number_index[value] = len(self._numbers)
            self._numbers.append(value)
        return 1 << (self._number_offset + self._number_index[value])

    def as_string(self, mask: int) -> str | None:
        if isinstance(mask, Diagram):
            return None
        index = mask.bit_length() - 1 - self._string_offset
        return self._strings[index] if single(mask) and 0 <= index < len(self._strings) else None

    def as_number(self, mask: int) -> int | None:
        if isinstance(mask, Diagram):
            return None
        index = mask.bit_length() - 1 - self._number_offset
        return self._numbers[index] if index >= 0 and single(mask) else None

    def describe(self, mask: int) -> str:
        """A type as a short formula."""
        if mask in (TOP, 0):
            return "_" if mask else "nothing"
        return " ; ".join(self._describe(mask & w, w) for w in self._whole if mask & w)

    def _describe(self, mask: int, whole: int) -> str:
        named = [name for name, other in self.masks.items() if other == mask]
        if named:
            return quote(named[0])
        if whole == LIST:
            return {EMPTY_LIST: "[]", PAIR: "[_ | _]", LIST: "list"}[mask]
        if whole in (self.string, self.number):
            if mask == whole:
                return "string" if whole > 0 else "number"
            endless = mask < 0 or bool(mask >> (self._number_offset - 1) & 1)
            values = [self._value(1 << i) for i in members(whole & ~mask if endless else mask)]
            return " & ".join("~" + v for v in values) if endless else " ; ".join(values)
        named = [name for name, other in self.masks.items() if other == whole & ~mask]
        return "~" + quote(named[0]) if named else " ; ".join(self._cover(mask, whole))

    def _value(self, mask: int) -> str:
        text = self.as_string(mask)
        return str(self.as_number(mask)) if text is None else "'" + quote(text).strip("'") + "'"

    def _cover(self, mask: int, whole: int) -> list[str]:
        """Conjunctions of types whose union is `mask`, each grown from one minimal type."""
        cubes = []
        rest = mask
        while rest:
            seed = least(rest)
            holders = {name: m for name, m in self.masks.items() if m & seed}
            cube, names = whole, []
            while cube & ~mask:
                outside = cube & ~mask
                name = min(
                    holders,
                    key=lambda n: ((holders[n] & outside).bit_count(), -holders[n].bit_count()),
                )
                cube &= holders.pop(name)
                names.append(name)
            cubes.append(" & ".join(quote(name) for name in self.masks if name in names))
            rest &= ~cube
        return cubes
