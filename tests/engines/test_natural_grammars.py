"""Grammars as a linguist would write them close, and one that cannot names the cause."""

import itertools
import re

import pytest

import dpm
from dpm.limits import Limits
from dpm.morphology.grammar_file import GrammarFile
from dpm.oracle.cyclic.compiler import compile_cyclic
from dpm.oracle.cyclic.events import Unclosed
from dpm.oracle.cyclic.tabling import Tabler
from tests.support import ENGINES

FEW, MANY = "t | k", "t | k | p | b | d | g | m | n | s | l | r | h"

BASE = """\
:- include('prosody').
:- paradigm(form).
segment = vowel | consonant.
vowel = a | i.
consonant = CONSONANTS.
categories = sg | pl.
syllabic := vowel.
nonsyllabic := consonant.
form(Root, Category) := word & cat:Category & stem(Root).
stem([]) := cat:sg & end.
stem([]) := cat:pl & obl(is(t), obl(is(a), end)).
"""
PLAIN = "stem([S | Rest]) := obl(is(S), stem(Rest)).\n"
SYNCOPE = """\
stem([S & ~i | Rest]) := obl(is(S), stem(Rest)).
stem([i | Rest & [consonant | _]]) := x_0(is(i), stem(Rest)).
"""
GEMINATES = """\
:- spelling(sound).
first_half := is(C & consonant) & self:'-fin' & right:is(C).
sound('') := first_half.
sound('ː') := is(C & consonant) & self:'-ini' & left:is(C).
sound('e') := is(a) & self:'-fin' & right:first_half.
"""
NO_GEMINATES = "shape := is(vowel) ; self:'+fin' ; is(C & consonant) & right:is(dif(C)).\n"

COMPARING = {
    "in a spelling": "shape := no_clusters.\n" + PLAIN + GEMINATES,
    "across a silent slot": "shape := no_clusters.\n" + SYNCOPE + GEMINATES,
    "by dif in a spelling": "shape := no_clusters.\n"
    + PLAIN
    + ":- spelling(sound).\nsound('x') := is(C & consonant) & left:is(consonant & dif(C)).\n",
    "by dif in the proof": NO_GEMINATES + PLAIN,
    "in a constraint that decides who wins": NO_GEMINATES + SYNCOPE,
    "in the root": "shape := no_clusters.\nstem([V & vowel | Rest]) := obl(is(V), stem(Rest)).\n"
    "stem([C & consonant, V & vowel | Rest]) := obl(is(C), obl(is(V), stem(Rest))).\n"
    "stem([C & consonant, C | Rest]) := obl(is(C), x_0(is(a), obl(is(C), stem(Rest)))).\n",
}

# Any i may be lost or reduced, by its distance from the stress on the last vowel.
REDUCTION = """\
distance = tonic | pretonic | far.
position :: [to:distance].
shape := is(consonant) & self:(to:D & ~stray) & right:self:to:D.
shape := is(vowel) & self:(to:tonic & ~onsetless) & (self:'+fin' ; right:self:'+fin').
shape := is(vowel) & self:('-fin' & to:pretonic & ~onsetless) & right:self:(to:tonic & '-fin').
shape := is(vowel) & self:('-fin' & to:far & ~onsetless) & right:self:(to:(~tonic) & '-fin').
stem([S & ~i | Rest]) := obl(is(S), stem(Rest)).
stem([i | Rest]) := obl(is(i) & self:to:(~far), stem(Rest)) & cat:sg.
stem([i | Rest]) := x_0(is(a), stem(Rest)) & cat:sg & self:to:far.
stem([i | Rest]) := x_0(is(a), stem(Rest)) & cat:pl.
"""


def grammar(write, text, consonants=FEW):
    return write(BASE.replace("CONSONANTS", consonants) + text)


def roots(longest):
    for length in range(1, longest + 1):
        yield from map(".".join, itertools.product("aitk", repeat=length))


def assert_engines_agree(path, some_roots):
    table = path.with_suffix(".csv")
    table.write_text("root,gloss\n" + "".join(f"{root},g\n" for root in some_roots), "utf-8")
    reference, *others = (dpm.load(path, engine=e, lexicons=table) for e in ENGINES)
    assert others[-1]._session.build.main.scope.kind == "cyclic"
    in_python = dpm.load(path, lexicons=table)
    in_python._session.native = None
    forms = []
    for root in some_roots:
        expected = reference.generate(root)
        forms += [result.form for result in expected if result.form]
        for engine in (*others, in_python):
            assert engine.generate(root) == expected, (engine, root)
    assert len(set(forms)) > 10
    for form in forms[::9]:
        expected = reference.parse(form, guesses="none")
        assert expected
        for engine in (*others, in_python):
            assert engine.parse(form, guesses="none") == expected, (engine, form)


@pytest.mark.parametrize("kind", COMPARING)
def test_engines_agree_where_slots_are_compared(write, kind):
    longer = ["t.a.k.k.a", "t.a.k.t.a", "a.k.i.k.a", "a.k.i.t.a", "a.t.i.t", "a.t.t.a.k.k.i"]
    assert_engines_agree(grammar(write, COMPARING[kind]), [*roots(3), *longer])


