"""`dpm query`."""

import pytest

from tests.support import TOY, run

LISTS = """
member(Elem) := [Elem | _].
member(Elem) := [_ | member(Elem)].
shared := cat:(~((b2 ; b3) & past) & V) & left:cat:V.
place :: [cat:categories, left:place].
categories = b1 | b2 | b3.
categories = past | fut.
loop := 1.
loop := loop.
"""


@pytest.fixture
def query(write):
    path = write(LISTS)
    return lambda *arguments: run("query", "-g", path, *arguments)


@pytest.mark.parametrize(
    ("goal", "answer"),
    [
        ("shared", "place {cat: #1 (b1 ; fut), left: place {cat: #1}}"),
        ("X & [b1 | X]", "#1 [b1 | #1]\nX = #1"),
        ("X & left:X", "#1 place {left: #1}\nX = #1"),
        ("plus(A, 2) & 7", "7\nA = 5"),
        ("[_Hidden, _Hidden, 'text']", "[#1, #1, 'text']"),
        ("plus(A, 2)", "#1 number\nA = #2 number\nwaiting: #1 & plus(#2, 2)"),
        ("[b1, b1] & member(b1)", "[b1, b1]"),
    ],
)
def test_one_answer(query, goal, answer):
    result = query(goal)
    assert (result.exit_code, result.stdout, result.stderr) == (0, f"% answer 1\n{answer}\n", "")


def test_each_answer_binds_the_variables(query):
    assert query("[1, 2] & member(X)").stdout == (
        "% answer 1\n[1, 2]\nX = 1\n\n% answer 2\n[1, 2]\nX = 2\n"
    )


def test_endless_answers_are_cut_short_aloud(query):
    result = query("member(b1)", "--max", 2)
    assert result.stdout == "% answer 1\n[b1 | _]\n\n% answer 2\n[_, b1 | _]\n"
    assert "more answers than 2; raise --max" in result.stderr


def test_a_limit_keeps_the_answers_so_far(query):
    result = query("loop", "--limit", "depth=50")
    assert (result.exit_code, result.stdout) == (2, "% answer 1\n1\n")
    assert "cut short after 1" in result.stderr
    assert "grammar.mcuf:9:1: loop/0 seems to loop" in result.stderr


def test_a_goal_without_proof(query):
    result = query("[1] & member(2)")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "no proof" in result.stderr


def test_a_mistyped_goal(query):
    result = query("membr(X)")
    assert result.exit_code == 2
    assert "goal:1:1: error: undefined relation 'membr/1'" in result.stderr


def test_a_word_is_a_cyclic_block():
    lines = run("query", "-g", TOY, "form([k,t,b], past & sg)").stdout.splitlines()
    assert lines[1] == "#1 place"
    assert "    left: #1" in lines
    assert max(map(len, lines)) <= 80
