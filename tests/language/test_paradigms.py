"""Several paradigms in one grammar, and words that do not inflect."""

import json
import pickle

import pytest

import dpm
from tests.language.conftest import WHOLE, brief
from tests.support import run

SOUNDS = """
:- include('prosody').
segment = vowel | consonant.
vowel = a | i | u.
consonant = k | m | n | t.
syllabic := vowel.
nonsyllabic := consonant.
shape := self:seg:segment.
"""
NOUNS = """
:- include('sounds').
:- paradigm(noun).
:- part('verbs').
categories = sg | pl.
noun(Root, Category) := word & cat:Category & segments(Root, ending).
ending := cat:sg & end.
ending := cat:pl & segments([i], end).
"""
# Its names are its own: `ending` and `categories` mean other things here.
VERBS = """
:- include('sounds').
:- paradigm(verb).
categories = sg | pl.
categories = past | future.
verb(Root, Category) := word & cat:Category & segments(Root, ending).
ending := cat:past & segments([u], end).
ending := cat:future & segments([i], end).
"""


@pytest.fixture
def parted(write):
    write(SOUNDS, "sounds.mcuf")
    write(VERBS, "verbs.mcuf")
    return write(NOUNS), write("root,category\nk.a.t,\nk.a.t,verb\nm.a.n,past\n", "words.csv")


def test_the_first_paradigm_comes_first_and_goes_unnamed(whole):
    assert brief(whole.parse("bala")) == [
        ("bala", "bala", "sg", "bala"),
        ("bala", "bal", "verb&present", "bala"),
    ]
    assert [r.upos for r in whole.parse("bala")] == ["NOUN", "VERB"]
    assert brief(whole.parse("rusi")) == [("rusi", "rus", "adjective&pl", "rus")]


@pytest.mark.parametrize(
    ("category", "expected"),
    [
        ("verb", ["verb&present"]),
        ("noun", ["sg"]),
        ("~noun", ["verb&present"]),
        ("noun ; verb", ["sg", "verb&present"]),
        ("~pl", ["sg"]),
        ("present", ["verb&present"]),
    ],
)
def test_a_category_narrows_a_parse(whole, category, expected):
    assert [r.category for r in whole.parse("bala", category=category)] == expected
    (token,) = whole.parse_text("bala", category=category)
    assert sorted(r.category for r in token.results) == expected


def test_a_word_with_no_known_analysis_in_the_category_is_guessed_there(whole):
    assert [(r.root, r.known) for r in whole.parse("doma", category="verb")] == [("d.o.m", False)]


@pytest.mark.parametrize(
    ("category", "cause"),
    [("verbb", "did you mean 'verb'"), ("verb&pl", "no word of this grammar"), ("(verb", "never")],
)
def test_a_wrong_category_is_refused(whole, category, cause):
    with pytest.raises(dpm.InputError, match=cause):
        whole.parse("bala", category=category)


def test_the_command_takes_a_category():
    done = run("parse", "-g", WHOLE, "--category", "verb", "--format", "json", input="bala\n")
    (result,) = json.loads(done.stdout)["results"]
    assert (result["category"], result["upos"]) == ("verb&present", "VERB")


def test_generate_finds_the_paradigm_that_knows_a_root(whole):
    assert [r.form for r in whole.generate("tuk")] == ["tuka", "tukot"]
    assert [r.form for r in whole.generate("rus", "pl")] == ["rusi"]
    assert [r.form for r in whole.generate(lemma="bala")] == ["bala", "balai", "bala", "balot"]
    assert [(r.form, r.known) for r in whole.generate("sok", "past")] == [("sokot", False)]
    assert {r.category for r in whole.generate("sok")} == {"sg", "pl&in_i", "pl&in_un"}


def test_a_root_is_listed_only_in_its_own_part_of_speech(whole):
    assert [(r.form, r.known) for r in whole.generate("rus", "noun&~pl")] == [("rus", False)]
    assert not whole.generate("kat", "pl&in_i")


def test_stems_are_no_words(whole):
    assert not whole.parse("tukis", guesses="none")
    assert [r.form for r in whole.generate("tuk", "causative")] == ["tukis"]


