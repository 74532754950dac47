"""The directive `guess_roots`, in every engine and in the extension."""

import pytest

import dpm
from tests.support import ENGINES, copy_toy

LIKELY = """
:- guess_roots(likely).
likely([First & consonant, consonant & dif(First), _]) := _.
likely([m | _]) := cat:pl.
"""


@pytest.mark.parametrize("engine", ENGINES)
def test_it_limits_guesses_and_nothing_else(tmp_path, write, engine):
    path = copy_toy(tmp_path)
    path.write_text(path.read_text("utf-8") + LIKELY, "utf-8")
    toy = dpm.load(path, engine=engine, lexicons=[write("root\ns.s.k\n", "more.csv")])
    roots = {w: [r.root for r in toy.parse(w)] for w in ("samek", "sasek", "mamek", "mamki")}
    assert roots == {"samek": ["s.m.k"], "sasek": ["s.s.k"], "mamek": [], "mamki": ["m.m.k"]}
    assert [result.form for result in toy.generate("m.m.k", "past&sg")] == ["mamek"]
