"""The lexicon's column `irregular`."""

import re

import pytest

import dpm
from tests.lexc import exported_pairs
from tests.support import ENGINES, TOY, run

HEADER = "root\tcategory\tgloss\tirregular\n"


@pytest.fixture
def load(write):
    def with_rows(*rows, **options):
        return dpm.load(TOY, lexicons=[write(HEADER + "\n".join(rows), "more.tsv")], **options)

    return with_rows


def forms(results):
    return [result.form for result in results]


def analyses(results):
    return [(r.root, r.category, r.gloss, r.lemma) for r in results if r.known]


@pytest.mark.parametrize("engine", ENGINES)
def test_an_irregular_form_blocks_the_regular_one_both_ways(load, engine):
    toy = load("k.t.b\tpast&pl\t\tsami", engine=engine)
    assert forms(toy.generate("k.t.b", "past")) == ["katev", "sami"]
    assert analyses(toy.parse("sami")) == [("k.t.b", "past&pl", "write", "katev")]
    assert all(result.root != "k.t.b" for result in toy.parse("katbi", guesses="all"))
    assert forms(toy.generate(lemma="katev", category="past&pl")) == ["sami"]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_lemma_may_be_irregular(load, engine):
    toy = load("k.t.b\tpast&sg\t\tsam", engine=engine)
    assert {result.lemma for result in toy.generate("k.t.b")} == {"sam"}
    assert analyses(toy.parse("katbi")) == [("k.t.b", "past&pl", "write", "sam")]
    assert toy.generate(lemma="sam") == toy.generate("k.t.b")
    assert not toy.generate(lemma="katev", guesses="none")


def test_an_irregular_form_is_known_and_so_hides_guesses(load):
    toy = load("k.t.b\tpast&pl\t\tsatmi")
    assert [result.root for result in toy.parse("satmi")] == ["k.t.b"]
    assert [result.root for result in toy.parse("satmi", guesses="all")] == ["k.t.b", "s.t.m"]


@pytest.mark.parametrize("rows", [["tami, katbi"], ["tami", "katbi"], ["tami/katbi", "tami"]])
def test_a_cell_may_have_several_forms_in_their_order(load, rows):
    toy = load(*(f"k.t.b\tpast&pl\t\t{row}" for row in rows))
    assert forms(toy.generate("k.t.b", "past&pl")) == ["tami", "katbi"]
    assert analyses(toy.parse("katbi")) == analyses(toy.parse("tami")) != []


def test_rows_with_one_form_give_one_result(load):
    toy = load("k.t.b\tfuture&sg\t\tsam", "k.t.b\tfuture&pl\t\tsam")
    assert [result.category for result in toy.parse("sam")] == ["future"]


def test_a_form_may_be_given_in_each_spelling(load):
    toy = load("k.t.b\tpast&pl\t\tsami script=σμι")
    (result,) = toy.parse("σμι")
    assert (result.form, result.pronunciation, result.lemma) == ("σμι", "sami", "κτβ")
    assert forms(toy.parse("sami", spelling="script")) == ["σμι"]


def test_a_spelling_that_is_not_given_comes_from_the_grammar_or_stands_as_written(load):
    toy = load("k.t.b\tpast&pl\t\tκτβι, σμι")
    assert forms(toy.generate("k.t.b", "past&pl")) == ["katbi", "σμι"]
    assert toy.parse("katbi") + toy.parse("σμι", spelling="sound") == toy.generate(
        "k.t.b", "past&pl"
    )


@pytest.mark.parametrize("form", ["went", "Went", "wé nt", "we\u200cnt", "Kat"])
def test_a_form_may_hold_what_the_grammar_lacks(load, form):
    toy = load(f"k.t.b\tpast&pl\t\t{form}")
    assert forms(toy.generate("k.t.b", "past&pl")) == [form]
    assert forms(toy.parse(form)) == forms(toy.parse(form.upper())) == [form]


def test_a_gloss_tells_homonyms_apart(load):
    toy = load("k.t.b\t\tbind\t", "k.t.b\tpast&pl\tbind\tsami")
    found = [(result.form, result.gloss) for result in toy.generate("k.t.b", "past&pl")]
    assert found == [("katbi", "write"), ("sami", "bind")]


