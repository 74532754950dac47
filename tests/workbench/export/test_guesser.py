"""`dpm export --guesser`, run in the real foma and HFST, against `dpm parse`."""

import functools
import itertools
import re

import pytest

import dpm
from dpm.morphology.formulas import quote
from tests.support import TOY, run

HARMONY = TOY.with_name("harmony.mcuf")
SMALL = """
:- include('prosody').
:- paradigm(w).
segment = vowel | consonant.
vowel = a | i.
consonant = k | h | t.
categories = sg | pl.
syllabic := vowel.
nonsyllabic := consonant.
shape := no_clusters.
w(Root, Category & sg) := word & cat:Category & segments(Root, end).
"""
SUFFIX = "w(Root, Category & pl) := word & cat:Category & segments(Root, segments([a], end)).\n"
FOOT_COPY = """
foot([C1 & consonant, V1 & vowel, C2 & consonant, V2 & vowel | _]) := [C1, V1, C2, V2].
foot([C1 & consonant, V1 & vowel, C2 & consonant, C3 & consonant, V2 & vowel | _]) :=
    [C1, V1, C2, C3, V2].
w(Root, Category & pl) := word & cat:Category & segments(foot(Root), segments(Root, end)).
"""
# The plural of a.k.a is its singular, though each letter is written by another segment.
ROTATION = """
before_a([a], More) := More.
before_a([First | Rest], More) := segments([First], before_a(Rest, More)).
w(Root, Category & pl) := word & cat:Category & segments([a], before_a(Root, end)).
"""
one_peer = pytest.mark.parametrize("peer", ["foma-att"], indirect=True)


@functools.cache
def parsed(path, roots, spelling=None, others=""):
    """What `dpm parse` says of the roots' forms and other words, with open slots spelled out."""
    grammar = dpm.load(path, use_lexicon=False)
    forms = {r.form for root in roots.split() for r in grammar.generate(root, spelling=spelling)}
    options = ["--no-lexicon", "--format", "flookup", *(["--from", spelling] if spelling else [])]
    words = "\n".join([*forms, *others.split()])
    pairs = set()
    for line in filter(None, run("parse", "-g", path, *options, input=words).stdout.split("\n")):
        form, root, tags = re.fullmatch(r"(.*)\t([^+]*)(.*)", line).groups()
        slots = [slot.strip("()").split(";") for slot in root.split(".")]
        if tags != "+?":
            pairs.update((".".join(each) + tags, form) for each in itertools.product(*slots))
    assert forms and forms <= {form for _, form in pairs}
    return sorted(pairs)


def agrees(peer, path, roots, spelling=None, others=""):
    expected = parsed(path, roots, spelling, others)
    options = ["--guesser", path, *(["--spelling", spelling] if spelling else [])]
    found, generated = peer(expected, *options, also=others.split())
    assert found == expected
    # An analysis may have further forms, which were not among the words.
    assert set(generated) >= set(expected)
    return expected


@pytest.mark.parametrize("peer", ["foma-lexc", "hfst-att"], indirect=True)
def test_harmony_and_fleeting_vowels(peer):
    found = agrees(peer, HARMONY, "k.i.t.a.b b.u.r.u.n", others="evlerimizden ğ")
    assert ("k.i.t.a.b+p3p+nom", "kitapları") in found
    assert ("b.u.r.u.n+sg+p1s+nom+fleeting", "burnum") in found


@one_peer
@pytest.mark.parametrize(
    ("grammar", "roots", "spelling"),
    [
        ("tonkawa", "picena netale", None),
        ("diyari", "cilparku kanku ŋankanti", None),
        ("cairene", "kataba katabt ʃaʒaratuhumaː", "ipa"),
        (TOY, "k.t.b k.ʔ.b ts.t.s", "sound"),
        (TOY, "k.t.b k.ʔ.b ts.t.s", "script"),
    ],
)
def test_deletion_stress_and_templates(peer, grammar, roots, spelling):
    agrees(peer, grammar, roots, spelling)


