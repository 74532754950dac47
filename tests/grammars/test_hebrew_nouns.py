"""Hebrew's nouns and adjectives, by phenomenon. The forms are model-labelled, and normative."""

import pytest

from dpm.morphology.keyboard import composed

PLURAL, CONSTRUCT, BOUND_PLURAL = "N;PL;NDEF", "N;SG;PSSD", "N;PL;PSSD"
HIS, YOUR = "N;SG;PSSD;PSS3S;MASC", "N;SG;PSSD;PSS2P;MASC"


def check(grammar, lemma, features, pointed, unpointed, said):
    forms = [
        grammar.inflect(lemma, features, spelling=s) for s in ("pointed", "hebrew", "stressed")
    ]
    assert forms == [composed(pointed), unpointed, said]


@pytest.mark.parametrize(
    "row",
    [
        ("דָּבָר", PLURAL, "דְּבָרִים", "דברים", "dvaˈrim"),
        ("מַיִם", BOUND_PLURAL, "מֵי", "מי", "ˈme"),
        ("דָּבָר", CONSTRUCT, "דְּבַר", "דבר", "ˈdvar"),
        ("דָּבָר", BOUND_PLURAL, "דִּבְרֵי", "דברי", "divˈre"),
        ("דָּבָר", YOUR, "דְּבַרְכֶם", "דברכם", "dvarˈχem"),
        ("דָּבָר", "N;PL;PSSD;PSS3S;MASC", "דְּבָרָיו", "דבריו", "dvaˈrav"),
        ("דָּבָר", "N;PL;PSSD;PSS1S", "דְּבָרַי", "דבריי", "dvaˈraj"),
        ("דָּבָר", "N;SG;PSSD;PSS2S;MASC", "דְּבָרְךָ", "דברך", "dvarˈχa"),
        ("מָקוֹם", PLURAL, "מְקוֹמוֹת", "מקומות", "mekoˈmot"),
        ("בְּרָכָה", BOUND_PLURAL, "בִּרְכוֹת", "ברכות", "birˈχot"),
        ("אֲדָמָה", CONSTRUCT, "אַדְמַת", "אדמת", "ʔadˈmat"),
        ("שׁוֹמֵר", PLURAL, "שׁוֹמְרִים", "שומרים", "ʃomˈrim"),
        ("מַחְשֵׁב", PLURAL, "מַחְשְׁבִים", "מחשבים", "maχʃeˈvim"),
        ("בּוֹדֵד", "ADJ;PL;MASC", "בּוֹדְדִים", "בודדים", "bodeˈdim"),
        ("גֵּרָעוֹן", PLURAL, "גֵּרְעוֹנוֹת", "גירעונות", "gerʔoˈnot"),
        ("רַעְיוֹן", PLURAL, "רַעְיוֹנוֹת", "רעיונות", "raʔajoˈnot"),
        ("הַבְטָחָה", CONSTRUCT, "הַבְטָחַת", "הבטחת", "havtaˈχat"),
        ("זִכָּרוֹן", PLURAL, "זִכְרוֹנוֹת", "זיכרונות", "ziχroˈnot"),
    ],
)
def test_a_changeable_vowel_is_lost_far_from_the_stress(hebrew, row):
    check(hebrew, *row)


@pytest.mark.parametrize(
    "row",
    [
        ("מֶלֶךְ", CONSTRUCT, "מֶלֶךְ", "מלך", "ˈmeleχ"),
        ("מֶלֶךְ", HIS, "מַלְכּוֹ", "מלכו", "malˈko"),
        ("מֶלֶךְ", BOUND_PLURAL, "מַלְכֵי", "מלכי", "malˈχe"),
        ("סֵפֶר", PLURAL, "סְפָרִים", "ספרים", "sfaˈrim"),
        ("חֹדֶשׁ", PLURAL, "חֳדָשִׁים", "חודשים", "χodaˈʃim"),
        ("נַעַר", HIS, "נַעֲרוֹ", "נערו", "naʔaˈro"),
        ("זַיִת", PLURAL, "זֵיתִים", "זיתים", "zeˈtim"),
        ("קֹשִׁי", PLURAL, "קְשָׁיִים", "קשיים", "kʃaˈjim"),
        ("שִׂמְלָה", PLURAL, "שְׂמָלוֹת", "שמלות", "smaˈlot"),
        ("כּוֹתֶרֶת", HIS, "כּוֹתַרְתּוֹ", "כותרתו", "kotarˈto"),
        ("מֶמְשָׁלָה", CONSTRUCT, "מֶמְשֶׁלֶת", "ממשלת", "memˈʃelet"),
        ("רֶגֶל", PLURAL, "רַגְלַיִם", "רגליים", "ragˈlajim"),
    ],
)
def test_a_segolate_shows_its_cluster_before_an_ending(hebrew, row):
    check(hebrew, *row)


@pytest.mark.parametrize(
    "row",
    [
        ("דֹּב", PLURAL, "דֻּבִּים", "דובים", "duˈbim"),
        ("גָּמָל", PLURAL, "גְּמַלִּים", "גמלים", "gmaˈlim"),
        ("לֵב", HIS, "לִבּוֹ", "ליבו", "liˈbo"),
        ("אָדֹם", "ADJ;SG;FEM", "אֲדֻמָּה", "אדומה", "ʔaduˈma"),
        ("חֲנוּת", PLURAL, "חֲנֻיּוֹת", "חנויות", "χanuˈjot"),
        ("דָּתִי", "ADJ;PL;MASC", "דָּתִיִּים", "דתיים", "datiˈjim"),
    ],
)
def test_a_consonant_is_long_only_before_a_vowel(hebrew, row):
    check(hebrew, *row)


