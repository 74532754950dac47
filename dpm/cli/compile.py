"""`dpm compile`."""

from __future__ import annotations

import click

from dpm.cli.options import with_settings
from dpm.cli.progress import display
from dpm.engines.grammar import Settings
from dpm.mcuf.locate import shown
from dpm.morphology.source import Source
from dpm.oracle.library import Library


@click.command("compile")
@click.argument("grammar_argument", metavar="[GRAMMAR]", required=False)
@with_settings(engine=False, lexicon=False)
def command(settings: Settings) -> None:
    """Find every winner once, and keep the proofs as an oracle.

    Other commands compile by themselves when the oracle is missing or out of date.

    \b
    Example:
      dpm compile hebrew.mcuf
    """
    source = Source(settings.path, settings.limits, settings.encoding)
    library = Library(source, force=True, display=display)
    if library.stem is None:
        raise click.exceptions.Exit(2)
    counts, reach = library.main.counts, library.main.reach
    if reach is not None:
        click.echo(f"Roots of more than {reach} segments are compiled by shape, on demand.")
    click.echo(
        f"{shown(library.stem)}.fst: {counts.cells} cells, {counts.proofs} proofs, "
        f"{counts.states} states, {counts.arcs} arcs"
    )
