"""A mistake is reported where it was made, and a loop is an error."""

import pytest

import dpm

GRAMMAR = """:- include('prosody'). :- paradigm(noun).
segment = vowel | consonant.
vowel = a | i. consonant = k | t | l.
categories = sg | pl. syllabic := vowel. nonsyllabic := consonant. shape := phonlist.
noun(Root, C) := word & cat:C & segments(Root, ending).
ending := cat:sg & end.
ending := cat:pl & segments([a], end).
"""


@pytest.mark.parametrize(
    ("right", "wrong", "line", "meant"),
    [
        ("| consonant.", "| consonnat.", 2, "consonant"),
        ("consonant = k", "consonnat = k", 3, "consonant"),
        ("= vowel |", "= vowle |", 2, "vowel"),
        ("categories = sg", "categories = x | y. categoreis = sg", 4, "categories"),
    ],
)
def test_a_misspelt_name_on_either_side_of_a_partition(write, right, wrong, line, meant):
    problems = dpm.check(write(GRAMMAR.replace(right, wrong))).problems
    assert [p.line for p in problems if f"did you mean '{meant}'?" in p.message] == [line]


def test_like_names_that_are_both_used_are_no_slip(write):
    more = "vowels = few | many. count(vowels) := end. ending := cat:pl & count(few)."
    problems = dpm.check(write(GRAMMAR + more)).problems
    assert not [p for p in problems if "member of nothing" in p.message]


@pytest.mark.parametrize(
    "clause",
    ["ending := ending.", "noun([_, _, _], C) := again(C). again(C) := again(C)."],
)
def test_a_loop_is_an_error_at_its_line(write, clause):
    problems = dpm.check(write(GRAMMAR + clause), limits={"steps": 200_000}).problems
    assert [(p.line, "seems to loop" in p.message) for p in problems if p.severity == "error"] == [
        (8, True)
    ]


@pytest.mark.parametrize(
    "ending",
    [
        "ending := is(a) & is(k) & end.",
        "ending := b & b & b & b & end. b := c & c & c & c. c := d & d. d := cat:sg. d := cat:_.",
    ],
)
def test_a_grammar_that_cannot_generate_has_an_error(write, ending):
    path = write("".join(GRAMMAR.splitlines(keepends=True)[:5]) + ending)
    problems = dpm.check(path, limits={"candidates": 2000}).problems
    assert [p.severity for p in problems] == ["error"]
