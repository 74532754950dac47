"""`dpm paradigm`."""

from __future__ import annotations

import sys

import click

from dpm.cli import completion
from dpm.cli.options import open_session, spelling_option, with_settings
from dpm.cli.questions import lemma_hint, only_guessed, why_no_forms, why_no_lemma_forms
from dpm.errors import InputError, note
from dpm.lookup.settings import Settings
from dpm.workbench.paradigm.tables import Paradigm
from dpm.workbench.render import grids


@click.command("paradigm")
@click.argument("root", required=False, metavar="ROOT")
@click.argument("category", nargs=-1, metavar="[CATEGORY]", shell_complete=completion.categories)
@click.option("--lemma", metavar="WORD", help="A citation form, in place of ROOT.")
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
    grammar = open_session(settings)
    resources = grammar.resources
    cells = resources.categories.read(formula)
    root = head if lemma is None else None
    try:
        results = grammar.generate(root, formula, lemma=lemma, spelling=spelling)
    except InputError as error:
        hint = lemma_hint(grammar, head)
        raise InputError(f"{error}\n{hint}".strip()) from None
    if not results:
        if lemma is None:
            cause = why_no_forms(grammar, head, cells, "fallback")
        else:
            cause = why_no_lemma_forms(grammar, lemma, formula, "fallback")
        click.echo(f"dpm: {cause}", err=True)
        raise click.exceptions.Exit(1)
    paradigm = Paradigm(resources, cells, footnotes=format_name != "tsv")
    sys.stdout.write(grids.render(paradigm.grids(results), format_name))
    if doubt := only_guessed(grammar, head, results):
        sys.stdout.flush()
        note(doubt)
