"""Results with clitics: putting them on a host's result, and taking a word apart again."""

from __future__ import annotations

import dataclasses
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from dpm.lookup.resources import Resources
from dpm.lookup.results import Result, label_of
from dpm.morphology.clitics.attachment import Clitic, Cluster
from dpm.morphology.formulas import quote
from dpm.morphology.keyboard import STRETCHERS, decomposed


def cliticized(host: Result, cluster: Cluster, spelling: str, resources: Resources) -> Result:
    """A host's result in the spelling `spelling`, as that of the whole word."""
    if not cluster.clitics:
        return host
    formula = "&".join([*map(quote, cluster.tags), host.category])
    printed, default = resources.printed, resources.default
    return dataclasses.replace(
        host,
        form=printed(cluster.attach(host.form, spelling), spelling),
        category=formula,
        pronunciation=printed(cluster.attach(host.pronunciation, default), default),
        _label=label_of(host)._replace(formula=formula, clitics=cluster.tags),
    )


class WordPart(NamedTuple):
    """A part of a word, and the spelling that it was found in. The host has no `clitic`."""

    text: str
    clitic: Clitic | None
    spelling: str


def pieces(word: str, cluster: Cluster, readings: Iterable[tuple[str, str]]) -> list[WordPart]:
    """A word cut into its clitics and its host, given the spellings and texts that it reads as.

    The cuts fall between letters, so the pieces make up the word as it was typed.
    """
    for spelling, text in readings:
        if (counts := _counts(text, cluster.inwards, spelling)) is not None:
            break
    else:
        return [WordPart(word, None, "")]
    letters = _letters(word)
    before: list[WordPart] = []
    after: list[WordPart] = []
    for clitic, count in zip(cluster.inwards, counts, strict=True):
        count = min(count, len(letters) - 1)
        cut = len(letters) - count if clitic.follows else count
        left, right = letters[:cut], letters[cut:]
        if clitic.follows:
            letters, after = left, [WordPart("".join(right), clitic, spelling), *after]
        else:
            letters, before = right, [*before, WordPart("".join(left), clitic, spelling)]
    return [*before, WordPart("".join(letters), None, spelling), *after]


def _counts(word: str, clitics: list[Clitic], spelling: str) -> list[int] | None:
    """How many letters each clitic takes. What it adds beyond its usual text is the host's."""
    if not clitics:
        return []
    clitic = clitics[0]
    for host, (edge, joined) in clitic.detach(word, spelling):
        if (rest := _counts(host, clitics[1:], spelling)) is not None:
            usual = clitic.citation(spelling)
            whole = usual and (joined.endswith if clitic.follows else joined.startswith)(usual)
            added = len(_letters(joined)) - len(_letters(edge))
            return [len(_letters(usual)) if whole else max(added, 1), *rest]
    return None


def _letters(text: str) -> list[str]:
    """Each letter with the marks and invisible characters that follow it."""
    letters: list[str] = []
    for character in text:
        kind = unicodedata.category(decomposed(character)[0])
        if letters and (kind[0] == "M" or kind == "Cf" or character in STRETCHERS):
            letters[-1] += character
        else:
            letters.append(character)
    return letters
