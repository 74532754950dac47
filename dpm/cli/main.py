"""The `dpm` command. Each subcommand is imported only when it runs, and errors end here."""

from __future__ import annotations

import importlib
import io
import os
import sys

import click

from dpm import __version__
from dpm.errors import DpmError, GrammarError

# Each is the `command` of the module with its name.
_COMMANDS = [
    "generate",
    "parse",
    "compile",
    "check",
    "explain",
    "query",
    "paradigm",
    "test",
    "info",
    "draw",
    "export",
]


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return _COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"dpm.cli.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            result = super().invoke(ctx)
            sys.stdout.flush()
            return result
        except DpmError as error:
            click.echo(error if isinstance(error, GrammarError) else f"dpm: {error}", err=True)
            ctx.exit(2)
        except KeyboardInterrupt:
            ctx.exit(130)
        except BrokenPipeError:
            # Python would complain again when it flushes standard output at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="dpm")
def cli() -> None:
    """Generate and parse words with Declarative Prosodic Morphology.

    \b
    Examples:
      dpm generate g.m.r 'b1&fut&third&pl&masc'
      dpm parse jigamru
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    cli(prog_name="dpm")
