"""What dpm does differently on Windows, tried by standing in for that platform."""

import errno
import subprocess
import sys

import pytest

from dpm.lookup.session import Session
from tests.support import ROOT, TOY, run, spawn

# Processes of their own would not wait for Hebrew to be compiled.
pytestmark = pytest.mark.usefixtures("hebrew")


@pytest.fixture
def windows(monkeypatch, write):
    # The standard library picks its platform as it is imported, so a first run goes before.
    run("test", "-g", TOY, write("root\tcategory\tform\nk.t.b\tpast&pl\tkatev\n", "a.tsv"))
    run("parse", "-g", TOY, "katbi")
    monkeypatch.setattr(sys, "platform", "win32")


def test_workers_need_no_fork():
    script = (
        "from dpm.cli import main; from dpm.cli.batch import workers;"
        "workers._FORKING = False; main.main()"
    )
    arguments, data = ["parse", "-g", str(TOY)], "katbi\nκτβι\nkkk\n".encode() * 3000
    command = [sys.executable, "-c", script, *arguments, "--jobs", "2"]
    spawned = subprocess.run(command, cwd=ROOT, input=data, capture_output=True, timeout=120)
    assert (spawned.returncode, spawned.stderr) == (0, b"")
    assert spawned.stdout == spawn(*arguments, input=data).stdout != b""


def test_a_closed_pipe_ends_it_quietly(windows, monkeypatch):
    def closed(*arguments, **options):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(Session, "parse", closed)
    result = run("parse", "-g", TOY, "katbi")
    assert (result.exit_code, result.stderr) == (0, "")


def test_wildcards_are_expanded_and_a_suggested_command_has_double_quotes(windows, tmp_path):
    result = run("test", "-g", TOY, tmp_path / "*.tsv")
    assert result.exit_code == 1
    assert 'dpm explain k.t.b "past&pl" --form katev' in result.stdout