@pytest.mark.parametrize("engine", ENGINES)
def test_a_geminate_is_found_within_the_root_and_before_a_suffix(write, engine):
    loaded = dpm.load(grammar(write, COMPARING["in a spelling"]), engine=engine)
    assert [result.form for result in loaded.generate("t.a.k.k.a.t")] == ["teːat", "teːeːa"]
    assert [result.form for result in loaded.generate("t.a.k.t.a.k")] == ["taktak", "taktakta"]
    assert [result.root for result in loaded.parse("teːi")] == ["t.a.t.t.i", "t.a.k.k.i"]


@pytest.mark.parametrize("kind", COMPARING)
def test_comparing_slots_costs_no_state_for_each_letter(write, kind):
    def states(consonants):
        model = GrammarFile(str(grammar(write, COMPARING[kind], consonants)), Limits()).model
        return len(Tabler(model, lambda count: None).graph())

    assert states(FEW + " | p | b") == states(FEW + " | p")


@pytest.mark.parametrize("ranking", ["left_to_right", "disharmony"])
def test_any_vowel_may_reduce(write, ranking):
    path = grammar(write, f":- ranking({ranking}).\n{REDUCTION}")
    syllables = ["t.i", "k.a"]
    words = [".".join(s) for n in (1, 2, 3) for s in itertools.product(syllables, repeat=n)]
    assert_engines_agree(path, [*words, *(word + ".k" for word in words)])
    assert [r.form for r in dpm.load(path).generate("t.i.k.i.t.i.k.a", "pl")] == ["taktakata"]


def test_a_far_look_widens_only_the_goals_that_take_it(write):
    def states(look):
        text = "shape := no_clusters.\n" + PLAIN + "stem([k]) := obl(is(k), ending).\n"
        path = grammar(write, f"{text}ending := end & {look}.\nending := obl(is(i), end).\n")
        tabler = Tabler(GrammarFile(str(path), Limits()).model, lambda count: None)
        tabler.graph()
        return {tabler.horizon.window(state.agenda) for state in tabler.states if state}

    assert states("left:is(k)") == {1}
    assert states("left:left:is(a)") == {1, 2}


def test_slots_are_compared_across_a_silence_of_any_length(write):
    silent = "stem([i | Rest]) := stem(Rest).\nstem([S & ~i | Rest]) := obl(is(S), stem(Rest)).\n"
    path = grammar(write, "shape := no_clusters.\n" + silent + GEMINATES)
    far_apart = [f"t.a.k.{'i.' * n}{last}.a" for n in (0, 1, 2, 5, 14) for last in "tk"]
    assert_engines_agree(path, [*roots(3), *far_apart])


# Each clause that is to blame has the comment "culprit".
UNCLOSED = {
    "looks .* to the left": """\
shape := is(consonant) ; is(vowel) & agrees.
agrees := is(V) & left:last_vowel(V).
last_vowel(V) := is(V & vowel).
last_vowel(V) := is(consonant) & self:'+ini'.
last_vowel(V) := is(consonant) & self:'-ini' & left:last_vowel(V). % culprit
"""
    + PLAIN,
    "keeps a count": """\
position :: [count:number].
shape := is(consonant) & self:count:N & right:self:count:N & (self:'-ini' ; self:count:0).
shape := is(vowel) & self:(count:N & '-ini') & right:self:count:plus(N, 1). % culprit
"""
    + PLAIN,
    "hands on many values of 'two'": """\
position :: [one:consonant, two:consonant].
shape := remember & self:one:picked.
remember := self:one:A & right:self:two:A & left:self:two:consonant. % culprit
"""
    + "".join(f"picked := {letter}.\n" for letter in MANY.split(" | "))
    + PLAIN,
    "compares segments letter by letter": """\
segment = short | long.
shape := no_clusters.
:- spelling(sound).
sound('=') := is(C) & self:'-fin' & right:is(C). % culprit
"""
    + PLAIN,
    "drift apart": """\
shape := no_clusters.
stem([k | Rest]) := obl(is(k), either(Rest)).
either(Rest) := kept(Rest).
either(Rest) := reduced(Rest).
kept([]) := end.
kept([S | Rest]) := obl(is(S), kept(Rest)).
reduced([]) := end.
reduced([i | Rest]) := x_0(is(i), reduced(Rest)). % culprit
reduced([S & ~i | Rest]) := obl(is(S), reduced(Rest)).
""",
}


# These would close if they were given room.
SMALL_LIMITS = {"hands on": 300, "compares": 20}


@pytest.mark.parametrize("cause", UNCLOSED)
def test_a_grammar_that_cannot_close_names_the_cause(write, cause):
    path = grammar(write, UNCLOSED[cause], MANY)
    limits = Limits(states=next((n for word, n in SMALL_LIMITS.items() if word in cause), 60_000))
    with pytest.raises(Unclosed) as raised:
        compile_cyclic(GrammarFile(str(path), limits).model, lambda *told: None)
    assert re.search(cause, raised.value.cause), raised.value
    assert "% culprit" in path.read_text("utf-8").split("\n")[raised.value.clause.place.line - 1]
