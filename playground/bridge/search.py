"""The search box: a text is tried as a form in any spelling, as a root, and as a gloss."""

from __future__ import annotations

import contextlib
import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from dpm import DpmError, Result
from dpm.language.language import Language
from dpm.language.names.describer import Describer
from dpm.language.paradigms import Paradigm
from dpm.language.text.reading import TextReader
from dpm.lookup.generation import forms_of
from dpm.morphology.irregular import Entry
from dpm.morphology.regions import Box, roots_in, size

_MOST_ENTRIES = 20
# What people type between the letters of a root, with the Hebrew hyphen and the Arabic stroke.
_BETWEEN_LETTERS = re.compile(r"[\s\-\u05be\u0640]+")


class _Listed(NamedTuple):
    cost: int
    paradigm: Paradigm
    root: Box
    entry: Entry


def search(reader: TextReader, describer: Describer, query: str) -> list[Result]:
    language, found = reader.language, reader.results(query, "word")
    seen = {(result.gloss, result.root) for result in found}
    for matches in (_of_root(describer, query), _of_gloss(language, query)):
        for word in matches[:_MOST_ENTRIES]:
            for result in _cited(language, word):
                if (result.gloss, result.root) not in seen:
                    seen.add((result.gloss, result.root))
                    found.append(result)
    return found


@functools.cache
def _words(language: Language) -> list[_Listed]:
    """Every entry of every paradigm, the commonest first."""
    found = []
    for paradigm in language.paradigms:
        lexicon, costs = paradigm.session.resources.lexicon, paradigm.session.lexicon_files.costs
        for root, entries in lexicon.entries.items():
            own = lexicon.written.get(root, entries)
            own = own or [form.entry for form in lexicon.irregular.get(root, ())]
            found += [_Listed(costs[entry.order], paradigm, root, entry) for entry in own]
    return sorted(found, key=lambda word: word.cost)


def _of_root(describer: Describer, query: str) -> list[_Listed]:
    """The words that have the root, or whose origin it is."""
    language, boxes = describer.language, dict[Paradigm, Box]()
    for paradigm in (p for p in language.paradigms if not p.plain):
        with contextlib.suppress(DpmError):
            boxes[paradigm] = paradigm.resources.alphabet.read(_BETWEEN_LETTERS.sub(".", query))
    roots = {(p, root) for p, box in boxes.items() if size(box) < 100 for root in roots_in(box)}
    spelled = functools.cache(describer.spelled)
    origins = {spelled(p.resources.alphabet.show(root)) for p, root in roots}

    def has_origin(word: _Listed) -> bool:
        origin = word.paradigm.remark(word.entry.order).get("origin")
        return bool(origin) and spelled(origin) in origins

    words = _words(language) if roots else []
    own = [word for word in words if (word.paradigm, word.root) in roots]
    return own + list(filter(has_origin, words))


def _of_gloss(language: Language, query: str) -> list[_Listed]:
    """Those that mean just that, and then those with it among their words."""
    wanted = query.casefold().removeprefix("to ")
    among = re.compile(rf"\b{re.escape(wanted)}\b(?!\+)")
    words = [word for word in _words(language) if among.search((word.entry.gloss or "").casefold())]
    return sorted(words, key=lambda word: (word.entry.gloss or "").casefold() != wanted)


def _cited(language: Language, word: _Listed) -> Iterator[Result]:
    """The entry's form in a dictionary, or else its first."""
    resources, cells = word.paradigm.session.resources, word.entry.cells
    cells = cells & resources.categories.scheme.citation or cells
    for result in forms_of(resources, word.root, cells, resources.default):
        if result.gloss == word.entry.gloss:
            yield language.analyser.finished(word.paradigm, result, resources.default).result
            return
