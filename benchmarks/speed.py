"""Measures dpm against its peers and against itself. docs/reference/speed.md has the figures."""

from __future__ import annotations

import compileall
import functools
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import click

import dpm
from benchmarks import corpus, engines, languages, open_roots, peers
from benchmarks.processes import DPM, ROOT, Command, Timed, against, race, spread
from dpm.api import session_of
from dpm.workbench.render.grids import Grid, render

PARTS = (
    *("compile", "start", "hebrew", "turkish", "compounds"),
    *("peers", "engines", "scale", "stems"),
)
_WIDTH = 110


class Bench:
    """Each part yields its tables."""

    def __init__(self, folder: Path, verbs: int, tokens: int, rounds: int) -> None:
        self._folder, self._verbs, self._tokens, self._rounds = folder, verbs, tokens, rounds
        self._table = corpus.lexicon(folder, verbs)

    @functools.cached_property
    def _forms(self) -> list[str]:
        return corpus.forms(self._table, "ipa")

    @functools.cached_property
    def _distinct(self) -> Path:
        return corpus.save(self._folder / "distinct", self._forms)

    def _text(self, tokens: int) -> Path:
        return corpus.save(self._folder / f"zipf-{tokens}", corpus.zipf(self._forms, tokens))

    def _parser(self, *options: str, table: Path | None = None) -> Command:
        listed: list[str | Path] = ["--no-lexicon", "--lexicon", table or self._table, "--known"]
        listed += ["--category", "verb"]
        label = " ".join(["dpm", *options])
        return Command(label, [*DPM, "parse", *listed, "--format", "flookup", *options])

    def compile(self) -> Iterator[Grid]:
        """From no build/ at all, so the time includes fitting the lexicon's lemmas."""
        rows = []
        for name in ("hebrew.mcuf", "grammars/turkish.mcuf", "grammars/arabic.mcuf"):
            copy = self._folder / Path(name).stem
            shutil.copytree(ROOT / "grammars", copy / "grammars", ignore=lambda *_: ["build"])
            shutil.copy(ROOT / "hebrew.mcuf", copy)
            start = time.perf_counter()
            memory = Command(name, (*DPM, "compile", copy / name)).memory()
            rows.append([Path(name).stem, f"{time.perf_counter() - start:.1f} s", memory])
            shutil.rmtree(copy)
        yield Grid(["grammar", "time", "peak memory"], rows, "Compiling")

    def engines(self) -> Iterator[Grid]:
        yield engines.compare(self._rounds)

    def start(self) -> Iterator[Grid]:
        commands = [
            Command("import click", (sys.executable, "-c", "import click")),
            Command("dpm parse יגמרו", (*DPM, "parse", "יגמרו")),
            Command("dpm parse -g turkish evde", (*DPM, "parse", "-g", "turkish", "evde")),
        ]
        timed = race(commands, 5 * self._rounds)
        yield against("Start-up", timed, timed[0])

    def peers(self) -> Iterator[Grid]:
        if absent := peers.missing():
            click.echo(f"The peers are left out, for lack of {', '.join(absent)}. {peers.ADVICE}\n")
            return
        rivals, exact, free = (
            peers.build(self._table),
            self._parser("--from", "ipa"),
            self._parser(),
        )
        same = peers.agreed([each._replace(source=self._distinct) for each in (exact, *rivals)])
        found = peers.analyses(free._replace(source=self._distinct))
        if not found >= same:
            raise click.ClickException("dpm loses analyses when it is not told the spelling")
        note = (
            f"All give the same {len(same):,} analyses of {self._verbs:,} verbs. Without --from, "
            f"dpm also reads the words as ascii, and finds {len(found - same):,} more."
        )
        for title, source, rounds, notes in (
            (f"{self._tokens:,} tokens with Zipf frequencies", self._text(self._tokens), 1, []),
            (f"Each of {len(self._forms):,} distinct forms once", self._distinct, 3, [note]),
        ):
            commands = [each._replace(source=source) for each in (*rivals, exact, free)]
            timed = race(commands, rounds * self._rounds)
            yield against(title, timed, min(timed[:2], key=lambda peer: peer.median), notes)

    def hebrew(self) -> Iterator[Grid]:
        return languages.hebrew(self._folder, self._tokens, self._rounds)

    def turkish(self) -> Iterator[Grid]:
        return languages.turkish(self._folder, self._tokens, self._rounds)

    def compounds(self) -> Iterator[Grid]:
        yield languages.compounds(self._folder, self._rounds)

    def stems(self) -> Iterator[Grid]:
        return open_roots.tables(self._folder, self._rounds)

    def scale(self) -> Iterator[Grid]:
        sizes = (self._tokens, 10 * self._tokens)
        once, tenfold = (
            self._parser()._replace(label=f"{size:,} tokens", source=self._text(size))
            for size in sizes
        )
        shared = self._parser("-j", "2")._replace(label="the same, -j 2", source=tenfold.source)
        timed = race([once, tenfold, shared], self._rounds)
        yield against("Ten times the input", timed, timed[0])
        yield self._larger_lexicon()

    def _larger_lexicon(self) -> Grid:
        """Each lexicon parses all its own forms, and then both parse those of the smaller."""
        table = corpus.lexicon(self._folder, self._verbs, 10)
        forms = corpus.forms(table, "ipa")
        small, large = self._parser(), self._parser(table=table)
        runs = [
            (self._verbs, small, self._distinct, len(self._forms)),
            (10 * self._verbs, large, corpus.save(self._folder / "more", forms), len(forms)),
            (10 * self._verbs, large, self._distinct, len(self._forms)),
        ]
        commands = [c for _, idle, source, _ in runs for c in (idle, idle._replace(source=source))]
        timed = race(commands, self._rounds)
        rows: list[list[str]] = []
        first: Timed | None = None
        for (verbs, _, _, words), idle, busy in zip(runs, timed[::2], timed[1::2], strict=True):
            each = busy.each_word(idle, words)
            first = first or each
            figures = [f"{idle.median:.2f} s", f"{each.median * 1e6:.1f} µs"]
            rows.append(
                [f"{verbs:,}", f"{words:,}", *figures, spread(each.over(first)), each.memory]
            )
        header = ["verbs", "distinct words", "start-up", "each word", "ratio", "peak memory"]
        return Grid(header, rows, "Ten times the lexicon")


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(PARTS))
@click.option("--verbs", type=click.IntRange(1, 5000), default=3000, show_default=True)
@click.option("--tokens", type=click.IntRange(1), default=1_000_000, show_default=True)
@click.option("--rounds", type=click.IntRange(1), default=5, show_default=True)
@click.option("--markdown", is_flag=True, help="Print the tables as Markdown.")
def main(parts: tuple[str, ...], verbs: int, tokens: int, rounds: int, markdown: bool) -> None:
    """Time dpm: all parts, or those that are named.

    A ratio is the median over the rounds, with the least and the greatest in brackets.
    """
    # pip does this when it installs, but nothing does in a checkout that may not write bytecode.
    compileall.compile_dir(ROOT / "dpm", quiet=1)
    if not session_of(dpm.load("hebrew")).native:
        click.echo("The C extension is not built, so lookups run in Python.\n")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), verbs, tokens, rounds)
        for part in parts or PARTS:
            for grid in getattr(bench, part)():
                click.echo(render([grid], "markdown" if markdown else "text", _WIDTH))


if __name__ == "__main__":
    main()
