"""Small random grammars, each made from a seed, that between them use the whole language."""

import random
from typing import NamedTuple

CONSONANTS = ("t", "s", "ts", "k")
VOWELS = ("a", "i")
CELLS = tuple(f"{form}&{number}" for form in ("f1", "f2", "f3") for number in ("sg", "pl"))

_BASE = """
:- paradigm(form).
segment = vowel | consonant.
vowel = a | i.
consonant = t | s | ts | k.
position = onset | nucleus | coda.
position = '+fin' | '-fin'.
markedness = marked | unmarked.
categories = f1 | f2 | f3.
categories = sg | pl.
place :: [self:position, left:place, right:place, cat:categories, mark:markedness, count:number].
position :: [seg:segment].
categories :: [sem:string].

is(Segment) := self:seg:Segment.
role := self:onset & is(consonant) & right:self:nucleus.
role := self:nucleus & is(vowel) & left:self:onset.
link(Here, Next) :=
    Here & cat:Cat & left:self:'-fin' & right:(Next & left:Here & cat:Cat) & role & counted.
must(Here, Next) := mark:unmarked & link(Here, Next).
may(_, Next) := Next.
may(Here, Next) := mark:marked & link(Here, Next).
swap(A, B, Next) := must(A, must(B, Next)).
swap(A, B, Next) := mark:marked & link(B, must(A, Next)).
merge(A, B, _, Next) := must(A, must(B, Next)).
merge(_, _, Both, Next) := mark:marked & link(Both, Next).
coda_after_vowel := self:coda & left:self:nucleus.
somewhere_left(Segment) := left:(is(Segment) & mark:marked).
somewhere_left(Segment) := self:nucleus & left:left:self:nucleus & left:left:is(Segment).
"""


class RandomGrammar(NamedTuple):
    text: str
    # The lengths of root that are worth trying, and whether longer ones exist too.
    lengths: tuple[int, ...]
    open_ended: bool
    spellings: tuple[str, ...]


def _some(rng, names):
    return "(" + " ; ".join(rng.sample(names, rng.randint(1, len(names) - 1))) + ")"


def _category(rng):
    return rng.choice(["f1", "~f2", "sg", "pl", "(f1 ; pl)", "(~f3 & sg)"])


def _codas(rng, depends):
    """What may close a syllable, which is what decides where a vowel can be left out."""
    options = {
        "segment": lambda: f"is({_some(rng, CONSONANTS)})",
        "cell": lambda: f"is(consonant) & cat:{_category(rng)}",
        "identity": lambda: "is(C & consonant) & right:is(C)",
        "dif": lambda: "is(C & consonant) & right:is(dif(C))",
        "both": lambda: f"is({_some(rng, CONSONANTS)}) & cat:{_category(rng)}",
    }
    kinds = [depends] if depends else rng.sample(sorted(options), rng.randint(1, 2))
    clauses = [f"role := coda_after_vowel & self:'-fin' & {options[kind]()}." for kind in kinds]
    return [*clauses, "role := coda_after_vowel & self:'+fin' & is(consonant)."]


def _vowel(rng):
    return rng.choice(["is(a)", "is(i)", "is(a)", "is(vowel)", "stem_vowel", "is(V)", "is(dif(V))"])


def _stem(rng, length, plain):
    slots = [f"is(C{n})" for n in range(1, length + 1)]
    term = "ending"
    while slots:
        kind = "must" if plain else rng.choice(["must"] * 6 + ["may", "swap", "merge", "copy"])
        if kind == "swap" and len(slots) > 1:
            term = f"swap({slots[-2]}, {slots[-1]}, {term})"
            del slots[-2:]
        elif kind == "merge" and len(slots) > 1:
            term = f"merge({slots[-2]}, {slots[-1]}, {slots[-2]} & {slots[-1]}, {term})"
            del slots[-2:]
        elif kind == "copy":
            term = f"must({slots[-1]}, may(is(a), must({slots.pop()}, {term})))"
        else:
            term = f"{'may' if kind == 'may' else 'must'}({slots.pop()}, {term})"
        if slots:
            term = f"may({'is(a)' if plain else _vowel(rng)}, {term})"
    return term


