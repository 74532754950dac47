"""The Arabic verb. All forms here, and in tests/forms/arabic-script.tsv, are model-labelled."""

import re
from pathlib import Path

import pytest

import dpm
from tests.support import ROOT, run

PERSONS = [
    "first&sg",
    "second&sg&masc",
    "second&sg&fem",
    "third&sg&masc",
    "third&sg&fem",
    "second&du",
    "third&du&masc",
    "third&du&fem",
    "first&pl",
    "second&pl&masc",
    "second&pl&fem",
    "third&pl&masc",
    "third&pl&fem",
]
NOUNS = ("participle&active&masc", "participle&passive&masc", "verbal_noun")


def cells_of(row):
    if row == "nouns":
        return [f"{noun}&sg&indefinite&nom" for noun in NOUNS]
    return [f"{row}&{p}" for p in PERSONS if row != "imperative" or p.startswith("second")]


def paradigms():
    _, *blocks = Path(__file__).with_name("arabic_paradigms.txt").read_text("utf-8").split("\n\n")
    for block in blocks:
        head, *rows = (line.split() for line in block.splitlines())
        forms = {
            cell: [] if text == "-" else text.split("/")
            for row, *texts in rows
            for cell, text in zip(cells_of(row), texts, strict=True)
        }
        yield pytest.param(*head[1:], forms, id="-".join(head))


PARADIGMS = list(paradigms())


@pytest.fixture(scope="module")
def arabic():
    return dpm.load("arabic")


@pytest.fixture(scope="module")
def unlisted():
    return dpm.load("arabic", use_lexicon=False)


@pytest.mark.parametrize(("root", "kind", "expected"), PARADIGMS)
def test_full_paradigm(arabic, root, kind, expected):
    found = {
        cell: list(dict.fromkeys(r.form for r in arabic.generate(root, f"{kind}&{cell}")))
        for cell in expected
    }
    assert found == expected


@pytest.mark.parametrize(("root", "kind", "expected"), PARADIGMS)
def test_the_script_of_each_form_is_read_back(arabic, root, kind, expected):
    for cell in list(expected)[::7]:
        for result in arabic.generate(root, f"{kind}&{cell}", spelling="vocalized"):
            sounds = {(r.root, r.pronunciation) for r in arabic.parse(result.form)}
            assert (root, result.pronunciation) in sounds


@pytest.mark.parametrize(
    "stressed",
    [
        "ˈkataba",
        "kaˈtabtu",
        "ˈjaktubu",
        "jaktuˈbuːna",
        "kaˈtabataː",
        "jaˈquːlu",
        "ˈqul",
        "ˈramaː",
        "ˈuktub",
        "ˈmaːddun",
        "isˈtaxdama",
        "katabˈtunna",
    ],
)
def test_stress_is_on_a_heavy_penult_or_else_before_it(arabic, stressed):
    results = arabic.parse(stressed.replace("ˈ", ""), spelling="stressed")
    assert {result.form for result in results} == {stressed}


@pytest.mark.parametrize(
    ("lemma", "features", "form"),
    [
        ("كَتَب", "V;PFV;IND;PL;1;ACT", "كَتَبْنا"),
        ("كَتَب", "V;PFV;MASC;IND;SG;3;ACT", "كَتَبَ"),
        ("كَتَبَ", "V;PFV;IND;PL;1;ACT", "كَتَبْنَا"),
        ("كتب", "V;PFV;IND;PL;1;ACT", "كتبنا"),
        ("رَمَى", "V;IPFV;FEM;PL;3;ACT", "يَرْمِيْنَ"),
        ("قال", "V;IPFV;MASC;PL;3;ACT", "يَقُولُوا"),
        ("قَالَ", "V;IPFV;MASC;SBJV;DU;3;ACT", "يَقُولَا"),
        ("ٱِسْتَخْدَم", "V;PFV;MASC;IND;PL;2;ACT", "اِسْتَخْدَمْتُم"),
    ],
)
def test_inflect_answers_in_the_spelling_of_the_lemma(arabic, unlisted, lemma, features, form):
    assert arabic.inflect(lemma, features) == unlisted.inflect(lemma, features) == form


