"""The Hebrew grammar. The forms are the paper's, or model-labelled from general knowledge."""

import csv
from pathlib import Path

import pytest

import dpm

FORMS = Path(__file__).parents[1] / "forms"
TABLES = {"hebrew": "ipa", "hebrew-classes": "ipa", "hebrew-script": "hebrew"}


def verbs():
    """The rows of each table, grouped by root and binyan."""
    for table, spelling in TABLES.items():
        groups = {}
        with (FORMS / f"{table}.tsv").open(encoding="utf-8") as file:
            for row in csv.DictReader(file, delimiter="\t"):
                groups.setdefault((row["root"], row["category"][:2]), []).append(row)
        for (root, binyan), rows in groups.items():
            yield pytest.param(spelling, rows, id=f"{table}-{root}-{binyan}")


@pytest.fixture(scope="module")
def bare():
    return dpm.load("hebrew", use_lexicon=False)


def forms(grammar, root, category, spelling="ipa"):
    results = grammar.generate(root, category, spelling=spelling)
    return list(dict.fromkeys(result.form for result in results))


def analyses(grammar, word, guesses="fallback"):
    return [(result.root, result.category) for result in grammar.parse(word, guesses=guesses)]


def parses_to(grammar, form, root, category):
    """Whether some analysis of the form has the root, and a cell of the category."""
    for found, cells in analyses(grammar, form, "all"):
        try:
            if found == root and grammar.generate(root, f"({cells})&{category}"):
                return True
        except dpm.DpmError:  # the two categories share no cell
            continue
    return False


@pytest.mark.parametrize(("spelling", "rows"), list(verbs()))
def test_the_forms_come_in_order_and_parse_back(hebrew, spelling, rows):
    root = rows[0]["root"]
    for category in {row["category"] for row in rows}:
        listed = [row["form"] for row in rows if row["category"] == category]
        right = [form for form in listed if not form.startswith("~")]
        assert forms(hebrew, root, category, spelling) == right, category
        for form in listed:
            assert parses_to(hebrew, form.lstrip("~"), root, category) == (form in right), form


def test_a_form_common_to_all_classes_names_none(hebrew, bare):
    assert analyses(hebrew, "jigmeru") == [("g.m.r", "b1&fut&third&pl")]
    assert ("g.m.r", "b1&fut&third&pl") in analyses(bare, "jigmeru")


def test_no_guess_hides_a_silent_letter_in_a_cluster(bare):
    assert analyses(bare, "limadnu") == [("l.m.d", "b3&past&first&pl")]


def test_a_losing_candidate_is_no_word(hebrew):
    assert analyses(hebrew, "gamera", "all") == []


@pytest.mark.parametrize(
    ("root", "category", "expected"),
    [
        ("g.m.r", "b1&fut&third&sg&masc", ["jigmor", "jigmar"]),
        ("n.p.l", "b1&fut&third&sg&masc&o_future", ["jinpol", "jipol"]),
        ("n.p.l", "b5&past&third&sg&masc", ["hipil", "hinpil"]),
        ("j.r.d", "b5&past&third&sg&masc", ["horid", "hirid", "herid"]),
        ("g.m.r", "b1&fut&third&pl&fem&formal&o_future", ["tigmorna", "jigmeru"]),
        ("g.m.r", "b1&fut&third&pl&fem&everyday", ["jigmeru"]),
        ("g.m.r", "b2&fut&first&sg", ["ʔegamer", "ʔigamer"]),
        ("ʃ.l.ħ", "b1&past&second&sg&fem", ["ʃalaχt", "ʃalaχat"]),
        ("q.w.m", "b5&past&first&sg&usual", ["hekamti", "hakimoti"]),
        ("d.r.d.r", "b7&past&third&sg&masc", ["hidarder", "hitdarder"]),
    ],
)
def test_the_likelier_form_comes_first(bare, root, category, expected):
    assert forms(bare, root, category) == expected


@pytest.mark.parametrize("kind", ["weak", "strong"])
def test_a_class_that_says_nothing_of_a_root_leaves_it_alone(bare, kind):
    assert forms(bare, "g.m.r", kind) == forms(bare, "g.m.r", "usual")


def test_passives_have_no_imperative_or_infinitive(bare):
    assert forms(bare, "g.d.r", "(b4;b6)&(imperative;infinitive)") == []


@pytest.mark.parametrize(
    ("root", "category", "expected"),
    [
        ("k.t.b", "b1&fut&third&sg&masc", "yikhtov"),
        ("ʃ.ʔ.l", "b1&pres&pl&masc", "sho'alim"),
        ("ʕ.b.d", "b1&past&third&sg&masc", "avad"),
        ("ʃ.l.ħ", "b1&pres&sg&masc", "sholeakh"),
    ],
)
def test_ascii(hebrew, root, category, expected):
    assert forms(hebrew, root, category, "ascii") == [expected]
    assert parses_to(hebrew, expected, root, category)


