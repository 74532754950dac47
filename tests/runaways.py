"""Grammars that never end: each is the toy grammar with one relation gone wrong."""

from tests.support import copy_toy

_ENDING = "ending := cat:sg & stop."
_CALLED = "ending := cat:sg & stop & culprit(_).\n"
_LEXICON = ":- lexicon(culprit).\n" + _ENDING + "\n"

# What stands in place of the singular's ending. `culprit` is the relation to blame.
LOOPS = {
    "itself": _CALLED + "culprit(X) := culprit(X).",
    "left recursion": _CALLED + "culprit(X) := culprit(Y) & dif(X).\nculprit(a) := _.",
    "mutual recursion": _CALLED + "culprit(X) := culprit(X, X).\nculprit(X, _) := culprit(X).",
    "through a disjunction": _CALLED + "culprit(X) := cat:past & culprit(X) ; culprit(X).",
    "endless solutions": _CALLED + "culprit([]) := _.\nculprit([a | X]) := culprit(X).",
    "endless failures": "ending := cat:sg & stop & culprit(X) & never(X).\n"
    "never([e | _]) := _.\nnever([i | _]) := _.\n"
    "culprit([]) := _.\nculprit([a | X]) := culprit(X).",
    "growing words": "ending := cat:sg & culprit.\n"
    "culprit := stop.\nculprit := must(a, must(t, culprit)).",
    "a word without an end": "ending := cat:sg & culprit.\nculprit := must(a, must(t, culprit)).",
    "growing words that branch": "ending := cat:sg & culprit.\nculprit := stop.\n"
    "culprit := must(a, must(t, culprit)).\nculprit := must(i, must(k, culprit)).",
    "counting": "ending := cat:sg & stop & culprit(0).\nculprit(N) := culprit(plus(N, 1)).",
    "doubling": "ending := cat:sg & stop & culprit(1).\nculprit(N) := culprit(plus(N, N)).",
    "waiting sums": _CALLED + "culprit(N) := culprit(plus(N, 1)).",
    "a cyclic list": "ending := cat:sg & stop & culprit(X & [a | X]).\n"
    "culprit([]) := _.\nculprit([_ | X]) := culprit(X).",
    "exponential failure": "ending := cat:sg & stop & culprit(0).\n"
    "culprit(N & less_than(60)) := culprit(plus(N, 1)).\n"
    "culprit(N & less_than(60)) := culprit(plus(1, N)).",
    "open segments": "ending := cat:sg & culprit(0).\nculprit(20) := stop.\n"
    "culprit(N & less_than(20)) := must(vowel, must(t, culprit(plus(N, 1)))).",
    "roots of any length": _ENDING + "\nform([_, _, _, _ | _], _) := must(k, stop).\n"
    "form([C], _) := must(C, culprit).\nculprit := culprit.",
    "a spelling": _ENDING + "\nsound('x') := self:seg:k & culprit(_).\nculprit(X) := culprit(X).",
    "a spelling that walks off the word": _ENDING + "\nsound('x') := self:seg:k & culprit.\n"
    "culprit := right:culprit.",
    "a lexicon": _LEXICON + "culprit(X) := culprit(X).",
    "a lexicon of endless roots": _LEXICON + "culprit([]) := cat:sem:'X'.\n"
    "culprit([k | X]) := culprit(X).\nculprit([t | X]) := culprit(X).",
    "letters": _ENDING + "\n:- letters(culprit).\nculprit('c') := k.\nculprit(X) := culprit(X).",
    "tags": _ENDING + "\ntag('X') := culprit.\nculprit := culprit.",
}


def save(folder, kind):
    """The path of a looping grammar, and the lines on which its culprit is defined."""
    path = copy_toy(folder)
    text = path.read_text(encoding="utf-8").replace(_ENDING, LOOPS[kind])
    path.write_text(text, encoding="utf-8")
    return path, [n for n, line in enumerate(text.split("\n"), 1) if line.startswith("culprit")]
