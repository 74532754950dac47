"""Measures `dpm learn` and `dpm inflect`. docs/reference/accuracy.md explains the figures."""

from __future__ import annotations

import hashlib
import random
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import click

import dpm
from benchmarks import inflection
from dpm.api import language_of, session_of
from dpm.morphology.keyboard import composed
from dpm.morphology.tables.rows import read_rows
from dpm.morphology.unimorph import Bundles
from dpm.workbench.learn.table import Learner, table_lines
from dpm.workbench.render.grids import Grid, render

FORMS_SEEN = 5
_HEBREW = ("root", "category", "ipa", "hebrew", "pointed", "lemma", "unimorph")

Line = Sequence[str]


def set_aside(lines: Sequence[Line]) -> tuple[list[Line], list[Line]]:
    """The rows to learn from, and every fifth, which nobody reads while writing the grammar."""
    return [line for n, line in enumerate(lines, 1) if n % 5], list(lines[4::5])


def learn(name: str, lines: Iterable[Line]) -> tuple[dpm.Grammar, Learner, float]:
    """The grammar with only the table that it learns from some rows, and the CPU time for that."""
    language = language_of(dpm.load(name, use_lexicon=False))
    with tempfile.TemporaryDirectory() as folder:
        forms, table = Path(folder, "forms.tsv"), Path(folder, "lexicon.tsv")
        forms.write_text("".join("\t".join(line) + "\n" for line in lines), encoding="utf-8")
        start, learner = time.process_time(), Learner(language)
        learner.evidence.add_file(str(forms), None)
        learner.run()
        table.write_text("".join(table_lines(learner.rows)), encoding="utf-8")
        seconds = time.process_time() - start
        return dpm.load(name, use_lexicon=False, lexicons=[table]), learner, seconds


def _share(hits: Iterable[bool]) -> str:
    marks = list(hits)
    return f"{100 * sum(marks) / len(marks):.2f}%"


def _inflects(grammar: dpm.Grammar, triple: Line, spelling: str | None = None) -> bool:
    lemma, form, features = triple
    try:
        return grammar.inflect(lemma, features, spelling=spelling) == composed(form)
    except dpm.InputError:
        return False


def _generates(grammar: dpm.Grammar, row: Line, spelling: str) -> bool:
    root, category, form = row
    return [r.form for r in grammar.generate(root, category, spelling=spelling)[:1]] == [form]


def turkish(path: Path) -> Grid:
    parts = set_aside(list(inflection.read(path)))
    grammars = {
        "none": dpm.load("turkish", use_lexicon=False),
        "learnt from the rest": learn("turkish", parts[0])[0],
        "shipped": dpm.load("turkish"),
    }
    rows = [
        [name, *(_share(_inflects(grammar, row) for row in part) for part in reversed(parts))]
        for name, grammar in grammars.items()
    ]
    header = ["lexicon", f"{len(parts[1]):,} rows set aside", f"the other {len(parts[0]):,}"]
    return Grid(header, rows, "Turkish nouns: inflect gives the form")


def five_of_each(rows: Iterable[Line]) -> tuple[list[Line], list[Line]]:
    """The forms of each verb whose category hashes lowest with its root, and the others."""
    verbs: dict[tuple[str, str], list[Line]] = {}
    for row in sorted(rows, key=lambda row: hashlib.sha256("".join(row[:2]).encode()).digest()):
        verbs.setdefault((row[0], row[1].split("&")[0]), []).append(row)
    seen = [row for forms in verbs.values() for row in forms[:FORMS_SEEN]]
    return seen, [row for forms in verbs.values() for row in forms[FORMS_SEEN:]]


def hebrew(path: Path) -> Grid:
    table = [row for _, row in read_rows(path.read_text(encoding="utf-8"), str(path), _HEBREW)]
    bare, rows = dpm.load("hebrew", use_lexicon=False), []
    for spelling, column in (("ipa", 2), ("hebrew", 3)):
        seen, others = five_of_each([row[0], row[1], row[column]] for row in table if row[column])
        learnt = learn("hebrew", [("root", "category", spelling), *seen])[0]
        shares = [_share(_generates(g, row, spelling) for row in others) for g in (bare, learnt)]
        rows.append([f"root, category, {spelling}", spelling, f"{len(others):,}", *shares])
    seen, others = five_of_each(table)
    learnt = learn("hebrew", [(row[5], row[4], row[6]) for row in seen])[0]
    triples = [(row[5], row[2], row[6]) for row in others]
    shares = [_share(_inflects(g, triple, "ipa") for triple in triples) for g in (bare, learnt)]
    rows.append(["pointed UniMorph triples", "ipa", f"{len(others):,}", *shares])
    title = f"{path.name}: the first form is right, after {FORMS_SEEN} forms of each verb"
    return Grid(["learnt from", "asked for", "rows", "no table", "learnt"], rows, title, stubs=2)


def report(data: Path) -> Iterator[Grid]:
    yield turkish(data / "turkish" / "nouns.txt")
    yield hebrew(data / "hebrew" / "confirmed.tsv")


def made_up_nouns(count: int, forms_each: int) -> list[Line]:
    """Triples of random Turkish stems in random cells. One in fifty has a typing error."""
    grammar, chance = dpm.load("turkish", use_lexicon=False), random.Random(0)
    categories = session_of(grammar).resources.categories
    bundles = [bundle.features for bundle in Bundles(categories.scheme).within(categories.all)]
    syllable = ("bcçdfghklmnprsştvyz", "aeıioöuü", ["", "", *"klmnprstçz"])
    lines: list[Line] = []
    while len(lines) < count:
        lemma = "".join(chance.choice(part) for part in syllable * chance.randint(2, 4))
        for features in chance.sample(bundles, forms_each):
            form = grammar.inflect(lemma, features) or ""
            lines.append((lemma, form + "x" * (chance.random() < 0.02), features))
    return lines[:count]


@click.command()
@click.option("--rows", "count", default=20_000, show_default=True, help="The smaller size.")
@click.option("--forms", default=10, show_default=True, help="Rows for each lemma.")
def main(count: int, forms: int) -> None:
    """Time `dpm learn` on made-up Turkish nouns, and on ten times as many."""
    nouns = made_up_nouns(count, forms)
    # Another first consonant makes another noun, which inflects in the same way.
    lines = [(c + lemma, c + form, tags) for c in "bcdfghklmn" for lemma, form, tags in nouns]
    times = {size: learn("turkish", lines[:size])[2] for size in (count, 10 * count)}
    rows = [[f"{n:,}", f"{time:.1f}", f"{time / times[count]:.1f}"] for n, time in times.items()]
    click.echo(render([Grid(["rows", "CPU seconds", "ratio"], rows, "dpm learn")], "text", 100))


if __name__ == "__main__":
    main()
