"""The tokens of a text, with their analyses."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from dpm.errors import InputError, LimitError, note
from dpm.lookup.results import Result, label_of
from dpm.lookup.session import Session
from dpm.lookup.settings import Guesses
from dpm.lookup.text.characters import SOUNDED_APOSTROPHE, Classes
from dpm.lookup.text.tokens import Kind, Token, spans

_REMEMBERED = 1 << 14


class TextReader:
    def __init__(
        self, session: Session, spelling: str | None = None, guesses: Guesses = "none"
    ) -> None:
        session.resources.spelling(spelling)
        self.session, self.spelling, self.guesses = session, spelling, guesses
        parser = session.parser
        read = {name: parser.characters[name] for name in parser.spellings}
        self.classes = Classes(session.resources.profile, read)
        self.quote = "'" * (self.classes[ord("'")] == SOUNDED_APOSTROPHE)
        self._remembered = functools.lru_cache(_REMEMBERED)(self.look_up)

    def look_up(self, word: str) -> tuple[list[Result], str | None]:
        """A word's results. A limit stops nothing, but is noted and given as the reason."""
        try:
            results = self.session.parse(word, self.spelling, self.guesses)
            if not results and (bare := self.unquoted(word)) != word:
                results = self.session.parse(bare, self.spelling, self.guesses)
            return self._likeliest(results), None
        except LimitError as error:
            note(str(error))
            return [], str(error)
        except InputError:
            return [], None

    def unquoted(self, word: str) -> str:
        """Where ' is a segment, one at an edge is still a quote if no root could have it there."""
        bare = word.strip(self.quote)
        return bare if bare and bare != word and not self.session.parse(word) else word

    def _likeliest(self, results: list[Result]) -> list[Result]:
        """Known roots in rare cells go behind the other known ones. speedups/output.c agrees."""
        profile = self.session.resources.profile

        def rarity(result: Result) -> int:
            return profile.rarity(label_of(result).cells) if result.known else len(profile.rare)

        return sorted(results, key=rarity) if len(results) > 1 else results

    def tokens(self, text: str) -> Iterator[Token]:
        for start, end, kind in spans(text, self.classes):
            word = text[start:end]
            yield Token(word, start, end, kind, list(self.results(word, kind)))

    def results(self, token: str, kind: Kind) -> list[Result]:
        if kind != "word":
            return []
        short = len(token) <= self.session.resources.limits.word_length
        return (self._remembered if short else self.look_up)(token)[0]

    def looks_like_text(self, typed: str) -> bool:
        """Whether something that was given as one word is a word among other tokens."""
        kinds = [kind for _, _, kind in spans(typed[:1000], self.classes)]
        return len(kinds) > 1 and "word" in kinds and (" " in typed.strip() or kinds[-1] != "word")
