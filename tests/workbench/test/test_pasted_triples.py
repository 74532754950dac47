"""UniMorph files that lost something on the way."""

import pytest

from tests.support import TOY, run


def test_spaces_may_stand_for_tabs(write):
    rows = "gamar gamra V;3;SG;PST;FEM\ngamar    gamarti  V;1;SG;PST\n"
    assert "2 passed;" in run("test", write(rows, "t.txt")).stdout
    result = run("test", write(rows + "gamar lo gamru V;3;PL;PST\n", "t.txt"))
    assert "2 passed, 1 not readable" in result.stdout
    assert "t.txt:3: error: a line holds a lemma, a form and features" in result.stderr


def test_an_emptied_lexicon_is_called_so(write):
    result = run("learn", "--lexicon", write("", "verbs.tsv"), write("a\tb\tV;NFIN\n", "t.txt"))
    assert result.exit_code == 2 and "the file is empty" in result.stderr


def test_a_dash_is_standard_input(write):
    rows = "katev\tkatbi\tV;PST;PL\r\n"
    learnt = run("learn", "-g", TOY, "-", input=rows.encode("utf-16"))
    assert learnt.stdout == run("learn", "-g", TOY, write(rows, "t.txt")).stdout != ""
    assert "standard input: 1 passed" in run("test", "-g", TOY, "-", input=rows).stdout


def test_a_header_finds_its_columns_among_others(write):
    rows = "id\tlemma\tcount\tform\ttags\n1\tkatev\t4\tkatbi\tV;PST;PL\n"
    assert "1 passed; 100.0%" in run("test", "-g", TOY, write(rows, "t.txt")).stdout


@pytest.mark.parametrize("forms", ["katbi/bimi", "katbi, bimi", "bimi; katbi", "3B’i", "bi=mi"])
def test_what_is_learnt_from_odd_forms_passes(write, forms):
    rows = write(f"katev\t{forms}\tV;PST;PL\n", "t.txt")
    table = write(run("learn", "-g", TOY, "--no-lexicon", rows).stdout, "learnt.tsv")
    result = run("test", "-g", TOY, "--no-lexicon", "--lexicon", table, rows)
    assert (result.exit_code, result.stderr) == (0, "")


def test_each_of_several_forms_in_a_cell_is_tested():
    result = run("test", "-g", TOY, "-", input="katev\tkatbi/bimi\tV;PST;PL\n")
    assert "missing bimi" in result.stdout and "missing katbi" not in result.stdout
    result = run("test", "-g", TOY, "-", input="katev\t~bimi, ~katbi\tV;PST;PL\n")
    assert "katbi must not appear" in result.stdout


@pytest.mark.parametrize("dash", ["--", "\u2013", "\u2014"])
def test_any_dash_is_no_form(dash):
    rows = f"katev\tkatbi\tV;PST;PL\nkatev\t{dash}\tV;FUT;PL\n"
    for command in "test", "learn":
        plain = run(command, "-g", TOY, "-", input=rows.replace(dash, "-"))
        assert run(command, "-g", TOY, "-", input=rows).output == plain.output
