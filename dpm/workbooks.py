"""An .xlsx workbook as text: a line for each row, with tabs between the cells."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from typing import Any

from dpm.errors import DpmError, FileError, clipped, note
from dpm.limits import Limits

_TITLE_LINES = 50
_MOST_ROWS = 1 << 20
# XML takes about this many bytes for each byte of a table.
_MARKUP = 8
_MERGED = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_UNSOLVED = re.compile(rb"</(?:\w+:)?f>\s*(?:</|<(?:\w+:)?v\s*/>|<(?:\w+:)?v></)")
# A line break in a cell must not start a row.
_IN_CELL = str.maketrans("\t\n", " \r")

Sheet = list[list[str]]


def sheet_text(data: bytes, name: str, limits: Limits) -> str:
    """The first sheet that has a column `root`, or else the fullest."""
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
    return "".join("\t".join(row) + "\t" * (bool(row) * (width - len(row))) + "\n" for row in rows)


def _has_header(rows: Sheet) -> bool:
    return any(cell.strip().casefold() == "root" for row in rows[:_TITLE_LINES] for cell in row)


class _Workbook:
    def __init__(self, data: bytes, name: str, limits: Limits) -> None:
        self._data, self._name, self._limits = data, name, limits
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > _MARKUP * limits.file_size:
                raise limits.passed("file_size", f"{name} is too large when it is unpacked")
            sheets = b"".join(archive.read(n) for n in archive.namelist() if "worksheets/" in n)
        # Merged cells and formulas each cost another reading, so first see if there are any.
        self._merged, self._unsolved = _MERGED.findall(sheets), bool(_UNSOLVED.search(sheets))
        self._doubts: dict[str, tuple[int, str]] = {}

    def _open(self, **options: bool) -> Any:
        import openpyxl

        return openpyxl.load_workbook(io.BytesIO(self._data), keep_links=False, **options)

    def table(self) -> Sheet:
        book = self._open(read_only=True, data_only=True)
        shown_first = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
        sheets = {sheet.title: rows for sheet in shown_first if any(rows := self._rows(sheet))}
        titles = [title for title in sheets if _has_header(sheets[title])]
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
        if self._unsolved:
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
            if len(rows) > _MOST_ROWS or count > self._limits.file_size // _MARKUP:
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
                if cell.data_type == "f" and value.value is None and value.data_type == "n":
                    raise FileError(
                        f"{self._name}:{cell.row}: {cell.coordinate} holds the formula "
                        f"'{clipped(str(cell.value))}' and no value; format it as text, or open "
                        "the workbook in a spreadsheet and save it"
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
