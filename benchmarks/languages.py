"""The whole languages that ship, on tokens that are drawn by wordfreq's frequencies."""

from __future__ import annotations

import itertools
import random
import shutil
from collections.abc import Iterator
from pathlib import Path

import click

from benchmarks import corpus, open_roots, peers
from benchmarks.processes import DPM, ROOT, Command, Timed, against, race, spread
from dpm.workbench.render.grids import Grid

# The words of a line, which `respell` and CoNLL-U take for a sentence.
_SENTENCE = 16
# The distinct words of the comparison with flookup. Each takes dpm far longer than a Hebrew one.
_TURKISH_WORDS = 20_000
_COMPOUNDS = 5000


def drawn(language: str, count: int) -> list[str]:
    """Tokens from wordfreq's whole list of a language, each as often as it says."""
    import wordfreq

    frequencies = wordfreq.get_frequency_dict(language, "best")
    return random.Random(1).choices(list(frequencies), list(frequencies.values()), k=count)


def _sentences(tokens: list[str]) -> list[str]:
    return [" ".join(tokens[at : at + _SENTENCE]) + "." for at in range(0, len(tokens), _SENTENCE)]


def hebrew(folder: Path, count: int, rounds: int) -> Iterator[Grid]:
    if not shutil.which("hspell"):
        click.echo(f"Hebrew is left out, for lack of hspell. {peers.ADVICE}\n")
        return
    # hspell reads an encoding that lacks some signs, so neither program gets those.
    tokens = [t.encode("iso-8859-8", "ignore").decode("iso-8859-8") for t in drawn("he", count)]
    parse = (*DPM, "parse", "--text")
    for some in (tokens, tokens[: 3 * count // 10]):
        source = corpus.save(folder / "hebrew", _sentences(some))
        legacy = corpus.save(folder / "legacy", _sentences(some), "iso-8859-8")
        commands = [
            Command("hspell -l", ("hspell", "-l"), legacy),
            Command("dpm parse --text", parse, source),
        ]
        if some is tokens:
            tenfold = corpus.save(folder / "tenfold", _sentences(some) * 10)
            commands += [
                Command("--format json", (*parse, "--format", "json"), source),
                Command("--format conllu", (*parse, "--format", "conllu"), source),
                Command("dpm respell", (*DPM, "respell", "--spelling", "pointed"), source),
                Command("parse --text, the text ten times", parse, tenfold),
            ]
        timed = race(commands, rounds)
        title = f"All of Hebrew: {len(some):,} tokens, {len(set(some)):,} of them distinct"
        yield against(title, timed, timed[0])


def _word_by_word(title: str, runs: list[tuple[Command, int]], rounds: int) -> Grid:
    """Each command with the number of its words. The time of a run without input is taken off."""
    idle = [Command(command.label, command.words) for command, _ in runs]
    timed = race([*idle, *(command for command, _ in runs)], rounds)
    starts, wholes = timed[: len(runs)], timed[len(runs) :]
    each = list(map(Timed.each_word, wholes, starts, (words for _, words in runs)))
    rows = [
        [
            own.label,
            f"{start.median:.2f} s",
            f"{own.median * 1e6:.1f} µs",
            spread(own.over(each[0])),
            own.memory,
        ]
        for start, own in zip(starts, each, strict=True)
    ]
    return Grid(["command", "start-up", "each word", "ratio", "peak memory"], rows, title)


def turkish(folder: Path, count: int, rounds: int) -> Iterator[Grid]:
    if not (open_roots.MATERIAL.is_dir() and shutil.which("foma")):
        click.echo("Turkish is left out, for lack of foma or ../shared/open-roots.\n")
        return
    flookup = open_roots.flookup_of_nouns(folder / "turkish")
    distinct = list(dict.fromkeys(drawn("tr", count)))
    words = random.Random(1).sample(distinct, min(len(distinct), _TURKISH_WORDS))
    ours = (*DPM, "parse", "-g", "turkish", "--known", "--format", "flookup")
    runs = [
        (flookup, len(flookup.source.read_bytes().splitlines())),
        (Command("dpm parse -g turkish", ours, corpus.save(folder / "words", words)), len(words)),
    ]
    yield _word_by_word(f"All of Turkish: {len(words):,} distinct words", runs, rounds)


def compounds(folder: Path, rounds: int) -> Grid:
    """Compounds of two stems in the tiny language of the tests, over lexicons of two sizes."""
    rng, runs = random.Random(1), []
    shapes = itertools.product(*["bdkmnpt", "aeiou"] * 2, "bdkmnp")
    every = rng.sample(["".join(shape) for shape in shapes], 7000)
    every += [f"s{vowel}{stem}" for vowel, stem in zip(itertools.cycle("aeiou"), every[:3000])]
    for size in (100, len(every)):
        stems = every[:size]
        rows = ["root\tcategory\tclass", *(f"{stem}\tnoun\tin_i" for stem in stems)]
        table = corpus.save(folder / f"stems-{size}.tsv", rows)
        words = {rng.choice(stems) + rng.choice(stems) + "i" for _ in range(_COMPOUNDS)}
        grammar = ROOT / "tests" / "grammars" / "whole.mcuf"
        parse = (*DPM, "parse", "-g", grammar, "--no-lexicon", "--lexicon", table, "--known")
        command = Command(f"{size:,} stems", parse, corpus.save(folder / f"words-{size}", words))
        if command.run(keep=True)[0].count(b"\tknown\t") < len(words):
            raise click.ClickException("some compounds have no analysis")
        runs.append((command, len(words)))
    return _word_by_word("Compounds", runs, rounds)
