"""`dpm explain`."""

from __future__ import annotations

import sys

import click

from dpm.cli import completion
from dpm.cli.options import open_language, spelling_option, with_settings
from dpm.lookup.settings import Settings
from dpm.workbench.explain.cell import Style
from dpm.workbench.render.grids import FORMATS
from dpm.workbench.render.pages import render
from dpm.workbench.whole.explaining import explain


@click.command("explain")
@click.argument("subject", metavar="ROOT|WORD")
@click.argument("category", nargs=-1, metavar="[CATEGORY]", shell_complete=completion.categories)
@click.option("--form", metavar="WORD", help="Say why this form wins, or why it does not.")
@click.option("--proof", is_flag=True, help="Add the proof as a tree of clauses.")
@click.option(
    "--max",
    "most",
    type=click.IntRange(min=1),
    default=Style().most,
    show_default=True,
    metavar="N",
    help="The most candidates in a tableau, and analyses of a word.",
)
@with_settings()
@spelling_option
@click.option(
    "--format",
    "format_name",
    type=click.Choice(FORMATS),
    default=FORMATS[0],
    show_default=True,
    help="How to print it.",
)
def command(
    settings: Settings,
    subject: str,
    category: tuple[str, ...],
    form: str | None,
    proof: bool,
    most: int,
    spelling: str | None,
    format_name: str,
) -> None:
    """Say why a form wins, or why another does not.

    A root and a category give a tableau of the candidates. With --form, that form wins, loses to
    a winner, or has a nearest miss: the values that clash, and the clauses that demand them.
    One argument without dots is a word, of any root.

    \b
    Examples:
      dpm explain g.m.r 'b1&fut&third&pl&masc'
      dpm explain g.m.r 'b1&pres&sg&fem' --form gomret
      dpm explain gamera
    """
    style = Style(spelling, most, proof)
    of_cell = bool(category) or form is not None
    # Losers are in no oracle, so a grammar that was just edited need not be compiled.
    language = open_language(
        settings._replace(engine="search") if of_cell or "." in subject else settings
    )
    blocks = explain(language, style, subject, " ".join(category) if category else None, form)
    sys.stdout.write(render(blocks, format_name))
