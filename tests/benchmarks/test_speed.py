"""What docs/reference/speed.md promises besides its figures. Nothing here is timed."""

import os
import re
import subprocess
import sys

import click
import pytest
from click.testing import CliRunner

from benchmarks import peers, speed
from benchmarks.processes import Command
from tests.support import ROOT

pytestmark = pytest.mark.usefixtures("hebrew")


def python(*arguments):
    environment = {**os.environ, "PYTHONUTF8": "1"}
    options = {"cwd": ROOT, "env": environment, "encoding": "utf-8", "timeout": 120}
    return subprocess.run([sys.executable, *arguments], capture_output=True, check=True, **options)


@pytest.mark.parametrize("lookup", [("parse", "jigmeru"), ("generate", "g.m.r", "b1")])
def test_a_lookup_imports_neither_pynini_nor_the_parser(lookup):
    log = python("-X", "importtime", "-m", "dpm", *lookup).stderr
    imported = set(re.findall(r"\| +([\w.]+)$", log, re.M))
    assert "dpm.engines.compiled" in imported
    assert not imported & {"pynini", "lark", "dpm.mcuf.parser", "dpm.mcuf.solver"}


def test_the_dask_example_runs_on_a_local_cluster(write):
    page = (ROOT / "docs" / "reference" / "speed.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"^```python\n(.*?)^```", page, re.M | re.S)
    verb_and_noun = "[[['g.m.r'], ['k.t.b']], [['d.b.r', 'd.i.b.ː.ē.r']]]\n"
    assert python(write(example, "job.py")).stdout == verb_and_noun


@pytest.mark.slow
@pytest.mark.skipif(bool(peers.missing()), reason="needs foma and hfst")
def test_the_benchmark_finds_that_the_peers_agree():
    options = ["peers", "--verbs", "40", "--tokens", "100", "--rounds", "1"]
    result = CliRunner().invoke(speed.main, options, catch_exceptions=False)
    assert re.search(r"All give the same [\d,]{3,} analyses of 40 verbs", result.stdout)


def test_the_benchmark_refuses_peers_that_differ():
    with pytest.raises(click.ClickException, match="one and other differ on a"):
        peers.agreed([Command("one", ("echo", "a")), Command("other", ("echo", "b"))])
