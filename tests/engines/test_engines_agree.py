"""The three engines give one answer, in both directions, on random grammars."""

import itertools
import os
import random

import pytest

import dpm
from dpm.engines import search
from dpm.oracle.compiler import Compiler
from tests.random_grammars import CELLS, CONSONANTS, random_grammar
from tests.support import ENGINES, with_slow

SEEDS = range(int(os.environ.get("DPM_SEEDS", "40")))
# Each seed's kind of oracle, so that no compiler can fall out of use unseen.
KINDS = {seed: "cyclic" if random_grammar(seed).open_ended else "acyclic" for seed in range(40)}
KINDS |= {4: "partial", 31: "partial"}
DEPENDENCIES = ("segment", "cell", "identity")


def losers(grammar, roots, monkeypatch):
    """The forms of all candidates, as if every one of them won."""
    with monkeypatch.context() as patch:
        patch.setattr(search, "_minimize", lambda candidates: [cells for _, cells in candidates])
        return {result.form for root in roots for result in grammar.generate(root)}


def readings(grammar, results):
    """Each root and cell that the results stand for."""
    cells = grammar._session.resources.categories.read
    return {
        (".".join(root), cell)
        for result in results
        for root in itertools.product(*(s.strip("()").split(";") for s in result.root.split(".")))
        for cell in CELLS
        if cells(cell) & cells(result.category)
    }


def check(made, path, seed, monkeypatch, roots_tried=10):
    rng = random.Random(seed)
    reference, *others = (dpm.load(path, engine=engine) for engine in ENGINES)
    roots = [".".join(r) for n in made.lengths for r in itertools.product(CONSONANTS, repeat=n)]
    sample = rng.sample(roots, min(len(roots), roots_tried))
    for root, spelling in itertools.product(sample, made.spellings):
        category = rng.choice([None, None, *CELLS])
        expected = reference.generate(root, category, spelling=spelling)
        for engine in others:
            assert engine.generate(root, category, spelling=spelling) == expected, (engine, root)

    # Parsing is the inverse of generating: every winner parses, and nothing else does.
    winners = {}
    for root, spelling in itertools.product(roots, made.spellings):
        for result in others[-1].generate(root, spelling=spelling):
            winners.setdefault(result.form, set()).update(readings(reference, [result]))
    beaten = sorted(losers(reference, sample[:3], monkeypatch) - winners.keys())
    words = rng.sample(sorted(winners), min(len(winners), 5)) + beaten[:3]
    for word in filter(None, words):
        expected = reference.parse(word, guesses="all")
        for engine in others:
            assert engine.parse(word, guesses="all") == expected, (engine, word)
        found = {(root, cell) for root, cell in readings(reference, expected) if root in roots}
        assert found == winners.get(word, set()), word
    return len(beaten)


@pytest.mark.parametrize("seed", with_slow(SEEDS, 4, 31))
def test_engines_agree(seed, write, monkeypatch):
    made = random_grammar(seed)
    path = write(made.text)
    check(made, path, seed, monkeypatch)
    kind = dpm.load(path)._session.build.main.scope.kind
    assert kind == KINDS.get(seed, kind)


@pytest.mark.parametrize("depends", DEPENDENCIES)
def test_the_winner_may_depend_on(depends, write, monkeypatch):
    made = random_grammar(0, depends)
    assert check(made, write(made.text), 0, monkeypatch, roots_tried=64) > 0


@pytest.mark.parametrize("depends", DEPENDENCIES)
def test_without_guards_the_engines_disagree(depends, write, monkeypatch):
    monkeypatch.setattr(Compiler.__init__, "__defaults__", (False,))
    made = random_grammar(0, depends)
    with pytest.raises(AssertionError, match="guided"):
        check(made, write(made.text), 0, monkeypatch, roots_tried=64)


def test_the_seeds_cover_every_construct():
    made = [random_grammar(seed) for seed in range(40)]
    for construct in ("left_to_right", "plus(", "short | long", "walk(", "listed(C1)", "dif(V)"):
        assert any(construct in grammar.text for grammar in made), construct
    for construct in ("swap(is", "merge(is", "slot3 :=", "may(is(C"):
        assert any(construct in grammar.text for grammar in made), construct
