"""Stems of any length: Turkish nouns beside foma, and other grammars beside `search`."""

from __future__ import annotations

import itertools
import random
import re
import shutil
import statistics
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

import dpm
from benchmarks import corpus, peers
from benchmarks.engines import duration
from benchmarks.processes import DPM, ROOT, Command, Timed, against, race, spread
from dpm.api import session_of
from dpm.workbench.render.grids import Grid

MATERIAL = ROOT.parent / "shared" / "open-roots"
_STEMS, _ASKED = 10_000, 200_000
# A fourth slot of ten members, for ten times the cells: the copula and its persons.
_COPULAS = {
    "bare": "end",
    "am": "buffer(y, hi(c(m, end)))",
    "art": "c(s, hi(c(n, end)))",
    "certain": "dental(hi(c(r, end)))",
    "we_are": "buffer(y, hi(c(z, end)))",
    "you_are": "c(s, hi(c(n, hi(c(z, end)))))",
    "they_are": "c(l, lo(c(r, end)))",
    "was": "buffer(y, dental(hi(end)))",
    "reportedly": "buffer(y, c(m, hi(c(ş, end))))",
    "provided": "buffer(y, c(s, lo(end)))",
}
# What each grammar shows, and the consonants, vowels and shapes of the roots to invent for it.
_GRAMMARS = {
    "tagalog": ("infix and CV copy", "bklpst", "aiu", "CVCVC CVCCVC"),
    "tonkawa": ("syncope", "ptkcnl", "aeio", "CVCVCV"),
    "diyari": ("foot copy", "ptkmnl", "aiu", "CVCV CVCCV CVCVCV"),
    str(MATERIAL / "many-cells.mcuf"): ("1,764 cells", "bptkmnl", "aeiou", "CVCV CVCVC CVCVCV"),
    "cairene": ("stress from the left", "btkmnl", "aiu", "CVCVCV CVCCVCV CVCVCVCV"),
    str(ROOT / "grammars/examples/latin.mcuf"): (
        "stress from the right",
        "ptkmnl",
        "aeiou",
        "CVCVC CVCVCCVC CVCVCVC",
    ),
    "ulwa": ("infix after a foot", "ptkmnl", "aiu", "CVCV CVCVCVC CVCCVC"),
}
_WORDS, _SEARCH_SECONDS = 300, 0.5


def tables(folder: Path, rounds: int) -> Iterator[Grid]:
    if not MATERIAL.is_dir():
        click.echo("Turkish and many-cells are left out, for lack of ../shared/open-roots.\n")
    elif not shutil.which("foma"):
        click.echo(f"Turkish is left out, for lack of foma. {peers.ADVICE}\n")
    else:
        turkish = _prepared(folder / "turkish", _STEMS)
        yield from _beside_foma(turkish, rounds)
        yield _first_answer(turkish, rounds)
        yield _growth(turkish, rounds)
    yield _beside_search(folder, min(rounds, 3))


def _prepared(folder: Path, stems: int) -> Path:
    Command(
        "prepare", (sys.executable, MATERIAL / "prepare", folder, str(stems), str(_ASKED))
    ).run()
    return folder


def flookup_of_nouns(folder: Path) -> Command:
    """foma on the listed stems and their distinct words."""
    _prepared(folder, _STEMS)
    return Command("flookup, nouns", ("flookup", folder / "known.bin"), folder / "words.txt")


def _parser(folder: Path, listed: bool = True) -> Command:
    lexicon: list[str | Path] = ["--lexicon", folder / "stems.csv", "--known"] if listed else []
    words: list[str | Path] = [
        *DPM,
        "parse",
        "-g",
        folder / "turkish.mcuf",
        *lexicon,
        "--format",
        "flookup",
    ]
    return Command("dpm parse", words, folder / "words.txt")


def _lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").splitlines()


def cells_found(command: Command, grammar: Path) -> dict[tuple[str, str], int]:
    """The cells of each word and root, however they are merged. foma's tags have no classes."""
    categories = session_of(dpm.load(grammar)).resources.categories
    found: dict[tuple[str, str], int] = {}
    for line in filter(None, command.run(keep=True)[0].decode().splitlines()):
        word, analysis = line.split("\t")
        root, *tags = analysis.split("+")
        if root:
            cells = categories.meet(tag for tag in tags if tag not in categories.scheme.classes)
            for slots in itertools.product(*(s.strip("()").split(";") for s in root.split("."))):
                key = word, ".".join(slots)
                found[key] = found.get(key, 0) | cells
    return found


def _beside_foma(folder: Path, rounds: int) -> Iterator[Grid]:
    grammar, source = folder / "turkish.mcuf", folder / "words.txt"
    words = _lines(source)
    commands = [Command("flookup", ("flookup", folder / "known.bin"), source), _parser(folder)]
    theirs, ours = (cells_found(command, grammar) for command in commands)
    if theirs != ours:
        (word, _), _ = min(theirs.items() ^ ours.items())
        raise click.ClickException(f"flookup and dpm differ on {word}")
    timed, title = race(commands, rounds), f"{len(words):,} distinct Turkish words"
    note = f"Both give the same cells for the same {len(ours):,} pairs of word and root."
    yield against(f"{title}, {_STEMS:,} listed stems", timed, timed[0], [note])

    commands = [
        Command("flookup", ("flookup", folder / "guess.bin"), source),
        _parser(folder, False),
    ]
    sample = corpus.save(folder / "sample", words[:5000])
    theirs, ours = (cells_found(each._replace(source=sample), grammar) for each in commands)
    if lost := [
        word for (word, root), cells in theirs.items() if cells & ~ours.get((word, root), 0)
    ]:
        raise click.ClickException(f"dpm lacks a guess that flookup has for {lost[0]}")
    note = (
        f"On the first 5,000 words, dpm has all of foma's {len(theirs):,} pairs of word and root, "
        f"and {len(ours) - len(theirs):,} more, such as those with a fleeting vowel."
    )
    timed = race(commands, rounds)
    yield against(f"{title}, any stem", timed, timed[0], [note])


