"""The accuracy report counts what it says it counts. The tables here are made up."""

import shutil

import pytest
from click.testing import CliRunner

import dpm
from benchmarks import accuracy, inflection, treebanks
from benchmarks.scoring import Row, held_out, judge, read_table, score

FUTURE = "b1&fut&third&sg&masc"


@pytest.fixture(scope="module")
def guesser():
    return dpm.load("hebrew", use_lexicon=False)


def verdict(grammar, root, category, form):
    return judge(grammar, Row(root, category, form, "regular"), "ipa")


def marks(found):
    return found.first, found.generated, found.parsed, found.parsed_all


def test_a_right_form_counts_everywhere(hebrew):
    assert marks(verdict(hebrew, "g.m.r", FUTURE, "jigmor")) == (True, True, True, True)


@pytest.mark.parametrize(
    ("root", "form"), [("g.m.r", "jigmar"), ("g.m.r", "gamar"), ("k.t.b", "jigmor"), ("9", "x")]
)
def test_a_wrong_class_cell_or_root_counts_nowhere(hebrew, root, form):
    assert marks(verdict(hebrew, root, FUTURE, form)) == (False, False, False, False)


def test_the_rarer_class_is_generated_but_not_first(guesser):
    assert marks(verdict(guesser, "l.m.d", FUTURE, "jilmad")) == (False, True, True, True)


def test_a_guess_behind_a_known_root_is_parsed_only_with_all(hebrew):
    # ṭ.p.r is unlisted, and sounds like t.p.r 'sew'.
    found = verdict(hebrew, "ṭ.p.r", FUTURE, "jitpor")
    assert marks(found) == (True, True, False, True)


def test_shares_are_by_row_and_forms_by_cell(guesser):
    rows = [(FUTURE, "jilmod"), (FUTURE, "jilmad"), (FUTURE, "x"), ("b1&past&first&pl", "lamadnu")]
    found = score([verdict(guesser, "l.m.d", *row) for row in rows])
    assert found == (4, 0.5, 0.75, 0.75, 0.75, 1.5)


def test_rows_without_the_spelling_are_left_out(write):
    path = write("root\tcategory\tipa\thebrew\na\tb\tc\t\nd\te\tf\tg\n", "forms.tsv")
    assert read_table(path, "hebrew") == [Row("d", "e", "g", "")]


def test_misses_of_held_out_roots_are_counted_but_listed_only_on_request(guesser):
    roots = [f"{a}.{b}.r" for a in "bgdklmps" for b in "zqts"]
    verdicts = [verdict(guesser, root, FUTURE, "gamar") for root in roots]
    hidden = set(filter(held_out, roots))
    assert hidden
    grid = accuracy.misses("", verdicts, show_held_out=False)
    assert {row[0] for row in grid.rows} == set(roots) - hidden
    assert f": {len(hidden)}." in grid.notes[0]
    assert len(accuracy.misses("", verdicts, show_held_out=True).rows) == len(roots)


TREEBANK = """\
# text = וכשגמרה ספר, תחזיר לתתן
1-3 וכשגמרה _ _ _ _
1 ו ו CCONJ _ _
2 כש כש SCONJ _ _
3 גמרה גמר VERB _ Gender=Fem|HebBinyan=PAAL|Number=Sing|Person=3|Tense=Past
4 ספר ספר NOUN _ _
5 , , PUNCT _ _
6 תחזיר החזיר VERB _ Gender=Fem|HebBinyan=HIFIL|Number=Sing|Person=3|Tense=Fut
7-8 לתתן _ _ _ _
7 לתת נתן VERB _ HebBinyan=PAAL|VerbForm=Inf
8 ן הוא PRON _ _
9 כתוב כתב VERB _ Gender=Masc|HebBinyan=PAAL|Number=Sing|Person=3|VerbForm=Part|Voice=Pass
10 יש יש VERB _ Polarity=Pos
""".replace(" ", "\t")


@pytest.fixture
def bank(write):
    return treebanks.read(write(TREEBANK, "made-up.conllu"))


def test_a_treebank_gives_its_verbs_as_written(bank):
    assert bank.verbs == [
        ("וכשגמרה", "גמר", ("b1", "past", "third", "sg", "fem"), False),
        ("תחזיר", "החזיר", ("b5", "fut", "third", "sg", "fem"), False),
        ("לתתן", "נתן", ("b1", "infinitive"), True),
        ("כתוב", "כתב", ("b1", "paul", "sg", "masc"), False),
    ]
    assert bank.others == ["ספר"]


@pytest.mark.parametrize(
    ("lemma", "types", "place"),
    [
        ("גמר", ("b1", "fut", "pl"), 0),
        ("נגמר", ("b2", "fut"), 1),
        ("נגמר", ("b1", "fut"), None),
        ("גמר", ("b1", "fut", "sg"), None),
        ("כתב", ("b1", "fut"), None),
    ],
)
def test_a_verb_needs_its_lemma_binyan_and_cell(hebrew, lemma, types, place):
    verb, categories = treebanks.Verb("יגמרו", lemma, types), hebrew._session.resources.categories
    assert treebanks.rank(hebrew.parse(verb.token), verb, categories) == place


def test_the_table_of_verbs_counts_found_and_first(hebrew, bank):
    rows = accuracy.verbs_in_text({"made up": bank}).rows
    assert rows[0][:6] == ["made up", "4", "75.00%", "75.00%", "75.00%", "25.00%"]
    assert rows[-1][1:3] == ["3", "100.00%"]


@pytest.mark.skipif(not shutil.which("hspell"), reason="needs hspell")
def test_hspell_is_asked_for_the_lemma_and_the_cell(hebrew, bank):
    verb, categories = bank.verbs[0], hebrew._session.resources.categories
    found = treebanks.hspell([verb.token])[verb.token]
    others = [verb._replace(lemma="כתב"), verb._replace(types=("b1", "past", "masc"))]
    assert treebanks.hspell_rank(found, verb, categories) is not None
    assert [treebanks.hspell_rank(found, other, categories) for other in others] == [None, None]


@pytest.mark.parametrize(("form", "right"), [("דִּבְּרָה", True), ("דִבְרָה", False), ("דיברה", False)])
def test_an_inflected_form_counts_only_with_every_point(hebrew, write, form, right):
    [triple] = inflection.read(write(f"דִּבֵּר\t{form}\tV;3;SG;PST;FEM\n", "verbs.txt"))
    assert inflection.exact(hebrew, triple) == right


def test_without_the_data_it_says_so(tmp_path):
    result = CliRunner().invoke(accuracy.main, ["--data", str(tmp_path / "missing")])
    assert result.exit_code == 0
    assert "There is no data" in result.output


def test_a_missing_table_is_an_error(tmp_path):
    result = CliRunner().invoke(accuracy.main, ["--data", str(tmp_path)])
    assert result.exit_code == 1
    assert "confirmed.tsv" in result.output
