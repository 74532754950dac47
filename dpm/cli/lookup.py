"""Answering arguments, or the lines of standard input, for `generate` and `parse`."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable, Iterable

import click

from dpm.cli.formats import Answer
from dpm.engines.results import Result
from dpm.errors import InputError, LimitError

Lookup = Callable[[str], list[Result]]
Render = Callable[[Answer], str]


def answer_arguments(
    inputs: Iterable[str], lookup: Lookup, render: Render, why_not: Callable[[str], str], fault: int
) -> None:
    """Exit with 1 if an input has no result, and with `fault` if one cannot be read."""
    status = 0
    for text in inputs:
        try:
            answer = Answer(text, lookup(text))
        except (InputError, LimitError) as error:
            answer = Answer(text, [], str(error))
            status = max(status, 2 if isinstance(error, LimitError) else fault)
        sys.stdout.write(render(answer))
        if not answer.results:
            sys.stdout.flush()
            click.echo(f"dpm: {answer.error or why_not(text)}", err=True)
            status = max(status, 1)
    sys.stdout.flush()
    raise click.exceptions.Exit(status)


def answer_lines(lookup: Lookup, render: Render, encoding: str | None) -> None:
    """Answer each line before the next is read. A bad line does not end the batch."""
    lines = io.TextIOWrapper(sys.stdin.buffer, encoding or "utf-8-sig", errors="replace")
    for number, line in enumerate(lines, 1):
        text = line.rstrip("\n")
        try:
            answer = Answer(text, lookup(text))
        except (InputError, LimitError) as error:
            answer = Answer(text, [], str(error))
            click.echo(f"dpm: line {number}: {error}", err=True)
        sys.stdout.write(render(answer))
        sys.stdout.flush()
