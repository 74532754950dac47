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


@pytest.mark.parametrize(
    ("text", "forms", "features"),
    [
        (
            "ומדינותיהם",
            "ו מדינותי הם",
            "Case=Gen|Definite=Def|Gender=Masc|Number=Plur|Person=3|Poss=Yes",
        ),
        ("אֵלָיו", "אֵלָי ו", "Gender=Masc|Number=Sing|Person=3"),
        ("שלנו", "של נו", "Gender=Fem,Masc|Number=Plur|Person=1"),
        ("לראותם", "לראות ם", "Case=Acc|Gender=Masc|Number=Plur|Person=3"),
    ],
)
def test_a_pronominal_suffix_is_a_word_of_its_own(text, forms, features):
    found = words(text)
    assert [row[0] for row in found] == forms.split()
    assert found[-1][1:] == ("הוא", "PRON", f"{features}|PronType=Prs")


def test_a_transcribed_word_keeps_its_suffix():
    assert [row[0] for row in words("ʃelanu")] == ["ʃelanu"]


@pytest.mark.parametrize(
    ("rows", "tags"),
    [(["1\tשלנו"], ["ADP"]), (["1-2\tשלנו", "1\tשל", "2\tנו"], ["_", "ADP", "PRON"])],
)
def test_given_words_may_have_the_suffix_apart_or_not(rows, tags):
    given = "".join(row + "\t_" * 8 + "\n" for row in rows) + "\n"
    lines = run("parse", "--format", "conllu", input=given).stdout.splitlines()
    assert [line.split("\t")[3] for line in lines if line[:1].isdigit()] == tags


@pytest.mark.parametrize(
    ("text", "kind"), [("כולם", "Prs"), ("כל", "Tot"), ("שום", "Neg"), ("קצת", "Ind")]
)
def test_a_quantifier_has_its_type(text, kind):
    assert f"PronType={kind}" in words(text)[0][3]
