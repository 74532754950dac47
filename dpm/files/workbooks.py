"""An .xlsx workbook as text: a line for each row, with tabs between the cells."""

from __future__ import annotations

import io
import itertools
import re
import warnings
import zipfile
from typing import Any

from dpm.errors import DpmError, FileError, clipped, note
from dpm.limits import Limits

_TITLE_LINES = 50
_MOST_ROWS = 1 << 20
# In memory, a cell takes as much as this many bytes of text.
_CELL_BYTES = 8
# The columns that dpm reads, in any kind of table. A header has them side by side.
_COLUMNS = frozenset(
    [
        "root",
        "lemma",
        "category",
        "class",
        "gloss",
        "irregular",
        "principal_parts",
        "derived_from",
        "form",
        "features",
    ]
)
# Strict Open XML differs from the usual kind, for what is read here, only in these names.
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL_NAMES = {
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"drawingml/main": b"drawingml/2006/main",
}
# A program that cannot work out formulas asks the spreadsheet to, and may store 0 meanwhile.
_RECALCULATE = re.compile(rb"fullCalcOnLoad\s*=\s*[\"'](?:1|true)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_ROW = re.compile(rb"<(?:\w+:)?row[\s>/]")
_MERGED = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_OTHER_KINDS = {
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "content.xml": "an OpenDocument file, such as .ods",
    "word/document.xml": "a Word document",
    "Index/Document.iwa": "a file of Apple's Numbers or Pages",
}
# A line break in a cell must not start a row.
_IN_CELL = str.maketrans("\t\n", " \r")

Sheet = list[list[str]]


def sheet_text(data: bytes, name: str, limits: Limits) -> str:
    """The sheet that has the likeliest header, or else the fullest."""
    try:
        with warnings.catch_warnings():
            # They are about styles and other things that are not read here.
            warnings.simplefilter("ignore")
            rows = _Workbook(data, name, limits).table()
    except DpmError:
        raise
    except ImportError:
        raise FileError(
            f"{name}: to read a workbook, install openpyxl, or save it as CSV"
        ) from None
    # A damaged file fails in zipfile, zlib, the XML parser or openpyxl, each in its own way.
    except Exception:
        raise FileError(
            f"{name}: this is no .xlsx workbook, or it is damaged; save it as .xlsx, CSV or text"
        ) from None
    # A table need not start in the first column.
    indents = (next(at for at, cell in enumerate(row) if cell) for row in rows if any(row))
    if indent := min(indents, default=0):
        rows = [row[indent:] for row in rows]
    width = max(map(len, rows), default=0)
    if width * len(rows) > limits.file_size:
        raise limits.passed("file_size", f"{name} is too large")
    return "".join("\t".join(row) + "\t" * (width - len(row) if row else 0) + "\n" for row in rows)


def _header_size(rows: Sheet) -> int:
    """How many known columns the likeliest header has, or 0 if there is none.

    A sheet that explains the columns names them one below the other, and so has no header.
    """
    named = [_COLUMNS.intersection(map(_folded, row)) for row in rows[:_TITLE_LINES]]
    size = max((len(row) for row in named if row & {"root", "lemma"}), default=0)
    return 0 if size == 1 and len(frozenset().union(*named)) > 1 else size


def _folded(cell: str) -> str:
    return "".join(filter(str.isprintable, cell)).strip().casefold()


def _unpacked(data: bytes, name: str, limits: Limits) -> dict[str, bytes]:
    """The parts that hold text. Pictures are never unpacked, so they do not count."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [p for p in archive.infolist() if not re.search("/(media|embeddings)/", p.filename)]
        size = sum(part.file_size for part in parts)
        if size > limits.file_size:
            raise limits.passed("file_size", f"{name} unpacks to {size:,} bytes")
        # Asked for so many bytes, zipfile unpacks no more, even where the size is a lie.
        return {part.filename: archive.open(part).read(part.file_size) for part in parts}


def _packed(parts: dict[str, bytes]) -> bytes:
    """The parts as a workbook that openpyxl reads."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in parts.items():
            for strict, usual in _USUAL_NAMES.items():
                for quote in (b'"', b"'"):
                    usual_name = quote + b"http://schemas.openxmlformats.org/" + usual
                    part = part.replace(quote + _STRICT + strict, usual_name)
            archive.writestr(name, part)
    return packed.getvalue()


def _refuse_other_kinds(parts: dict[str, bytes], name: str) -> None:
    for part, kind in _OTHER_KINDS.items():
        if part in parts:
            raise FileError(f"{name}: this is {kind}; save the table as .xlsx, CSV or text")


class _Workbook:
    def __init__(self, data: bytes, name: str, limits: Limits) -> None:
        parts = _unpacked(data, name, limits)
        _refuse_other_kinds(parts, name)
        sheets = [part for path, part in parts.items() if "worksheets/" in path]
        for sheet in sheets:
            # openpyxl would take seconds to come to so many rows, even if they are empty.
            if next(itertools.islice(_ROW.finditer(sheet), _MOST_ROWS, None), None):
                raise FileError(f"{name}: a sheet has more rows than a spreadsheet can hold")
        self._data, self._name, self._limits = _packed(parts), name, limits
        # Merged cells and formulas each cost another reading, so first see if there are any.
        self._merged = [area for sheet in sheets for area in _MERGED.findall(sheet)]
        self._has_formulas = any(map(_FORMULA.search, sheets))
        self._never_solved = bool(_RECALCULATE.search(parts.get("xl/workbook.xml", b"")))
        self._doubts: dict[str, tuple[int, str]] = {}

    def _open(self, **options: bool) -> Any:
        import openpyxl

        return openpyxl.load_workbook(io.BytesIO(self._data), keep_links=False, **options)

    def table(self) -> Sheet:
        book = self._open(read_only=True, data_only=True)
        if not book.worksheets:
            raise FileError(f"{self._name}: no sheet of it can be read; save it as CSV or text")
        shown_first = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
        sheets = {sheet.title: rows for sheet in shown_first if any(rows := self._rows(sheet))}
        sizes = {title: _header_size(rows) for title, rows in sheets.items()}
        # One name alone may be a title. Of the sheets with more, the first is read.
        titles = sorted(filter(sizes.get, sheets), key=lambda title: sizes[title] == 1)
        titles = titles or sorted(sheets, key=lambda title: -sum(map(len, sheets[title])))
        if not titles:
            return []
        title, *others = titles
        if others:
            note(
                f"{self._name}:1: warning: only the sheet '{title}' is read; to read "
                f"'{clipped(', '.join(others))}', save each as a file of its own"
            )
        if title in self._doubts:
            note("{}:{}: warning: {}".format(self._name, *self._doubts[title]))
        if self._has_formulas:
            self._refuse_formulas(book[title], self._open(read_only=True)[title])
        if self._merged:
            self._fill_merged(title, sheets[title])
        return sheets[title]

    def _rows(self, sheet: Any) -> Sheet:
        # Some programs write a wrong size, and rows beyond it would be lost.
        sheet.reset_dimensions()
        rows: Sheet = []
        count = 0
        for cells in sheet.iter_rows():
            count += len(cells)
            if len(rows) > _MOST_ROWS or count > self._limits.file_size // _CELL_BYTES:
                raise self._limits.passed("file_size", f"{self._name} has too many cells")
            row = [self._text(sheet.title, cell) for cell in cells]
            while row and not row[-1]:
                row.pop()
            rows.append(row)
        return rows

    def _text(self, title: str, cell: Any) -> str:
        value = cell.value
        if value is None:
            return ""
        if cell.data_type in ("d", "e"):
            value = str(value).removesuffix(" 00:00:00")
            kind = "date" if cell.data_type == "d" else "error"
            doubt = f"{cell.coordinate} holds the {kind} {value}; format it as text and retype it"
            self._doubts.setdefault(title, (cell.row, doubt))
        if isinstance(value, bool):
            return str(value).upper()
        if isinstance(value, float):
            return f"{value:.15g}"
        # Excel writes a carriage return within a cell by its number.
        text = re.sub("(?:_x000D_|\r)\n?", "\n", str(value)).translate(_IN_CELL)
        return '"' + text.replace('"', '""') + '"' if text.lstrip(" ").startswith('"') else text

    def _refuse_formulas(self, values: Any, formulas: Any) -> None:
        formulas.reset_dimensions()
        for solved, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
            for value, cell in zip(solved, written, strict=True):
                # A formula that came to an empty text has the type of a text.
                missing = value.value is None and value.data_type == "n"
                placeholder = self._never_solved and value.value in (0, "", None)
                if cell.data_type == "f" and (missing or placeholder):
                    text = getattr(cell.value, "text", cell.value)
                    raise FileError(
                        f"{self._name}:{cell.row}: {cell.coordinate} holds the formula "
                        f"'{clipped(str(text))}' and no value; format it as text, or open "
                        "the workbook in a spreadsheet, recalculate and save it"
                    )

    def _fill_merged(self, title: str, rows: Sheet) -> None:
        """A cell that spans rows belongs to each of them."""
        from openpyxl.worksheet.cell_range import CellRange

        sizes = (CellRange(area.decode()).size for area in self._merged)
        if sum(size["rows"] * size["columns"] for size in sizes) > _MOST_ROWS:
            raise FileError(f"{self._name}: too many cells are merged; save it as CSV")
        for area in self._open(data_only=True)[title].merged_cells.ranges:
            first, *below = rows[area.min_row - 1 : area.max_row] or [[]]
            for row in filter(None, below if area.min_col <= len(first) else ()):
                row += [""] * (area.min_col - len(row))
                row[area.min_col - 1] = first[area.min_col - 1]
