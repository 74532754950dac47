"""The C extension gives the answers of the Python path and of the search engine."""

import itertools
import os
import random
import shutil
import struct
import sys
import unicodedata

import pytest

import dpm
from dpm.cli.commands.generate import Roots
from dpm.cli.commands.parse import Words
from dpm.lookup import native
from tests.random_grammars import CELLS, CONSONANTS, random_grammar
from tests.support import TOY, copy_toy

pytest.importorskip("dpm.lookup._speedups", reason="build it with `python hatch_build.py`")

SEEDS = range(100, 100 + int(os.environ.get("DPM_SEEDS", "12")))
FORMATS = ("tsv", "json", "flookup")
GUESSES = ("fallback", "all", "none")


@pytest.fixture(params=[0, 1 << 30], ids=["sieve", "tree"])
def both_ways(request, monkeypatch):
    monkeypatch.setattr(native, "_WORDS_BEFORE_SIEVE", request.param)


def in_python(*arguments, **options):
    grammar = dpm.load(*arguments, **options)
    grammar._session.native = None
    return grammar


def with_labels(results):
    return [(result, result._label) for result in results]


def compare(kind, fast, plain, inputs, rng, guesses=GUESSES):
    """Checks results and text, and gives the share of inputs that the extension answered."""
    answered = 0
    for text in inputs:
        options = (rng.choice([None, None, *fast.spellings]), rng.choice(guesses))
        one, other = (
            kind(grammar._language, *options, FORMATS[len(text) % 3]) for grammar in (fast, plain)
        )
        shortcut = one.shortcut()
        answer = shortcut and shortcut(text.encode())
        try:
            expected = list(other.results(text))
        except dpm.InputError:
            assert answer is None, text
            continue
        assert with_labels(one.results(text)) == with_labels(expected), (text, options)
        assert answer in (None, other.format.render(text, expected).encode()), (text, options)
        answered += answer is not None
    return answered / len(inputs)


def closed_grammar(seed):
    """One that the extension covers: its roots have a longest, and its proofs give no gloss."""
    made = (random_grammar(seed + 1000 * n) for n in itertools.count())
    return next(m for m in made if not m.open_ended and "listed(C1)" not in m.text)


def irregular_rows(grammar, roots, categories, rng):
    """Their forms are those of the same root or of others, so that they meet the regular ones."""
    for root in rng.choices(roots, k=len(roots)):
        spelling = rng.choice(grammar.spellings)
        forms = [
            r.form for r in grammar.generate(rng.choice([root, *roots[:2]]), spelling=spelling)
        ]
        if forms := [f"{spelling}={form}" for form in forms if form]:
            cell = ", ".join(rng.choices(forms, k=rng.choice([1, 1, 2])))
            yield [root, rng.choice(categories), rng.choice(["", "", "one", "three"]), cell]


@pytest.mark.parametrize("seed", SEEDS)
def test_random_grammars(seed, write, monkeypatch):
    # The first words are found in the tree, and the others by the sieve.
    monkeypatch.setattr(native, "_WORDS_BEFORE_SIEVE", 15)
    rng, made = random.Random(seed), closed_grammar(seed)
    roots = [".".join(r) for n in made.lengths for r in itertools.product(CONSONANTS, repeat=n)]
    categories = ["categories", "f1", "~f2", "pl", "f1;pl", *CELLS]
    rows = [
        [rng.choice(roots), rng.choice(categories), rng.choice(["", "one", "two"]), ""]
        for _ in roots[::2]
    ]
    path = write(
        made.text + rng.choice(["", ":- citation(sg)."]) + ":- classes(f1, f2, f3)." * (seed % 2)
    )
    if seed % 3:
        rows += irregular_rows(dpm.load(path), [row[0] for row in rows], categories, rng)
    lines = ["root\tcategory\tgloss\tirregular", *map("\t".join, rows)]
    table = write("\n".join(lines), "roots.tsv")
    fast, plain = dpm.load(path, lexicons=[table]), in_python(path, lexicons=[table])
    lines = [f"{root}\t{rng.choice(categories)}" for root in roots]
    assert compare(Roots, fast, plain, lines, rng) == 1
    forms = {r.form for x in roots for s in made.spellings for r in plain.generate(x, spelling=s)}
    words = rng.sample(sorted(forms - {""}), min(len(forms - {""}), 40))
    if words:
        assert compare(Words, fast, plain, words + [w + w[0] for w in words[:9]], rng) > 0.8
    search = dpm.load(path, lexicons=[table], engine="search")
    for word, root in zip(words[:2], rng.sample(roots, 2), strict=False):
        assert fast.parse(word, guesses="all") == search.parse(word, guesses="all")
        assert fast.generate(root) == search.generate(root)


