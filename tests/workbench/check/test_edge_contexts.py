"""A context that also fits beyond the word's edge: `check` warns, and `explain` says so."""

import re

import pytest

from tests.support import run

GRAMMAR = """\
:- include('prosody'). :- paradigm(w). :- spelling(orth). :- ranking(disharmony).
segment = vowel | consonant. vowel = o | u. consonant = k | c. categories = nom | acc.
syllabic := vowel. nonsyllabic := consonant. shape := no_clusters.
w([A, B & vowel, C], Cat) := word & cat:Cat & segments([A, B, C], ending).
ending := cat:nom & end.
ending := cat:acc & segments([u], end).
orth('ç') := is(c).
"""
BETWEEN_VOWELS = "orth('ğ') := is(k) & left:is(vowel) & right:is(vowel)."
BEFORE_A_VOWEL = "ending := cat:acc & obl(is(c) & right:is(vowel), end)."


def remedies(path):
    return re.findall(r"to exclude that, add `(.*)`", run("check", path).stdout)


@pytest.mark.parametrize(
    ("clauses", "expected"),
    [
        (BETWEEN_VOWELS, ["self:'-ini'", "self:'-fin'"]),
        ("orth('v') := is(k) & left:self:nucleus.", ["self:'-ini'"]),
        ("orth('') := is(X & k) & right:is(X).", ["self:'-fin'"]),
        ("orth('ü') := is(u) & self:'-ini' & left:left:is(o).", ["left:self:'-ini'"]),
        ("orth('ğ') := is(k) & after(vowel). after(X) := left:is(X).", ["self:'-ini'"]),
        (":- spelling(both, orth, mark). mark('´') := right:is(c).", ["self:'-fin'"]),
        (BEFORE_A_VOWEL, ["self:'-fin'"]),
        (BETWEEN_VOWELS.replace("is(k)", "is(k) & self:('-ini' & '-fin')"), []),
        ("orth('q') := is(k) & right:is(~vowel).", []),
        ("orth('q') := is(k) & right:is(dif(k)).", []),
        ("orth('q') := is(k) & (right:is(consonant) ; self:'+fin').", []),
        ("orth('K') := is(k) & self:'+ini'. orth('ğ') := is(k) & left:is(vowel).", []),
    ],
)
def test_check_warns_only_where_the_edge_makes_a_difference(write, clauses, expected):
    assert remedies(write(GRAMMAR + clauses)) == expected


def test_explain_gives_the_reason_and_the_forms_stay(write):
    def said(command, *more):
        return " ".join(run(command, "-g", path, "--engine=search", *more).stdout.split())

    path = write(GRAMMAR + BETWEEN_VOWELS)
    assert " ğoğ " in said("generate", "k.o.k", "nom")
    missed = said("explain", "k.o.k", "nom", "--form", "kok")
    assert "position 1, orth spells this `k` as 'ğ', not as 'k', since `left:` also fits" in missed
    assert "`right:` also fits beyond the end of the word" in missed
    assert "mcuf:8, whose `left:` also fits beyond the start" in said("explain", "k.o.k", "nom")
    assert "also fits" not in said("explain", "c.o.k", "acc")
    path = write(GRAMMAR + BEFORE_A_VOWEL)
    assert "çouç rests on" in said("explain", "c.o.u", "acc")
