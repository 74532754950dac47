"""From a typed word to results, in order: known roots by their entries, then guesses.

Results without clitics keep that order, and those with clitics go among them by their likelihood.
speedups/parse.c must give the same results in the same order.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from dpm.bits import lowest, members, union
from dpm.cells import Cells
from dpm.engines.interface import Analysis
from dpm.errors import InputError, clipped
from dpm.lookup.cliticized import WordPart, cliticized, pieces
from dpm.lookup.guessed_roots import canonical
from dpm.lookup.resources import GUESS
from dpm.lookup.results import Result, label_of
from dpm.lookup.text.readings import WordReader
from dpm.lookup.typed_marks import MarkedWord
from dpm.morphology.categories import Label
from dpm.morphology.clitics.attachment import Cluster
from dpm.morphology.keyboard import composed
from dpm.morphology.lexicon import Entry
from dpm.morphology.likely_roots import allowed_parts
from dpm.morphology.regions import Box, size


class Hit(NamedTuple):
    """Roots that have a text, in a spelling, in these cells. A first entry stands for all."""

    box: Box
    cells: Cells
    entry: Entry
    spelling: str
    text: str


class Parse(NamedTuple):
    """A result before it is put into words."""

    box: Box
    entry: Entry
    label: Label
    spelling: str
    form: str
    sound: str


class Parser(WordReader):
    """Asks the engine about each reading of a word, and orders what it finds."""

    def _hits(self, readings: list[tuple[str, str]], allowed: int, guesses: str) -> list[Hit]:
        """What the engine finds, narrowed by the lexicon. Listed roots are sought by themselves."""
        resources = self._resources
        if guesses != "all" and resources.engine.gains_by_lexicon:
            known = self._found(readings, allowed, "none")
            if known or guesses == "none":
                return known
        return self._found(readings, allowed, guesses)

    def _analyses(self, text: str, spelling: str, guessing: bool) -> Iterable[Analysis]:
        resources = self._resources
        if guessing or not resources.engine.gains_by_lexicon:
            return resources.engine.analyse(text, spelling)
        if (pairs := self.listed_quickly(text, spelling)) is not None:
            return [(root, cells, None) for root, cells in pairs]
        return resources.engine.analyse(text, spelling, resources.lexicon.trie)

    def _found(self, readings: list[tuple[str, str]], allowed: int, guesses: str) -> list[Hit]:
        resources, lexicon, limits = (
            self._resources,
            self._resources.lexicon,
            self._resources.limits,
        )
        known: list[Hit] = []
        unlisted: list[Hit] = []
        for spelling, text in readings:
            guessing = guesses != "none" and spelling in self.guessed_in
            for box, found, gloss in self._analyses(text, spelling, guessing):
                if not (cells := found & allowed):
                    continue
                for root in lexicon.within(box):
                    entries = lexicon.entries[root]
                    if held := cells & union([entry.cells for entry in entries]):
                        known.append(Hit(root, held, entries[0], spelling, text))
                entry = resources.unlisted(gloss)
                if entry.order != GUESS:
                    unlisted.append(Hit(box, cells, entry, spelling, text))
                elif guessing and (held := cells & resources.categories.guessable):
                    likely = allowed_parts(resources.profile.likely_roots, box, held)
                    unlisted += [Hit(*part, entry, spelling, text) for part in likely]
                if len(unlisted) > limits.guesses and not (known and guesses == "fallback"):
                    what = f"'{clipped(composed(text))}' may have too many roots"
                    raise limits.passed("guesses", what)
        known += self._unlisted([hit for hit in unlisted if hit.entry.order != GUESS])
        if guesses == "all" or (guesses == "fallback" and not known):
            known += self._unlisted([hit for hit in unlisted if hit.entry.order == GUESS])
        return known

    def _unlisted(self, hits: list[Hit]) -> list[Hit]:
        """The hits without the listed roots, as disjoint boxes."""
        lexicon, limits = self._resources.lexicon, self._resources.limits
        groups: dict[tuple[Entry, str, str], list[tuple[Box, int]]] = {}
        for hit in hits:
            parts = list(lexicon.guessable(hit.box, hit.cells))
            if parts and len(hit.box) > limits.root_length:
                what = f"'{clipped(composed(hit.text))}' may have a root that is too long"
                raise limits.passed("root_length", what)
            groups.setdefault(hit[2:], []).extend(parts)
        return [
            Hit(box, cells, *key)
            for key, found in groups.items()
            for box, cells in canonical(found, [r for box, _ in found for r in lexicon.within(box)])
        ]

    def _shown(self, hits: list[Hit], spelling: str | None) -> list[tuple[Hit, str]]:
        """Each hit with the spelling to answer in. To respell it, each root is generated."""
        resources, pairs, roots = self._resources, [], 0
        for hit in hits:
            shown = spelling or hit.spelling
            if shown not in resources.spellings:
                shown = self._nearest(hit.text, self.answers)
            if hit.entry.order == GUESS and not hit.spelling == shown == resources.default:
                roots += size(hit.box)
            if roots > resources.limits.guesses:
                what = f"'{clipped(composed(hit.text))}' may have too many roots"
                raise resources.limits.passed("guesses", what)
            pairs.append((hit, shown))
        return pairs

    def _respelled(self, hit: Hit, shown: str) -> Iterator[tuple[Box, int, str, str]]:
        """A hit's roots and cells, with their form in the spelling `shown` and their sound."""
        resources = self._resources
        if hit.spelling == shown == resources.default:
            yield hit.box, hit.cells, hit.text, hit.text
            return
        spellings = (hit.spelling, shown, resources.default)
        for root in resources.roots(hit.box):
            for (text, form, sound), cells, gloss in resources.engine.generate(
                root, hit.cells, spellings, ordered=False
            ):
                if text == hit.text and (
                    hit.entry.order < GUESS - 1 or resources.unlisted(gloss) == hit.entry
                ):
                    yield root, cells, form, sound

    def parses(self, word: str, spelling: str | None, guesses: str) -> list[Parse]:
        """The word as a host alone, without clitics."""
        return self._parses(self.readings(word), -1, spelling, guesses)

    def _parses(
        self, readings: list[tuple[str, str]], allowed: int, spelling: str | None, guesses: str
    ) -> list[Parse]:
        resources = self._resources
        allowed &= resources.categories.words
        groups: dict[tuple[Entry, str, str, str], list[tuple[Box, int]]] = {}
        irregular = self._irregular(readings, allowed, spelling)
        if irregular:
            readings = [pair for pair in readings if self.characters[pair[0]].issuperset(pair[1])]
            guesses = "none" if guesses == "fallback" else guesses
        for hit, shown in self._shown(
            self._merged(self._hits(readings, allowed, guesses)), spelling
        ):
            for box, cells, form, sound in self._respelled(hit, shown):
                groups.setdefault((hit.entry, shown, form, sound), []).append((box, cells))
        # A word that two spellings read alike is given once, as it was typed if that is a form.
        typed, names = {text for _, text in readings}, resources.spellings
        found: dict[tuple[Box, Entry, str, str], Parse] = {}
        for key in sorted(groups, key=lambda k: (k[2] not in typed, names.index(k[1]), k[2])):
            (first, shown, form, sound), parts = key, groups[key]
            for box, cells in canonical(parts, ()) if len(parts) > 1 else parts:
                for entry in resources.lexicon.entries.get(box) or [first]:
                    for label in resources.labels(box, entry, cells) if cells & entry.cells else ():
                        parse = Parse(box, entry, label, shown, form, sound)
                        found.setdefault((box, entry, label.formula, sound), parse)
        for parse in irregular:
            found.setdefault((parse.box, parse.entry, parse.label.formula, parse.sound), parse)
        return sorted(found.values(), key=self._order) if len(found) > 1 else [*found.values()]

    def _irregular(
        self, readings: list[tuple[str, str]], allowed: int, spelling: str | None
    ) -> list[Parse]:
        resources, parses = self._resources, []
        for key in dict.fromkeys(text for _, text in readings):
            for root, form, read_in in self.irregular.words.get(key, ()):
                shown = spelling or read_in
                if shown not in resources.spellings:
                    shown = self._nearest(key, self.answers)
                text = resources.irregular.text(root, form, shown)
                sound = resources.irregular.text(root, form, resources.default)
                for label in resources.irregular_labels(root, form, allowed):
                    parses.append(Parse(root, form.entry, label, shown, text, sound))
        return parses

    def _merged(self, hits: list[Hit]) -> list[Hit]:
        """One hit for each box, entry and reading."""
        cells: dict[tuple[Box, Entry, str, str], int] = {}
        for hit in hits:
            key = (hit.box, hit.entry, hit.spelling, hit.text)
            cells[key] = cells.get(key, 0) | hit.cells
        return [Hit(key[0], held, *key[1:]) for key, held in cells.items()]

    def _plainness(self, parse: Parse) -> int:
        box = parse.box
        return 0 if parse.entry.order < GUESS else len(box) + self._hidden(box, parse.sound)

    def _is_late(self, parse: Parse) -> bool:
        return not parse.label.cells & ~self._resources.profile.read_last

    def _order(self, parse: Parse) -> tuple[object, ...]:
        box, label, plainness = parse.box, parse.label, self._plainness(parse)
        letters = [(lowest(slot), slot) for slot in box]
        return (
            (parse.entry.order == GUESS, self._is_late(parse)),
            (parse.entry.order, plainness, len(box), label.order, label.first),
            (letters, parse.sound, parse.form, parse.entry.gloss or "", label.formula),
        )

    def _hidden(self, box: Box, sound: str) -> int:
        """How many of a root's segments are not to be heard in the word, in their order."""
        possible = self._resources.profile.texts[self._resources.default]
        hidden = offset = 0
        for slot in box:
            texts = [text for letter in members(slot) for text in possible[letter] if text]
            ends = [at + len(text) for text in texts if (at := sound.find(text, offset)) >= 0]
            hidden, offset = hidden + (not ends), min(ends, default=offset)
        return hidden

    def parse(self, word: str, spelling: str | None, guesses: str) -> list[Result]:
        resources, readings = self._resources, self.readings(word)
        hosts = resources.profile.clitics.hosts(readings)
        if not hosts:
            parses = self._parses(readings, -1, spelling, guesses)
            return self._once([resources.result(*parse) for parse in parses], parses)
        splits = [(Cluster((), -1), readings), *((c, self.reordered(r)) for c, r in hosts)]
        # A known host is enough to keep out the guesses of every split.
        for mode in ("none", "all") if guesses == "fallback" else (guesses,):
            found = [(c, p) for c, r in splits for p in self._parses(r, c.cells, spelling, mode)]
            if found:
                break
        found = self._likeliest(found) if len(found) > 1 else found
        results = [
            cliticized(resources.result(*parse), cluster, parse.spelling, resources)
            for cluster, parse in found
        ]
        return self._once(results, [parse for _, parse in found])

    def _likeliest(self, found: list[tuple[Cluster, Parse]]) -> list[tuple[Cluster, Parse]]:
        """The known results without clitics are all as rare as the commonest of them."""
        profile = self._resources.profile
        bare = (p for cluster, p in found if not cluster.clitics and p.entry.order < GUESS)
        commonest = min((profile.rarity(parse.label.cells) for parse in bare), default=0)

        def key(pair: tuple[Cluster, Parse]) -> tuple[int, int, int]:
            cluster, parse = pair
            if parse.entry.order == GUESS:
                return self._plainness(parse), 0, len(cluster.clitics)
            rarity = profile.rarity(parse.label.cells) if cluster.clitics else commonest
            if self._is_late(parse):
                rarity = len(profile.rare) + 1
            return 0, rarity, parse.entry.order + 1 << profile.clitics.doublings(cluster)

        return sorted(found, key=key)

    def _once(self, results: list[Result], parses: list[Parse]) -> list[Result]:
        """Entries that repeat each other, wholly or in part, give a result once."""
        seen: dict[Result | int, Result] = {}
        for number, (result, parse) in enumerate(zip(results, parses, strict=True)):
            seen.setdefault(result if parse.entry.order < GUESS - 1 else number, result)
        return list(seen.values())

    @functools.cached_property
    def _clusters(self) -> dict[tuple[str, ...], Cluster]:
        every = [*self._resources.profile.clitics.clusters, Cluster((), -1)]
        return {cluster.tags: cluster for cluster in reversed(every)}

    def pieces(self, word: str, result: Result) -> list[WordPart]:
        """A word as it was typed, cut into the clitics and the host of one of its results."""
        cluster = self._clusters[label_of(result).clitics]
        marked, readings = self.marks.marked(word), []
        for text in (word, marked.bare) if marked else (word,):
            with suppress(InputError):
                readings += self.readings(text)
        return pieces(word, cluster, readings)

    def lexemes(self, lemma: str, guesses: str, marked: MarkedWord | None = None) -> dict[Box, int]:
        """The roots that have `lemma` as a citation form, each with the cells of that lexeme.

        That form must have the marks of `marked`, where that is given.
        """
        resources, categories = self._resources, self._resources.categories
        citation = resources.profile.scheme.citation
        if not citation:
            raise InputError("this grammar has no lemmas, since it declares no citation")
        # A paradigm may seek unlisted roots in a spelling that `parse` reads more loosely.
        exact = tuple(
            n for n in resources.profile.outline.guess_from if n in resources.profile.read_as
        )
        readings = self.readings(lemma, exact if guesses != "none" else ())
        shown = marked.spelling.name if marked else None
        parses = self._parses(readings, -1, shown, "none" if guesses == "none" else "all")
        parses = [parse for parse in parses if not marked or marked.fits(parse.form)]
        parses = [parse for parse in parses if parse.label.cells & citation]
        if guesses == "fallback":
            parses = [parse for parse in parses if parse.entry.order < GUESS] or parses
        lexemes: dict[Box, int] = {}
        for parse in parses:
            cells = categories.lexemes(parse.label.cells & citation)
            cells &= self._cited_by(parse.box, parse.entry, cells & citation)
            for root in resources.roots(parse.box):
                lexemes[root] = lexemes.get(root, 0) | cells
        return lexemes

    def _cited_by(self, root: Box, entry: Entry, cited: int) -> int:
        """An entry's cells, with those of the rows that share their lemma with it."""
        lexicon, citing = self._resources.lexicon, self._resources.irregular.citing
        if root not in lexicon.irregular:
            return entry.cells
        rows = [*lexicon.entries[root], *(form.entry for form in lexicon.irregular[root])]
        source = citing(root, entry, cited)
        return union(row.cells for row in rows if citing(root, row, cited) == source)
