"""Words, roots and categories as people type them."""

import json
import re
import unicodedata

import pytest

import dpm
from tests.support import ENGINES, TOY, copy_toy, run

POINTED = "ג\u05b8\u05bcמְרָה"
WORDS = {
    "gamra": [
        *("Gamra", "GAMRA", "ɡamra", "ｇａｍｒａ", " gamra\t", "\xa0gamra\u202f", "\ufeffgamra"),
        *("gam\xadra", "ga\u200dm\u200cra", "gam\u2060ra\u200b", "\u200f Gamra \u200e"),
    ],
    "גמרה": ["\u200fגמרה\u200e", "\u202bגמרה\u202c", "\u2067גמרה\u2069"],
    # In canonical order, with the dagesh first, and with a presentation form.
    POINTED: [
        *("ג\u05b8\u05bcמְרָה", "ג\u05bc\u05b8מְרָה", "\ufb32\u05b8מְרָה"),
    ],
    "אכל": ["\ufb21כל"],
    "שָׁמַר": ["\ufb2a\u05b8מַר"],
    "פנצ׳ר": ["פנצ'ר", "פנצ’ר"],
}


@pytest.mark.parametrize(("clean", "typed"), [(c, t) for c in WORDS for t in WORDS[c]])
def test_a_word_parses_as_the_clean_one(hebrew, clean, typed):
    assert hebrew.parse(typed) == hebrew.parse(clean) != []


def test_points_leave_the_verb_of_a_bare_word_and_rule_out_its_noun(hebrew):
    assert hebrew.parse(POINTED) == hebrew.parse("גמרה", category="verb") != hebrew.parse("גמרה")


def test_a_batch_reads_them_alike_and_echoes_each_as_it_came(hebrew):
    typed = [word for words in WORDS.values() for word in words]
    lines = run("parse", "--format", "json", input="gamra\n" + "\n".join(typed)).stdout.split("\n")
    answers = [json.loads(line) for line in lines[1:-1]]
    assert [answer["input"] for answer in answers] == typed
    assert [[r["category"] for r in answer["results"]] for answer in answers] == [
        [r.category for r in hebrew.parse(clean)] for clean in WORDS for _ in WORDS[clean]
    ]


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("גָּמְרָה", ("גמרה", "g.m.r", "b1&past&third&sg&fem")),
        ("דִּבֵּר", ("דיבר", "d.b.r", "b3&past&third&sg&masc")),
    ],
)
def test_points_leave_one_analysis(hebrew, word, expected):
    verbs = hebrew.parse(word, category="verb")
    assert hebrew.parse(word)[0] == verbs[0]
    assert [(r.form, r.root, r.category) for r in verbs] == [expected]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_grammar_that_tells_capitals_apart_keeps_them_apart(tmp_path, engine):
    path = copy_toy(tmp_path)
    path.write_text(path.read_text("utf-8") + "sound('T') := self:seg:ts.", "utf-8")
    grammar = dpm.load(path, engine=engine)
    assert [r.root for r in grammar.parse("kaTev") + grammar.parse("katev")] == ["k.ts.b", "k.t.b"]
    with pytest.raises(dpm.InputError, match=r"'K' \(U\+004B"):
        grammar.parse("Katev")


def test_equivalents_come_from_the_grammar():
    toy = dpm.load(TOY)
    assert toy.parse("Qatbi") == toy.parse("katbi") != []
    assert toy.parse("ΣΜΚ") == toy.parse("σμκ") != []
    with pytest.raises(dpm.InputError, match="LATIN SMALL LETTER SCRIPT G"):
        toy.parse("ɡatbi")


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("gаmra", "'а' (U+0430 CYRILLIC SMALL LETTER A) is in no spelling"),
        ("gamra.", "'.' (U+002E FULL STOP)"),
        (unicodedata.normalize("NFD", "gåmra"), "'å' (U+00E5"),
        ("gʰamra", "'ʰ' (U+02B0"),
        ("gam\0ra", "in 'gam\\x00ra', U+0000 is"),
        ("gamר", "mixes spellings: ipa has no 'ר'"),
        (" \u200f", "the word is empty"),
    ],
)
def test_a_character_that_the_grammar_lacks_is_named(hebrew, word, message):
    with pytest.raises(dpm.InputError, match=re.escape(message)):
        hebrew.parse(word)


@pytest.mark.parametrize("command", ["parse", "generate"])
def test_an_argument_that_is_not_utf8(command):
    typed = b"k\xea\x94b".decode(errors="surrogateescape")
    with pytest.raises(dpm.InputError, match="the byte 0xEA, which is not UTF-8"):
        getattr(dpm.load(TOY), command)(typed)


@pytest.mark.parametrize(
    ("root", "typed"),
    [
        *(("g.m.r", t) for t in ("gmr", "g-m-r", "g–m–r", "g m r", "GMR", " g.m.r.\xa0")),
        *(("g.m.r", t) for t in ("גמר", "ג.מ.ר", "ג־מ־ר", "\u200fג-מ-ר\u200e")),
        *(("h.l.k", t) for t in ("הלך", "הלכ", "ה.ל.ך")),
    ],
)
def test_one_root(hebrew, root, typed):
    assert hebrew.generate(typed, "b1&past") == hebrew.generate(root, "b1&past") != []


@pytest.mark.parametrize(
    ("root", "message"),
    [
        ("tslm", "has several readings: ts.l.m, t.s.l.m; write the one that you mean with dots"),
        ("g.м.r", "'м' (U+043C CYRILLIC SMALL LETTER EM) is no segment"),
        ("g..r", "a segment is missing beside a dot"),
        ("gm.r", "'gm' is not one segment; the segments are"),
        ("", "the root is empty"),
    ],
)
def test_a_root_that_cannot_be_read(hebrew, root, message):
    with pytest.raises(dpm.InputError, match=re.escape(message)):
        hebrew.generate(root)


@pytest.mark.parametrize(
    "typed",
    [
        *(["future,pl"], ["future, pl"], ["future pl"], ["future+pl"], ["+future+pl"]),
        *(["future", "pl"], ["future,", "~sg"], ["\u200efuture\xa0&\xa0pl"]),
    ],
)
def test_what_may_stand_for_the_ampersand(typed):
    (line,) = run("generate", "-g", TOY, "k.t.b", *typed).stdout.splitlines()
    assert line.split("\t")[1:4] == ["miktevi", "k.t.b", "future&pl"]


@pytest.mark.parametrize(
    ("category", "message"),
    [
        ("b1&pats", "'pats' is no type of category; did you mean 'past'?"),
        ("B11", "did you mean 'b1'"),
        ("b1 sg past pl", "'sg' and 'pl' exclude each other"),
        ("first&b1&infinitive", "'first' and 'infinitive' exclude each other"),
        ("past&~(past;fut)", "'past' and '~(past;fut)' exclude each other"),
        ("b1|b2", "write ; for 'or'"),
        ("b1&", "a type is missing at the end"),
        ("(b1", "a '(' is never closed"),
        ("b1)", "a ')' closes nothing"),
        ("'b1", "a quote is never closed"),
    ],
)
def test_a_category_that_cannot_be_read(hebrew, category, message):
    with pytest.raises(dpm.InputError, match=re.escape(message)):
        hebrew.generate("g.m.r", category)


@pytest.mark.parametrize("typed", ['כת"ב', "כת״ב", "כת”בּ", "√כת״ב"])
def test_a_root_may_have_gershayim_as_in_a_dictionary(hebrew, typed):
    assert {result.root for result in hebrew.generate(typed, "b1&infinitive")} == {"k.t.b"}
