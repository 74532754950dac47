"""Interlinear examples as text, JSON, CSV, HTML, and LaTeX for gb4e."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from rich.cells import cell_len

from dpm.workbench.gloss.glosser import Glossed
from dpm.workbench.render import columns, escapes, grids, spreadsheet

FORMATS = ("text", "json", "csv", "html", "latex")

_GAP = 2
_COLUMNS = ("input", "segmented", "glossed", "root", "category", "gloss", "lemma")
_STYLE = """\
.dpm-gloss { margin: 1em 0; }
.dpm-gloss .word { display: inline-flex; flex-direction: column; margin: 0 1em .4em 0; }
.dpm-gloss .morphs { font-style: italic; }
.dpm-gloss abbr { font-variant-caps: all-small-caps; }
.dpm-gloss .source { font-size: .8em; opacity: .7; }"""
_PAGE = (
    '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n<title>Glosses</title>\n<style>\n'
    'body { font: 16px/1.4 "Charis SIL", "Noto Serif", serif; margin: 2em; }\n'
    f"{_STYLE}\n</style>\n</head>\n<body>\n"
)
_NEEDS = "% Needs \\usepackage{gb4e}, and LuaLaTeX with a font that has these letters.\n"


class Answer(NamedTuple):
    """The examples for one input: each analysis of a word, or the one row of a sentence."""

    input: str
    examples: list[list[Glossed]]


def opening(format_name: str) -> str:
    return {"html": _PAGE, "latex": _NEEDS, "csv": spreadsheet.header(_COLUMNS)}.get(
        format_name, ""
    )


def closing(format_name: str) -> str:
    return "</body>\n</html>\n" if format_name == "html" else ""


def write(answer: Answer, format_name: str) -> str:
    if format_name == "json":
        results = [_record(word) for example in answer.examples for word in example]
        return json.dumps({"input": answer.input, "results": results}, ensure_ascii=False) + "\n"
    if format_name == "csv":
        records = [_record(word) for example in answer.examples for word in example]
        rows = ([record.get(name) or "" for name in _COLUMNS[1:]] for record in records or [{}])
        return "".join(spreadsheet.row([answer.input, *row]) for row in rows)
    writer = {"text": _text, "html": _html, "latex": _latex}[format_name]
    return "".join(line + "\n" for example in answer.examples for line in writer(example))


def fragment(answers: Sequence[Answer]) -> str:
    """HTML for a notebook or another host's page."""
    return f"<div><style>{_STYLE}</style>\n{''.join(write(a, 'html') for a in answers)}</div>"


def _record(word: Glossed) -> dict[str, Any]:
    result, lines = word
    fields = ("form", "root", "category", "gloss", "known", "lemma", "pronunciation")
    return {
        **{name: getattr(result, name, None) for name in fields},
        "segmented": lines.segmented,
        "glossed": lines.gloss,
        "morphs": [{"text": m.text, "kind": m.kind, "gloss": m.gloss} for m in lines.morphs],
    }


def _source(example: Sequence[Glossed]) -> str:
    """The analysis that a lone word is glossed by."""
    result = example[0].result
    if result is None or example[1:]:
        return ""
    return f"{result.root} {result.category}" + ("" if result.known else " (guess)")


def _text(example: Sequence[Glossed]) -> Iterator[str]:
    width, rows = grids.screen_width(), ["", ""]
    for _, lines in example:
        pair = [columns.anchored(escapes.printable(t)) for t in (lines.segmented, lines.gloss)]
        start = max(map(cell_len, rows)) + _GAP if rows[0] else 0
        if start and start + max(map(cell_len, pair)) > width:
            yield from (*rows, "")
            rows, start = ["", ""], 0
        rows = [row + " " * (start - cell_len(row)) + t for row, t in zip(rows, pair, strict=True)]
    yield from rows
    if source := _source(example):
        yield "  " + escapes.printable(source)
    yield ""


def _html(example: Sequence[Glossed]) -> Iterator[str]:
    yield '<div class="dpm-gloss">'
    for _, lines in example:
        gloss = "".join(
            f"<abbr>{escapes.html(text)}</abbr>" if label else escapes.html(text)
            for text, label in lines.tokens
        )
        morphs = f'<span class="morphs">{escapes.html(lines.segmented)}</span>'
        yield f'<span class="word">{morphs} <span>{gloss}</span></span>'
    if source := _source(example):
        yield f'<div class="source">{escapes.html(source)}</div>'
    yield "</div>"


def _latex(example: Sequence[Glossed]) -> Iterator[str]:
    def gloss(word: Glossed) -> str:
        return "".join(
            rf"\textsc{{{escapes.latex(text.lower())}}}" if label else escapes.latex(text)
            for text, label in word.lines.tokens
        )

    def row(words: Iterator[str]) -> str:
        # gb4e parts words at spaces, and takes a pair of braces for one.
        return " ".join(f"{{{word}}}" if " " in word else word for word in words) + r" \\"

    yield r"\begin{exe}"
    if source := _source(example):
        yield "% " + escapes.printable(source)
    yield r"\ex \gll " + row(escapes.latex(word.lines.segmented) for word in example)
    yield " " * 9 + row(map(gloss, example))
    yield r"\end{exe}"
