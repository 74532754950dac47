"""`dpm draw`."""

import re
import shutil
from xml.etree import ElementTree

import pytest

import dpm
from dpm.morphology.formulas import quote
from dpm.workbench.draw import graphviz
from tests.support import TOY, copy_toy, run

needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")


def draw(*arguments, grammar=TOY):
    result = run("draw", "-g", grammar, *arguments)
    assert result.exit_code == 0, result.output
    return result.stdout


def proofs(dot, state="s0"):
    """The labels along each path of a drawn oracle."""
    runs = re.findall(rf'\[label="(.*)"\]; {state} -> \w+ .* -> (s\d+);', dot)
    ended = [""] * (f"{state} [shape=doublecircle" in dot)
    return ended + [label + rest for label, target in runs for rest in proofs(dot, target)]


def texts(svg):
    return [e.text for e in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_the_whole_oracle_has_every_proof():
    assert len(set(proofs(draw()))) == dpm.load(TOY)._session.build.main.counts.proofs


def test_a_category_has_just_its_own_proofs():
    def clauses(*category):
        return {tuple(re.findall(r"mcuf:(\d+)", proof)) for proof in proofs(draw(*category))}

    past, future = clauses("past"), clauses("future")
    assert past and future and not past & future
    assert past | future == clauses()


def test_a_guard_says_where_its_proof_wins():
    guarded = [proof for proof in proofs(draw("past,pl")) if "guard" in proof]
    assert len(guarded) == 1
    assert guarded[0].endswith("R2 is ʔ\\l")


def test_a_root_keeps_the_proof_that_wins_for_it():
    [plain], [glottal] = (proofs(draw("past,pl", "--root", root)) for root in ("ktb", "kʔb"))
    assert "guard" in glottal and "guard" not in plain


def test_a_word_has_syllables_roles_and_marks():
    dot = draw("--word", "κτβ")
    assert re.findall(r'label="(.*?)"', dot) == [
        *("katev\\nk.t.b past&sg", "σ", "onset", "k", "nucleus", "a"),
        *("σ", "onset", "t", "nucleus", "e", "coda", "v\\n/b/"),
    ]
    assert re.findall(r'label="(.)".*dashed', dot) == ["a", "e"]


def test_a_root_and_category_choose_among_analyses():
    assert "t.k.m past&sg (guess)" in draw("--word", "takem", "--root", "tkm", "past")


@needs_graphviz
def test_svg_of_the_oracle():
    assert "a root of 3" in texts(draw("--format", "svg"))


@needs_graphviz
@pytest.mark.parametrize(("format_name", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_pictures(format_name, start):
    result = run("draw", "-g", TOY, "--word", "katev", "--format", format_name)
    assert result.stdout_bytes.startswith(start)


def test_a_clause_shows_what_it_says_and_which_alternant_it_is():
    [proof] = proofs(draw("past,pl", "--root", "ktb"))
    assert "\\l    cat:pl & must(i, stop)\\l" in proof
    assert re.findall(r"may/2 \S* \S+  \((.)\)", proof) == ["X", "∅"]


@needs_graphviz
def test_text_stays_text(write, tmp_path):
    odd, path = '"\\N<b>&amp;{|}', copy_toy(tmp_path)
    write(path.read_text("utf-8") + f"sound({quote(odd)}) := self:seg:t.\n", path.name)
    assert odd in texts(draw("--word", f"ka{odd}ev", "--format", "svg", grammar=path))


def test_svg_without_graphviz_says_what_to_do(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = run("draw", "-g", TOY, "--format", "svg")
    assert result.exit_code == 2
    assert "install the package graphviz, or use --format dot" in result.stderr


def test_a_large_oracle_is_not_sent_to_graphviz(monkeypatch):
    monkeypatch.setattr(graphviz, "MOST_BOXES", 3)
    result = run("draw", "-g", TOY, "--format", "svg")
    assert result.exit_code == 2
    assert "narrow it by a category and --root" in result.stderr


@pytest.mark.parametrize(
    "arguments", [["--root", "k.t"], ["--word", "katevi"], ["--word", "katev", "future"]]
)
def test_nothing_to_draw(arguments):
    result = run("draw", "-g", TOY, *arguments)
    assert (result.exit_code, result.stdout) == (1, "")
    assert re.search("has no proof|is no winning form", result.stderr)
