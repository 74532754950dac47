"""`dpm inflect`."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence

import click

from dpm.cli import completion
from dpm.cli.options import open_language, spelling_option, with_settings
from dpm.errors import InputError, LimitError, note
from dpm.language.inflecting import Inflections
from dpm.language.language import Language
from dpm.lookup.settings import Guesses, Settings
from dpm.workbench.render import spreadsheet
from dpm.workbench.test import triples

_USUAL = ("lemma", "form", "features")
_FEATURES_FIRST = ("lemma", "features", "form")


class _Task:
    """It answers in the order of `columns`, or without them in that of each line."""

    def __init__(
        self,
        language: Language,
        spelling: str | None,
        guesses: Guesses,
        csv: bool,
        columns: Sequence[str] | None,
    ) -> None:
        language.first.resources.spelling(spelling)
        self._inflector = Inflections(language)
        # A grammar without features is refused once, and not for each line.
        _ = self._inflector.inflector(self._inflector.tagged[0]).bundles
        self._spelling, self._guesses, self._csv = spelling, guesses, csv
        self._asked = columns or (_USUAL if csv else None)
        # Where a header has the columns, and their names in its order.
        self._order: list[int] = []
        self._headed: Sequence[str] | None = None
        self._features_first: bool | None = None
        if csv:
            sys.stdout.write(spreadsheet.header(columns or _USUAL))

    def answer(self, lemma: str, features: str, place: str = "") -> int:
        """Print one triple whatever happens, and give the exit status that it deserves."""
        status = 1
        try:
            form = self._inflector.inflect(lemma, features, self._spelling, self._guesses)
            reason = "" if form else self._inflector.why_not(lemma, features, self._guesses)
        except (InputError, LimitError) as error:
            form, reason, status = None, str(error), 2
        self.print(lemma, form or "", features, reason and place + reason)
        return status if reason else 0

    def parts(self, cells: list[str]) -> list[str]:
        """A line's lemma, its form if any, and its features."""
        if self._order and len(cells) > max(self._order):
            cells = [cells[at] for at in self._order]
        before = False if self._order else self._features_first
        self._features_first = triples.features_come_first(cells, before)
        if self._features_first and len(cells) > 2:
            cells = [cells[0], cells[2], cells[1]]
        while len(cells) > 2 and not cells[-1].strip():
            cells = cells[:-1]
        # Later columns, such as a segmentation, follow the features.
        return cells[:3]

    def answer_line(self, number: int, line: str) -> None:
        cells = triples.cells_of(line)
        if header := triples.is_header(cells):
            self._order = order = triples.order_of(cells)
            if len(order) == len(_USUAL):
                self._headed = [name for _, name in sorted(zip(order, _USUAL, strict=True))]
        lemma, *rest = self.parts(cells)
        place = f"line {number}: "
        if not line.strip():
            # Blank lines part the paradigms of a UniMorph file.
            sys.stdout.write("\r\n" if self._csv else "\n")
        elif header:
            if not self._csv:
                self.print(lemma, "form", rest[-1], "")
        elif rest:
            self.answer(lemma, rest[-1], place)
        else:
            self.print(
                lemma, "", "", place + "a line holds a lemma and features, with a tab between"
            )

    def print(self, lemma: str, form: str, features: str, reason: str) -> None:
        named = {"lemma": lemma, "form": form, "features": features}
        order = self._asked or self._headed or (_FEATURES_FIRST if self._features_first else _USUAL)
        fields = [" ".join(named[name].replace("\t", " ").splitlines()) for name in order]
        sys.stdout.write(spreadsheet.row(fields) if self._csv else "\t".join(fields) + "\n")
        if reason:
            sys.stdout.flush()
            note(reason)


def _lines(settings: Settings) -> Iterator[tuple[int, str, str]]:
    """Each line's number, text and fault. Answers are flushed before the next line is awaited."""
    from dpm.cli.batch.lines import BadLine, read_blocks

    for block in read_blocks(settings.encoding, settings.limits):
        if isinstance(block, BadLine):
            yield block
        else:
            for number, line in enumerate(block.data.decode().split("\n")[:-1], block.first):
                yield number, line, ""
        sys.stdout.flush()


def _columns(_: click.Context, __: click.Parameter, typed: str | None) -> list[str] | None:
    names = None if typed is None else [name.strip().lower() for name in typed.split(",")]
    if names is not None and sorted(names) != sorted(_USUAL):
        raise click.BadParameter("name each of lemma, form and features once, with commas between")
    return names


@click.command("inflect")
@click.argument("lemma", required=False)
@click.argument("features", nargs=-1, metavar="[FEATURES]", shell_complete=completion.features)
@with_settings()
@spelling_option
@click.option("--known", is_flag=True, help="No guesses.")
@click.option(
    "--format",
    "format_name",
    type=click.Choice(("unimorph", "csv")),
    default="unimorph",
    show_default=True,
)
@click.option(
    "--columns",
    metavar="NAMES",
    callback=_columns,
    help="Their order, as in lemma,features,form. By default that of the input.",
)
def command(
    settings: Settings,
    lemma: str | None,
    features: tuple[str, ...],
    spelling: str | None,
    known: bool,
    format_name: str,
    columns: list[str] | None,
) -> None:
    """Give the likeliest form for a lemma and UniMorph features.

    Without LEMMA, reads lines of LEMMA<TAB>FEATURES, or whole triples, from standard input, and
    prints one triple for each. The form is in the spelling of its lemma.

    \b
    Examples:
      dpm inflect gamar 'V;3;PL;FUT;MASC'
      dpm inflect -g turkish < test.tsv > predictions.tsv
    """
    if lemma == "-" and not features:
        lemma = None
    if lemma is not None and not features:
        raise click.UsageError("give features too, as in 'V;3;SG;PST'; to read a file, use < FILE")
    guesses: Guesses = "none" if known else "fallback"
    task = _Task(open_language(settings), spelling, guesses, format_name == "csv", columns)
    if lemma is not None:
        raise click.exceptions.Exit(task.answer(lemma, ";".join(features)))
    for number, line, fault in _lines(settings):
        if fault:
            typed, *rest = task.parts(line.split("\t"))
            task.print(typed, "", "".join(rest[-1:]), f"line {number}: {fault}")
        else:
            task.answer_line(number, line)
