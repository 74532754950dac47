"""`dpm check`: each kind of mistake has its place and its message."""

import itertools
import re
import shutil

import pytest

import dpm
from dpm.bits import union
from dpm.mcuf.locate import shipped_grammars
from dpm.workbench.check.findings import Findings
from dpm.workbench.check.survey import survey
from tests.random_grammars import CONSONANTS, random_grammar
from tests.shipped import LARGE
from tests.support import TOY, copy_toy, run, with_slow

LAST = len(TOY.read_text("utf-8").split("\n"))


def findings(result):
    """The file, line, column, severity and the rest of each finding."""
    pattern = r"^\S*?([\w.]+):(\d+):(\d+): (\w+): (.*?)\n\n"
    found = re.findall(pattern, result.stdout, re.M | re.S)
    return [(file, int(line), int(column), *rest) for file, line, column, *rest in found]


@pytest.fixture
def check(tmp_path):
    """Checks the toy grammar with more lines, or with some of its text replaced."""

    def checked(more="", old="", new="", rows=""):
        path = checked.path = copy_toy(tmp_path)
        text = path.read_text("utf-8")
        assert old in text
        path.write_text(text.replace(old, new) + more + "\n", "utf-8")
        with open(path.with_suffix(".tsv"), "a", encoding="utf-8") as table:
            table.write(rows)
        return run("check", path)

    return checked


def test_a_sound_grammar(check):
    result = check()
    assert result.exit_code == 0
    assert result.stdout == f"{check.path}: no errors, no warnings\n"


@pytest.mark.parametrize(
    ("text", "column", "message", "hint"),
    [
        ("ending := cat:sg, stop.", 17, "unexpected ','", "join terms with &"),
        ("ending := mus(i, stop).", 11, "undefined relation 'mus/2'", "did you mean 'must'?"),
        ("ending := cat:futur.", 15, "undefined type or relation 'futur'", "'future'?"),
        ("ending := lfet:stop.", 11, "undefined feature 'lfet'", "did you mean 'left'?"),
        ("ending := must(i).", 11, "wrong arity: 'must' takes 2 arguments, not 1", "defined at"),
        ("ending := left:seg:i.", 16, "the type `place` has no feature 'seg'", "'self:seg'?"),
        ("ending := cat:(past & future).", 16, "nothing satisfies `past & future`", "write ;"),
        ("up = down ; a. down = up ; e.", 1, "circular types: up -> down -> up", ""),
        (":- include('toy').", 12, "circular include: toy.mcuf -> toy.mcuf", "remove one"),
        (":- include('prosodie').", 12, "cannot find 'prosodie' to include", "'prosody'?"),
    ],
)
def test_errors(check, text, column, message, hint):
    result = check(text)
    ((*place, severity, rest),) = findings(result)
    assert (result.exit_code, place, severity) == (2, ["toy.mcuf", LAST, column], "error")
    assert rest.startswith(f"{message}\n  {text}\n  {' ' * (column - 1)}^")
    assert hint in rest
    compiled = run("compile", check.path)
    assert compiled.exit_code == 2
    assert compiled.stderr in result.stdout


@pytest.mark.parametrize(
    ("text", "column", "message", "hint"),
    [
        (
            "sound('f') := Here & left:right:Hera & Here.",
            33,
            "the variable Hera is used",
            "'Here'?",
        ),
        ("spare := stop.", 1, "spare/0 is never used", "call it"),
        (
            "ending := cat:pl & must(i, must(m, stop)).",
            1,
            "this clause of ending/0 is in no",
            "lose",
        ),
        (
            "ending := must(m, must(m, stop)).",
            1,
            "this clause of ending/0 is in no",
            "no candidate",
        ),
        ("ending := cat:sg & stop ; must(m, must(m, stop)).", 27, "this branch in ending/0", ""),
        ("sound('f') := self:'+finn'.", 20, "'+finn' is a string, not a type", "'+fin'?"),
        ("sound('f') := at('+finn'). at(T) := self:T.", 18, "'+finn' is a string, but", "'+fin'?"),
    ],
)
def test_warnings(check, text, column, message, hint):
    result = check(f"{text} :- ranking(disharmony).")
    ((*place, rest),) = [f[:3] + f[4:] for f in findings(result) if f[3] == "warning"]
    assert (result.exit_code, place) == (0, ["toy.mcuf", LAST, column])
    assert rest.startswith(message)
    assert hint in rest
    assert result.stdout.endswith("no errors, 1 warning\n")


