"""Roots of open length that once hung, looped, or met a limit in silence."""

import pytest

import dpm
from tests.support import ENGINES, TOY, run

SOUNDS = """\
:- include('prosody'). :- paradigm(w).
segment = vowel | consonant | weak. vowel = a | u. consonant = b | n | r | h. weak = 'U' | 'I'.
syllabic := vowel. nonsyllabic := consonant. shape := no_clusters. categories = nom | acc.
ending := cat:nom & end.
ending := cat:acc & obl(is(u), end).
stem([], More) := More.
stem([weak | R], More) := x_0(is(u), stem(R, More)).
stem([S & ~weak | R], More) := obl(is(S), stem(R, More)).
"""
WORDS = "w(Root & [~weak | _], C) := word & cat:C & stem(Root, ending).\n"


def test_a_marked_vowel_in_a_listed_stem(write):
    lexicon = write("root,gloss\nb.u.r.U.n,nose\n", "stems.csv")
    grammar = dpm.load(write(SOUNDS + WORDS), lexicons=[lexicon])
    assert [result.form for result in grammar.generate("b.u.r.U.n")] == ["burun", "burnu"]
    (found,) = grammar.parse("burnu", guesses="none")
    assert (found.root, found.category) == ("b.u.r.U.n", "acc")


def test_a_silent_letter_gets_an_answer_or_names_a_limit(write):
    path = write(SOUNDS + WORDS + ":- spelling(orth). orth('') := is(h).")
    table = write("root\nb.a\n", "stems.csv")
    grammar = dpm.load(path, lexicons=[table])
    assert grammar.parse("babababa", guesses="none") == []
    with pytest.raises(dpm.LimitError, match="guesses="):
        grammar.parse("babababa")
    result = run("parse", "-g", path, "--lexicon", table, "--known", "babababa")
    assert result.exit_code == 1 and "has no known root" in result.stderr


def test_roots_of_up_to_twelve_segments_compile(write):
    lengths = "".join(f"bounded := [{', '.join('_' * n)}].\n" for n in range(1, 13))
    grammar = dpm.load(write(SOUNDS + lengths + WORDS.replace("Root &", "Root & bounded &")))
    assert grammar.generate("b.a.b.a.b.a.n.u.r.U.n", "acc")[0].form == "bababanurnu"
    assert grammar.generate("b.a.b.a.b.a.b.a.n.u.r.U.n") == []


def test_a_word_with_no_position_is_no_word_and_check_says_so(write):
    path = write(SOUNDS + WORDS.replace("[~weak | _]", "([_] ; [_, _])"))
    for engine in ENGINES:
        assert [r.form for r in dpm.load(path, engine=engine).generate("U", "nom")] == ["u"]
    said = " ".join(run("check", path).stdout.split())
    assert "note: this clause can give a word with no position" in said
    assert "for (U;I) in nom every position may be left out" in said


@pytest.mark.parametrize("engine", ENGINES)
def test_parse_names_the_limit_on_a_roots_length(engine):
    options = ("--no-lexicon", "--limit", "root_length=2", "--engine", engine)
    result = run("parse", "-g", TOY, "katbi", *options)
    assert result.exit_code == 2 and "root_length=2" in result.stderr