def test_hebrew(both_ways):
    hebrew = dpm.load("hebrew")
    rng, plain, language = random.Random(1), in_python("hebrew"), hebrew._session.resources
    listed = rng.sample(list(language.lexicon.entries), 25)
    roots = [*map(language.alphabet.show, listed), "b.l.b.z", "ʔ.w.h", "גמר"]
    lines = [root + rng.choice(["", "\tpast", "+fut+pl"]) for root in roots]
    compare(Roots, hebrew, plain, lines, rng)
    assert all(hebrew._session.native.generate(root, None, None, "all") for root in roots)
    # The extension writes the text too, where no other paradigm can add to it.
    for name in ("tsv", "flookup"):
        one, other = (Roots(g._language, None, "fallback", name) for g in (hebrew, plain))
        for line in (f"{root}+past+pl" for root in roots[: len(listed)]):
            expected = other.format.render(line, list(other.results(line)))
            assert one.shortcut()(line.encode()) == expected.encode()
        for line in ("g.m.r", "b.l.b.z\tpast", "g.m.r\tnoun", "g.m.r\tconstruct&my"):
            assert one.shortcut()(line.encode()) is None
    words = [
        rng.choice(results).form
        for root, spelling in itertools.product(roots, hebrew.spellings)
        if (results := hebrew.generate(root, spelling=spelling))
    ]
    text = """הממשלה אישרה אמש את התקציב לאחר דיון שנמשך כעשר שעות והסתיים לפנות בוקר
        שר האוצר אמר כי התוכנית תוריד את יוקר המחיה ותאפשר לזוגות צעירים לרכוש דירה
        באופוזיציה טענו שהקיצוצים יפגעו בפריפריה והודיעו כי יעתרו לבית המשפט
        ההצעה תובא להצבעה בשבוע הבא אך בקואליציה חוששים שכמה חברי כנסת ייעדרו ממנה"""
    words += text.split()
    typed = ["גָּמְרָה", "Gamra", " gamra\u200f", "ɡamra", "tzilem", "chashav", "gamra\t", "", "g4"]
    words += typed
    # Python weighs the points of a word, so the extension gives it results and no finished text.
    pointed = [word for word in words if hebrew._session.parser.marks.marked(word)]
    bare = [word for word in words if word not in pointed]
    compare(Words, hebrew, plain, bare, rng)
    answers = [hebrew._session.native.parse(word, None, rng.choice(GUESSES)) for word in bare]
    assert answers.count(None) < 0.05 * len(bare)
    # Across paradigms, Python gathers all guesses, and reads stress marks and loose typing.
    unstressed = [word for word in bare if "ˈ" not in word and word not in typed]
    assert compare(Words, hebrew, plain, unstressed, rng, guesses=["none", "fallback"]) > 0.95
    assert compare(Words, hebrew, plain, pointed, rng) == 0
    assert all(hebrew._session.native.parse(word, None, "none") is not None for word in pointed)


def test_marks_and_awkward_text(tmp_path, both_ways):
    path = copy_toy(tmp_path)
    source = path.read_text(encoding="utf-8")
    odd = """script('\u0301') := self:seg:e. script('"\\\\') := self:seg:t. """
    odd += "script('\U00010900') := self:seg:m. script('α') := self:seg:k.\n"
    path.write_text(odd + source, encoding="utf-8")
    with path.with_suffix(".tsv").open("a", encoding="utf-8") as table:
        table.write('b.k.m\tpast\t"a ""b""\n\\ \x01 c"\n')
    fast, plain, rng = dpm.load(path), in_python(path), random.Random(1)
    roots = ["b.k.m", "k.t.b", "t.k.s", "m.ʔ.t"]
    words = [r.form for x in roots for s in plain.spellings for r in plain.generate(x, spelling=s)]
    assert any("ά" in word for word in words)
    assert compare(Roots, fast, plain, [x + " " * n for x in roots for n in range(9)], rng) == 1
    assert compare(Words, fast, plain, [w + " " * n for w in words for n in range(3)], rng) == 1


def test_both_normal_forms_are_those_of_unicode(tmp_path):
    """Marks of several classes, a vowel sign in two parts and Hangul, in every order."""
    path, rng = copy_toy(tmp_path), random.Random(1)
    texts = {"k": "a", "t": "\u0323", "b": "\u0302", "m": "\u1100\u1161", "s": "\u0301"}
    texts |= {"a": "\u0307", "e": "\u11a8", "i": "\u09be", "ts": "\u09c7", "ʔ": "s\u0327"}
    script = "".join(f"marks('{text}') := self:seg:{name}.\n" for name, text in texts.items())
    path.write_text(f"{path.read_text('utf-8')}\n:- spelling(marks).\n{script}", "utf-8")
    fast, plain = dpm.load(path), in_python(path)
    roots = [".".join(root) for root in itertools.product(texts.keys() - {"a", "e", "i"}, repeat=3)]
    words = set()
    for root in rng.sample(sorted(roots), 100):
        results = plain.generate(root, spelling="marks")
        assert fast._session.native.generate(root, None, "marks", "all") == results
        words.update(result.form for result in results)
    for word in rng.sample(sorted(words), 100):
        for typed in (word, unicodedata.normalize("NFD", word)):
            assert fast._session.native.parse(typed, None, "fallback") == plain.parse(word) != []


