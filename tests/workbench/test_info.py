"""`dpm info`."""

import json

import pytest

from tests.support import TOY, copy_toy, run


def test_text():
    lines = run("info", TOY).stdout.splitlines()
    assert lines[1:-4] == [
        "categories  categories = past | future",
        "            categories = sg | pl",
        "            4 cells",
        "segments    a e i",
        "            k t b m s ts ʔ",
        "spellings   sound script",
        "lexicon     3 entries, 3 roots",
    ]
    assert lines[-4].startswith("oracle      8 proofs, ")
    assert lines[-3] == "            acyclic: solved clauses for every root"


def test_json_counts_the_lexicon_that_is_asked_for(write):
    more = write("root,category\nt.k.m,past\nt.k.m,future\n", "more.csv")
    facts = json.loads(run("info", TOY, "--no-lexicon", "--lexicon", more, "--format=json").stdout)
    assert facts["lexicon"] == {"entries": 2, "roots": 1}
    assert facts["categories"][0] == {"type": "categories", "members": ["past", "future"]}


def test_the_search_engine_has_no_oracle():
    assert run("info", TOY, "--engine", "search").stdout.endswith("3 entries, 3 roots\n")


def test_the_cache_is_all_of_the_files(tmp_path):
    facts = json.loads(run("info", copy_toy(tmp_path), "--format=json").stdout)
    sizes = [file.stat().st_size for file in (tmp_path / "build").iterdir()]
    assert facts["oracle"]["cache_bytes"] == sum(sizes) > facts["oracle"]["bytes"]


def test_it_names_the_extension():
    pytest.importorskip("dpm.lookup._speedups")
    assert run("info", TOY).stdout.endswith("lookups     by the C extension\n")


def test_a_missing_extension_is_named_here_and_once_in_a_long_batch(monkeypatch):
    monkeypatch.setattr("dpm.lookup.native._INTERFACE", -1)
    cause = "since the C extension is missing"
    assert cause in run("info", TOY).stdout
    for options in ([], ["--text"]):
        assert run("parse", "-g", TOY, *options, input="katev\n" * 60_000).stderr.count(cause) == 1
        assert not run("parse", "-g", TOY, *options, input="katev\n" * 60).stderr