@pytest.mark.parametrize(
    ("lemma", "imperfect"),
    [
        ("fataħa", "jaftaħu"),
        ("nasˤara", "jansˤuru"),
        ("wazana", "jazinu"),
        ("ʃariba", "jaʃrabu"),
        ("wadda", "jawaddu"),
    ],
)
def test_an_unlisted_verb_takes_the_class_that_its_radicals_favour(unlisted, lemma, imperfect):
    assert unlisted.inflect(lemma, "V;IPFV;IND;3;SG;MASC;ACT") == imperfect


@pytest.mark.parametrize("engine", ["search", "guided"])
def test_the_engines_agree(arabic, engine):
    other = dpm.load("arabic", engine=engine)
    for root, kind in [("m.d.d", "f10"), ("q.w.l", "f1"), ("w.q.j", "f8"), ("ṭ.m.ʔ.n", "q4")]:
        cells = f"{kind}&(jussive&third;perfect&sg;verbal_noun&nom)"
        expected = arabic.generate(root, cells, spelling="vocalized")
        assert expected and other.generate(root, cells, spelling="vocalized") == expected
    # Any letter of the script may be silent, as the first half of a long consonant is.
    for word in ("qultu", "قلت", "مَدَّ"):
        assert other.parse(word) == arabic.parse(word) != []


@pytest.mark.parametrize("root", ["t.r.k", "q.w.l", "m.d.d", "ʔ.k.l", "w.q.j"])
def test_each_spelling_is_read_back(arabic, root):
    for spelling in arabic.spellings:
        for made in arabic.generate(root, "f1&sg&active", spelling=spelling):
            assert root in [r.root for r in arabic.parse(made.form)], (spelling, made.form)


def test_a_typed_mark_is_binding(arabic):
    assert {"active", "passive"} == {r.category.split("&")[2] for r in arabic.parse("يكتب")}
    assert {"passive"} == {r.category.split("&")[2] for r in arabic.parse("يُكتب")}


@pytest.mark.parametrize(
    ("typed", "sound"),
    [
        ("اكل", "ʔakala"),
        ("يجرى", "jadʒriː"),
        ("ٱسْتَخْدَمَ", "istaxdama"),
        ("كاتباً", "kaːtiban"),
        ("جاءوا", "dʒaːʔuː"),
        ("يقرأون", "jaqraʔuːna"),
        ("يقرؤه", "jaqraʔuhu"),
        ("دعواه", "daʕawaːhu"),
        ("فَلْيَكْتُبْ", "falijaktub"),
    ],
)
def test_script_as_people_type_it(arabic, typed, sound):
    assert sound in {result.pronunciation for result in arabic.parse(typed)}


def test_gloss_parts_affixes_and_clitics():
    output = run("gloss", "-g", "arabic", "--sentence", "wajaktubuːnahaː iktatabtu").output
    morphs, labels = (line.split() for line in output.splitlines()[:2])
    assert morphs == ["wa=ja-ktub-uːna=haː", "ik<t>atab-tu"]
    assert labels == ["and=3-write.I-IND.PL.M=3SG.F", "subscribe<VIII>-PFV.1SG"]


def test_each_entry_has_a_gloss_and_one_class():
    _, *rows = (ROOT / "grammars/arabic/verbs.tsv").read_text("utf-8").splitlines()
    entries = [tuple(row.split("\t")) for row in rows]
    assert len({entry[:3] for entry in entries}) == len(entries) > 2000
    for root, category, kind, gloss in entries:
        assert gloss
        assert bool(kind) == bool(re.match(r"f(1|4|7|8|10)\b", category)), root
        assert root.count(".") == (3 if category.startswith("q") else 2), root
