"""`dpm paradigm`."""

from __future__ import annotations

import sys

import click

from dpm.cli import completion
from dpm.cli.options import open_language, spelling_option, with_settings
from dpm.errors import note
from dpm.lookup.settings import Settings
from dpm.workbench.paradigm.request import tables_for
from dpm.workbench.render import grids


@click.command("paradigm")
@click.argument("root", required=False, metavar="ROOT")
@click.argument("category", nargs=-1, metavar="[CATEGORY]", shell_complete=completion.categories)
@click.option("--lemma", metavar="WORD", help="A citation form, in place of ROOT.")
@click.option("--names", is_flag=True, help="Head the tables in the grammar's plain words.")
@with_settings()
@spelling_option
@click.option(
    "--format",
    "format_name",
    type=click.Choice(grids.FORMATS),
    default=grids.FORMATS[0],
    show_default=True,
)
def command(
    settings: Settings,
    root: str | None,
    category: tuple[str, ...],
    lemma: str | None,
    names: bool,
    spelling: str | None,
    format_name: str,
) -> None:
    """Lay out the forms of a root as conjugation tables.

    \b
    Examples:
      dpm paradigm g.m.r b1
      dpm paradigm --lemma gamar --spelling hebrew --format html > gamar.html
    """
    given = [text for text in (lemma, root, *category) if text is not None]
    if not given:
        raise click.UsageError("give a ROOT, or --lemma WORD")
    head, formula = given[0], " ".join(given[1:])
    root = head if lemma is None else None
    footnotes = format_name not in ("tsv", "csv")
    tables = tables_for(open_language(settings), root, formula, lemma, spelling, footnotes, names)
    if not tables.grids:
        click.echo(f"dpm: {tables.remark}", err=True)
        raise click.exceptions.Exit(1)
    sys.stdout.write(grids.render(tables.grids, format_name))
    if tables.remark:
        sys.stdout.flush()
        note(tables.remark)
