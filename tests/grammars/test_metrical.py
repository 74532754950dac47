"""The metrical library against footing done by a plain scan, and the grammars that use it."""

import itertools
import random

import pytest

import dpm
from tests.support import ROOT, run

KINDS = ("syllabic_feet", "moraic_feet", "iambic_feet")
DIRECTIONS = ("left", "right", "all_left", "all_right")
EDGES = ("none", "last_consonant", "last_mora", "last_whole")
LATIN = ROOT / "grammars" / "examples" / "latin.mcuf"


def is_heavy(syllable, codas, edge=None):
    """A syllable is (onset, vowel, coda). `edge` is given for the last of a word."""
    _, vowel, coda = syllable
    if edge == "last_mora" and not coda:
        return False
    if edge in ("last_consonant", "last_mora"):
        coda = coda[:-1]
    moraic = {"codas": bool(coda), "no_codas": False, "nasal_codas": coda[:1] == "n"}
    return "ː" in vowel or moraic[codas]


def scan(heavy, kind, direction):
    """The feet, as lists of indices, that a scan from one edge builds."""
    waiting, feet = list(range(len(heavy))), []
    if direction.endswith("right"):
        waiting.reverse()
    while waiting:
        pair = sorted(waiting[:2])
        weights = [heavy[index] for index in pair]
        fits = {"syllabic_feet": True, "moraic_feet": not any(weights)}.get(kind, not weights[0])
        if len(pair) == 2 and fits:
            feet.append(pair)
            del waiting[:2]
            continue
        index = waiting.pop(0)
        if direction.startswith("all") or (heavy[index] and kind != "syllabic_feet"):
            feet.append([index])
    return sorted(feet)


def stresses(syllables, kind, direction, edge, codas, main, size="any_size"):
    """The mark of each syllable, or None where the word is too small."""
    heavy = [is_heavy(s, codas) for s in syllables[:-1]] + [is_heavy(syllables[-1], codas, edge)]
    if size == "minimal" and len(heavy) == 1 and (kind == "syllabic_feet" or not heavy[0]):
        return None
    if edge == "last_whole":
        heavy = heavy[:-1] or heavy
    heads = [foot[-(kind == "iambic_feet")] for foot in scan(heavy, kind, direction)] or [0]
    marks = ["ˌ" * (index in heads) for index in range(len(syllables))]
    marks[heads[-(main == "rightmost")]] = "ˈ"
    return marks


def random_word(rng, count, consonants, vowels):
    return [
        (rng.choice(consonants), rng.choice(vowels), rng.choice(consonants) * (rng.random() < 0.3))
        for _ in range(count)
    ]


def root_of(syllables):
    return ".".join(x for onset, vowel, coda in syllables for x in (*onset, vowel, *coda))


def text_of(syllables):
    return "".join(map("".join, syllables))


@pytest.fixture(scope="module")
def every_choice():
    return dpm.load(ROOT / "tests" / "grammars" / "stress.mcuf", engine="search")


@pytest.mark.parametrize("choice", list(itertools.product(KINDS, DIRECTIONS, EDGES)), ids="-".join)
def test_stress_is_that_of_a_scan(every_choice, choice):
    rng = random.Random("".join(choice))
    for count in (1, 2, 3, 3, 4, 5, 6, 7):
        syllables = random_word(rng, count, "tn", ["a", "a", "a", "aː"])
        onset, vowel, coda = syllables[-1]
        syllables[-1] = (onset, vowel, coda + "t" * (rng.random() < 0.3))
        by_segment = ["nasal_codas"] * (choice[2] in ("none", "last_whole"))
        codas = rng.choice(["codas", "codas", "no_codas", *by_segment])
        main, size = rng.choice(["leftmost", "rightmost"]), rng.choice(["minimal", "any_size"])
        cell = (*choice, codas, main, size)
        marks = stresses(syllables, *cell)
        parts = (mark + "".join(s) for mark, s in zip(marks or (), syllables, strict=False))
        found = every_choice.generate(root_of(syllables), "&".join(cell))
        assert [r.form for r in found] == ([".".join(parts)] if marks else []), (syllables, cell)


def ulwa(syllables):
    cut = 1 if is_heavy(syllables[0], "codas") else 2
    return text_of(syllables[:cut]) + "ka" + text_of(syllables[cut:])


def diyari(syllables):
    if len(syllables) > 1:
        return text_of([syllables[0], syllables[1][:2]]) + text_of(syllables)
    return None


def marked(syllables, stressed):
    return text_of(syllables[:stressed]) + "ˈ" + text_of(syllables[stressed:])


def cairene(syllables):
    """The traditional rule, which knows no feet."""
    heavy = [is_heavy(syllable, "codas") for syllable in syllables[:-1]]
    last = len(heavy)
    if not heavy or ("ː" in syllables[-1][1] and syllables[-1][2]):
        return marked(syllables, last)
    lights = len(list(itertools.takewhile(lambda h: not h, heavy[::-1])))
    return marked(syllables, last - 1 if heavy[-1] or lights % 2 else last - 2)


def latin(syllables):
    penult = len(syllables) < 3 or is_heavy(syllables[-2], "codas")
    return marked(syllables, max(0, len(syllables) - (2 if penult else 3)))


def arabic_plural(syllables):
    (first, vowel, coda), *rest = syllables
    if "ː" in vowel:
        second, left_over = "w", coda
    elif coda:
        second, left_over = coda, ""
    elif rest:
        (second, vowel, coda), *rest = rest
        left_over = "ʔi" * ("ː" in vowel) + coda
    else:
        return None
    return f"{first}a{second}aː{left_over}" + text_of((c, "i" + v[1:], k) for c, v, k in rest)