def _slots(rng, count):
    """Further suffixes, from `stop` to `done`. Some apply only beside the one before."""
    lines, following = [], "done"
    for number in range(count):
        parent = rng.choice(["categories", f"with{number - 1}" if number else "pl"])
        suffix = f"must(is({rng.choice(CONSONANTS)}), may(is({rng.choice(VOWELS)}), {following}))"
        lines += [
            f"{parent} = without{number} | with{number}.",
            f"slot{number} := cat:(~with{number}) & {following}.",
            f"slot{number} := cat:with{number} & {suffix}.",
        ]
        following = f"slot{number}"
    return [*lines, f"stop := {following}."]


def _spelling(rng, name):
    contexts = [
        lambda: "left:self:nucleus",
        lambda: "self:'+fin'",
        lambda: f"cat:{_category(rng)}",
        lambda: f"right:right:is({_some(rng, CONSONANTS)})",
        lambda: f"left:is({_some(rng, CONSONANTS + VOWELS)})",
        lambda: f"(self:onset & cat:{_category(rng)} ; right:is({_some(rng, CONSONANTS)}))",
        lambda: "is(X) & right:is(X)",
        lambda: "is(X) & left:left:is(dif(X))",
        lambda: f"somewhere_left({rng.choice(VOWELS)})",
        lambda: "left:right:self:onset",
        lambda: "mark:marked",
        lambda: "_",
    ]
    clauses = [f":- spelling({name})."]
    for _ in range(rng.randint(1, 4)):
        segments = _some(rng, rng.choice([CONSONANTS, CONSONANTS, VOWELS]))
        text = rng.choice(["", "x", "x", "ts", "k", "é", "aa"])
        clauses.append(f"{name}('{text}') := is({segments}) & {rng.choice(contexts)()}.")
    return clauses


def random_grammar(seed, depends=None):
    """With `depends` as "segment", "cell" or "identity", that alone decides the winner."""
    rng = random.Random(seed)
    plain = depends is not None
    lines = [_BASE, *_codas(rng, depends)]
    open_ended = not plain and rng.random() < 0.2
    if not plain and rng.random() < 0.35:
        lines.append(":- ranking(left_to_right).")
    if not plain and rng.random() < 0.2:
        lines += ["consonant = short | long.", "lengthened := self:coda & is(long)."]
        lines.append("lengthened := self:(~coda) & is(short ; vowel).")
    else:
        lines.append("lengthened := _.")
    ending = "_"
    if not plain and rng.random() < 0.2:
        lines.append("counted := lengthened & count:N & right:count:plus(N, 1).")
        ending = f"count:{rng.choice(['at_least', 'less_than'])}({rng.randint(5, 7)})"
    else:
        lines.append("counted := lengthened.")
    lines += [
        f"stem_vowel := is(a) & cat:{_category(rng)}.",
        f"stem_vowel := is(i) & cat:{_category(rng)}.",
        *_slots(random.Random(seed), 0 if plain or seed % 8 != 3 else 4),
        f"done := left:self:('+fin' & ~onset) & {ending}.",
        "ending := cat:sg & stop.",
        f"ending := cat:{'categories' if plain else _category(rng)} & must(is(i), stop).",
        "prefix(Stem) := cat:(~f3) & Stem.",
        "prefix(Stem) := cat:(~f1) & must(is(k), may(is(i), Stem)).",
        "start := left:self:coda & self:onset & count:0.",
    ]
    lengths = (3,) if plain else rng.choice([(2,), (3,), (3,), (2, 3)])
    if open_ended:
        lengths = (2, 3)
        lines += [
            "walk([C & consonant]) := must(is(C), ending).",
            "walk([C & consonant, D | Rest]) := must(is(C), may(is(a), walk([D | Rest]))).",
            "form(Root, Category) := cat:Category & start & prefix(walk(Root)).",
        ]
    for length in () if open_ended else lengths:
        slots = ", ".join(f"C{n} & consonant" for n in range(1, length + 1))
        gloss = " & listed(C1)" if not plain and rng.random() < 0.2 else ""
        lines.append(
            f"form([{slots}], Category) :=\n"
            f"    cat:Category & start{gloss} & a_vowel(V) & prefix({_stem(rng, length, plain)})."
        )
    lines += [
        "a_vowel(vowel) := _.",
        "listed(t) := cat:(f1 & sem:'ONE' ; sem:('TWO' ; 'THREE') & pl).",
        "listed(~t) := cat:sem:'UNKNOWN'.",
    ]
    spellings = () if plain else ("one", "two")[: rng.randint(0, 2)]
    for name in spellings:
        lines += _spelling(rng, name)
    return RandomGrammar("\n".join(lines) + "\n", lengths, open_ended, spellings or ("plain",))
