"""The workbench across paradigms and rules."""

import json

import dpm
from tests.language.conftest import WHOLE
from tests.support import run


def said(command, *arguments):
    return run(command, "-g", WHOLE, *arguments).stdout


def test_explain_has_a_tableau_for_each_step():
    for text in (said("explain", "tukiseri"), said("explain", "t.u.k.i.s.e.r", "pl")):
        assert "Step 1: t.u.k in verb&causative is tukis, which is a stem" in text
        assert [line.split()[1] for line in text.splitlines() if line.startswith("☞ ")] == [
            "tukis",
            "tukiser",
            "tukiseri",
        ]


def test_explain_finds_the_paradigm():
    assert "t.u.k in verb&past 'build'" in said("explain", "t.u.k", "past")
    assert "*tukat is no candidate" in said("explain", "t.u.k", "past", "--form", "tukat")
    assert "man is listed in pronoun&object, and does not inflect." in said("explain", "man")
    assert "which is joined to d.o.m by the rule compound" in said("explain", "katdomi")


def test_paradigm_lays_out_each_word_of_a_lemma():
    text = said("paradigm", "--lemma", "bala")
    assert all(form in text for form in ("‘ball’", "balai", "‘dance’", "balot"))
    assert "tukeri" in said("paradigm", "tuker") and "tukerun" not in said("paradigm", "tuker")
    assert "man" in said("paradigm", "mi")
    assert "sokot" in said("paradigm", "sok", "verb")


def test_draw_finds_the_paradigm():
    assert "tense/0" in said("draw", "past")
    assert said("draw", "--word", "tukisot").count('label="nucleus"') == 3
    assert run("draw", "-g", WHOLE, "--word", "man").exit_code == 1


def test_info_has_every_paradigm_and_rule():
    facts = json.loads(said("info", "--format", "json"))
    names = [each["paradigm"] for each in (facts, *facts["paradigms"])]
    assert names == ["nominal", "verb", "words"]
    assert "agent: agent -> noun & in_i" in said("info")


def test_a_sound_grammar_checks_clean():
    assert [p for p in dpm.check(WHOLE).problems if p.severity != "note"] == []


def test_check_looks_at_every_paradigm_and_row(copy):
    table = "lemma\tcategory\nsol\tverb\nsola\tverb&pl\nmi\tpronoun&subjectt\n"
    loser = ":- ranking(disharmony).\ntense := cat:past & segments([o, t, o, t], end).\n"
    found = [p for p in dpm.check(copy(loser, table)).problems if p.severity != "note"]
    assert [(p.file[-3:], p.severity) for p in found] == [
        ("cuf", "warning"),
        ("tsv", "warning"),
        ("tsv", "error"),
        ("tsv", "error"),
    ]
    assert "in no winning proof" in found[0].message and [p.line for p in found[1:]] == [2, 3, 4]


def test_check_names_the_rows_that_stay_ambiguous(copy):
    """A final d is heard only before a vowel, so the lemma alone cannot tell the root."""
    devoicing = ":- spelling(said).\nsaid('t') := is(d) & self:'+fin'.\n"
    table = "lemma\tcategory\tprincipal_parts\nrat\tnoun\t\nbat\tnoun\tbati\n"
    (note,) = [p for p in dpm.check(copy(devoicing, table)).problems if "tsv" in p.file]
    assert (note.line, note.severity) == (2, "note")
    assert "'rat' is read as r.a.d, but may be r.a.t (rati)" in note.message
