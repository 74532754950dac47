"""`dpm compile`."""

from __future__ import annotations

import click

from dpm.cli import completion
from dpm.cli.options import open_session, with_settings
from dpm.cli.progress import display
from dpm.errors import note
from dpm.lookup.settings import Settings
from dpm.mcuf.locate import shown
from dpm.morphology.grammar_file import GrammarFile
from dpm.oracle.build import OracleBuild
from dpm.oracle.cache import PARTIAL, SOLVED


@click.command("compile")
@click.argument(
    "grammar_argument", metavar="[GRAMMAR]", required=False, shell_complete=completion.grammars
)
@with_settings(engine=False)
def command(settings: Settings) -> None:
    """Find every winner once, and keep the proofs as an oracle.

    Other commands compile by themselves when the oracle is missing or out of date.

    \b
    Example:
      dpm compile hebrew.mcuf
    """
    source = GrammarFile(settings.path, settings.limits, settings.encoding)
    build = OracleBuild(source, force=True, display=display)
    if build.stem is not None and build.main.scope.kind == PARTIAL:
        # Loading the lexicon compiles its roots.
        build = open_session(settings).build or build
    if build.stem is None:
        raise click.exceptions.Exit(2)
    counts, scope = build.main.counts, build.main.scope
    if scope.kind != SOLVED or scope.cause:
        click.echo("The oracle is " + "\n  ".join(scope.described()))
    stem, suffix = shown(build.stem), "fst" if build.main.fst else "dpm"
    if not build.main.fst:
        note(f"only {stem}.fst is missing, since OpenFst's file takes pynini. No lookup needs it")
    click.echo(
        f"{stem}.{suffix}: {counts.cells} cells, {counts.proofs} proofs, "
        f"{counts.states} states, {counts.arcs} arcs"
    )
