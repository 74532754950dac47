"""UniMorph's feature bundles as sets of cells."""

from __future__ import annotations

import functools
import re
import unicodedata
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from dpm.bits import refine, union
from dpm.cells import first, has
from dpm.errors import InputError, clipped, suggestion
from dpm.morphology.categories import Scheme
from dpm.morphology.keyboard import visible
from dpm.morphology.nested_features import flattened

_REMEMBERED = 1 << 14
PARTS_OF_SPEECH = frozenset(
    {"N", "PROPN", "ADJ", "PRO", "CLF", "ART", "DET", "V", "ADV", "AUX", "V.PTCP", "V.MSDR"}
    | {"V.CVB", "ADP", "COMP", "CONJ", "NUM", "PART", "INTJ"}
)


class Bundle(NamedTuple):
    """A UniMorph cell: all the cells that have just these features."""

    features: str
    cells: int


def _split(features: str) -> list[str]:
    return [name for part in features.split(";") if (name := visible(part))]


def _caseless(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


class Bundles:
    """The bundles that a grammar's `unimorph` relation gives to its cells."""

    def __init__(self, scheme: Scheme) -> None:
        if not scheme.unimorph:
            raise InputError("this grammar declares no UniMorph features; add `:- unimorph(tag).`")
        self._all = scheme.masks[scheme.head] & ~scheme.stems
        self._gaps = scheme.gaps
        # For each feature, the cells of each of its clauses.
        self._clauses: dict[str, list[int]] = {}
        for text, cells in scheme.unimorph:
            for name in _split(text):
                self._clauses.setdefault(name, []).append(cells)
        self._cells = {name: union(clauses) for name, clauses in self._clauses.items()}
        self._caseless = {_caseless(name): name for name in self._cells}
        self.within = functools.lru_cache(_REMEMBERED)(self._within)
        self.read = functools.lru_cache(_REMEMBERED)(self._read)
        # Rows with the same features share one set, which in a large paradigm takes kilobytes.
        self.cells = functools.lru_cache(_REMEMBERED)(self._cells_of)
        self.by_preference = functools.lru_cache(_REMEMBERED)(self._by_preference)

    def _within(self, cells: int) -> tuple[Bundle, ...]:
        """The bundles that share a cell with `cells`, in the order of those cells."""
        found, cells = [], cells & self._all
        while cells:
            cell = first(cells)
            found.append(
                self._bundle(name for name, held in self._cells.items() if has(held, cell))
            )
            cells &= ~found[-1].cells
        return tuple(found)

    def _bundle(self, features: Iterable[str]) -> Bundle:
        given, cells = set(features), self._all
        for name, held in self._cells.items():
            cells &= held if name in given else ~held
        return Bundle(";".join(name for name in self._cells if name in given), cells)

    def without(self, tags: Container[str], features: str) -> tuple[list[str], str]:
        """The tags of clitics that stand among features, and the features alone."""
        names = _split(features)
        found = [name for name in names if name in tags and name not in self._cells]
        return found, ";".join(n for n in names if n not in found) if found else features

    def _read(self, features: str) -> tuple[Bundle, ...]:
        """The bundle with just these features, in any order, or else all that have them."""
        names = [self._feature(name) for name in self._names(features)]
        if not names:
            raise InputError("the features are missing")
        exact = self._bundle(names)
        if exact.cells & ~self._gaps:
            return (exact,)
        cells = self._all
        for index, name in enumerate(names):
            cells &= self._cells[name]
            if not cells:
                foes = [n for n in names[:index] if not self._cells[n] & self._cells[name]]
                others = ";".join(foes[:1] or names[:index])
                raise InputError(f"no cell of this grammar has {name} together with {others}")
        return self.within(cells & ~self._gaps or cells)

    def _names(self, features: str) -> Iterator[str]:
        """Commas and spaces part features too, unless the grammar's own feature has them."""
        parts = _split(features)
        if any("(" in part or ")" in part for part in parts if not self._known(part)):
            parts = flattened(";".join(parts), self._known)
        for part in parts:
            names = [] if self._known(part) else re.findall(r"[^\s,]+", part)
            yield from names if any(map(self._known, names)) else [part]

    def _known(self, typed: str) -> str | None:
        return typed if typed in self._cells else self._caseless.get(_caseless(typed))

    def _feature(self, typed: str) -> str:
        if (name := self._known(typed)) is None:
            hint = suggestion(typed, self._cells) or "it has " + clipped(" ".join(self._cells), 200)
            raise InputError(f"this grammar has no UniMorph feature '{clipped(typed)}'; {hint}")
        return name

    def _cells_of(self, features: str) -> int:
        return union(bundle.cells for bundle in self.read(features))

    def _by_preference(self, bundle: Bundle) -> tuple[int, ...]:
        """A bundle's cells in parts. Those of a feature's earlier clause come first."""
        parts = [bundle.cells]
        for name in _split(bundle.features):
            for cells in self._clauses[name][:-1]:
                parts = refine(parts, cells)
        return tuple(parts)
