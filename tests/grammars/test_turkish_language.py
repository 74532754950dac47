"""Turkish beyond the noun. The forms are model-labelled, from general knowledge."""

import pytest

import dpm
from tests.support import run

VERBS = """
gelmek	geliyorum	V;PROG;DECL;IND;SG;1;POS;PRS
söylemek	söylüyorsunuz	V;PROG;DECL;IND;PL;2;POS;PRS
okumak	okumuyorlardı	V;PROG;DECL;IND;PL;3;NEG;PST
gitmek	gider	V;HAB;DECL;IND;SG;3;POS;PRS
almak	alırız	V;HAB;DECL;IND;PL;1;POS;PRS
yapmak	yaparsın	V;HAB;DECL;IND;SG;2;POS;PRS
yapmak	yapmam	V;HAB;DECL;IND;SG;1;NEG;PRS
yapmak	yapmazdık	V;HAB;DECL;IND;PL;1;NEG;PST
yapmak	yapamayız	V;HAB;DECL;IND;POT;PL;1;NEG;PRS
yapmak	yapabilir	V;HAB;DECL;IND;POT;SG;3;POS;PRS
demek	diyeceğim	V;DECL;IND;SG;1;POS;FUT
demek	deyin	V;DECL;IMP;PL;2;POS
yemek	yiyiniz	V;DECL;IMP;PL;2;POS;LGSPEC02
görmek	görmüştük	V;PFV;DECL;PL;1;POS;PST;LGSPEC03
bakmak	bakmalıymışım	V;DECL;OBLIG;SG;1;POS;PST;LGSPEC03
bakmak	bakalım	V;DECL;OPT;PL;1;POS
zırtlamak	zırtlıyor	V;PROG;DECL;IND;SG;3;POS;PRS
pofurtmak	pofurtur	V;HAB;DECL;IND;SG;3;POS;PRS
"""
# A word, and the lemma, the part of speech and the category of its first analysis in a text.
FIRST = """
çocuklar	çocuk	NOUN	pl&unpossessed&nom&argument
geldi	gelmek	VERB	verb&positive&past&simple&sg&third
okuyarak	okumak	VERB	verb&positive&by_doing
yazdırıldı	yazmak	VERB	verb&positive&past&simple&sg&third
gittiğimiz	gitmek	VERB	adjective&sg&our&nom&argument
gelmeye	gelmek	VERB	sg&unpossessed&dat
evdedir	ev	NOUN	copula&assertive&it_is
saattir	saat	NOUN	copula&assertive&it_is
misiniz	mi	AUX	auxiliary&present&you_pl_are
bana	ben	PRON	pronoun&personal&dat&sg&speaker
kendine	kendi	PRON	pronoun&sg&unpossessed&dat
birbirimize	birbiri	PRON	pronoun&sg&our&dat
dördüncü	dört	NUM	numeral&sg&unpossessed&nom&argument
onbeş	onbeş	NUM	numeral&sg&unpossessed&nom&argument
farketti	farketmek	VERB	verb&positive&past&simple&sg&third
kalemsizlik	kalemsizlik	NOUN	sg&unpossessed&nom&argument
milletvekilleri	milletvekili	NOUN	pl&unpossessed&nom&argument
için	için	ADP	postposition
ABD'ye	abd	PROPN	name&sg&unpossessed&dat
1990'larda	1990	NUM	figure&pl&unpossessed&loc
"""
NO_WORDS = """
geliyerim bekleyor yapmazım gitiyor bilildi okudurdu geldiymiş evdekiye okuldakı saattır
kendiye 10'ın 6'de
"""


def rows(table):
    return [line.split("\t") for line in table.strip().split("\n")]


@pytest.fixture(scope="module")
def turkish():
    return dpm.load("turkish")


def in_text(grammar, text):
    return [token.results for token in grammar.parse_text(text)]


def test_verbs(turkish):
    made = [[lemma, turkish.inflect(lemma, tags), tags] for lemma, _, tags in rows(VERBS)]
    assert made == rows(VERBS)


@pytest.mark.parametrize(("word", "lemma", "upos", "category"), rows(FIRST))
def test_the_first_analysis(turkish, word, lemma, upos, category):
    first = in_text(turkish, word)[0][0]
    assert (first.lemma, first.upos) == (lemma, upos)
    assert first.category.split("&(")[0] == category


def test_ill_formed_words_have_no_analysis(turkish):
    words = NO_WORDS.split()
    assert [word for word in words if any(in_text(turkish, word))] == []


def generates_back(grammar, word):
    found = grammar.parse(word)
    assert found and all(result.known for result in found)
    for result in found:
        assert word in [made.form for made in grammar.generate(result.root, result.category)]
    return found


@pytest.mark.parametrize(
    ("word", "lemma", "rules"),
    [
        ("evlerimizdekilerden", "ev", ["ki"]),
        ("anlaşılamadığını", "anlaşmak", ["passive", "participle"]),
    ],
)
def test_long_words_are_known_and_generate_back(turkish, word, lemma, rules):
    first = generates_back(turkish, word)[0]
    assert (first.lemma, [step.rule for step in first.steps]) == (lemma, rules)


