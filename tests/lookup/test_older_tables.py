"""Tables that an earlier release read still open, with the same roots."""

import pytest

import dpm
from tests.lookup.test_awkward_characters import small
from tests.support import TOY, run

PLAIN = "written('x') := self:seg:segment."


@pytest.mark.parametrize(
    ("segments", "typed", "root", "other"),
    [
        ("kıir", "KIR", "k.i.r", "k.ı.r"),
        ("kıir", "K.I.R", "k.i.r", "k.ı.r"),
        ("ασς", "ΣΑ", "σ.α", "ς.α"),
        ("ασς", "ΑΣ", "α.ς", "α.σ"),
        ("asß", "ASS", "a.s.s", "a.ß"),
    ],
)
def test_a_capital_in_a_table_is_its_usual_small_letter(write, segments, typed, root, other):
    grammar = small(write, segments, PLAIN)
    warning = f":2: warning: the root '{typed}' is read as {root}, but may be {other}"
    form = root.replace(".", "")
    tests = write(f"root,category,form\n{typed},sg,{form}\n", "t.csv")
    tested = run("test", "-g", grammar, tests)
    assert tested.exit_code == 0 and "t.csv" + warning in tested.stderr
    assert f"\n{root}\t" in run("learn", "-g", grammar, tests).stdout

    write(f"root,category,gloss\n{typed},sg,field\n", "roots.csv")
    parsed = run("parse", "-g", grammar, "--known", form, other.replace(".", ""))
    assert "roots.csv" + warning in parsed.stderr
    assert parsed.stdout.count("field") == 1 and f"{root}\tsg\tfield" in parsed.stdout
    assert "roots.csv:2" in run("explain", "-g", grammar, root, "pl").output
    assert form in {result.form for result in dpm.load(grammar).generate(typed, "sg")}


def test_a_plain_capital_is_no_matter_and_a_written_set_stays_open(write):
    grammar = small(write, "kıir", PLAIN)
    write("root\nKir\n", "roots.csv")
    assert "warning" not in run("parse", "-g", grammar, "kir").stderr
    write("root\nK.(i;ı).r\n", "roots.csv")
    with pytest.raises(dpm.FileError, match="is open; choose one"):
        dpm.load(grammar)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("root,gloss\nroot,category,gloss\nb.s.m,past,smell\n", "above the header"),
        ("root,category,gloss,irregular,Irregular\nb.s.m,past,smell,,x\n", "an earlier column"),
        ("root,category,gloss,irregular\nb.s.m,past,smell,see p=3\n", "read as a regular one"),
    ],
)
def test_titles_and_notes_stop_no_lexicon(write, capsys, text, warning):
    results = dpm.load(TOY, lexicons=[write(text, "more.csv")]).generate("b.s.m")
    assert [(r.form, r.gloss) for r in results] == [("basem", "smell"), ("basmi", "smell")]
    assert warning in capsys.readouterr().err


def test_notes_may_be_headed_like_a_spelling(write):
    result = run(
        "test", write("root,category,form,stress\ngmr,b1 past first sg,gamarti,2\n", "t.csv")
    )
    assert result.exit_code == 0
    assert "the column 'stress' is ignored; name it 'stressed'" in result.stderr
