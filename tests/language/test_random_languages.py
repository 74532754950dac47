"""On random grammars with several paradigms, rules and compounds, the engines give one answer.

Rules are run backwards. Here they are also run forwards, which must find the same stems.
"""

import os
import random

import pytest

import dpm
from tests.support import ENGINES

SEEDS = range(int(os.environ.get("DPM_SEEDS", "5")))
SOUNDS = """
:- include('prosody').
segment = vowel | consonant.
vowel = a | i.
consonant = t | k | n.
syllabic := vowel.
nonsyllabic := consonant.
shape := no_clusters & onset_required.
"""


def affix(rng):
    pieces = rng.choice(["C V", "(V) C", "(C) V", "(C) V C", "V", "(V) C V"]).split()
    term = "More"
    for piece in reversed(pieces):
        letter = rng.choice("ai" if "V" in piece else "tkn")
        term = f"{'x_0' if '(' in piece else 'obl'}(is({letter}), {term})"
    return term


def paradigm(rng, name, cells):
    """`cells` are its bare form, its other word, and its two stems."""
    lines = [f":- paradigm({name}).", f"{name} = {' | '.join(cells)}."]
    lines += [f":- stems({cells[2]}, {cells[3]}).", f":- citation({cells[0]})."]
    lines += [f"{name}_affix(More) := cat:{cells[0]} & More."]
    lines += [f"{name}_affix(More) := cat:{cell} & {affix(rng)}." for cell in cells[1:]]
    whole = rng.choice(
        [f"segments(Root, {name}_affix(end))"] * 3 + [f"{name}_affix(segments(Root, end))"]
    )
    return [*lines, f"{name}(Root & [_ | _], Category) := word & cat:Category & {whole}."]


def language(rng, write):
    """Its path, and for each rule its name, the cells that it reads, and its target."""
    names = ("noun", "verb")
    lines = {name: paradigm(rng, name, [f"{name[0]}{n}" for n in range(4)]) for name in names}
    rules = []
    for name in names:
        for number in (2, 3, *rng.sample([0, 1], rng.randint(0, 1))):
            rule = (f"r{len(rules)}", f"{name}&{name[0]}{number}", rng.choice(names))
            options = rng.choice(["", ", cost(2)", ", new_lemma"])
            lines[name].append(f":- rule({rule[0]}, {name[0]}{number}, {rule[2]}{options}).")
            rules.append((*rule, "new_lemma" in options))
    lines["noun"].append(f":- compound(joined, {rng.choice(['n0', 'n1'])}, noun, cost(3)).")
    if rng.random() < 0.5:
        text = "categories = noun | verb.\n" + "\n".join(lines["noun"] + lines["verb"])
    else:
        write(SOUNDS + "categories = verb.\n" + "\n".join(lines["verb"]), "verbs.mcuf")
        text = ":- part('verbs').\ncategories = noun.\n" + "\n".join(lines["noun"])
    return write(SOUNDS + text + "\n"), rules


@pytest.mark.parametrize("seed", SEEDS)
def test_engines_agree_and_every_derived_word_is_found(seed, write):
    rng = random.Random(seed)
    path, rules = language(rng, write)
    listed = [("tak", "noun"), ("ni", "noun"), ("kit", "verb"), ("na", "verb")]
    table = write("root,category\n" + "".join(f"{r},{c}\n" for r, c in listed), "roots.csv")
    reference, *others = (dpm.load(path, engine=e, lexicons=table) for e in ENGINES)
    bare = dpm.load(path, use_lexicon=False)
    stems = list(listed)
    for _ in range(12):
        root, speech = rng.choice(stems)
        _, cells, target, _ = rng.choice([rule for rule in rules if rule[1].startswith(speech)])
        stems += [(r.form, target) for r in bare.generate(root, cells) if len(r.form) < 9]
    checked = 0
    for root, speech in dict.fromkeys(stems):
        for made in bare.generate(root, speech):
            expected = reference.parse(made.form, guesses="none")
            assert (made.root, speech == "verb") in [
                (r.root, "verb" in r.category) for r in expected
            ]
            for engine in others:
                assert engine.parse(made.form, guesses="none") == expected, (engine, made.form)
            for result in expected[:3]:
                back = others[-1].generate(result.root, result.category, guesses="none")
                assert result.form in [r.form for r in back]
            checked += 1
    assert checked > len(listed)
    compounds = [r.form + "tak" for r in bare.generate("ni", "noun")]
    found = [
        [r for w in compounds for r in g.parse(w, guesses="none")] for g in (reference, *others)
    ]
    assert found[0] == found[1] == found[2]
