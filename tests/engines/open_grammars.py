"""Random grammars for roots of any length, with harmony, copies, stress and silent segments."""

import random
from typing import NamedTuple

CONSONANTS, VOWELS = ("t", "k", "h"), ("a", "i", "u")

BASE = """
:- include('prosody').
:- paradigm(form).
:- citation(f1 & sg).
segment = vowel | consonant.
vowel = a | i | u.
consonant = t | k | h.
categories = f1 | f2 | f3.
categories = sg | pl.
syllabic := vowel.
nonsyllabic := consonant.
beat = strong | weak.
position :: [last:vowel, coming:vowel, foot:beat].

carry := self:(seg:V & last:V).
carry := is(consonant) & self:last:V & left:self:last:V.
anticipate := self:(seg:V & coming:V).
anticipate := is(consonant) & self:coming:V & right:self:coming:V.
alternate := is(vowel) & self:foot:strong & left:self:foot:weak.
alternate := is(vowel) & self:foot:weak & left:self:foot:strong.
alternate := is(consonant) & self:foot:B & left:self:foot:B.
vowel_before(V) := left:is(V & vowel).
vowel_before(V) := left:(is(consonant) & left:is(V & vowel)).
last_syllable := self:(nucleus & '+fin').
last_syllable := self:(nucleus & '-fin') & right:self:(coda & '+fin').

opening([C & consonant, V & vowel | _]) := [C, V].
opening([V & vowel | _]) := [V, t].
closing([C & consonant, V & vowel]) := [C, V].
closing([C & consonant, V & vowel, consonant]) := [C, V].
closing([_ | Rest]) := closing(Rest).
joined([], List) := List.
joined([X | Rest], List) := [X | joined(Rest, List)].
canonical := [consonant, vowel].
canonical := [consonant, vowel, consonant].
canonical := [consonant, vowel | canonical].
canonical := [consonant, vowel, consonant | canonical].
no_two([]) := _.
no_two([_]) := _.
no_two([X, Y & dif(X) | Rest]) := no_two([Y | Rest]).
never_hh := self:'+fin'.
never_hh := self:'-fin' & is(~h) & right:never_hh.
never_hh := self:'-fin' & is(h) & right:(is(~h) & never_hh).
"""


class OpenGrammar(NamedTuple):
    text: str
    spellings: tuple[str, ...]
    # The members of each further partition, in a grammar with many slots.
    slots: tuple[tuple[str, ...], ...] = ()


def _some(rng, names):
    return "(" + " ; ".join(rng.sample(names, rng.randint(1, len(names) - 1))) + ")"


def _category(rng):
    return rng.choice(["f1", "~f2", "sg", "pl", "(f1 ; pl)", "(~f3 & sg)"])


def _vowel(rng, shape, suffix):
    options = ["is(a)", "is(i)", f"is({_some(rng, VOWELS)})"]
    if suffix:
        options += ["is(V) & vowel_before(V)", "is(dif(V) & (a ; i)) & vowel_before(V)"]
        options += ["is(a)", "is(i)"] * 2
        options += ["is(V) & left:self:last:V", "rounded"] * 2 * ("carry" in shape)
    else:
        options += ["is(V) & right:self:coming:V"] * 4 * ("anticipate" in shape)
    return rng.choice(options)


def _affix(rng, shape, suffix):
    term = "More"
    for _ in range(rng.randint(1, 3)):
        if rng.random() < 0.5:
            segment = _vowel(rng, shape, suffix)
        else:
            segment = rng.choice(["is(t)", "is(k)", "is(C & consonant) & left:is(C)"][: 2 + suffix])
        term = f"{rng.choice(['obl', 'obl', 'x_0'])}({segment}, {term})"
    return term


def _stem(rng):
    """Clauses that give each letter a position, or perhaps none."""
    special = rng.choice([_some(rng, VOWELS), _some(rng, VOWELS), "h"])
    ways = [
        f"stem([S & {special} | Rest], More) := obl(is(S), stem(Rest, More)).",
        f"stem([S & {special} | Rest], More) := x_0(is(S), stem(Rest, More)).",
        f"stem([{special} | Rest], More) := x_0(is(i), stem(Rest, More)).",
        f"stem([S & {special} | Rest], More) := obl(is(S), x_0(is(a), stem(Rest, More))).",
        f"stem([S & {special} | Rest], More) := cat:sg & obl(is(S), stem(Rest, More)).\n"
        f"stem([S & {special} | Rest], More) := cat:pl & x_0(is(S), stem(Rest, More)).",
    ]
    lines = [
        "stem([], More) := More.",
        f"stem([S & ~{special} | Rest], More) := obl(is(S), stem(Rest, More)).",
        rng.choice(ways),
    ]
    if rng.random() < 0.2:
        lines.append("stem([V & vowel, C & consonant], More) := realized(is(C), obl(is(V), More)).")
    return lines