def test_a_copy_is_kept_in_flags(peer, write):
    found = agrees(peer, write(SMALL + FOOT_COPY), "kati kahtiki", others="katikata kahtikahta")
    assert ("k.a.h.t.i.k.i+pl", "kahtikahtiki") in found


@one_peer
def test_cells_merge_however_their_forms_are_aligned(peer, write):
    assert ("a.a", "aa") in agrees(peer, write(SMALL + ROTATION), "a.a k.a a.k.a")


@one_peer
def test_cells_that_sound_different_stay_apart(peer, write):
    path = write(
        SMALL + SUFFIX + ":- spelling(plain).\n:- spelling(orth).\north('') := is(a) & self:'+fin'."
    )
    found = agrees(peer, path, "kit", "orth")
    assert {("k.i.t+sg", "kit"), ("k.i.t+pl", "kit")} <= set(found)


@pytest.mark.parametrize("odd", ["0!%:;#<>\"'\\?@{}^", "\u0301", "\u0323\u0303x"])
def test_text_stays_text_and_marks_join_their_letters(peer, write, odd):
    spelling = f":- spelling(orth).\north({quote(odd)}) := is(h) & left:is(vowel).\n"
    agrees(peer, write(SMALL + SUFFIX + spelling), "kah tihik hah")


def test_silent_segments_are_noted_and_the_empty_word_is_left_out(write):
    path = write(SMALL + SUFFIX + ":- spelling(orth).\north('') := is(h ; i).\n")
    result = run("export", "--guesser", "--format", "att", path)
    assert result.exit_code == 0 and "endless analyses" in result.stderr
    rows = [line.split("\t") for line in result.stdout.splitlines()]
    unheard = ["0"]
    for state in unheard:
        unheard += {row[1] for row in rows if row[::3] == [state, "@0@"]} - set(unheard)
    assert len(unheard) > 1 and not any([state] in rows for state in unheard)


def refusal(*arguments):
    result = run("export", "--guesser", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    return result.stderr


def test_a_whole_copy_is_refused_with_its_clause():
    assert re.search(r"has no guesser, since \S*indonesian.mcuf:\d+", refusal("indonesian"))


def test_a_copied_mark_is_refused(write):
    spelling = ":- spelling(orth).\north('\u0301') := is(h).\n"
    assert "copied combining mark" in refusal(write(SMALL + FOOT_COPY + spelling))


def test_the_limit_is_named(write):
    path = write(SMALL + FOOT_COPY)
    dpm.load(path)
    assert "past the limit states=10" in refusal(path, "--limit", "states=10")


def test_a_large_acyclic_oracle_is_refused_untried():
    assert re.search(r"[\d,]+ proofs of \S*hebrew.mcuf .* limit states", refusal("hebrew"))


def test_a_lexicon_is_refused():
    assert "holds no lexicon" in refusal(TOY, "--lexicon", TOY.with_suffix(".tsv"))


def test_the_search_engine_gives_the_same(write):
    path = write(SMALL + SUFFIX)
    ours, theirs = (run("export", "--guesser", path, "--engine", e) for e in ("search", "compiled"))
    assert "LEXICON Root" in ours.stdout and ours.stdout == theirs.stdout


def test_a_grammar_without_words_is_reported(write):
    result = run("export", "--guesser", write(SMALL.replace("no_clusters", "is(a) & is(i)")))
    assert (result.exit_code, result.stdout) == (1, "")
    assert "no root has a form" in result.stderr


def test_a_mark_that_repeats_without_end_is_refused(write):
    path = write(
        """:- include('prosody'). :- paradigm(w). :- spelling(p).
        segment = vowel | consonant. vowel = a | i. consonant = t | n. categories = sg | pl.
        syllabic := vowel. nonsyllabic := consonant. shape := no_clusters.
        w(R, C) := word & cat:C & segments(R, end).
        p('\u0301') := is(i) & left:is(vowel) & self:'-ini'.
        """
    )
    result = run("export", path, "--guesser")
    assert result.exit_code == 2
    assert "U+0301" in result.stderr
    assert "again and again" in result.stderr
