"""Glosses across paradigms, rules and clitics, whose two lines always have the same parts."""

import functools
import os
import random
import re
from pathlib import Path

import pytest

import dpm
from dpm.api import language_of
from dpm.morphology.keyboard import decomposed
from dpm.workbench.gloss.glosser import Glosser
from dpm.workbench.gloss.leipzig import Morph, Run, lines
from tests.language.conftest import WHOLE
from tests.language.test_random_languages import language

# The second spelling has a mark and a digraph, and both clitics change the edge of their host.
MORE = """
:- spelling(plain).
:- spelling(marked).
marked('á') := is(a).
marked('kh') := is(k) & right:is(vowel).
marked('c') := is(k).
clitic = pro | en.
:- proclitic(pro, 'NEG').
:- enclitic(en, 'and').
:- clitics(particles).
particles([pro] ; [en] ; [pro, en]) := categories.
marked('t', 'prod') := pro.
marked('á', 'aen') := en.
"""


@functools.cache
def load(name):
    return dpm.load(name)


def rows(grammar, text, **options):
    return [line.split() for line in grammar.gloss(text, **options).render().splitlines()[:2]]


@pytest.mark.parametrize(
    ("word", "segmented", "glossed"),
    [
        ("tukot", "tuk-ot", "build-PST"),
        ("et", "et", "and"),
        ("podi", "podi", "foot.PL"),
        ("tukisisot", "tuk-is-is-ot", "build-CAUS-CAUS-PST"),
        ("tukiseri", "tuk-is-er-i", "build-CAUS-AGT-PL"),
        ("domluun", "dom-lu-un", "house-PROP-PL"),
        ("tukoti", "tuk-ot-i", "build-PST-PL"),
        ("domkatun", "dom-kat-un", "house-cat-PL"),
        ("tukerdomkat", "tuk-er-dom-kat", "build-AGT-house-cat"),
    ],
)
def test_every_step_shows_its_morphs(word, segmented, glossed):
    assert rows(load(WHOLE), word) == [[segmented], [glossed]]


def test_a_sentence_is_tokenized_and_goes_by_neighbours():
    assert rows(load(WHOLE), "mi bala—et (bala), 12 x-y") == [
        ["mi", "bal-a", "et", "bala", "12", "x", "y"],
        ["I", "dance-PRS", "and", "ball", "12", "?", "?"],
    ]


def test_a_maqaf_and_a_dash_part_words():
    found = rows(load("hebrew"), "כתבנו־ישבנו—צחקנו", spelling="ipa")
    assert found[0] == ["katav-nu", "jaʃav-nu", "tsaχak-nu"]


def test_only_a_person_loses_the_dot_before_its_number():
    assert Morph("", "stem", "try", ("B3", "SG", "M")).gloss == "try.B3.SG.M"
    assert Morph("", "stem", "try", ("B3", "3", "SG")).gloss == "try.B3.3SG"


@pytest.mark.parametrize(
    ("word", "segmented"),
    [("וְתִכְתְּבוּ", "וְ=תִ-כְתְּב-וּ"), ("וּתְדַבֵּר", "וּ=תְ-דַבֵּר"), ("וּתְבַכִּי", "וּ=תְ-בַכִּ-י")],
)
def test_a_clitic_that_changes_its_host_moves_no_boundary(word, segmented):
    found = rows(load("hebrew"), word, spelling="pointed")[0][0]
    assert decomposed(found).strip("\u200e") == decomposed(segmented)


@pytest.mark.parametrize(
    ("stem", "segmented", "glossed"),
    [
        ("e-posta", "e-posta-da", "mail-mail.X-LOC"),
        ("e posta", "e posta-da", "mail mail.X-LOC"),
        ("e\u2011posta-", "e\u2011posta-da", "mail-mail.X-LOC"),
        ("-posta", "-posta-da", "-mail.X-LOC"),
    ],
)
def test_a_sign_in_a_stem_stands_in_both_lines(stem, segmented, glossed):
    found = lines(
        [Run(0, Morph(stem, "stem", "mail", ("X",))), Run(1, Morph("da", "affix", "", ("LOC",)))]
    )
    assert (found.segmented, found.gloss) == (segmented, glossed)


@pytest.mark.parametrize("seed", range(int(os.environ.get("DPM_SEEDS", "4"))))
def test_the_lines_align_with_clitics_and_rules_in_every_spelling(seed, write):
    rng = random.Random(seed)
    path, rules = language(rng, write)
    for file in Path(path).parent.glob("*.mcuf"):
        text = file.read_text("utf-8")
        own = (n for n in ("noun", "verb") if f"paradigm({n})" in text)
        affixes = "".join(f":- affix({n}_affix, {n[0]}1, {n[0]}2, {n[0]}3).\n" for n in own)
        file.write_text(text + MORE + affixes, "utf-8")
    stems = [("tak", "noun"), ("ni", "noun"), ("kit", "verb"), ("na", "verb")]
    table = write("root,category,gloss\n" + "".join(f"{r},{c},a-{r}\n" for r, c in stems), "r.csv")
    grammar, bare = dpm.load(path, lexicons=table), dpm.load(path, use_lexicon=False)
    for _ in range(10):
        root, speech = rng.choice(stems)
        _, cells, target, _ = rng.choice([rule for rule in rules if rule[1].startswith(speech)])
        stems += [(r.form, target) for r in bare.generate(root, cells) if len(r.form) < 9]
    stems += [(r.form + "tak", "noun") for r in bare.generate("ni", "noun")]
    glosser, derived = Glosser(language_of(grammar)), 0
    for root, speech in dict.fromkeys(stems):
        for spelling in grammar.spellings:
            plain = grammar.generate(root, speech, spelling=spelling, guesses="none")
            clitics = rng.choice(["pro", "en", "pro&en"])
            joined = grammar.generate(
                root, f"{clitics}&{speech}", spelling=spelling, guesses="none"
            )
            for host, word in zip(plain, joined, strict=True):
                alone, found = (glosser.gloss(r, spelling).lines for r in (host, word))
                assert re.sub("[-=~<>∅]", "", found.segmented) == word.form
                assert re.sub("[^-=~<>]", "", found.segmented) == re.sub(
                    "[^-=~<>]", "", found.gloss
                )
                assert all(re.split("[-=~]", found.gloss))
                assert re.sub("NEG=|=and", "", found.gloss) == alone.gloss
                first = word.steps[0].root if word.steps else word.root
                assert "a." + first.replace(".", "") in found.gloss
                derived += len(word.steps) > 0 and len(alone.morphs) > 1
    assert derived


@pytest.mark.parametrize(
    ("word", "segmented", "glossed"),
    [
        ("evlerimizdekilerden", "ev-ler-imiz-de-ki-ler-den", "house-PL-1PL.POSS-LOC-REL-PL-ABL"),
        ("kedisizliğe", "kedi-siz-liğ-e", "cat-without-NMLZ-DAT"),
    ],
)
def test_a_stem_may_change_in_the_next_step(word, segmented, glossed):
    (found,), (labels,) = rows(load("turkish"), word)
    assert found == segmented
    assert labels == glossed
