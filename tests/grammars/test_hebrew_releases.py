"""What the first release gave for a Hebrew root, table or word, dpm still gives."""

import pytest

import dpm

CITED = "past&third&sg&masc"


@pytest.fixture(scope="module")
def bare():
    return dpm.load("hebrew", use_lexicon=False)


@pytest.mark.parametrize(
    ("root", "binyan", "form"),
    [
        ("m.m.ʃ", "b1", "mamaʃ"),
        ("t.j.s.r", "b3", "tijser"),
        ("ħ.m.w", "b1", "χamav"),
        ("t.ħ.l.p", "b5", "hitχlif"),
        ("ʔ.l.r.g.ṭ", "b3", "ʔilrget"),
    ],
)
def test_an_unlikely_root_has_its_forms_but_is_not_guessed(bare, write, root, binyan, form):
    assert bare.generate(root, f"{binyan}&{CITED}")[0].form == form
    assert root not in {result.root for result in bare.parse(form)}
    table = write(f"root,category\n{root},{binyan}\n", "verbs.csv")
    listed = dpm.load("hebrew", use_lexicon=False, lexicons=[table])
    verbs = listed.parse(form, category="verb")
    assert {(r.root, r.known) for r in verbs} == {(root, True)}
    assert listed.parse(form)[: len(verbs)] == verbs


def test_only_a_row_that_names_its_class_has_the_sounds_of_a_loan(write):
    rows = "root,category,class\nt.q.t.b,b3,\ns.n.k.r.n,b3,\nd.b.g.b,b3,strong\nṭ.r.k.z,b3&weak,\n"
    listed = dpm.load("hebrew", use_lexicon=False, lexicons=[write(rows, "verbs.csv")])
    for root, form in [
        ("t.q.t.b", "tiktev"),
        ("s.n.k.r.n", "sinkren"),
        ("d.b.g.b", "dibgeb"),
        ("ṭ.r.k.z", "tirχez"),
    ]:
        found = [(r.form, r.category, r.lemma) for r in listed.generate(root, CITED)]
        assert found == [(form, f"b3&{CITED}", form)]


@pytest.mark.parametrize(
    ("word", "first", "variant"),
    [
        ("נתקשר", "b7&fut&first&pl", "התקשר"),
        ("ונשתתף", "ve&b7&fut&first&pl", "והשתתף"),
        ("ברכתם", "b1&past&second&pl&masc", "בירכתם"),
        ("היפנו", "b2&imperative&second&pl", "הפנו"),
    ],
)
def test_the_form_that_was_typed_comes_before_a_variant_reading(hebrew, word, first, variant):
    results = hebrew.parse(word)
    assert (results[0].form, results[0].category) == (word, first)
    assert variant in {result.form for result in results}
    assert hebrew.parse(word, spelling="ipa")[0].category == first


def test_it_does_so_in_running_text_too(hebrew):
    [token] = hebrew.parse_text("נתקשר")
    assert token.results[0].category == "b7&fut&first&pl"


def test_a_b2_future_in_w_may_lack_its_yod(hebrew):
    assert "b2&fut&third&sg&masc" in {result.category for result in hebrew.parse("ילווה")}
