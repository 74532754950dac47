"""Words as prose has them. The analyses are model-labelled."""

import pytest

import dpm


@pytest.fixture(scope="module")
def grammar():
    return dpm.load("hebrew")


@pytest.mark.parametrize(
    ("word", "lemma", "category"),
    [
        ("שכתב", "כתב", "she&b1&past&third&sg&masc"),
        ("שמר", "שמר", "b1&past&third&sg&masc"),
        ("שתחליט", "החליט", "she&b5&fut&third&sg&fem"),
        ("מחושבים", "חושב", "b4&pres&pl&masc"),
        ("סרבה", "סירב", "b3&past&third&sg&fem"),
        ("ציוה", "ציווה", "b3&past&third&sg&masc"),
        ("ליצג", "ייצג", "b3&infinitive"),
        ("עשוייה", "עשה", "b1&passive_participle&sg&fem"),
        ("המצויים", "מצא", "ha&b1&passive_participle&pl&masc"),
        ("לכשהגיע", "הגיע", "le&kshe&b5&past&third&sg&masc"),
    ],
)
def test_the_likeliest_analysis_is_first(grammar, word, lemma, category):
    first = grammar.parse(word)[0]
    assert (first.lemma, first.category) == (lemma, category)


@pytest.mark.parametrize(
    "root", ["ʔ.p.p", "d.l.l", "tʃ.w.ṭ.ṭ", "dʒ.r.d", "q.tʃ.h", "j.ʕ.b", "b.ʕ.ʕ"]
)
def test_every_pointed_form_parses_back(grammar, root):
    for form in grammar.generate(root, spelling="pointed"):
        found = grammar.parse(form.form, guesses="all", spelling="pointed")
        roots = [[slot.strip("()").split(";") for slot in r.root.split(".")] for r in found]
        assert any(all(map(list.__contains__, slots, root.split("."))) for slots in roots), form


@pytest.mark.parametrize(("form", "wins"), [("gaˈmarti", True), ("gamarˈti", False)])
def test_a_form_wins_only_with_the_right_stress(grammar, form, wins):
    assert ("wins for" in str(grammar.explain("g.m.r", "b1&past&first&sg", form=form))) == wins
