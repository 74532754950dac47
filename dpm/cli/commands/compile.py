"""`dpm compile`."""

from __future__ import annotations

import gc
import os

import click

from dpm.cli import completion
from dpm.cli.options import open_language, with_settings
from dpm.cli.progress import display
from dpm.errors import note
from dpm.language.compiling import compile_apart
from dpm.language.paradigms import load_paradigms
from dpm.language.routing import Router
from dpm.lookup.settings import Settings
from dpm.mcuf.locate import shown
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
    done = compile_apart(settings, display)
    paradigms = load_paradigms(settings, display, lambda job: job not in done)
    Router(paradigms).check_neighbours()
    builds = [paradigm.unstocked.build for paradigm in paradigms]
    kept = all(build and build.stem for build in builds)
    if kept and (paradigms[1:] or any(b and b.main.scope.kind == PARTIAL for b in builds)):
        # What the compile held would add to the peak.
        del paradigms, builds
        gc.collect()
        # Loading a lexicon fits its lemmas, and compiles the roots of a partial oracle.
        paradigms = open_language(settings).paradigms
        for paradigm in paradigms:
            _ = paradigm.session.native
    for paradigm in paradigms:
        if paradigm.unstocked.build and not paradigm.plain:
            _report(paradigm.unstocked.build)


def _report(build: OracleBuild) -> None:
    if build.stem is None:
        raise click.exceptions.Exit(2)
    counts, scope = build.main.counts, build.main.scope
    if scope.kind != SOLVED or scope.cause:
        click.echo("The oracle is " + "\n  ".join(scope.described()))
    stem, suffix = shown(build.stem), "fst" if os.path.exists(build.stem + ".fst") else "dpm"
    if suffix != "fst":
        note(f"only {stem}.fst is missing, since OpenFst's file takes pynini. No lookup needs it")
    click.echo(
        f"{stem}.{suffix}: {counts.cells} cells, {counts.proofs} proofs, "
        f"{counts.states} states, {counts.arcs} arcs"
    )
