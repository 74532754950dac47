"""A beginner's slip gets one error, at its place, with a hint that points the right way."""

import pytest

import dpm
from dpm.errors import InputError
from dpm.limits import Limits
from dpm.morphology.formulas import read_formula
from tests.checked import SMALL, Checked
from tests.support import ENGINES


@pytest.mark.parametrize(
    ("old", "new", "at", "message", "hint"),
    [
        ("a | i.", "a, i.", ", i.", "unexpected ','", "write | between the members"),
        ("a | i.", "a i.", "i.", "unexpected 'i'", "write | between the members"),
        ("a | i.", "a ; i.", "a ; i", "; joins types that are declared elsewhere", "write |"),
        ("a | i.", "a: | a | i.", "a:", "the name a: needs quotes", "write 'a:'"),
        ("a | i.", "a | i | #.", "#", "unexpected character '#'", "straight single quotes"),
        ("= past", "= 1sg | past", "1sg", "the name 1sg needs quotes", "write '1sg'"),
        ("cat:past", "cat:3sg", "3sg", "the name 3sg needs quotes", "write '3sg'"),
        ("syllabic := v", "# It's a. comment\nsyllabic := v", "#", "'#' starts no", "write %"),
        ("a | i.", "a | i. // Two.", "//", "'//' starts no comment", "write %"),
        ("'prosody'", '"prosody"', '"', "unexpected character '\"'", "write 'prosody', with"),
        ("'prosody'", "‘prosody.mcuf’", "‘", "unexpected character '‘'", "write 'prosody.mcuf'"),
        (":- include('prosody')", "include('prosody')", ".", "this clause has no body", "with :-"),
        (
            "categories =",
            "category =",
            "'prosody'",
            "prosody.mcuf needs the type 'categories', which this grammar does not declare",
            "if your 'category' is meant, rename it to 'categories'",
        ),
        (
            "syllabic := vowel.",
            "",
            "'prosody'",
            "prosody.mcuf needs the type or relation 'syllabic'",
            "declare it; prosody.mcuf uses it on line",
        ),
        (
            "= past",
            "= m | past",
            "m | past",
            "'m' would belong to two families, 'segment' and 'categories'",
            "rename one of them; the other is at ",
        ),
        (
            "a | i.",
            "a | i. labial = m | a.",
            "labial",
            "the members of 'labial'",
            "labial = m ; a.",
        ),
        ("= k | t", "= i | k | t", "i.", "nothing can be 'i'", "one of 'vowel' and 'consonant'"),
        ("= past", "= word | past", "word |", "'word' is a relation of prosody", "rename the type"),
    ],
)
def test_one_error_with_its_hint(write, old, new, at, message, hint):
    checked = Checked(write, old, new)
    (found,) = [found for found in checked.findings if found.severity == "error"]
    assert found.place[1:] == checked.place(at)
    assert found.message.startswith(message)
    assert hint in found.hint


def test_a_spelling_without_its_directive(write):
    checked = Checked(write, "shape :=", "orth('c') := is(k).\nshape :=")
    (found,) = checked.findings
    assert (found.place[1:], found.message) == (checked.place("orth"), "orth/1 is never used")
    assert found.hint == "if it is a spelling, declare it with `:- spelling(orth).`"


@pytest.mark.parametrize(
    ("typed", "near"),
    [
        ("future", "did you mean 'fut', 'o_future' or 'a_future'? "),
        ("Plural", "did you mean 'pl'? "),
        ("b8", "did you mean 'b1' or 'b3'? "),
        ("piel", ""),
        ("3", ""),
    ],
)
def test_an_unknown_category_gets_near_names(typed, near):
    masks = dict.fromkeys(["b1", "b3", "o_future", "a_future", "fut", "pl", "past"], 1)
    with pytest.raises(InputError) as raised:
        read_formula(typed, masks, 1, Limits())
    assert str(raised.value).endswith(f"is no type of category; {near}`dpm info` lists the types")


@pytest.mark.parametrize("engine", ENGINES)
def test_the_plain_spelling_may_be_kept_beside_another(write, engine):
    path = write(SMALL + ":- spelling(orth). :- spelling(plain). orth('c') := is(k).")
    grammar = dpm.load(path, engine=engine)
    forms = [grammar.generate("katm", "future", spelling=name)[0].form for name in (None, "plain")]
    assert forms == ["catma", "katma"]
    assert all("k.a.t.m" in [result.root for result in grammar.parse(form)] for form in forms)
