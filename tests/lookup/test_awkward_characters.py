"""dpm reads what it prints, whatever characters the segments are, or `check` says otherwise."""

import csv
import itertools
import json
import os
import random
import re
import unicodedata

import pytest

import dpm
from dpm.morphology.formulas import quote
from tests.lexc import exported_pairs
from tests.support import ENGINES, run

SEEDS = range(int(os.environ.get("DPM_SEEDS", "6")))
KINDS = [
    # Marks of several combining classes, which normalization reorders or joins to a letter.
    ["\u0301", "\u0323", "\u0328", "\u0651", "\u064e", "\u05bc", "\u05b8", "\u0338", "\u0345"],
    ["\u200c", "\u200d", "\xad", "\u034f", "\ufe0f", "\u200f", "\u2060"],
    [" ", " ", "\xa0", "\u3000", "a b", "a "],
    [*".-+;()~\\'\",=%:*[]#!@<>|/?_√", "..", "a.", "[]", "\\t", "+?", "@0@"],
    [*"0123", "00", "²"],
    ["a", "e", "é", "I", "ı", "ß", "ς", "ts", "t", "ﬁ", "ᄀ", "ᅡ", "ד", "𐌰"],
]
CATEGORIES = ["3sg", "x y", "a|b", "it's", "a\u200cb", "PL", "a+b", "a\\b", "x;y", "-x"]
GRAMMAR = """\
:- paradigm(word).
:- spelling(plain).
:- spelling(written).
:- entries('roots.csv').
:- citation({bare}).
segment = {segments}.
role = '+fin' | '-fin'.
categories = {bare} | {long}.
place :: [self:role, right:place, cat:categories].
role :: [seg:segment].
categories :: [sem:string].
more(S, Next) := self:(seg:S & '-fin') & cat:C & right:(Next & cat:C).
last(S) := cat:{bare} & self:(seg:S & '+fin').
last(S) := cat:{long} & more(S, self:(seg:{suffix} & '+fin')).
word([A, B], C) := cat:C & more(A, last(B)).
word([A, B, D], C) := cat:C & more(A, more(B, last(D))).
{spelling}
"""


