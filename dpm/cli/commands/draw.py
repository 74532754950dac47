"""`dpm draw`."""

from __future__ import annotations

import os
import sys
from typing import NoReturn

import click

from dpm.cli import completion
from dpm.cli.options import open_language, with_settings
from dpm.errors import InputError, note
from dpm.lookup.results import label_of
from dpm.lookup.session import Session
from dpm.lookup.settings import Settings
from dpm.workbench.draw import graphviz
from dpm.workbench.draw.oracle import OracleDrawing
from dpm.workbench.draw.word import draw_word
from dpm.workbench.lemmas import meant_lemma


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
    language, formula = open_language(settings), " ".join(category)
    paradigm, own = language.router.owners(formula)[0], []
    if word is not None and root is None and not language.alone:
        results = language.parse(word, category=formula)
        paradigm = language.paradigm_of(results[0]) if results else paradigm
        own = [result for result in results if language.paradigm_of(result) is paradigm]
    if paradigm.plain:
        _nothing("a word that does not inflect has no proof to draw")
    session = paradigm.session
    if root is not None and (meant := meant_lemma(session, root)):
        root, cells = next(iter(meant.cells.items()))
        formula = (
            f"({formula})&" if formula else ""
        ) + f"({session.resources.categories.formula(cells)})"
        note(meant.remark + (f"; {root} is drawn" if len(meant.cells) > 1 else ""))
    if word is None:
        dot = _oracle(session, formula, root, format_name)
    else:
        dot = draw_word(session, own) if own else _word(session, formula, root, word)
    if format_name == "dot":
        sys.stdout.write(dot)
    else:
        sys.stdout.buffer.write(graphviz.picture(dot, format_name))


def _nothing(cause: str) -> NoReturn:
    click.echo(f"dpm: {cause}", err=True)
    raise click.exceptions.Exit(1)


def _oracle(session: Session, formula: str, root: str | None, format_name: str) -> str:
    resources = session.resources
    box = None if root is None else resources.alphabet.read(root)
    assert session.build is not None
    drawing = OracleDrawing(session.build, resources, resources.categories.read(formula), box)
    name = os.path.basename(session.settings.path)
    title = " ".join(filter(None, [name, resources.alphabet.show(box or ()), formula]))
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


def _word(session: Session, formula: str, root: str | None, word: str) -> str:
    cells = session.resources.categories.read(formula)
    if root is None:
        results = [result for result in session.parse(word) if label_of(result).cells & cells]
    else:
        found = {(r.pronunciation, label_of(r).cells) for r in session.parse(word, guesses="all")}
        results = [
            result
            for result in session.generate(root, formula)
            if any(result.pronunciation == s and label_of(result).cells & c for s, c in found)
        ]
    if not results:
        where = " ".join(filter(None, [root, formula])) or "any root"
        _nothing(f"'{word}' is no winning form of {where}; `dpm explain` says why")
    return draw_word(session, results)
