"""What `generate` and `parse` share: a question put to a grammar, for arguments or a batch."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from dpm.cli.formats import Format
from dpm.engines.grammar import Grammar, Guesses
from dpm.engines.memo import Shortcut
from dpm.engines.results import Result
from dpm.errors import InputError


def lemma_hint(grammar: Grammar, word: str) -> str:
    """What to type instead of an inflected form of a listed word, or '' for any other text."""
    try:
        lemmas = list(
            dict.fromkeys(r.lemma for r in grammar.parse(word, guesses="none") if r.lemma)
        )
    except InputError:
        return ""
    if not lemmas:
        return ""
    return f"'{word}' is a form of {', '.join(lemmas)}; try --lemma {lemmas[0]}"


class Lookup(ABC):
    """One way to answer inputs. It can be pickled, to be sent to a worker."""

    generating: ClassVar[bool]

    def __init__(
        self, grammar: Grammar, spelling: str | None, guesses: Guesses, format_name: str | None
    ) -> None:
        grammar._language.spelling(spelling)
        self.grammar, self.spelling, self.guesses = grammar, spelling, guesses
        self.format = Format(format_name, grammar._language.categories, self.generating)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.grammar, self.spelling, self.guesses, self.format.name)

    @abstractmethod
    def results(self, text: str) -> list[Result]: ...

    @abstractmethod
    def why_not(self, text: str) -> str:
        """Why an input that can be read has no result."""

    def shortcut(self) -> Shortcut | None:
        return None
