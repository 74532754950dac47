"""`dpm parse`."""

from __future__ import annotations

import functools
import io
import os
from contextlib import suppress
from typing import TYPE_CHECKING

import click

from dpm.cli import completion
from dpm.cli.answering import answer_arguments, answer_lines, jobs_option
from dpm.cli.formats import TEXT_FORMATS, text_format_option
from dpm.cli.options import open_language, spelling_option, with_guesses, with_settings
from dpm.cli.questions import Question
from dpm.errors import InputError, LimitError, clipped, note
from dpm.language import shortcuts
from dpm.lookup.memo import Shortcut
from dpm.lookup.results import Result
from dpm.lookup.settings import Guesses, Settings

if TYPE_CHECKING:
    from dpm.cli.running_text import TextFormats
    from dpm.language.text.reading import TextReader


class Words(Question):
    generating = False

    def results(self, text: str) -> list[Result]:
        try:
            return self.language.parse(text, self.spelling, self.guesses, self.category)
        except (InputError, LimitError) as error:
            raise type(error)(f"{error}{self._hint(text)}") from None

    @functools.cached_property
    def _reader(self) -> TextReader:
        from dpm.language.text.reading import TextReader

        return TextReader(self.language)

    def _hint(self, text: str) -> str:
        return "; for running text, add --text" * self._reader.looks_like_text(text)

    def shortcut(self) -> Shortcut | None:
        layout = self.format.layout
        options = self.spelling, self.guesses, self.category
        return shortcuts.parser(self.language, layout, *options, in_text=False) if layout else None

    def _with_other_marks(self, text: str) -> str:
        marked, results = self.session.parser.marks.marked(text), []
        if marked:
            with suppress(InputError):
                results = self.language.parse(marked.bare, marked.spelling.name, "none")
        return clipped(", ".join(dict.fromkeys(result.form for result in results)), 100)

    def why_not(self, text: str) -> str:
        try:
            if self.category and self.language.parse(text, None, self.guesses):
                return f"'{text}' has analyses, but none in '{self.category}'"
            if self.guesses == "none" and self.language.parse(text):
                return f"'{text}' has no known root; without --known it has guesses"
            if forms := self._with_other_marks(text):
                return f"no analysis of '{text}' has those marks; without its marks it is {forms}"
        except LimitError:
            # Nobody asked for the guesses, so their limit is no error.
            return f"'{text}' has no known root"
        advice = self._hint(text) or "; `dpm explain` says why"
        return f"'{text}' is no winning form of this grammar and lexicon{advice}"


def _parse_text(
    reader: TextReader, words: tuple[str, ...], formats: TextFormats, jobs: int
) -> None:
    from dpm.cli.batch.pace import watched
    from dpm.cli.batch.passages import read_passages
    from dpm.cli.running_text import answer_text

    if jobs != 1:
        note("--text runs in one process, whatever --jobs says")
    if len(words) == 1 and os.path.isfile(words[0]):
        note(f"'{words[0]}' is taken as text; to read the file, use `dpm parse --text < FILE`")
    given = io.BytesIO(" ".join(words).encode(errors="surrogateescape")) if words else None
    passages = read_passages(reader.session.settings.encoding, given)
    answer_text(reader, watched(reader.language, passages), formats)


@click.command("parse")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--text", is_flag=True, help="Read running text, and guess only with --all.")
@click.option(
    "--input",
    "input_format",
    type=click.Choice(["prose", "sentences", "tokens", "conllu"]),
    help="Read running text as prose, a sentence a line, a token a line, or CoNLL-U.",
)
@with_settings()
@spelling_option
@click.option(
    "--from",
    "input_spelling",
    metavar="NAME",
    help="Read words in this spelling alone.",
    shell_complete=completion.readable_spellings,
)
@click.option(
    "--category",
    metavar="FORMULA",
    help="Only the analyses in this category.",
    shell_complete=completion.categories,
)
@text_format_option
@click.option(
    "--flat-tree",
    is_flag=True,
    help="Put placeholders in CoNLL-U's HEAD and DEPREL, which UD's validator and scorer need.",
)
@with_guesses
@jobs_option
def command(
    settings: Settings,
    words: tuple[str, ...],
    text: bool,
    input_format: str | None,
    spelling: str | None,
    input_spelling: str | None,
    category: str | None,
    format_name: str | None,
    flat_tree: bool,
    guesses: Guesses,
    jobs: int,
) -> None:
    """Find the root and category of words, in any spelling.

    Without WORD, reads one word a line from standard input.

    \b
    Examples:
      dpm parse jigamru
      dpm parse --format json < words.txt
      dpm parse --text --format conllu < story.txt
    """
    if flat_tree and format_name != "conllu":
        raise InputError("--flat-tree is for --format conllu")
    settings = settings._replace(input_spelling=input_spelling)
    language = open_language(settings)
    if text or input_format or format_name in TEXT_FORMATS:
        from dpm.cli.running_text import TextFormats
        from dpm.language.text.reading import TextReader

        reader = TextReader(language, spelling, "all" if guesses == "all" else "none", category)
        _parse_text(reader, words, TextFormats(input_format, format_name, flat_tree), jobs)
        return
    question = Words(language, spelling, guesses, format_name, category)
    if words:
        answer_arguments(words, question, fault=1)
    else:
        answer_lines(question, jobs)
