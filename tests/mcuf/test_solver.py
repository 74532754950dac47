"""MicroCUF as a general language: each test is a tiny program and the answers to a goal."""

import pytest

from dpm import GrammarError, LimitError
from dpm.limits import Limits
from dpm.mcuf.nodes import deref
from dpm.mcuf.program import Program
from dpm.mcuf.solver import Solver

PRELUDE = """
letter = a | b | ʔ | ə.
cell :: [value:letter, next:cell].
append([], List) := List.
append([X | Rest], List) := [X | append(Rest, List)].
reverse([]) := [].
reverse([X | Rest]) := append(reverse(Rest), [X]).
element([X | _]) := X.
element([_ | Rest]) := element(Rest).
"""


@pytest.fixture
def answers(write):
    def prove(goal, clauses="", **limits):
        program = Program(str(write(PRELUDE + clauses)), Limits(**limits)).checked()
        solver, relation = Solver(program), program.goal(goal)
        nodes = tuple(solver.store.new() for _ in range(relation.arity + 1))

        def show(node):
            items, end = solver.store.items(node)
            return [show(item) for item in items] if items else program.types.describe(end[0])

        return [show(deref(nodes[0])) for _ in solver.prove(relation.clauses, nodes)]

    return prove


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("element([a, ʔ, ə])", ["a", "ʔ", "ə"]),
        ("element([a, b]) & ~a", ["b"]),
        ("reverse([a, b, ə])", [["ə", "b", "a"]]),
        ("~a & ~b ; a & letter", ["~b"]),
        ("[a ; b]", [["a ; b"]]),
        ("element([a]) ; element([b])", ["a", "b"]),
        ("[X, X & a]", [["a", "a"]]),
        ("[X & a, X & b]", []),
        ("'FINISH'", ["'FINISH'"]),
        ("element(['x', 'y']) & ~'x'", ["'y'"]),
        ("'a' & a", ["a"]),
        ("X & next:X & value:a & next:next:next:value:a", ["cell"]),
        ("X & next:X & value:a & next:next:next:value:b", []),
        ("[X & next:X, Y & next:next:Y, X & Y]", [["cell", "cell", "cell"]]),
    ],
)
def test_terms(answers, goal, expected):
    assert answers(goal) == expected


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("[X & dif(Y), Y & a, element([X]) & (a ; b)]", [["b", "a", "b"]]),
        ("[dif(Y) & element([a, b]), Y & element([a, b])]", [["a", "b"], ["b", "a"]]),
        ("X & dif(X)", []),
        ("[X & dif(Y), Y, element([X]) & Y]", []),
        ("plus(2, 3)", ["5"]),
        ("[X, 10 & plus(X, element([4, -1]))]", [["6", "10"], ["11", "10"]]),
        ("[X, 8 & plus(X, X)]", [["4", "8"]]),
        ("less_than(3) & element([1, 3, 2])", ["1", "2"]),
        ("at_least(3) & at_most(4) & greater_than(0) & element([2, 3, 4, 5])", ["3", "4"]),
        ("plus(element([a]), 1)", []),
    ],
)
def test_built_ins_wait_for_their_arguments(answers, goal, expected):
    assert answers(goal) == expected


def test_a_type_and_a_relation_share_a_name(answers):
    assert answers("a(b)", "a(More) := [a, More].") == [["a", "b"]]


def test_a_feature_implies_its_types(answers):
    assert answers("[value:X, X]") == [["cell", "letter"]]


def test_a_subtype_narrows_a_value(answers):
    clauses = "cell = open | shut.  open :: [value:a]."
    assert answers("value:b", clauses) == ["shut"]
    assert answers("[open & value:X, X]", clauses) == [["open", "a"]]


def test_depth_is_not_bounded_by_python(answers):
    clauses = "count(0) := a.  count(N & greater_than(0) & plus(M, 1)) := count(M)."
    assert answers("count(5000)", clauses) == ["a"]


def test_a_loop_is_named_with_its_line(answers):
    line = PRELUDE.count("\n") + 1
    with pytest.raises(LimitError, match=rf"grammar.mcuf:{line}:1: loop/1 seems to loop.*depth=99"):
        answers("loop(a)", "loop(X) := loop([X]).", depth=99)


def test_declarations_stand_in_any_order_and_file(write):
    write("low = a.\n:- include('deeper/types').", "library.mcuf")
    write("vowel = a | i.", "deeper/types.mcuf")
    text = "high := ~low.\n:- include('library').\n:- include('deeper/types')."
    program = Program(str(write(text))).checked()
    assert program.clauses[0].body.mask == program.types.masks["i"]


def test_a_faulty_grammar_gets_file_line_column_and_cause(write):
    with pytest.raises(GrammarError) as raised:
        Program(str(write("vowel = a | i.\nword := a & vowl.\nother := (a ; i.\n"))).checked()
    assert "grammar.mcuf:2:13: error: undefined type or relation 'vowl'" in str(raised.value)
    assert "grammar.mcuf:3:10: error: this '(' is never closed" in str(raised.value)
