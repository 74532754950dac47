"""`dpm check`."""

from __future__ import annotations

from collections import Counter

import click

from dpm.cli import completion
from dpm.cli.options import with_settings
from dpm.cli.progress import display
from dpm.lookup.settings import Settings
from dpm.mcuf.locate import shown
from dpm.workbench.check.findings import check


@click.command("check")
@click.argument(
    "grammar_argument", metavar="[GRAMMAR]", required=False, shell_complete=completion.grammars
)
@with_settings(engine=False)
def command(settings: Settings) -> None:
    """Find all the mistakes in a grammar and its lexicon.

    Exits with 2 if there is an error, and with 0 if there are only warnings and notes.
    Empty cells and idle clauses are looked for once the grammar has no errors.

    \b
    Example:
      dpm check hebrew.mcuf
    """
    with display() as progress:
        findings = check(settings, progress)
    for diagnostic in findings.diagnostics:
        click.echo(f"{diagnostic}\n")
    if findings.reach is not None:
        click.echo(f"Winners were checked for roots of up to {findings.reach} segments.")
    counts = Counter(diagnostic.severity for diagnostic in findings.diagnostics)
    summary = (
        f"{counts[kind] or 'no'} {kind}{'s' * (counts[kind] != 1)}" for kind in ("error", "warning")
    )
    click.echo(f"{shown(settings.path)}: {', '.join(summary)}")
    raise click.exceptions.Exit(2 if counts["error"] else 0)
