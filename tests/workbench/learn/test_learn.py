"""`dpm learn`, on an invented language whose plural has two classes, and on Hebrew."""

import csv
import io

import pytest

import dpm
from tests.support import ENGINES, TOY, run

# A class of the plural alone must leave the singular in its entry.
I_PLURAL, U_PLURAL = "(i_plural;~pl)", "(u_plural;~pl)"
GRAMMAR = """
:- include('prosody').
:- paradigm(noun).
:- citation(sg & nom).
:- classes(i_plural, u_plural).
:- unimorph(tag).
segment = vowel | consonant.
vowel = a | i | u.
consonant = k | t | m | s.
categories = sg | pl.
categories = nom | acc.
pl = i_plural | u_plural.
syllabic := vowel.
nonsyllabic := consonant.
shape := self:seg:segment.
number(More) := cat:sg & More.
number(More) := cat:i_plural & segments([i], More).
number(More) := cat:u_plural & segments([u], More).
case := cat:nom & end.
case := cat:acc & segments([a, m], end).
noun([C & consonant, V & vowel, D & consonant], Category) :=
    word & cat:Category & segments([C, V, D], number(case)).
tag('N') := categories.
tag('SG') := sg.
tag('PL') := pl.
tag('NOM') := nom.
tag('ACC') := acc.
"""


@pytest.fixture
def learn(write):
    """Gives the table's rows, the report, and the grammar with nothing but that table."""

    def learnt(text, grammar=None, *options, engine="search", status=0):
        grammar = grammar or write(GRAMMAR)
        path = write(text.replace(" ", "\t"), "forms.txt")
        result = run("learn", "-g", grammar, "--engine", engine, path, *options)
        assert result.exit_code == status, result.output
        table = write(result.stdout, "learnt.tsv")
        rows = list(csv.DictReader(io.StringIO(result.stdout), delimiter="\t"))
        loaded = dpm.load(grammar, engine=engine, use_lexicon=False, lexicons=[table])
        return rows, result.stderr, loaded

    return learnt


@pytest.mark.parametrize("engine", ENGINES)
def test_the_class_that_explains_most_wins(learn, engine):
    text = "kat katu N;PL;NOM\nkat katuam N;PL;ACC\nmis misi N;NOM;PL\n"
    rows, report, _ = learn(text, engine=engine)
    assert [(row["root"], row["class"]) for row in rows] == [
        ("k.a.t", U_PLURAL),
        ("m.i.s", I_PLURAL),
    ]
    assert "3 of 3 forms explained (100.0%), 0 irregular; 0 of 2 words ambiguous" in report


def test_an_ambiguous_word_gets_the_first_class_and_a_question(learn):
    rows, report, _ = learn("kat katam N;SG;ACC\n")
    assert rows[0]["class"] == I_PLURAL
    assert "kat is ambiguous: N;PL;NOM is kati or katu\n" in report


def test_what_nothing_explains_is_irregular(learn):
    _, report, grammar = learn("kat katu N;PL;NOM\nkat oxen N;PL;ACC\n")
    assert "1 of 2 forms explained (50.0%), 1 irregular" in report
    assert [r.form for r in grammar.generate(lemma="kat")] == ["kat", "katam", "katu", "oxen"]


def test_an_irregular_form_does_not_block_an_attested_one(learn):
    _, _, grammar = learn("kat katu N;PL;NOM\nkat kiti N;PL;NOM\n")
    assert [r.form for r in grammar.generate("kat", "pl&nom")] == ["katu", "kiti"]


def test_two_paradigms_are_two_entries(learn):
    rows, report, _ = learn("kat katu N;PL;NOM\nkat kati N;PL;NOM\n")
    assert [row["class"] for row in rows] == [I_PLURAL, U_PLURAL]
    assert "0 irregular" in report


def test_the_lemma_may_be_the_irregular_one(learn):
    rows, _, grammar = learn("kaa katu N;PL;NOM\nkaa katam N;SG;ACC\n")
    assert rows[0]["root"] == "k.a.t"
    assert grammar.inflect("kaa", "N;PL;ACC") == "katuam"


def test_a_word_with_no_root_is_kept_apart_from_others(learn):
    _, report, grammar = learn("kxat kxata N;PL;NOM\nkat kati N;PL;NOM\nox oxen N;PL;NOM\n")
    assert "no root fits, so all forms are irregular: kxat, ox" in report
    plurals = [grammar.inflect(lemma, "N;PL;NOM") for lemma in ("kxat", "kat", "ox")]
    assert plurals == ["kxata", "kati", "oxen"]


def test_rows_that_cannot_be_used_are_reported(learn):
    rows, report, _ = learn("kat kati N;PL;NOM\nkat a V;PST\nmis a V;FUT\n", status=1)
    assert len(rows) == 1
    assert "forms.txt:2: skipped, with 1 more: this grammar has no UniMorph feature 'V'" in report


def test_a_forbidden_form_is_evidence(learn):
    rows, _, _ = learn("root category form\nkat sg&nom kat\nkat pl&nom ~kati\n")
    assert [row["class"] for row in rows] == [U_PLURAL]


def test_the_columns_of_a_row_are_one_irregular_form(learn):
    text = "root category sound script\nk.t.b past&pl katbi κι\n"
    _, _, toy = learn(text, TOY)
    assert [r.form for r in toy.generate("k.t.b", "past&pl", spelling="script")] == ["κι"]
    assert [r.form for r in toy.generate("k.t.b", "past&pl")] == ["katbi"]


def test_a_listed_word_keeps_its_gloss(learn):
    rows, _, _ = learn("katev katbi V;PST;PL\n", TOY)
    assert rows == [{"root": "k.t.b", "category": "", "gloss": "write", "lemma": "katev"}]


def test_a_root_gets_an_entry_for_each_conjugation(learn):
    text = "root category form\nl.m.d b1&fut&first&pl nilmad\nl.m.d b3&past&first&sg limadti\n"
    rows, _, hebrew = learn(text, "hebrew", "--no-lexicon", engine="compiled")
    assert [row["category"] for row in rows] == ["b1", "b3"]
    assert hebrew.inflect("lamad", "V;3;SG;FUT;MASC", guesses="none") == "jilmad"


def test_pointing_tells_roots_apart(learn):
    text = "שָׂכַר אֶשְׂכֹּר V;1;SG;FUT\nשָׁכַב אֶשְׁכַּב V;1;SG;FUT\n"
    rows, _, hebrew = learn(text, "hebrew", "--no-lexicon", engine="compiled")
    assert [row["root"] for row in rows] == ["ś.k.r", "ʃ.k.b"]
    assert hebrew.inflect("שָׁכַב", "V;1;PL;FUT", spelling="ipa") == "niʃkav"


def test_of_roots_that_tie_that_of_a_related_word_is_taken(learn):
    text = "הֵקִים יָקִים V;3;SG;FUT;MASC\nקָם יָקוּם V;3;SG;FUT;MASC\n"
    rows, _, _ = learn(text, "hebrew", "--no-lexicon", engine="compiled")
    assert [row["root"] for row in rows] == ["q.w.m", "q.w.m"]
