"""Words that are typed with some of their optional marks.

Such a word is looked up twice: as it stands, and bare. An analysis of the bare word counts if its
marked form has every mark that was typed. One of the word as it stands always counts, but goes
last if a mark contradicts it.

    typed: kátab    bare: katab    kátàb has the typed mark, and katáb does not

A bare word may have other letters than its marked form, as Hebrew has, so the two are aligned by
their longest common subsequence. The engines and the extension know nothing of this.
"""

from __future__ import annotations

import functools
import itertools
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Generic, NamedTuple, TypeVar

from dpm.errors import InputError, LimitError
from dpm.lookup.results import Result, label_of
from dpm.lookup.settings import Guesses
from dpm.morphology.keyboard import Keyboard, decomposed
from dpm.morphology.marks.rules import without
from dpm.morphology.profile import LookupProfile

# The misfit of an analysis: nothing speaks against it; it lacks no mark, but more were left off;
# it has a mark that is read like the typed one; or it is contradicted, once or more often.
AS_TYPED, COMPLETED, ALIKE, CONTRADICTED = range(4)
# In an alignment one contradiction outweighs all the like marks, and a letter without a partner
# outweighs all contradictions.
_CLASH, _UNPAIRED = 1 << 12, 1 << 24
_REMEMBERED, _MOST_FULLER = 1 << 14, 8

_Found = TypeVar("_Found")
# From a word, the spelling to answer in and the guesses to give, to results or what holds them.
LookUp = Callable[[str, str | None, Guesses], Sequence[_Found]]


class _Letter(NamedTuple):
    """A letter and its optional marks. It may stand for `instead`, a mark on the letter before."""

    text: str
    marks: str
    instead: str


