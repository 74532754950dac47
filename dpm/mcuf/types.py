"""Types as bit vectors over minimal types, and the features that they carry."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from dpm.bits import lowest, members, single, union
from dpm.errors import LimitError
from dpm.mcuf.ast import quote
from dpm.mcuf.families import Family

TOP = -1
EMPTY_LIST, PAIR = 1, 2
LIST = EMPTY_LIST | PAIR
# A node holds its type and its forward pointer, and then its features.
FIRST_SLOT = 2
# Room for the strings of queries, which the grammar has never seen.
_SPARE_STRINGS = 256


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
    """Every family side by side in one bit vector, so that meet is `&` and TOP is -1."""

    def __init__(self, families: Iterable[Family], strings: Iterable[str]) -> None:
        self.masks: dict[str, int] = {}
        self.families: list[tuple[Family, int]] = []
        offset = LIST.bit_length()
        # Small families get the low bits, which keeps most vectors short.
        for family in sorted(families, key=lambda family: family.size):
            self.families.append((family, offset))
            self.masks.update({name: mask << offset for name, mask in family.masks.items()})
            offset += family.size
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
        self._whole += [((1 << family.size) - 1) << start for family, start in self.families]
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

    def family_of(self, mask: int) -> tuple[Family, int] | None:
        """The declared family that holds all of a type, and its offset in the vector."""
        for family, offset in self.families:
            if mask > 0 and lowest(mask) >= offset and mask.bit_length() <= offset + family.size:
                return family, offset
        return None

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
        index = mask.bit_length() - 1 - self._string_offset
        return self._strings[index] if single(mask) and 0 <= index < len(self._strings) else None

    def as_number(self, mask: int) -> int | None:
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
            seed = rest & -rest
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
