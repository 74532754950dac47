"""`dpm export`."""

from __future__ import annotations

import sys

import click

from dpm.cli import completion
from dpm.cli.options import open_session, spelling_option, with_settings
from dpm.lookup.settings import Settings
from dpm.workbench.export import writers
from dpm.workbench.export.transducer import Transducer


@click.command("export")
@click.argument(
    "grammar_argument", metavar="[GRAMMAR]", required=False, shell_complete=completion.grammars
)
@with_settings()
@spelling_option
@click.option(
    "--format",
    "format_name",
    type=click.Choice(writers.FORMATS),
    default=writers.FORMATS[0],
    show_default=True,
    help="lexc, or AT&T text.",
)
def command(settings: Settings, spelling: str | None, format_name: str) -> None:
    """Write the lexicon's forms for foma or HFST.

    The upper side is an analysis such as g.m.r+b1+past+third+sg+fem, and the lower side its form.

    \b
    Example:
      dpm export hebrew > hebrew.lexc
      foma -e 'read lexc hebrew.lexc' -e 'save stack hebrew.foma' -s
    """
    stems = list(Transducer(open_session(settings), spelling).stems())
    if not stems:
        click.echo("dpm: no entry of the lexicon has a form; `dpm explain` says why", err=True)
        raise click.exceptions.Exit(1)
    write = writers.lexc if format_name == "lexc" else writers.att
    sys.stdout.writelines(line + "\n" for line in write(stems))
