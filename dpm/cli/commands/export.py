"""`dpm export`."""

from __future__ import annotations

import sys
from collections.abc import Iterator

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
@click.option("--guesser", is_flag=True, help="Write the transducer for any root, with no lexicon.")
def command(settings: Settings, spelling: str | None, format_name: str, guesser: bool) -> None:
    """Write the lexicon's forms, or those of any root, for foma or HFST.

    The upper side is an analysis such as g.m.r+b1+past+third+sg+fem, and the lower side its form.

    \b
    Example:
      dpm export hebrew > hebrew.lexc
      foma -e 'read lexc hebrew.lexc' -e 'save stack hebrew.foma' -s
    """
    lines = (_any_root if guesser else _listed)(settings, spelling, format_name == "lexc")
    sys.stdout.writelines(line + "\n" for line in lines)


def _listed(settings: Settings, spelling: str | None, as_lexc: bool) -> Iterator[str]:
    from dpm.workbench.export.guesser import shared_lexicon

    session = open_session(settings)
    network = shared_lexicon(session, spelling)
    if network:
        return writers.network_lexc(network) if as_lexc else writers.network_att(network)
    stems = list(Transducer(session, spelling).stems()) if network is None else []
    if not stems:
        click.echo("dpm: no entry of the lexicon has a form; `dpm explain` says why", err=True)
        raise click.exceptions.Exit(1)
    return writers.lexc(stems) if as_lexc else writers.att(stems)


def _any_root(settings: Settings, spelling: str | None, as_lexc: bool) -> Iterator[str]:
    from dpm.workbench.export.guesser import guesser

    if settings.lexicons:
        raise click.UsageError("a guesser holds no lexicon; leave out --lexicon or --guesser")
    network = guesser(open_session(settings._replace(use_lexicon=False)), spelling)
    if not network:
        click.echo("dpm: no root has a form; `dpm explain` says why", err=True)
        raise click.exceptions.Exit(1)
    return writers.network_lexc(network) if as_lexc else writers.network_att(network)
