"""The forms of a root or a lemma, in whichever paradigms know it.

The paradigms that the category names are asked for known words, listed or derived. If they have
none, the other parts of speech are asked, and only then is the word guessed. So where nouns come
first, `pl` of a listed adjective gives that adjective's plural, and not that of a guessed noun.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from dpm.bits import union
from dpm.errors import InputError
from dpm.language.analyses import Analyser
from dpm.language.derivation import Known
from dpm.language.paradigms import Paradigm
from dpm.language.routing import Router
from dpm.lookup.cliticized import cliticized
from dpm.lookup.generation import forms_of
from dpm.lookup.results import Result, label_of
from dpm.lookup.settings import Guesses
from dpm.lookup.streaming import bounded
from dpm.morphology.formulas import quote
from dpm.morphology.keyboard import visible
from dpm.morphology.regions import size


class Scoped(NamedTuple):
    """A paradigm, and a category as it reads one."""

    paradigm: Paradigm
    category: str


class _Request(NamedTuple):
    root: str | None
    lemma: str | None
    spelling: str | None


class _Found(NamedTuple):
    """The results of a place that has some. Those after the first are made as they are taken."""

    place: Scoped
    first: Result
    rest: Iterator[Result]

    def results(self) -> Iterator[Result]:
        return itertools.chain([self.first], self.rest)


def _if_found(place: Scoped, results: Iterable[Result]) -> list[_Found]:
    rest = iter(results)
    return [_Found(place, first, rest) for first in itertools.islice(rest, 1)]


class Generator:
    def __init__(self, paradigms: Sequence[Paradigm], router: Router, analyser: Analyser) -> None:
        self._paradigms, self._router, self._analyser = paradigms, router, analyser
        self._limits = paradigms[0].source.limits

    def by_paradigm(
        self,
        root: str | None,
        category: str,
        lemma: str | None,
        spelling: str | None,
        guesses: Guesses,
    ) -> list[tuple[Scoped, Iterator[Result]]]:
        """A word that is known only as another part of speech goes before a guess.

        Each place has some result. The others are made as they are taken.
        """
        meant = [Scoped(paradigm, category) for paradigm in self._router.owners(category)]
        if fault := self._router.mixture(category):
            raise InputError(fault)
        # A fault of the category is the first owner's to tell, whatever the root.
        meant[0].paradigm.resources.read(category)

        ask = functools.partial(self._ask, _Request(root, lemma, spelling))
        found = ask(meant, "none")
        if not found or not category.strip():
            others = ask(list(self._other_places(category)), "none")
            weak = others and all(self._is_on_a_word(each.first) for each in others)
            if weak and not found and guesses == "fallback":
                found = ask(meant, "fallback")
            found += others
        if guesses == "all" or (guesses == "fallback" and not found):
            found = self._with_guesses(found, ask(meant, guesses))
            if root is not None and not found:
                found = _if_found(meant[0], self._anew(meant[0], root, spelling))
        elif not found and root is not None and not meant[0].paradigm.plain:
            # A root that cannot be read is an error, and not just unknown.
            meant[0].paradigm.resources.alphabet.read(root)
        return [(each.place, each.results()) for each in found]

    def _ask(self, request: _Request, places: Sequence[Scoped], mode: Guesses) -> list[_Found]:
        """It is an error if no place can read what is to be guessed."""
        found, faults = [], []
        for place in places:
            try:
                found += _if_found(place, self._forms(place, *request, mode))
            except InputError as error:
                faults.append(error)
        if faults and len(faults) == len(places) and mode != "none":
            raise faults[0]
        return found

    def _with_guesses(self, known: list[_Found], guessed: list[_Found]) -> list[_Found]:
        """A form that is known is not guessed as well."""
        held = [(each.place, bounded(each.results(), self._limits)) for each in known]
        forms = {(r.root, r.form) for _, results in held for r in results}
        found = [each for place, results in held for each in _if_found(place, results)]
        for each in guessed:
            new = (r for r in each.results() if not (r.known or (r.root, r.form) in forms))
            found += _if_found(each.place, new)
        return found

    def _anew(self, place: Scoped, root: str, spelling: str | None) -> Iterator[Result]:
        """A root that is listed only as other parts of speech is guessed in this one."""
        paradigm, category = place
        if paradigm.plain or not paradigm.categories.parts_of_speech[1:]:
            return
        box, shown = paradigm.resources.alphabet.read(root), paradigm.resources.spelling(spelling)
        entries = paradigm.session.entries_of(box) if size(box) == 1 else ()
        if not (listed := union(entry.cells for some in entries for entry in some)):
            return
        bare = paradigm.unstocked.bare()
        for cluster, cells in paradigm.resources.read(category):
            with paradigm.session.lock:
                hosts = forms_of(bare, box, cells & ~paradigm.speech_of(listed), shown)
            for host in hosts:
                result = cliticized(host, cluster, shown, bare)
                yield self._analyser.finished(paradigm, result, shown).result

    def _is_on_a_word(self, result: Result) -> bool:
        """Whether its root is known only as a form of a word, which keeps no guess out."""
        if not result.steps:
            return False
        paradigm, cells = self._analyser.source_of(result.steps[-1])
        return bool(cells & paradigm.categories.words)

    def _other_places(self, category: str) -> Iterator[Scoped]:
        """The other parts of speech that have the names of a category that names none."""
        if self._router.names_speech(category) or "~" in category:
            return
        names, owners = self._router.names(category), self._router.owners(category)
        for paradigm in (p for p in self._paradigms if names <= p.names):
            if paradigm not in owners:
                yield Scoped(paradigm, category)
            elif (
                paradigm.categories.unsaid
                and paradigm.categories.scope(names) != paradigm.categories.all
            ):
                for name in map(quote, paradigm.categories.parts_of_speech[1:]):
                    yield Scoped(paradigm, f"{name}&({category})" if category.strip() else name)

    def _forms(
        self,
        place: Scoped,
        root: str | None,
        lemma: str | None,
        spelling: str | None,
        mode: Guesses,
    ) -> Iterable[Result]:
        paradigm, category = place
        session, shown = paradigm.session, paradigm.resources.spelling(spelling)
        if paradigm.plain:
            boxes = paradigm.plain_words.get(visible(root or lemma or ""), ())
            roots = map(paradigm.resources.alphabet.show, boxes)
            results: Iterable[Result] = (
                r for text in roots for r in session.forms(text, category, None, shown, "none")
            )
        elif lemma is None or paradigm.categories.scheme.citation or not paradigm.number:
            results = session.forms(root, category, lemma, shown, mode)
        else:
            return []
        results = (self._analyser.finished(paradigm, result, shown).result for result in results)
        if mode != "none" or paradigm.plain:
            return results
        with session.lock:
            if lemma is None:
                known = self._analyser.deriver.derived(
                    paradigm, paradigm.resources.alphabet.read(root or "")
                )
            else:
                known = self.derived_lemmas(paradigm, lemma)
                cited = _if_found(place, results)
                results = cited[0].results() if cited else self._uncited(place, lemma, shown)
            return itertools.chain(results, self._derived(place, known, shown) if known else ())

    def uncited_lemmas(self, paradigm: Paradigm, lemma: str, spelling: str | None) -> list[Result]:
        """The lemma as a form of each word that has it and no citation cell, such as 'scissors'."""
        if not paradigm.session.lexicon_files.remarked:
            return []
        parses = paradigm.session.parse(lemma, spelling, "none")
        finished = (self._analyser.finished(paradigm, r, spelling).result for r in parses)
        return list({(r.root, r.gloss): r for r in finished if r.lemma == r.form}.values())

    def _uncited(self, place: Scoped, lemma: str, spelling: str) -> list[Result]:
        return [
            result
            for cited in self.uncited_lemmas(place.paradigm, lemma, None)
            for result in self._forms(place, cited.root, None, spelling, "none")
            if result.gloss == cited.gloss
        ]

    def derived_lemmas(self, paradigm: Paradigm, lemma: str) -> list[Known]:
        """The derived roots whose citation form is `lemma`."""
        deriver, session = self._analyser.deriver, paradigm.session
        cited = paradigm.categories.scheme.citation
        cited &= deriver.targets.get(paradigm, cited & ~cited)
        found = []
        for name, text in session.parser.open_readings(lemma) if cited else ():
            for root, held in session.winners.roots(text, name, cited).items():
                found += [known for known in deriver.derived(paradigm, root) if known.cells & held]
        return sorted(dict.fromkeys(found), key=lambda known: known.cost)

    def _derived(self, place: Scoped, known: Sequence[Known], spelling: str) -> list[Result]:
        """Each form once, by the cheapest of the derivations that give it."""
        paradigm, analyser = place.paradigm, self._analyser
        forms: dict[tuple[str, str], Result] = {}
        for cluster, cells in paradigm.resources.read(place.category):
            hosts = [
                each for one in known for each in analyser.forms(paradigm, one, cells, spelling)
            ]
            hosts.sort(key=lambda each: label_of(each.result).order)
            for each in hosts:
                result = analyser.cliticized(each, cluster, spelling).result
                forms.setdefault((result.form, result.category), result)
        return list(forms.values())