class MarkedSpelling:
    """A spelling with optional marks. A marked word is answered in `shown` unless it is None."""

    def __init__(self, profile: LookupProfile, name: str, answers: Iterable[str]) -> None:
        marks, self._equivalents = profile.marks, profile.equivalents
        self.name, self.optional = name, marks.optional[name]
        self.shown = name if name in answers else None
        self._marks = frozenset(mark[-1] for mark in self.optional)
        unmarked = [other for other, source in marks.sources.items() if source == name]
        # Whether the grammar says for itself how a word is written without marks.
        self._written_apart = any(other not in marks.omitted for other in unmarked)
        # A mark that an unmarked spelling keeps, as plain Arabic does the hamza, tells little.
        fewest = min(map(marks.lacking, unmarked), key=len)
        self.telling = frozenset(mark[-1] for mark in fewest)
        self.kept = self._marks - self.telling
        pairs = ((old, new) for old, meanings in self._equivalents.items() for new in meanings)
        self._moves = [
            (old, new) for old, new in pairs if old != new and sorted(old) == sorted(new)
        ]
        self._letters = functools.lru_cache(_REMEMBERED)(self._split)

    def _split(self, text: str) -> list[_Letter]:
        clusters = [""]
        for character in decomposed(text).lower():
            if character in self._marks or unicodedata.combining(character):
                clusters[-1] += character
            else:
                clusters.append(character)
        return [
            _Letter(
                "".join(c for c in cluster if c not in self._marks),
                "".join(c for c in cluster if c in self._marks),
                next((m for m in self._equivalents.get(cluster, ()) if m in self._marks), ""),
            )
            for cluster in clusters
        ]

    @functools.cached_property
    def _vowel_letters(self) -> dict[str, str]:
        """The letter that may be written for a mark, or after it, as the equivalents have it."""
        found = {}
        for typed, meanings in self._equivalents.items() if self._written_apart else ():
            for meant in meanings:
                mark, longer = sorted((typed, meant), key=len)
                letter = without(longer, self._marks)
                if mark in self._marks and len(longer) == 2 and len(letter) == 1:
                    found[mark] = letter
        return found

    def fuller(self, typed: str) -> list[str]:
        """The bare word with the letters that some of its marks may stand for: שֻמר is שומר."""
        letters, options = self._letters(typed), []
        for letter, following in zip(letters, [*(x.text for x in letters[1:]), ""], strict=True):
            added = (self._vowel_letters.get(mark, following) for mark in letter.marks)
            own = "" if letter.instead else next((x for x in added if x != following), "")
            options.append([letter.text, letter.text + own] if own else [letter.text])
        return list(map("".join, itertools.islice(itertools.product(*options), 1, _MOST_FULLER)))

    def misfit(self, typed: str, form: str) -> int:
        """How badly a form in this spelling fits the typed marks. AS_TYPED if it has them all."""
        letters = self._letters(form)
        if self._written_apart and not any(letter.marks for letter in letters):
            # An irregular form that is listed only without marks says nothing against any.
            return COMPLETED
        cost = min(self._aligned(self._letters(text), letters) for text in self._placings(typed))
        clashes, alike = divmod(cost % _UNPAIRED, _CLASH)
        if clashes:
            return CONTRADICTED + clashes - 1
        return ALIKE if alike else AS_TYPED

    def _placings(self, typed: str) -> list[str]:
        """The word, and the same with a mark moved as an equivalent says: كتاباً is كتابًا."""
        return [typed, *(typed.replace(old, new) for old, new in self._moves if old in typed)]

    def _aligned(self, typed: list[_Letter], form: list[_Letter]) -> int:
        """The cost of the best alignment. Both words start with an empty letter."""
        following = [letter.instead for letter in form[1:]] + [""]
        held = [letter.marks + more for letter, more in zip(form, following, strict=True)]
        if [letter.text for letter in typed] == [letter.text for letter in form]:
            return sum(self._cost(t.marks, marks) for t, marks in zip(typed, held, strict=True))
        start = self._cost(typed[0].marks, held[0])
        costs = [start + _UNPAIRED * at for at in range(len(form))]
        for letter in typed[1:]:
            before, costs = costs, []
            for at, other in enumerate(form):
                # The marks of a letter that the form lacks belong to the letter before it.
                moved = letter.marks if letter.text == other.text else letter.instead
                extra = self._cost(moved, held[at]) if moved else _CLASH * len(letter.marks)
                cost = before[at] + _UNPAIRED + extra
                if at:
                    cost = min(cost, costs[-1] + _UNPAIRED)
                    if other.text in (letter.text, *self._equivalents.get(letter.text, ())):
                        cost = min(cost, before[at - 1] + self._cost(letter.marks, held[at]))
                costs.append(cost)
        return costs[-1]

    def _cost(self, typed: str, held: str) -> int:
        cost = 0
        for mark in typed:
            if mark not in held:
                cost += 1 if any(self._alike(mark, other) for other in held) else _CLASH
        return cost

    def _alike(self, typed: str, held: str) -> bool:
        """Whether the grammar's equivalents read two marks as one."""
        one, other = (self._equivalents.get(mark, [mark]) for mark in (typed, held))
        return typed in other or one[0] == other[0] != ""


class MarkedWord(NamedTuple):
    """A word as it was `typed`, as `text` in the grammar's own characters, and `bare`.

    It is `plain` if it has no marks but those that an unmarked spelling keeps.
    """

    spelling: MarkedSpelling
    typed: str
    text: str
    bare: str
    plain: bool

    def fits(self, form: str) -> bool:
        return self.spelling.misfit(self.text, form) < CONTRADICTED

    def analyses(
        self,
        look_up: LookUp[_Found],
        result_of: Callable[[_Found], Result],
        shown: str | None,
        guesses: Guesses,
    ) -> list[tuple[int, _Found]]:
        """Each analysis with its misfit: the known ones and then the guesses, the best first."""
        # The extension answers such a word by itself, as `parse_work` of module.c has it.
        if self.plain:
            with suppress(InputError):
                given = look_up(self.typed, shown, guesses)
                if given and result_of(given[0]).known:
                    return [(AS_TYPED, each) for each in given]
        search = _Search(self, look_up, result_of, shown)
        found = search.run("none")
        if guesses == "all" or (guesses == "fallback" and not found):
            found = search.run("all")
        return sorted(found, key=lambda pair: (not result_of(pair[1]).known, pair[0]))


def _identity(result: Result) -> tuple[object, ...]:
    """What an analysis keeps in every spelling. Guessed roots may be grouped in other boxes."""
    root = result.root if result.known else None
    return result._paradigm, root, result.gloss, result.pronunciation, label_of(result).clitics  # noqa: SLF001


