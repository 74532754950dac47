"""Prints how lexical rules find a word, for docs/internals/lexical-rules.md.

`python -m tests.trace_rules GRAMMAR WORD`
"""

import sys

from dpm.language.costs import UNIT
from dpm.language.language import Language
from dpm.limits import Limits
from dpm.lookup.settings import Settings


def trace(path, word):
    """Runs the real deriver, and prints each new question that it asks with its answer."""
    language = Language(Settings(path, "compiled", (), True, None, Limits()))
    deriver = language.analyser.deriver
    roots, listed, derived = deriver.roots, deriver.listed, deriver.derived
    said, open_roots = set(), []

    def say(paradigm, text):
        if (paradigm, text) not in said:
            said.add((paradigm, text))
            print("  " * len(open_roots) + f"{paradigm.name}: {text}")

    def name(paradigm, root):
        return paradigm.resources.alphabet.show(root)

    def entry(paradigm, known):
        return (
            f"{paradigm.categories.formula(known.cells)} '{known.gloss}' at {known.cost / UNIT:g}"
        )

    def traced_roots(paradigm, text, spelling):
        found = roots(paradigm, text, spelling)
        for root, cells in found.items():
            say(
                paradigm,
                f"{text} may be {name(paradigm, root)} in {paradigm.categories.formula(cells)}",
            )
        return found

    def traced_listed(paradigm, root):
        found = listed(paradigm, root)
        for known in found:
            say(paradigm, f"{name(paradigm, root)} is listed as {entry(paradigm, known)}")
        return found

    def traced_derived(paradigm, root):
        say(paradigm, f"is {name(paradigm, root)} derived?")
        open_roots.append(root)
        found = derived(paradigm, root)
        open_roots.pop()
        for known in found:
            rule, made = known.steps[-1].rule, name(paradigm, root)
            say(paradigm, f"rule {rule} makes {made} {entry(paradigm, known)}")
        return found

    deriver.roots, deriver.listed, deriver.derived = traced_roots, traced_listed, traced_derived
    for cost, result in language.analyser.derived(word, None):
        print(f"result: {result.root} in {result.category} at {cost / UNIT:g}")


if __name__ == "__main__":
    trace(*sys.argv[1:])
