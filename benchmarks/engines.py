"""The three engines side by side, through the Python API."""

from __future__ import annotations

import random
import statistics
import time
from collections.abc import Callable, Sequence

import click

import dpm
from benchmarks.processes import spread
from dpm.api import session_of
from dpm.workbench.render.grids import Grid

Job = Callable[[dpm.Grammar, dpm.Result], list[dpm.Result]]

_ENGINES = ("search", "guided", "compiled")
# Each job, and how many inputs the two interpreters get.
_JOBS: dict[str, tuple[Job, int]] = {
    "generate one form": (lambda grammar, like: grammar.generate(like.root, like.category), 200),
    "generate a paradigm": (lambda grammar, like: grammar.generate(like.root), 20),
    "parse a word": (lambda grammar, like: grammar.parse(like.form), 12),
}


def _each(job: Job, grammar: dpm.Grammar, inputs: Sequence[dpm.Result]) -> float:
    start = time.perf_counter()
    for like in inputs:
        job(grammar, like)
    return (time.perf_counter() - start) / len(inputs)


def duration(seconds: float) -> str:
    return f"{seconds * 1e3:.1f} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.1f} µs"


def compare(rounds: int) -> Grid:
    """The inputs are one form of each listed root. The interpreters take the first of them."""
    grammars = [dpm.load("hebrew", engine=engine) for engine in _ENGINES]
    language, rng = session_of(grammars[-1]).resources, random.Random(1)
    paradigms = (grammars[-1].generate(language.alphabet.show(b)) for b in language.lexicon.entries)
    inputs = [rng.choice(paradigm) for paradigm in paradigms]
    rng.shuffle(inputs)
    rows = []
    for name, (job, few) in _JOBS.items():
        first, *others = ([job(grammar, like) for like in inputs[:few]] for grammar in grammars)
        if any(answers != first for answers in others):
            raise click.ClickException(f"the engines differ on the job '{name}'")
        _each(job, grammars[-1], inputs)
        shares = list(zip(grammars, (inputs[:few], inputs[:few], inputs), strict=True))
        times = [[_each(job, *share) for share in shares] for _ in range(rounds)]
        medians = map(statistics.median, zip(*times, strict=True))
        gains = ([each[0] / each[engine] for each in times] for engine in (1, 2))
        rows.append([name, *map(duration, medians), *map(spread, gains)])
    header = ["job", *_ENGINES, "search / guided", "search / compiled"]
    return Grid(header, rows, "The engines: time for each call")
