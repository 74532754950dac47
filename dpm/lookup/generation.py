"""From a root and cells to results, in order. speedups/generate.c must give the same.

The engine gives each winning text with the cells in which it wins. Those cells are narrowed to each
entry of the root, and then named: jigmeru wins for both genders, and is one result, in
b1&fut&third&pl. Irregular forms are added, and all go in the order of their cells.
"""

from __future__ import annotations

from dpm.bits import union
from dpm.cells import Cells, has
from dpm.lookup.resources import Resources
from dpm.lookup.results import Result, label_of
from dpm.morphology.lexicon import Entry, trie_of
from dpm.morphology.regions import Box


def roots_of(resources: Resources, box: Box, guesses: str) -> list[Box]:
    """The roots of a box that may have results: the listed ones, and others as `guesses` allows."""
    roots, listed = resources.roots(box), resources.lexicon.entries
    known = [root for root in roots if root in listed]
    known.sort(key=lambda root: listed[root][0].order)
    if guesses == "none" and resources.engine.gains_by_lexicon:
        return known
    if guesses == "all" or not known:
        known += [root for root in roots if root not in listed]
    return known


def forms_in_run(
    resources: Resources, root: Box, cells: Cells, run: Cells, spelling: str
) -> list[Result]:
    """Those results of `forms_of` whose first cell is in `run`."""
    if run == cells:
        return forms_of(resources, root, cells, spelling)
    engine, among = resources.engine, trie_of([root])
    texts = {texts[0] for texts, _, _ in engine.generate(root, run, (spelling,), ordered=False)}
    shared = [held for text in texts for _, held, _ in engine.analyse(text, spelling, among)]
    shared += [form.entry.cells for form in resources.lexicon.irregular.get(root, ())]
    results = forms_of(resources, root, cells & (run | union(shared)), spelling)
    return [result for result in results if has(run, label_of(result).first)]


def forms_of(resources: Resources, root: Box, cells: Cells, spelling: str) -> list[Result]:
    entries = resources.lexicon.entries.get(root)
    found = _irregular(resources, root, cells, spelling)
    if entries:
        cells &= union([entry.cells for entry in entries])
    else:
        cells = union([part for _, part in resources.lexicon.guessable(root, cells)])
    spellings = (spelling,) if spelling == resources.default else (spelling, resources.default)
    proofs: dict[tuple[tuple[str, ...], Entry | None], list[tuple[int, int]]] = {}
    forms = resources.engine.generate(root, cells, spellings) if cells else []
    for number, (texts, held, gloss) in enumerate(forms):
        key = (texts, None if entries else resources.unlisted(gloss))
        proofs.setdefault(key, []).append((number, held))
    for (texts, unlisted), parts in proofs.items():
        held = union([part for _, part in parts])
        for entry in [unlisted] if unlisted else entries or ():
            for label in resources.labels(root, entry, held) if held & entry.cells else ():
                # Forms that tie in a cell keep the order of their proofs.
                number = next(number for number, part in parts if has(part, label.first))
                order = (label.order, entry.order, label.first, number)
                found.append(
                    (order, resources.result(root, entry, label, spelling, texts[0], texts[-1]))
                )
    if len(found) == 1:
        return [found[0][1]]
    found.sort(key=lambda item: item[0])
    return list(dict.fromkeys(result for _, result in found))


def _irregular(
    resources: Resources, root: Box, cells: Cells, spelling: str
) -> list[tuple[tuple[int, int, int, int], Result]]:
    found = []
    for number, form in enumerate(resources.lexicon.irregular.get(root, ())):
        for label in resources.irregular_labels(root, form, cells):
            text = resources.irregular.text(root, form, spelling)
            sound = resources.irregular.text(root, form, resources.default)
            result = resources.result(root, form.entry, label, spelling, text, sound)
            # The rows decide which form of a cell is first, whatever classes they name.
            found.append(((label.order, form.entry.order, -1, number), result))
    return found


def why_no_form(resources: Resources, box: Box, cells: Cells, guesses: str) -> str:
    root, categories = resources.alphabet.show(box), resources.categories
    lexicon = resources.lexicon
    roots = lexicon.within(box)
    entries = [e for listed in roots for e in lexicon.written.get(listed, lexicon.entries[listed])]
    regular = bool(entries)
    entries += [form.entry for listed in roots for form in lexicon.irregular.get(listed, ())]
    if entries and not any(entry.cells & cells for entry in entries):
        labels = (label for entry in entries for label in categories.labels(entry.cells, -1))
        listed = ", ".join(dict.fromkeys(label.formula for label in labels))
        cure = (
            "--no-lexicon lifts that" if regular else "a row with no irregular form adds the rest"
        )
        return f"{root} is listed only as {listed}; {cure}"
    if not entries and guesses == "none":
        return f"{root} is not in the lexicon"
    return f"the grammar gives {root} no form there; `dpm explain` says why"
