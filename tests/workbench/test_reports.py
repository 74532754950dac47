"""The workbench from Python."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import dpm
from tests.support import ROOT, TOY, copy_toy, run

# Processes of their own would not wait for Hebrew to be compiled.
pytestmark = pytest.mark.usefixtures("hebrew")


@pytest.fixture(scope="module")
def toy():
    return dpm.load(TOY)


@pytest.mark.parametrize("format_name", ["text", "markdown", "latex", "html"])
def test_a_paradigm_is_what_the_command_prints(toy, format_name):
    printed = run("paradigm", "-g", TOY, "k.t.b", "--format", format_name).stdout
    assert "katbi" in printed
    assert toy.paradigm("k.t.b").render(format_name) == printed
    assert toy.paradigm(lemma="katev").render(format_name) == printed


@pytest.mark.parametrize(
    ("arguments", "form"),
    [(["k.t.b", "past&pl"], None), (["k.t.b", "past&pl"], "katevi"), (["katbi"], None)],
)
def test_an_explanation_is_what_the_command_prints(toy, arguments, form):
    printed = run("explain", "-g", TOY, *arguments, *["--form", form] * bool(form)).stdout
    assert "☞" in printed
    assert f"{toy.explain(*arguments, form=form)}\n" == printed


def test_markup_in_a_gloss_stays_text_in_a_notebook(write):
    table = write("root\tcategory\tgloss\nm.t.k\tfuture\t<script>x</script>\n", "more.tsv")
    grammar = dpm.load(TOY, lexicons=[table])
    for report in (grammar.paradigm("m.t.k"), grammar.explain("mimtek")):
        html = report._repr_html_()
        assert "<table>" in html and "&lt;script&gt;" in html
        assert "<script" not in html and "<body" not in html


def test_a_test_names_its_failures_and_bad_rows(toy, write):
    good = "root\tcategory\tform\nk.t.b\tpast&pl\tkatbi\n"
    assert toy.test(write(good, "good.tsv"))
    path = write(good + "k.t.b\tpast&sg\t~katev\nk.t.b\tpats\tx\n", "bad.tsv")
    verdict = toy.test(path)
    assert not verdict
    assert [problem[:2] for problem in verdict.problems] == [(str(path), 3), (str(path), 4)]
    assert verdict.problems[0].message == "k.t.b past&sg: katev must not appear, but does"
    assert "1 passed, 1 failed, 1 not readable" in " ".join(str(verdict).split())


def test_check_places_a_mistake_and_raises_nothing(tmp_path):
    path = copy_toy(tmp_path)
    assert dpm.check(path)
    text = path.read_text("utf-8")
    path.write_text(text + "odd := pasd.\n", "utf-8")
    verdict = dpm.check(path)
    (error,) = (problem for problem in verdict.problems if problem.severity == "error")
    assert not verdict
    assert (error.line, error.column) == (text.count("\n") + 1, 8)
    assert "did you mean 'past'?" in error.message
    assert pickle.loads(pickle.dumps(verdict)).problems == verdict.problems


def test_a_grammar_that_changed_is_not_explained_by_its_old_oracle(tmp_path):
    path = copy_toy(tmp_path)
    dpm.load(path)
    grammar = dpm.load(path)
    path.write_text(path.read_text("utf-8") + "% edited\n", "utf-8")
    with pytest.raises(dpm.FileError, match="load it again"):
        grammar.explain("k.t.b", "past")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda toy: toy.paradigm(), "either a root or a lemma"),
        (lambda toy: toy.paradigm("s.m.k", "future"), "lexicon"),
        (lambda toy: toy.paradigm(["k"]), "must be a string"),
        (lambda toy: toy.paradigm("k.t.b").render("pdf"), "must be one of text"),
        (lambda toy: toy.explain(None), "must be a string"),
        (lambda toy: toy.parse_text(b"katbi"), "must be a string"),
        (lambda toy: toy.test(3), "must be a path"),
    ],
)
def test_a_faulty_call_says_why(toy, call, message):
    with pytest.raises(dpm.InputError, match=message):
        call(toy)


def test_running_text_comes_as_tokens(toy):
    tokens = toy.parse_text("katbi, 2 mimtek")
    assert all(isinstance(token, dpm.Token) for token in tokens)
    assert [(t.text, t.start, t.end, t.kind, len(t.results)) for t in tokens] == [
        ("katbi", 0, 5, "word", 1),
        (",", 5, 6, "punctuation", 0),
        ("2", 7, 8, "number", 0),
        ("mimtek", 9, 15, "word", 0),
    ]
    assert toy.parse_text("mimtek", guesses="fallback")[0].results[0].root == "m.t.k"


def test_threads_may_share_a_grammar_that_explains():
    grammar = dpm.load(TOY, engine="search")
    expected = str(grammar.explain("k.t.b", "past"))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            texts = set(pool.map(lambda _: str(grammar.explain("k.t.b", "past")), range(8)))
    finally:
        sys.setswitchinterval(interval)
    assert texts == {expected}


def test_importing_dpm_loads_none_of_the_tools():
    command = [sys.executable, "-c", "import dpm, sys; print(*sys.modules)"]
    loaded = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.split()
    assert [name for name in loaded if "workbench." in name] == ["dpm.workbench.reports"]
    assert not {"click", "lark", "rich", "yaml", "pynini"} & set(loaded)
