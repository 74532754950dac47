"""UniMorph files that lost something on the way."""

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
