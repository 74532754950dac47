"""`dpm gloss`."""

from __future__ import annotations

import sys
from collections.abc import Iterator

import click

from dpm.cli.batch.lines import BadLine, read_blocks
from dpm.cli.options import open_language, spelling_option, with_guesses, with_settings
from dpm.errors import InputError, LimitError, note
from dpm.lookup.settings import Guesses, Settings
from dpm.workbench.gloss import writers
from dpm.workbench.gloss.examples import Examples
from dpm.workbench.gloss.glosser import Glosser


@click.command("gloss")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option(
    "--sentence", is_flag=True, help="Gloss the words side by side, each in its likeliest analysis."
)
@with_settings()
@spelling_option
@click.option(
    "--format",
    "format_name",
    type=click.Choice(writers.FORMATS),
    default=writers.FORMATS[0],
    show_default=True,
    help="How to print it. latex is for the package gb4e.",
)
@with_guesses
def command(
    settings: Settings,
    words: tuple[str, ...],
    sentence: bool,
    spelling: str | None,
    format_name: str,
    guesses: Guesses,
) -> None:
    """Print each analysis of words as Leipzig interlinear text.

    Without WORD, reads one word or sentence a line from standard input.

    \b
    Examples:
      dpm gloss tiχtevu
      dpm gloss -g turkish --sentence --format latex evlerimizde öğrenciydik
    """
    glosser = Glosser(open_language(settings))
    examples = Examples(glosser, spelling, guesses)
    if not glosser.has_morphemes:
        note("this grammar names no morphemes; add some, as in `:- affix(plural, pl).`")
    inputs = [" ".join(words)] if sentence and words else words
    status = 0
    sys.stdout.write(writers.opening(format_name))
    for place, text, fault in (("", text, "") for text in inputs) if inputs else _lines(settings):
        answer = writers.Answer(text, [])
        try:
            if not fault and (inputs or text.strip()):
                answer = examples.sentence(text) if sentence else examples.word(text)
                fault = _missing(answer)
        except (InputError, LimitError) as error:
            hint = "; for several words, add --sentence" if examples.are_several(text) else ""
            fault = f"{error}{'' if sentence else hint}"
            status = 2 if isinstance(error, LimitError) else status
        sys.stdout.write(writers.write(answer, format_name))
        sys.stdout.flush()
        if fault:
            click.echo(f"dpm: {place}{fault}", err=True)
            status = max(status, 1)
    sys.stdout.write(writers.closing(format_name))
    raise click.exceptions.Exit(status)


def _lines(settings: Settings) -> Iterator[tuple[str, str, str]]:
    """The place and the text of each line, and why it cannot be read."""
    for block in read_blocks(settings.encoding, settings.limits):
        if isinstance(block, BadLine):
            yield f"line {block.number}: ", block.text, block.error
        else:
            for number, line in enumerate(block.data.decode().split("\n")[:-1], block.first):
                yield f"line {number}: ", line, ""


def _missing(answer: writers.Answer) -> str:
    lacking = [w.lines.segmented for row in answer.examples for w in row if w.is_unanalysed]
    names = ", ".join(f"'{text}'" for text in (lacking if answer.examples else [answer.input]))
    return names and f"no analysis of {names}; `dpm explain` says why"
