"""The three engines give one answer on random grammars for roots of any length."""

import os
import random

import pytest

import dpm
from dpm.oracle.cyclic import frames
from tests.engines.open_grammars import BASE, OpenGrammar, open_grammar, some_category, some_root
from tests.support import ENGINES, with_slow

SEEDS = range(int(os.environ.get("DPM_FIRST_SEED", "0")), int(os.environ.get("DPM_SEEDS", "16")))
# Without these, all would pass even if no grammar closed.
KINDS = dict.fromkeys(range(16), "cyclic") | {3: "partial"}
# A word with silent segments may have more roots than is worth waiting for.
LIMITS = {"steps": 8_000, "guesses": 200}
# Past this a grammar gets a partial oracle, which is tried too.
STATES = {"states": 12_000}


def parsed(grammar, word, **options):
    try:
        return grammar.parse(word, **options)
    except dpm.LimitError:
        return None


def by_form(forms):
    cells = {}
    for texts, held, gloss in forms:
        cells[texts, gloss] = cells.get((texts, gloss), 0) | held
    return cells


def check(made, write, seed):
    rng, path = random.Random(seed), write(made.text)
    roots = list(dict.fromkeys(some_root(rng, most) for most in (1, 2, 2, 3, 3, 3, 3, 4)))
    table = write("root,gloss\n" + "".join(f"{root},g\n" for root in roots[::2]), "roots.csv")
    kind = dpm.load(path, lexicons=table, limits=STATES)._session.build.main.scope.kind
    reference, *others = (dpm.load(path, engine=e, lexicons=table) for e in ENGINES)
    in_python = dpm.load(path, lexicons=table)
    in_python._session.native = None
    others.append(in_python)
    words = []
    for root in roots:
        spelling, category = rng.choice(made.spellings), some_category(rng, made)
        try:
            expected = reference.generate(root, category, spelling=spelling)
        except dpm.InputError as error:
            assert "exclude each other" in str(error)
            continue
        for engine in others:
            assert engine.generate(root, category, spelling=spelling) == expected, (engine, root)
        if kind == "cyclic":
            # Where forms tie, `compiled` asks `guided` for their order, which would hide a fault.
            box = reference._session.resources.alphabet.read(root)
            cells = reference._session.resources.categories.read(category)
            found = in_python._session.resources.engine.generate(box, cells, made.spellings, False)
            wanted = reference._session.resources.engine.generate(box, cells, made.spellings)
            assert by_form(found) == by_form(wanted), ("the transducer", root)
        words += [result for result in rng.sample(expected, min(len(expected), 1)) if result.form]
    for result in words:
        expected = reference.parse(result.form, guesses="none")
        assert not result.known or result.root in [found.root for found in expected]
        for engine in others:
            assert engine.parse(result.form, guesses="none") == expected, (engine, result.form)
    reference, *others = (dpm.load(path, engine=e, limits=LIMITS) for e in ENGINES)
    for result in sorted(words, key=lambda result: len(result.form))[:2]:
        for word in (result.form, result.form[1:] or "a"):
            answers = [parsed(others[-1], word)]
            answers += [parsed(g, word) for g in (reference, others[0]) if answers[0] is not None]
            assert all(answer in (None, answers[0]) for answer in answers), word
    return kind


@pytest.mark.parametrize("seed", with_slow(SEEDS, 12, 13))
def test_engines_agree(seed, write):
    kind = check(open_grammar(seed), write, seed)
    assert kind == KINDS.get(seed, kind)


def test_the_seeds_cover_every_construct():
    texts = [open_grammar(seed).text for seed in range(16)]
    used = (
        "carry.",
        "alternate.",
        "opening(Root)",
        "closing(Root)",
        "& canonical",
        "left_to_right",
    )
    for construct in (*used, "slot5(", "x_0(is(S), stem", "('')", "& vowel_before(V)", "_mark("):
        assert any(construct in text.removeprefix(BASE) for text in texts), construct


# A coda differs from what follows it, even beyond the end of the word.
BEYOND_THE_END = """
shape := no_clusters & (self:(~coda) ; self:coda & is(C) & right:is(dif(C))).
form(Root & {}, Category) := word & cat:Category & segments(Root, end).
:- spelling(one).
one('y') := is(i) & right:right:is(k).
"""


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("roots", ["[_, _, _]", "_"])
def test_a_constraint_beyond_the_end_leaves_its_segment_open(write, roots, engine):
    grammar = dpm.load(write(BASE + BEYOND_THE_END.format(roots)), engine=engine)
    assert [result.form for result in grammar.generate("t.i.t")] == ["tyt"]
    assert [result.form for result in grammar.generate("t.i.k")] == ["tik"]
    assert [result.root for result in grammar.parse("tyt")] == ["t.i.t"]
    assert grammar.parse("tit") == []


# Only `dif` says anything of the tones.
TONES = """
pitch = high | mid | low.
position :: [tone:pitch].
shape := is(consonant) ; is(vowel) & self:tone:T & left:left:self:tone:dif(T).
form(Root, Category) := word & cat:Category & segments(Root, end).
:- spelling(one).
one('y') := is(a) & self:tone:high.
"""


@pytest.mark.parametrize("engine", ENGINES)
def test_a_spelling_sees_each_value_that_dif_allows(write, engine):
    grammar = dpm.load(write(BASE + TONES), engine=engine)
    for word in ("taka", "taky"):
        assert [result.root for result in grammar.parse(word)] == ["t.a.k.a"]


# The vowel differs from the segment before the word, which only the spelling then looks at.
BEFORE_THE_START = """
shape := no_clusters.
form([C], Category) :=
    word & cat:Category & obl(is(C), obl(is(dif(V) & (a ; i)) & vowel_before(V), end)).
:- spelling(one).
one('y') := is(i) & left:left:is(a).
"""


@pytest.mark.parametrize("engine", ENGINES)
def test_an_open_vowel_is_settled_before_what_lies_outside_the_word(write, engine):
    grammar = dpm.load(write(BASE + BEFORE_THE_START), engine=engine)
    assert [result.form for result in grammar.generate("t")] == ["ta", "ty"]
    assert grammar.parse("ti") == []


# The suffix copies the vowel that is two positions back.
ECHO = """
shape := no_clusters & onset_required.
form(Root, Category) := word & cat:Category & segments(Root, suffix).
suffix := cat:sg & end.
suffix := cat:pl & obl(is(V) & left:left:is(V & vowel), end).
"""


def test_a_window_that_is_one_too_small_fails(write, monkeypatch):
    made = OpenGrammar(BASE + ECHO, ("plain",))
    assert check(made, write, 0) == "cyclic"
    # With nothing to mark the edge of the window, it is never widened from one to two.
    monkeypatch.setattr(frames, "BEYOND", None)
    with pytest.raises(AssertionError, match="transducer"):
        check(made._replace(text=made.text + "% again\n"), write, 0)
