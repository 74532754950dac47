"""What a lookup returns."""

from __future__ import annotations

from dataclasses import dataclass, field

from dpm.morphology.categories import Label


@dataclass(frozen=True, slots=True)
class Result:
    """One form of one root.

    `category` is a formula for exactly the result's cells. `root` shows a slot that a word leaves
    open as `(k;ħ)`. `known` is false for a guess. `lemma` is in the spelling of `form`, and None
    where the grammar gives no citation form. `pronunciation` is the form in the default spelling.
    """

    form: str
    root: str
    category: str
    gloss: str | None
    known: bool
    lemma: str | None
    pronunciation: str
    _label: Label = field(repr=False, compare=False)


def label_of(result: Result) -> Label:
    """The cells and types behind a result's category, which are no part of the public API."""
    return result._label  # noqa: SLF001
