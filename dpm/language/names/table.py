"""Reading a grammar's table of names, and the tables of wordings that its phrases use."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from dpm.errors import FileError, InputError, several, suggestion
from dpm.files import read_bytes, table_text
from dpm.language.names.wording import Wording
from dpm.language.paradigms import Paradigm, beside
from dpm.mcuf.locate import shown
from dpm.morphology.formulas import type_names
from dpm.morphology.tables.header import folded
from dpm.morphology.tables.rows import read_rows

OF_CELLS = ("cells", "heading", "root", "across", "down")
_KINDS = (*OF_CELLS, "clitic", "rule", "letter", "last letter")


class Name(NamedTuple):
    """A row of the table. `of` is a category, a clitic, a rule or some letters, by its `kind`."""

    kind: str
    of: str
    name: str
    phrase: str
    note: str


def read_names(paradigms: Sequence[Paradigm]) -> tuple[list[Name], Wording]:
    """Raises a `FileError` that lists the bad rows of a table."""
    names, wording = list[Name](), Wording()
    for paradigm in (p for p in paradigms if p.source.paradigm == 0):
        settings = paradigm.unstocked.settings
        for source, files in paradigm.outline.names:
            paths = [beside(paradigm, source, file, "table") for file in files]
            own, *others = (
                (
                    table_text(
                        read_bytes(path, settings.limits), path, settings.limits, settings.encoding
                    ),
                    shown(path),
                )
                for path in paths
            )
            for text, file in others:
                wording.add_table(text, file)
            names += _rows(*own, paradigms, wording)
    return names, wording


def _rows(text: str, file: str, paradigms: Sequence[Paradigm], wording: Wording) -> list[Name]:
    types = {name for paradigm in paradigms for name in paradigm.names}
    known = {
        "clitic": {tag for paradigm in paradigms for tag in paradigm.profile.clitics.by_tag},
        "rule": {rule.name for paradigm in paradigms for rule in paradigm.outline.rules},
    }
    names, faults = [], list[str]()
    for line, cells in read_rows(text, file, Name._fields[:2], Name._fields[2:], faults):
        row = Name(folded(cells[0]), *cells[1:])
        try:
            _require(row.kind, _KINDS, "there is no kind")
            wording.check(row.phrase)
            if row.kind in known:
                _require(row.of, known[row.kind], f"this grammar has no {row.kind}")
            elif row.kind in OF_CELLS:
                paradigms[0].cells(row.of)
                axes = row.name.split() if row.kind in ("across", "down") else []
                for name in (*type_names(row.of), *axes):
                    _require(name, types, "this grammar has no type")
            names.append(row)
        except InputError as error:
            faults.append(f"{file}:{line}: {error}")
    if faults:
        raise FileError(several(faults, file))
    return names


def _require(name: str, known: Collection[str], complaint: str) -> None:
    if name not in known:
        raise InputError(f"{complaint} '{name}'; {suggestion(name, known)}".removesuffix("; "))
