"""Feet, moras and layers in `explain` and `draw`."""

import re

import dpm
from dpm.api import session_of
from dpm.workbench.draw.word import draw_word
from tests.support import ROOT

LATIN = ROOT / "grammars" / "examples" / "latin.mcuf"


def test_a_tableau_shows_feet_stress_and_what_is_extrametrical():
    text = dpm.load(LATIN, engine="search").explain("i.m.p.e.r.aː.t.o.r", "bare").render()
    assert "(ˌim)pe(ˈraː)⟨tor⟩" in text


def test_a_drawing_has_the_word_its_feet_syllables_and_moras():
    grammar = dpm.load("cairene", engine="search")
    dot = draw_word(session_of(grammar), grammar.generate("s.a.k.a.k.iː.n", "bare"))
    labels = dict(re.findall(r'(w0_\d+) \[label="(.*?)"', dot))
    assert " ".join(labels.values()) == "ω Ft ˌσ s μ a σ k μ a Ft ˈσ k μ μ iː n"
    edges = re.findall(r"(w0_\d+) -- (w0_\d+) \[minlen", dot)
    above = {text: [labels[a] for a, b in edges if labels[b] == text] for text in ("s", "iː", "n")}
    assert above == {"s": ["ˌσ"], "iː": ["μ", "μ"], "n": ["μ"]}