@pytest.mark.parametrize(
    ("segmented", "glossed"),
    [
        ("ev-ler-imiz-de-ki-ler-den", "house-PL-1PL.POSS-LOC-REL-PL-ABL"),
        ("anlaş-ıl-a-ma-dığ-ın-ı", "agree-PASS-ABIL-NEG-PTCP-3SG.POSS-ACC"),
        ("gel-iyor-lar-dı", "come-PROG-3PL-COP.PST"),
    ],
)
def test_glosses(turkish, segmented, glossed):
    printed = turkish.gloss(segmented.replace("-", "")).render("text")
    assert printed.splitlines()[:2] == [segmented, glossed]


def test_a_users_lemmas_take_every_suffix(write):
    table = "lemma,category,principal_parts,gloss\nzırtap,noun,zırtabı,gizmo\npolmak,verb,,puff\n"
    grammar = dpm.load("turkish", lexicons=[write(table, "mine.csv")])
    assert generates_back(grammar, "zırtabımızdakilerden")[0].lemma == "zırtap"
    assert generates_back(grammar, "poldurulamadığını")[0].lemma == "polmak"


def test_a_table_of_roots_gives_its_nouns_first_and_no_verbs(write):
    table = "root,class,gloss\ngel,simple&usual&harmonic,coming\nzırt,,toot\n"
    grammar = dpm.load("turkish", lexicons=[write(table, "roots.csv")])
    first, *_, last = grammar.parse("geldi")
    assert (first.gloss, first.category) == ("coming", "sg&unpossessed&nom&past&it_is")
    assert last.lemma == "gelmek"
    assert grammar.parse("zırtıyor", guesses="none") == []


def test_a_root_that_is_only_a_form_of_a_word_is_still_guessed(turkish):
    first = turkish.generate("evde", "pl&unpossessed&abl")[0]
    assert (first.form, first.known) == ("evdelerden", False)


def conllu(text, *options):
    lines = run("parse", "-g", "turkish", "--format", "conllu", *options, text).stdout.splitlines()
    return [line.split("\t") for line in lines if line[:1].isdigit()]


def test_a_plural_is_not_first_a_copula():
    assert conllu("Çocuklar okulda.")[0][4] == "pl&unpossessed&nom&argument"
    glossed = run("gloss", "-g", "turkish", "--sentence", "çocuklar okulda").stdout
    assert glossed.splitlines()[1].split() == ["child-PL", "school-LOC"]


def test_conllu_has_tags_and_a_verbs_bare_stem():
    noun, verb = conllu("okulda görülmedi")
    assert (noun[2], noun[3], noun[5]) == ("okul", "NOUN", "Case=Loc|Number=Sing")
    assert (verb[2], verb[3]) == ("gör", "VERB")
    assert {"Voice=Pass", "Polarity=Neg", "Tense=Past"} < set(verb[5].split("|"))


def test_a_name_has_an_apostrophe(turkish):
    bursa, deniz = turkish.parse("Bursa'da")[0], in_text(turkish, "Deniz'in evi")[0][0]
    assert (bursa.root, bursa.category) == ("b.u.r.s.a", "name&sg&unpossessed&loc")
    assert (deniz.gloss, deniz.category) == ("sea", "name&sg&unpossessed&gen")
    forms = [
        turkish.inflect(name, "N;DAT;SG") for name in ("Zonguldak", "Zırtak", "Kemal", "Zırtlı")
    ]
    assert forms == ["Zonguldak'a", "Zırtak'a", "Kemal'e", "Zırtlıya"]


def test_a_suffix_after_a_number_is_no_word(write):
    table = write("root,class,gloss\nun,simple&usual&harmonic,flour\n", "flour.csv")
    ten, half = conllu("10'un yarısı", "--lexicon", table)
    assert (ten[1:5], half[1]) == (["10'un", "10", "NUM", "figure&sg&unpossessed&gen"], "yarısı")


def test_a_figure_takes_the_suffix_of_its_last_word(turkish):
    figures = ("3", "30", "300", "3000", "6", "40", "2000000")
    forms = [turkish.generate(n, "figure&sg&unpossessed&loc")[0].form for n in figures]
    assert forms == ["3'te", "30'da", "300'de", "3000'de", "6'da", "40'ta", "2000000'da"]


def test_the_circumflex_may_be_left_off(turkish):
    roots = [results[0].root for results in in_text(turkish, "kağıdı rüzgarda")]
    assert roots == ["k.â.ğ.ı.t", "r.ü.z.g.â.r"]
    lemmas = [results[0].lemma for results in in_text(turkish, "kağıtsız halidir herhalde")]
    assert lemmas == ["kağıtsız", "hâl", "herhâlde"]
    assert turkish.inflect("kağıt", "N;DAT;SG") == "kağıda"
    assert turkish.inflect("kâğıt", "N;DAT;SG") == "kâğıda"
