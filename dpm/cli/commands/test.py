"""`dpm test`."""

from __future__ import annotations

import click

from dpm.cli.options import files_argument, form_spelling_option, open_session, with_settings
from dpm.errors import FileError, LimitError
from dpm.lookup.session import Session
from dpm.lookup.settings import DEFAULT_GRAMMAR, Settings
from dpm.mcuf.locate import find_grammar, shipped_names, typable
from dpm.workbench.render.escapes import command_line, printable
from dpm.workbench.test import judging
from dpm.workbench.test.expectations import BadRow
from dpm.workbench.test.files import judge_file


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
    session = open_session(settings)
    status = 0
    for path in files:
        try:
            status = max(status, _test_file(session, path, spelling, allow_extra, quiet))
        except (FileError, LimitError) as error:
            click.echo(f"dpm: {error}", err=True)
            status = 2
    raise click.exceptions.Exit(status)


def _test_file(
    session: Session, path: str, spelling: str | None, allow_extra: bool, quiet: bool
) -> int:
    (_, failed, problems), summary = judge_file(session, path, spelling, allow_extra)
    options, faults = _options(session.settings), 0
    for problem in problems:
        if isinstance(problem, BadRow):
            click.echo(printable(f"{path}:{problem.line}: error: {problem.cause}"), err=True)
            faults += 1
        if quiet or isinstance(problem, BadRow):
            continue
        click.echo(printable(f"{path}:{problem.row.line}: {problem.row.name}: {problem.message}"))
        if problem.spelling:
            click.echo(printable("  " + command_line(_explain(session, problem) + options)))
    click.echo(summary)
    return 2 if faults else int(bool(failed))


def _explain(session: Session, failure: judging.Failure) -> list[str]:
    resources, row = session.resources, failure.row
    root = resources.alphabet.show(resources.alphabet.read(row.root))
    words = ["dpm", "explain", root, row.category or resources.categories.scheme.head]
    if failure.form:
        words += ["--form", failure.form]
    return words + ["--spelling", failure.spelling] * (failure.spelling != resources.default)


def _options(settings: Settings) -> list[str]:
    """The options that give another command the same grammar."""
    name = next((n for n in shipped_names() if find_grammar(n) == settings.path), None)
    words = [] if name == DEFAULT_GRAMMAR else ["-g", name or typable(settings.path)]
    for path in settings.lexicons:
        words += ["--lexicon", typable(path)]
    words += ["--no-lexicon"] * (not settings.use_lexicon)
    words += ["--encoding", settings.encoding] if settings.encoding else []
    for limit, value in settings.limits._asdict().items():
        if value != settings.limits._field_defaults[limit]:
            words += ["--limit", f"{limit}={value}"]
    return words
