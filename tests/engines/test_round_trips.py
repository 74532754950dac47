"""In each spelling of each grammar, what is generated parses back, and the other way round."""

import functools
import unicodedata

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import dpm
from dpm.bits import members
from dpm.morphology.likely_roots import allowed_parts
from tests.support import TOY

# The roots of each grammar, as the type of each slot.
C, V = "consonant", "vowel"
SHAPES = {
    "hebrew": [(C, C, C), (C, C, C, C)],
    "tigrinya": [(C, C, C)],
    "tonkawa": [(C, V, C, "short"), (C, V, C, V, C, "short")],
    "tagalog": [(C, V, C, V, C)],
    "indonesian": [(C, V, C, V)],
    TOY: [(C, C, C)],
}
load = functools.cache(dpm.load)


@functools.cache
def letters(name, kind):
    model = load(name)._session.source.model
    names = list(model.letters)
    return [names[letter] for letter in members(model.letters_of(model.types.masks[kind]))]


def roots(name):
    shapes = (st.tuples(*(st.sampled_from(letters(name, k)) for k in s)) for s in SHAPES[name])
    return st.one_of(*shapes).map(".".join)


@pytest.mark.parametrize("name", SHAPES, ids=lambda name: getattr(name, "stem", name))
def test_round_trip(name):
    grammar = load(name)
    language = grammar._session.resources
    cells, slots = language.categories.read, language.alphabet.read

    def holds(box, root):
        return len(box) == len(root) and all(a & b for a, b in zip(box, root, strict=True))

    # Roots of open length are parsed by the interpreter, which is slower.
    examples = 60 if grammar._session.build.main.scope.reach is None else 8

    @settings(derandomize=True, database=None, deadline=None, max_examples=examples)
    @given(roots(name), st.randoms(use_true_random=True))
    def check(root, rng):
        for spelling in grammar.spellings:
            results = grammar.generate(root, spelling=spelling)
            assume(results)
            result = rng.choice(results)
            typed = unicodedata.normalize(rng.choice(["NFC", "NFD"]), result.form)
            parses = grammar.parse(typed, guesses="all", spelling=spelling)
            covered = 0
            for parse in parses:
                own = parse._paradigm == result._paradigm and parse.form == result.form
                if own and holds(slots(parse.root), slots(root)):
                    covered |= 0 if parse._label.clitics else cells(parse.category)
            # `guess_roots` keeps an unlikely root from being guessed.
            likely = None if result.known else language.profile.likely_roots
            for _, wanted in allowed_parts(likely, slots(root), result._label.cells):
                assert not wanted & ~covered, (spelling, result)
            if not parses:
                continue
            parse = rng.choice(parses)
            one = ".".join(rng.choice(s.strip("()").split(";")) for s in parse.root.split("."))
            forms = grammar.generate(one, parse.category, spelling=spelling)
            assert parse.form in [form.form for form in forms], (spelling, parse)

    check()