@pytest.mark.parametrize(
    "text",
    [
        "sound('f') := left:_Any.",
        "sound('onse') := self:seg:m.",
        "sound('f') := cat:sem:'futur'.",
        "sound('f') := means('futur'). means(Gloss) := cat:sem:Gloss.",
    ],
)
def test_what_is_no_mistake(check, text):
    assert findings(check(text)) == []


def test_a_near_type_is_named_even_where_every_proof_fails(check):
    found = findings(check(old="left:self:'+fin'", new="left:self:'+finn'"))
    assert [text.split("\n")[0] for *_, text in found] == [
        "4 cells have no form, so the grammar generates nothing",
        "'+finn' is a string, not a type, so this clause always fails",
    ]


def test_a_cell_without_a_form_unless_it_is_a_gap(check):
    change = {"old": "cat:pl & must", "new": "cat:(pl & past) & must"}
    ((*place, text),) = findings(check(**change))
    assert place == ["toy.mcuf", 4, 13, "warning"]
    assert text.startswith("1 cell has no form")
    assert "\n  future&pl\n" in text
    assert findings(check(":- gaps(future & pl).", **change)) == []


def test_errors_warnings_and_rows_come_in_one_run(check):
    rows = "k.z.b\tpast\tx\nm.t.b\tfutur\tx\nm.m.b\tpast\n"
    result = check("ending := stpo.\nspare(X) := cat:(sg & pl).", rows=rows)
    assert [finding[:4] for finding in findings(result)] == [
        ("toy.mcuf", LAST, 11, "error"),
        ("toy.mcuf", LAST + 1, 1, "warning"),
        ("toy.mcuf", LAST + 1, 7, "warning"),
        ("toy.mcuf", LAST + 1, 18, "error"),
        ("toy.tsv", 5, 3, "error"),
        ("toy.tsv", 6, 7, "error"),
        ("toy.tsv", 7, 1, "warning"),
    ]
    assert "'futur' is no type of category\n" in result.stdout
    assert (result.exit_code, result.stdout.endswith("4 errors, 3 warnings\n")) == (2, True)


def test_a_loop_is_an_error_at_its_clause(check):
    check("ending := again. again := again.")
    result = run("check", check.path, "--limit", "depth=200")
    ((*place, text),) = findings(result)
    assert (result.exit_code, place) == (2, ["toy.mcuf", LAST, 18, "error"])
    assert text.startswith("again/0 seems to loop")


def test_disagreeing_rankings_warn_until_one_is_declared(check):
    # The second X/0 takes three positions, and only disharmony counts length.
    longer = {
        "old": "may(e, must(C3, ending))",
        "new": "heavy(must(C3, ending))",
    }
    heavy = "heavy(Next) := Next. heavy(Next) := mark:marked & link(e, must(m, must(e, Next)))."
    ((*place, text),) = findings(check(heavy, **longer))
    assert place == ["toy.mcuf", 4, 13, "warning"]
    assert text.startswith("the two rankings disagree in these cells")
    assert "\n  future&pl\n" in text
    assert "disharmony gives mikatbi and left_to_right gives miktemevi" in " ".join(text.split())
    declared = check(heavy + "\n:- ranking(left_to_right).", **longer)
    assert [finding[:4] for finding in findings(declared)] == [("toy.mcuf", LAST + 1, 12, "note")]
    assert declared.stdout.endswith("no errors, no warnings\n")


