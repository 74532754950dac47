"""Tables of lemmas as people and other tools write them."""

import pytest

import dpm
from tests.language.conftest import WHOLE
from tests.workbench.gloss.test_gloss import SMALL


def forms(write, table, lemma, grammar=WHOLE):
    loaded = dpm.load(grammar, use_lexicon=False, lexicons=[write(table, "my.csv")])
    return [result.form for result in loaded.generate(lemma=lemma, guesses="none")]


@pytest.mark.parametrize(
    "table",
    [
        "Lemma,Category,Principal parts\nsil,noun,silun\n",
        "lemma,part of speech,principal-parts\nsil,Noun,silun\n",
        "lemma,category,principal_parts\nsil,noun,silun; sil\n",
        "```csv\nlemma,category,principal_parts\nsil,noun,silun\n```\n",
        "lemma,class,principal_parts,irregular,form\nsil,in_un,-,N/A,-\n",
    ],
)
def test_the_same_row_in_other_words(write, table, capsys):
    assert forms(write, table, "sil") == ["sil", "silun"]
    assert "warning" not in capsys.readouterr().err


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("lemma,category,principle_parts\nsil,noun,silun\n", "name it 'principal_parts'"),
        ("lemma,category,form\nsil,noun,silun\n", "my.csv:2: warning: 'sil' inflects"),
        ("lemma,category,principal_parts\nsil,noun,\ntu,pronoun,ten\n", "'tu' does not inflect"),
        ("Form,Language_ID\nsil,one\ndom,other\n", "several languages (one, other)"),
        (
            "Headword,Part_Of_Speech\nna,particle\nsil,noun\nno,particle\n",
            "my.csv:2: warning: the grammar has no part of speech 'particle', so its 2 rows are",
        ),
    ],
)
def test_what_is_not_read_is_named(write, table, said, capsys):
    assert forms(write, table, "sil") == ["sil", "sili"]
    assert said in capsys.readouterr().err


def test_a_part_of_speech_that_is_left_out_gives_no_word(write):
    assert forms(write, "Headword,Part_Of_Speech\nna,particle\n", "na") == []


def test_a_lone_paradigm_is_its_own_part_of_speech(write):
    grammar = write(SMALL + ":- citation(base).")
    assert "gesagt" in forms(write, "Headword,Part_Of_Speech\nsag,Verb\n", "sag", grammar)


def test_a_row_without_a_lemma_is_an_error(write):
    with pytest.raises(dpm.FileError, match=r"my.csv:2: the row has no lemma"):
        forms(write, "lemma,category\n,noun\n", "sil")
