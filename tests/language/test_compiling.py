"""`dpm compile` shares a large grammar's paradigms among processes, which changes no file."""

import os

import pytest

from dpm.language import compiling
from tests.support import run


@pytest.fixture
def apart(monkeypatch):
    """The jobs that other processes have done."""
    done, compile_apart = set(), compiling.compile_apart

    def noting(*arguments):
        done.update(compile_apart(*arguments))
        return done

    monkeypatch.setattr(compiling, "_WORTH_SHARING", 0)
    monkeypatch.setattr("dpm.cli.commands.compile.compile_apart", noting)
    return done


def oracles(path):
    return {file.name: file.read_bytes() for file in path.with_name("build").glob("*.dpm")}


def test_the_oracles_are_those_of_one_process(copy, request):
    path = copy()
    alone, files = run("compile", path), oracles(path)
    for name in files:
        os.remove(path.with_name("build") / name)
    done = request.getfixturevalue("apart")
    assert run("compile", path).stdout == alone.stdout
    assert oracles(path) == files and len(done) == len(files) == 3


def test_a_mistake_in_a_part_is_told_once(copy, apart):
    path = copy(":- part('broken').\n")
    path.with_name("broken.mcuf").write_text("word(X := .\n")
    result = run("compile", path)
    assert result.exit_code == 2 and result.stderr.count("declares no paradigm") == 1
    assert len(apart) == 3
