"""Measures the shipped grammars against outside data. docs/accuracy.md explains the figures."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import NamedTuple

import click

import dpm
from benchmarks import running_text
from benchmarks.scoring import Row, Verdict, held_out, judge, read_table, score
from dpm.lookup.settings import Guesses
from dpm.workbench.render.grids import Grid, render

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
CONFIRMED, SINGLE_SOURCE = "confirmed", "single-source"
SPELLINGS = ("ipa", "hebrew")
LANGUAGES = ("tonkawa", "tigrinya", "tagalog", "indonesian")
MEASURES = ("rows", "first", "generated", "parsed", "parsed --all", "forms a cell")
# A prime, so that the sample does not fall in step with the length of a paradigm.
SAMPLE_STEP = 11
_BATCH = 250
_WIDTH = 100


class Run(NamedTuple):
    """One pass over a Hebrew table."""

    table: str
    spelling: str
    lexicon: bool

    @property
    def label(self) -> list[str]:
        return [self.spelling, "yes" if self.lexicon else "no"]


Runs = Mapping[Run, Sequence[Verdict]]


@functools.cache
def _load(name: str, lexicon: bool) -> dpm.Grammar:
    return dpm.load(name, use_lexicon=lexicon)


def _judge_batch(name: str, lexicon: bool, spelling: str | None, rows: list[Row]) -> list[Verdict]:
    return [judge(_load(name, lexicon), row, spelling) for row in rows]


def _judge_all(
    pool: ProcessPoolExecutor, name: str, lexicon: bool, spelling: str | None, rows: list[Row]
) -> list[Verdict]:
    _load(name, lexicon)  # compiles once, before the workers ask for it
    batches = (rows[start : start + _BATCH] for start in range(0, len(rows), _BATCH))
    done = pool.map(functools.partial(_judge_batch, name, lexicon, spelling), batches)
    return [verdict for batch in done for verdict in batch]


def _percent(share: float) -> str:
    return f"{100 * share:.2f}%"


def _figures(verdicts: Sequence[Verdict]) -> list[str]:
    if not verdicts:
        return ["0"]
    rows, *shares, forms = score(verdicts)
    return [f"{rows:,}", *map(_percent, shares), f"{forms:.2f}"]


def _by_run(title: str, runs: Runs, table: str, root_class: str | None = None) -> Grid:
    rows = [
        [*run.label, *_figures([v for v in verdicts if root_class in (None, v.row.root_class)])]
        for run, verdicts in runs.items()
        if run.table == table
    ]
    return Grid(["spelling", "lexicon", *MEASURES], rows, title, stubs=2)


def _by_class(runs: Runs, table: str, spelling: str) -> Grid:
    """A root of several classes counts under each."""

    def of(name: str, lexicon: bool) -> list[Verdict]:
        verdicts = runs[Run(table, spelling, lexicon)]
        return [v for v in verdicts if name in v.row.root_class.split("+")]

    names = {n for v in runs[Run(table, spelling, True)] for n in v.row.root_class.split("+")}
    rows = [
        [name if lexicon else "", "yes" if lexicon else "no", *_figures(of(name, lexicon))]
        for name in sorted(names)
        for lexicon in (True, False)
    ]
    return Grid(["class", "lexicon", *MEASURES], rows, f"{table}.tsv by class, {spelling}", stubs=2)


def _by_split(runs: Runs, table: str) -> Grid:
    rows = [
        [*run.label, name, *_figures([v for v in verdicts if held_out(v.row.root) == hidden])]
        for run, verdicts in runs.items()
        if run.table == table
        for name, hidden in (("held out", True), ("the rest", False))
    ]
    title = f"{table}.tsv, held-out roots against the rest"
    return Grid(["spelling", "lexicon", "roots", *MEASURES], rows, title, stubs=3)


def _fault(verdict: Verdict) -> str | None:
    if not verdict.generated:
        return "not generated"
    if not verdict.parsed_all:
        return "not parsed"
    if not verdict.parsed:
        return "parsed only with --all"
    return None if verdict.first else "not first"


def misses(title: str, verdicts: Iterable[Verdict], show_held_out: bool) -> Grid:
    """One line for each root, binyan and fault, with its first row as the example."""
    groups: dict[tuple[str, str, str], list[Verdict]] = {}
    hidden = 0
    for verdict in verdicts:
        if (fault := _fault(verdict)) is None:
            continue
        row = verdict.row
        if held_out(row.root) and not show_held_out:
            hidden += 1
        else:
            groups.setdefault((row.root, row.category.split("&")[0], fault), []).append(verdict)
    rows = [
        [root, fault, str(len(group)), v.row.category, v.row.form, " ".join(v.forms) or "-"]
        for (root, _, fault), group in groups.items()
        for v in group[:1]
    ]
    notes = [f"Misses of held-out roots: {hidden}. --show-held-out lists them."] * bool(hidden)
    return Grid(["root", "fault", "rows", "such as", "wanted", "got"], rows, title, notes)


def _running_text() -> Grid:
    tokens = running_text.read_tokens()
    grammar = _load("hebrew", True)
    modes: tuple[Guesses, ...] = ("fallback", "all", "none")
    ranks = [[running_text.rank(grammar, token, mode) for mode in modes] for token in tokens]
    rows = []
    for genre in (*dict.fromkeys(token.genre for token in tokens), "both"):
        chosen = [
            r for token, r in zip(tokens, ranks, strict=True) if genre in (token.genre, "both")
        ]
        counts = [sum(r[mode] is not None for r in chosen) for mode in range(len(modes))]
        counts.append(sum(r[0] == 0 for r in chosen))
        rows.append([genre, str(len(chosen)), *(_percent(n / len(chosen)) for n in counts)])
    missed = [f"{t.word} {t.category}" for t, r in zip(tokens, ranks, strict=True) if r[2] is None]
    return Grid(
        ["genre", "verbs", "default", "--all", "lexicon alone", "first result"],
        rows,
        "Running text (model-labelled): the right binyan and tense is among the results",
        ["Not found from the lexicon alone: " + ", ".join(missed)] * bool(missed),
    )


def _languages(pool: ProcessPoolExecutor, data: Path) -> Grid:
    rows = []
    for name in LANGUAGES:
        table = read_table(data / name / "forms.tsv", "form")
        rows.append([name, *_figures(_judge_all(pool, name, False, None, table))])
    return Grid(["grammar", *MEASURES], rows, "Other languages, without a lexicon")


def report(
    pool: ProcessPoolExecutor, data: Path, full: bool, show_held_out: bool
) -> Iterator[Grid]:
    for table in (CONFIRMED, SINGLE_SOURCE):
        step = 1 if full or table == CONFIRMED else SAMPLE_STEP
        runs = {}
        for spelling, lexicon in product(SPELLINGS, (True, False)):
            rows = read_table(data / "hebrew" / f"{table}.tsv", spelling)[::step]
            verdicts = _judge_all(pool, "hebrew", lexicon, spelling, rows)
            runs[Run(table, spelling, lexicon)] = verdicts
        sample = f", every {step}th row (--full scores all)" * (step > 1)
        yield _by_run(f"{table}.tsv{sample}", runs, table)
        yield _by_split(runs, table)
        yield from (_by_class(runs, table, spelling) for spelling in SPELLINGS)
        if table == CONFIRMED:
            yield _by_run(f"{table}.tsv, the regular rows", runs, table, "regular")
            for spelling in SPELLINGS:
                verdicts = runs[Run(table, spelling, True)]
                regular = (v for v in verdicts if v.row.root_class == "regular")
                title = f"Misses among the regular rows, {spelling}, with the lexicon"
                yield misses(title, regular, show_held_out)
    yield _running_text()
    yield _languages(pool, data)


@click.command()
@click.option("--data", type=click.Path(path_type=Path), default=DATA, help="The data's folder.")
@click.option("--full", is_flag=True, help="Score every row of single-source.tsv.")
@click.option("--show-held-out", is_flag=True, help="List the misses of held-out roots too.")
@click.option("--markdown", is_flag=True, help="Print the tables as Markdown.")
def main(data: Path, full: bool, show_held_out: bool, markdown: bool) -> None:
    """Score the shipped grammars on the forms in ../shared/data, and on running text.

    "parsed" is with the default guessing, where a word that has a known root gets no guesses.
    """

    def show(grid: Grid) -> None:
        click.echo(render([grid], "markdown" if markdown else "text", _WIDTH))

    try:
        if not data.is_dir():
            click.echo(f"There is no data in {data}, so only the running text is scored.\n")
            show(_running_text())
            return
        click.echo("parsed: by default, so a word that has a known root gets no guesses.")
        click.echo("parsed --all: with guesses as well.\n")
        with ProcessPoolExecutor() as pool:
            for grid in report(pool, data, full, show_held_out):
                show(grid)
    except (dpm.DpmError, OSError) as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
