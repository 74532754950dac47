"""Timing whole processes against one another."""

from __future__ import annotations

import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import click

from dpm.workbench.render.grids import Grid

ROOT = Path(__file__).resolve().parents[1]
DPM = (sys.executable, "-m", "dpm")


class Command(NamedTuple):
    label: str
    words: Sequence[str | Path]
    source: Path = Path(os.devnull)

    def run(self, keep: bool = False, wrapper: Sequence[str] = ()) -> tuple[bytes, bytes]:
        """Its output, if that is kept, and its errors."""
        with self.source.open("rb") as source:
            done = subprocess.run(
                [*wrapper, *self.words],
                stdin=source,
                stdout=subprocess.PIPE if keep else subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                cwd=ROOT,
            )
        if done.returncode:
            raise click.ClickException(f"{self.label}: {done.stderr.decode(errors='replace')}")
        return done.stdout, done.stderr

    def seconds(self) -> float:
        start = time.perf_counter()
        self.run()
        return time.perf_counter() - start

    def memory(self) -> str:
        """The peak, by GNU time: a child of this process would start with this one's figure."""
        program = shutil.which("time") if sys.platform == "linux" else None
        errors = self.run(wrapper=[program, "-f", "%M"] if program else [])[1]
        return f"{int(errors.split()[-1]) / 1024:.0f} MB" if program else "needs GNU time"


class Timed(NamedTuple):
    """A command's time in each round, and its peak memory."""

    label: str
    times: list[float]
    memory: str

    @property
    def median(self) -> float:
        return statistics.median(self.times)

    def each_word(self, idle: Timed, words: int) -> Timed:
        """The time for one word, without that of a run that has next to no input."""
        return self._replace(times=[(own - idle.median) / words for own in self.times])

    def over(self, other: Timed) -> list[float]:
        return [mine / theirs for mine, theirs in zip(self.times, other.times, strict=True)]


def race(commands: Sequence[Command], rounds: int) -> list[Timed]:
    """Every round runs each command once, so a busy moment costs them all alike."""
    # These runs also fill the file cache.
    timed = [Timed(command.label, [], command.memory()) for command in commands]
    for _ in range(rounds):
        for command, record in zip(commands, timed, strict=True):
            record.times.append(command.seconds())
    return timed


def spread(ratios: Sequence[float]) -> str:
    """The median, and the least and the greatest."""
    median = statistics.median(ratios)
    digits = ",.0f" if median >= 100 else ".2f"
    return f"{median:{digits}} ({min(ratios):{digits}}-{max(ratios):{digits}})"


def against(title: str, timed: Sequence[Timed], base: Timed, notes: Sequence[str] = ()) -> Grid:
    rows = [[t.label, f"{t.median:.2f} s", spread(t.over(base)), t.memory] for t in timed]
    return Grid(["command", "time", f"time / {base.label}", "peak memory"], rows, title, notes)
