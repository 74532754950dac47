"""Paradigms of very many cells: their compile, and Swahili's words beside foma.

python -m benchmarks.cells
"""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import click

from benchmarks.processes import DPM, ROOT, Command, against, race
from benchmarks.slots import slotted
from dpm.workbench.render.grids import Grid, render

_GIVEN = ROOT.parent / "shared" / "whole-languages"
# Tags of foma's grammar that dpm leaves unsaid, since the other tags imply them.
_IMPLIED = {"aff", "neg", "relative", "no_enclitic"}
_EXPORTED_WORDS = 20_000


def _swahili(folder: Path, enclitics: int) -> Path:
    subprocess.run([sys.executable, _GIVEN / "prepare", folder, "5", str(enclitics)], check=True)
    return folder / "swahili.mcuf"


def _compiles(grammars: dict[str, Path], foma: list[Command], rounds: int) -> Grid:
    commands = [Command(name, [*DPM, "compile", path]) for name, path in grammars.items()]
    rows = []
    for command, timed in zip(commands + foma, race(commands + foma, rounds), strict=True):
        cells = re.search(rb"(\d+) cells", command.run(keep=True)[0])
        count = f"{int(cells[1]):,}" if cells else ""
        rows.append([timed.label, count, f"{timed.median:.2f} s", timed.memory])
    return Grid(["grammar", "cells", "compile", "peak memory"], rows, "Compiling many cells")


def _analyses(command: Command) -> set[tuple[str, str, frozenset[str]]]:
    """Each word with a stem and its tags. foma's grammar has the stem among them, after a `=`."""
    found = set()
    for line in filter(None, command.run(keep=True)[0].decode().splitlines()):
        word, analysis = line.split("\t")
        marked = re.search(r"=(\w+)", analysis)
        stem, *tags = analysis.replace(marked[0], "").split("+") if marked else analysis.split("+")
        found.add(
            (word, marked[1] if marked else stem.replace(".", ""), frozenset(tags) - _IMPLIED)
        )
    return found


def _exported(grammar: Path, words: Path) -> str:
    """How large the export is, and whether foma then agrees with dpm."""
    folder, some = grammar.parent, grammar.with_name("some.txt")
    some.write_text("".join(words.read_text().splitlines(keepends=True)[:_EXPORTED_WORDS]))
    lexc = Command("export", [*DPM, "export", grammar]).run(keep=True)[0]
    (folder / "export.lexc").write_bytes(lexc)
    steps = ["-e", f"read lexc {folder}/export.lexc", "-e", f"save stack {folder}/export.bin"]
    Command("foma", ["foma", "-q", *steps, "-s"]).run()
    theirs = _analyses(Command("flookup", ["flookup", folder / "export.bin"], some))
    if theirs != _analyses(_parse(grammar, some)):
        raise click.ClickException("the exported Swahili differs from dpm parse")
    return f"The export is {len(lexc):,} bytes of lexc, and agrees on {_EXPORTED_WORDS:,} words."


def _parse(grammar: Path, words: Path) -> Command:
    return Command("dpm parse", [*DPM, "parse", "-g", grammar, "--format", "flookup"], words)


def _parses(grammar: Path, rounds: int) -> Grid:
    words = grammar.with_name("words.txt")
    flookup = Command("flookup", ["flookup", grammar.with_suffix(".bin")], words)
    ours = _analyses(_parse(grammar, words))
    if ours != _analyses(flookup):
        raise click.ClickException("dpm and foma give Swahili different analyses")
    timed = race([_parse(grammar, words), flookup], rounds)
    notes = [f"Both give the same {len(ours):,} analyses.", _exported(grammar, words)]
    count = len({word for word, _, _ in ours})
    return against(f"Parsing {count:,} distinct words of Swahili", timed, timed[1], notes)


@click.command()
@click.option("--rounds", default=3, show_default=True, help="How often each command is timed.")
def main(rounds: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, foma = Path(name), []
        grammars = {"15 tangled slots of four values": folder / "slots.mcuf"}
        (folder / "slots.mcuf").write_text(slotted(15, 4, prefixes=6, tangled=True))
        if _GIVEN.is_dir() and shutil.which("foma"):
            grammars["Swahili"] = _swahili(folder / "plain", 0)
            grammars["Swahili with enclitics"] = _swahili(folder / "enclitics", 1)
            grammars["Turkish"] = Path(shutil.copy(_GIVEN / "turkish.mcuf", folder))
            script = f"cd '{folder}/plain' && exec foma -q -f swahili.foma"
            foma = [Command("Swahili in foma", ["sh", "-c", script])]
        else:
            click.echo("Swahili and Turkish are skipped: they need foma and ../shared.")
        tables = [_compiles(grammars, foma, rounds)]
        if foma:
            tables.append(_parses(grammars["Swahili"], rounds))
        click.echo(render(tables, "text", 100))


if __name__ == "__main__":
    main()
