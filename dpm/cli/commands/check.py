"""`dpm check`."""

from __future__ import annotations

import click

from dpm.cli import completion
from dpm.cli.options import with_settings
from dpm.cli.progress import display
from dpm.lookup.settings import Settings
from dpm.workbench.whole.checking import check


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
    click.echo("\n".join(findings.summary(settings.path)))
    failed = any(diagnostic.severity == "error" for diagnostic in findings.diagnostics)
    raise click.exceptions.Exit(2 if failed else 0)
