"""`dpm query`."""

from __future__ import annotations

from contextlib import closing

import click

from dpm.cli.options import with_settings
from dpm.errors import LimitError
from dpm.lookup.settings import Settings
from dpm.mcuf.program import Program
from dpm.workbench.query import answers


@click.command("query")
@click.argument("goal")
@click.option(
    "--max",
    "most",
    type=click.IntRange(min=1),
    default=10,
    show_default=True,
    metavar="N",
    help="The most answers to print.",
)
@with_settings(engine=False, lexicon=False)
def command(settings: Settings, goal: str, most: int) -> None:
    """Prove any goal, and print its feature structures.

    Nothing is optimized, so every candidate is an answer. The file needs no paradigm.

    \b
    Examples:
      dpm query 'verbform([g,m,r], b1 & past & third & sg & fem)' --max 1
      dpm query -g lists.mcuf '[1, 2] & member(X)'
    """
    program = Program(settings.path, settings.limits, settings.encoding)
    count = 0
    try:
        with closing(answers(program, goal)) as found:
            for answer in found:
                if count == most:
                    click.echo(f"dpm: there are more answers than {most}; raise --max", err=True)
                    return
                count += 1
                click.echo(("\n" if count > 1 else "") + f"% answer {count}\n{answer}")
    except LimitError as error:
        if count:
            raise LimitError(f"the answers are cut short after {count}: {error}") from None
        raise
    if not count:
        click.echo("dpm: the goal has no proof", err=True)
        raise click.exceptions.Exit(1)
