"""A lexicon's forms as pairs of symbols: the analysis above, the form below."""

from __future__ import annotations

import functools
import itertools
import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

from dpm.bits import lowest
from dpm.errors import InputError, note
from dpm.lookup.hints import not_given
from dpm.lookup.resources import Resources
from dpm.lookup.results import label_of
from dpm.lookup.session import Session
from dpm.lookup.tags import tag, tags
from dpm.morphology.formulas import quote
from dpm.morphology.keyboard import composed
from dpm.morphology.regions import Box
from dpm.workbench.render.escapes import printable

# An upper and a lower symbol. The empty text is epsilon.
Pair = tuple[str, str]
Path = tuple[Pair, ...]
# Each state's arcs. State 0 is the start, and the state without arcs is the end.
Network = list[list[tuple[Pair, int]]]


class Stem(NamedTuple):
    """A word up to its last root segment, with all that may follow."""

    pairs: Path
    endings: tuple[Path, ...]
    glosses: tuple[str, ...]


def symbols(text: str) -> list[str]:
    """foma reads a letter and its combining marks as one symbol, whatever is declared."""
    if text.isascii():
        return list(text)
    found: list[str] = []
    for character in text:
        if found and unicodedata.category(character).startswith("M"):
            found[-1] += character
        else:
            found.append(character)
    return found


def paired(upper: str, lower: str) -> Path:
    return tuple(itertools.zip_longest(symbols(upper), symbols(lower), fillvalue=""))


def segment_pairs(name: str, text: str, begun: bool) -> Path:
    """A root's segment over its text, with the dot before it if the root has `begun`."""
    upper = symbols("." + name if begun else name)
    # The dot stands over nothing, unless a combining mark has joined it.
    if begun and upper[0] == ".":
        return ((".", ""), *paired("".join(upper[1:]), text))
    return paired("".join(upper), text)


def tag_reader(resources: Resources) -> Callable[[str], list[str]]:
    """Cuts tags into symbols. The peers match the longest, so a tag is one if no word holds it."""
    texts = itertools.chain(
        resources.alphabet.names, *itertools.chain(*resources.profile.texts.values())
    )
    whole = "+" not in "".join(texts) and all(
        re.fullmatch(r"\+\w+", tag(name)) for name in resources.categories.parents
    )
    return re.compile(r"\+\w+").findall if whole else symbols


class Transducer:
    """Each root segment stands over its own letter, as in a transducer written by hand.

    That keeps the network small, and quick in both directions.
    """

    def __init__(self, session: Session, spelling: str | None) -> None:
        self._session = session
        self._resources = resources = session.resources
        self._spelling = resources.spelling(spelling)
        if not resources.lexicon.entries:
            raise InputError("the lexicon is empty, so there is nothing to export; give --lexicon")
        texts = resources.profile.texts[self._spelling]
        self._written = [{composed(text)[0] for text in options if text} for options in texts]
        self._read_tags = tag_reader(resources)
        self._ending = functools.cache(self._pair_ending)
        self._pairs = functools.cache(paired)

    def stems(self) -> Iterator[Stem]:
        warning = ""
        # Without a category, a root has only the forms of the first part of speech.
        speeches: list[str | None] = [*map(quote, self._resources.categories.parts_of_speech)]
        speeches = speeches or [None]
        for box in self._resources.lexicon.entries:
            root = self._resources.alphabet.show(box)
            found: dict[Path, tuple[dict[Path, None], dict[str, None]]] = {}
            results = [
                result
                for speech in speeches
                for result in self._session.generate(root, speech, None, self._spelling, "none")
            ]
            if box in self._resources.lexicon.irregular:
                warning = warning or not_given(self._session, results, self._spelling)
            for result in results:
                if printable(root + result.form) != root + result.form:
                    shown = printable(f"'{result.form}' of {root}")
                    raise InputError(f"the form {shown} holds a control character")
                stem, rest = self._aligned(box, symbols(result.form))
                endings, glosses = found.setdefault(stem, ({}, {}))
                endings.update((self._ending(rest, text), None) for text in tags(label_of(result)))
                glosses.update({result.gloss: None} if result.gloss else {})
            for stem, (endings, glosses) in found.items():
                yield Stem(stem, tuple(endings), tuple(glosses))
        if warning:
            note(warning)

    def _pair_ending(self, rest: str, text: str) -> Path:
        return (*self._pairs("", rest), *((symbol, "") for symbol in self._read_tags(text)))

    def _aligned(self, box: Box, form: list[str]) -> tuple[Path, str]:
        """Any alignment is right, so each segment just takes the next letter that may be its."""
        stem: Path = ()
        start = 0
        for slot, letter in enumerate(map(lowest, box)):
            written = self._written[letter]
            at = next((i for i in range(start, len(form)) if form[i][0] in written), None)
            begin, end = (start, start) if at is None else (at, at + 1)
            # A segment that is a combining mark makes one symbol with the dot before it.
            dot, name = ("." if slot else ""), self._resources.alphabet.names[letter]
            if symbols(dot + name)[: len(dot)] != list(dot):
                dot, name = "", dot + name
            stem += self._pairs(dot, "".join(form[start:begin]))
            stem += self._pairs(name, "".join(form[begin:end]))
            start = end
        return stem, "".join(form[start:])
