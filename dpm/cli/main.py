"""The `dpm` command. Each subcommand is imported only when it runs, and errors end here."""

from __future__ import annotations

import contextlib
import errno
import gc
import importlib
import io
import os
import sys

import click

from dpm import __version__
from dpm.errors import DpmError, GrammarError, clipped, suggestion
from dpm.files import is_utf8

# Each is the `command` of the module with its name.
_COMMANDS = [
    "generate",
    "parse",
    "respell",
    "inflect",
    "compile",
    "check",
    "explain",
    "query",
    "paradigm",
    "gloss",
    "test",
    "learn",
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
        command: click.Command = importlib.import_module(f"dpm.cli.commands.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in _COMMANDS and not ctx.resilient_parsing:
            hint = suggestion(args[0], _COMMANDS) or "the commands are " + ", ".join(_COMMANDS)
            ctx.fail(f"No such command '{clipped(args[0])}'; {hint}")
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        status = 2
        try:
            try:
                result = super().invoke(ctx)
            except (click.exceptions.Exit, DpmError):
                sys.stdout.flush()
                raise
            sys.stdout.flush()
            return result
        except DpmError as error:
            message = str(error) if isinstance(error, GrammarError) else f"dpm: {error}"
        except MemoryError:
            message = "dpm: out of memory; a lower --limit would stop sooner, and name the cause"
        except RecursionError:
            message = "dpm: the grammar is nested more deeply than Python can follow"
        except KeyboardInterrupt:
            message, status = "", 130
            _drop_output()
        except OSError as error:
            message = f"dpm: {error.filename or 'cannot write the output'}: {error.strerror}"
            if _reader_left(error):
                message, status = "", 0
            _drop_output()
        # Only here is the failed work's memory free again.
        if message:
            with contextlib.suppress(OSError):
                click.echo(message, err=True)
        ctx.exit(status)


def _reader_left(error: OSError) -> bool:
    """Windows reports a write to a closed pipe as an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def _drop_output() -> None:
    """Python flushes standard output at exit, where it would fail again, or wait for a reader."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _show_version(ctx: click.Context, _: click.Parameter, asked: bool) -> None:
    if not asked or ctx.resilient_parsing:
        return
    click.echo(f"dpm, version {__version__}")
    try:
        importlib.import_module("dpm.lookup._speedups")
    except ImportError:
        click.echo(
            "It runs without its C extension, so lookups are far slower. To build that, install "
            "a C compiler and Python's headers, and then dpm again; `pip install -v` shows why not."
        )
    ctx.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version, say if the C extension is missing, and exit.",
)
def cli() -> None:
    """Generate and parse words with Declarative Prosodic Morphology.

    \b
    Examples:
      dpm generate g.m.r 'b1&fut&third&pl&masc'
      dpm parse jigamru
    """


def _restart_in_utf8() -> None:
    """Under a locale of another encoding, Python misreads the arguments and names of files."""
    if sys.getfilesystemencoding() == "utf-8" or os.name != "posix" or not sys.executable:
        return
    # Arguments that are not UTF-8 are in the locale's encoding, and were read rightly.
    if "utf8" not in sys._xoptions and all(is_utf8(os.fsencode(word)) for word in sys.orig_argv):
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])


def main() -> None:
    _restart_in_utf8()
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    if "_DPM_COMPLETE" in os.environ:
        from dpm.cli import shells

        shells.register()
    # A lookup makes no garbage to speak of, and looking for it costs a tenth of the start-up.
    gc.set_threshold(50_000, 20, 20)
    try:
        # On Windows click would take the category ~pl for someone's home folder.
        cli(prog_name="dpm", windows_expand_args=False)
    finally:
        gc.freeze()