@pytest.mark.parametrize(("extra", "covered"), [(54, True), (55, False)])
def test_a_large_alphabet(extra, covered, tmp_path):
    path = copy_toy(tmp_path)
    letters = [chr(0x4E00 + n) for n in range(extra)]
    source = path.read_text(encoding="utf-8").replace("| ʔ.", f"| ʔ | {' | '.join(letters)}.")
    path.write_text(source, encoding="utf-8")
    grammar, last = dpm.load(path), letters[-1]
    assert bool(grammar._session.native) == covered
    assert [r.root for r in grammar.parse(f"kat{last}i")] == [f"k.t.{last}"]
    assert [r.form for r in grammar.generate(f"k.t.{last}", "past&pl")] == [f"kat{last}i"]


def test_without_the_extension_python_answers(monkeypatch):
    expected = dpm.load(TOY).parse("katbi")
    monkeypatch.delattr(dpm.lookup, "_speedups")
    monkeypatch.setitem(sys.modules, "dpm.lookup._speedups", None)
    grammar = dpm.load(TOY)
    assert grammar._session.native is None
    assert grammar.parse("katbi") == expected != []


def test_starting_afresh_changes_no_answer(monkeypatch):
    monkeypatch.setattr(native, "_MOST_BYTES", 0)
    fast, plain, rng = dpm.load(TOY), in_python(TOY), random.Random(1)
    assert compare(Words, fast, plain, ["katbi", "tasmi", "κτβι"], rng) == 1
    assert compare(Roots, fast, plain, ["k.t.b", "t.s.m\tpast"], rng) == 1
    assert fast.parse("katbi")[0]._label is not fast.parse("katbi")[0]._label


def test_a_changed_table_is_read_again(tmp_path):
    path = copy_toy(tmp_path)
    table = path.with_suffix(".tsv")
    assert dpm.load(path).parse("katbi")[0].gloss == "write"
    changed = tmp_path / "changed"
    changed.write_bytes(table.read_bytes().replace(b"write", b"carve"))
    shutil.copystat(table, changed)
    changed.replace(table)
    assert dpm.load(path).parse("katbi")[0].gloss == "carve"


@pytest.mark.parametrize("oracle", ["sieve", "tree", "walk"])
def test_damaged_tables_are_refused_or_read_within_bounds(oracle, monkeypatch):
    """The checksum comes first in real use. A stray read would end this process."""
    monkeypatch.setattr(native, "_WORDS_BEFORE_SIEVE", 0 if oracle == "sieve" else 1 << 30)
    grammar, rng = dpm.load("tonkawa" if oracle == "walk" else TOY), random.Random(1)
    session, refused = grammar._session, 0
    resources, part = session.resources, session.build.main
    assert ("arcs" in part.sections) == (oracle == "walk")
    sound = {name: bytes(data) for name, data in part.sections.items()}
    walked = {"states", "arcs", "letters", "cells", "texts"}
    names = sorted(walked if oracle == "walk" else sound.keys() - {"guards", "by_cell", "oracle"})
    root, last = "picena" if oracle == "walk" else "k.ʔ.b", grammar.spellings[-1]
    words = [r.form for s in grammar.spellings for r in grammar.generate(root, spelling=s)[:2]]
    trials = 60 * len(SEEDS)
    for _ in range(trials):
        name = rng.choice(names)
        data = bytearray(sound[name])
        value = rng.choice([0, 1, 2, rng.randrange(200), 0xD800 * 2, 1 << 31, (1 << 32) - 1])
        struct.pack_into("<I", data, 4 * rng.randrange(len(data) // 4), value)
        sections = {**sound, name: bytes(data[: rng.choice([None] * 9 + [-4, 4, 0])])}
        try:
            core = native.Native(
                resources,
                session.parser,
                session.lexicon_files.sections(),
                part._replace(sections=sections),
            )
        except ValueError:
            refused += 1
            continue
        for word in (*words, *(word[1:] for word in words)):
            core.parse(word, last, "all")
            core.parse(word, None, "fallback")
        core.generate(root, None, last, "all")
    assert 0 < refused < trials
