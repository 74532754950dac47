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


def why_not(*question, form=None):
    text = dpm.load("cairene", engine="search").explain(*question, form=form).render()
    return " ".join(text.split())


def test_a_wrong_stress_is_blamed_on_the_feet():
    text = why_not("m.a.d.r.a.s.a", "bare", form="ˈmadrasa")
    assert "The grammar gives (ˌmad)(ˈra.sa)." in text
    assert "main_stress_last" in text
    assert "self cannot be" not in text


def test_a_misplaced_mark_is_blamed_on_its_layer():
    text = why_not("k.a.t.a.b", "bare", form="ˈkˈatab")
    assert "`ˈ` would come from main_stress_mark/1" in text


def test_a_word_of_any_root_may_have_a_wrong_stress():
    assert "Nearest miss, for k.a.t.a.b.a in bare" in why_not("kaˈtaba")
