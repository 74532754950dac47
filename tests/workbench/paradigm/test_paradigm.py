"""`dpm paradigm`."""

import pytest

from tests.support import TOY, copy_toy, run

# Every word is the root and a suffix, so that a test need state only its categories and suffixes.
FRAME = """\
:- include('prosody').
:- paradigm(form).
segment = vowel | consonant.
vowel = a | e | i | o | u.
consonant = k | t.
syllabic := vowel.
nonsyllabic := consonant.
shape := no_clusters.
form([C & consonant], Cat) := word & cat:Cat & obl(is(C), obl(is(Vowel), end)) & suffix(Vowel).
"""


@pytest.fixture
def table(write):
    def rows(declarations, *options, **suffixes):
        clauses = "".join(f"suffix({v}) := cat:({cells}).\n" for v, cells in suffixes.items())
        result = run("paradigm", "k", "-g", write(FRAME + declarations + clauses), *options)
        assert result.exit_code == 0, result.output
        return [" ".join(line.split()) for line in result.stdout.splitlines() if line[:2] != "--"]

    return rows


def test_the_first_partition_runs_across():
    assert run("paradigm", "ktb", "-g", TOY).stdout == (
        "k.t.b: katev ‘write’\n"
        "    past   future\n"
        "--  -----  -------\n"
        "sg  katev  miktev\n"
        "pl  katbi  miktevi\n"
    )


def test_a_lemma_a_category_and_a_spelling():
    options = ("--lemma", "katev", "past", "--spelling", "script", "--format", "tsv")
    result = run("paradigm", "-g", TOY, *options)
    assert result.stdout == "k.t.b: κτβ ‘write’\n\tpast\nsg\tκτβ\npl\tκτβι\n"


def test_one_partition_runs_down(table):
    assert table("categories = sg | pl.", a="sg", i="pl") == ["k", "sg ka", "pl ki"]


THREE = "categories = past | fut. categories = sg | pl. categories = masc | fem."


def test_syncretic_cells_and_rows_are_merged(table):
    rows = table(THREE, a="past & sg & masc", e="past & sg & fem", i="past & pl", o="fut")
    assert rows == ["k", "past fut", "sg masc ka ko", 'fem ke "', 'pl ki "']


def test_a_missing_form_is_a_dash_and_a_declared_gap_is_blank(table):
    suffixes = {"a": "past & sg", "e": "past & pl", "i": "fut & sg"}
    assert table(THREE, **suffixes)[-1] == "pl ke —"
    assert table(THREE + ":- gaps(fut & pl).", **suffixes)[-1] == "pl ke"


def test_empty_rows_and_columns_are_left_out(table):
    assert table(THREE, a="past & sg & fem") == ["k", "past", "sg fem ka"]


def test_a_column_without_rows_goes_below_except_in_tsv(table):
    types = "categories = finite | infinitive. finite = past | fut. finite = sg | pl."
    suffixes = {"a": "past & sg", "e": "past & pl", "i": "fut", "o": "infinitive"}
    assert table(types, **suffixes) == ["k", "past fut", "sg ka ki", 'pl ke "', "infinitive: ko"]
    rows = table(types, "--format", "tsv", **suffixes)
    assert rows[1:] == ["past fut infinitive", "sg ka ki ko", "pl ke ki ko"]


def test_each_lemma_has_a_table(table):
    rows = table(THREE + ":- citation(sg & masc).", a="past", e="fut & masc", i="fut & fem")
    assert rows[:4] == ["k past: ka", "sg pl", "ka ka", ""]
    assert rows[4:] == ["k fut: ke", "sg pl", "masc ke ke", "fem ki ki"]


def test_classes_share_a_cell_in_their_order(table):
    types = "categories = sg | pl. categories = weak | strong. :- classes(weak, strong)."
    suffixes = {"a": "sg", "u": "pl & weak", "e": "pl & strong"}
    rows = table(types, **suffixes)
    assert rows[2] == "pl ku, ke"
    assert rows[3].endswith("may choose: weak, strong.")
    assert table(types, "strong", **suffixes) == ["k", "sg ka", "pl ke"]


def test_homonyms_that_inflect_alike_share_a_table(write, tmp_path):
    path = copy_toy(tmp_path)
    write("root,category,gloss\nk.t.b,past,write\nk.t.b,past,tie\nk.t.b,future,owe\n", "toy.tsv")
    titles = [x for x in run("paradigm", "ktb", "-g", path).stdout.splitlines() if "k.t.b" in x]
    assert titles == ["k.t.b: katev ‘write’, ‘tie’", "k.t.b: ‘owe’"]


def test_an_unlisted_root_is_called_a_guess():
    assert run("paradigm", "tkm", "-g", TOY).stdout.startswith("t.k.m: takem (guess)\n")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["smk", "future"], 1, "s.m.k is listed only as past"),
        (["--lemma", "tatmi"], 1, "the citation form of no root"),
        (["--lemma", "katbi"], 1, "'katbi' is a form of katev; try --lemma katev"),
        (["katbi"], 1, "'katbi' is a form of katev; try --lemma katev"),
        (["samek", "future"], 1, "the lemma 'samek' has no form in 'future'"),
        (["--lemma", "samek", "future"], 1, "has no form in 'future'"),
        (["ktb", "pst"], 2, "did you mean 'past'?"),
        ([], 2, "give a ROOT"),
    ],
)
def test_no_table(arguments, status, message):
    result = run("paradigm", "-g", TOY, *arguments)
    assert (result.exit_code, result.stdout) == (status, "")
    assert message in result.stderr


def test_a_guessed_root_that_is_a_known_word_says_so(hebrew):
    result = run("paradigm", "תכתב")
    assert result.exit_code == 0
    assert "t.k.t.b is only a guess. 'תכתב' is a form of" in result.stderr


def test_hebrew_has_a_table_for_each_binyan_within_80_columns(hebrew):
    lines = run("paradigm", "k.t.b", "b1;b7").stdout.splitlines()
    assert [line.split(":")[0] for line in lines if "k.t.b" in line] == ["k.t.b b1", "k.t.b b7"]
    assert lines[1].split() == ["past", "pres", "fut", "imperative"]
    assert lines[3].split() == ["first", "sg", "masc", "katavti", "kotev", "ʔeχtov"]
    assert max(map(len, lines)) <= 80
