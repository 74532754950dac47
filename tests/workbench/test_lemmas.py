"""A lemma typed in place of a root."""

import pytest

import dpm
from tests.support import TOY, run

SAID = "'katev' has no form as a root, so it is taken as the lemma of k.t.b"


def test_paradigm_answers_for_the_lemma_and_says_so():
    result = run("paradigm", "katav", "past")
    assert (result.exit_code, result.stdout) == (0, run("paradigm", "--lemma=katav", "past").stdout)
    assert "katavti" in result.stdout and "taken as the lemma of k.t.b" in result.stderr


def test_explain_and_draw_do_too():
    told = run("explain", "-g", TOY, "katev", "past&pl").stdout
    assert told == f"{SAID}.\n\n" + run("explain", "-g", TOY, "k.t.b", "past&pl").stdout
    drawn = run("draw", "-g", TOY, "--root", "katev", "--word", "katbi")
    assert SAID in drawn.stderr and "nucleus" in drawn.stdout


def test_and_python():
    assert "katbi" in repr(dpm.load(TOY).paradigm("katev"))


@pytest.mark.parametrize("typed", ["ktb", "k.a.t.e.b", "katbi", "xyz"])
def test_nothing_else_is_taken_for_a_lemma(typed):
    result = run("paradigm", "-g", TOY, typed)
    assert "taken as" not in result.stderr
    assert (result.exit_code == 0) == (typed == "ktb")
