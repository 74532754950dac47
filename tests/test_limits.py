"""Each limit refuses under a cap on time and memory, and a loop is named with file and line."""

import json
import os
import re

import pytest

import dpm
from dpm.limits import Limits
from tests import runaways
from tests.children import capped, needs_linux
from tests.support import ENGINES, ROOT, TOY, copy_toy, run

# Loops run to lower limits here. DPM_FULL_LIMITS=1 leaves the usual ones, which takes minutes.
LOWER = ["--limit", "steps=12000", "--limit", "depth=500"] * ("DPM_FULL_LIMITS" not in os.environ)


def refusal(name, value=None):
    value = value or Limits._field_defaults[name]
    return f"past the limit {name}={value}; raise it with --limit {name}=N"


@pytest.fixture(scope="module", autouse=True)
def warm(tmp_path_factory):
    """Import the compiler once, and not in every child."""
    run("compile", copy_toy(tmp_path_factory.mktemp("warm")))


@pytest.fixture
def toy_with(tmp_path):
    def changed(more):
        path = copy_toy(tmp_path)
        path.write_text(path.read_text("utf-8") + more, "utf-8")
        return path

    return changed


def partitions(count):
    return "".join(f"wide = on{n} | off{n}.\n" for n in range(count))


# The limit, more text for the toy grammar, and the command.
PAST = {
    "a word": ("word_length", "", ["parse", "a" * 1_000_000]),
    "a lemma": ("word_length", "", ["generate", "--lemma", "a" * 1_000_000]),
    "a form": ("word_length", "", ["explain", "k.t.b", "past", "--form", "a" * 1_000_000]),
    "a dotted root": ("root_length", "", ["generate", "k." * 500_000 + "k"]),
    "a root of many readings": ("root_length", "", ["generate", "ts" * 500_000]),
    "equivalents": ("readings", ":- equivalent('q', 't').", ["parse", "q" * 300]),
    "an endless table": ("file_size", "", ["parse", "katbi", "--lexicon", "/dev/zero"]),
    "an endless test": ("file_size", "", ["test", "/dev/zero"]),
    "a category": ("nesting", "", ["generate", "k.t.b", "(" * 100_000 + "past"]),
    "a goal": ("nesting", "", ["query", "~" * 5000 + "past"]),
    "a term": ("nesting", "deep := " + "left:" * 5000 + "stop.", ["compile"]),
    "a list": ("nesting", "deep := " + "[" * 5000 + "]" * 5000 + ".", ["compile"]),
    "partitions": ("types", partitions(60), ["compile"]),
    "an open root": ("candidates", "", ["paradigm", ".".join(["(k;t;b;m)"] * 50)]),
    "a lexicon clause": (
        "candidates",
        ":- lexicon(all). all([_, _, _, _, _, _, _, _, _, _, _, _]) := cat:sem:'X'.",
        ["parse", "katbi"],
    ),
}


@needs_linux
@pytest.mark.parametrize("case", PAST)
def test_far_past_a_limit(toy_with, case):
    name, more, arguments = PAST[case]
    status, _, said = capped(*arguments, "-g", toy_with(more) if more else TOY)
    assert status == 2
    assert refusal(name) in said
    assert len(said) < 1000, "the message repeats the whole input"


@pytest.mark.parametrize(
    ("name", "enough", "more", "arguments"),
    [
        ("word_length", 7, "", ["parse", "miktevi"]),
        ("root_length", 3, "", ["generate", "k.t.b", "--no-lexicon"]),
        ("readings", 2, ":- equivalent('q', 't').", ["parse", "qatbi"]),
        ("file_size", TOY.stat().st_size, "", ["parse", "katbi"]),
        ("nesting", 150, "", ["generate", "k.t.b", "~" * 150 + "past"]),
        ("types", 64, partitions(6), ["generate", "k.t.b"]),
    ],
)
def test_the_option_moves_a_limit(toy_with, name, enough, more, arguments):
    arguments = [*arguments, "-g", toy_with(more), "--engine", "search", "--limit"]
    assert run(*arguments, f"{name}={enough}").exit_code == 0
    assert refusal(name, enough - 1) in run(*arguments, f"{name}={enough - 1}").stderr


