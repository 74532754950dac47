"""What generation and parsing share: an engine, the lexicon, and the grammar's names for things."""

from __future__ import annotations

import functools

from dpm.bits import union
from dpm.cells import Cells, first
from dpm.engines.interface import Engine
from dpm.errors import InputError, suggestion
from dpm.limits import Limits
from dpm.lookup.irregular import IrregularForms
from dpm.lookup.results import UNLISTED, Result
from dpm.morphology.alphabet import Alphabet
from dpm.morphology.categories import Categories, Label
from dpm.morphology.clitics.attachment import Cluster
from dpm.morphology.clitics.formulas import read_clusters
from dpm.morphology.irregular import Irregular, characters_of
from dpm.morphology.lexicon import Entry, Lexicon
from dpm.morphology.profile import UNKNOWN, LookupProfile
from dpm.morphology.regions import Box, roots_in, size

# A box with more roots than this gets no lemma.
_MOST_LEMMAS = 64
# Guesses come after every entry, and after the roots that a letter tree in the oracle knows.
GUESS = 1 << 60


class Resources:
    def __init__(
        self,
        profile: LookupProfile,
        engine: Engine,
        limits: Limits,
        use_lexicon: bool,
        leading: bool,
    ) -> None:
        self.profile, self.engine, self.limits = profile, engine, limits
        self._use_lexicon = use_lexicon
        self.alphabet = Alphabet(profile.letters, profile.aliases, profile.equivalents, limits)
        self.categories = Categories(profile.scheme, limits, profile.clitics.by_tag, leading)
        self.lexicon = Lexicon(self.alphabet, self.categories, limits, characters_of(profile))
        self.irregular = IrregularForms(profile, engine, self.lexicon)
        self.spellings = tuple(name for name in profile.texts if name not in profile.readings)
        self.default = self.spellings[0]
        self.printed = profile.marks.printed
        self.lemma = functools.lru_cache(1 << 15)(self._lemma)
        self.read = functools.lru_cache(1 << 12)(self._read)

    def spelling(self, name: str | None) -> str:
        if name is not None and name not in self.spellings:
            hint = suggestion(name, self.spellings) or "it has " + ", ".join(self.spellings)
            raise InputError(f"this grammar prints no spelling '{name}'; {hint}")
        return name or self.default

    def _read(self, category: str | None) -> list[tuple[Cluster, int]]:
        """A typed category as the cells of the host under each cluster of clitics."""
        return read_clusters(category, self.categories, self.profile.clitics, self.limits)

    def roots(self, box: Box) -> list[Box]:
        count = size(box)
        if count > self.limits.candidates:
            raise self.limits.passed("candidates", f"{self.alphabet.show(box)} has too many roots")
        return [box] if count == 1 else list(roots_in(box))

    def unlisted(self, gloss: str | None) -> Entry:
        """The entry of a root that the lexicon lacks, given the gloss in its proof."""
        if gloss in (None, UNKNOWN) or not self._use_lexicon:
            return Entry(GUESS, self.categories.all, None)
        return Entry(GUESS - 1, self.categories.all, gloss)

    def labels(self, root: Box, entry: Entry, cells: Cells) -> tuple[Label, ...]:
        """The categories of a form that has `cells` for this root, within one entry."""
        entries = self.lexicon.entries.get(root)
        if entries is None:
            return self.categories.labels(cells)
        # A listed root has no cells but its entries', so a formula may take in the others.
        harmless = cells | ~union([other.cells for other in entries])
        return self.categories.labels(cells & entry.cells, harmless)

    def irregular_labels(self, root: Box, form: Irregular, cells: Cells) -> tuple[Label, ...]:
        """The categories of an irregular form, within `cells`."""
        cells &= form.entry.cells
        return self.categories.labels(cells, cells | ~self.lexicon.cells(root)) if cells else ()

    def result(
        self, box: Box, entry: Entry, label: Label, spelling: str, form: str, sound: str
    ) -> Result:
        cited = self.profile.scheme.citation
        cited = cited and cited & self.categories.lexeme(label.first)
        source = (
            self.irregular.citing(box, entry, cited) if box in self.lexicon.irregular else entry
        )
        if isinstance(source, Irregular):
            lemma: str | None = self.printed(self.irregular.text(box, source, spelling), spelling)
        else:
            cited &= source.cells if source else 0
            lemma = self.lemma(box, cited, spelling) if cited else None
        return Result(
            self.printed(form, spelling),
            self.alphabet.show(box),
            label.formula,
            entry.gloss,
            entry.order != GUESS,
            lemma,
            self.printed(sound, self.default),
            label,
            entry.order if entry.order < GUESS - 1 else UNLISTED,
        )

    def _lemma(self, box: Box, cells: Cells, spelling: str) -> str | None:
        """The first citation form. Where the roots of a box differ in it, all of theirs."""
        if size(box) > _MOST_LEMMAS:
            return None
        lemmas = []
        for root in roots_in(box):
            forms = self.engine.generate(root, cells, (spelling,))
            if forms:
                lemmas.append(min(forms, key=lambda form: first(form[1]))[0][0])
        return self.printed("/".join(dict.fromkeys(lemmas)), spelling) or None
