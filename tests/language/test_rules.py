"""Lexical rules and compounds."""

import json

import pytest

import dpm
from tests.language.conftest import WHOLE, brief
from tests.support import run


def test_rules_repeat_and_change_the_part_of_speech(whole):
    (result,) = whole.parse("tukisiseri")
    assert brief([result]) == [("tukisiseri", "tukisiser", "pl", "tukisiser")]
    assert (result.known, result.upos, result.origin) == (True, "NOUN", "t.u.k")
    assert [(s.rule, s.root, s.category, s.form) for s in result.steps] == [
        ("causative", "t.u.k", "verb&causative", "tukis"),
        ("causative", "t.u.k.i.s", "verb&causative", "tukisis"),
        ("agent", "t.u.k.i.s.i.s", "verb&agent", "tukisiser"),
    ]


def test_a_rule_says_whether_it_makes_a_lemma(whole):
    assert brief(whole.parse("tukisot")) == [("tukisot", "tukis", "verb&past", "tuka")]
    assert brief(whole.parse("tukerluun")) == [("tukerluun", "tukerlu", "adjective&pl", "tukerlu")]


def test_a_rule_gives_the_class(whole):
    assert not whole.parse("tukerun", guesses="none")
    assert not whole.parse("domlui", guesses="none")


def test_a_listed_word_beats_its_own_derivation(whole):
    assert [(r.gloss, r.steps) for r in whole.parse("baler")] == [("ballerina", ())]
    assert not whole.parse("baleri", guesses="none")


def test_a_cited_form_is_fitted_like_a_lemma_and_feeds_other_rules(whole):
    assert brief(whole.parse("tukoti")) == [("tukoti", "tukot", "pl", "tukot")]
    assert [s.rule for s in whole.parse("tukotlu")[0].steps] == ["deed", "having"]


def test_a_compound_has_the_class_of_its_head(whole):
    assert brief(whole.parse("domkatun")) == [("domkatun", "domkat", "pl", "domkat")]
    assert not whole.parse("domkati", guesses="none")
    (result,) = whole.parse("tukerdomkat")
    assert [(s.form, s.head) for s in result.steps] == [
        ("tuker", None),
        ("tuker", "d.o.m"),
        ("tukerdom", "k.a.t"),
    ]


@pytest.mark.parametrize("word", ["tukisiseri", "netukisot", "domkatun", "tukotlu", "man", "podi"])
def test_generate_takes_a_result_back(whole, word):
    for result in whole.parse(word):
        assert result in whole.generate(result.root, result.category)
        assert word in [
            r.form for r in whole.generate(result.root, result.category, guesses="none")
        ]


def test_a_derived_lemma_inflects(whole):
    assert [r.form for r in whole.generate(lemma="tuker")] == ["tuker", "tukeri"]


def test_rules_apply_to_a_users_stems(write):
    grammar = dpm.load(WHOLE, lexicons=[write("lemma,category,gloss\nsola,verb,sing\n", "my.csv")])
    assert [(r.lemma, r.gloss) for r in grammar.parse("soliseri")] == [("soliser", "sing+agent")]
    assert grammar.parse("soloti")[0].steps[0].rule == "deed"


def test_json_gives_the_steps():
    (result,) = json.loads(run("parse", "-g", WHOLE, "--format", "json", "katdom").stdout)[
        "results"
    ]
    assert result["steps"] == [
        {"rule": "compound", "root": "k.a.t", "category": "sg", "form": "kat", "gloss": "cat"}
        | {"head": "d.o.m"}
    ]


def test_rules_that_add_nothing_do_not_loop(copy):
    rules = (
        ":- rule(as_adjective, noun & sg, adjective).\n:- rule(as_noun, adjective & sg, noun).\n"
    )
    results = dpm.load(copy(rules), engine="search").parse("rus")
    assert [[s.rule for s in r.steps] for r in results] == [
        [],
        ["as_noun"],
        ["as_noun", "as_adjective"],
    ]


def test_a_long_word_ends_with_an_answer_or_a_limit():
    grammar = dpm.load(WHOLE)
    assert len(grammar.parse("tuk" + "is" * 40 + "a")[0].steps) == 40
    with pytest.raises(dpm.LimitError, match="root_length"):
        grammar.parse("tuk" + "is" * 150 + "a")


def test_too_many_derivations_meet_a_limit(copy):
    grammar = dpm.load(copy(":- rule(again, causative, verb, cost(1)).\n"), engine="search")
    assert len(grammar.parse("tukisisa")) == 4
    with pytest.raises(dpm.LimitError, match="derived in too many ways"):
        grammar.parse("tuk" + "is" * 14 + "a")
