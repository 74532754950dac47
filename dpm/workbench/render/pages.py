"""Prose and tables on one page, in each of the formats of tables."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from dpm.workbench.render import columns, escapes, grids, latex
from dpm.workbench.render.grids import Grid


class Line(NamedTuple):
    """A paragraph, or with a `depth` an item of a list. `code` is source text that ends it."""

    text: str
    depth: int = 0
    code: str = ""


Block = Grid | list[Line]


def render(blocks: Sequence[Block], format_name: str) -> str:
    write = {
        "text": _text,
        "tsv": _tsv,
        "csv": _csv,
        "markdown": _markdown,
        "latex": _latex,
        "html": _html,
    }
    parts = [b if isinstance(b, Grid) else list(write[format_name](b)) for b in blocks]
    return grids.render(parts, format_name).replace(columns.GLUE, " ")


def fragment(blocks: Sequence[Block]) -> str:
    parts = [b if isinstance(b, Grid) else list(_html(b)) for b in blocks]
    return grids.fragment(parts).replace(columns.GLUE, " ")


def _text(lines: list[Line]) -> Iterator[str]:
    width = grids.screen_width()
    for line in lines:
        indent, hang = "  " * line.depth, ("  " if line.depth else "")
        wrapped = columns.paragraph(line.text + line.code, max(20, width - len(indent + hang)))
        yield from (indent + (hang if number else "") + text for number, text in enumerate(wrapped))


def _tsv(lines: list[Line]) -> Iterator[str]:
    return ("  " * line.depth + escapes.tsv(line.text + line.code) for line in lines)


def _csv(lines: list[Line]) -> Iterator[str]:
    return ("  " * line.depth + line.text + line.code for line in lines)


def _inline(line: Line, plain: Callable[[str], str], code: Callable[[str], str]) -> str:
    """What stands between backticks is code."""
    parts = [*re.split(r"`([^`]+)`", line.text), line.code]
    return "".join((code if i % 2 else plain)(part) for i, part in enumerate(parts) if part)


def _markdown(lines: list[Line]) -> Iterator[str]:
    def code(text: str) -> str:
        fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
        pad = " " if "`" in text else ""
        return fence + pad + escapes.printable(text) + pad + fence

    for number, line in enumerate(lines):
        if number and not (line.depth and lines[number - 1].depth):
            yield ""
        text = escapes.markdown_start(_inline(line, escapes.markdown, code))
        yield "  " * (line.depth - 1) + ("- " if line.depth else "") + text


def _nested(
    lines: list[Line], write: Callable[[Line, list[str]], list[str]], opening: str, closing: str
) -> list[str]:
    """`write` gets each line of the least depth, with the list of the deeper ones after it."""
    starts = [i for i, line in enumerate(lines) if line.depth <= lines[0].depth]
    written = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        inner = lines[start + 1 : end]
        items = [opening, *_nested(inner, write, opening, closing), closing] if inner else []
        written += write(lines[start], items)
    return written


def _html(lines: list[Line]) -> Iterator[str]:
    def write(line: Line, items: list[str]) -> list[str]:
        text = _inline(line, escapes.html, lambda code: f"<code>{escapes.html(code)}</code>")
        if not line.depth:
            return [f"<p>{text}</p>", *items]
        return [f"<li>{text}", *items, "</li>"] if items else [f"<li>{text}</li>"]

    yield from _nested(lines, write, "<ul>", "</ul>")


def _latex(lines: list[Line]) -> Iterator[str]:
    def write(line: Line, items: list[str]) -> list[str]:
        text = _inline(line, latex.prose, latex.code)
        return [rf"\item {text}" if line.depth else rf"{text}\par", *items]

    yield r"{\raggedright"
    yield from _nested(lines, write, r"\begin{itemize}", r"\end{itemize}")
    yield r"\par}\medskip"
