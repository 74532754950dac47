"""Spellings in layers, which add to a segment's text."""

import pytest

import dpm
from tests.support import ENGINES, copy_toy, run

LAYERS = """
:- spelling(marked, accent, sound, tone).
:- spelling(bare, plain, tone).
accent('ˈ') := self:onset & right:self:seg:a.
tone('\u0301') := self:seg:vowel & cat:pl.
"""


@pytest.fixture
def path(tmp_path):
    path = copy_toy(tmp_path)
    path.write_text(path.read_text("utf-8") + LAYERS, "utf-8")
    return path


@pytest.mark.parametrize("engine", ENGINES)
def test_layers_add_to_the_text_in_both_directions(path, engine):
    grammar = dpm.load(path, engine=engine)
    forms = {
        s: [r.form for r in grammar.generate("k.t.b", "past", spelling=s)]
        for s in grammar.spellings
    }
    assert forms["marked"] == ["ˈkatev", "ˈkátbí"]
    assert forms["bare"] == ["kateb", "kátbí"]
    assert [(r.root, r.category) for r in grammar.parse("ˈkátbí")] == [("k.t.b", "past&pl")]


def test_check_finds_no_fault_with_layers(path):
    assert "no errors, no warnings" in run("check", path).stdout


def test_check_warns_of_layers_that_write_no_segment(path):
    marks = ":- spelling(marks, edge).\nedge('#') := self:onset.\n"
    path.write_text(path.read_text("utf-8") + marks, "utf-8")
    assert "no layer of 'marks' writes the segments" in run("check", path).stdout
