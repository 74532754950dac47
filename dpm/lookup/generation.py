"""From a root and cells to results, in order. speedups/generate.c must give the same."""

from __future__ import annotations

from dpm.bits import union
from dpm.lookup.resources import Resources
from dpm.lookup.results import Result
from dpm.morphology.lexicon import Entry
from dpm.morphology.regions import Box


def generate(
    resources: Resources, box: Box, cells: int, spelling: str, guesses: str
) -> list[Result]:
    """The forms of the roots in a box: those of listed roots, and guesses as `guesses` allows."""
    roots, listed = resources.roots(box), resources.lexicon.entries
    known = [root for root in roots if root in listed]
    known.sort(key=lambda root: listed[root][0].order)
    if guesses == "all" or not known:
        known += [root for root in roots if root not in listed]
    results = [result for root in known for result in forms_of(resources, root, cells, spelling)]
    return [result for result in results if result.known] if guesses == "none" else results


def forms_of(resources: Resources, root: Box, cells: int, spelling: str) -> list[Result]:
    entries = resources.lexicon.entries.get(root)
    if entries:
        cells &= union([entry.cells for entry in entries])
    else:
        cells = union([part for _, part in resources.lexicon.guessable(root, cells)])
    if not cells:
        return []
    spellings = (spelling,) if spelling == resources.default else (spelling, resources.default)
    proofs: dict[tuple[tuple[str, ...], Entry | None], list[tuple[int, int]]] = {}
    for number, (texts, held, gloss) in enumerate(
        resources.engine.generate(root, cells, spellings)
    ):
        key = (texts, None if entries else resources.unlisted(gloss))
        proofs.setdefault(key, []).append((number, held))
    found = []
    for (texts, unlisted), parts in proofs.items():
        held = union([part for _, part in parts])
        for entry in [unlisted] if unlisted else entries or ():
            for label in resources.labels(root, entry, held) if held & entry.cells else ():
                # Forms that tie in a cell keep the order of their proofs.
                number = next(number for number, part in parts if part >> label.first & 1)
                order = (label.order, entry.order, label.first, number)
                found.append(
                    (order, resources.result(root, entry, label, spelling, texts[0], texts[-1]))
                )
    if len(found) == 1:
        return [found[0][1]]
    found.sort(key=lambda item: item[0])
    return list(dict.fromkeys(result for _, result in found))


def why_no_form(resources: Resources, box: Box, cells: int, guesses: str) -> str:
    root, categories = resources.alphabet.show(box), resources.categories
    entries = [
        e for listed in resources.lexicon.within(box) for e in resources.lexicon.entries[listed]
    ]
    if entries and not any(entry.cells & cells for entry in entries):
        labels = (label for entry in entries for label in categories.labels(entry.cells, -1))
        listed = ", ".join(dict.fromkeys(label.formula for label in labels))
        return f"{root} is listed only as {listed}; --no-lexicon lifts that"
    if not entries and guesses == "none":
        return f"{root} is not in the lexicon"
    return f"the grammar gives {root} no form there; `dpm explain` says why"