@pytest.mark.parametrize(
    "row",
    [
        ("בַּנְק", PLURAL, "בַּנְקִים", "בנקים", "ˈbankim"),
        ("וִירוּס", PLURAL, "וִירוּסִים", "וירוסים", "ˈvirusim"),
        ("יוֹם", "N;DU;NDEF", "יוֹמַיִם", "יומיים", "joˈmajim"),
        ("בַּיִת", "N;SG;ALL", "בַּיְתָה", "ביתה", "ˈbajta"),
        ("אִישׁ", PLURAL, "אֲנָשִׁים", "אנשים", "ʔanaˈʃim"),
        ("אִישׁ", BOUND_PLURAL, "אַנְשֵׁי", "אנשי", "ʔanˈʃe"),
        ("אִשָּׁה", HIS, "אִשְׁתּוֹ", "אשתו", "ʔiʃˈto"),
        ("שָׁנָה", BOUND_PLURAL, "שְׁנוֹת", "שנות", "ˈʃnot"),
        ("מְדִינָה", "N;SG;DEF", "הַמְּדִינָה", "המדינה", "hamediˈna"),
    ],
)
def test_loans_rare_endings_and_stems_of_their_own(hebrew, row):
    check(hebrew, *row)


@pytest.mark.parametrize(
    ("lemma", "features", "form"),
    [
        ("גֶּלֶשׂ", PLURAL, "גְּלָשִׂים"),
        ("מַזְגֶּלֶת", HIS, "מַזְגַּלְתּוֹ"),
        ("זָגוּל", "ADJ;PL;FEM", "זְגוּלוֹת"),
        ("מְזֻגָּל", "ADJ;SG;FEM", "מְזֻגֶּלֶת"),
        ("שְׁפְּרִיצֶל", PLURAL, "שְׁפְּרִיצֶלִים"),
        ("zgula", PLURAL, "zgulot"),
    ],
)
def test_an_unlisted_lemma_inflects(hebrew, lemma, features, form):
    assert hebrew.inflect(lemma, features) == composed(form)


def test_both_forms_of_their_are_read_and_unimorph_has_the_classical_one(hebrew):
    for word in ("מדינותיהם", "מדינותם"):
        assert hebrew.parse(word, category="noun")[0].category == "noun&fem&pl&their_m"
    assert hebrew.inflect("מדינה", "N;PL;PSSD;PSS3P;MASC") == "מדינותם"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("הלכתי לשוק", "haˈlaχti"),
        ("בשנה הבאה", "baʃaˈna"),
        ("בשנה טובה", "beʃaˈna"),
        ("שנות המלחמה", "ˈʃnot"),
    ],
)
def test_the_next_word_helps_to_choose(hebrew, text, said):
    assert hebrew.respell(text, "stressed").split()[0] == said


def test_an_unpointed_word_gets_no_guessed_noun(hebrew):
    assert not hebrew.parse("זגולות", category="noun", guesses="all")


@pytest.mark.parametrize(
    ("word", "lemma", "upos", "rule"),
    [
        ("קימוטיהם", "קימוט", "NOUN", "action"),
        ("מקמטינו", "מקמט", "NOUN", "agent"),
        ("מלפפונית", "מלפפוני", "ADJ", "relational"),
        ("סגולותם", "סגולות", "NOUN", "abstract"),
        ("לראותם", "ראה", "VERB", "object"),
        ("לשומרו", "שמר", "VERB", "object"),
    ],
)
def test_lexical_rules(hebrew, word, lemma, upos, rule):
    found = [(r.lemma, r.upos, r.steps[-1].rule) for r in hebrew.parse(word) if r.steps]
    assert (lemma, upos, rule) in found


def test_a_listed_noun_beats_a_derived_one_and_shows_its_root(hebrew):
    first = hebrew.parse_text("הכתיבה")[0].results[0]
    assert (first.lemma, first.upos, first.steps, first.origin) == ("כתיבה", "NOUN", (), "כתב")


def test_a_sentence_is_pointed_and_said(hebrew):
    text = "הילדים שלנו קוראים ספרים בבית הספר."
    assert hebrew.respell(text, "pointed") == composed("הַיְלָדִים שֶׁלָּנוּ קוֹרְאִים סְפָרִים בְּבֵית הַסֵּפֶר.")
    assert hebrew.respell(text, "stressed") == "hajelaˈdim ʃeˈlanu korˈʔim sfaˈrim beˈbet haˈsefer."


def test_the_known_verbs_come_first(hebrew):
    assert [result.upos for result in hebrew.parse("ספר")][:1] == ["VERB"]
    assert {result.upos for result in hebrew.parse("ספר", category="verb")} == {"VERB"}
    assert hebrew.parse_text("אני")[0].results[0].upos == "PRON"


def test_a_word_with_very_many_noun_roots_meets_no_limit(hebrew):
    assert hebrew.parse("mefotsetset", category="noun", guesses="all") == []