def _first_answer(folder: Path, rounds: int) -> Grid:
    word = corpus.save(folder / "word", _lines(folder / "words.txt")[:1])
    command, times = _parser(folder)._replace(source=word), []
    for _ in range(min(rounds, 3)):
        shutil.rmtree(folder / "build")
        times.append(command.seconds())
    shutil.rmtree(folder / "build")
    row = [command.label, f"{statistics.median(times):.2f} s", command.memory()]
    return Grid(["command", "time", "peak memory"], [row], "From no build/ to the first answer")


def _more_cells(turkish: Path) -> Path:
    """The same stems with a copula after the case, and words drawn as `prepare` draws its own."""
    folder, rng = turkish.with_name("cells"), random.Random(1)
    folder.mkdir()
    text = (turkish / "turkish.mcuf").read_text(encoding="utf-8")
    clauses = [
        re.sub(r"(?m)^(case := .*)\bend\b", r"\1copula", text).replace(
            "& nom).", "& nom & bare).", 1
        ),
        f"categories = {' | '.join(_COPULAS)}.",
        *(f"copula := cat:{name} & {body}." for name, body in _COPULAS.items()),
    ]
    path = corpus.save(folder / "turkish.mcuf", clauses)
    stems = Path(shutil.copy(turkish / "stems.csv", folder))
    grammar = dpm.load(path, lexicons=[stems])
    scheme = session_of(grammar).resources.categories.scheme
    slots = [names for _, names in scheme.partitions if names != scheme.classes]
    roots = [line.split(",")[0] for line in _lines(stems)[1:]]
    asked = ((rng.choice(roots), "&".join(map(rng.choice, slots))) for _ in range(_ASKED))
    forms = (result.form for root, cell in asked for result in grammar.generate(root, cell))
    corpus.save(folder / "words.txt", dict.fromkeys(forms))
    return folder


def _growth(turkish: Path, rounds: int) -> Grid:
    folders = {
        "as above": turkish,
        "ten times the stems": _prepared(turkish.with_name("stems"), 10 * _STEMS),
        "ten times the cells": _more_cells(turkish),
    }
    commands = []
    for folder in folders.values():
        word = corpus.save(folder / "word", _lines(folder / "words.txt")[:1])
        commands += [_parser(folder)._replace(source=word), _parser(folder)]
        # The first run packs the lexicon.
        commands[-2].run()
    timed, rows = race(commands, rounds), []
    first: Timed | None = None
    for (name, folder), idle, busy in zip(folders.items(), timed[::2], timed[1::2], strict=True):
        words = _lines(folder / "words.txt")
        each = busy.each_word(idle, len(words))
        first = first or each
        sizes = [f"{len(words):,}", f"{statistics.mean(map(len, words)):.1f}"]
        times = [f"{idle.median:.2f} s", duration(each.median), spread(each.over(first))]
        rows.append([name, *sizes, *times, each.memory])
    header = ["Turkish", "words", "letters a word", "start-up", "each word", "ratio", "peak memory"]
    return Grid(header, rows, "Ten times the stems or the cells")


def _invented(grammar: dpm.Grammar, consonants: str, vowels: str, shapes: str) -> Iterator[str]:
    """Distinct words, each a form of a random root."""
    rng, seen = random.Random(1), set()
    while True:
        root = [rng.choice(vowels if c == "V" else consonants) for c in rng.choice(shapes.split())]
        forms = grammar.generate(".".join(root))
        if forms and (form := rng.choice(forms).form) not in seen:
            seen.add(form)
            yield form


def _each_word(search: dpm.Grammar, compiled: dpm.Grammar, words: Sequence[str]) -> list[float]:
    """`search` takes as many of the words as it has time for."""
    start = time.perf_counter()
    answers = [compiled.parse(word) for word in words]
    middle, count = time.perf_counter(), 0
    while count < len(words) and time.perf_counter() - middle < _SEARCH_SECONDS:
        if search.parse(words[count]) != answers[count]:
            raise click.ClickException(f"the engines differ on {words[count]}")
        count += 1
    return [(time.perf_counter() - middle) / count, (middle - start) / len(words)]


def _beside_search(folder: Path, rounds: int) -> Grid:
    rows = []
    for name, (shows, *letters) in _GRAMMARS.items():
        outside = Path(name).parent == MATERIAL
        if outside and not MATERIAL.is_dir():
            continue
        path = shutil.copy(name, folder) if outside else name
        search, compiled = (dpm.load(path, engine=engine) for engine in ("search", "compiled"))
        words = _invented(compiled, *letters)
        # The first round only warms up.
        batches = [list(itertools.islice(words, _WORDS)) for _ in range(rounds + 1)]
        times = [_each_word(search, compiled, batch) for batch in batches][1:]
        medians = map(duration, map(statistics.median, zip(*times, strict=True)))
        rows.append([Path(name).stem, shows, *medians, spread([s / c for s, c in times])])
    header = ["grammar", "with", "search", "compiled", "search / compiled"]
    return Grid(header, rows, "Parsing a word of any root")
