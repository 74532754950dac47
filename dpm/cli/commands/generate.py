"""`dpm generate`."""

from __future__ import annotations

from collections.abc import Iterator

import click

from dpm.bits import union
from dpm.cli import completion
from dpm.cli.answering import answer_arguments, answer_lines, jobs_option
from dpm.cli.formats import format_option
from dpm.cli.options import open_language, spelling_option, with_guesses, with_settings
from dpm.cli.questions import Question
from dpm.errors import InputError
from dpm.language import shortcuts
from dpm.lookup.hints import remark_on, why_no_forms, why_no_lemma_forms
from dpm.lookup.memo import Shortcut
from dpm.lookup.results import Result
from dpm.lookup.settings import Guesses, Settings


def _split(line: str) -> tuple[str, str]:
    """The head and the category of ROOT<TAB>CATEGORY."""
    head, _, formula = line.strip("\t").partition("\t")
    if "\t" in formula.strip():
        raise InputError("a line holds a root and at most a category, with one tab between")
    return head, formula


def _remark(question: Question, typed: str, results: list[Result]) -> str:
    paradigm = question.language.paradigm_of(results[0])
    own = [result for result in results if question.language.paradigm_of(result) is paradigm]
    return "" if paradigm.plain else remark_on(paradigm.session, typed, own, question.spelling)


class Roots(Question):
    generating = True

    def _read(self, line: str) -> tuple[str, str]:
        head, formula = _split(line)
        if "+" in head:
            head, tags = self.session.resources.alphabet.split_tags(head)
            if tags is not None:
                formula = f"({tags})&({formula})" if formula.strip() else tags
        return head, formula

    def results(self, text: str) -> Iterator[Result]:
        root, formula = self._read(text)
        try:
            return self.language.forms(root, formula, None, self.spelling, self.guesses)
        except InputError as error:
            if formula or "(" in root or not {",", ";"} & set(root):
                raise
            raise InputError(f"{error}; part a root from its category by a tab") from None

    def shortcut(self) -> Shortcut | None:
        if not (layout := self.format.layout):
            return None
        quick = shortcuts.generator(self.language, layout, self.spelling, self.guesses)
        if quick is None:
            return None

        def generate(data: bytes) -> bytes | None:
            line = data.decode()
            try:
                return quick(*self._read(line), self.format.echo(line))
            except InputError:
                return None

        return generate

    def why_not(self, text: str) -> str:
        head, formula = self._read(text)
        paradigm = self.language.router.owners(formula)[0]
        if paradigm.plain:
            return f"the lexicon has no word '{head}' in that category"
        cells = union(cells for _, cells in paradigm.resources.read(formula))
        return why_no_forms(paradigm.session, head, cells, self.guesses)

    def doubt(self, text: str, results: list[Result]) -> str:
        return _remark(self, self._read(text)[0], results)


class Lemmas(Question):
    generating = True

    def results(self, text: str) -> Iterator[Result]:
        lemma, formula = _split(text)
        return self.language.forms(
            None, formula, lemma=lemma, spelling=self.spelling, guesses=self.guesses
        )

    def why_not(self, text: str) -> str:
        lemma, formula = _split(text)
        paradigm = self.language.router.owners(formula)[0]
        if paradigm.plain:
            return f"the lexicon has no word '{lemma}' in that category"
        return why_no_lemma_forms(paradigm.session, lemma, formula, self.guesses)

    def doubt(self, text: str, results: list[Result]) -> str:
        return _remark(self, _split(text)[0], results)


@click.command("generate")
@click.argument("root", required=False)
@click.argument("category", nargs=-1, metavar="[CATEGORY]", shell_complete=completion.categories)
@click.option("--lemma", metavar="WORD", help="A citation form, in place of ROOT.")
@with_settings()
@spelling_option
@format_option
@with_guesses
@jobs_option
def command(
    settings: Settings,
    root: str | None,
    category: tuple[str, ...],
    lemma: str | None,
    spelling: str | None,
    format_name: str | None,
    guesses: Guesses,
    jobs: int,
) -> None:
    """Give the forms of a root, in the cells of a category or in all.

    Without ROOT, reads lines of ROOT, ROOT<TAB>CATEGORY or ROOT+TAG+TAG from standard input.

    \b
    Examples:
      dpm generate g.m.r 'b1&fut&third&pl&masc'
      dpm generate --lemma gamar past --spelling hebrew
    """
    kind = Roots if lemma is None else Lemmas
    question = kind(open_language(settings), spelling, guesses, format_name)
    given = [text for text in (lemma, root, *category) if text is not None]
    if given:
        line = given[0] + ("\t" + " ".join(given[1:]) if given[1:] else "")
        answer_arguments([line], question, fault=2)
    else:
        answer_lines(question, jobs)
