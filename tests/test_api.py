"""The public API, and how a lexicon narrows its answers."""

import pickle

import pytest

import dpm
from tests.support import ENGINES, TOY


@pytest.fixture(scope="module", params=ENGINES)
def toy(request):
    return dpm.load(TOY, engine=request.param)


def test_a_result_has_every_field(toy):
    (result,) = toy.parse("κτβι")
    assert (result.form, result.pronunciation, result.lemma) == ("κτβι", "katbi", "κτβ")
    assert (result.root, result.category, result.gloss) == ("k.t.b", "past&pl", "write")
    assert result.known


def test_parse_prints_in_the_spelling_that_is_asked_for(toy):
    assert [result.form for result in toy.parse("katbi", spelling="script")] == ["κτβι"]


def test_a_listed_root_takes_only_its_categories_and_is_no_guess(toy):
    assert [result.category for result in toy.generate("s.m.k")] == ["past&sg", "past&pl"]
    assert toy.parse("mismek", guesses="all") == []


def test_every_split_of_a_word_into_segments_is_tried(toy):
    assert {result.root for result in toy.parse("katsi")} == {"k.t.s"}
    assert {result.root for result in toy.parse("katski")} == {"k.ts.k"}


def test_a_lemma_stands_for_its_root(toy):
    assert toy.generate(lemma="katev") == toy.generate(lemma="κτβ") == toy.generate("k.t.b")
    assert toy.generate(lemma="katbi") == []


def test_guesses_come_only_without_a_known_root_unless_asked_for(hebrew):
    known, everything = hebrew.parse("גמרו"), hebrew.parse("גמרו", guesses="all")
    assert all(result.known for result in known)
    assert everything[: len(known)] == known
    assert {result.known for result in everything[len(known) :]} == {False}


def test_a_category_denotes_exactly_the_cells_of_its_result(hebrew):
    for result in hebrew.parse("tiχtov") + hebrew.parse("tiχmod", guesses="all"):
        assert result.form in {r.form for r in hebrew.generate(result.root, result.category)}


def test_more_entries_come_from_a_table(write):
    table = write("root\tcategory\tgloss\nm.t.k\tfuture\tsweeten\n", "more.tsv")
    both, alone = (dpm.load(TOY, lexicons=[table], use_lexicon=use) for use in (True, False))
    assert [both.parse(word)[0].gloss for word in ("mimtek", "katev")] == ["sweeten", "write"]
    assert [alone.parse(word)[0].gloss for word in ("mimtek", "katev")] == ["sweeten", None]


def test_grammars_and_results_can_be_pickled(toy):
    results = toy.parse("katbi")
    assert pickle.loads(pickle.dumps(toy)).parse("katbi") == pickle.loads(pickle.dumps(results))


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: dpm.load("klingon"), dpm.FileError),
        (lambda: dpm.load(TOY.with_suffix(".tsv")), dpm.GrammarError),
        (lambda: dpm.load(TOY, engine="fast"), dpm.InputError),
        (lambda: dpm.load(TOY).generate("k.t.b", "past&future"), dpm.InputError),
        (lambda: dpm.load(TOY).generate(), dpm.InputError),
        (lambda: dpm.load(TOY).generate(["k", "t", "b"]), dpm.InputError),
        (lambda: dpm.load(TOY).generate(("k", "t", "b")), dpm.InputError),
        (lambda: dpm.load(TOY).parse(b"katbi"), dpm.InputError),
        (lambda: dpm.load(TOY).parse("katbi", spelling="runes"), dpm.InputError),
        (lambda: dpm.load(TOY, limits={"word_length": 3}).parse("katbi"), dpm.LimitError),
    ],
)
def test_errors_are_one_family(call, error):
    with pytest.raises(error) as raised:
        call()
    assert isinstance(raised.value, dpm.DpmError)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
