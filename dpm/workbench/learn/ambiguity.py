"""Finding a form that would decide among the entries that fit a word equally well."""

from __future__ import annotations

import functools
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from dpm.bits import members, union
from dpm.cell_parts import count_without
from dpm.cells import Cell, first, has
from dpm.lookup.lemmas import Lexeme
from dpm.lookup.resources import Resources
from dpm.morphology.keyboard import composed
from dpm.morphology.lexemes import Kinds
from dpm.morphology.regions import Box

# A paradigm of more slots is too slow to compare whole for every word. It is compared in the slots
# that have decided before, and whole until that has been in vain this often for the same kinds.
_FEW_SLOTS = 200
_PATIENCE = 8
# Past this, "whole" means only the first slot of each type.
_MOST_SLOTS = 5000

# For each spelling, the slots of each text.
Conjugation = list[dict[str, int]]


class Crux(NamedTuple):
    """Cells in which rivals differ, and what they would have there. "" stands for no form."""

    cells: int
    category: str
    forms: list[str]


class Decider:
    """A slot is the same cell in every kind of lexeme."""

    def __init__(self, resources: Resources, kinds: Kinds) -> None:
        self._resources, self._kinds = resources, kinds.all
        categories = resources.categories
        self._lexical = {name for kind in kinds.all for name in (*kind.types, *kind.classes)}
        unseen = self._lexical.union(categories.scheme.variants) & categories.choices.keys()
        rest = categories.words
        if count_without(rest, {categories.choices[name] for name in unseen}) > _MOST_SLOTS:
            firsts = (first(categories.masks[name]) for name in categories.parents)
            rest = union(categories.meet(self._types(cell)) for cell in firsts) & rest
        self._everything = rest
        self._slots: list[tuple[int, int]] = []
        self._by_types: dict[tuple[str, ...], int] = {}
        while rest:
            whole = categories.meet(types := self._types(first(rest)))
            self._by_types[types] = len(self._slots)
            self._slots.append((whole & rest, whole))
            rest &= ~whole
        self._probes = self._everything if len(self._slots) <= _FEW_SLOTS else 0
        self._in_vain: Counter[tuple[int, ...]] = Counter()
        self._slot_of = functools.cache(self._find_slot)
        self._slots_of = functools.lru_cache(1 << 14)(self._find_slots)

    def _types(self, cell: Cell) -> tuple[str, ...]:
        return tuple(n for n in self._resources.categories.types_of(cell) if n not in self._lexical)

    def _find_slot(self, cell: Cell) -> int:
        if self._types(cell) in self._by_types:
            return self._by_types[self._types(cell)]
        return next(n for n, (cells, _) in enumerate(self._slots) if has(cells, cell))

    def _find_slots(self, cells: int) -> int:
        slots = 0
        while cells:
            slot = self._slot_of(first(cells))
            slots, cells = slots | 1 << slot, cells & ~self._slots[slot][0]
        return slots

    def question(self, lexemes: Sequence[Lexeme], spelling: str, disputed: int) -> Crux | None:
        """None if they all have the forms of the first. A form in `spelling` is asked for first.

        The `disputed` cells have a form already, and it has decided nothing.
        """
        everything, kinds = self._everything, tuple(x.kind for x in lexemes)
        others = tuple(name for name in self._resources.spellings if name != spelling)
        tries = [self._probes] if self._probes else []
        if self._probes != everything and self._in_vain[kinds] < _PATIENCE:
            tries.append(everything)
        if len(lexemes) < 2 or not tries:
            return None
        for cells in tries:
            for spellings in filter(None, ((spelling,), others)):
                if found := self._compare(lexemes, cells & ~disputed, spellings):
                    self._probes |= found.cells
                    return found
        self._in_vain[kinds] += 1
        return None

    def _compare(
        self, lexemes: Sequence[Lexeme], cells: int, spellings: tuple[str, ...]
    ) -> Crux | None:
        paradigms = self._paradigms(lexemes, cells, spellings)
        for own, *rivals in zip(*paradigms, strict=True):
            votes = Counter(
                slot
                for rival in rivals
                if rival != own
                for slot in members(
                    union(own.get(text, 0) ^ rival.get(text, 0) for text in {*own, *rival})
                )
            )
            if votes:
                # A short form is likelier to be attested, and the lack of one hardly ever is.
                size = {n: len(text) for text, slots in own.items() for n in members(slots)}
                slot = min((n not in size, -votes[n], size.get(n, 0), n) for n in votes)[-1]
                forms = (
                    "/".join(text for text, slots in paradigm.items() if slots >> slot & 1)
                    for paradigm in (own, *rivals)
                )
                held, whole = self._slots[slot]
                category = self._resources.categories.formula(whole)
                return Crux(held, category, list(dict.fromkeys(map(composed, forms))))
        return None

    def _paradigms(
        self, lexemes: Sequence[Lexeme], cells: int, spellings: tuple[str, ...]
    ) -> list[Conjugation]:
        wanted: dict[Box, int] = {}
        for root, kind, *_ in lexemes:
            wanted[root] = wanted.get(root, 0) | self._kinds[kind].cells & cells
        generate = self._resources.engine.generate
        made = {root: generate(root, held, spellings) for root, held in wanted.items() if held}
        paradigms = []
        for root, kind, *_ in lexemes:
            paradigm: Conjugation = [{} for _ in spellings]
            for texts, held, _ in made.get(root, ()):
                if own := held & self._kinds[kind].cells:
                    slots = self._slots_of(own)
                    for text, forms in zip(texts, paradigm, strict=True):
                        forms[text] = forms.get(text, 0) | slots
            paradigms.append(paradigm)
        return paradigms
