"""Answering arguments, or the lines of standard input, for `generate` and `parse`."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable

import click

from dpm.cli.questions import Question
from dpm.errors import InputError, LimitError, note

jobs_option = click.option(
    "-j",
    "--jobs",
    metavar="N",
    type=click.IntRange(0, 256),
    default=1,
    help="Processes for standard input; 0 is one for each core.",
)


def answer_arguments(inputs: Iterable[str], question: Question, fault: int) -> None:
    """Exit with 1 if an input has no result, and with `fault` if one cannot be read."""
    status = 0
    sys.stdout.write(question.format.header())
    for text in inputs:
        try:
            (results, rest), reason = question.start(text), None
        except (InputError, LimitError) as error:
            results, rest, reason = [], None, str(error)
            if not question.generating and os.path.isfile(text):
                reason += "; to read a file, use `dpm parse < FILE`"
            status = max(status, 2 if isinstance(error, LimitError) else fault)
        if rest:
            sys.stdout.writelines(question.format.stream(text, results, rest))
        else:
            sys.stdout.write(question.format.render(text, results, reason))
        if not results:
            sys.stdout.flush()
            click.echo(f"dpm: {reason or question.why_not(text)}", err=True)
            status = max(status, 1)
        elif doubt := question.doubt(text, results):
            sys.stdout.flush()
            note(doubt)
    sys.stdout.flush()
    raise click.exceptions.Exit(status)


def answer_lines(question: Question, jobs: int) -> None:
    """Answer each line before waiting for the next. A bad line does not end the batch."""
    from dpm.cli.batch.blocks import Batch, Reply, emit
    from dpm.cli.batch.lines import read_blocks
    from dpm.cli.batch.pace import watched

    settings = question.session.settings
    blocks = watched(question.language, read_blocks(settings.encoding, settings.limits))
    emit(Reply(question.format.header().encode(), ""))
    if jobs != 1:
        from dpm.cli.batch.workers import share_out

        share_out(question, blocks, jobs)
        return
    batch = Batch(question)
    for block in blocks:
        for reply in batch.answer(block):
            emit(reply)
