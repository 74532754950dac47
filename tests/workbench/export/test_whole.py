"""The export of several paradigms and their rules, run in the real foma and HFST."""

import pytest

import dpm
from dpm.lookup.results import label_of
from dpm.lookup.tags import tags
from dpm.workbench.export import guesser
from tests.support import ROOT, run

WHOLE = ROOT / "tests" / "grammars" / "whole.mcuf"


def analyses(words):
    grammar = dpm.load(WHOLE)
    results = [result for word in words for result in grammar.parse(word, guesses="none")]
    return sorted({(r.root + text, r.form) for r in results for text in tags(label_of(r))})


@pytest.mark.parametrize("most_listed", [4000, 1])
def test_every_paradigm_and_derived_stem_is_there(peer, monkeypatch, most_listed):
    monkeypatch.setattr(guesser, "_MOST_LISTED_CELLS", most_listed)
    words = ["domi", "tuka", "tukisa", "tukiseri", "domluun", "tukoti", "man"]
    expected = analyses(words)
    assert {form for _, form in expected} == set(words)
    parsed, generated = peer(expected, WHOLE, also=["tukis", "tukisisa", "domdom"])
    assert parsed == generated == expected


def test_what_is_left_out_is_named():
    assert run("export", WHOLE).stderr.splitlines()[-2:] == [
        "dpm: the export leaves out compounds (compound)",
        "dpm: the export leaves out words that take a rule twice (causative)",
    ]
    notes = run("export", WHOLE, "--limit", "exported_stems=1").stderr
    assert "stems past --limit exported_stems=1 (" in notes and "agent from step 1 on" in notes


def test_a_paradigm_by_itself():
    verbs = run("export", WHOLE, "--paradigm", "verb").stdout
    assert "+past" in verbs and "+pl" not in verbs
    assert "did you mean 'verb'" in run("export", WHOLE, "--paradigm", "verbs").stderr


def test_a_guesser_says_which_paradigms_it_has():
    first = run("export", WHOLE, "--guesser")
    assert "--paradigm adds verb" in first.stderr and "+past" not in first.stdout
    both = run("export", WHOLE, "--guesser", "--paradigm", "nominal", "--paradigm", "verb").stdout
    assert "+past" in both and "+pl" in both