def literal(text):
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def save(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def draw(seed, folder):
    """The path of a random grammar, and its listed roots."""
    chance = random.Random(seed)
    letters = list(dict.fromkeys(map(chance.choice, [*KINDS, KINDS[0]])))
    texts = [
        "".join(chance.choice(chance.choice(KINDS)) for _ in range(1 + n % 2)) for n in range(5)
    ]
    bare, long = map(quote, chance.sample(CATEGORIES, 2))
    clauses = zip(texts, chance.sample(letters, 5), strict=True)
    grammar = GRAMMAR.format(
        segments=" | ".join(map(literal, letters)),
        bare=bare,
        long=long,
        suffix=literal(chance.choice(letters)),
        # A quoted text that names a type would be that type.
        spelling="\n".join(
            f"written({literal(text + 'x' * (text in letters))}) := self:seg:{literal(letter)}."
            for text, letter in clauses
        ),
    )
    (folder / "g.mcuf").write_text(grammar, encoding="utf-8")
    roots = sorted({".".join(chance.choices(letters, k=2 + n % 2)) for n in range(8)})
    save(folder / "roots.csv", [["root", "gloss"], *([root, n] for n, root in enumerate(roots))])
    return folder / "g.mcuf", roots


def rows_of(*arguments, lines):
    result = run(*arguments, "--format", "tsv", input="".join(line + "\n" for line in lines))
    assert (result.exit_code, result.stderr) == (0, "")
    return [line.split("\t") for line in result.stdout.split("\n")[:-1]]


@pytest.mark.parametrize("seed", SEEDS)
def test_what_is_printed_is_read(tmp_path, seed):
    path, roots = draw(seed, tmp_path)
    if "cannot be read back" in run("check", path, "--no-lexicon").stdout:
        assert re.search(r"segment = .*'(a?\.+|a )'", path.read_text("utf-8"))
        return
    grammar, other = dpm.load(path), dpm.load(path, engine=ENGINES[seed % 2])
    given = ("-g", path)
    for spelling in grammar.spellings:
        results = [r for root in roots for r in grammar.generate(root, spelling=spelling)]
        assert [r.root for r in results] == [root for root in roots for _ in "12"]
        for result in results:
            analyses = grammar.parse(result.form, guesses="all")
            assert analyses == other.parse(result.form, guesses="all")
            assert any(
                (r.root, r.form) == (result.root, result.form)
                and result in grammar.generate(r.root, r.category, spelling=spelling)
                for r in analyses
            )
            for found in analyses:
                again = (grammar.generate(found.root, found.category, spelling=s, guesses="all")
                         for s in grammar.spellings)  # fmt: skip
                assert found.form in [r.form for r in itertools.chain(*again)]

        # Through pipes, as `cut` would hand the fields on.
        options = (*given, "--spelling", spelling)
        printed = rows_of("generate", *options, lines=[r.replace("\\", "\\\\") for r in roots])
        again = rows_of("generate", *options, lines=["\t".join(row[2:4]) for row in printed])
        assert [row[1:] for row in again] == [row[1:] for row in printed]
        parsed = rows_of("parse", *given, lines=[row[1] for row in printed])
        assert {tuple(row[1:3]) for row in printed} <= {tuple(row[1:3]) for row in parsed}

        rows = [(r.root, r.category, r.form) for r in results if r.form.strip()]
        table = save(tmp_path / "forms.csv", [("root", "category", spelling), *rows])
        assert f"{len(rows)} passed" in run("test", *given, table).stdout

        pairs = exported_pairs(run("export", *options).stdout)
        assert sorted(form for _, form in pairs) == sorted(r.form for r in results)
        text = "".join(analysis + "\n" for analysis, _ in sorted(pairs))
        answers = run("generate", *options, "--format", "json", input=text).stdout.split("\n")[:-1]
        forms = [[r["form"] for r in json.loads(answer)["results"]] for answer in answers]
        assert forms == [[form] for _, form in sorted(pairs)]

        for result in results[:3]:
            cell = (result.root, result.category)
            said = run("explain", *options, f"--form={result.form}", "--", *cell).stdout
            assert "wins for" in " ".join(said.split())


def small(write, segments, more=""):
    names = [literal(name) for name in segments]
    filled = {"segments": " | ".join(names), "bare": "sg", "long": "pl", "suffix": names[0]}
    text = GRAMMAR.format(**filled, spelling=more or f"written('x') := self:seg:{names[0]}.")
    write("root\n", "roots.csv")
    return write(text)


@pytest.mark.parametrize("engine", ENGINES)
def test_marks_from_two_positions_match_in_any_order(write, engine):
    spelling = "written('\u0651') := self:seg:x. written('\u064e') := self:seg:a."
    path = small(write, "arx", spelling + "written('ر') := self:seg:r.")
    grammar = dpm.load(path, engine=engine)
    (result,) = grammar.generate("r.x", "pl", spelling="written")
    for typed in ("ر\u0651\u064e", "ر\u064e\u0651"):
        assert result in grammar.parse(typed)
    table = write(f"root,category,form\nr.x,pl,{result.form}\n", "forms.csv")
    assert run("test", "-g", path, "--engine", engine, table).exit_code == 0
    assert "wins for r.x in pl" in run("explain", "-g", path, "r.x", "--form", result.form).stdout


def test_a_space_that_is_a_segment_stays_in_a_root(write):
    path = small(write, "ao ")
    write("root,gloss\no a,two words\n", "roots.csv")
    grammar = dpm.load(path)
    assert [(r.root, r.form, r.known) for r in grammar.generate("o a", "sg")] == [
        ("o. .a", "o a", True)
    ]
    assert [bool(grammar.parse(word, guesses="none")) for word in ("o a", " o a ", "oa")] == [
        True,
        True,
        False,
    ]


def test_a_joiner_that_is_a_segment_stays_in_a_test(write):
    path = small(write, "اه\u200c")
    for sign, status in ("", 0), ("~", 1):
        table = write(f"root,category,form\nه.\u200c,pl,\u200f{sign}ه\u200cا\n", "forms.csv")
        assert run("test", "-g", path, table).exit_code == status


@pytest.mark.parametrize(
    ("segments", "warning"),
    [
        (["a", "b", "a.b"], "with the segment 'a.b', the root 'a.b' cannot be read back"),
        (["a", "a "], "with the segment 'a ', the root 'a ' cannot be read back"),
        (["a", "\t"], r"a word with '\t' may not be read back"),
    ],
)
def test_check_says_what_cannot_be_read_back(write, segments, warning):
    assert f"warning: {warning}" in run("check", small(write, segments)).stdout


def test_check_says_that_a_word_is_written_as_nothing(write):
    said = run("check", small(write, "ab", "written('') := self:seg:b.")).stdout
    assert re.search(r"warning: the spelling written writes a form of b(\.b)+ as nothing", said)


@pytest.mark.parametrize(
    ("segments", "more", "typed", "forms"),
    [
        ("kiır", "", "KIR", {"kir", "kır"}),
        ("kiır", "", "İki", {"iki"}),
        ("kiır", ":- equivalent('I', 'ı'). :- equivalent('İ', 'i').", "Kır", {"kır"}),
        ("kiır", ":- equivalent('I', 'ı').", "KIR", {"kır"}),
        ("aσς", "", "ΣA", {"σa", "ςa"}),
        ("asß", "", "ASS", {"ass", "aß"}),
        ("aıé", "written('E') := self:seg:a.", "ÉI", {"éı"}),
    ],
)
def test_a_capital_stands_for_each_of_its_small_letters(write, segments, more, typed, forms):
    grammar = dpm.load(small(write, segments, more + "written('x') := self:seg:segment."))
    assert {r.form for r in grammar.parse(typed)} == forms
    if len(set(map(len, forms))) == 1:
        assert {r.form for r in grammar.generate(typed, "sg")} == forms


def test_only_the_equivalents_that_are_needed_may_be_applied(write):
    more = ":- equivalent('q', 'k'). :- equivalent('a', 'k'). written('x') := self:seg:segment."
    grammar = dpm.load(small(write, "ak", more))
    assert {r.form for r in grammar.parse("qa")} == {"ka", "kk"}
    assert {r.root for r in grammar.generate("qa")} == {"k.a"}


@pytest.mark.parametrize(
    ("typed", "root"), [("ש\u05c2פ\u05bcר", "ś.p.r"), ("ש\u05c1כ\u05bcר", "ʃ.k.r")]
)
def test_a_root_keeps_its_dots_when_it_loses_a_dagesh(hebrew, typed, root):
    assert {result.root for result in hebrew.generate(typed)} == {root}


@pytest.mark.parametrize("twin", ["\u1f71", unicodedata.normalize("NFD", "\u03ac")])
def test_two_segments_that_normalization_makes_one(write, twin):
    codes = " ".join(f"U+{ord(c):04X}" for c in twin)
    with pytest.raises(dpm.GrammarError, match=re.escape(f"U+03AC and {codes} are different code")):
        dpm.load(small(write, ["a", "\u03ac", twin]))


@pytest.mark.parametrize(
    ("typed", "read"), [("o a", "o. .a"), ("o-a", "o.-.a"), ("oa-", "o.a.-"), ("O A", "o. .a")]
)
def test_a_space_or_dash_that_may_be_no_segment_gets_a_warning(write, typed, read):
    path = small(write, "ao -")
    write(f"root,gloss\n{typed},x\noa ao,two words\na. .o,dotted\n", "roots.csv")
    (warning,) = [
        line for line in run("generate", "-g", path, "a.o").stderr.splitlines() if "warning" in line
    ]
    assert f"'{typed}' is read as {read}, but may be o.a; write it with dots" in warning
    assert "without it, write a.a" in run("generate", "-g", path, "a a").stderr


@pytest.mark.parametrize(("silent", "warned"), [("position", True), ("'-ini'", False)])
def test_check_finds_a_silent_word_where_every_letter_may_be_silent(write, silent, warned):
    grammar = f"""
    :- include('prosody').
    :- paradigm(noun).
    :- spelling(written).
    segment = a | b.
    categories = sg | pl.
    syllabic := a.
    nonsyllabic := b.
    shape := no_clusters.
    written('') := self:{silent} & cat:pl.
    noun([C, V], Cell) := word & cat:Cell & segments([C, V], end).
    """
    said = run("check", write(grammar, "silent.mcuf")).stdout
    assert ("as nothing" in said) == warned, said
