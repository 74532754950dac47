"""The table that one result stands in, headed in plain words and with that result marked."""

from __future__ import annotations

from dpm.language.names.describer import Describer
from dpm.lookup.results import Result, label_of
from dpm.lookup.settings import Guesses
from dpm.morphology.categories import Categories
from dpm.morphology.formulas import quote
from dpm.workbench.paradigm.axes import Layout, axes, layout
from dpm.workbench.paradigm.tables import Conjugation
from dpm.workbench.render.grids import Grid


def tables_of(describer: Describer, result: Result, spelling: str) -> list[Grid]:
    """A word that has just one form has none."""
    language = describer.language
    paradigm, label = language.paradigm_of(result), label_of(result)
    categories = paradigm.categories
    shape = _layout(categories, *describer.directions(result))
    own = categories.types_of(label.first)
    # On the axes that are not laid out, the table keeps to the word's own type, or else the first.
    # Only the rivals are ruled out, since an axis need not apply to every cell of the table.
    fixed = [next((name for name in axis if name in own), axis[0]) for axis in shape.tables]
    rivals = [name for axis in shape.tables for name in axis if name not in fixed]
    wanted = [name for name in own if name in categories.parts_of_speech]
    # A guess has the forms of every class, unless it is held to one that gave the word.
    if not result.known:
        wanted += [name for name in own if name in categories.scheme.classes]
    formula = "&".join([*map(quote, wanted), *("~" + quote(name) for name in rivals)])
    guesses: Guesses = "none" if result.known else "all"
    forms = [
        form
        for form in language.generate(result.root, formula, None, spelling, guesses)
        if language.paradigm_of(form) is paradigm and _same_word(form, result)
    ]
    if len({form.form for form in forms}) < 2:
        return []
    headings = describer.headings(paradigm)
    conjugation = Conjugation(
        paradigm.resources,
        categories.read(formula),
        headings=headings,
        marked=label.cells,
        shape=shape._replace(tables=[]),
    )
    grids = conjugation.grids(forms)
    about = ", ".join(headings[name] for name in fixed if name in headings and name in own)
    lemma = next((form.lemma for form in forms if form.gloss == result.gloss), result.lemma)
    title = ": ".join(filter(None, [lemma, about]))
    return [grid._replace(title="" if number else title) for number, grid in enumerate(grids)]


def _same_word(form: Result, result: Result) -> bool:
    """A derived stem comes with the gloss of its likeliest derivation, whichever the word had."""
    derived = bool(form.steps and result.steps)
    return form.known == result.known and (derived or form.gloss == result.gloss)


def _layout(categories: Categories, across: list[str], down: list[str]) -> Layout:
    """The axes that have those types run across and down, and the others stay as in the word."""
    if not across and not down:
        return layout(categories)
    every = axes(categories)
    columns, rows = (
        [axis for name in names for axis in every if name in axis] for names in (across, down)
    )
    return Layout([axis for axis in every if axis not in columns + rows], columns, rows)
