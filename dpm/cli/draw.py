"""`dpm draw`."""

from __future__ import annotations

import os
import sys
from typing import NoReturn

import click

from dpm.cli import completion
from dpm.cli.options import open_grammar, with_settings
from dpm.engines.grammar import Grammar, Settings
from dpm.errors import InputError
from dpm.workbench import graphviz
from dpm.workbench.oracle_drawing import OracleDrawing
from dpm.workbench.word_drawing import draw_word


@click.command("draw")
@click.argument("category", nargs=-1, metavar="[CATEGORY]", shell_complete=completion.categories)
@click.option("--root", metavar="ROOT", help="Only what holds of this root.")
@click.option("--word", metavar="WORD", help="Draw this word's syllables, and not the oracle.")
@with_settings(engine=False)
@click.option(
    "--format",
    "format_name",
    type=click.Choice(("dot", *graphviz.FORMATS)),
    default="dot",
    show_default=True,
    help="All but dot need Graphviz.",
)
def command(
    settings: Settings,
    category: tuple[str, ...],
    root: str | None,
    word: str | None,
    format_name: str,
) -> None:
    """Draw the oracle, whole or for a category, or a word's syllables.

    \b
    Examples:
      dpm draw 'b1&past' --root g.m.r --format svg > past.svg
      dpm draw --word jigmeru --format svg > jigmeru.svg
    """
    if format_name not in ("dot", "svg") and sys.stdout.isatty():
        raise click.UsageError(f"{format_name.upper()} is no text; add > FILE.{format_name}")
    grammar, formula = open_grammar(settings), " ".join(category)
    if word is None:
        dot = _oracle(grammar, formula, root, format_name)
    else:
        dot = _word(grammar, formula, root, word)
    if format_name == "dot":
        sys.stdout.write(dot)
    else:
        sys.stdout.buffer.write(graphviz.picture(dot, format_name))


def _nothing(cause: str) -> NoReturn:
    click.echo(f"dpm: {cause}", err=True)
    raise click.exceptions.Exit(1)


def _oracle(grammar: Grammar, formula: str, root: str | None, format_name: str) -> str:
    language = grammar._language
    box = None if root is None else language.alphabet.read(root)
    assert grammar._library is not None
    drawing = OracleDrawing(grammar._library, language, language.categories.read(formula), box)
    name = os.path.basename(grammar._settings.path)
    title = " ".join(filter(None, [name, language.alphabet.show(box or ()), formula]))
    if drawing.reach is not None:
        title += f" (roots of up to {drawing.reach} segments; name a longer one with --root)"
    if not drawing.runs:
        _nothing(f"the oracle has no proof for {title}")
    if format_name != "dot" and len(drawing.runs) > graphviz.MOST_BOXES:
        raise InputError(
            f"the drawing has {len(drawing.runs):,} boxes, and a picture takes at most "
            f"{graphviz.MOST_BOXES:,}; narrow it by a category and --root, or use --format dot"
        )
    return drawing.dot(title)


def _word(grammar: Grammar, formula: str, root: str | None, word: str) -> str:
    cells = grammar._language.categories.read(formula)
    if root is None:
        results = [result for result in grammar.parse(word) if result._label.cells & cells]
    else:
        found = {(r.pronunciation, r._label.cells) for r in grammar.parse(word, guesses="all")}
        results = [
            result
            for result in grammar.generate(root, formula)
            if any(result.pronunciation == s and result._label.cells & c for s, c in found)
        ]
    if not results:
        where = " ".join(filter(None, [root, formula])) or "any root"
        _nothing(f"'{word}' is no winning form of {where}; `dpm explain` says why")
    return draw_word(grammar, results)
