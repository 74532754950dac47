"""A grammar's lexical rules, each joined to the paradigms that it reads and feeds.

    :- rule(agent, agent, noun & in_i).

becomes a link from the verb's cells `agent` to the nominal's cells `noun & in_i`. derivation.py
follows links backwards, and ahead.py forwards. docs/internals/lexical-rules.md has an example.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from dpm.errors import FileError, InputError
from dpm.language.costs import UNIT
from dpm.language.paradigms import Paradigm
from dpm.language.routing import Router
from dpm.morphology.whole.outline import Rule


class Link(NamedTuple):
    """The forms of `source` in `forms`, in `spelling`, make roots of `target` in `roots`."""

    rule: Rule
    source: Paradigm
    forms: int
    target: Paradigm
    roots: int
    spelling: str
    cost: int

    def gloss(self, base: str | None) -> str | None:
        """A new lemma does not mean what its base does, so it names its rule."""
        return f"{base}+{self.rule.name}" if base and self.rule.new_lemma else base


def links_of(paradigms: Sequence[Paradigm], router: Router) -> list[Link]:
    """In the order of their declaration. Raises a `FileError` for a rule that cannot be read."""
    links: list[Link] = []
    named: dict[str, Rule] = {}
    for source in paradigms:
        for rule in source.outline.rules:
            first = named.setdefault(rule.name, rule)
            if first.new_lemma != rule.new_lemma:
                raise FileError(
                    f"{rule.place}: the rules named '{rule.name}' must all make a new lemma, or "
                    f"none; the other is at {first.place}"
                )
            forms = source.cells(rule.source)
            forms = forms & source.categories.scope(router.names(rule.source)) or forms
            if forms:
                target, roots = _target(rule, source, router)
                spelling = rule.spelling or source.resources.default
                links.append(Link(rule, source, forms, target, roots, spelling, rule.cost * UNIT))
    return links


def _target(rule: Rule, source: Paradigm, router: Router) -> tuple[Paradigm, int]:
    """Where several paradigms have the names, the rule's own comes first."""
    own = router.names(rule.target) <= source.names
    target = source if own else router.owners(rule.target)[0]
    try:
        if mixture := router.mixture(rule.target):
            raise InputError(mixture)
        if target.plain:
            raise InputError("words that do not inflect have no roots")
        return target, target.categories.read_together(rule.target)
    except InputError as error:
        raise FileError(f"{rule.place}: the rule '{rule.name}' has no target: {error}") from None
