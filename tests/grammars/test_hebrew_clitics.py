"""Hebrew's proclitics. The forms are model-labelled, after the normative rules of pointing."""

import unicodedata

import pytest

ROWS = [
    ("h.l.k", "ve&kshe&b1&past&first&pl", "vekʃehalaχnu", "וכשהלכנו", "וּכְשֶׁהָלַכְנוּ"),
    ("g.m.r", "ve&b1&past&third&sg&masc", "vegamar", "וגמר", "וְגָמַר"),
    ("b.ħ.r", "ve&b1&past&third&sg&masc", "vebaχar", "ובחר", "וּבָחַר"),
    ("d.b.r", "ve&b3&fut&third&sg&masc", "vejedaber", "וידבר", "וִידַבֵּר"),
    ("d.b.r", "ve&b3&fut&first&sg", "veʔadaber", "ואדבר", "וַאֲדַבֵּר"),
    ("w.t.r", "ve&b3&past&third&sg&masc", "veviter", "וויתר", "וּוִתֵּר"),
    ("w.t.r", "she&b3&past&third&sg&masc", "ʃeviter", "שוויתר", "שֶׁוִּתֵּר"),
    ("g.m.r", "she&b1&fut&third&sg&masc", "ʃejigmor", "שיגמור", "שֶׁיִּגְמֹר"),
    ("g.m.r", "le&kshe&b1&fut&third&sg&masc", "liχʃejigmor", "לכשיגמור", "לִכְשֶׁיִּגְמֹר"),
    ("ʃ.m.r", "ha&b1&pres&sg&masc", "haʃomer", "השומר", "הַשּׁוֹמֵר"),
    ("ʔ.m.r", "ha&b1&pres&sg&masc", "haʔomer", "האומר", "הָאוֹמֵר"),
    ("d.b.r", "ha&b3&pres&sg&masc", "hamedaber", "המדבר", "הַמְדַבֵּר"),
    ("ħ.ʃ.b", "ha&b1&passive_participle&sg&masc", "haχaʃuv", "החשוב", "הֶחָשׁוּב"),
    ("k.t.b", "be&b1&verbal_noun", "bektiva", "בכתיבה", "בִּכְתִיבָה"),
    ("k.t.b", "ba&b1&verbal_noun", "baktiva", "בכתיבה", "בַּכְּתִיבָה"),
    ("ʔ.m.r", "mi&b1&verbal_noun", "meʔamira", "מאמירה", "מֵאֲמִירָה"),
    ("k.t.b", "mi&ha&b1&pres&sg&masc", "mehakotev", "מהכותב", "מֵהַכּוֹתֵב"),
]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[2])
def test_forms_in_both_directions(hebrew, row):
    root, category, *forms = row
    for spelling, form in zip(("ipa", "hebrew", "pointed"), forms, strict=True):
        made = hebrew.generate(root, category, spelling=spelling)[0]
        assert made.form == unicodedata.normalize("NFC", form)
        assert (root, made.category) in [(r.root, r.category) for r in hebrew.parse(form)]


def test_the_formal_shapes_are_read(hebrew):
    assert hebrew.parse("umatsa")[0].form == "vematsa"
    assert hebrew.parse("veχatav")[0].form == "vekatav"


def test_only_a_far_commoner_host_comes_before_a_bare_verb(hebrew):
    assert [result.root for result in hebrew.parse("שרצה")][:2] == ["r.ts.h", "ʃ.r.ts"]
    first, *others = hebrew.parse("שמנה")
    assert first.root == "ś.j.m" and any(r.category.startswith("she&") for r in others)


def test_a_known_host_keeps_out_guesses(hebrew):
    assert all(result.known for result in hebrew.parse("וכשהלכנו"))
    assert hebrew.parse("וקימזגתי")[0].category == "ve&b3&past&first&sg"


def test_the_article_needs_a_participle_or_a_noun(hebrew):
    assert hebrew.parse("הגמרתי", guesses="none") == []
