"""The oracle as a file, and what the engines do with it."""

import shutil
import subprocess
import sys

import pytest

import dpm
from dpm.morphology import ranking
from dpm.oracle import automaton
from tests.support import ENGINES, copy_toy, run


@pytest.fixture
def toy(tmp_path):
    return copy_toy(tmp_path)


def forms(grammar, *query):
    return [result.form for result in grammar.generate(*query)]


@pytest.mark.parametrize("engine", ENGINES)
def test_the_winner_depends_on_the_root(toy, engine):
    grammar = dpm.load(toy, engine=engine)
    assert forms(grammar, "k.t.b", "past&pl") == ["katbi"]
    assert forms(grammar, "k.ʔ.b", "past&pl") == ["kaʔevi"]
    assert grammar.parse("katevi", guesses="all") == []


def test_compile_ends_with_the_counts(toy):
    result = run("compile", toy)
    oracle = automaton.read_oracle(dpm.load(toy)._session.build.main.sections["oracle"])
    states, arcs = len(oracle.arcs), sum(map(len, oracle.arcs))

    def paths(state):
        return (state in oracle.finals) + sum(paths(to) for _, to in oracle.arcs[state])

    assert result.stdout.endswith(f"4 cells, {paths(0)} proofs, {states} states, {arcs} arcs\n")


@pytest.mark.skipif(not shutil.which("fstinfo"), reason="needs OpenFst's commands (libfst-tools)")
def test_openfst_reads_a_deterministic_acceptor_with_named_clauses(hebrew):
    pytest.importorskip("pynini")
    path = hebrew._session.build.stem + ".fst"
    lines = subprocess.check_output(["fstinfo", path], text=True).splitlines()
    facts = dict(line.rsplit(maxsplit=1) for line in lines)
    assert (facts["acceptor"], facts["input deterministic"], facts["cyclic"]) == ("y", "y", "n")
    assert "verbform/2@hebrew.mcuf:" in subprocess.check_output(["fstprint", path], text=True)


@pytest.mark.parametrize("engine", ["guided", "compiled"])
def test_nothing_is_optimized_at_run_time(toy, engine, monkeypatch):
    dpm.load(toy)
    monkeypatch.delattr(ranking.Contest, "enter")
    grammar = dpm.load(toy, engine=engine)
    assert forms(grammar, "m.ʔ.s", "past&pl") == ["maʔesi"]
    assert [result.root for result in grammar.parse("maʔesi")] == ["m.ʔ.s"]


def test_an_edited_include_is_never_answered_from_the_old_oracle(toy, write, capsys):
    main = write(":- include('toy').", "main.mcuf")
    assert forms(dpm.load(main), "k.t.b", "past&pl") == ["katbi"]
    toy.write_text(toy.read_text().replace("~ʔ", "~t"))
    assert forms(dpm.load(main), "k.t.b", "past&pl") == ["katevi"]
    assert "out of date" in capsys.readouterr().err


def test_an_edited_table_needs_no_new_oracle(toy, capsys):
    dpm.load(toy)
    capsys.readouterr()
    toy.with_suffix(".tsv").write_text("root\tcategory\tgloss\nk.t.b\tpast\tcarve\n")
    assert [result.gloss for result in dpm.load(toy).parse("katbi")] == ["carve"]
    assert capsys.readouterr().err == ""


def test_an_omitted_vowel_leaves_one_copy_of_its_candidate(toy, write):
    text = toy.read_text().replace("may(e,", "may(twice,") + "twice := e.\ntwice := e.\n"
    assert dpm.load(write(text))._session.build.main.counts.proofs == (
        dpm.load(toy)._session.build.main.counts.proofs
    )


@pytest.mark.slow
def test_the_engines_agree_on_hebrew(hebrew):
    others = [dpm.load("hebrew", engine=engine) for engine in ("search", "guided")]
    roots = ["g.m.r", "n.t.n", "q.w.m", "q.n.h", "ʃ.ʔ.l", "j.ʃ.b", "s.b.b", "ts.l.m", "p.l.r.ṭ.ṭ"]
    for number, root in enumerate([*roots, "ħ.z.q.l", "z.ʕ.ħ"]):
        spelling = hebrew.spellings[number % len(hebrew.spellings)]
        expected = hebrew.generate(root, spelling=spelling)
        word = expected[number * 7 % len(expected)].form
        for other in others:
            assert other.generate(root, spelling=spelling) == expected
            assert other.parse(word, guesses="all") == hebrew.parse(word, guesses="all") != []


def test_openfst_finds_nothing_left_to_minimize(hebrew):
    pynini = pytest.importorskip("pynini")
    build = hebrew._session.build
    assert pynini.Fst.read(build.stem + ".fst").minimize().num_states() == build.main.counts.states


def test_without_pynini_only_the_openfst_file_is_missing(toy, monkeypatch, capsys):
    run("compile", toy)
    monkeypatch.setitem(sys.modules, "pynini", None)
    result = run("compile", toy)
    assert result.exit_code == 0 and "toy.fst is missing" in result.stderr
    assert not (toy.parent / "build" / "toy.fst").exists()
    for engine in ENGINES:
        assert forms(dpm.load(toy, engine=engine), "k.ʔ.b", "past&pl") == ["kaʔevi"]
    assert capsys.readouterr().err == ""
