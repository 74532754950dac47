"""`dpm test`, on the toy grammar: k.t.b has katev, katbi, miktev and miktevi."""

import shlex

import pytest

import dpm
from dpm.workbench.test.judging import check_form
from tests.support import TOY, copy_toy, run

HEADER = "root\tcategory\tform\n"


@pytest.fixture
def test(write, monkeypatch, tmp_path):
    """Runs a text as a test file, and gives the status and the lines that are no commands."""
    monkeypatch.chdir(tmp_path)

    def check(text, *options, name="t.tsv"):
        write(text, name)
        result = run("test", name, "-g", TOY, *options)
        lines = (result.stdout + result.stderr).splitlines()
        check.commands = [shlex.split(line) for line in lines if line.startswith("  dpm")]
        return result.exit_code, [x for x in lines if not x.startswith(("  ", "dpm: compiling"))]

    return check


def table(*rows):
    return HEADER + "".join("\t".join(row.split()) + "\n" for row in rows)


def test_right_forms_pass_in_any_spelling(test):
    rows = table("k.t.b past&sg katev", "ktb past,pl κτβι", "k.ʔ.b past&pl Qaʔevi")
    assert test(rows) == (0, ["t.tsv: 3 passed"])


def test_a_wrong_form_is_missing_and_the_winner_is_extra(test):
    assert test(table("k.t.b past&sg katev", "k.t.b past&pl katevi")) == (
        1,
        [
            "t.tsv:3: k.t.b past&pl: missing katevi",
            "t.tsv:3: k.t.b past&pl: extra katbi",
            "t.tsv: 1 passed, 1 failed",
        ],
    )
    assert test.commands == [
        ["dpm", "explain", "k.t.b", "past&pl", "--form", form, "-g", str(TOY)]
        for form in ("katevi", "katbi")
    ]


def test_quiet_keeps_the_summary_the_errors_and_the_status(test):
    rows = ["k.t.b past&sg katev", "k.t.b past&pl katevi"]
    assert test(table(*rows), "--quiet") == (1, ["t.tsv: 1 passed, 1 failed"])
    assert not test.commands
    status, (summary, error) = test(table(*rows, "k.t.b pats katev"), "-q")
    assert (status, summary) == (2, "t.tsv: 1 passed, 1 failed, 1 not readable")
    assert error.startswith("t.tsv:4: error:")


def test_the_explain_command_keeps_the_options(test, write):
    write("root\tcategory\nt.k.m\tpast\n", "my verbs.tsv")
    test(table("t.k.m past&sg τκ"), "--lexicon", "my verbs.tsv", "--no-lexicon", "--allow-extra")
    assert test.commands[0][4:] == [
        *("--form", "τκ", "--spelling", "script", "-g", str(TOY)),
        *("--lexicon", "my verbs.tsv", "--no-lexicon"),
    ]


def test_each_explain_command_runs(test):
    test(table("k.t.b past&pl κτιβι", "k.t.b past&sg -", "k.t.b future ~miktev", "smk future *x"))
    assert len(test.commands) == 5
    for command in test.commands:
        result = run(*command[1:])
        assert result.exit_code in (0, 1) and command[2] in result.output, command


def test_rows_of_one_category_are_all_of_its_forms(test):
    assert test(table("k.t.b past katev", "k.t.b past κτβι"))[0] == 0
    assert test(table("k.t.b past katev"))[1][0] == "t.tsv:2: k.t.b past: extra katbi"
    assert test(table("k.t.b past katev"), "--allow-extra")[0] == 0


def test_a_narrower_row_speaks_for_its_cells(test):
    assert test(table("k.t.b past katev", "k.t.b past&pl katbi")) == (0, ["t.tsv: 2 passed"])


def test_a_forbidden_form_must_not_appear(test):
    assert test(table("k.t.b past&pl ~katevi", "k.t.b past&sg ~xyz"))[0] == 0
    status, lines = test(table("k.t.b past&pl ~katbi"))
    assert (status, lines[0]) == (1, "t.tsv:2: k.t.b past&pl: katbi must not appear, but does")


def test_a_dash_says_that_there_is_no_form(test):
    status, lines = test(table("s.m.k future -", "k.t.b past&sg -"))
    assert status == 1
    assert lines == [
        "t.tsv:3: k.t.b past&sg: extra katev, where there should be no form",
        "t.tsv: 1 passed, 1 failed",
    ]


def test_a_form_that_the_lexicon_excludes_says_so(test):
    assert "s.m.k is listed only as past" in test(table("s.m.k future&sg mismek"))[1][0]


def test_a_starred_form_gets_a_hint(test):
    assert "starts with ~" in test(table("k.t.b past&sg *katb"))[1][0]


def test_a_form_that_does_not_parse_back_fails(test, monkeypatch):
    monkeypatch.setattr("dpm.lookup.session.Session.parse", lambda *arguments, **options: [])
    status, lines = test(table("k.t.b past&sg katev"))
    assert status == 1
    assert lines[0].endswith("katev is generated, but does not parse back")


def test_columns_may_be_named_after_spellings(test):
    text = "Root;Category;sound;script;note\nk.t.b;past&sg;katev;κτβ;x\nk.t.b;past&pl;katbi;;\n"
    assert test(text) == (0, ["t.tsv: 2 passed (sound, script)"])
    assert test(text.replace("κτβ", "katev"))[1][0] == "t.tsv:2: k.t.b past&sg: missing katev"


