"""foma and HFST, holding dpm's export of a lexicon."""

from __future__ import annotations

import shutil
from collections.abc import Sequence
from pathlib import Path

import click

import dpm
from benchmarks.processes import DPM, Command
from dpm.api import session_of

_PROGRAMS = ("foma", "flookup", "hfst-txt2fst", "hfst-optimized-lookup")
ADVICE = "On Debian or Ubuntu: sudo apt-get install foma hfst hspell time"


def missing() -> list[str]:
    return [program for program in _PROGRAMS if not shutil.which(program)]


def build(table: Path) -> list[Command]:
    """Compile the export with each peer, and give their parsers."""

    def made(suffix: str, words: Sequence[str | Path]) -> Path:
        path = table.with_suffix(suffix)
        path.write_bytes(Command(str(words[0]), words).run(keep=True)[0])
        return path

    export = (*DPM, "export", "--paradigm=verbform", "--no-lexicon", "--lexicon", table, "--format")
    lexc, att = (made(f".{name}", (*export, name)) for name in ("lexc", "att"))
    foma = table.with_suffix(".foma")
    Command("foma", ("foma", "-e", f"read lexc {lexc}", "-e", f"save stack {foma}", "-s")).run()
    hfst = att
    for step in (["hfst-txt2fst"], ["hfst-invert"], ["hfst-minimize"], ["hfst-fst2fst", "-O"]):
        hfst = made(f".{step[0]}", (*step, hfst))
    return [
        Command("flookup", ("flookup", foma)),
        Command("hfst-optimized-lookup", ("hfst-optimized-lookup", hfst)),
    ]


def analyses(command: Command) -> set[bytes]:
    """The lines of word and analysis, which each program gives in an order of its own.

    An export has no clitics, so the further analyses that dpm finds with them do not count.
    """
    clitics = session_of(dpm.load("hebrew")).resources.profile.clitics.by_tag
    lines = set(command.run(keep=True)[0].splitlines()) - {b""}
    return {line for line in lines if clitics.keys().isdisjoint(line.decode().split("+"))}


def agreed(commands: Sequence[Command]) -> set[bytes]:
    """The analyses that all the commands give. It is an error if they differ."""
    first, *others = map(analyses, commands)
    for command, found in zip(commands[1:], others, strict=True):
        if found != first:
            line = min(found ^ first).decode()
            raise click.ClickException(f"{commands[0].label} and {command.label} differ on {line}")
    return first
