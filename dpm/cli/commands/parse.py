"""`dpm parse`."""

from __future__ import annotations

import click

from dpm.cli import completion
from dpm.cli.answering import answer_arguments, answer_lines, jobs_option
from dpm.cli.formats import format_option
from dpm.cli.options import open_session, spelling_option, with_guesses, with_settings
from dpm.cli.questions import Question
from dpm.lookup.memo import Shortcut
from dpm.lookup.native import packed
from dpm.lookup.results import Result
from dpm.lookup.settings import Guesses, Settings


class Words(Question):
    generating = False

    def results(self, text: str) -> list[Result]:
        return self.session.parse(text, spelling=self.spelling, guesses=self.guesses)

    def shortcut(self) -> Shortcut | None:
        native, layout = self.session.native, self.format.layout
        if not (native and layout):
            return None
        parse = native.parser(self.spelling, self.guesses, packed(layout))
        if not self.session.resources.profile.clitics.clusters:
            return parse
        return lambda line: None if self.session.may_have_clitics(line.decode()) else parse(line)

    def why_not(self, text: str) -> str:
        if self.guesses == "none" and self.session.parse(text):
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
    shell_complete=completion.readable_spellings,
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
    question = Words(open_session(settings), spelling, guesses, format_name)
    if words:
        answer_arguments(words, question, fault=1)
    else:
        answer_lines(question, jobs)
