"""A grammar that is not finite-state: listed roots are compiled ahead, and guesses interpreted."""

import json
import re

import pytest

import dpm
from dpm.engines.search import Search
from dpm.oracle.compiler import Compiler
from tests.support import ENGINES, ROOT, run

# Each is longer than the roots that are compiled whatever the lexicon holds.
LISTED, ALIKE, OTHER = "perpustakaanku", "kerlustamaanmu", "kewarganegaraan"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("partial")
    text = (ROOT / "grammars" / "indonesian.mcuf").read_text("utf-8")
    (folder / "copy.mcuf").write_text(text, "utf-8")
    for root in (LISTED, ALIKE, OTHER):
        (folder / f"{root}.csv").write_text(f"root,gloss\n{root},listed\n", "utf-8")
    return folder


@pytest.fixture(scope="module")
def compiled_ahead(folder):
    result = run("compile", folder / "copy.mcuf", "--lexicon", folder / f"{LISTED}.csv")
    assert result.exit_code == 0
    return result.stdout


@pytest.fixture
def load(folder, compiled_ahead):
    return lambda root, engine="compiled": dpm.load(
        folder / "copy.mcuf", lexicons=[folder / f"{root}.csv"], engine=engine
    )


def plural(grammar, root):
    return [(r.root.replace(".", ""), r.category, r.known) for r in grammar.parse(f"{root}-{root}")]


def test_compile_and_info_name_the_kind_and_the_clause(folder, compiled_ahead):
    for said in (compiled_ahead, run("info", folder / "copy.mcuf").stdout):
        assert "partial, for listed roots" in said
        assert re.search(r"does not close, since\s+\S*copy.mcuf:\d+:\d+:\s+stem/2", said)
    oracle = json.loads(run("info", folder / "copy.mcuf", "--format", "json").stdout)["oracle"]
    assert oracle["kind"] == "partial" and oracle["longest_root"] < len(LISTED)


@pytest.mark.parametrize("engine", ["guided", "compiled"])
@pytest.mark.parametrize("root", [LISTED, ALIKE])
def test_a_kept_shape_needs_neither_compiler_nor_search(load, monkeypatch, root, engine):
    monkeypatch.delattr(Compiler, "partial")
    monkeypatch.delattr(Search, "__init__")
    grammar = load(root, engine)
    assert plural(grammar, root) == [(root, "pl", True)]
    assert [r.form for r in grammar.generate(root)] == [root, f"{root}-{root}"]


def test_a_new_shape_is_compiled_once_and_the_old_are_kept(load, monkeypatch):
    monkeypatch.delattr(Search, "__init__")
    assert plural(load(OTHER), OTHER) == [(OTHER, "pl", True)]
    monkeypatch.delattr(Compiler, "partial")
    for root in (OTHER, LISTED):
        assert plural(load(root), root) == [(root, "pl", True)]


@pytest.mark.parametrize("engine", ENGINES)
def test_guesses_reach_past_the_oracle(load, engine):
    grammar, unlisted = load(LISTED, engine), "ketidakadilannya"
    for root in ("buku", unlisted):
        assert plural(grammar, root) == [(root, "pl", False)]
    assert grammar.parse(f"{unlisted}-{unlisted}", guesses="none") == []
    assert grammar.parse("buku-buka") == []
    assert [r.form for r in grammar.generate(unlisted, "pl")] == [f"{unlisted}-{unlisted}"]
