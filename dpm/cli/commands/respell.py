"""`dpm respell`."""

from __future__ import annotations

import io
import os

import click

from dpm.cli import completion
from dpm.cli.batch.blocks import Reply, emit
from dpm.cli.batch.pace import watched
from dpm.cli.batch.passages import read_passages
from dpm.cli.options import open_language, with_settings
from dpm.errors import clipped, note
from dpm.language.text.reading import TextReader
from dpm.language.text.respelling import Respeller
from dpm.lookup.settings import Settings

_NAMED = 5


@click.command("respell")
@click.argument("words", metavar="[TEXT]...", nargs=-1)
@with_settings()
@click.option(
    "--spelling",
    metavar="NAME",
    help="The spelling to write the words in.  [default: the grammar's first]",
    shell_complete=completion.spellings,
)
@click.option(
    "--from",
    "input_spelling",
    metavar="NAME",
    help="Read words in this spelling alone.",
    shell_complete=completion.readable_spellings,
)
@click.option("--all", "guessing", is_flag=True, help="Guess the words that are not known.")
def command(
    settings: Settings,
    words: tuple[str, ...],
    spelling: str | None,
    input_spelling: str | None,
    guessing: bool,
) -> None:
    """Write running text with each word in another spelling.

    A word takes its likeliest analysis, and one with none stays as it is. So does all else, line
    for line. Without TEXT, reads standard input.

    \b
    Examples:
      dpm respell --spelling pointed < story.txt
      dpm respell --spelling stressed 'כתבתי וצחקתי'
    """
    language = open_language(settings._replace(input_spelling=input_spelling))
    shown = language.first.resources.spelling(spelling)
    respeller = Respeller(TextReader(language, shown, "fallback" if guessing else "none"))
    if len(words) == 1 and os.path.isfile(words[0]):
        note(f"'{words[0]}' is taken as text; to read the file, use `dpm respell < FILE`")
    typed = io.BytesIO((" ".join(words) + "\n").encode(errors="surrogateescape")) if words else None
    for passage in watched(language, read_passages(settings.encoding, typed)):
        emit(Reply(respeller.respelled(passage.decode()).encode(), ""))
    if respeller.left:
        some = ", ".join(clipped(word, 30) for word, _ in respeller.unknown.most_common(_NAMED))
        more = ", ..." if len(respeller.unknown) > _NAMED else ""
        note(f"{respeller.left:,} of {respeller.words:,} words have no analysis: {some}{more}")
