"""Batches: flookup's format, the memo, and --jobs."""

import importlib.util
import json
import pickle
import subprocess
import sys
import threading

import pytest

import dpm
from dpm.cli.batch import blocks
from dpm.cli.batch.lines import Block
from dpm.cli.commands.parse import Words
from tests.support import ROOT, TOY, run, spawn

# Processes of their own would not wait for Hebrew to be compiled.
pytestmark = pytest.mark.usefixtures("hebrew")

WORDS = ["katbi", "kaʔebi", "xyz", "kkk", "κτβι", "", "tasmi", "mikatbi"]


def test_flookup_gives_analyses_and_then_a_blank_line():
    result = run("parse", "-g", TOY, "--format", "flookup", input="katbi\nxyz\nkkk\n")
    assert result.stdout == "katbi\tk.t.b+past+pl\n\nxyz\t+?\n\nkkk\t+?\n\n"
    assert result.exit_code == 0


def test_generate_reads_tags():
    lines = "k.t.b+past+pl\nk.t.b+past+future\ns.m.k+future\n"
    result = run("generate", "-g", TOY, "--format", "flookup", input=lines)
    assert result.stdout == "k.t.b+past+pl\tkatbi\n\nk.t.b+past+future\t+?\n\ns.m.k+future\t+?\n\n"
    assert result.exit_code == 0
    assert "\tkatbi\t" in run("generate", "-g", TOY, "k.t.b+past", "pl").stdout


def test_flookup_gives_homonyms_once(write):
    table = write("root\tcategory\tgloss\nk.t.b\tpast\tscribble\n", "more.tsv")
    arguments = ("parse", "-g", TOY, "--lexicon", table)
    assert run(*arguments, input="katbi\n").stdout.count("\n") == 2
    assert run(*arguments, "--format", "flookup", input="katbi\n").stdout.count("k.t.b") == 1


def test_a_bad_line_is_reported_each_time():
    result = run("parse", "-g", TOY, "--format", "json", input="xyz\nkatbi\nxyz\n")
    answers = [json.loads(line) for line in result.stdout.splitlines()]
    assert ["error" in answer for answer in answers] == [True, False, True]
    assert [line.split(":")[1] for line in result.stderr.splitlines()] == [" line 1", " line 3"]


def test_a_blank_line_is_answered_and_is_no_fault():
    result = run("parse", "-g", TOY, "--format", "flookup", input="\n \n")
    assert result.stdout == "\t+?\n\n \t+?\n\n"
    assert "empty" not in result.stderr


def test_the_memo_is_bounded_and_changes_no_answer(monkeypatch):
    lookup = Words(dpm.load(TOY)._language, None, "fallback", "tsv")
    words = [f"{a}a{b}{c}i" for a in "ktbms" for b in "ktbmsx" for c in "ktbms"] * 2
    block = Block(1, "".join(word + "\n" for word in words).encode())
    expected = b"".join(reply.output for reply in blocks.Batch(lookup).answer(block))
    monkeypatch.setattr(blocks, "MEMO_BYTES", 2000)
    monkeypatch.setattr(blocks, "_FAULT_BYTES", 2000)
    monkeypatch.setattr(blocks, "_PART_BYTES", 70)
    small = blocks.Batch(lookup)
    assert b"".join(reply.output for reply in small.answer(block)) == expected
    assert len(small._faults) < 25


@pytest.mark.parametrize("module", ["memo", "_speedups"])
def test_a_memo_keeps_answers_until_it_is_full(module):
    memo, asked = pytest.importorskip(f"dpm.lookup.{module}").Memo(4000), []

    def shout(line):
        asked.append(line)
        return None if line == b"hard" else line.upper()

    assert memo.answer(b"a\n\na\nhard\nb\n", 0, shout, 99) == (b"AA", 5)
    memo.add(b"hard", b"!")
    assert memo.answer(b"a\n\na\nhard\nb\n", 5, shout, 99) == (b"!B", 12)
    assert memo.answer(b"a\nb\na\n", 0, shout, 1) == (b"AB", 4)
    assert asked == [b"a", b"", b"hard", b"b"]
    many = [b"w%d" % n for n in range(999)] + [b"x" * 5000]
    assert memo.answer(b"\n".join(many) + b"\n", 0, shout, 9999)[0] == b"".join(many).upper()
    assert memo.answer(b"a\n", 0, shout, 99) == (b"A", 2)
    assert asked[-1] == b"a"


def test_a_lookup_can_be_sent_to_a_worker():
    lookup = pickle.loads(pickle.dumps(Words(dpm.load(TOY)._language, "script", "none", "json")))
    assert [result.form for result in lookup.results("katbi")] == ["κτβι"]


@pytest.mark.parametrize("engine", ["compiled", "guided"])
def test_jobs_keep_the_order_and_the_line_numbers(engine):
    data = "".join(WORDS[n * n % 11 % 8] + "\n" for n in range(30_000)).encode() + b"\xff\nkatbi"
    parse = ("parse", "-g", TOY, "--engine", engine)
    one, three = (spawn(*parse, "--jobs", jobs, input=data) for jobs in (1, 3))
    assert one.stdout.count(b"\n") >= 30_002
    assert (three.returncode, three.stdout, three.stderr) == (0, one.stdout, one.stderr)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_line_is_answered_at_once_and_a_closed_pipe_ends_quietly(jobs):
    command = [sys.executable, "-m", "dpm", "parse", "-g", TOY, "--jobs", jobs]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, cwd=ROOT, bufsize=0, **pipes) as process:
        # A missing answer would otherwise hang the test.
        watchdog = threading.Timer(60, process.kill)
        watchdog.daemon = True
        watchdog.start()
        for word in (b"katbi", b"mikatbi", b"kkk"):
            process.stdin.write(word + b"\n")
            assert process.stdout.readline().startswith(word + b"\t")
        process.stdout.close()
        with pytest.raises(BrokenPipeError):
            while True:
                process.stdin.write(b"katbi\n" * 1000)
        status, said = process.wait(), process.stderr.read().splitlines()
        watchdog.cancel()
    # Without the extension, a batch that has grown long rightly says so.
    if not importlib.util.find_spec("dpm.lookup._speedups"):
        said = [line for line in said if b"far slower than it could be" not in line]
    assert (status, said) == (0, [])