LONG = ["a", "i", "u", "a", "aː", "iː", "uː"]
RULES = {
    "ulwa": ("possessed", ulwa, "bskwn", LONG),
    "diyari": ("reduplicated", diyari, "cklɭŋ", "aiu"),
    "cairene": ("bare", cairene, "ktbʔð", LONG),
    "arabic-plurals": ("pl", arabic_plural, "ʒṭmwħ", LONG),
    LATIN: ("bare", latin, "dmnsk", LONG),
}


@pytest.mark.parametrize("name", RULES, ids=lambda name: getattr(name, "stem", name))
def test_a_grammar_follows_its_rule_on_any_root(name):
    category, rule, consonants, vowels = RULES[name]
    grammar, search, rng = dpm.load(name), dpm.load(name, engine="search"), random.Random(0)
    for count in [1, 2, 3, 4, 5] * 4 + [15]:
        syllables = random_word(rng, count, consonants, vowels)
        root, form = root_of(syllables), rule(syllables)
        assert [r.form for r in grammar.generate(root, category)] == [form] * bool(form)
        assert grammar.generate(root) == search.generate(root)
        if form:
            roots = {r.root for r in grammar.parse(form)}
            assert any(
                len(slots := found.split(".")) == len(root.split("."))
                and all(
                    x in s.strip("()").split(";") or s == "_"
                    for x, s in zip(root.split("."), slots, strict=True)
                )
                for found in roots
            ), (form, roots)


@pytest.mark.parametrize("name", [name for name in RULES if name != LATIN])
def test_the_textbook_forms(name, shared):
    result = run("test", "-g", name, shared / "data" / "feet" / f"{name}.tsv")
    assert result.exit_code == 0, result.output


OWN_NAMES = """
:- include('prosody').
:- paradigm(foot).
segment = heavy | t.
categories = stressed | primary.
syllabic := heavy.
nonsyllabic := t.
shape := no_clusters & sonority.
sonority := onset_required.
foot(Root, Category) := word & cat:Category & segments(Root, end).
"""


def test_prosody_leaves_the_names_of_the_other_libraries_free(write):
    grammar = dpm.load(write(OWN_NAMES), engine="search")
    assert [r.form for r in grammar.generate("t.heavy", "stressed")] == ["theavy"]


SCALE = """
:- include('metrical').
:- include('sonority').
:- paradigm(wordform).
:- spelling(parted, syllable_breaks, plain).
segment = a | stop | n | l.
stop = p | t.
categories = bare.
syllabic := a.
nonsyllabic := ~a.
scale := [stop, n, l].
shape := sonority & metrical.
weight := no_length & moraic_codas.
metre := iambs & from_left & all_syllables_count & main_stress_first.
wordform(Root, Category) := word & cat:Category & segments(Root, end).
"""


def test_onsets_rise_and_codas_fall(write):
    grammar = dpm.load(write(SCALE), engine="search")
    level = {"p": 0, "t": 0, "n": 1, "l": 2}

    def rises(cluster):
        return all(level[x] < level[y] for x, y in itertools.pairwise(cluster))

    def forms(word):
        return [result.form for result in grammar.generate(".".join(word))]

    for cluster in ("".join(c) for n in (1, 2, 3) for c in itertools.product(level, repeat=n)):
        assert forms(cluster + "a") == [cluster + "a"] * rises(cluster)
        assert forms("a" + cluster) == ["a" + cluster] * rises(cluster[::-1])
        cut = next(i for i in range(len(cluster)) if rises(cluster[i:]))
        parted = f"a{cluster[:cut]}.{cluster[cut:]}a"
        assert forms(f"a{cluster}a") == [parted] * rises(cluster[:cut][::-1])


def test_an_exception_to_the_scale_is_a_disjunction(write):
    loose = "slope & falling_codas & maximal_onsets & (rising_onsets ; is(p) & self:'+ini')"
    grammar = dpm.load(write(SCALE.replace(":= sonority", ":= " + loose)), engine="search")
    assert [len(grammar.generate(root)) for root in ("pta", "tpa", "pla")] == [1, 0, 1]


PLACED = """
:- include('metrical').
:- paradigm(wordform).
segment = vowel | consonant.
vowel = a | i | u.
consonant = s | l | g | m | n.
categories = infixed | suffixed | prefixed.
syllabic := vowel.
nonsyllabic := consonant.
shape := no_clusters & onset_required & metrical.
weight := no_length & moraic_codas.
metre := moraic_trochees & from_right & all_syllables_count & main_stress_last.
wordform(Root, Category) := word & cat:Category & built(Root).
built(Root) := cat:infixed & some_segments(Root, Rest, segments([m, u], main_foot(Rest))).
main_foot(Rest) := foot_start & syllable:primary & segments(Rest, end).
built(Root) := cat:suffixed &
    some_segments(Root, Last, one_foot(Last, [], one_foot(Last, [], end))).
built(Root) := cat:prefixed & one_syllable(Root, _, segments(Root, end)) & syllable:heavy.
"""


def test_affixes_and_copies_are_placed_and_sized_by_prosody(write):
    grammar = dpm.load(write(PLACED), engine="search")
    assert [r.form for r in grammar.generate("salaga")] == ["samulaga", "salagalaga", "salsalaga"]
    assert [r.form for r in grammar.generate("malagin")] == [
        "malamugin",
        "malagingin",
        "malmalagin",
    ]


def test_a_grammar_is_not_warned_of_the_sonority_library(write):
    problems = dpm.check(write(SCALE)).problems
    assert [p.message for p in problems if p.file.endswith("sonority.mcuf")] == []
