"""The grammars other than Hebrew, and the arithmetic examples. Single forms are in tests/forms."""

import csv
import functools
import re

import pytest

import dpm
from dpm.workbench.test.judging import check_form
from tests.support import ENGINES, ROOT, run

EXAMPLES = ROOT / "grammars" / "examples"
MORAS = EXAMPLES / "moras.mcuf"


@functools.cache
def load(name, engine="compiled"):
    return dpm.load(name, engine=engine)


def forms(grammar, root, category):
    return [result.form for result in grammar.generate(root, category)]


@pytest.mark.parametrize(
    ("name", "root"),
    [
        ("tonkawa", "picena"),
        ("tonkawa", "xaːkʷa"),
        ("tigrinya", "s.b.r"),
        ("tigrinya", "t.k.k"),
        ("tigrinya", "ħ.kʼ.j"),
        ("tagalog", "dakip"),
        ("indonesian", "struktur"),
        pytest.param(MORAS, "wik", id="moras-wik"),
    ],
)
def test_the_engines_agree_in_both_directions(name, root):
    reference = load(name, "search")
    generated = reference.generate(root)
    sample = generated[:: max(1, len(generated) // 2)]
    parses = [reference.parse(result.form) for result in sample]
    assert sample
    assert all(parses)
    for engine in ("guided", "compiled"):
        grammar = load(name, engine)
        assert grammar.generate(root) == generated
        assert [grammar.parse(result.form) for result in sample] == parses


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("name", "root", "category", "form"),
    [
        ("tonkawa", "pice" * 6, "obj_3sg&progressive", "pic" * 5 + "picenoʔ"),
        ("indonesian", "katak" * 12, "pl", "katak" * 12 + "-" + "katak" * 12),
        ("tagalog", "sulod" * 4, "an_verb&plain&imperfective", "sinu" + "sulod" * 3 + "suluran"),
    ],
    ids=["tonkawa", "indonesian", "tagalog"],
)
def test_a_long_root_has_its_exact_form(name, root, category, form, engine):
    check = check_form(load(name, engine)._session, root, category, form)
    assert check.forms == (form,)
    assert check.parsed


@pytest.mark.parametrize("word", ["agama-agami", "aga-agama", "agama-", "agama-agama-agama"])
def test_only_an_exact_copy_is_an_indonesian_plural(word):
    assert load("indonesian").parse(word) == []


def test_a_tonkawa_word_leaves_its_omitted_vowels_open():
    roots = [result.root for result in load("tonkawa").parse("picnanoʔ")]
    assert "p.i.c.(a;e;i;o;u).n.a" in roots


def test_a_lexicon_picks_the_tagalog_class(write):
    table = write("root\tcategory\tgloss\nsulat\tum_verb\twrite\n", "verbs.tsv")
    grammar = dpm.load("tagalog", lexicons=[table])
    assert forms(grammar, "sulat", "agent") == ["sumulat", "sumusulat", "susulat"]


@pytest.mark.parametrize(
    ("name", "share", "most_forms", "parse_every"),
    [
        ("tonkawa", 1, 1, 1),
        ("indonesian", 1, 1, 5),
        ("tigrinya", 0.97, 1.5, 7),
        ("tagalog", 0.85, 6, 150),
    ],
)
def test_outside_forms(shared, name, share, most_forms, parse_every):
    """`make accuracy` parses every row; a sample keeps this quick."""
    with open(shared / "data" / name / "forms.tsv", encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file, delimiter="\t"))[1:]
    grammar = load(name)
    cells = {(root, category): set(forms(grammar, root, category)) for root, category, _ in rows}
    hits = [row for row in rows if row[2] in cells[row[0], row[1]]]
    assert len(hits) >= share * len(rows)
    assert sum(map(len, cells.values())) <= most_forms * len(cells)
    assert [
        row for row in hits[::parse_every] if not check_form(grammar._session, *row).parsed
    ] == []


def test_each_syllable_lasts_as_long_as_its_segments():
    result = run("query", "-g", EXAMPLES / "durations.mcuf", "timing([g, a, m, a, r])")
    assert result.stdout.count("% answer") == 1
    durations = list(map(int, re.findall(r"illustrative_ms: (\d+)", result.stdout)))
    assert durations == [200, 80, 120, 220, 60, 100, 60]


@pytest.mark.parametrize(
    ("root", "nominative", "accusative"),
    [("wik", "wika", "wikin"), ("peer", "peer", "peerin"), ("mela", "mela", "melan")],
)
def test_a_count_of_moras_decides_the_augment(root, nominative, accusative):
    assert forms(load(MORAS), root, None) == [nominative, accusative]
