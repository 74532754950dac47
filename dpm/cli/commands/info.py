"""`dpm info`."""

from __future__ import annotations

import json
import sys

import click

from dpm.cli import completion
from dpm.cli.options import open_language, with_settings
from dpm.lookup.settings import Settings
from dpm.workbench import info
from dpm.workbench.render import grids


@click.command("info")
@click.argument(
    "grammar_argument", metavar="[GRAMMAR]", required=False, shell_complete=completion.grammars
)
@with_settings()
@click.option(
    "--format",
    "format_name",
    type=click.Choice(("text", "json", "csv")),
    default="text",
    show_default=True,
)
def command(settings: Settings, format_name: str) -> None:
    """Show a grammar's categories, segments, spellings and sizes.

    \b
    Example:
      dpm info hebrew
    """
    facts = info.facts(open_language(settings))
    if format_name == "json":
        click.echo(json.dumps(facts, ensure_ascii=False))
    else:
        sys.stdout.write(grids.render([info.grid(facts)], format_name))
