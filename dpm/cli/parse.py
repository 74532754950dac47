"""`dpm parse`."""

from __future__ import annotations

import click

from dpm.cli import completion
from dpm.cli.answering import answer_arguments, answer_lines, jobs_option
from dpm.cli.formats import format_option
from dpm.cli.lookup import Lookup
from dpm.cli.options import open_grammar, spelling_option, with_guesses, with_settings
from dpm.engines.grammar import Guesses, Settings
from dpm.engines.memo import Shortcut
from dpm.engines.native import packed
from dpm.engines.results import Result


class Words(Lookup):
    generating = False

    def results(self, text: str) -> list[Result]:
        return self.grammar.parse(text, spelling=self.spelling, guesses=self.guesses)

    def shortcut(self) -> Shortcut | None:
        native, layout = self.grammar._native, self.format.layout
        if not (native and layout):
            return None
        return native.parser(self.spelling, self.guesses, packed(layout))

    def why_not(self, text: str) -> str:
        if self.guesses == "none" and self.grammar.parse(text):
            return f"'{text}' has no known root; without --known it has guesses"
        return f"'{text}' is no winning form of this grammar and lexicon; `dpm explain` says why"


@click.command("parse")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@with_settings()
@spelling_option
@click.option(
    "--from",
    "input_spelling",
    metavar="NAME",
    help="Read words in this spelling alone.",
    shell_complete=completion.spellings,
)
@format_option
@with_guesses
@jobs_option
def command(
    settings: Settings,
    words: tuple[str, ...],
    spelling: str | None,
    input_spelling: str | None,
    format_name: str | None,
    guesses: Guesses,
    jobs: int,
) -> None:
    """Find the root and category of words, in any spelling.

    Without WORD, reads one word a line from standard input.

    \b
    Examples:
      dpm parse jigamru
      dpm parse --format json < words.txt
    """
    settings = settings._replace(input_spelling=input_spelling)
    lookup = Words(open_grammar(settings), spelling, guesses, format_name)
    if words:
        answer_arguments(words, lookup, fault=1)
    else:
        answer_lines(lookup, jobs)