def test_spelling_binds_the_form_column(test):
    assert test(table("k.t.b past&sg katev"), "--spelling", "script")[0] == 1
    assert test(table("k.t.b past&sg katev"), "--spelling", "scrip")[0] == 2


def test_bad_rows_are_named_and_the_rest_still_run(test):
    status, lines = test(
        table("k.x.b past katev", "k.t.b pst a", "k.t.b sg", "k.t.b past,pl katbi")
    )
    assert status == 2
    assert lines[0] == "t.tsv: 1 passed, 3 not readable"
    assert lines.pop(1).startswith("dpm: t.tsv:4: warning: the row is shorter than the header")
    assert lines[1].startswith("t.tsv:2: error: in the root 'k.x.b', 'x'")
    assert lines[2].startswith("t.tsv:3: error:") and "did you mean 'past'?" in lines[2]
    assert lines[3].startswith("t.tsv:4: error: the form is missing")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("t.tsv", HEADER, "t.tsv:1: the file holds no tests"),
        ("t.tsv", "root\tcategory\tword\nk.t.b\tpast\tx\n", "a column of forms: form, sound"),
        ("t.yaml", "Config: {}\n", "t.yaml:1: the file needs a key 'Tests'"),
        ("t.yaml", "Tests:\n  a:\n    k.t.b: [x\n", "t.yaml:4: this is not YAML"),
        ("t.yaml", "Tests:\n  a:\n    k.t.b: *katb\n", "starts with ~"),
        ("t.yaml", "Tests:\n  a:\n    k.t.b: ~\n", "t.yaml:3: error: the form is missing"),
        ("t.yaml", "Tests:\n  a:\n    k.t.b: ~[a, b]\n", "t.yaml:3: error: give each form"),
        ("t.yaml", "Tests:\n  k.t.b+past: katev\n", "t.yaml:2: error: a group's name"),
        ("t.yaml", "Tests:\n  a:\n    k.t.b: {a: b}\n", "t.yaml:3: error: a row is"),
        ("t.yaml", "Tests: " + "[" * 600, "t.yaml:1: the YAML is nested too deeply: past"),
    ],
    ids=lambda value: value[:30],
)
def test_faulty_files(test, name, text, message):
    status, lines = test(text, name=name)
    assert status == 2
    assert message in lines[-1]


def test_a_missing_file_does_not_stop_the_others(test):
    status, lines = test(table("k.t.b past&sg katev"), "absent.tsv")
    assert (status, lines[0]) == (2, "t.tsv: 1 passed")
    assert "absent.tsv" in lines[1]


def test_giellalt_yaml(test):
    text = """\
Config:
  hfst: {Gen: generator.hfstol}
Tests:
  write:
    k.t.b+past+pl: [katbi, ~katevi]
    k.t.b+past+sg: katev
  lean:
    s.m.k+future: []
"""
    assert test(text, name="t.yaml") == (0, ["t.yaml: 3 passed"])


def test_yaml_keeps_repeated_keys_plain_words_and_lines(test):
    text = """\
Tests:
  write:
    k.t.b+past+sg: no
    k.t.b+past+sg: katev
  write:
    k.t.b+past+pl:
      - katbi
      - 010
"""
    status, lines = test(text, name="t.yaml")
    assert status == 1
    assert lines[0].startswith("t.yaml:3: k.t.b past+sg: missing no:")
    assert lines[1].startswith("t.yaml:8: k.t.b past+pl: missing 010:")
    assert lines[2] == "t.yaml: 0 passed, 2 failed"


def test_a_root_need_not_be_listed(test):
    assert test(table("t.k.m past&sg takem", "t.k.m future&sg mitkem"))[0] == 0


def test_a_guess_is_tested_although_a_known_root_hides_it(test, write, tmp_path):
    path = copy_toy(tmp_path)
    write(path.read_text("utf-8") + "sound('s') := self:seg:ts.\n", path.name)
    assert [result.root for result in dpm.load(path).parse("samek")] == ["s.m.k"]
    assert test(table("ts.m.k past&sg samek"), "-g", path) == (0, ["t.tsv: 1 passed"])


def test_a_spelling_that_is_only_read_is_checked_by_parsing(test, write, tmp_path):
    path = copy_toy(tmp_path)
    write(path.read_text("utf-8") + ":- reading(old). old('c') := self:seg:k.\n", path.name)
    assert test(table("k.t.b past&sg cateb"), "-g", path) == (0, ["t.tsv: 1 passed"])
    status, lines = test("root,category,old\nk.t.b,past&sg,catbi\n", "-g", path)
    assert (status, lines[0]) == (1, "t.tsv:2: k.t.b past&sg: missing catbi")


def test_check_form_gives_the_forms_and_both_directions():
    grammar = dpm.load(TOY)
    right = check_form(grammar._session, "k.t.b", "past", "katbi")
    assert (right.forms, right.generated, right.parsed) == (("katev", "katbi"), True, True)
    wrong = check_form(grammar._session, "k.t.b", "future&sg", "κτβ", "script")
    assert (wrong.generated, wrong.parsed, wrong.analyses[0].category) == (False, False, "past&sg")
