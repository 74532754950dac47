"""Warnings of what a grammar with several paradigms or with rules would get wrong in silence."""

from __future__ import annotations

from collections.abc import Iterator

from dpm.bits import union
from dpm.language.listings import TableRows
from dpm.language.paradigms import Paradigm
from dpm.language.rules import Link
from dpm.mcuf import ast
from dpm.mcuf.program import Program
from dpm.morphology.keyboard import composed, decomposed


def unreadable_stems(link: Link) -> Iterator[str]:
    """A rule takes the letters of a form for the names of segments, so *š* is never ʃ."""
    rule, source = link.rule, link.source.profile
    if rule.cited or link.source.plain:
        return
    names = set(map(decomposed, link.target.profile.letters))
    for letter, texts in zip(source.letters, source.texts[link.spelling], strict=True):
        written = [decomposed(text) for text in texts if any(map(str.isalpha, text))]
        if written and {*names, decomposed(letter)}.isdisjoint(written):
            yield (
                f"{rule.place}: warning: the rule '{rule.name}' cannot make a root with "
                f"{letter}, since {link.spelling} writes it '{composed(written[0])}', which is no "
                "segment; declare `:- spelling(plain).` and give the rule spelling(plain)"
            )
            return


def unread_stems(paradigm: Paradigm, links: list[Link], program: Program) -> Iterator[str]:
    """The forms of `stems` are no words, so without a rule they are never seen."""
    read = union(link.forms for link in links if link.source is paradigm)
    # A citation form is of use as it is, since roots are fitted to it.
    read |= paradigm.profile.scheme.citation
    for term in (term for call in program.directives["stems"] for term in call.arguments):
        name = ast.show(term)
        cells = paradigm.cells(name) & ~paradigm.profile.scheme.gaps
        if cells and not cells & read:
            yield (
                f"{term.place}: warning: no rule reads the stems `{name}` of {paradigm.name}, so "
                "they make no words; add a `rule` for them, or take them out of `stems`"
            )


def uncited(paradigm: Paradigm, listings: list[TableRows]) -> Iterator[str]:
    """Without a citation cell a lemma is read as a root, so that its ending would stay on."""
    if paradigm.profile.scheme.citation:
        return
    for listing in listings:
        if listing.fitted:
            yield (
                f"{listing.name}:{min(listing.fitted)}: warning: the lemmas of {paradigm.name} are "
                "read as roots, since `citation` names none of its cells; add one, as in "
                "`:- citation(sg ; present).`"
            )
