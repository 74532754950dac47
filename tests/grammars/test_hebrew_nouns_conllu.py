"""CoNLL-U for every part of speech, as the Hebrew treebanks of Universal Dependencies have it."""

import pytest

from tests.support import run


def words(text):
    """The form, lemma, part of speech and features of each word."""
    lines = run("parse", "--format", "conllu", text).stdout.splitlines()
    rows = [line.split("\t") for line in lines if line.partition("\t")[0].isdigit()]
    return [(row[1], row[2], row[3], row[5]) for row in rows]


@pytest.mark.parametrize(("text", "lemma"), [("בהליכה", "הליכה"), ("בהתקמטות", "התקמטות")])
def test_a_verbal_noun_is_a_noun_with_a_lemma_of_its_own(text, lemma):
    assert words(text)[-1] == (lemma, lemma, "NOUN", "Gender=Fem|Number=Sing")


def test_a_participle_has_a_person():
    features = "Gender=Masc|HebBinyan=PAAL|Number=Plur|Person=3|Tense=Pres|VerbForm=Part|Voice=Act"
    assert words("כותבים") == [("כותבים", "כתב", "VERB", features)]


def test_each_word_of_a_sentence_has_its_part_of_speech():
    found = words("אני לא ראיתי את ראש הממשלה החדש ב-1948")
    tags = "PRON ADV VERB ADP NOUN DET NOUN DET ADJ ADP PUNCT NUM"
    assert [upos for _, _, upos, _ in found] == tags.split()
    assert found[4][3] == "Definite=Cons|Gender=Masc|Number=Sing"
