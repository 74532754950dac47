"""`dpm generate`."""

from __future__ import annotations

import click

from dpm.cli.formats import format_option, formatter
from dpm.cli.lookup import answer_arguments, answer_lines
from dpm.cli.options import open_grammar, spelling_option, with_guesses, with_settings
from dpm.engines.generation import why_no_form
from dpm.engines.grammar import Guesses, Settings
from dpm.engines.results import Result
from dpm.errors import InputError


@click.command("generate")
@click.argument("root", required=False)
@click.argument("category", nargs=-1, metavar="[CATEGORY]")
@click.option("--lemma", metavar="WORD", help="A citation form, in place of ROOT.")
@with_settings()
@spelling_option
@format_option
@with_guesses
def command(
    settings: Settings,
    root: str | None,
    category: tuple[str, ...],
    lemma: str | None,
    spelling: str | None,
    format_name: str | None,
    guesses: Guesses,
) -> None:
    """Give the forms of a root, in the cells of a category or in all.

    Without ROOT, reads lines of ROOT, or ROOT<TAB>CATEGORY, from standard input.

    \b
    Examples:
      dpm generate g.m.r 'b1&fut&third&pl&masc'
      dpm generate --lemma gamar past --spelling hebrew
    """
    grammar = open_grammar(settings)
    language = grammar._language
    language.spelling(spelling)
    render = formatter(format_name, grammar)

    def lookup(line: str) -> list[Result]:
        head, _, formula = line.strip("\t").partition("\t")
        if "\t" in formula.strip():
            raise InputError("a line holds a root and at most a category, with one tab between")
        if lemma is None:
            return grammar.generate(head, formula, spelling=spelling, guesses=guesses)
        return grammar.generate(None, formula, lemma=head, spelling=spelling, guesses=guesses)

    def why_not(line: str) -> str:
        head, _, formula = line.partition("\t")
        if lemma is None:
            box, cells = language.alphabet.read(head), language.categories.read(formula)
            return why_no_form(language, box, cells, guesses)
        if formula and lookup(head):
            return f"the lemma '{head}' has no form in '{formula}'"
        return f"'{head}' is the citation form of no {'known ' * (guesses == 'none')}root"

    given = [text for text in (lemma, root, *category) if text is not None]
    if given:
        line = given[0] + ("\t" + " ".join(given[1:]) if given[1:] else "")
        answer_arguments([line], lookup, render, why_not, fault=2)
    else:
        answer_lines(lookup, render, settings.encoding)
