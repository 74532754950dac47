"""Grammars with many affix slots, for the benchmark of many cells and for tests."""

from __future__ import annotations

import random

CONSONANTS, VOWELS = "bdfgklmnpt", "aeiou"

_START = f"""
:- include('prosody').
:- paradigm(verb).
:- ranking(left_to_right).
segment = vowel | consonant.
vowel = {" | ".join(VOWELS)}.
consonant = {" | ".join(CONSONANTS)}.
syllabic := vowel.
nonsyllabic := consonant.
shape := self:seg:segment.
"""


def value(slot: int, number: int) -> str:
    return f"s{slot}_{number}"


def slotted(slots: int, values: int, prefixes: int = 0, tangled: bool = False) -> str:
    """Each value of a slot has a syllable of its own, but the first is silent.

    The first slots are prefixes. In a `tangled` grammar some slots apply only after a value of
    another, some affixes have a second shape beside a value of another, and some pairs are gaps.
    """
    rng, lines, gaps = random.Random(slots), [_START], []

    for slot in range(slots):
        near = [value(each, n) for each in range(max(0, slot - 4), slot) for n in range(1, values)]
        earlier = rng.sample(near, len(near))
        names = [value(slot, number) for number in range(values)]
        parent = "categories"
        if tangled and slot % 5 == 4:
            parent = f"has{slot}"
            lines.append(f"{parent} = ~{earlier.pop()}.")
            lines.append(f"slot{slot}(More) := cat:(~{parent}) & More.")
        lines.append(f"{parent} = {' | '.join(names)}.")
        lines.append(f"slot{slot}(More) := cat:{names[0]} & More.")
        for number, name in enumerate(names[1:]):
            consonant = CONSONANTS[(slot + number) % len(CONSONANTS)]
            shapes = {name: [consonant, VOWELS[slot % len(VOWELS)]]}
            if tangled and slot and number == 0:
                trigger = earlier.pop()
                shapes = {f"{name} & ~{trigger}": shapes[name], f"{name} & {trigger}": [consonant]}
            elif tangled and slot and number == 1:
                other = earlier.pop()
                shapes = {f"{name} & ~{other}": shapes[name]}
                gaps.append(f"{name} & {other}")
            for cells, letters in shapes.items():
                affix = f"segments([{', '.join(letters)}], More)"
                lines.append(f"slot{slot}(More) := cat:({cells}) & {affix}.")
    word = "end"
    for slot in reversed(range(slots)):
        word = f"slot{slot}({word})"
        if slot == prefixes:
            word = f"segments(Root, {word})"
    lines.append(f"verb(Root & [_ | _], Category) := word & cat:Category & {word}.")
    lines += [f":- gaps({gap})." for gap in gaps]
    return "\n".join(lines) + "\n"
