"""`dpm draw` on an oracle with cycles."""

import graphlib
import re

import pytest

from tests.workbench.draw.test_draw import draw, proofs


def test_the_whole_oracle_has_its_loops():
    following = {}
    for source, target in re.findall(r"(s\d+) -> \w+ .* -> (s\d+);", draw(grammar="tonkawa")):
        following.setdefault(source, []).append(target)
    with pytest.raises(graphlib.CycleError):
        graphlib.TopologicalSorter(following).prepare()


def test_a_category_has_the_proofs_of_its_shortest_roots():
    dot = draw("noun", grammar="tonkawa")
    assert "name a longer one with --root" in dot and proofs(dot)


def test_a_root_has_a_proof_for_each_cell():
    one = proofs(draw("obj_3sg&simple", "--root", "picena", grammar="tonkawa"))
    assert len(one) == 1
    assert len(proofs(draw("--root", "picena", grammar="tonkawa"))) == 7
