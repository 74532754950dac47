"""`dpm check` on grammars that load, yet cannot mean what they say."""

import pytest

from tests.checked import SMALL, Checked
from tests.support import run

SPELLING = ":- spelling(orth).\n{}\nshape :="


@pytest.mark.parametrize(
    ("old", "new", "term", "family", "need", "hint"),
    [
        ("is(i), obl", "i, obl", "i", "segment", "argument 1 of x_0/2", "`is(i)` or `self:seg:i`"),
        ("is(i), obl", "[i], obl", "[i]", "list", "argument 1 of x_0/2", "`is(i)`"),
        ("cat:future", "future", "future", "categories", "each call of suffix/0", "`cat:future`"),
        (
            "cat:past",
            "(past ; cat:past)",
            "past",
            "categories",
            "the place of this `;`",
            "cat:past",
        ),
        ("is(a), end", "a, end", "a", "segment", "argument 1 of obl/2", "`is(a)`"),
        ("is(C3), M", "C3, M", "C3", "segment", "argument 1 of obl/2", "`is(C3)`"),
        ("[m, i]", "'mi'", "'mi'", "string", "argument 1 of segments/2", "a list in brackets"),
        ("m, i]", "is(m), i]", "is(m)", "phonlist", "an item of argument 1 of segments/2", "never"),
        ("end).", "[]).", "[]", "list", "argument 2 of segments/2", "never"),
        (
            "onset_required & no_clusters",
            "~stray",
            "~stray",
            "position",
            "each call of shape/0",
            "`self:~stray`",
        ),
        (
            "shape :=",
            SPELLING.format("orth('c') := k."),
            "k",
            "segment",
            "`:- spelling(orth)`",
            "`is(k)`",
        ),
        (
            "shape :=",
            SPELLING.format("orth(k) := 'c'."),
            "'c'",
            "string",
            "`:- spelling(orth)`",
            "`orth('c') := ...`",
        ),
    ],
)
def test_a_term_of_another_family(write, old, new, term, family, need, hint):
    checked = Checked(write, old, new)
    (found,) = [found for found in checked.findings if "family" in found.message]
    assert (found.place[1:], found.severity) == (checked.place(term), "warning")
    assert found.message.startswith(f"`{term}` is of the family `{family}`, but {need} needs `")
    assert hint in found.hint
    assert not [other for other in checked.findings if "dpm explain" in other.hint]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("obl(is(a), end).", "same(obl(is(same(a)), end)). same(X) := X."),
        ("is(a), end).", "is(or(a) & or(past)), end). or(past) := a. or(X) := X."),
        ("is(a), end).", "is(second([past, a])), end). second([categories, X]) := X."),
        ("is(a), end).", "is(last([past, 1, a])), end). last([X]) := X. last([_ | R]) := last(R)."),
        ("is(a), end).", "is(vowel), end)."),
    ],
)
def test_what_may_be_meant_gets_no_warning(write, old, new):
    messages = [found.message for found in Checked(write, old, new).findings]
    assert [message for message in messages if "in no winning proof" not in message] == []


def test_explain_names_a_mismatch_before_the_nearest_miss(write):
    path = write(SMALL.replace("x_0(is(i)", "x_0(i"))
    said = " ".join(run("explain", "-g", path, "k.a.t.m", "past").stdout.split())
    assert "grammar.mcuf:10: `i` is of the family `segment`" in said.partition("Nearest miss")[0]


@pytest.mark.parametrize(
    ("old", "new", "at", "position"),
    [
        ("[m, i], end", "[m, i], _", "_", "position 7 of a winner in past"),
        ("is(a), end", "_, end", "_", "position 5 of a winner in future"),
        ("cat:future & obl(is(a), end)", "cat:future", "cat:future", "of a winner in future"),
    ],
)
def test_a_winner_with_a_segment_that_nothing_specifies(write, old, new, at, position):
    checked = Checked(write, old, new)
    (found,) = [found for found in checked.findings if "nothing specifies" in found.message]
    assert (found.place[1:], found.severity) == (checked.place(at), "warning")
    assert position in found.hint


def test_entries_without_a_form(write):
    long = ".".join("k" * 13)
    write(f"root,category\nk.a.t.m,\nk.a.t,\nk.k.t.m,past\n{long},\nk.z,\n", "verbs.csv")
    findings = Checked(write, "shape :=", ":- entries('verbs.csv').\nshape :=").findings
    assert {found.place.file.endswith("verbs.csv") for found in findings} == {True}
    assert [(found.place.line, found.message, found.hint) for found in findings[:3]] == [
        (3, "the entry k.a.t has no form", "no root of 3 segments has one"),
        (4, "the entry k.k.t.m has no form", "`dpm explain k.k.t.m past` says why"),
        (5, f"the entry {long} has no form", f"`dpm explain {long}` says why"),
    ]
    assert [found.severity for found in findings] == ["warning"] * 3 + ["error"]


def test_an_entry_of_a_lexicon_relation_without_a_form(write):
    checked = Checked(write, "shape :=", ":- lexicon(known). known([k, a]) := cat:past.\nshape :=")
    (found,) = checked.findings
    assert (found.place[1:], found.message) == (checked.place("known"), "the entry k.a has no form")
