"""Laying out a root's forms as a textbook would."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from dpm.cells import Cells, each_cell
from dpm.lookup.resources import Resources
from dpm.lookup.results import Result, label_of
from dpm.workbench.paradigm.axes import Axis, Layout, layout
from dpm.workbench.render.grids import Cell, Grid

NO_FORM = "—"
# In place of a type, where an axis does not apply or makes no difference.
_ANY = -1

# The number of a type on each of several axes.
Key = tuple[int, ...]
# The forms at each column and row, each with the first cell that has it.
Forms = dict[tuple[Key, Key], dict[str, int]]


class _Table(NamedTuple):
    key: Key
    root: str
    known: bool
    forms: Forms
    lemmas: dict[str, None]
    glosses: list[str]
    # The lexical classes that only some of the forms have.
    classes: set[str]


def _names(axes: Sequence[Axis], key: Key) -> list[str]:
    return [axis[index] for axis, index in zip(axes, key, strict=True) if index != _ANY]


def _covers(wide: Key, narrow: Key) -> bool:
    return all(a in (_ANY, b) for a, b in zip(wide, narrow, strict=True))


class Conjugation:
    """With `footnotes`, a column that needs no rows, such as an infinitive, goes below.

    `headings` are what to call the types. The forms in the `marked` cells stand out.
    """

    def __init__(
        self,
        resources: Resources,
        cells: Cells,
        footnotes: bool = True,
        *,
        headings: Mapping[str, str] | None = None,
        marked: Cells = 0,
        shape: Layout | None = None,
    ) -> None:
        self._categories = categories = resources.categories
        self._footnotes, self._has_lexicon = footnotes, bool(resources.lexicon.entries)
        self._expected = cells & ~categories.scheme.gaps
        self._layout = shape or layout(categories)
        self._headings = headings or {}
        self._marked = {
            (self._key(self._layout.columns, cell), self._key(self._layout.rows, cell))
            for cell in (each_cell(marked) if marked else ())
        }

    def grids(self, results: Iterable[Result]) -> list[Grid]:
        grids = []
        for table in self._tables(results):
            main, *rest = map(self._grid, self._parts(table))
            grids += [main, *(grid._replace(title="", notes=[]) for grid in rest)]
        return grids

    def _parts(self, table: _Table) -> list[_Table]:
        """Columns that lack the outermost rows, as a participle lacks person, stand apart."""
        outer = {column for column, row in table.forms if row and row[0] != _ANY}
        inner = {column for column, row in table.forms if max(row, default=_ANY) != _ANY} - outer
        if not (outer and inner and self._footnotes):
            return [table]
        main = {key: forms for key, forms in table.forms.items() if key[0] not in inner}
        apart = {key: forms for key, forms in table.forms.items() if key[0] in inner}
        return [table._replace(forms=main), table._replace(forms=apart)]

    def _key(self, axes: Sequence[Axis], cell: int) -> Key:
        types = self._categories.types_of(cell)
        return tuple(next((i for i, n in enumerate(axis) if n in types), _ANY) for axis in axes)

    def _tables(self, results: Iterable[Result]) -> list[_Table]:
        """One for each root, gloss and key, but homonyms that inflect alike share theirs."""
        found: dict[tuple[str, Key, str | None], _Table] = {}
        for result in results:
            for cell in each_cell(label_of(result).cells):
                key, column, row = (self._key(axes, cell) for axes in self._layout)
                glosses = [result.gloss] if result.gloss else []
                fresh = _Table(key, result.root, result.known, {}, {}, glosses, set())
                table = found.setdefault((result.root, key, result.gloss), fresh)
                forms = table.forms.setdefault((column, row), {})
                forms[result.form] = min(cell, forms.get(result.form, cell))
                table.classes.update(*label_of(result).classes)
                table.lemmas.update({result.lemma: None} if result.lemma else {})
        tables: list[_Table] = []
        for table in found.values():
            twin = next((other for other in tables if other[:4] == table[:4]), None)
            if twin:
                twin.glosses.extend(table.glosses)
            else:
                tables.append(table)
        roots = list(dict.fromkeys(table.root for table in tables))
        return sorted(tables, key=lambda table: (roots.index(table.root), table.key))

    def _heading(self, axes: Sequence[Axis], key: Key) -> str:
        return " ".join(self._headings.get(name, name) for name in _names(axes, key))

    def _is_marked(self, column: Key, row: Key) -> bool:
        rows = (down for across, down in self._marked if across == column)
        return any(_covers(down, row) or _covers(row, down) for down in rows)

    def _title(self, table: _Table) -> str:
        name = " ".join(filter(None, [table.root, self._heading(self._layout.tables, table.key)]))
        about = [", ".join(table.lemmas), ", ".join(f"‘{gloss}’" for gloss in table.glosses)]
        lemma = " ".join(filter(None, about))
        return (
            name
            + (f": {lemma}" if lemma else "")
            + (" (guess)" if self._has_lexicon and not table.known else "")
        )

    def _text(self, table: _Table, column: Key, row: Key) -> str:
        forms = [
            pair
            for (across, down), held in table.forms.items()
            if across == column and _covers(down, row)
            for pair in held.items()
        ]
        if forms:
            return ", ".join(dict.fromkeys(form for form, _ in sorted(forms, key=lambda f: f[1])))
        keys = zip(self._layout, (table.key, column, row), strict=True)
        cells = self._categories.meet(name for axes, key in keys for name in _names(axes, key))
        return NO_FORM if cells & self._expected else ""

    def _class_note(self, table: _Table) -> list[str]:
        names = [name for name in self._categories.scheme.classes if name in table.classes]
        names = [name for name in names if self._expected & ~self._categories.masks[name]]
        if table.known or not names:
            return []
        return [f"These are the forms of every class. The category may choose: {', '.join(names)}."]

    def _grid(self, table: _Table) -> Grid:
        across, down = self._layout.columns, self._layout.rows
        columns = sorted({column for column, _ in table.forms})
        whole = (_ANY,) * len(down)
        inflected = {column for column, row in table.forms if row != whole}
        below = [c for c in columns if c not in inflected] if inflected and self._footnotes else []
        # A note could not show the mark.
        below = [column for column in below if not self._is_marked(column, whole)]
        columns = [column for column in columns if column not in below]
        keys = {row for _, row in table.forms}
        finest = [row for row in keys if not any(r != row and _covers(row, r) for r in keys)]
        texts = {row: [self._text(table, column, row) for column in columns] for row in finest}
        for index in reversed(range(len(down))):
            texts = _collapsed(texts, index, len(down[index]))
        rows = sorted(texts)
        stubs = [i for i in range(len(down)) if any(row[i] != _ANY for row in rows)]
        lines: list[list[Cell]] = []
        for above, row in zip([None, *rows], rows, strict=False):
            line = []
            for i in stubs:
                same = above is not None and above[: i + 1] == row[: i + 1]
                line.append(Cell(self._heading([down[i]], (row[i],)), joined=same))
            for i, text in enumerate(texts[row]):
                same = above is not None and texts[above][i] == text not in ("", NO_FORM)
                marked = self._is_marked(columns[i], row) and text not in ("", NO_FORM)
                same = same and lines[-1][len(line)].strong == marked
                line.append(Cell(text, strong=marked, joined=same))
            lines.append(line)
        header = [""] * len(stubs) + [self._heading(across, column) for column in columns]
        notes = [f"{self._heading(across, c)}: {self._text(table, c, whole)}" for c in below]
        notes += self._class_note(table) if self._footnotes else []
        return Grid(header, lines, self._title(table), notes, len(stubs))


def _collapsed(texts: dict[Key, list[str]], index: int, size: int) -> dict[Key, list[str]]:
    """Rows that have the same forms for every type of one axis become one row."""
    groups: dict[Key, list[Key]] = {}
    for row in texts:
        groups.setdefault((*row[:index], _ANY, *row[index + 1 :]), []).append(row)
    collapsed = {}
    for wide, rows in groups.items():
        if len(rows) == size and all(texts[row] == texts[rows[0]] for row in rows):
            collapsed[wide] = texts[rows[0]]
        else:
            collapsed.update((row, texts[row]) for row in rows)
    return collapsed