def test_a_later_table_is_blocked_too(write):
    first = write(HEADER + "b.s.m\tpast&pl\t\tsami", "first.tsv")
    second = write(HEADER + "b.s.m\tpast\tsmell\t", "second.tsv")
    found = dpm.load(TOY, lexicons=[first, second]).generate("b.s.m")
    assert [(r.form, r.gloss) for r in found] == [("basem", "smell"), ("sami", "smell")]


def test_a_root_with_only_irregular_rows_has_only_their_cells(write):
    table = write(HEADER + "b.s.m\tpast&sg\tgo\tsam\nb.s.m\tpast&pl\t\ttami", "more.tsv")
    found = dpm.load(TOY, lexicons=[table]).generate("b.s.m")
    assert [(r.form, r.gloss, r.lemma) for r in found] == [
        ("sam", "go", "sam"),
        ("tami", "go", "sam"),
    ]
    said = run("generate", "-g", TOY, "--lexicon", table, "b.s.m", "future").stderr
    assert "listed only as past&sg, past&pl; a row with no irregular form adds the rest" in said


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("scrip=σμι", "no spelling 'scrip'; did you mean 'script'"),
        ("sound=a sound=e", "'sound' stands twice"),
        ("script=", "no text follows 'script='"),
    ],
)
def test_a_bad_cell_is_named(load, capsys, cell, cause):
    assert forms(load(f"b.s.m\tpast&pl\t\t{cell}").generate("b.s.m")) == ["basmi"]
    assert re.search(f"more.tsv:2: warning: .*{cause}.*a regular one", capsys.readouterr().err)


def test_a_column_of_flags_or_named_form_is_ignored_with_a_hint(write, capsys):
    for column, cell in ("irregular", "yes"), ("form", "sami"):
        table = write(f"root\tcategory\t{column}\nb.s.m\tpast&pl\t{cell}", "more.tsv")
        assert forms(dpm.load(TOY, lexicons=[table]).generate("b.s.m")) == ["basmi"]
        said = capsys.readouterr().err
        assert "ignored" in said and "'irregular'" in said


@pytest.fixture
def say(write):
    """What a command prints with an irregular plural, on one line."""
    table = write(HEADER + "k.t.b\tpast&pl\t\twent", "more.tsv")

    def command(name, *arguments):
        result = run(name, "-g", TOY, "--lexicon", table, *arguments)
        return " ".join(result.output.replace(str(table), "more.tsv").split())

    return command


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["k.t.b", "past&pl"], "has the irregular form went (more.tsv:2). It blocks *katbi."),
        (["went"], "past&pl 'write' k.t.b in past&pl has the irregular form went"),
        (["k.t.b", "past", "--form", "went"], "went wins for k.t.b in past&pl."),
        (["k.t.b", "past", "--form", "katbi"], "It is blocked by the irregular form went (more"),
        (["katbi"], "*katbi would win for k.t.b in past&pl, but for the lexicon. It is blocked"),
        (["k.t.b", "past&pl", "--form", "sami"], "Besides, it is blocked by the irregular form"),
    ],
)
def test_explain_knows_irregular_forms(say, arguments, expected):
    assert expected in say("explain", *arguments)


def test_the_workbench_knows_irregular_forms(say, write):
    assert "went" in (table := say("paradigm", "k.t.b")) and "katbi" not in table
    rows = "root,category,form\nk.t.b,past&pl,went\nk.t.b,past&pl,~katbi\n"
    assert say("test", write(rows, "forms.csv")).endswith("1 passed")
    assert "went is an irregular form (more.tsv:2)" in say("draw", "--word", "went")
    pairs = exported_pairs(
        run(
            "export", "-g", TOY, "--lexicon", write(HEADER + "k.t.b\tpast&pl\t\twent", "m.tsv")
        ).stdout
    )
    assert [form for analysis, form in pairs if analysis == "k.t.b+past+pl"] == ["went"]


def test_what_an_irregular_form_lacks_is_said(say):
    found = say("check")
    assert "warning: the irregular form 'went' is not given in script" in found
    assert "note: the spelling sound has no 'w'" in found
    for command in ("generate", "k.t.b"), ("paradigm", "k.t.b"), ("export",):
        assert "'went' is not given in script" in say(*command, "--spelling", "script")
        assert "not given" not in say(*command)