@pytest.mark.parametrize("name", ["steps", "depth", "candidates"])
def test_a_search_that_is_cut_short_gives_no_partial_answer(name):
    with pytest.raises(dpm.LimitError, match=rf"toy\.mcuf:\d+:\d+: .*{refusal(name, 2)}"):
        dpm.load(TOY, engine="search", limits={name: 2}).generate("k.t.b")


def test_includes_nest_no_deeper_than_terms(write):
    paths = [write(f":- include('{n + 1}').", f"{n}.mcuf") for n in range(102)]
    with pytest.raises(dpm.LimitError, match="includes are nested too deeply"):
        dpm.load(paths[0])


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("step=5", "did you mean 'steps'?"),
        ("steps", "is not NAME=N"),
        ("steps=0", "must be a positive whole number"),
        ("nesting=5000", "can be raised to 1000 at most"),
    ],
)
def test_a_faulty_option(option, message):
    result = run("parse", "-g", TOY, "katbi", "--limit", option)
    assert result.exit_code == 2
    assert message in result.stderr


def test_the_docs_give_every_limit_with_its_value():
    page = (ROOT / "docs" / "reference" / "input.md").read_text("utf-8")
    rows = re.findall(r"^\| `(\w+)` \| ([\d,]+) \|", page, re.M)
    assert {name: int(value.replace(",", "")) for name, value in rows} == Limits()._asdict()


@needs_linux
@pytest.mark.parametrize("length", [401, 1_000_000])
@pytest.mark.parametrize("engine", ENGINES)
def test_the_line_after_a_long_word_is_answered(engine, length):
    arguments = ("parse", "-g", TOY, "--engine", engine, "--format", "json")
    status, output, said = capped(*arguments, input="a" * length + "\nkatbi\n")
    refused, answered = map(json.loads, output.splitlines())
    assert (status, refused["results"], answered["results"][0]["root"]) == (0, [], "k.t.b")
    assert refusal("word_length") in refused["error"]
    assert said.startswith("dpm: line 1: ")


def assert_named(folder, kind, *arguments):
    path, lines = runaways.save(folder, kind)
    status, output, said = capped(*arguments, "-g", path, *LOWER)
    found = re.search(r"toy\.mcuf:(\d+):\d+: (error: )?culprit/\d .* past the limit", output + said)
    assert found, output + said
    assert (status, int(found[1]) in lines) == (2, True)


@needs_linux
@pytest.mark.parametrize("command", ["compile", "check"])
@pytest.mark.parametrize("kind", runaways.LOOPS)
def test_every_loop_is_named(tmp_path, kind, command):
    assert_named(tmp_path, kind, command)


@needs_linux
@pytest.mark.parametrize("kind", ["left recursion", "growing words that branch", "a spelling"])
def test_the_search_engine_names_a_loop_in_both_directions(tmp_path, kind):
    assert_named(tmp_path, kind, "generate", "k.t.b", "--engine", "search")
    if kind != "growing words that branch":
        assert_named(tmp_path, kind, "parse", "katev", "--engine", "search")


ON_ANY_ENGINE = ["generate k.t.b", "parse katev", "explain k.t.b past", "explain katev"]
ON_ANY_ENGINE += ["paradigm k.t.b", "export", "test forms.tsv"]


@needs_linux
@pytest.mark.parametrize(
    "command",
    [
        *(f"{command} --engine {engine}" for command in ON_ANY_ENGINE for engine in ENGINES),
        *("explain k.t.b sg --form katb", "query ending", "info", "draw", "draw --word katev"),
    ],
)
def test_every_command_and_engine_names_a_loop(tmp_path, write, monkeypatch, command):
    write("root,category,form\nk.t.b,past&sg,katev\n", "forms.tsv")
    monkeypatch.chdir(tmp_path)
    assert_named(tmp_path, "mutual recursion", *command.split())
