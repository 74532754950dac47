"""The tokens of a text, with their analyses."""

from __future__ import annotations

import functools
import unicodedata
from collections.abc import Iterator, Sequence

from dpm.errors import InputError, LimitError, note
from dpm.language.analyses import Costed
from dpm.language.language import Language
from dpm.language.text.neighbours import NO_CHOICE, Choice, Preferences
from dpm.lookup.results import Result
from dpm.lookup.settings import Guesses
from dpm.lookup.text.characters import SOUNDED_APOSTROPHE, Classes
from dpm.lookup.text.tokens import Kind, Token, spans
from dpm.morphology.keyboard import named

_REMEMBERED = 1 << 17
_HYPHENS = frozenset("-\u2010\u2011\u05be")


class TextReader:
    """`session` is that of the first paradigm, whose letters and clitics the tokenizer goes by."""

    def __init__(
        self,
        language: Language,
        spelling: str | None = None,
        guesses: Guesses = "none",
        category: str | None = None,
    ) -> None:
        self.language, self.session = language, language.first
        self.session.resources.spelling(spelling)
        if category:
            language.router.check(category)
        self.spelling, self.guesses, self.category = spelling, guesses, category
        parser = self.session.parser
        read = {name: parser.characters[name] for name in parser.spellings}
        for paradigm in language.paradigms[1:]:
            own = paradigm.resources.lexicon.characters
            read = {name: found | own.get(name, frozenset()) for name, found in read.items()}
        self.classes = Classes(self.session.resources.profile, read)
        self.quote = "'" if self.classes[ord("'")] == SOUNDED_APOSTROPHE else ""
        self._named: set[str] = set()
        self._remembered = functools.lru_cache(_REMEMBERED)(self._choice)

    def look_up(self, word: str) -> tuple[list[Result], str | None]:
        """A word's results. A limit stops nothing, but is noted and given as the reason."""
        found, reason = self._analyses(word)
        return [each.result for each in found], reason

    def _analyses(self, word: str) -> tuple[list[Costed], str | None]:
        options = self.spelling, self.guesses, self.category
        try:
            found = self.language.likeliest(word, *options)
            if not found and (bare := self.unquoted(word)) != word:
                found = self.language.likeliest(bare, *options)
            return found, None
        except LimitError as error:
            note(str(error))
            return [], str(error)
        except InputError:
            self._name_odd_mark(word)
            return [], None

    def _name_odd_mark(self, word: str) -> None:
        """A foreign letter shows, but a mark that keeps a word from being read may not."""
        odd = self.session.parser.stranger(word)
        if odd and unicodedata.category(odd) == "Mn" and odd not in self._named:
            self._named.add(odd)
            note(f"warning: {named(odd)} is in no spelling, so words such as '{word}' are not read")

    def unquoted(self, word: str) -> str:
        """Where ' is a segment, one at an edge is still a quote if no root could have it there."""
        bare = word.strip(self.quote)
        return bare if bare and bare != word and not self.language.parse(word) else word

    def tokens(self, text: str) -> Iterator[Token]:
        for start, end, kind in spans(text, self.classes):
            word = text[start:end]
            yield Token(word, start, end, kind, self.results(word, kind))

    @functools.cached_property
    def _preferences(self) -> Preferences:
        return Preferences(self.language)

    def _choice(self, word: str) -> Choice:
        return self._preferences.choice(self._analyses(word)[0])

    def choice(self, token: str, kind: Kind) -> Choice:
        if kind != "word":
            return NO_CHOICE
        short = len(token) <= self.session.resources.limits.word_length
        return (self._remembered if short else self._choice)(token)

    def results(self, token: str, kind: Kind) -> list[Result]:
        return [each.result for each in self.choice(token, kind).analyses]

    def chosen(self, tokens: Sequence[tuple[str, Kind]]) -> list[Result | None]:
        """The likeliest result of each token of a sentence, given its neighbours."""
        remembered, longest = self._remembered, self.session.resources.limits.word_length
        # Words that a hyphen joins are neighbours.
        choices = [
            remembered(text) if kind == "word" and len(text) <= longest else self.choice(text, kind)
            for text, kind in tokens
            if text not in _HYPHENS
        ]
        found = self._preferences.chosen(choices)
        if len(found) == len(tokens):
            return found
        rest = iter(found)
        return [None if text in _HYPHENS else next(rest) for text, _ in tokens]

    def looks_like_text(self, typed: str) -> bool:
        """Whether something that was given as one word is a word among other tokens."""
        kinds = [kind for _, _, kind in spans(typed[:1000], self.classes)]
        return len(kinds) > 1 and "word" in kinds and (" " in typed.strip() or kinds[-1] != "word")
