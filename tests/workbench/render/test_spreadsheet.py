"""CSV for spreadsheets. with_libreoffice.py opens it with a real one."""

import csv
import io

import pytest

from dpm.workbench.render import spreadsheet
from dpm.workbench.render.cells import Grid
from tests.support import TOY, run

EVALUATED = [
    *("=3SG", "=1+1", "+PL", "-im", "@SUM(1)", " =1", "#N/A", "'tis", "TRUE", "false"),
    *("010", "1e5", "1-2", "1/2", "3 pm", "mar-1", "1 jan 2000", "5%", "$5", "(3)", "1:30", "1,5"),
    "12345678901234567890",
]
PLAIN = ["gamra", "גָּמְרָה", "g.m.r", "b1", "b1&past", 'say "a, b; c"', "a\nb", "-", "ʔ", ""]


def rows(text):
    assert text.startswith("\ufeff") and text.count("\ufeff") == 1
    return list(csv.reader(io.StringIO(text[1:], newline="")))


def printed(*arguments, input=None):
    return rows(run(*arguments, "-g", TOY, "--format", "csv", input=input).stdout)


def test_only_what_would_be_evaluated_is_guarded():
    assert rows(spreadsheet.header(PLAIN)) == [PLAIN]
    assert rows(spreadsheet.header(EVALUATED)) == [["\u200b" + text for text in EVALUATED]]


def test_tables_and_prose_share_one_header():
    first = Grid(["", "past"], [["sg", "a"]], "one", ["a note"])
    second = Grid(["", "", "future", "past"], [["pl", "fem", "b", "c"]], "two", stubs=2)
    assert rows(spreadsheet.sheet([first, ["prose"], second])) == [
        ["table", "label_1", "label_2", "past", "future", "note"],
        ["one", "sg", "", "a", "", ""],
        ["one", "", "", "", "", "a note"],
        ["", "", "", "", "", "prose"],
        ["two", "pl", "fem", "c", "b", ""],
    ]


@pytest.mark.parametrize("piped", [False, True])
def test_parse_has_the_rows_of_tsv_under_a_header(piped):
    words = ["katbi", "xyz", "katbi"]
    arguments, lines = ([], "\n".join(words)) if piped else (words, None)
    header, *found = printed("parse", *arguments, input=lines)
    assert " ".join(header) == "input form root category gloss known lemma pronunciation"
    tsv = run("parse", *words, "-g", TOY).stdout
    assert found == [line.split("\t") for line in tsv.splitlines()]


@pytest.mark.parametrize(
    "command",
    [
        "generate k.t.b",
        "paradigm k.t.b",
        "explain k.t.b past&pl --proof",
        "inflect katev V;PST;PL",
        "gloss katbi xyz",
    ],
)
def test_each_table_is_a_rectangle_with_named_columns(command):
    header, *found = printed(*command.split())
    assert all(header) and len(set(header)) == len(header)
    assert {len(row) for row in found} == {len(header)}
    assert any("katbi" in row for row in found)


def test_a_gloss_is_no_formula_but_tsv_leaves_it(write):
    lexicon = write("root\tcategory\tgloss\nk.t.m\tpast\t=3SG\n", "more.tsv")
    assert printed("parse", "katmi", "--lexicon", lexicon)[1][4] == "\u200b=3SG"
    assert "\t=3SG\t" in run("parse", "katmi", "-g", TOY, "--lexicon", lexicon).stdout


def test_dpm_reads_its_own_csv_without_the_guard(write):
    text = spreadsheet.header(["root", "category", "gloss"]) + spreadsheet.row(
        ["ktm", "past", "=3SG"]
    )
    assert "\t=3SG\t" in run("parse", "katmi", "-g", TOY, "--lexicon", write(text, "a.csv")).stdout
