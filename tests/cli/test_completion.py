"""Shell completion, and the examples in --help."""

import os

import pytest
from click.shell_completion import ShellComplete

from dpm.cli.main import cli
from tests.support import copy_toy, run, spawn


def offers(*words):
    completer = ShellComplete(cli, {}, "dpm", "_DPM_COMPLETE")
    return [item.value for item in completer.get_completions(list(words[:-1]), words[-1])]


@pytest.fixture
def toy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return copy_toy(tmp_path)


def test_the_shell_gets_its_answer():
    asked = {"_DPM_COMPLETE": "bash_complete", "COMP_WORDS": "dpm parse -g heb", "COMP_CWORD": "3"}
    assert b"plain,hebrew\n" in spawn(env={**os.environ, **asked}).stdout


def test_grammars_that_ship_and_files(toy):
    assert offers("generate", "-g", "to") == ["tonkawa", "toy.mcuf"]
    assert offers("info", "toy") == ["toy.mcuf"]


def test_spellings_and_categories_come_without_a_compile(toy):
    assert offers("parse", "-g", "toy.mcuf", "--spelling", "s") == ["sound", "script"]
    assert offers("paradigm", "-g", "toy.mcuf", "ktb", "sg,p") == ["sg,past", "sg,pl"]
    assert not (toy.parent / "build").exists()


@pytest.mark.parametrize("name", cli.list_commands(None))
def test_every_command_completes_what_it_takes(name, toy):
    expected = {
        "grammar": ("tonk", "tonkawa"),
        "grammar_argument": ("tonk", "tonkawa"),
        "category": ("sg&~(pa", "sg&~(past"),
        "features": ("V;F", "V;FUT"),
        "spelling": ("sc", "script"),
        "input_spelling": ("sc", "script"),
        "limits": ("ste", "steps=1000000"),
    }
    command = cli.get_command(None, name)
    context = command.make_context(name, ["-g", "toy.mcuf"], resilient_parsing=True)
    for parameter in command.params:
        if parameter.name in expected:
            typed, whole = expected[parameter.name]
            assert [item.value for item in parameter.shell_complete(context, typed)] == [whole]
        elif "FILE" in (parameter.metavar or ""):
            assert [item.type for item in parameter.shell_complete(context, "")] == ["file"]


def test_a_faulty_grammar_offers_nothing(write):
    assert offers("parse", "-g", str(write("a := .")), "--spelling", "") == []


@pytest.mark.parametrize("name", cli.list_commands(None))
def test_each_help_has_an_example(name):
    assert f"dpm {name}" in run(name, "--help").stdout.partition("Example")[2]