def test_plain_words_are_listed_and_never_guessed(whole):
    assert brief(whole.parse("man")) == [("man", "mi", "pronoun&object", "mi")]
    assert brief(whole.parse("neet")) == [("neet", "et", "ne&conjunction", "et")]
    assert [r.form for r in whole.generate("mi")] == ["mi", "man"]
    assert [r.form for r in whole.generate(lemma="mi", category="object")] == ["man"]
    assert not whole.parse("tu", category="pronoun", guesses="all")
    assert not whole.generate("tu", "pronoun")


def test_inflect_goes_by_the_features(whole):
    assert whole.inflect("bala", "N;PL") == "balai"
    assert whole.inflect("bala", "V;PST") == "balot"
    assert whole.inflect("domlu", "ADJ;PL") == "domluun"
    assert whole.inflect("soka", "V;PST") == "sokot"
    with pytest.raises(dpm.InputError, match="no UniMorph feature 'FUT'"):
        whole.inflect("bala", "V;FUT")


def test_a_whole_language_is_pickled(whole):
    results = whole.parse("tukeri")
    assert pickle.loads(pickle.dumps(whole)).parse("tukeri") == results
    assert pickle.loads(pickle.dumps(results)) == results


def test_a_row_that_names_no_part_of_speech_stays_in_the_first_paradigm(parted):
    grammar = dpm.load(parted[0], lexicons=[parted[1]])
    assert [r.category for r in grammar.parse("kati")] == ["pl", "verb&future"]
    assert [r.category for r in grammar.parse("manu")] == ["verb&past"]
    assert not grammar.parse("mani", guesses="none")
    assert [r.form for r in grammar.generate("kat", "~sg")] == ["kati"]


def test_only_the_part_that_changed_is_compiled(parted, write, capsys):
    dpm.load(parted[0])
    capsys.readouterr()
    write(VERBS.replace("[u]", "[u, n]"), "verbs.mcuf")
    assert dpm.load(parted[0]).generate("kat", "past")[0].form == "katun"
    said = capsys.readouterr().err
    assert "verbs.mcuf" in said and "grammar.mcuf" not in said


def test_only_the_paradigm_that_changed_is_compiled(copy, capsys):
    path = copy()
    dpm.load(path)
    capsys.readouterr()
    longer = "\ntense := cat:past & segments([o, t, e], end) & is(k).\nending := cat:sg & end."
    text = path.read_text().replace("\nending := cat:sg & end.", longer)
    path.write_text(text.replace("[o, t]", "[o, d]"))
    for engine in ("compiled", "guided"):
        grammar = dpm.load(path, engine=engine)
        assert grammar.generate("tuk", "past")[0].form == "tukod"
        assert [r.form for r in grammar.generate("kat")] == ["kat", "katun"]
    said = capsys.readouterr().err
    assert "compiling verb in" in said and "nominal" not in said


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (":- paradigm(other, noun).\nother(R, C) := nominal(R, C).", "share some cells"),
        (":- paradigm(other).\nother(R, C) := nominal(R, C).", "no cells are left for 'other'"),
        (":- part('missing').", "cannot find the part 'missing'"),
        (":- cost(past, high).", "a cost is a whole number"),
        (":- cost(pastt, 1).", "undefined type 'pastt'"),
        (":- rule(more, past, nown).", r"whole.mcuf:\d+:\d+: the rule 'more' has no target"),
        (":- rule(more, past, pronoun).", "do not inflect"),
        (":- rule(more, past, noun, cheap).", "`cheap` is no option"),
        (":- rule(more, past).", "a name and two categories"),
        (":- rule(agent, past, noun).", "must all make a new lemma"),
        (":- guess_from(script).", "no spelling 'script'"),
    ],
)
def test_a_mistake_is_named(copy, more, cause):
    with pytest.raises(dpm.DpmError, match=cause):
        dpm.load(copy(more), engine="search")


def test_a_part_needs_the_grammars_spellings(parted, write):
    write(VERBS + ":- spelling(script).\nscript('c') := is(k).", "verbs.mcuf")
    with pytest.raises(dpm.FileError, match="a part needs the spellings"):
        dpm.load(parted[0], engine="search")


def test_types_of_two_paradigms_are_named_as_such(whole, copy):
    cause = "'pl' is a type of nominal and not of verb"
    with pytest.raises(dpm.InputError, match=cause):
        whole.generate("kat", "verb&pl")
    with pytest.raises(dpm.FileError, match=f"whole.tsv:2: .*{cause}"):
        dpm.load(copy(table="root\tcategory\nkat\tverb&pl\n"), engine="search").parse("kat")