def _spelling(rng, name, shape):
    contexts = [
        "left:self:nucleus",
        "self:'+fin'",
        f"cat:{_category(rng)}",
        f"right:right:is({_some(rng, CONSONANTS)})",
        f"left:is({_some(rng, CONSONANTS + VOWELS)})",
        f"left:left:is({_some(rng, CONSONANTS + VOWELS)})",
        "is(X) & right:is(X)",
        "is(X) & left:is(dif(X))",
        "right:last_syllable",
        "mark:marked",
        "_",
        *["self:foot:strong"] * 4 * ("alternate" in shape),
        *[f"self:coming:{rng.choice(VOWELS)}"] * 2 * ("anticipate" in shape),
    ]
    layered = rng.random() < 0.3
    lines = [f":- spelling({name}, {name}_mark, plain)." if layered else f":- spelling({name})."]
    for _ in range(rng.randint(1, 2)):
        segments = _some(rng, rng.choice([CONSONANTS, VOWELS]))
        text, context = rng.choice(["x", "x", "ts", "k", "é", "aa"]), rng.choice(contexts)
        lines.append(f"{name}{'_mark' * layered}('{text}') := is({segments}) & {context}.")
    if not layered and rng.random() < 0.3:
        lines.append(f"{name}('') := is(h) & {rng.choice(['self:coda', 'self:onset', '_'])}.")
    return lines


def _slots(rng):
    """Partitions and the clauses of their affixes. Some hang on an earlier slot."""
    lines, slots = [], []
    for number in range(rng.randint(6, 9)):
        names = tuple(f"{letter}{number}" for letter in "xyz"[: rng.randint(2, 3)])
        other = rng.choice(rng.choice(slots[-3:])) if slots else "pl"
        parent, clause = rng.choice(["categories"] * 3 + [other]), f"slot{number}(More) :="
        lines += [f"{parent} = {' | '.join(names)}.", f"{clause} cat:{names[0]} & More."]
        if parent == other:
            lines.append(f"{clause} cat:(~{other}) & More.")
        for name in names[1:]:
            kind = rng.choice(["obl", "obl", "obl", "x_0"])
            vowel = f"{kind}(is({rng.choice(VOWELS)}), More)"
            cells = rng.choice([name, name, f"{name} & (~f2 ; pl)", f"{name} ; f3 & {names[0]}"])
            lines.append(f"{clause} cat:({cells}) & obl(is({rng.choice('tk')}), {vowel}).")
        slots.append(names)
    return lines, tuple(slots)


def some_category(rng, made):
    """A few cells of a grammar with many slots, since the reference counts them out."""
    chosen = rng.sample(made.slots, max(0, len(made.slots) - 1))
    return "&".join(f"~({';'.join(rng.sample(names, len(names) - 1))})" for names in chosen)


def open_grammar(seed):
    """One in eight has a prefix and many suffixes more, and so thousands of cells."""
    rng = random.Random(seed)
    affixes, slots = _slots(random.Random(seed)) if seed % 16 in (5, 9) else ([], ())
    canon = rng.choice(["no_clusters & onset_required"] * 2 + ["no_clusters", "phonlist"])
    handed_on = rng.sample(["carry", "anticipate", "alternate"], rng.choice([0, 0, 1, 1, 1]))
    shape = " & ".join([canon, *handed_on])
    if rng.random() < 0.15:
        shape += " & (self:(~coda) ; self:coda & is(C) & right:is(dif(C)))"
    start, stop = rng.choice([(" & left:self:foot:weak", ""), ("", " & left:self:foot:weak")])
    if "alternate" not in shape:
        start = stop = ""
    copy = rng.choice(
        [
            "stem(Root, More)",
            "segments(opening(Root), stem(Root, More))",
            "stem(Root, segments(closing(Root), More))",
            "stem(joined(Root, [a, k]), More)",
            "infixed(Root, More)",
        ]
    )
    root = rng.choice(["Root"] * 4 + ["Root & canonical"])
    checks = rng.choice([""] * 8 + [" & no_two(Root)", " & never_hh"])
    if "never_hh" in checks:
        # On an empty word that relation would go on for ever.
        root += " & [t ; k | _]"
    ending = f"end{stop}"
    for number in range(len(slots) - 1, 0, -1):
        ending = f"slot{number}({ending})"
    word = f"prefix(base(Root, suffix({ending})))"
    lines = [
        BASE,
        *affixes,
        *[":- ranking(left_to_right)."] * (rng.random() < 0.4),
        f"shape := {shape}.",
        "rounded := is(u) & left:self:last:u.\nrounded := is(i) & left:self:last:(~u).",
        *_stem(rng),
        "infixed([C & consonant | Rest], More) := obl(is(C), segments([u, k], stem(Rest, More))).",
        "prefix(More) := cat:(~f3) & More.",
        f"prefix(More) := cat:{rng.choice(['f3', 'f3', '~f1'])} & {_affix(rng, shape, False)}.",
        "suffix(More) := cat:sg & More.",
        f"suffix(More) := cat:{rng.choice(['pl', 'pl', _category(rng)])} &"
        f" {_affix(rng, shape, True)}.",
        "base(Root, More) := cat:(~f2) & stem(Root, More).",
        f"base(Root, More) := cat:f2 & {copy}.",
        f"form({root}, Category) :=\n"
        f"    word & cat:Category{start} & {f'slot0({word})' if slots else word}{checks}.",
    ]
    spellings = ("one", "two")[: rng.choice([0, 1, 1, 1, 2])]
    for name in spellings:
        lines += _spelling(rng, name, shape)
    return OpenGrammar("\n".join(lines) + "\n", spellings or ("plain",), slots)


def some_root(rng, most):
    syllables = rng.choices(["CV", "CV", "CVC", "V", "C"], [3, 3, 3, 1, 1], k=rng.randint(1, most))
    return ".".join(rng.choice(VOWELS if s == "V" else CONSONANTS) for s in "".join(syllables))
