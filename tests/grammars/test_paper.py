"""The listing of Walther (1998), as printed, on every engine."""

import shutil

import pytest

import dpm
from dpm.morphology.ranking import disharmony
from dpm.morphology.words import Word
from tests.support import ENGINES


@pytest.fixture(scope="module", params=ENGINES)
def listing(request, paper):
    return dpm.load(paper, engine=request.param)


def test_it_derives_six_forms_and_no_other(listing):
    forms = {result.form for result in listing.generate("g.m.r")}
    assert forms == {"gamar", "gamra", "gomer", "gomeret", "gomrim", "jigmeru"}


def test_jigmeru_parses_with_the_gloss_of_the_letter_tree(listing):
    (result,) = listing.parse("jigmeru", guesses="all")
    assert (result.root, result.category) == ("g.m.r", "b1&fut&third&pl")
    assert (result.gloss, result.known) == ("FINISH", True)


@pytest.mark.parametrize("loser", ["jigomru", "gamera", "gomerim"])
def test_a_loser_does_not_parse(listing, loser):
    assert listing.parse(loser, guesses="all") == []


def test_an_unknown_root_is_a_guess(listing):
    (result,) = listing.parse("lamda")
    assert (result.root, result.gloss, result.known) == ("l.m.d", None, False)
    assert listing.parse("lamda", guesses="none") == []


def test_jigmeru_scores_5477_against_5525(paper):
    grammar = dpm.load(paper, engine="search")
    model, language = grammar._session.source.model, grammar._session.resources
    word = Word(model, language.alphabet.read("g.m.r"), language.categories.read("b1&fut&third&pl"))
    scores = sorted({disharmony(model, word.positions(proof)) for proof in word.proofs()})
    assert scores[:2] == [5477, 5525]


@pytest.mark.parametrize("engine", ENGINES)
def test_the_letter_tree_may_be_proved_apart_from_the_oracle(paper, tmp_path, engine):
    shutil.copy(paper.with_name("listing.mcuf"), tmp_path)
    path = tmp_path / "apart.mcuf"
    path.write_text(paper.read_text() + "\n:- lexicon(root_letter_tree).\n")
    inside, apart = dpm.load(paper), dpm.load(path, engine=engine)
    for root in ("g.m.r", "g.d.r", "l.m.d"):
        assert set(apart.generate(root)) == set(inside.generate(root)) != set()
    for word in ("jigmeru", "gadra", "lamda"):
        assert apart.parse(word, guesses="all") == inside.parse(word, guesses="all") != []
    assert not dpm.load(path, engine=engine, use_lexicon=False).parse("jigmeru")[0].known
    assert (
        dpm.load(path)._session.build.main.counts.proofs < inside._session.build.main.counts.proofs
    )
