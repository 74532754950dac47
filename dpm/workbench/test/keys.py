"""What a row names, turned into a paradigm, a root and a category.

A row may give a lemma for the root, and UniMorph's features for the category.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from dpm.bits import union
from dpm.cells import Cells
from dpm.errors import InputError, LimitError
from dpm.language.inflecting import Inflections
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.morphology.keyboard import visible
from dpm.morphology.regions import size
from dpm.workbench.test.expectations import BadRow, Expectation, Row
from dpm.workbench.test.judging import Failure, check_in, guesses_for
from dpm.workbench.test.testbeds import testbed_of


class Interpretation(NamedTuple):
    """One thing that a row may mean."""

    paradigm: Paradigm
    root: str
    category: str


class Keys:
    def __init__(self, language: Language) -> None:
        self._language, self.inflections = language, Inflections(language)
        self.testbed = functools.cache(functools.partial(testbed_of, language))
        self.categories = functools.lru_cache(1 << 12)(self._categories)

    def require_features(self, rows: Iterable[Row]) -> bool:
        """Whether some rows are UniMorph's. A grammar without features is refused once."""
        if not any(isinstance(row, Expectation) and row.key == "lemma" for row in rows):
            return False
        return bool(self.inflections.inflector(self.inflections.tagged[0]).bundles)

    def _categories(self, key: str, typed: str) -> dict[Paradigm, str]:
        """The paradigms that can read a row's category, each with that in the grammar's types.

        A GiellaLT key may have UniMorph's tags too.
        """
        if key == "lemma":
            return self._of_features(typed)
        owners = self._language.router.owners(typed)
        try:
            return dict.fromkeys(self._readers(owners, typed), typed)
        except InputError as error:
            if key == "root":
                raise
            try:
                return self._of_features(typed.replace("+", ";"))
            except InputError:
                raise error from None

    def _readers(self, owners: list[Paradigm], category: str) -> list[Paradigm]:
        found, faults = [], []
        for paradigm in owners:
            try:
                paradigm.resources.read(category)
                found.append(paradigm)
            except InputError as error:
                faults.append(error)
        if not found:
            raise faults[0]
        return found

    def _of_features(self, features: str) -> dict[Paradigm, str]:
        found = {}
        for paradigm in self.inflections.readers(features):
            inflector = self.inflections.inflector(paradigm)
            clitics, bare = inflector.clitics(features)
            category = paradigm.categories.formula(inflector.bundles.cells(bare))
            found[paradigm] = f"{clitics}({category})" if clitics else category
        return found

    def names_root(self, paradigm: Paradigm, row: Expectation) -> bool:
        """A key may be either. What is listed comes first, and a root before a lemma."""
        if row.key != "either" or "." in row.root or paradigm.plain:
            return row.key != "lemma"
        try:
            box = paradigm.resources.alphabet.read(row.root)
        except InputError:
            box = ()
        if box and size(box) == 1 and any(paradigm.session.entries_of(box)):
            return True
        try:
            senses = self.inflections.inflector(paradigm).senses(row.root, "fallback")
        except InputError:
            return True
        if not senses or senses[0].known or not box or size(box) > 1:
            return not senses
        return any(paradigm.session.forms(row.root))

    def resolve(self, rows: list[Row]) -> tuple[list[Row], list[Failure]]:
        """The rows with roots and categories, and a failure for each test that can have none."""
        resolved: list[Row] = []
        failures: list[Failure] = []
        tests: dict[tuple[str, str], list[Expectation]] = {}
        for row in rows:
            if isinstance(row, BadRow) or (row.key == "root" and self._language.alone):
                resolved.append(row)
            else:
                tests.setdefault((row.root, row.category), []).append(row)
        for test in tests.values():
            first = test[0]
            try:
                resolved += self._chosen(test, self._options(first))
            except (InputError, LimitError) as error:
                # UniMorph's rows are the facts, so what the grammar cannot read is its own failure.
                if first.key == "lemma" and isinstance(error, InputError):
                    failures.append(Failure(first, str(error), None, ""))
                else:
                    faulty = test if first.key == "root" else [first]
                    resolved += [BadRow(row.line, str(error)) for row in faulty]
        return resolved, failures

    def _options(self, row: Expectation) -> list[Interpretation]:
        """The likeliest first."""
        categories = self.categories(row.key, row.category)
        rooted = {p: text for p, text in categories.items() if self.names_root(p, row)}
        found = list(self._as_root(row.root, rooted))
        if row.key == "root" or (rooted and "." in row.root):
            return found
        try:
            found += self._as_lemma(row, categories)
        except InputError:
            if not found:
                raise
        if row.key == "either":
            found += [Interpretation(p, row.root, text) for p, text in categories.items()]
        if not found:
            raise InputError(self.inflections.why_not(row.root, row.category, "fallback"))
        return list(dict.fromkeys(found))

    def _as_root(self, root: str, categories: dict[Paradigm, str]) -> Iterator[Interpretation]:
        """Where `generate` knows the root, and then where it would be guessed."""
        for category in () if self._language.alone else dict.fromkeys(categories.values()):
            with suppress(InputError):
                places = self._language.generator.by_paradigm(root, category, None, None, "none")
                yield from (Interpretation(paradigm, root, text) for (paradigm, text), _ in places)
        yield from (Interpretation(paradigm, root, text) for paradigm, text in categories.items())

    def _as_lemma(
        self, row: Expectation, categories: dict[Paradigm, str]
    ) -> Iterator[Interpretation]:
        plain = [p for p in categories if p.plain and visible(row.root) in p.plain_words]
        yield from (Interpretation(paradigm, row.root, categories[paradigm]) for paradigm in plain)
        inflected = tuple(paradigm for paradigm in categories if not paradigm.plain)
        try:
            senses = self.inflections.senses(row.root, inflected, "fallback")
        except InputError:
            if plain:
                return
            raise
        for paradigm, sense in senses:
            resources, category = paradigm.resources, categories[paradigm]
            if cells := hosts_of(paradigm, category) & sense.cells:
                own = resources.categories.formula(cells)
                if any(cluster.tags for cluster, _ in resources.read(category)):
                    own = f"({category})&({own})"
                yield Interpretation(paradigm, resources.alphabet.show(sense.root), own)
        for paradigm, sense in senses[:1] if row.key == "lemma" else ():
            yield Interpretation(
                paradigm, paradigm.resources.alphabet.show(sense.root), categories[paradigm]
            )

    def _chosen(
        self, test: list[Expectation], options: list[Interpretation]
    ) -> Iterator[Expectation]:
        """Each form goes to the first option that has it, as homonyms share a lemma."""
        options = list(dict.fromkeys(options))
        wanted = [row for row in test if row.form and not row.forbidden] if options[1:] else []
        if test[0].key == "root":
            # A root's forms are those of one word.
            options = [max(options, key=lambda x: sum(self._has(x, row) for row in wanted))]
            wanted = []
        chosen: dict[Expectation, Interpretation] = {}
        for row in wanted:
            for option in dict.fromkeys([*chosen.values(), *options]):
                if self._has(option, row):
                    chosen[row] = option
                    break
        usual = next(iter(chosen.values()), options[0])
        for row in test:
            paradigm, root, category = chosen.get(row, usual)
            yield row._replace(
                root=root, category=category, title=row.name, paradigm=paradigm.number
            )

    def _has(self, option: Interpretation, row: Expectation) -> bool:
        paradigm, root, category = option
        bed = self.testbed(paradigm)
        try:
            guesses = guesses_for(bed, root, category)
            return check_in(bed, root, category, row.form or "", row.spelling, guesses).generated
        except InputError:
            return False


def hosts_of(paradigm: Paradigm, category: str) -> Cells:
    return union(held for _, held in paradigm.resources.read(category))
