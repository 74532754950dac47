"""The output formats of `generate` and `parse`."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from typing import NamedTuple

import click

from dpm.engines.grammar import Grammar
from dpm.engines.results import Result
from dpm.errors import InputError

FORMATS = ("table", "tsv", "json", "unimorph")
_ESCAPES = str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r", "\\": "\\\\"})

format_option = click.option(
    "--format",
    "format_name",
    type=click.Choice(FORMATS),
    help="[default: table at a terminal, tsv in a pipe]",
)


class Answer(NamedTuple):
    input: str
    results: list[Result]
    error: str | None = None


def _tsv_line(*values: str | None) -> str:
    return "\t".join((value or "").translate(_ESCAPES) for value in values) + "\n"


def _tsv(answer: Answer) -> str:
    """An input without a result still gets its line, so that none is lost."""
    typed = answer.input.replace("\t", " ")
    rows = [
        (
            r.form,
            r.root,
            r.category,
            r.gloss,
            "known" if r.known else "guess",
            r.lemma,
            r.pronunciation,
        )
        for r in answer.results
    ]
    return "".join(_tsv_line(typed, *row) for row in rows or [("",) * 7])


def _json(answer: Answer) -> str:
    fields = ("form", "root", "category", "gloss", "known", "lemma", "pronunciation")
    results = [{name: getattr(result, name) for name in fields} for result in answer.results]
    error = {} if answer.error is None else {"error": answer.error}
    return (
        json.dumps({"input": answer.input, "results": results, **error}, ensure_ascii=False) + "\n"
    )


def _table(answer: Answer) -> str:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    if not answer.results:
        return ""
    columns = {
        "form": [r.form for r in answer.results],
        "pronunciation": [r.pronunciation * (r.pronunciation != r.form) for r in answer.results],
        "root": [r.root for r in answer.results],
        "category": [r.category for r in answer.results],
        "lemma": [r.lemma or "" for r in answer.results],
        "gloss": [r.gloss or "" if r.known else "(guess)" for r in answer.results],
    }
    columns = {name: values for name, values in columns.items() if any(values)}
    table = Table(box=None, pad_edge=False)
    for name in columns:
        table.add_column(name, overflow="fold")
    for row in zip(*columns.values(), strict=True):
        table.add_row(*map(Text, row))
    console = Console(width=None if sys.stdout.isatty() else 10_000)
    with console.capture() as captured:
        console.print(table)
    return "".join(line.rstrip() + "\n" for line in captured.get().splitlines())


def formatter(name: str | None, grammar: Grammar) -> Callable[[Answer], str]:
    name = name or ("table" if sys.stdout.isatty() else "tsv")
    if name != "unimorph":
        return {"table": _table, "tsv": _tsv, "json": _json}[name]
    categories = grammar._language.categories
    if not categories.scheme.unimorph:
        raise InputError("this grammar declares no UniMorph features; add `:- unimorph(tag).`")

    def unimorph(answer: Answer) -> str:
        rows = (
            (r.lemma or r.root, r.form, categories.unimorph(r._label.cells)) for r in answer.results
        )
        return "".join(_tsv_line(*row) for row in dict.fromkeys(rows))

    return unimorph
