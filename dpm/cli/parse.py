"""`dpm parse`."""

from __future__ import annotations

import click

from dpm.cli.formats import format_option, formatter
from dpm.cli.lookup import answer_arguments, answer_lines
from dpm.cli.options import open_grammar, spelling_option, with_guesses, with_settings
from dpm.engines.grammar import Guesses, Settings
from dpm.engines.results import Result


@click.command("parse")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@with_settings()
@spelling_option
@format_option
@with_guesses
def command(
    settings: Settings,
    words: tuple[str, ...],
    spelling: str | None,
    format_name: str | None,
    guesses: Guesses,
) -> None:
    """Find the root and category of words, in any spelling.

    Without WORD, reads one word a line from standard input.

    \b
    Examples:
      dpm parse jigamru
      dpm parse --format json < words.txt
    """
    grammar = open_grammar(settings)
    grammar._language.spelling(spelling)
    render = formatter(format_name, grammar)

    def lookup(word: str) -> list[Result]:
        return grammar.parse(word, spelling=spelling, guesses=guesses)

    def why_not(word: str) -> str:
        if guesses == "none" and grammar.parse(word):
            return f"'{word}' has no known root; without --known it has guesses"
        return f"'{word}' is no winning form of any root; `dpm explain` says why"

    if words:
        answer_arguments(words, lookup, render, why_not, fault=1)
    else:
        answer_lines(lookup, render, settings.encoding)
