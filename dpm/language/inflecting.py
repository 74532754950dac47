"""From a lemma and UniMorph's features to one form, in whichever paradigm has those features."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from dpm.errors import InputError, clipped
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.lookup.inflection import Inflector, Sense
from dpm.lookup.results import label_of
from dpm.morphology.keyboard import composed, visible

_LISTED, _DERIVED, _GUESSED = range(3)


class Inflections:
    """A listed word goes before a derived one, and that before a guess, across all paradigms."""

    def __init__(self, language: Language) -> None:
        self._language = language
        tagged = [p for p in language.paradigms if p.profile.scheme.unimorph]
        # Without any features, the first paradigm says so.
        self.tagged = tagged or language.paradigms[:1]
        self.inflector = functools.cache(lambda paradigm: Inflector(paradigm.session))
        self.readers = functools.lru_cache(1 << 12)(self._readers)
        self.senses = functools.lru_cache(1 << 12)(self._ranked)

    def _readers(self, features: str) -> list[Paradigm]:
        """The paradigms that have the features. If none has, the nearest says why."""
        found, faults, known = [], [], set[str]()
        typed = set(features.strip().upper().split(";"))
        for paradigm in self.tagged:
            inflector = self.inflector(paradigm)
            try:
                inflector.bundles.read(inflector.clitics(features)[1])
                found.append(paradigm)
            except InputError as error:
                tags = {
                    tag for text, _ in paradigm.profile.scheme.unimorph for tag in text.split(";")
                }
                faults.append((len(tags & typed), error))
                known |= tags
        if not found:
            if typed <= known and all(count < len(typed) for count, _ in faults):
                mixed = clipped(features.strip())
                raise InputError(f"the features '{mixed}' belong to different parts of speech")
            raise max(faults, key=lambda fault: fault[0])[1]
        return found

    def inflect(self, lemma: str, features: str, spelling: str | None, guesses: str) -> str | None:
        self._language.first.resources.spelling(spelling)
        if self._language.alone:
            return self.inflector(self.tagged[0]).inflect(lemma, features, spelling, guesses)
        readers = self.readers(features)
        for paradigm in (paradigm for paradigm in readers if paradigm.plain):
            if form := self._plain(paradigm, lemma, features, spelling):
                return form
        inflecting = tuple(paradigm for paradigm in readers if not paradigm.plain)
        for paradigm, sense in self.senses(lemma, inflecting, guesses):
            try:
                with paradigm.session.lock:
                    form = self.inflector(paradigm).form_of([sense], lemma, features, spelling)
            except InputError:
                # A mere guess does not make features vague that an earlier paradigm has.
                if sense.known or paradigm is inflecting[0]:
                    raise
                continue
            if form:
                return form
        return None

    def _plain(
        self, paradigm: Paradigm, lemma: str, features: str, spelling: str | None
    ) -> str | None:
        analyser, cells = self._language.analyser, self.inflector(paradigm).bundles.cells(features)
        for root in paradigm.plain_words.get(visible(lemma), ()):
            name = paradigm.resources.alphabet.show(root)
            for shown in [spelling] if spelling else paradigm.resources.spellings:
                for result in paradigm.session.generate(name, None, None, shown, "none"):
                    spelled = analyser.finished(paradigm, result, shown).result.lemma
                    if label_of(result).cells & cells and (spelling or spelled == visible(lemma)):
                        return result.form
        return None

    def _ranked(
        self, lemma: str, paradigms: tuple[Paradigm, ...], guesses: str
    ) -> list[tuple[Paradigm, Sense]]:
        # A phrase is a name only if its last word is: Türk kahvesi is none.
        initial = lemma.strip().rpartition(" ")[2][:1]
        found, faults, capital = [], [], initial != initial.lower()
        small = lemma == lemma.lower() != lemma.upper()
        for paradigm in paradigms:
            try:
                with paradigm.session.lock:
                    senses = self._in_one(paradigm, lemma, guesses)
            except InputError as error:
                faults.append(error)
                continue
            names = paradigm.cells(*paradigm.outline.capitalized)
            for source, sense in senses:
                is_name = not sense.cells & paradigm.categories.words & ~names
                if not (is_name and small and source != _LISTED):
                    rank = is_name and small, source, is_name != capital
                    found.append((rank, paradigm, sense))
        if faults and len(faults) == len(paradigms):
            raise faults[0]
        found.sort(key=lambda item: item[0])
        return [(paradigm, sense) for _, paradigm, sense in found]

    def _in_one(self, paradigm: Paradigm, lemma: str, guesses: str) -> list[tuple[int, Sense]]:
        """The inflector's own order stands, with the derived words before its first guess."""
        senses = self.inflector(paradigm).senses(lemma, guesses)
        count = next((n for n, sense in enumerate(senses) if not sense.known), len(senses))
        found = [(_LISTED if n < count else _GUESSED, sense) for n, sense in enumerate(senses)]
        found += [(_LISTED, sense) for sense in (() if count else self._uncited(paradigm, lemma))]
        for known in self._language.generator.derived_lemmas(paradigm, lemma):
            cited = known.cells & paradigm.categories.scheme.citation
            spelling = paradigm.resources.default
            text = next(iter(paradigm.session.winners.forms(known.root, cited, spelling)), "")
            found.append(
                (_DERIVED, Sense(known.root, known.cells, False, spelling, composed(text)))
            )
        if guesses == "fallback" and count and paradigm.categories.parts_of_speech[1:]:
            # A listed word may be of another part of speech than the features ask for.
            more = self.inflector(paradigm).senses(lemma, "all")
            listed = paradigm.speech_of(senses[0].cells)
            found += [(_GUESSED, s) for s in more if not s.known and not s.cells & listed]
        return found

    def _uncited(self, paradigm: Paradigm, lemma: str) -> Iterator[Sense]:
        strict = self.inflector(paradigm).guesser.strict_reading(lemma)
        spelling = strict[0] if strict else None
        for result in self._language.generator.uncited_lemmas(paradigm, lemma, spelling):
            if not strict or result.form == composed(strict[1]):
                root = paradigm.resources.alphabet.read(result.root)
                cells = paradigm.categories.lexemes(label_of(result).cells)
                shown = spelling or self._language.analyser.spelling_of(result)
                yield Sense(root, cells, True, shown, result.form)

    def why_not(self, lemma: str, features: str, guesses: str) -> str:
        readers = [paradigm for paradigm in self.readers(features) if not paradigm.plain]
        if not readers:
            return f"the lexicon has no form of '{lemma.strip()}' in {features.strip()}"
        return self.inflector(readers[0]).why_not(lemma, features, guesses)
