"""The accuracy report counts what it says it counts. The tables here are made up."""

import pytest
from click.testing import CliRunner

import dpm
from benchmarks import accuracy, running_text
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


def test_running_text_needs_the_binyan_and_the_tense(hebrew):
    def rank(category):
        return running_text.rank(hebrew, running_text.Token("news", "יגמרו", category), "none")

    assert [rank("b1&fut"), rank("b2&fut"), rank("b1&past"), rank("b7&fut")] == [0, 1, None, None]


def test_a_broken_mark_in_running_text_is_an_error(write):
    path = write("genre\tsentence\nnews\tהוא [גמר b1&past]\n", "text.tsv")
    with pytest.raises(dpm.FileError, match=r"text\.tsv:2"):
        running_text.read_tokens(path)


def test_without_the_data_it_says_so_and_scores_the_running_text(tmp_path):
    result = CliRunner().invoke(accuracy.main, ["--data", str(tmp_path / "missing")])
    assert result.exit_code == 0
    assert "There is no data" in result.output
    assert f" {len(running_text.read_tokens())} " in result.output


def test_a_missing_table_is_an_error(tmp_path):
    result = CliRunner().invoke(accuracy.main, ["--data", str(tmp_path)])
    assert result.exit_code == 1
    assert "confirmed.tsv" in result.output
