"""Tables and prose in LaTeX, laid out so that nothing leaves the page.

The page's size is unknown here. So a large table is cut into parts that suit a usual page, and
TeX sets each part in smaller type if it still does not fit.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from dpm.workbench.render import columns, escapes
from dpm.workbench.render.cells import Cell, Grid, row_span

# The characters across a part, which an article's page takes at about 7 points, and its lines.
_WIDTH, _HEIGHT = 92, 32
# A word of more characters than this may be broken anywhere.
_LONGEST_WORD = 24
_FIT = r"""\providecommand\dpmfit[1]{\par\noindent{\def\smaller{\fontsize{0.96\dimexpr
  \csname f@size\endcsname pt}{0.96\baselineskip}\selectfont}\def\try{\tabcolsep=0.5em\sbox0{#1}%
  \ifnum 0\ifdim\wd0>\linewidth 1\fi\ifdim\dimexpr\ht0+\dp0>0.9\textheight 1\fi>0
  \ifdim 1em>2pt \smaller\try\fi\fi}\try\usebox0}\par}
"""


def opening(grids: Sequence[Grid]) -> str:
    """The packages that the tables need, and the macro that fits them to the page."""
    cells = [cell for grid in grids for row in grid.even()[1] for cell in row]
    shaded = any(cell.shaded for cell in cells)
    packages = (
        "booktabs"
        + (",multirow" if any(cell.joined for cell in cells) else "")
        + (",colortbl" if shaded else "")
    )
    return (
        f"% Needs \\usepackage{{{packages}}}, and LuaLaTeX with a font that has these letters.\n"
        + (_FIT if grids else "")
        + ("\\providecommand\\cellcolor[2][]{}\n" if shaded else "")
    )


def prose(text: str) -> str:
    """Escaped text in which a long word, path or formula may run on to the next line."""
    words = text.split(" ")
    return " ".join(r"\allowbreak{}".join(map(escapes.latex, _pieces(word))) for word in words)


def _pieces(word: str) -> list[str]:
    return columns.broken(word, _LONGEST_WORD) if cell_len(word) > _LONGEST_WORD else [word]


def code(text: str) -> str:
    """Typewriter fonts lack most letters, so words with any but ASCII keep the text's font."""
    parts = re.split(r"(\w*[^\x00-\x7f](?:\w|[^\x00-\x7f])*)", text)
    return "".join(
        prose(part) if index % 2 else rf"\texttt{{{prose(part)}}}"
        for index, part in enumerate(parts)
        if part
    )


def paragraph(escaped: str) -> str:
    return rf"{{\raggedright {escaped}\par}}"


def table(grid: Grid) -> list[str]:
    header, rows = grid.even()
    title = paragraph(rf"\textbf{{{prose(grid.title)}}}") + r"\nopagebreak\smallskip"
    lines = [title] if grid.title else []
    texts = list(zip(header, *([cell.text for cell in row] for row in rows), strict=True))
    full = [max(map(cell_len, column)) for column in texts]
    # A column wraps to a word or two before it goes below.
    words = (max(map(cell_len, " ".join(column).split(" "))) for column in texts)
    least = [min(size, max(word, 20), _WIDTH // 2) for size, word in zip(full, words, strict=True)]
    parts = []
    for panel in columns.panels(least, grid.stubs, _WIDTH):
        widths = columns.fitted([full[i] for i in panel], [least[i] for i in panel], _WIDTH)
        for run in _runs([[row[i] for i in panel] for row in rows], widths):
            parts.append(_tabular([header[i] for i in panel], run, widths, grid.stubs))
    for number, part in enumerate(parts):
        lines += [*([r"\medskip"] if number else []), r"\dpmfit{%", *part, "}"]
    notes = (r"\smallskip" + paragraph(prose(note)) for note in grid.notes)
    return [*lines, *notes, r"\bigskip"]


def _runs(rows: list[list[Cell]], widths: list[int]) -> Iterator[list[list[Cell]]]:
    """The rows a page at a time. The first of each repeats what it shared with the one above."""
    run: list[list[Cell]] = []
    height = 0
    for row in rows:
        needed = max(len(columns.wrapped(c.text, w)) for c, w in zip(row, widths, strict=True))
        if run and height + needed > _HEIGHT:
            yield run
            run, height = [], 0
        run.append(row if run else [cell._replace(joined=False) for cell in row])
        height += needed
    yield run


def _tabular(header: list[str], rows: list[list[Cell]], widths: list[int], stubs: int) -> list[str]:
    def stacked(text: str, width: int) -> str:
        first, *rest = map(escapes.latex, columns.wrapped(text, width))
        lines = r" \\ ".join([first, *rest])
        return rf"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{lines}\end{{tabular}}" if rest else first

    def marked(row: int, column: int) -> str:
        cell, span = rows[row][column], row_span(rows, row, column)
        text = stacked(cell.text, widths[column])
        text = rf"\textbf{{{text}}}" if cell.strong else text
        if span > 1 and column >= stubs and cell_len(cell.text) <= widths[column]:
            text = rf"\multirow{{{span}}}{{*}}{{{text}}}"
        return (r"\cellcolor[gray]{0.9}" if cell.shaded else "") + ("" if cell.joined else text)

    def line(row: int) -> str:
        opens_group = grouped and row > 0 and not rows[row][0].joined
        cells = " & ".join(marked(row, column) for column in range(len(header)))
        return (r"\addlinespace " if opens_group else "") + cells + r" \\"

    grouped = stubs > 0 and any(row[0].joined for row in rows)
    return [
        rf"\begin{{tabular}}[t]{{{'l' * len(header)}}}",
        r"\toprule",
        *([" & ".join(map(stacked, header, widths)) + r" \\", r"\midrule"] if any(header) else []),
        *map(line, range(len(rows))),
        r"\bottomrule",
        r"\end{tabular}%",
    ]
