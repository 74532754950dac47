"""Every command on paradigms whose cells could never be counted out."""

import itertools
import json
import subprocess
import sys

import pytest

import dpm
from benchmarks.slots import slotted
from dpm.lookup import streaming
from dpm.lookup.results import label_of
from tests.engines.open_grammars import open_grammar
from tests.support import ROOT, run

# Ten slots of four values, of which the first three are prefixes.
MILLION = (
    slotted(10, 4, prefixes=3)
    + ":- entries('roots.tsv').\n:- unimorph(tag).\n"
    + f":- citation({' & '.join(f's{slot}_0' for slot in range(10))}).\n"
    + "".join(f"tag('{c}{n}') := s{s}_{n}.\n" for s, c in enumerate("ABCDEFGHIJ") for n in range(4))
)
CELL = "s0_1&s1_0&s2_0&s3_0&s4_0&s5_0&s6_0&s7_0&s8_0&s9_3"
FEATURES = "A1;B0;C0;D0;E0;F0;G0;H0;I0;J3"
WORD = "bapipdu"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak memory")


@pytest.fixture(scope="module")
def million(tmp_path_factory):
    folder = tmp_path_factory.mktemp("million")
    (folder / "roots.tsv").write_text("root\tgloss\np.i.p\tsqueak\n")
    (folder / "million.mcuf").write_text(MILLION)
    dpm.load(folder / "million.mcuf")
    return folder / "million.mcuf"


def output(*arguments, status=0, **options):
    result = run(*arguments, **options)
    assert result.exit_code == status, result.output
    return result.output


def test_the_commands_work_at_a_million_cells(million, write):
    grammar = ("-g", million)
    assert "1,048,576 cells" in output("info", million)
    assert f"p.i.p\t{CELL}\tsqueak" in output("parse", *grammar, WORD)
    assert output("generate", *grammar, "p.i.p", CELL).split("\t")[1] == WORD
    assert WORD in output("inflect", *grammar, "pip", FEATURES)
    assert "squeak" in output("gloss", *grammar, WORD)
    assert f"{WORD} wins" in output("explain", *grammar, "p.i.p", CELL, "--form", WORD)
    assert "narrower category" in output("explain", *grammar, "p.i.p", status=2)
    forms = write(f"root\tcategory\tform\np.i.p\t{CELL}\t{WORD}\n", "forms.tsv")
    assert "1 passed" in output("test", *grammar, forms)
    attested = write(f"mim\tbamimdu\t{FEATURES}\n", "attested.tsv")
    assert "m.i.m" in output("learn", *grammar, attested)


def test_check_finds_the_cells_that_have_no_winner(write):
    text = slotted(10, 4).replace("slot7(More) := cat:s7_0 &", "slot7(More) := cat:(s7_0 & s2_1) &")
    report = run("check", write(text)).output
    assert "196608 cells have no form" in report
    assert "Winners were checked in every cell" in report


def test_paradigm_asks_for_a_category_and_takes_the_one_it_proposes(write):
    path = write(slotted(8, 4))
    refusal = output("paradigm", "-g", path, "b.a", status=2)
    assert "give a narrower category" in refusal
    assert "baku" in output("paradigm", "-g", path, "b.a", refusal.split()[-1].strip("'"))


def test_the_first_forms_come_before_the_rest_are_made(write):
    forms = dpm.load(write(slotted(20, 4)))._language.forms("b.a")
    assert [result.form for result in itertools.islice(forms, 3)] == ["ba", "batu", "babu"]


def test_a_list_of_too_many_forms_is_refused(million):
    with pytest.raises(dpm.LimitError, match=r"too many forms.*candidates=5000"):
        dpm.load(million, limits={"candidates": 5000}).generate("p.i.p")


def test_silent_slots_are_not_counted_out(write):
    silent = "".join(f"categories = x{n} | y{n} | z{n}.\n" for n in range(20))
    grammar = dpm.load(write(slotted(7, 4) + silent))
    assert len({result.form for result in grammar.generate("b.a", "s0_1")}) == 4**6


