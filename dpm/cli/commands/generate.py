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
from dpm.lookup.hints import remark_on, why_no_forms, why_no_lemma_forms
from dpm.lookup.memo import Shortcut
from dpm.lookup.native import packed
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
        native, layout = self.session.native, self.format.layout
        direct = self.format.direct and not self.session.resources.categories.parts_of_speech
        if not (native and layout and (direct or self._first_stands_apart())):
            return None
        spelling, parts = self.spelling, packed(layout)
        # Another paradigm may know a root that the first would guess.
        guesses = self.guesses if direct else "none"

        def generate(data: bytes) -> bytes | None:
            line = data.decode()
            try:
                root, formula = self._read(line)
                if not (direct or self._is_for_first(formula)):
                    return None
            except InputError:
                return None
            typed = self.format.echo(line)
            answer: bytes | None = native.generate(root, formula, spelling, guesses, parts, typed)
            if not direct and answer == layout.around(typed, empty=True)[0].encode():
                return None
            return answer

        return generate

    def _first_stands_apart(self) -> bool:
        """Whether the rest of the language adds nothing to the first paradigm's listed forms."""
        language, first = self.language, self.language.paradigms[0]
        return not (
            self.guesses == "all"
            or self.format.name == "json"
            or first.plain
            or first.categories.parts_of_speech[1:]
            or first.session.lexicon_files.remarked
            or first in language.analyser.deriver.targets
        )

    def _is_for_first(self, formula: str) -> bool:
        owners = self.language.router.owners
        return bool(formula.strip()) and owners(formula) == self.language.paradigms[:1]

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