@pytest.mark.parametrize(
    ("word", "sounds"),
    [
        ("יגמרו", ["jigmeru", "jigamru", "jegamru"]),
        ("היתה", ["hajta"]),
        ("היכתה", ["hikta"]),
        ("צויין", ["tsujan"]),
        ("פירסמו", ["pirsemu"]),
        ("גָּמְרָה", ["gamra"]),
        ("דִּבֵּר", ["diber"]),
        ("דִּיבֵּר", ["diber"]),
        ("יִגְמְרוּ", ["jigmeru"]),
        ("יִגָּמְרוּ", ["jigamru"]),
        ("שׁוֹלֵחַ", ["ʃoleaχ"]),
        ("בֵּרַךְ", ["bereχ"]),
        ("הָדְרַךְ", ["hudraχ"]),
        ("הֻדְרַךְ", ["hudraχ"]),
        ("קִיֵּם", ["kijem"]),
        ("קִייֵּם", ["kijem"]),
        ("צִיוָּוה", ["tsiva"]),
        ("גְּמַרְתֶּם", ["gamartem"]),
        ("גָּמַרְתֶּם", ["gamartem"]),
        ("נֶעְדַּר", ["neʔedar"]),
        ("neʔesta", ["neʔesta"]),
        ("yichtov", ["jiχtov"]),
        ("ɡamra", ["gamra"]),
    ],
)
def test_other_ways_to_write_a_word(hebrew, word, sounds):
    verbs = hebrew.parse(word, category="verb")
    assert list(dict.fromkeys(result.pronunciation for result in verbs)) == sounds
    assert hebrew.parse(word)[: len(verbs)] == verbs


@pytest.mark.parametrize("word", ["פנצ'ר", "פנצ׳ר", "פִּנְצֵ׳ר"])
def test_a_geresh_in_either_shape(hebrew, word):
    assert parses_to(hebrew, word, "p.n.tʃ.r", "b3&past&third&sg&masc")


@pytest.mark.parametrize(
    ("typed", "root"),
    [
        ("הלך", "h.l.k"),
        ("ג.מ.ר", "g.m.r"),
        ("sh.m.r", "ʃ.m.r"),
        ("שׁכר", "ʃ.k.r"),
        ("שׂ.כ.ר", "ś.k.r"),
    ],
)
def test_other_ways_to_write_a_root(bare, typed, root):
    assert {result.root for result in bare.generate(typed, "b1&past")} == {root}


def test_a_binyan_may_be_given_by_name(bare):
    for number, name in enumerate(
        ["paal", "nifal", "piel", "pual", "hifil", "hufal", "hitpael"], 1
    ):
        assert forms(bare, "g.m.r", name) == forms(bare, "g.m.r", f"b{number}") != []


def test_every_listed_verb_has_a_lemma(hebrew):
    roots = map(hebrew._session.resources.alphabet.show, hebrew._session.resources.lexicon.entries)
    assert [r.root for root in roots for r in hebrew.generate(root, "pres") if not r.lemma] == []


def test_a_listed_verb_shows_no_class(hebrew):
    assert set(analyses(hebrew, "יחשוב")) == {("ħ.ʃ.b", "b1&fut&third&sg&masc")}


@pytest.mark.parametrize(
    ("word", "form"), [("נתגלה", "התגלה"), ("נתיישבו", "התיישבו"), ("נִסְתַּיֵּם", "הסתיים")]
)
def test_nitpael_is_read_but_not_written(hebrew, word, form):
    found = next(r for r in hebrew.parse(word) if r.category.startswith("b7&past"))
    assert found.form == form
    assert forms(hebrew, found.root, found.category, "hebrew") == [form]


def test_a_tense_or_a_person_brings_no_noun_or_construct(hebrew):
    assert forms(hebrew, "k.t.b", "b1&pres") == ["kotev", "kotevet", "kotvim", "kotvot"]
    assert forms(hebrew, "k.t.b", "b1&third&sg&masc") == ["katav", "kotev", "jiχtov"]


def test_participles_and_nouns_have_the_lemma_of_their_verb(hebrew):
    lemmas = [hebrew.parse(word)[0].lemma for word in ("katuv", "ktiva", "dibur", "ʔahaˈva")]
    assert lemmas == ["katav", "katav", "diber", "ʔahav"]


def test_an_irregular_noun_blocks_the_regular_one(hebrew, bare):
    assert forms(hebrew, "ʔ.h.b", "b1&verbal_noun") == ["ʔahava"]
    assert forms(bare, "ʔ.h.b", "b1&verbal_noun") == ["ʔahiva"]


@pytest.mark.parametrize("word", ["ירושלים", "קולנוע", "אילוצים", "פרידמן", "mamar", "hitχlif"])
def test_no_root_is_made_up_against_the_phonotactics(bare, word):
    assert analyses(bare, word) == []


@pytest.mark.parametrize(
    ("root", "form"),
    [
        ("g.g.l", "gigel"),
        ("l.j.q.q", "lijkek"),
        ("ʃ.r.j.n", "ʃirjen"),
        ("s.n.w.r", "sinver"),
        ("ʔ.q.s.p.r.s", "ʔikspres"),
        ("s.ṭ.n.d.r.ṭ", "stindret"),
        ("ʔ.m.r.g.n", "ʔimargen"),
    ],
)
def test_the_phonotactics_leave_room_for_loans(bare, root, form):
    assert forms(bare, root, "b3&past&third&sg&masc")[0] == form
