"""Keeping words apart that would share a root.

The forms of the Turkish o 'that' are ona and onu, so its best root is o.n, with an irregular lemma.
But that row would take the place of on 'ten'. So the word with irregular rows gets another root.
"""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from dpm.bits import union
from dpm.cells import Cells
from dpm.errors import InputError, LimitError
from dpm.language.paradigms import Paradigm
from dpm.lookup.inflection import Inflector
from dpm.morphology.regions import Box
from dpm.workbench.learn.evidence import Attested, Headword
from dpm.workbench.learn.fitting import Fit, Fitter

Fitted = tuple[Headword, list[Fit]]


class _Claim(NamedTuple):
    """An entry's use of a root. `cells` are those of its lexeme in any class."""

    name: str
    fit: Fit
    cells: Cells

    def harms(self, other: _Claim) -> bool:
        """Whether its irregular rows would block the other's lemma, or a form that it must have."""
        if self.name == other.name or not self.cells & other.cells:
            return False
        odd = self.fit.unexplained
        if not self.fit.cites or (odd and self.name.casefold() == other.name.casefold()):
            return True
        theirs = [*other.fit.explained, *other.fit.unexplained]
        return any(_differ(form, theirs) for form in odd)


def _differ(form: Attested, others: list[Attested]) -> bool:
    return any(other.cells & form.cells and other.form != form.form for other in others)


def kept_apart(
    fitted: list[Fitted], fitter: Fitter, paradigm: Paradigm, inflector: Inflector
) -> list[Fitted]:
    """The words in their order. Those with fewer irregular rows have the first choice of a root."""
    kinds, categories = inflector.guesser.kinds.all, paradigm.categories
    claims: dict[Box, list[_Claim]] = {}

    def claims_of(word: Headword, fits: list[Fit]) -> list[tuple[Box, _Claim]]:
        return [
            (fit.lexeme.root, _Claim(word.name, fit, categories.meet(kinds[fit.lexeme.kind].types)))
            for fit in fits
            if fit.lexeme
        ]

    def is_taken(root: Box, claim: _Claim) -> bool:
        if any(claim.harms(other) or other.harms(claim) for other in claims.get(root, ())):
            return True
        listed = union(entry.cells for entry in paradigm.session.entries_of(root)[0])
        if claim.fit.cites or not listed & claim.cells:
            return False
        with suppress(InputError, LimitError):
            return all(sense.root != root for sense in inflector.senses(claim.name, "none"))
        return True

    def oddness(at: int) -> tuple[bool, int]:
        fits = fitted[at][1]
        return not all(fit.cites for fit in fits), sum(len(fit.unexplained) for fit in fits)

    found = list(fitted)
    for at in sorted(range(len(fitted)), key=oddness):
        (word, fits), barred = fitted[at], set[Box]()
        while word.root is None and (
            taken := {root for root, claim in claims_of(word, fits) if is_taken(root, claim)}
        ):
            barred |= taken
            fits = list(fitter.fit(word, barred))
        found[at] = word, fits
        for root, claim in claims_of(word, fits):
            claims.setdefault(root, []).append(claim)
    return found
