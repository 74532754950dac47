"""On whole languages the C extension gives Python's results, costs and text."""

import gc
import itertools
import random
import weakref

import pytest

import dpm
from dpm.api import language_of
from dpm.cli.formats import Format
from dpm.language import shortcuts, stocking
from dpm.lookup.session import Session
from tests.language.test_random_languages import language as random_language

pytest.importorskip("dpm.lookup._speedups", reason="build it with `python hatch_build.py`")


def both_ways(monkeypatch, *arguments, **options):
    """The language with the extension and a lexicon that was kept packed, and without either."""
    monkeypatch.setattr(stocking, "_WORTH_KEEPING", 0)
    for _ in range(2):
        fast = language_of(dpm.load(*arguments, **options))
        assert all(p.session.native and p.session.winners.native for p in fast.paradigms)
    with monkeypatch.context() as patch:
        patch.setattr(Session, "_native", lambda *_: None)
        plain = language_of(dpm.load(*arguments, **options))
        assert not any(p.session.native or p.session.winners.native for p in plain.paradigms)
    return fast, plain


def compare(fast, plain, words):
    """Gives the number of words that have an analysis, and whose text the extension wrote."""
    written = set()
    for name, in_text in itertools.product(["tsv", "json", "flookup"], [False, True]):
        layout = Format(name, plain, generating=False).layout
        shortcut = shortcuts.parser(fast, layout, None, "none", None, in_text)
        for word in words:
            costed = plain.likeliest(word, None, "none")
            assert fast.likeliest(word, None, "none") == costed, word
            results = (
                [each.result for each in costed] if in_text else plain.parse(word, None, "none")
            )
            answer = shortcut(word.encode())
            assert answer in (None, layout.render(word, results).encode()), (word, name)
            if answer and results:
                written.add(word)
    for word in words:
        assert fast.parse(word, None, "all") == plain.parse(word, None, "all"), word
    return len(written)


def test_the_tiny_language(copy, monkeypatch):
    fast, plain = both_ways(monkeypatch, copy())
    stems = [
        "dom",
        "bal",
        "bala",
        "tuk",
        "tukis",
        "tukot",
        "baler",
        "domlu",
        "dombala",
        "pod",
        "man",
    ]
    words = list(map("".join, itertools.product(["", "ne"], stems, ["", "i", "un", "a", "ot"])))
    assert compare(fast, plain, words) > 30


@pytest.mark.parametrize("category", ["noun", "verb & past", "noun ; verb", "pl"])
@pytest.mark.parametrize("in_text", [False, True])
def test_a_category(copy, monkeypatch, category, in_text):
    fast, plain = both_ways(monkeypatch, copy())
    layout = Format("json", plain, generating=False).layout
    shortcut, answered = shortcuts.parser(fast, layout, None, "none", category, in_text), 0
    for word in ["bala", "balai", "domi", "tukisa", "tukot", "netukot", "tukeri", "balot", "sopi"]:
        if in_text:
            results = [each.result for each in plain.likeliest(word, None, "none", category)]
        else:
            results = plain.parse(word, None, "none", category)
        answer = shortcut(word.encode())
        assert answer in (None, layout.render(word, results).encode()), word
        answered += bool(answer and results)
    assert answered


@pytest.mark.parametrize("seed", range(3))
def test_random_languages(seed, write, monkeypatch):
    rng = random.Random(seed)
    path, _ = random_language(rng, write)
    table = write("root,category\ntak,noun\nni,noun\nkit,verb\nna,verb\n", "roots.csv")
    fast, plain = both_ways(monkeypatch, path, lexicons=table)
    words = ["tak", "ni", "kit", "na", "nitak"]
    for _ in range(12):
        forms = plain.generate(rng.choice(words), rng.choice(["noun", "verb", "n2", "v3"]))
        words += [result.form for result in forms if len(result.form) < 9]
    assert compare(fast, plain, list(dict.fromkeys(words))) >= 4


def test_a_grammar_is_freed_with_its_extension(copy):
    language = language_of(dpm.load(copy()))
    assert language.parse("tukisa")
    paradigm = weakref.ref(language.paradigms[0])
    del language
    gc.collect()
    assert paradigm() is None
