"""`python -m benchmarks.growth`: time and memory at ten times the usual grammar and lexicon.

Each command runs as a process on a least, a usual and a tenfold input. The cost of the least is
taken off the other two, since start-up would otherwise flatter the ratio.
"""

from __future__ import annotations

import itertools
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

_ROOT = Path(__file__).resolve().parent.parent
_TOY = _ROOT / "tests" / "grammars" / "toy.mcuf"
# About as many clauses and rows as the Hebrew grammar and its lexicon have.
_CLAUSES, _ROWS = 500, 5500
# The sizes take turns until this many seconds are spent, and the best run of each counts.
_SECONDS = 40


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def _once(arguments: list[str]) -> Cost:
    command = [sys.executable, "-m", "dpm", *arguments]
    with tempfile.TemporaryFile("w+", encoding="utf-8") as said:
        process = subprocess.Popen(command, cwd=_ROOT, stdout=subprocess.DEVNULL, stderr=said)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            said.seek(0)
            sys.exit(f"dpm {' '.join(arguments)} failed\n{said.read()}")
    unit = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit)


def measure(commands: list[list[str]]) -> list[Cost]:
    rounds: list[list[Cost]] = []
    while sum(cost.seconds for costs in rounds for cost in costs) < _SECONDS:
        rounds.append(list(map(_once, commands)))
    return [min(costs) for costs in zip(*rounds, strict=True)]


def _sample(items: Sequence[str], length: int, count: int) -> Iterator[list[str]]:
    """Distinct sequences. A list of all would swell this process, whose peak a child inherits."""
    for number in random.Random(0).sample(range(len(items) ** length), count):
        yield [items[number // len(items) ** place % len(items)] for place in range(length)]


def grammar(folder: Path, count: int) -> Path:
    """The toy grammar with `count` prefixes, each with its own clause and type of category."""
    syllables = [f"must({c}, must({v}, " for c in ("k", "t", "b", "m", "s", "ts") for v in "aei"]
    lines = ["categories = " + " | ".join(["bare", *(f"p{n}" for n in range(count))]) + "."]
    lines.append("prefix(Stem) := cat:bare & Stem.")
    for number, prefix in enumerate(_sample(syllables, 3, count)):
        lines.append(f"prefix(Stem) := cat:p{number} & {''.join(prefix)}Stem{')' * 6}.")
    lines.append("prefixed(Stem) := prefix(tense(Stem)).")
    text = _TOY.read_text(encoding="utf-8").replace(":- entries('toy.tsv').", "")
    path = folder / f"grammar{count}.mcuf"
    path.write_text(text.replace(" tense(must", " prefixed(must") + "\n".join(lines), "utf-8")
    return path


def lexicon(folder: Path, count: int) -> Path:
    """A table of g.m.r and `count` invented Hebrew verbs."""
    rows = ["root\tcategory\tgloss", "g.m.r\tb1&usual\tfinish"]
    for number, root in enumerate(_sample("bgdzklmnspqrʃtħṭ", 4, count)):
        rows.append(f"{'.'.join(root)}\tb{'347'[number % 3]}&usual\tverb {number}")
    path = folder / f"lexicon{count}.tsv"
    path.write_text("\n".join(rows) + "\n", encoding="utf-8")
    return path


def _rows(
    folder: Path, make: Callable[[Path, int], Path], usual: int, commands: list[list[str]]
) -> Iterator[str]:
    paths = [make(folder, count) for count in (1, usual, 10 * usual)]
    for command in commands:
        least, one, ten = measure([[*command, str(path)] for path in paths])
        cells = [make.__name__, f"`{command[0]}`"]
        for base, small, large, digits in zip(least, one, ten, (3, 0), strict=True):
            ratio = f"{(large - base) / (small - base):.1f}" if small > 1.02 * base else "too small"
            cells += [", ".join(f"{value:.{digits}f}" for value in (base, small, large)), ratio]
        yield "| " + " | ".join(cells) + " |"


def main() -> None:
    print("| input | command | CPU seconds | ratio | peak MB | ratio |\n" + "|---" * 6 + "|")
    on_grammars = [["compile"], ["check"], ["parse", "katbi", "-g"]]
    on_lexicons = [["parse", "gamra", "--no-lexicon", "--lexicon"]]
    # Compiling Hebrew is no part of any figure.
    _once(["parse", "gamra"])
    with tempfile.TemporaryDirectory() as name:
        for row in itertools.chain(
            _rows(Path(name), lexicon, _ROWS, on_lexicons),
            _rows(Path(name), grammar, _CLAUSES, on_grammars),
        ):
            print(row, flush=True)


if __name__ == "__main__":
    main()
