"""dpm as a process among others: in any locale, interrupted, or with nowhere to write."""

import os
import signal
import subprocess
import sys

import pytest

import dpm
from tests.children import needs_linux
from tests.support import ROOT, TOY, spawn

pytestmark = [needs_linux, pytest.mark.usefixtures("hebrew")]


@pytest.fixture(autouse=True)
def compiled():
    dpm.load(TOY)


def started(*arguments):
    """With Python's usual buffers, in a process group of its own as at a terminal."""
    return subprocess.Popen(
        [sys.executable, "-m", "dpm", *arguments, "-g", TOY],
        cwd=ROOT,
        env={name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"},
        bufsize=0,
        start_new_session=True,
        # A job in the background inherits the order to ignore Ctrl-C, and an alarm ends a hang.
        preexec_fn=lambda: (signal.signal(signal.SIGINT, signal.SIG_DFL), signal.alarm(60)),
        **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE),
    )


@pytest.mark.parametrize(
    ("arguments", "line"),
    [(["parse"], b"katbi"), (["parse", "--jobs", "2"], b"katbi"), (["generate"], b"k.t.b+past+pl")],
)
def test_a_line_is_answered_before_the_next_and_ctrl_c_ends_quietly(arguments, line):
    with started(*arguments) as process:
        for _ in range(2):
            process.stdin.write(line + b"\r\n")
            assert process.stdout.readline().startswith(line + b"\tkatbi\tk.t.b\t")
        os.killpg(process.pid, signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, b"")


@pytest.mark.parametrize("arguments", [["parse", "katbi"], ["export"]])
def test_a_reader_that_has_left_ends_it_quietly(arguments):
    with started(*arguments) as process:
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (0, b"")


def test_output_that_cannot_be_written_is_an_error():
    with open("/dev/full", "wb") as full:
        options = {"capture_output": False, "stdout": full, "stderr": subprocess.PIPE}
        result = spawn("parse", "-g", TOY, "katbi", **options)
    said = b"dpm: cannot write the output: No space left on device\n"
    assert (result.returncode, result.stderr) == (2, said)


@pytest.mark.parametrize(("arguments", "lines"), [(["κτβι"], ""), ([], "κτβι\n")])
def test_output_does_not_depend_on_the_locale(arguments, lines):
    hostile = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    hostile["PYTHONIOENCODING"] = "cp1252"
    result = spawn("parse", "-g", TOY, *arguments, input=lines.encode(), env=os.environ | hostile)
    assert result.stdout.decode() == "κτβι\tκτβι\tk.t.b\tpast&pl\twrite\tknown\tκτβ\tkatbi\n"


def test_an_argument_in_a_code_page_is_named_and_the_next_is_answered():
    word = os.fsdecode("גמרה".encode("cp1255"))
    result = spawn("parse", "-g", TOY, "--format", "flookup", word, "katbi")
    assert result.returncode == 1
    assert result.stdout.decode().endswith("\t+?\n\nkatbi\tk.t.b+past+pl\n\n")
    assert "the byte 0xE2, which is not UTF-8" in result.stderr.decode()
