"""What a lookup returns."""

from __future__ import annotations

from dataclasses import dataclass, field

from dpm.morphology.categories import Label

# The order of a result that no entry of the lexicon gives.
UNLISTED = -1


@dataclass(frozen=True, slots=True)
class Step:
    """One use of a lexical rule: `root` has `form` in `category`, and that makes the next stem.

    In a compound, the listed root `head` follows the form.
    """

    rule: str
    root: str
    category: str
    form: str
    gloss: str | None
    head: str | None = None


@dataclass(frozen=True, slots=True)
class Result:
    """One form of one root.

    `category` is a formula for exactly the result's cells. `root` shows a slot that a word leaves
    open as `(k;ħ)`. `known` is false for a guess. `lemma` is in the spelling of `form`, and None
    where the grammar gives no citation form. `pronunciation` is the form in the default spelling.
    `upos` is the part of speech of CoNLL-U. `steps` lead from a listed word to `root`, where rules
    derive that. `origin` is the root that they start from, or that the lexicon names.
    """

    form: str
    root: str
    category: str
    gloss: str | None
    known: bool
    lemma: str | None
    pronunciation: str
    _label: Label = field(repr=False, compare=False)
    _order: int = field(default=UNLISTED, repr=False, compare=False)
    _paradigm: int = field(default=0, repr=False, compare=False)
    upos: str | None = field(default=None, repr=False)
    steps: tuple[Step, ...] = field(default=(), repr=False)
    origin: str | None = field(default=None, repr=False)


def label_of(result: Result) -> Label:
    """The cells and types behind a result's category, which are no part of the public API."""
    return result._label  # noqa: SLF001


def order_of(result: Result) -> int:
    """The place of a result's entry in the lexicon of its paradigm."""
    return result._order  # noqa: SLF001
