"""Tables in each format."""

import re
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt
from rich.cells import cell_len

from dpm.workbench.render.grids import Cell, Grid, render

ODD = ["<b>&amp;</b>", "a|b", "*gmar*", "_x_ o_future", "`a` [b](c)", "\\input{x} $1 %", "~~a~~"]
MERGED = Grid(
    ["", "past"],
    [["masc", Cell("gamru", strong=True)], ["fem", Cell("gamru", joined=True)]],
    "g.m.r",
    ["a note"],
)


def texts(html, tag):
    body = re.sub(r"(?s).*<body>|</body>.*", "", html)
    return ["".join(e.itertext()) for e in ElementTree.fromstring(f"<x>{body}</x>").iter(tag)]


def test_text_dittoes_a_merged_cell():
    assert render([MERGED]) == 'g.m.r\n      past\n----  -----\nmasc  gamru\nfem   "\na note\n'


def test_tsv_and_markdown_repeat_a_merged_cell():
    assert render([MERGED], "tsv") == "g.m.r\n\tpast\nmasc\tgamru\nfem\tgamru\na note\n"
    assert "| masc | **gamru** |\n| fem | gamru |\n" in render([MERGED], "markdown")


def test_latex_and_html_span_a_merged_cell():
    latex = render([MERGED], "latex")
    assert "masc & \\multirow{2}{*}{\\textbf{gamru}} \\\\\nfem &  \\\\\n" in latex
    assert "booktabs,multirow" in latex.splitlines()[0]
    assert render([MERGED], "html").count("gamru") == 1
    assert '<td rowspan="2"><b>gamru</b></td>' in render([MERGED], "html")


def test_points_accents_and_wide_letters_keep_columns_straight():
    rows = [[word, "|"] for word in ("גָּמְרָה", "q\u0323\u0303", "語", "gamra")]
    lines = render([Grid([], rows)]).splitlines()
    assert [line.split(" ", 1)[1].index("|") for line in lines] == [2, 5, 4, 1]


def test_hebrew_words_are_held_in_their_places():
    assert render([Grid([], [["גמר, גמרה"]])]) == "\u200eגמר\u200e, \u200eגמרה\u200e\n"
    assert "<bdi>גמר</bdi>, <bdi>גמרה</bdi>" in render([Grid([], [["גמר, גמרה"]])], "html")
    assert r"b1 \mbox{\textdir TRT גמר}" in render([Grid([], [["b1 גמר"]])], "latex")


@pytest.mark.parametrize("width", [20, 80])
def test_text_fits_and_loses_nothing(width):
    row = ["stub", "y" * 200, *[f"word{n} word{n}" for n in range(20)]]
    text = render([Grid([], [row], "title " * 40)], width=width)
    assert max(map(cell_len, text.splitlines())) <= width
    assert text.count("y") == 200
    assert all(text.split().count(f"word{n}") == 2 for n in range(20))
    assert text.count("stub") > 1


def test_controls_cannot_reach_the_terminal_or_break_a_row():
    grid = Grid([], [["a\x1b[2J\u202e", "b\tc\nd\\"]])
    assert render([grid]) == "a\\x1b[2J\\u202e  b\\tc\\nd\\\n"
    assert render([grid], "tsv").split("\t")[1] == "b\\tc\\nd\\\\\n"


@pytest.mark.parametrize("odd", [*ODD, "# 1", "1. x", "- x"])
def test_text_stays_text_in_html_and_markdown(odd):
    grid = Grid([odd], [[odd]], odd, [odd], stubs=0)
    html = render([grid], "html")
    assert [texts(html, tag) for tag in ("caption", "th", "td", "p")] == [[odd]] * 4
    read = MarkdownIt().enable(["table", "strikethrough"]).render(render([grid], "markdown"))
    assert [texts(read, tag) for tag in ("th", "td", "p")] == [[odd], [odd], [odd, odd]]


def test_text_stays_text_in_latex():
    latex = render([Grid([], [["*gmar", "[a] b1&past", "\\input{x} $_%#^~ --"]])], "latex")
    assert (
        r"{*}gmar & {[}a{]} b1\&past & \textbackslash{}input\{x\} \$\_\%\#"
        r"\textasciicircum{}\textasciitilde{} -\kern0pt{}- \\"
    ) in latex


def test_latex_turns_only_the_word_round_and_places_its_points():
    latex = render([Grid([], [["f('גָּמַר')"]])], "latex")
    quote = r"\textquotesingle{}"
    assert rf"f({quote}\mbox{{\textdir TRT \addfontfeature{{Script=Hebrew}}גָּמַר}}{quote})" in latex
