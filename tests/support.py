"""Helpers that tests share."""

import importlib.util
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from dpm.cli.main import cli
from tests.shipped import ready_for

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
ENGINES = ("search", "guided", "compiled")
# A small whole grammar with a lexicon, which compiles in a moment.
TOY = ROOT / "tests" / "grammars" / "toy.mcuf"
needs_pynini = pytest.mark.skipif(not importlib.util.find_spec("pynini"), reason="needs pynini")


def with_slow(values, *slow):
    """Parameters, of which some are left to `make test-slow`."""
    return [pytest.param(v, marks=[pytest.mark.slow] if v in slow else []) for v in values]


def run(*arguments, input=None):
    """Run a command in this process. The result has exit_code, stdout and stderr."""
    return CliRunner().invoke(cli, list(map(str, arguments)), input=input, catch_exceptions=False)


def spawn(*arguments, **options):
    """Run a command as a process of its own."""
    ready_for(arguments)
    command = [sys.executable, "-m", "dpm", *map(str, arguments)]
    return subprocess.run(
        command, **{"capture_output": True, "cwd": ROOT, "timeout": 120, **options}
    )


def copy_toy(folder):
    """Copy the toy grammar to where a test may change it, and give its new path."""
    for name in ("toy.mcuf", "toy.tsv"):
        shutil.copy(TOY.with_name(name), folder)
    return Path(folder) / "toy.mcuf"


def save_listing(folder):
    source = (SHARED / "paper" / "walther-1998.tex").read_text(encoding="latin-1")
    blocks = re.findall(r"\\begin\{verbatim\}(.*?)\\end\{verbatim\}", source, re.DOTALL)
    lines = dict(re.findall(r"^ *(\d+) ?(.*)$", "\n".join(blocks), re.MULTILINE))
    listing = "".join(lines[str(number)] + "\n" for number in range(1, 124))
    (folder / "listing.mcuf").write_text(listing, encoding="utf-8")
    return Path(shutil.copy(SHARED / "paper" / "prelude.mcuf", folder))
