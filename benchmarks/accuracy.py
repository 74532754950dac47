"""Measures the shipped grammars against outside data, as docs/reference/accuracy.md explains."""

from __future__ import annotations

import functools
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import NamedTuple

import click

import dpm
from benchmarks import arabic, hebrew_text, inflection, learning, treebanks, turkish
from benchmarks.scoring import Row, Verdict, held_out, judge, read_table, score
from dpm.api import session_of
from dpm.workbench.render.grids import Grid, render

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
CONFIRMED, SINGLE_SOURCE = "confirmed", "single-source"
SPELLINGS = ("ipa", "hebrew")
TREEBANKS = ("wiki", "knesset")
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


def _share(marks: Iterable[bool]) -> str:
    found = list(marks)
    return _percent(sum(found) / len(found)) if found else ""


def verbs_in_text(banks: Mapping[str, treebanks.Treebank]) -> Grid:
    grammar = _load("hebrew", True)
    categories = session_of(grammar).resources.categories
    verbs = {name: bank.verbs for name, bank in banks.items()}
    verbs["all"] = every = [verb for bank in banks.values() for verb in bank.verbs]
    verbs["all without an object suffix"] = [verb for verb in every if not verb.has_object]
    ranks = {
        name: {v: treebanks.rank(look_up(grammar, v.token), v, categories) for v in every}
        for name, look_up in (("--text", treebanks.in_text), ("parse", treebanks.alone))
    }
    notes = []
    if shutil.which("hspell"):
        found = treebanks.hspell(verb.token for verb in every)
        ranks["hspell"] = {
            v: treebanks.hspell_rank(found.get(v.token, []), v, categories) for v in every
        }
    else:
        notes.append("hspell is left out. On Debian or Ubuntu: sudo apt-get install hspell")
    rows = []
    for name, chosen in verbs.items():
        row = [name, f"{len(chosen):,}"]
        for rank in ranks.values():
            row += [
                _share(rank[v] is not None for v in chosen),
                _share(rank[v] == 0 for v in chosen),
            ]
        rows.append(row)
    header = ["treebank", "verbs", *(title for name in ranks for title in (name, "first"))]
    return Grid(header, rows, "Verbs as written: lemma, binyan and cell among the results", notes)


def other_words(banks: Mapping[str, treebanks.Treebank]) -> Grid:
    grammar = _load("hebrew", True)
    found = [treebanks.alone(grammar, word) for bank in banks.values() for word in bank.others]
    kinds = [results[0].known if results else None for results in found]
    row = [f"{len(kinds):,}", *(_share(k is kind for k in kinds) for kind in (True, False, None))]
    header = ["tokens", "a known verb's form", "a guess", "nothing"]
    return Grid(header, [row], "What parse gives the treebanks' other words", stubs=0)


def _inflected(data: Path) -> Grid:
    triples = list(inflection.read(data / "hebrew-unimorph" / "verbs.txt"))
    hidden = inflection.held_out_lemmas(
        *(data / "hebrew" / f"{table}.tsv" for table in (CONFIRMED, SINGLE_SOURCE))
    )
    rows = []
    for (name, nouns), lexicon in product(
        (("verbs", False), ("verbal nouns", True)), (True, False)
    ):
        chosen = [t for t in triples if (t.features == inflection.VERBAL_NOUN) == nouns]
        marks = [(t.lemma in hidden, inflection.exact(_load("hebrew", lexicon), t)) for t in chosen]
        parts = ((True, False), (True,), (False,))
        shares = (_share(right for held, right in marks if held in part) for part in parts)
        rows.append([name, "yes" if lexicon else "no", f"{len(chosen):,}", *shares])
    header = ["forms", "lexicon", "rows", "exact", "held out", "the rest"]
    return Grid(header, rows, "UniMorph Hebrew: inflect gives exactly the pointed form", stubs=2)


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
    banks = {name: treebanks.read(data / "hebrew-text" / f"{name}.conllu") for name in TREEBANKS}
    yield verbs_in_text(banks)
    yield other_words(banks)
    yield _inflected(data)
    yield hebrew_text.grid_of(hebrew_text.measures(_load("hebrew", True), data))
    yield _languages(pool, data)
    yield from turkish.report(data)
    yield from arabic.report(data)
    yield from learning.report(data)


@click.command()
@click.option("--data", type=click.Path(path_type=Path), default=DATA, help="The data's folder.")
@click.option("--full", is_flag=True, help="Score every row of single-source.tsv.")
@click.option("--show-held-out", is_flag=True, help="List the misses of held-out roots too.")
@click.option("--markdown", is_flag=True, help="Print the tables as Markdown.")
def main(data: Path, full: bool, show_held_out: bool, markdown: bool) -> None:
    """Score the shipped grammars on the forms and the text in ../shared/data.

    "parsed" is with the default guessing, where a word that has a known root gets no guesses.
    """

    if not data.is_dir():
        click.echo(f"There is no data in {data}, so nothing is scored.")
        return
    try:
        click.echo("parsed: by default, so a word that has a known root gets no guesses.")
        click.echo("parsed --all: with guesses as well.\n")
        with ProcessPoolExecutor() as pool:
            for grid in report(pool, data, full, show_held_out):
                click.echo(render([grid], "markdown" if markdown else "text", _WIDTH))
    except (dpm.DpmError, OSError) as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
