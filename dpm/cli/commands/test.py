"""`dpm test`."""

from __future__ import annotations

import click

from dpm.cli.options import files_argument, form_spelling_option, open_language, with_settings
from dpm.errors import FileError, LimitError
from dpm.language.language import Language
from dpm.lookup.settings import DEFAULT_GRAMMAR, Settings
from dpm.mcuf.locate import find_grammar, shipped_names, typable
from dpm.workbench.render.escapes import command_line, printable
from dpm.workbench.test import judging
from dpm.workbench.test.expectations import BadRow
from dpm.workbench.test.files import judge_file
from dpm.workbench.test.testbeds import testbed_of


@click.command("test")
@files_argument
@with_settings()
@form_spelling_option
@click.option("--allow-extra", is_flag=True, help="Let a cell have more forms than are listed.")
@click.option("-q", "--quiet", is_flag=True, help="Print the summaries, and not each failure.")
def command(
    settings: Settings, files: list[str], spelling: str | None, allow_extra: bool, quiet: bool
) -> None:
    """Check a grammar against expected forms, in both directions.

    FILE is a table with the columns root, category and form, a GiellaLT YAML file, or UniMorph
    triples. A form that starts with ~ must not appear, and - says that a cell has no form.
    The FILE - is standard input.

    \b
    Example:
      dpm test tests/forms/hebrew.tsv
    """
    language = open_language(settings)
    status = 0
    for path in files:
        try:
            status = max(status, _test_file(language, path, spelling, allow_extra, quiet))
        except (FileError, LimitError) as error:
            click.echo(f"dpm: {error}", err=True)
            status = 2
    raise click.exceptions.Exit(status)


def _test_file(
    language: Language, path: str, spelling: str | None, allow_extra: bool, quiet: bool
) -> int:
    (_, failed, problems), summary = judge_file(language, path, spelling, allow_extra)
    options, faults = _options(language.settings), 0
    for problem in problems:
        if isinstance(problem, BadRow):
            click.echo(printable(f"{path}:{problem.line}: error: {problem.cause}"), err=True)
            faults += 1
        if quiet or isinstance(problem, BadRow):
            continue
        click.echo(printable(f"{path}:{problem.row.line}: {problem.row.name}: {problem.message}"))
        if problem.spelling:
            click.echo(printable("  " + command_line(_explain(language, problem) + options)))
    click.echo(summary)
    return 2 if faults else int(bool(failed))


def _explain(language: Language, failure: judging.Failure) -> list[str]:
    row = failure.row
    paradigm = language.paradigms[row.paradigm]
    root = testbed_of(language, paradigm).shown(row.root)
    words = ["dpm", "explain", root, row.category or paradigm.categories.scheme.head]
    if failure.form:
        words += ["--form", failure.form]
    if failure.spelling != paradigm.resources.default:
        words += ["--spelling", failure.spelling]
    return words


def _options(settings: Settings) -> list[str]:
    """The options that give another command the same grammar."""
    name = next((n for n in shipped_names() if find_grammar(n) == settings.path), None)
    words = [] if name == DEFAULT_GRAMMAR else ["-g", name or typable(settings.path)]
    for path in settings.lexicons:
        words += ["--lexicon", typable(path)]
    words += [] if settings.use_lexicon else ["--no-lexicon"]
    words += ["--encoding", settings.encoding] if settings.encoding else []
    for limit, value in settings.limits._asdict().items():
        if value != settings.limits._field_defaults[limit]:
            words += ["--limit", f"{limit}={value}"]
    return words
