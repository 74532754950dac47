"""The output formats of `generate` and `parse`."""

from __future__ import annotations

import itertools
import json
import sys
from collections.abc import Callable, Iterator, Sequence

import click

from dpm.cli.options import Command
from dpm.language.language import Language
from dpm.lookup.results import Result, label_of
from dpm.lookup.templates import Template

FORMATS = ("table", "tsv", "csv", "json", "flookup", "unimorph")


def _option(names: tuple[str, ...]) -> Callable[[Command], Command]:
    default = "[default: table at a terminal, tsv in a pipe]"
    return click.option("--format", "format_name", type=click.Choice(names), help=default)


# These are formats of running text alone.
TEXT_FORMATS = ("conllu", "cg")
format_option, text_format_option = _option(FORMATS), _option((*FORMATS, *TEXT_FORMATS))


_COLUMNS = ("input", "form", "root", "category", "gloss", "known", "lemma", "pronunciation")
# An input without a result still gets its line, so that none is lost.
_TSV = Template(
    row="{input}\t{form}\t{root}\t{category}\t{gloss}\t{known}\t{lemma}\t{pronunciation}\n",
    nothing="{input}" + "\t" * 7 + "\n",
    escapes=str.maketrans({"\t": "\\t", "\n": "\\n", "\r": "\\r", "\\": "\\\\"}),
    truth=("guess", "known"),
)
_JSON = Template(
    before='{{"input": {input}, "results": [',
    row='{{"form": {form}, "root": {root}, "category": {category}, "gloss": {gloss}, '
    '"known": {known}, "lemma": {lemma}, "pronunciation": {pronunciation}{more}}}',
    between=", ",
    after="]}}\n",
    nothing='{{"input": {input}, "results": []}}\n',
    failed='{{"input": {input}, "results": [], "error": {error}}}\n',
    escapes={code: json.dumps(chr(code))[1:-1] for code in (*range(32), *b'"\\')},
    quote='"',
    null="null",
    truth=("false", "true"),
)
# flookup escapes nothing, but then it never meets a line end, which an argument may hold.
_ANALYSES = Template(
    row="{input}\t{root}{tags}\n",
    after="\n",
    nothing="{input}\t+?\n\n",
    escapes=str.maketrans({"\n": "\\n", "\r": "\\r"}),
    distinct=True,
)
_FORMS = _ANALYSES._replace(row="{input}\t{form}\n")


class Format:
    """Puts answers into text. `layout` is None where templates cannot describe the format."""

    def __init__(self, name: str | None, language: Language, generating: bool) -> None:
        self.name = name or ("table" if sys.stdout.isatty() else "tsv")
        layouts = {"tsv": _TSV, "json": _JSON, "flookup": _FORMS if generating else _ANALYSES}
        self.layout, self._language = layouts.get(self.name), language
        # The results that are written at once. Some formats align or compare them.
        self.batch = 2000 if self.name in ("tsv", "csv", "json") else 50_000
        if self.name == "unimorph":
            from dpm.morphology.unimorph import Bundles

            tagged = [p for p in language.paradigms if p.profile.scheme.unimorph]
            self._bundles = {
                p: Bundles(p.categories.scheme) for p in tagged or language.paradigms[:1]
            }

    def header(self) -> str:
        """What stands once before all answers."""
        if self.name != "csv":
            return ""
        from dpm.workbench.render import spreadsheet

        return spreadsheet.header(_COLUMNS)

    def echo(self, typed: str) -> str:
        """An input as its answer repeats it."""
        return typed if self.name == "json" else typed.replace("\t", " ")

    def render(self, typed: str, results: Sequence[Result], error: str | None = None) -> str:
        if self.layout:
            return self.layout.render(self.echo(typed), results, error)
        if self.name == "csv":
            return _csv(self.echo(typed), results)
        return table(results) if self.name == "table" else self._unimorph(results)

    def stream(self, typed: str, first: list[Result], rest: Iterator[Result]) -> Iterator[str]:
        """An answer of very many results, a batch at a time."""
        layout, echo = self.layout, self.echo(typed)
        yield layout._replace(after="").render(echo, first) if layout else self.render(typed, first)
        while results := list(itertools.islice(rest, self.batch)):
            if layout:
                yield layout._replace(before=layout.between, after="").render(echo, results)
            else:
                yield self.render(typed, results)
        yield layout.after.format() if layout else ""

    def _unimorph(self, results: Sequence[Result]) -> str:
        rows = (
            (result.lemma or result.root, result.form, ";".join([bundle.features, *label.clitics]))
            for result, label in zip(results, map(label_of, results), strict=True)
            if (bundles := self._bundles.get(self._language.paradigm_of(result)))
            for bundle in bundles.within(label.cells)
        )
        return "".join(
            "\t".join(value.translate(_TSV.escapes) for value in row) + "\n"
            for row in dict.fromkeys(rows)
        )


def _csv(typed: str, results: Sequence[Result]) -> str:
    from dpm.workbench.render import spreadsheet

    rows = [
        (typed, r.form, r.root, r.category, r.gloss, _TSV.truth[r.known], r.lemma, r.pronunciation)
        for r in results
    ]
    nothing = spreadsheet.row([typed] + [""] * (len(_COLUMNS) - 1))
    return "".join(spreadsheet.row(text or "" for text in row) for row in rows) or nothing


def table(results: Sequence[Result | None], tokens: Sequence[str] = ()) -> str:
    """In running text each row has its token, and a token with no analysis has None."""
    import shutil

    from dpm.workbench.render.columns import listing

    if not results:
        return ""

    def column(value: Callable[[Result], str | None]) -> list[str]:
        return [(result and value(result)) or "" for result in results]

    forms = column(lambda r: r.form)
    if tokens and all(form in ("", token) for form, token in zip(forms, tokens, strict=True)):
        forms = []
    columns = {
        "token": list(tokens),
        "form": forms,
        "pronunciation": column(lambda r: r.pronunciation if r.pronunciation != r.form else ""),
        "root": column(lambda r: r.root),
        "from": column(lambda r: r.origin),
        "category": column(lambda r: r.category),
        "lemma": column(lambda r: r.lemma),
        "gloss": column(lambda r: r.gloss if r.known else "(guess)"),
    }
    shown = [[name, *values] for name, values in columns.items() if any(values)]
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    return "".join(line + "\n" for line in listing(shown, width))