class _Search(Generic[_Found]):
    def __init__(
        self,
        word: MarkedWord,
        look_up: LookUp[_Found],
        result_of: Callable[[_Found], Result],
        shown: str | None,
    ) -> None:
        self._word, self._look_up, self._result_of, self._shown = word, look_up, result_of, shown

    def run(self, guesses: Guesses) -> list[tuple[int, _Found]]:
        word, result_of = self._word, self._result_of
        fault = None
        try:
            given = self._look_up(word.typed, self._shown, guesses)
        except InputError as error:
            given, fault = [], error
        # A bare word has very many guesses, so they are only for a word that has none as typed.
        wanted = guesses if all(result_of(each).known for each in given) else "none"
        shown = self._shown or (None if word.plain else word.spelling.shown)
        try:
            bare = self._look_up(word.bare, shown, wanted)
        except InputError:
            if fault:
                raise fault from None
            bare = []
        seen = _Index(map(result_of, given))
        new = [each for each in bare if not seen.like(result_of(each))]
        if not new and len(given) == 1:
            return [(AS_TYPED, given[0])]
        found = self._weighed(given, word.typed, self._shown, guesses)
        found += self._fitting(new, word.bare, shown, wanted)
        if any(misfit == AS_TYPED and result_of(each).known for misfit, each in found):
            return found
        # A word of one paradigm may need the letters that a word of another does without.
        for fuller in word.spelling.fuller(word.text):
            seen = _Index(result_of(each) for _, each in found)
            with suppress(InputError):
                more = self._look_up(fuller, shown, "none")
                new = [each for each in more if not seen.like(result_of(each))]
                found += self._fitting(new, fuller, shown, "none")
        return found

    def _fitting(
        self, found: Sequence[_Found], bare: str, shown: str | None, guesses: Guesses
    ) -> list[tuple[int, _Found]]:
        weighed = self._weighed(found, bare, shown, guesses)
        return [(max(misfit, COMPLETED), each) for misfit, each in weighed if misfit < CONTRADICTED]

    def _weighed(
        self, found: Sequence[_Found], word: str, shown: str | None, guesses: Guesses
    ) -> list[tuple[int, _Found]]:
        """The analyses of a word in `shown`, each with the misfit of its marked form."""
        spelling, marked = self._word.spelling, found
        if found and shown != spelling.name:
            try:
                marked = self._look_up(word, spelling.name, guesses)
            except LimitError:
                if word != self._word.typed:
                    raise
                # Guesses that are too many to spell keep their order.
                marked = self._look_up(word, spelling.name, "none")
        index = _Index(map(self._result_of, marked))
        misfit = functools.cache(functools.partial(spelling.misfit, self._word.text))
        weighed = []
        for each in found:
            result = self._result_of(each)
            forms = [result] if marked is found else index.like(result)
            weighed.append((min((misfit(r.form) for r in forms), default=COMPLETED), each))
        return weighed


class _Index:
    """Finds an analysis again among results in another spelling."""

    def __init__(self, results: Iterable[Result]) -> None:
        self._results: dict[tuple[object, ...], list[Result]] = {}
        for result in results:
            self._results.setdefault(_identity(result), []).append(result)

    def like(self, result: Result) -> list[Result]:
        cells = label_of(result).cells
        return [r for r in self._results.get(_identity(result), ()) if label_of(r).cells & cells]


class OptionalMarks:
    """The optional marks of all spellings, of which an unmarked spelling has only the `kept`."""

    def __init__(self, profile: LookupProfile, keyboard: Keyboard, answers: Sequence[str]) -> None:
        self._keyboard = keyboard
        self._spellings = [MarkedSpelling(profile, n, answers) for n in profile.marks.optional]
        self.telling = frozenset[str]().union(*(each.telling for each in self._spellings))
        self.kept = frozenset[str]().union(*(each.kept for each in self._spellings))
        self._all = self.telling | self.kept

    def marked(self, word: str) -> MarkedWord | None:
        """None for a word without such marks."""
        if not self._all or self._all.isdisjoint(word + unicodedata.normalize("NFKD", word)):
            return None
        text = self._keyboard.folded(decomposed(word)).strip()
        spelling = max(self._spellings, key=lambda each: len(each.telling.intersection(text)))
        bare = without(text, spelling.optional)
        if not bare or bare == text:
            return None
        return MarkedWord(spelling, word, text, bare, self.telling.isdisjoint(text))
