"""Morphs, their glosses, and the formats of `dpm gloss`."""

import functools
import json
import re

import pytest

import dpm
from dpm.api import language_of
from dpm.workbench.gloss.glosser import Glosser
from tests.support import run

SMALL = """
:- include('prosody').
:- paradigm(verb).
segment = vowel | consonant.
vowel = a | e | i.
consonant = g | n | s | t.
categories = base | past | iterated.
syllabic := vowel.
nonsyllabic := consonant.
shape := phonlist.
verb(Root, Cell & base) := word & cat:Cell & segments(Root, end).
verb(Root, Cell & past) := word & cat:Cell & around(Root, end).
verb(Root, Cell & iterated) := word & cat:Cell & segments(Root, again(Root)).
around(Root, More) := segments([g, e], segments(Root, obl(is(t), More))).
again([C, V | _]) := segments([C, V], end).
:- affix(around, past).
:- copy(again, iterated).
"""


@functools.cache
def glosser(name):
    grammar = dpm.load(name, engine="compiled" if name == "hebrew" else "search")
    return grammar, Glosser(language_of(grammar))


def lines(name, root, category, spelling=None):
    grammar, found = glosser(name)
    result = grammar.generate(root, category, spelling=spelling)[0]
    glossed = found.gloss(result).lines
    return glossed.segmented, glossed.gloss


def gloss(*arguments, **options):
    return run("gloss", "--engine", "search", *arguments, **options)


@pytest.mark.parametrize(
    ("name", "root", "category", "segmented", "glossed"),
    [
        ("hebrew", "k.t.b", "b1&fut&second&pl&masc", "ti-χtev-u", "FUT.2-write.B1-PL.M"),
        ("hebrew", "k.t.b", "b1&past&third&sg&masc", "katav", "write.B1.PST.3SG.M"),
        ("hebrew", "ʃ.m.ʃ", "b7&past&third&pl", "hi-ʃ<t>amʃ-u", "B7-<REFL>use-PST.3PL"),
        ("hebrew", "k.t.b", "ve&b1&past&third&pl", "ve=katv-u", "and=write.B1-PST.3PL"),
        ("tagalog", "sulat", "um_verb&perfective", "s<um>ulat", "<AV.BEG>√sulat"),
        ("tagalog", "ngiti", "um_verb&imperfective", "ng<um>i~ngiti", "<AV.BEG>INCOMPL~√ngiti"),
        ("tagalog", "abot", "mag_verb&perfective", "nag-abot", "AV.BEG-√abot"),
        ("tagalog", "sabi", "in_verb&contemplated&plain", "sa~sabi-hin", "INCOMPL~√sabi-PV"),
        (
            "tagalog",
            "gupit",
            "magpa_verb&contemplated",
            "mag-pa~pa-gupit",
            "AV-INCOMPL~CAUS-√gupit",
        ),
        ("ulwa", "siwanak", "possessed", "siwa<ka>nak", "√siwanak<POSS>"),
        ("ulwa", "bas", "possessed", "bas-ka", "√bas-POSS"),
        ("diyari", "cilparku", "reduplicated", "cilpa~cilparku", "RED~√cilparku"),
        ("indonesian", "buku", "pl", "buku~buku", "PL~√buku"),
        ("tonkawa", "picena", "obj_3pl&simple", "we-pcen-oʔ", "3PL.OBJ-√picena-3SG.DECL"),
        (
            "tigrinya",
            "s.b.r",
            "type_a&frequentative&perfective&first&sg",
            "sə<ba>bər-ku",
            "√sbr.PFV<FREQ>-1SG",
        ),
        ("turkish", "ev", "pl&our&loc&argument", "ev-ler-imiz-de", "house-PL-1PL.POSS-LOC"),
    ],
)
def test_the_shipped_grammars(name, root, category, segmented, glossed):
    assert lines(name, root, category) == (segmented, glossed)


@pytest.mark.parametrize(
    ("name", "root", "spelling"),
    [("hebrew", "q.w.m", "pointed"), ("hebrew", "j.ʃ.b", "hebrew"), ("tagalog", "dating", None)],
)
def test_the_morphs_make_up_the_form_and_the_lines_match(name, root, spelling):
    grammar, found = glosser(name)
    results = grammar.generate(root, spelling=spelling)[::7]
    affixed = 0
    for result in results:
        glossed = found.gloss(result, spelling).lines
        assert re.sub("[-~<>]", "", glossed.segmented) == result.form
        assert re.sub("[^-~]", "", glossed.segmented) == re.sub("[^-~]", "", glossed.gloss)
        affixed += len(glossed.morphs) > 1
    assert affixed > len(results) / 2