@pytest.mark.parametrize("seed", range(4))
def test_the_survey_agrees_with_generating_every_root(seed, write):
    made = random_grammar(seed, "cell")
    text = re.sub(r":- ranking\(\w+\)\.", "", made.text)
    grammars = [
        dpm.load(write(f"{text}\n:- ranking({name}).", f"{name}.mcuf"), engine="search")
        for name in ("disharmony", "left_to_right")
    ]
    found = survey(grammars[0]._session.source.model, 20_000, lambda stage, count: None)
    filled = disputed = 0
    for length in made.lengths:
        for root in map(".".join, itertools.product(CONSONANTS, repeat=length)):
            ours, theirs = ({}, {})
            for forms, grammar in zip((ours, theirs), grammars, strict=True):
                for result in grammar.generate(root):
                    forms[result.form] = forms.get(result.form, 0) | result._label.cells
                    filled |= result._label.cells
            for form in ours.keys() | theirs.keys():
                disputed |= ours.get(form, 0) ^ theirs.get(form, 0)
    assert found.filled == filled
    assert not disputed & ~union(region.cells for _, region in found.disputed)


def test_an_open_length_says_how_far_it_was_checked():
    said = run("check", "tonkawa").stdout
    assert re.match(r"Winners were checked for roots of up to \d+ segments", said)


def test_a_file_without_a_paradigm(write):
    result = run("check", write("one := 1.\n"))
    ((*place, text),) = findings(result)
    assert (result.exit_code, place) == (2, ["grammar.mcuf", 1, 1, "error"])
    assert text.startswith("this grammar declares no paradigm")


def test_the_papers_yi(paper, tmp_path):
    shutil.copy(paper.with_name("listing.mcuf"), tmp_path)
    prelude = tmp_path / "prelude.mcuf"
    prelude.write_text(paper.read_text("utf-8").replace("yi(More) := ji(More).", ""), "utf-8")
    ((*place, text),) = [f for f in findings(run("check", prelude)) if f[3] == "error"]
    assert place == ["listing.mcuf", 88, 26, "error"]
    assert text.startswith("undefined relation 'yi/1'")
    assert text.endswith("did you mean 'ji'?")


@pytest.mark.parametrize("name", with_slow(shipped_grammars(), *LARGE))
def test_the_shipped_grammars_are_clean(name):
    result = run("check", name)
    assert result.stdout.endswith("no errors, no warnings\n"), result.stdout


LOOKING_AHEAD = """
:- include('prosody').
:- paradigm(noun).
segment = a | i | m | t.
categories = sg | pl.
syllabic := a ; i.
nonsyllabic := m ; t.
shape := no_clusters.
next_vowel(V) := is(V & (a ; i)).
next_vowel(V) := is(m ; t) & self:'-fin' & right:next_vowel(V).
noun(Root, Cell) := word & cat:Cell &
    obl(is(m), obl(is(V) & right:next_vowel(V), segments(Root, end))).
"""


def test_a_loop_that_outlasts_the_first_budget_is_an_error(write):
    ((*_, severity, text),) = findings(run("check", write(LOOKING_AHEAD)))
    assert severity == "error"
    assert text.startswith("next_vowel/1 seems to loop")


@pytest.mark.parametrize(
    ("reach", "said"), [(0, "were not checked"), (1, "of 1 segment."), (2, "of up to 2 segments.")]
)
def test_the_shortest_reaches_are_said_plainly(reach, said):
    assert said in Findings([], reach).summary("grammar.mcuf")[0]


def test_plain_words_may_define_what_a_library_calls(write):
    text = """
        :- include('prosody').
        :- words(categories).
        :- parts_of_speech(adverb, particle).
        segment = a | b.
        syllabic := a.
        nonsyllabic := b.
        shape := is(segment).
        spare := is(segment).
    """
    output = run("check", write(text)).output
    assert [line.split(": ")[-1] for line in output.splitlines() if "never used" in line] == [
        "spare/0 is never used"
    ]
