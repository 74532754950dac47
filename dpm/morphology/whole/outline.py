"""What a grammar file says of the whole language: its paradigms, parts, lexical rules and costs.

A category is kept as text, since it may belong to a paradigm of another file.
"""

from __future__ import annotations

from typing import Any, NamedTuple

# The paradigm of the words that do not inflect. It has cells and no clauses.
WORDS = "words"


class Rule(NamedTuple):
    """The forms of known roots in the cells of `source` are roots in the cells of `target`.

    With `cited` they are citation forms there. In a `compound` a listed root follows the form.
    """

    name: str
    source: str
    target: str
    place: str
    compound: bool = False
    new_lemma: bool = False
    cited: bool = False
    cost: int = 0
    spelling: str | None = None


class Price(NamedTuple):
    """A cost of some cells or clitics. It may hold only `side` a word of the category `other`."""

    category: str
    cost: int
    place: str
    side: str = ""
    other: str = ""


class Outline(NamedTuple):
    # The names of the file's paradigms, in order.
    paradigms: list[str]
    # Each other grammar file, as the index of the source that names it, and that name.
    parts: list[tuple[int, str]]
    # For each `names`, the index of its source, and its table of names followed by its wordings.
    names: list[tuple[int, list[str]]]
    rules: list[Rule]
    prices: list[Price]
    # For each principal part, the cells of its form and those that share its stem.
    principal_parts: list[tuple[str, str]]
    # The only spellings in which unlisted roots are sought, if there are any.
    guess_from: list[str]
    # The arguments of the directives with these names.
    open_class: list[str]
    capitalized: list[str]
    conllu_lemma: list[str]
    inflect_in: list[str]
    # The full stops that end no sentence: those of these words, and perhaps those of numbers.
    abbreviations: list[str]
    ordinals: bool

    def dump(self) -> dict[str, Any]:
        rules, prices = ([item._asdict() for item in items] for items in (self.rules, self.prices))
        return {**self._asdict(), "rules": rules, "prices": prices}

    @classmethod
    def load(cls, data: dict[str, Any]) -> Outline:
        return cls(**data)._replace(
            parts=[(source, name) for source, name in data["parts"]],
            names=[(source, files) for source, files in data["names"]],
            rules=[Rule(**rule) for rule in data["rules"]],
            prices=[Price(**price) for price in data["prices"]],
            principal_parts=[(form, stem) for form, stem in data["principal_parts"]],
        )
