"""`dpm learn`."""

from __future__ import annotations

import sys
from collections.abc import Iterator

import click

from dpm.cli.options import files_argument, form_spelling_option, open_language, with_settings
from dpm.cli.progress import counter
from dpm.errors import clipped, note
from dpm.lookup.settings import Settings
from dpm.workbench.learn.table import Learner, table_lines
from dpm.workbench.test.files import share

_SHOWN = 20


@click.command("learn")
@files_argument
@with_settings()
@form_spelling_option
@click.option(
    "--format", "format_name", type=click.Choice(("tsv", "csv")), default="tsv", show_default=True
)
def command(settings: Settings, files: list[str], spelling: str | None, format_name: str) -> None:
    """Find the roots and classes of attested forms, and print a lexicon.

    FILE holds UniMorph triples, or is any other file that `dpm test` reads. Forms that nothing
    explains become irregular entries. A report goes to standard error. The FILE - is
    standard input.

    \b
    Example:
      dpm learn -g turkish nouns.txt > lexicon.tsv
    """
    learner = Learner(open_language(settings))
    with counter("learning", "words") as report:
        for path in files:
            learner.evidence.add_file(path, spelling)
        learner.run(report)
    sys.stdout.writelines(table_lines(learner.rows, format_name == "csv"))
    sys.stdout.flush()
    for line in _report(learner):
        note(line)
    if learner.evidence.skipped:
        raise click.exceptions.Exit(1 if learner.rows else 2)


def _report(learner: Learner) -> Iterator[str]:
    skipped, undecided, rootless = learner.evidence.skipped, learner.undecided, learner.rootless
    for cause, places in list(skipped.items())[:_SHOWN]:
        more = f", with {len(places) - 1:,} more" if places[1:] else ""
        yield f"{places[0]}: skipped{more}: {cause}"
    if len(skipped) > _SHOWN:
        yield f"and rows are skipped for {len(skipped) - _SHOWN:,} more causes"
    if rootless:
        yield f"no root fits, so all forms are irregular: {clipped(', '.join(rootless), 300)}"
    if learner.uncited:
        names = clipped(", ".join(learner.uncited), 300)
        yield f"the root does not give the lemma, so that has an irregular row: {names}"
    for name, doubt in list(undecided.items())[:_SHOWN]:
        yield f"{name} is ambiguous: {doubt}"
    if len(undecided) > _SHOWN:
        yield f"and {len(undecided) - _SHOWN:,} more; the column 'undecided' has them all"
    forms, left_out = learner.explained + learner.irregular, sum(map(len, skipped.values()))
    yield (
        f"{learner.explained:,} of {forms:,} forms explained ({share(learner.explained, forms)}), "
        f"{learner.irregular:,} irregular{f', {left_out:,} more skipped' if left_out else ''}; "
        f"{len(undecided):,} of {len(learner.evidence.words):,} words ambiguous"
    )
