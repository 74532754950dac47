"""The two rankings, and roots of any length."""

import pytest

import dpm
from tests.support import ENGINES, TOY

WORDS = TOY.read_text().split("form([")[0].split("segment = ", 1)[1]
BASE = f":- paradigm(form).\nsegment = {WORDS}\n"
START = "cat:Category & left:self:coda & self:onset"
LEFT_TO_RIGHT = ":- ranking(left_to_right).\n"

# An early zero here costs a longer word, so length and the principle disagree.
TRADE = f"""
form([C & consonant], Category) := {START} & must(k, must(a, must(C, may(a, tail)))).
tail := left:self:coda & must(t, must(i, must(t, must(i, stop)))).
tail := left:self:nucleus & must(t, stop).
"""
OPEN = f"""
form(Root, Category) := {START} & cat:(past & sg) & walk(Root).
walk([C & consonant]) := must(C, stop).
walk([C & consonant, V & vowel | Rest]) := must(C, may(V, walk(Rest))).
"""


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("ranking", "winner"), [("", "kamat"), (LEFT_TO_RIGHT, "kamtiti")])
def test_disharmony_counts_length_first_and_the_principle_does_not(write, engine, ranking, winner):
    grammar = dpm.load(write(BASE + ranking + TRADE), engine=engine)
    assert [result.form for result in grammar.generate("m")] == [winner]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_long_root_gets_the_exact_answer_in_few_steps(write, engine):
    grammar = dpm.load(write(BASE + LEFT_TO_RIGHT + OPEN), engine=engine, limits={"steps": 70_000})
    root = ".".join("kate" * 20 + "mas")
    assert [result.form for result in grammar.generate(root)] == ["kat" * 20 + "mas"]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_hidden_slot_prints_as_a_set(write, engine):
    grammar = dpm.load(write(BASE + LEFT_TO_RIGHT + OPEN), engine=engine)
    assert [result.root for result in grammar.parse("katmas")] == ["k.a.t.(a;e;i).m.a.s"]


def test_a_long_root_needs_only_the_oracle(write):
    path = write(BASE + LEFT_TO_RIGHT + OPEN)
    assert dpm.load(path).generate(".".join("kate" * 5 + "mas"))
    again = dpm.load(path)
    assert again.generate(".".join("bime" * 5 + "kit"))[0].form == "bim" * 5 + "kit"
    assert "model" not in vars(again._session.source)
