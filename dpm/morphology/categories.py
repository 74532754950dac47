"""Sets of cells, and the short formulas that name them.

speedups/labels.c must give the same labels.
"""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from dpm.bits import refine, union
from dpm.cell_parts import count_without, exceeds, loosened, restricted
from dpm.cell_tables import extended
from dpm.cells import Cell, Cells, first, has, value_at
from dpm.errors import InputError, clipped
from dpm.limits import Limits
from dpm.morphology.formulas import names_in, quote, read_formula
from dpm.morphology.keyboard import visible

_REMEMBERED = 1 << 14


class Scheme(NamedTuple):
    """What a grammar declares of its categories. Each mask is a set of cells."""

    head: str
    masks: Mapping[str, Cells]
    partitions: list[tuple[str, list[str]]]
    # The names of each level's values from 1 on, the highest level first.
    levels: list[list[str]]
    classes: list[str]
    variants: list[str]
    citation: Cells
    gaps: Cells
    # Each clause's feature and cells.
    unimorph: list[tuple[str, int]]
    # The variants of the lexicon rows that name no class. The other rows have their rivals.
    unclassed: list[str]
    # The paradigm's name.
    name: str = ""
    parts_of_speech: Sequence[str] = ()
    # The cells that only lexical rules read, and those that are declared open to guesses.
    stems: int = 0
    guesses: int = 0
    # See `kin_of`.
    kin: Mapping[str, Cells] = {}


class Label(NamedTuple):
    """One result's category: a conjunction of `types`, in any of several lexical `classes`."""

    formula: str
    cells: Cells
    types: tuple[str, ...]
    classes: tuple[tuple[str, ...], ...]
    # The first cell that the types allow, and the first that the label holds.
    order: Cell
    first: Cell
    # The tags of the word's clitics. They are in the formula, but the rest is of the host alone.
    clitics: tuple[str, ...] = ()


def _with_parts_of_speech(scheme: Scheme, leading: bool) -> Scheme:
    """A later paradigm that declares no part of speech goes by its own name."""
    if scheme.parts_of_speech or leading:
        return scheme
    masks = extended(scheme.masks, {scheme.name: scheme.masks[scheme.head]})
    return scheme._replace(masks=masks, parts_of_speech=[scheme.name])


def _parents(scheme: Scheme) -> dict[str, str]:
    """The members of partitions, in the order of declaration, each with its supertype."""
    parents = dict.fromkeys(scheme.parts_of_speech, scheme.head)
    return parents | {name: parent for parent, names in scheme.partitions for name in names}


def kin_of(scheme: Scheme) -> dict[str, Cells]:
    """The cells that may share a lemma with those of a member, where that is not all of them."""
    kin = {}
    for name, parent in _parents(scheme).items():
        if not scheme.citation & scheme.masks[name]:
            continue
        rivals = scheme.masks[parent] & ~scheme.masks[name]
        if scheme.citation & rivals:
            kin[name] = scheme.masks[scheme.head] & ~rivals
    return kin


