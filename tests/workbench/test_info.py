"""`dpm info`."""

import json

from tests.support import TOY, run


def test_text():
    lines = run("info", TOY).stdout.splitlines()
    assert lines[1:-2] == [
        "categories  categories = past | future",
        "            categories = sg | pl",
        "            4 cells",
        "segments    a e i",
        "            k t b m s ts ʔ",
        "spellings   sound script",
        "lexicon     3 entries, 3 roots",
    ]
    assert lines[-2].startswith("oracle      8 proofs, ")
    assert lines[-1] == "            acyclic: solved clauses for every root"


def test_json_counts_the_lexicon_that_is_asked_for(write):
    more = write("root,category\nt.k.m,past\nt.k.m,future\n", "more.csv")
    facts = json.loads(run("info", TOY, "--no-lexicon", "--lexicon", more, "--format=json").stdout)
    assert facts["lexicon"] == {"entries": 2, "roots": 1}
    assert facts["categories"][0] == {"type": "categories", "members": ["past", "future"]}


def test_the_search_engine_has_no_oracle():
    assert run("info", TOY, "--engine", "search").stdout.endswith("3 entries, 3 roots\n")
