"""The options that commands share, and the grammar that they ask for."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable, Iterable
from typing import Any

import click

from dpm.cli import completion
from dpm.cli.progress import display
from dpm.engines.interface import ENGINES
from dpm.errors import DpmError, clipped, note
from dpm.files import STANDARD_INPUT
from dpm.language.language import Language
from dpm.lookup.settings import DEFAULT_GRAMMAR, Guesses, Settings, settings_for
from dpm.mcuf.locate import naming_the_whole

Command = Callable[..., Any]


def _limits(ctx: click.Context, _: click.Parameter, values: tuple[str, ...]) -> dict[str, int]:
    limits = {}
    for value in values:
        name, _sign, number = value.partition("=")
        try:
            limits[name.strip().replace("-", "_")] = int(number)
        except ValueError:
            raise click.BadParameter(f"'{value}' is not NAME=N, as in steps=9000000") from None
    return limits


_FILE_OPTIONS = [
    click.option(
        "-g",
        "--grammar",
        metavar="GRAMMAR",
        help=f"A path, or the name of a grammar that ships with dpm.  [default: {DEFAULT_GRAMMAR}]",
        shell_complete=completion.grammars,
    ),
    click.option("--encoding", metavar="NAME", help="The encoding of input that is not Unicode."),
    click.option(
        "--limit",
        "limits",
        metavar="NAME=N",
        multiple=True,
        callback=_limits,
        help="Raise a limit.",
        shell_complete=completion.limits,
    ),
]
_LEXICON_OPTIONS = [
    click.option(
        "--lexicon",
        "lexicons",
        metavar="FILE",
        type=click.Path(),
        multiple=True,
        help="More entries: a table of root, category and gloss.",
    ),
    click.option("--no-lexicon", is_flag=True, help="Leave out the grammar's own lexicon."),
]
_ENGINE_OPTION = click.option(
    "--engine",
    type=click.Choice(ENGINES),
    default=ENGINES[0],
    show_default=True,
    help="Who answers.",
)
form_spelling_option = click.option(
    "--spelling",
    metavar="NAME",
    help="The spelling of the forms.  [default: any]",
    shell_complete=completion.spellings,
)
spelling_option = click.option(
    "--spelling",
    metavar="NAME",
    help="The spelling of the output.",
    shell_complete=completion.spellings,
)


def _remind_of_grammar(words: Iterable[str]) -> None:
    """After a failure with the default grammar, name one that may have been meant."""
    import glob

    names = [*words, *sorted(glob.glob("*.mcuf"))]
    meant = [name for name in names if name.endswith(".mcuf") and name != f"{DEFAULT_GRAMMAR}.mcuf"]
    if meant:
        reminder = f"the grammar in use is {DEFAULT_GRAMMAR}; for yours, add -g {clipped(meant[0])}"
        click.get_current_context().find_root().call_on_close(lambda: note(reminder))


def with_settings(*, engine: bool = True, lexicon: bool = True) -> Callable[[Command], Command]:
    """Add the options that choose a grammar, and pass them on as `settings`.

    A command that has an argument `grammar_argument` may name the grammar there instead of by -g.
    """

    def decorate(function: Command) -> Command:
        @functools.wraps(function)
        def wrapper(grammar: str | None, **options: Any) -> Any:
            argument = options.pop("grammar_argument", None)
            if argument and grammar and argument != grammar:
                raise click.UsageError("name the grammar once: as the argument or with -g")
            settings = settings_for(
                argument or grammar or DEFAULT_GRAMMAR,
                options.pop("engine", ENGINES[0]),
                options.pop("lexicons", ()),
                not options.pop("no_lexicon", False),
                options.pop("encoding"),
                options.pop("limits"),
            )
            try:
                return function(settings=settings, **options)
            except (DpmError, click.exceptions.Exit) as stop:
                failed = isinstance(stop, DpmError) or stop.exit_code
                if failed and not (argument or grammar):
                    _remind_of_grammar(options.get("words", ()))
                raise

        chosen = [
            _FILE_OPTIONS[0],
            *([_ENGINE_OPTION] if engine else []),
            *(_LEXICON_OPTIONS if lexicon else []),
        ]
        decorated: Command = wrapper
        for option in reversed([*chosen, *_FILE_OPTIONS[1:]]):
            decorated = option(decorated)
        return decorated

    return decorate


def with_guesses(function: Command) -> Command:
    """Add --all and --known, and pass them on as `guesses`."""

    @click.option("--all", "everything", is_flag=True, help="Guesses too, beside known roots.")
    @click.option("--known", is_flag=True, help="No guesses.")
    @functools.wraps(function)
    def wrapper(everything: bool, known: bool, **options: Any) -> Any:
        if everything and known:
            raise click.UsageError("--all and --known exclude each other")
        guesses: Guesses = "all" if everything else "none" if known else "fallback"
        return function(guesses=guesses, **options)

    return wrapper


def open_language(settings: Settings) -> Language:
    """Load the grammar, showing progress at a terminal if it has to be compiled."""
    with naming_the_whole(settings.path):
        return Language(settings, display)


def _paths(
    _context: click.Context, _parameter: click.Parameter, names: tuple[str, ...]
) -> list[str]:
    if sys.platform == "win32":
        import glob

        # Its shells leave wildcards to the program.
        names = tuple(path for name in names for path in sorted(glob.glob(name)) or [name])
    return [STANDARD_INPUT if name == "-" else name for name in names]


files_argument = click.argument(
    "files",
    metavar="FILE...",
    nargs=-1,
    required=True,
    type=click.Path(allow_dash=True),
    callback=_paths,
)
