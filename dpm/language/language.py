"""A loaded grammar, as the commands, the workbench and the public `Grammar` all receive it.

It has a session for each paradigm. `parse` gathers a word's analyses from all of them, `likeliest`
orders those by cost for running text, and `generate` asks the paradigms that a category names.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from dpm.errors import InputError
from dpm.language.costs import MISFIT
from dpm.language.paradigms import Paradigm
from dpm.language.stocking import Stocker, assemble
from dpm.lookup.results import Result, label_of
from dpm.lookup.settings import Guesses, Settings
from dpm.lookup.streaming import bounded
from dpm.oracle.build import Display

if TYPE_CHECKING:
    from dpm.language.analyses import Analyser, Costed
    from dpm.language.generation import Generator


class Language:
    """`first` is the session of the first paradigm.

    A grammar is `alone` if that session's results need no others and no new order, and `bare` if
    they need nothing added either.
    """

    def __init__(
        self, settings: Settings, display: Display | None = None, stocker: Stocker | None = None
    ) -> None:
        self.settings, self.stocker = settings, stocker or assemble(settings, display)
        self.paradigms = paradigms = self.stocker.paradigms
        self.router, self.links = self.stocker.router, self.stocker.links
        # A fault in a user's table is told at once, whichever paradigm its row is for.
        for paradigm in paradigms if settings.lexicons else ():
            _ = paradigm.session
        self.first, leading = paradigms[0].session, paradigms[0]
        priced = leading.outline.prices or leading.outline.capitalized or leading.outline.open_class
        self.alone = not (
            paradigms[1:] or self.links or priced or self.first.lexicon_files.remarked
        )
        self._beyond = functools.lru_cache(1 << 8)(self._find_beyond)
        self.bare = self.alone and not leading.profile.universal
        self._as_typed = self.bare and not leading.profile.marks.optional

    def __reduce__(self) -> tuple[Any, ...]:
        return Language, (self.settings,)

    @functools.cached_property
    def quick(self) -> Language:
        """The same grammar, compiled if its lexicon is too large for the interpreter."""
        if self.settings.engine == "compiled" or not self.stocker.large:
            return self
        return Language(self.settings._replace(engine="compiled"), None, self.stocker.compiled)

    @functools.cached_property
    def analyser(self) -> Analyser:
        from dpm.language.analyses import Analyser

        return Analyser(self.paradigms, self.links)

    @functools.cached_property
    def generator(self) -> Generator:
        from dpm.language.generation import Generator

        return Generator(self.paradigms, self.router, self.analyser)

    def paradigm_of(self, result: Result) -> Paradigm:
        return self.analyser.paradigm_of(result)

    def generate(
        self,
        root: str | None = None,
        category: str | None = None,
        lemma: str | None = None,
        spelling: str | None = None,
        guesses: Guesses = "fallback",
    ) -> list[Result]:
        if self.bare and not self.paradigms[0].categories.parts_of_speech:
            return self.first.generate(root, category, lemma, spelling, guesses)
        results = self.forms(root, category, lemma, spelling, guesses)
        return bounded(results, self.first.settings.limits)

    def forms(
        self,
        root: str | None = None,
        category: str | None = None,
        lemma: str | None = None,
        spelling: str | None = None,
        guesses: Guesses = "fallback",
    ) -> Iterator[Result]:
        """The results of `generate`, however many, each made only shortly before it is taken."""
        if self.bare and not self.paradigms[0].categories.parts_of_speech:
            return self.first.forms(root, category, lemma, spelling, guesses)
        if (root is None) == (lemma is None):
            raise InputError("give either a root or a lemma")
        self.first.resources.spelling(spelling)
        found = self.generator.by_paradigm(root, category or "", lemma, spelling, guesses)
        return (result for _, results in found for result in results)

    def parse(
        self,
        word: str,
        spelling: str | None = None,
        guesses: Guesses = "fallback",
        category: str | None = None,
    ) -> list[Result]:
        """The first paradigm's listed results in their own order, and then the rest by cost."""
        if self._as_typed and not category:
            return self.first.parse_as_typed(word, spelling, guesses)
        if marked := self.first.parser.marks.marked(word):
            look_up = functools.partial(self._parse, category=category)
            found = [r for _, r in marked.analyses(look_up, lambda r: r, spelling, guesses)]
            return found if self.alone else self._first_as_typed(found, word, spelling)
        return self._parse(word, spelling, guesses, category)

    def _first_as_typed(self, found: list[Result], word: str, spelling: str | None) -> list[Result]:
        """What the first paradigm reads as typed leads, even if another fits the marks better."""
        first = self.paradigms[0]
        if all(self.paradigm_of(result) is first for result in found):
            return found
        try:
            leading = [each.result for each in self.analyser.listed(word, spelling)[0]]
        except InputError:
            return found
        return sorted(found, key=lambda result: result not in leading)

    def _parse(
        self, word: str, spelling: str | None, guesses: Guesses, category: str | None
    ) -> list[Result]:
        if self.alone and not category:
            results = self.first.parse_as_typed(word, spelling, guesses)
            for result in () if self.bare else results:
                self.analyser.finished(self.paradigms[0], result, spelling)
            return results
        first, others = self._known(word, spelling, category)
        found = first + sorted(others, key=lambda each: each.cost)
        if guesses == "all" or (guesses == "fallback" and not found):
            found += self._guesses(word, spelling, category, found, self.paradigms)
        return [each.result for each in found]

    def _known(
        self, word: str, spelling: str | None, category: str | None
    ) -> tuple[list[Costed], list[Costed]]:
        self.first.resources.spelling(spelling)
        first, *others = self.analyser.listed(word, spelling, self._beyond(category))
        rest = [each for found in others for each in found] + self.analyser.derived(word, spelling)
        if category:
            return self._within(first, category), self._within(rest, category)
        return first, rest

    def _find_beyond(self, category: str | None) -> list[Paradigm]:
        """The paradigms that have no word in a category, and so need not be asked."""
        if not category:
            return []
        self.router.check(category)
        return [p for p in self.paradigms if not self.router.reaches(category, p)]

    def _guesses(
        self,
        word: str,
        spelling: str | None,
        category: str | None,
        known: list[Costed],
        paradigms: Iterable[Paradigm],
    ) -> list[Costed]:
        """A root that rules derive is no guess in those cells."""
        derived = [each.result for each in known if each.result.steps]

        def is_new(guess: Result) -> bool:
            same = (r for r in derived if r.root == guess.root)
            return not any(
                self.paradigm_of(r) is self.paradigm_of(guess)
                and label_of(r).cells & label_of(guess).cells
                for r in same
            )

        paradigms = [p for p in paradigms if p not in self._beyond(category)]
        found = [
            each for each in self.analyser.guessed(word, spelling, paradigms) if is_new(each.result)
        ]
        # The shape of a word tells an open class, as an apostrophe tells a name.
        found.sort(key=lambda each: not self._is_open(each.result))
        return self._within(found, category) if category else found

    def _is_open(self, result: Result) -> bool:
        return bool(label_of(result).cells & self._open_classes.get(self.paradigm_of(result), 0))

    def _within(self, found: list[Costed], category: str) -> list[Costed]:
        return [each for each in found if self.is_in(each.result, category)]

    def is_in(self, result: Result, category: str) -> bool:
        """Whether a result has some cell of a category."""
        label = label_of(result)
        return bool(
            label.cells & self.router.share(category, self.paradigm_of(result), label.clitics)
        )

    def likeliest(
        self, word: str, spelling: str | None, guesses: Guesses, category: str | None = None
    ) -> list[Costed]:
        """A word's analyses in running text, the cheapest first."""
        marked = self.first.parser.marks.marked(word)
        if not marked:
            return self._likeliest(word, spelling, guesses, category)
        look_up = functools.partial(self._likeliest, category=category)
        found = marked.analyses(look_up, lambda each: each.result, spelling, guesses)
        weighed = (each._replace(cost=each.cost + MISFIT * misfit) for misfit, each in found)
        return sorted(weighed, key=lambda each: (not each.result.known, each.cost))

    def _likeliest(
        self, word: str, spelling: str | None, guesses: Guesses, category: str | None
    ) -> list[Costed]:
        from dpm.language.analyses import Costed

        if self.alone and not category:
            return self._by_rarity(self._parse(word, spelling, guesses, None))
        first, others = self._known(word, spelling, category)
        found = first + others
        if guesses == "all" or (guesses == "fallback" and not found):
            found += self._guesses(word, spelling, category, found, self.paradigms)
        elif not found:
            found += self._in_open_classes(word, spelling, category)
        if word == word.lower() != word.upper():
            prices = self.analyser.prices
            found = [
                Costed(cost + prices[self.paradigm_of(r)].in_small_letters(label_of(r)), r)
                for cost, r in found
            ]
        return sorted(found, key=lambda each: each.cost)

    def _by_rarity(self, results: list[Result]) -> list[Costed]:
        """Known roots in rare cells go behind the other known ones. speedups/output.c agrees."""
        from dpm.language.analyses import Costed

        profile = self.paradigms[0].profile
        last = len(profile.rare)
        found = (Costed(profile.rarity(label_of(r).cells) if r.known else last, r) for r in results)
        return sorted(found, key=lambda each: each.cost)

    def _in_open_classes(
        self, word: str, spelling: str | None, category: str | None
    ) -> Iterator[Costed]:
        found = self._guesses(word, spelling, category, [], self._open_classes)
        return (each for each in found if self._is_open(each.result))

    @functools.cached_property
    def _open_classes(self) -> dict[Paradigm, int]:
        return {p: p.cells(*p.outline.open_class) for p in self.paradigms if p.outline.open_class}
