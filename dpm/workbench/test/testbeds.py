"""What a test looks its forms up in: one paradigm, alone or as a part of its language."""

from __future__ import annotations

import functools

from dpm.bits import union
from dpm.cells import Cells
from dpm.errors import InputError
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.lookup.generation import why_no_form
from dpm.lookup.results import Result
from dpm.lookup.session import Session
from dpm.lookup.settings import Guesses
from dpm.morphology.keyboard import visible
from dpm.morphology.regions import Box, size


class Testbed:
    """A paradigm with its own lexicon, and no rules."""

    def __init__(self, session: Session) -> None:
        self.session, self.resources = session, session.resources
        self.generate = functools.lru_cache(64)(self._generate)

    def shown(self, root: str) -> str:
        """A typed root as it is printed. Raises an `InputError` for one that cannot be tested."""
        alphabet = self.resources.alphabet
        if size(box := alphabet.read(root)) > 1:
            raise InputError(f"the root {alphabet.show(box)} is open; choose one")
        return alphabet.show(box)

    def _box(self, root: str) -> Box:
        return self.resources.alphabet.read(root)

    def knows(self, root: str, cells: Cells) -> bool:
        return size(box := self._box(root)) == 1 and any(self.session.entries_of(box))

    def listed_cells(self, root: str) -> Cells | None:
        """Those of all of a root's entries, if it has several."""
        lexicon, box = self.resources.lexicon, self._box(root)
        return lexicon.cells(box) if len(lexicon.entries.get(box, ())) > 1 else None

    def _generate(self, root: str, category: str, spelling: str) -> list[Result]:
        return self.session.generate(root, category, spelling=spelling)

    def parse(self, form: str, guesses: Guesses) -> list[Result]:
        return self.session.parse(form, guesses=guesses)

    def is_of(self, result: Result, root: str) -> bool:
        outer, box = self._box(result.root), self._box(root)
        return len(outer) == len(box) and all(a & b for a, b in zip(outer, box, strict=True))

    def is_sought(self, result: Result, spelling: str) -> bool:
        """Whether `parse` is meant to find a generated form at all."""
        return True

    def why_no_form(self, root: str, cells: Cells) -> str:
        cause = why_no_form(self.resources, self._box(root), cells, "all")
        return cause.partition("; `dpm explain`")[0]


class _InLanguage(Testbed):
    def __init__(self, language: Language, paradigm: Paradigm) -> None:
        super().__init__(paradigm.session)
        self._language, self._paradigm = language, paradigm

    def _own(self, results: list[Result]) -> list[Result]:
        return [r for r in results if self._language.paradigm_of(r) is self._paradigm]

    def _known(self, root: str, category: str, spelling: str, guesses: Guesses) -> list[Result]:
        places = self._language.generator.by_paradigm(root, category, None, spelling, guesses)
        return next((list(found) for at, found in places if at == (self._paradigm, category)), [])


class _Inflected(_InLanguage):
    """Its roots may be derived too."""

    def knows(self, root: str, cells: Cells) -> bool:
        box = self._box(root)
        listed = union(entry.cells for some in self.session.entries_of(box) for entry in some)
        if listed and cells & self._paradigm.speech_of(listed):
            return True
        with self.session.lock:
            derived = self._language.analyser.deriver.derived(self._paradigm, box)
        return any(known.cells & cells for known in derived)

    def _generate(self, root: str, category: str, spelling: str) -> list[Result]:
        found = self._known(root, category, spelling, "fallback")
        # That the root is a known word of another paradigm is nothing to this test.
        return found or super()._generate(root, category, spelling)

    def parse(self, form: str, guesses: Guesses) -> list[Result]:
        known = self._own(self._language.parse(form, guesses="none"))
        if guesses == "none" or (known and guesses == "fallback"):
            return known
        return known + [r for r in super().parse(form, "all") if not r.known]

    def is_sought(self, result: Result, spelling: str) -> bool:
        categories = self._paradigm.categories
        cells = union(held for _, held in self.resources.read(result.category))
        if result.known:
            return bool(cells & categories.words)
        reader = self.resources.profile.reader(spelling)
        # A root that is listed as another part of speech is no guess.
        return (
            bool(cells & categories.guessable)
            and reader in self.session.parser.guessed_in
            and not super().knows(result.root, cells)
        )


class _Plain(_InLanguage):
    """The words that do not inflect. Their root is their lemma."""

    def shown(self, root: str) -> str:
        if not visible(root):
            raise InputError("the root is empty")
        return visible(root)

    def knows(self, root: str, cells: Cells) -> bool:
        return True

    def listed_cells(self, root: str) -> Cells | None:
        return None

    def _generate(self, root: str, category: str, spelling: str) -> list[Result]:
        return self._known(root, category, spelling, "none")

    def parse(self, form: str, guesses: Guesses) -> list[Result]:
        try:
            return self._own(self._language.parse(form, guesses="none"))
        except InputError:
            return []

    def is_of(self, result: Result, root: str) -> bool:
        words = self._paradigm.plain_words
        return not set(words.get(result.root, ())).isdisjoint(words.get(visible(root), ()))

    def why_no_form(self, root: str, cells: Cells) -> str:
        return f"the lexicon has no such form of '{visible(root)}'"


def testbed_of(language: Language, paradigm: Paradigm) -> Testbed:
    if language.alone and not paradigm.categories.parts_of_speech:
        return Testbed(paradigm.session)
    return (_Plain if paradigm.plain else _Inflected)(language, paradigm)
