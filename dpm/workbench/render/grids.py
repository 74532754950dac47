"""One kind of table for paradigms and tableaux, as text, TSV, CSV, Markdown, LaTeX or HTML."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Sequence

from dpm.workbench.render import columns, escapes, latex, spreadsheet
from dpm.workbench.render.cells import Cell as Cell
from dpm.workbench.render.cells import Grid as Grid
from dpm.workbench.render.cells import row_span

FORMATS = ("text", "tsv", "csv", "markdown", "latex", "html")
DITTO = '"'

_STYLE = """\
body { font: 16px/1.4 "Charis SIL", "Noto Serif", serif; margin: 2em; }
table { border-collapse: collapse; border-block: 2px solid; margin-block: 1.5em 1em; }
caption { font-weight: bold; text-align: left; padding-bottom: .4em; }
th, td { padding: .2em .8em; text-align: left; border-top: 1px solid #ccc; }
thead th { border-bottom: 1px solid; }
tbody th { font-weight: normal; }
p, li { max-width: 48em; }
code { font-size: .9em; background: #f2f2f2; padding: 0 .2em; }
.shaded { background: #e4e4e4; }"""
# Jupyter aligns cells to the right, and its stripes cut across those that span rows.
_FRAGMENT_STYLE = """\
div.dpm table { margin: 1em 0 .5em; }
div.dpm caption { caption-side: top; color: inherit; font-weight: bold; text-align: left; }
div.dpm table :is(th, td) { text-align: left !important; border-top: 1px solid #8885; }
div.dpm table tbody th { font-weight: normal !important; }
div.dpm table tr { background: none !important; }
div.dpm .shaded { background: #8883; }"""


def screen_width() -> int:
    """The terminal's, or 80 in a pipe."""
    return shutil.get_terminal_size().columns if sys.stdout and sys.stdout.isatty() else 80


def render(
    parts: Sequence[Grid | list[str]], format_name: str = "text", width: int | None = None
) -> str:
    """Tables, and lines that are in the format already. Text fits `width`, or else the screen."""
    if format_name == "csv":
        return spreadsheet.sheet(parts)
    writers = {"tsv": _tsv, "markdown": _markdown, "latex": latex.table, "html": _html}
    write = writers.get(format_name, lambda grid: _text(grid, width or screen_width()))
    grids = [part for part in parts if isinstance(part, Grid)]
    written = (write(part) if isinstance(part, Grid) else part for part in parts)
    body = "\n".join("".join(line + "\n" for line in lines) for lines in written)
    if format_name == "latex":
        return latex.opening(grids) + body
    return _page(grids, body) if format_name == "html" else body


def fragment(parts: Sequence[Grid | list[str]]) -> str:
    """HTML for a notebook or another host's page, which keeps its own fonts and colours."""
    lines = (line for part in parts for line in (_html(part) if isinstance(part, Grid) else part))
    return "\n".join([f'<div class="dpm"><style>{_FRAGMENT_STYLE}</style>', *lines, "</div>"])


def _text(grid: Grid, width: int) -> list[str]:
    header, rows = grid.even()
    texts = [
        [(DITTO if i >= grid.stubs else "") if c.joined else c.text for i, c in enumerate(row)]
        for row in rows
    ]
    return [
        *(columns.paragraph(grid.title, width) if grid.title else []),
        *columns.table(header if any(header) else [], texts, grid.stubs, width),
        *(line for note in grid.notes for line in columns.paragraph(note, width)),
    ]


def _tsv(grid: Grid) -> list[str]:
    header, rows = grid.even()
    lines = [
        *([[grid.title]] if grid.title else []),
        *([header] if any(header) else []),
        *([cell.text for cell in row] for row in rows),
        *([note] for note in grid.notes),
    ]
    return ["\t".join(map(escapes.tsv, line)) for line in lines]


def _markdown(grid: Grid) -> list[str]:
    def marked(cell: Cell) -> str:
        text = escapes.markdown(cell.text.strip())
        return f"**{text}**" if cell.strong and text else text

    header, rows = grid.even()
    table = [
        list(map(escapes.markdown, header)),
        ["---"] * len(header),
        *(list(map(marked, row)) for row in rows),
    ]
    return [
        *([marked(Cell(grid.title, strong=True)), ""] if grid.title else []),
        *("| " + " | ".join(row) + " |" for row in table),
        *(line for note in grid.notes for line in ("", escapes.markdown_paragraph(note))),
    ]


def _html(grid: Grid) -> list[str]:
    header, rows = grid.even()

    def marked(row: int, column: int) -> str:
        cell, span = rows[row][column], row_span(rows, row, column)
        name, scope = ("th", ' scope="row"') if column < grid.stubs else ("td", "")
        attributes = (
            scope
            + (f' rowspan="{span}"' if span > 1 else "")
            + (' class="shaded"' if cell.shaded else "")
        )
        text = escapes.html(cell.text)
        text = f"<b>{text}</b>" if cell.strong else text
        return "" if cell.joined else f"<{name}{attributes}>{text}</{name}>"

    heads = "".join(f'<th scope="col">{escapes.html(text)}</th>' for text in header)
    body = ("".join(marked(r, c) for c in range(len(header))) for r in range(len(rows)))
    return [
        "<table>",
        *([f"<caption>{escapes.html(grid.title)}</caption>"] if grid.title else []),
        *([f"<thead><tr>{heads}</tr></thead>"] if any(header) else []),
        "<tbody>",
        *(f"<tr>{row}</tr>" for row in body),
        "</tbody>",
        "</table>",
        *(f"<p>{escapes.html(note)}</p>" for note in grid.notes),
    ]


def _page(grids: Sequence[Grid], body: str) -> str:
    title = escapes.xml(next((grid.title for grid in grids if grid.title), "dpm"))
    return (
        f'<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n<title>{title}</title>\n'
        f"<style>\n{_STYLE}\n</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
    )