def test_a_circumfix_is_glossed_twice_and_a_copy_may_follow(write):
    path = write(SMALL)
    assert lines(path, "sag", "past") == ("ge-sag-t", "PAST-√sag-PAST")
    assert lines(path, "sag", "iterated") == ("sag~sa", "√sag~ITERATED")


def test_an_irregular_form_is_one_morph(write):
    table = write("root,category,gloss,irregular\nsing,,sing out,\nsing,past,,sang\n", "verbs.csv")
    shown = gloss("-g", write(SMALL), "--lexicon", table, "sang").stdout
    assert shown.splitlines()[:2] == ["sang", "sing.out.PAST"]


def test_clitics_stand_outside_the_affixes(write):
    clitics = """
    clitic = ni | ta.
    :- proclitic(ni, 'NEG').
    :- enclitic(ta, 'and').
    :- clitics(particles).
    :- spelling(plain).
    particles([ni, ta]) := categories.
    """
    shown = gloss("-g", write(SMALL + clitics), "nigesagtta").stdout
    assert "ni=ge-sag-t=ta\nNEG=PAST-√sag-PAST=and\n" in shown


def test_a_sentence_is_one_row_and_keeps_a_word_without_analysis(write):
    table = write("root,category,gloss\nsag,,say\n", "verbs.csv")
    result = gloss("-g", write(SMALL), "--lexicon", table, "--sentence", "gesagt, xyz", "sagsa!")
    assert result.stdout == "ge-sag-t       xyz  sag~sa\nPAST-say-PAST  ?    say~ITERATED\n\n"
    assert (result.exit_code, "no analysis of 'xyz'" in result.stderr) == (1, True)


def test_each_line_of_input_gets_its_json():
    result = gloss("-g", "ulwa", "--format", "json", input="siwakanak\n\nxyz\n")
    first, blank, bad = map(json.loads, result.stdout.splitlines())
    assert first["results"][0]["morphs"] == [
        {"text": "siwanak", "kind": "stem", "gloss": "√siwanak"},
        {"text": "ka", "kind": "infix", "gloss": "POSS"},
    ]
    assert (blank["results"], bad["results"]) == ([], [])
    assert result.stderr.startswith("dpm: line 3: ")


def test_html_and_latex_escape_and_set_labels_in_small_capitals():
    report = glosser("ulwa")[0].gloss("siwakanak")
    assert "√siwanak&lt;<abbr>POSS</abbr>&gt;" in report.render("html")
    assert "siwa&lt;ka&gt;nak" in report._repr_html_()
    assert r"\ex \gll siwa\textless{}ka\textgreater{}nak \\" in report.render("latex")
    assert r"\textsc{poss}" in report.render("latex")


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        (":- affix(arond, past).", "did you mean 'around'?"),
        (":- affix(around, pst).", "did you mean 'past'?"),
        (":- affix(around, vowel).", "`vowel` is no category"),
        (":- affix(around(X), past).", "'affix' starts with a relation"),
        (":- copy(around, past).", "'around' is declared as an affix too"),
    ],
)
def test_a_wrong_declaration_is_reported(write, declaration, message):
    result = run("check", write(SMALL + declaration))
    assert result.exit_code
    assert message in result.output


SYNCOPE = """
:- include('prosody').
:- paradigm(verb).
:- affix(ending, pl).
segment = a | i | k | t.
categories = sg | pl.
syllabic := a ; i.
nonsyllabic := k ; t.
shape := no_clusters & onset_required.
stem([], More) := More.
stem([Segment & ~i | Rest], More) := obl(is(Segment), stem(Rest, More)).
stem([i | Rest], More) := x_0(is(i), stem(Rest, More)).
ending := cat:sg & end.
ending := cat:pl & segments([a], end).
verb(Root, Cell) := word & cat:Cell & stem(Root, ending).
"""


def test_the_rivals_of_a_long_root_are_not_proved(write):
    grammar = dpm.load(write(SYNCOPE), limits={"candidates": 2000})
    (result,) = grammar.generate("kiti" * 10 + "k", "pl")
    assert Glosser(language_of(grammar)).gloss(result).lines.segmented == "kit" * 10 + "k-a"


def test_a_sentence_glosses_only_the_analyses_that_it_shows(write, monkeypatch):
    grammar, glossed, original = dpm.load(write(SMALL), engine="search"), [], Glosser.gloss
    monkeypatch.setattr(Glosser, "gloss", lambda *given: glossed.append(given) or original(*given))
    grammar.gloss("gesagt sagsa")
    assert len(glossed) == 2 < len(grammar.parse("gesagt") + grammar.parse("sagsa"))