class Categories:
    """A label always names its part of speech, but for the first of the `leading` paradigm.

    That one is `unsaid`, and a category that names no other stays within it.
    """

    def __init__(
        self, scheme: Scheme, limits: Limits, clitics: Iterable[str] = (), leading: bool = True
    ) -> None:
        self.scheme = scheme = _with_parts_of_speech(scheme, leading)
        self._limits, self._clitics = limits, frozenset(clitics)
        self.masks = scheme.masks
        self.all = scheme.masks[scheme.head]
        self.parts_of_speech = scheme.parts_of_speech
        self.unsaid = self.parts_of_speech[0] if leading and self.parts_of_speech else None
        self._usual = self.masks[self.unsaid] if self.unsaid else self.all
        # The cells that hold words, and those among them that `parse` may guess.
        self.words = self.all & ~scheme.stems
        self.guessable = self.words & (scheme.guesses or self._usual)
        self.parents = _parents(scheme)
        # The level and value that stand for each member. A part of speech may be none.
        self.choices = {
            name: (level, value)
            for level, names in enumerate(reversed(scheme.levels), 1)
            for value, name in enumerate(names, 1)
            if name in self.parents
        }
        self._ranks = {name: rank for rank, name in enumerate(self.parents)}
        self._classes, self._variants = set(scheme.classes), set(scheme.variants)
        self.variants = union(self.masks[name] for name in scheme.variants)
        self.read = functools.lru_cache(_REMEMBERED)(self._read)
        self.labels = functools.lru_cache(_REMEMBERED)(self._labels)
        self._meet = functools.lru_cache(_REMEMBERED)(self._find_meet)
        self.types_of = functools.lru_cache(_REMEMBERED)(self._types_of)
        self.lexeme = functools.lru_cache(_REMEMBERED)(self._lexeme)

    def _read(self, text: str | None) -> int:
        """The cells of a typed category. It holds stems only where it leaves nothing else."""
        cells = self.read_together(text or "")
        return cells & self.words or cells

    def read_together(self, *texts: str) -> int:
        """The cells that fit several categories, stems too. No text means all of them."""
        cells, names = self.all, []
        for text in filter(None, map(self.cleaned, texts)):
            if clitic := self.clitic_in(text):
                cause = f"'{clitic}' is a clitic, which only `dpm generate` and `dpm test` take"
                raise InputError(f"in the category '{clipped(text, 80)}', {cause}; leave it out")
            cells &= read_formula(text, self.masks, self.all, self._limits)
            names += names_in(text)
        return cells & self.scope(names) or cells

    def scope(self, names: Iterable[str]) -> int:
        """The cells that a formula with these names is meant to stay within."""
        for name in names if self._usual != self.all else ():
            if name == self.unsaid or not self.masks.get(name, self.all) & self._usual:
                return self.all
        return self._usual

    def cleaned(self, text: str) -> str:
        """A typed category without the invisible characters that no type's name has."""
        if "\\" in text and not self.masks.keys() >= set(names_in(text)):
            # The format tsv doubles the backslashes of a quoted name.
            text = text.replace("\\\\", "\\")
        return visible(text, () if text.isascii() else "".join(self.masks))

    def clitic_in(self, text: str | None) -> str | None:
        """The first clitic that a typed category names."""
        names = names_in(self.cleaned(text)) if text and self._clitics else ()
        return next((name for name in names if name in self._clitics), None)

    def of_row(self, category: str, kind: str) -> int:
        """The cells of a lexicon row with this category and class."""
        cells = self.read_together(category, kind)
        for name in self.scheme.unclassed:
            own, rivals = self.masks[name], self.masks[self.parents[name]] & ~self.masks[name]
            named = {word.casefold() for word in names_in(self.cleaned(f"{category} {kind}"))}
            classed = any(each.casefold() in named for each in self._classes)
            # A row that has chosen a variant itself keeps it.
            if cells & own and cells & rivals:
                cells &= ~(own if classed else rivals)
        return cells

    def meet(self, names: Iterable[str]) -> Cells:
        return self._meet(tuple(names))

    def _find_meet(self, names: tuple[str, ...]) -> Cells:
        return restricted(*self._demanded(self.all, names))

    def _demanded(self, cells: Cells, names: Iterable[str]) -> tuple[Cells, dict[int, int]]:
        """The value that the names ask of each level, and the cells that fit the other names."""
        values: dict[int, int] = {}
        for name in names:
            level, value = self.choices.get(name, (0, 0))
            if not level or values.setdefault(level, value) != value:
                cells &= self.masks[name]
        return cells, values

    def _types_of(self, cell: Cell) -> tuple[str, ...]:
        """The members of partitions that hold a cell, without the variants."""
        found = {name for name in self.parts_of_speech if has(self.masks[name], cell)}
        for level, names in enumerate(reversed(self.scheme.levels), 1):
            if value := value_at(cell, level):
                found.add(names[value - 1])
        return tuple(sorted(found - self._variants, key=self._ranks.__getitem__))

    def with_variants(self, cells: Cells) -> Cells:
        """The cells, and those that stand in place of a variant among them."""
        varied = cells & self.variants
        return cells | self._siblings(varied) if varied else cells

    @functools.cached_property
    def _siblings(self) -> Callable[[Cells], Cells]:
        kept = {choice for name, choice in self.choices.items() if name not in self._variants}
        return functools.lru_cache(_REMEMBERED)(lambda cells: self.all & loosened(cells, kept))

    def count(self, cells: Cells) -> int:
        """The number of cells, if those that differ only in their variants count as one."""
        choices = {self.choices[name] for name in self.scheme.variants if name in self.choices}
        return count_without(cells, choices)

    def cubes(self, cells: Cells) -> list[tuple[str, ...]]:
        """Disjoint conjunctions of types that make up `cells`, each grown from its first cell."""
        cubes: list[tuple[str, ...]] = []
        rest = self.with_variants(cells)
        while rest:
            if len(cubes) == self._limits.candidates:
                raise self._limits.passed("candidates", "a category has too many alternatives")
            names = list(self.types_of(first(rest)))
            cube, before = rest if rest.bit_count() == 1 else self.meet(names), 0
            while cube not in (before, rest):
                before = cube
                for name in names[::-1]:
                    others = [other for other in names if other != name]
                    if name in self.parts_of_speech or self._exceeds(self.all, others, rest):
                        continue
                    if (wider := self.meet(others)) != cube:
                        cube, names = wider, others
            implied = {self.parents[name] for name in names}
            said = (n for n in names if n not in implied and self.masks[n] != self.all)
            cubes.append(
                tuple(dict.fromkeys([*(n for n in names if n in self.parts_of_speech), *said]))
            )
            rest = 0 if cube == rest else rest & ~cube
        return cubes

    def _exceeds(self, cells: Cells, names: Iterable[str], bound: Cells) -> bool:
        """Whether one of the cells has all the names, and lies outside `bound`."""
        return exceeds(*self._demanded(cells, names), bound)

    def _labels(self, cells: Cells, harmless: Cells = 0) -> tuple[Label, ...]:
        """Labels for `cells`. A class goes unsaid where that adds only `harmless` cells."""
        groups: dict[tuple[str, ...], list[tuple[str, ...]]] = {}
        for cube in self.cubes(cells):
            types = tuple(name for name in cube if name not in self._classes)
            classes = tuple(name for name in cube if name in self._classes)
            groups.setdefault(self._restored(types, classes), []).append(classes)
        labels = []
        for types, options in groups.items():
            whole = self.meet(types)
            held = whole & cells & union(map(self.meet, options))
            classes_said = self._needed(whole, options, cells, harmless)
            types = tuple(name for name in types if name != self.unsaid)
            parts = list(map(quote, types))
            alternatives = ["&".join(map(quote, option)) for option in classes_said]
            if any(alternatives):
                parts.append(f"({';'.join(alternatives)})" if alternatives[1:] else alternatives[0])
            formula = "&".join(parts) or quote(self.scheme.head)
            labels.append(Label(formula, held, types, classes_said, first(whole), first(held)))
        return tuple(labels)

    def owner(self, name: str) -> str:
        """The nearest supertype of a lexical class that is no class itself."""
        while name in self._classes:
            name = self.parents.get(name, "")
        return name

    def _restored(self, types: tuple[str, ...], classes: tuple[str, ...]) -> tuple[str, ...]:
        """The types with those that only a class implied, so that the class can be left out."""
        names = set(types)
        for name in map(self.owner, classes):
            if name in self.parents and self.meet(types) & ~self.masks[name]:
                names.add(name)
        return tuple(name for name in self.parents if name in names)

    def _needed(
        self, whole: Cells, options: list[tuple[str, ...]], cells: Cells, harmless: Cells
    ) -> tuple[tuple[str, ...], ...]:
        if () in options:
            return ((),)
        needed, doubtful, allowed = [], whole & ~harmless, self.with_variants(cells)
        for option in options:
            names = list(option)
            for name in option[::-1]:
                if not self._exceeds(doubtful, (n for n in names if n != name), allowed):
                    names.remove(name)
            needed.append(tuple(names))
        return ((),) if () in needed else tuple(dict.fromkeys(needed))

    def formula(self, cells: Cells) -> str:
        """One formula for any set of cells."""
        return ";".join(label.formula for label in self.labels(cells))

    def _lexeme(self, cell: Cell) -> Cells:
        """The cells that agree with `cell` wherever the citation leaves a choice."""
        kin = (self.scheme.kin[name] for name in self.types_of(cell) if name in self.scheme.kin)
        return functools.reduce(operator.and_, kin, self.all)

    def lexemes(self, cells: Cells) -> Cells:
        """The union of the lexemes of some cells."""
        parts = functools.reduce(refine, map(self.masks.__getitem__, self.scheme.kin), [cells])
        return union(self.lexeme(first(part)) for part in parts if part)