@pytest.mark.parametrize("name", ["tsv", "json"])
def test_a_streamed_answer_is_the_whole_answer(write, name):
    path = write(slotted(6, 4))
    expected = [result.form for result in dpm.load(path).generate("b.a")]
    for text in (
        output("generate", "-g", path, "--format", name, "b.a"),
        output("generate", "-g", path, "--format", name, input="b.a\n"),
    ):
        if name == "json":
            assert [result["form"] for result in json.loads(text)["results"]] == expected
        else:
            assert [line.split("\t")[1] for line in text.splitlines()] == expected
    assert len(expected) == 4**6


# Some slots are silent, so that results reach across runs, and one is a class.
ACROSS = """
:- classes(hard, soft).
categories = hard | soft.
categories = near | far.
"""


@pytest.mark.parametrize("extension", [True, False])
@pytest.mark.parametrize("text", [ACROSS + slotted(5, 3, 2, True), open_grammar(2).text], ids="ab")
def test_runs_give_the_results_of_the_whole_in_its_order(write, monkeypatch, text, extension):
    session = dpm.load(write(text))._session
    if not extension:
        session.native = None
    for spelling in session.resources.spellings:
        whole = session.generate("t.a.k", spelling=spelling)
        with monkeypatch.context() as patch:
            patch.setattr(streaming, "_RUN", 4)
            patch.setattr(streaming, "_FEW", 1)
            in_runs = list(session._each_form("t.a.k", None, None, spelling, "fallback"))
        assert [(r, label_of(r)) for r in in_runs] == [(r, label_of(r)) for r in whole] != []


def peak(*arguments):
    """The lines that a command prints, and its peak memory in megabytes."""
    script = (
        "import atexit, sys; from dpm.cli.main import main\n"
        "atexit.register(lambda: print(open('/proc/self/status').read(), file=sys.stderr)); main()"
    )
    command = [sys.executable, "-c", script, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=True)
    return done.stdout.splitlines(), int(done.stderr.split("VmHWM:")[1].split()[0]) // 1024


@linux_only
def test_memory_follows_the_slots_and_not_the_cells(write):
    few, many = (peak("parse", "-g", write(slotted(n, 2), f"{n}.mcuf"), "taba") for n in (5, 17))
    assert few[0] and many[0]
    assert many[1] < few[1] + 50


@linux_only
def test_a_hundred_thousand_forms_take_little_more_memory_than_one(write):
    path = write(slotted(5, 10))
    _, compiling = peak("compile", path)
    lines, generating = peak("generate", "-g", path, "b.a")
    assert len(lines) == 100_000
    assert generating < compiling + 150


def test_fixed_roots_with_many_slots_get_a_cyclic_oracle(write):
    grammar = dpm.load(write(slotted(10, 4).replace("Root & [_ | _]", "Root & [_, _, _]")))
    assert grammar._session.build.main.scope.kind == "cyclic"
    assert {result.root for result in grammar.parse("pipba")} == {"p.i.p"}


# Every first half of the slots has a second half of its own.
HALVES = "".join(f"categories = {half}{n} | not_{half}{n}.\n" for half in "pq" for n in range(30))
MIRRORED = "(" + " ; ".join(f"p{n} & q{n}" for n in range(30)) + ")"
TANGLES = {
    "alias": (f"mirrored = {MIRRORED}.", None),
    "clause": (f"unused := cat:{MIRRORED}.", None),
    "typed": ("", MIRRORED),
}


@pytest.mark.parametrize("tangle", TANGLES)
def test_a_set_with_no_short_description_is_refused_by_name(write, tangle, monkeypatch):
    monkeypatch.setattr(dpm.cells, "_REMEMBERED", 5000)
    dpm.cells._nodes.sweep()
    text, category = TANGLES[tangle]
    with pytest.raises(dpm.LimitError, match="in too many ways: past the limit types=10000"):
        grammar = dpm.load(write(slotted(1, 2) + HALVES + text), limits={"types": 10_000})
        grammar.generate("b.a", category)
