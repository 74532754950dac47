"""What `generate` and `parse` share: a question put to a grammar, for arguments or a batch."""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

from dpm.cli.formats import Format
from dpm.language.language import Language
from dpm.lookup.memo import Shortcut
from dpm.lookup.results import Result
from dpm.lookup.settings import Guesses


class Question(ABC):
    """One way to answer inputs. It can be pickled, to be sent to a worker."""

    generating: ClassVar[bool]

    def __init__(
        self,
        language: Language,
        spelling: str | None,
        guesses: Guesses,
        format_name: str | None,
        category: str | None = None,
    ) -> None:
        self.language, self.session = language, language.first
        self.session.resources.spelling(spelling)
        if category:
            language.router.check(category)
        self.spelling, self.guesses, self.category = spelling, guesses, category
        self.format = Format(format_name, language, self.generating)

    def __reduce__(self) -> tuple[Any, ...]:
        options = self.spelling, self.guesses, self.format.name, self.category
        return type(self), (self.language, *options)

    @abstractmethod
    def results(self, text: str) -> Iterable[Result]: ...

    def start(self, text: str) -> tuple[list[Result], Iterator[Result] | None]:
        """The results, or else the first of very many and the rest."""
        results = iter(self.results(text))
        first = list(itertools.islice(results, self.format.batch))
        return first, results if len(first) == self.format.batch else None

    @abstractmethod
    def why_not(self, text: str) -> str:
        """Why an input that can be read has no result."""

    def doubt(self, text: str, results: list[Result]) -> str:
        """Why the results of an argument may not be what was wanted, or ''."""
        return ""

    def shortcut(self) -> Shortcut | None:
        return None
