"""What `generate` and `parse` share: a question put to a grammar, for arguments or a batch."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from dpm.cli.formats import Format
from dpm.lookup.memo import Shortcut
from dpm.lookup.results import Result
from dpm.lookup.session import Session
from dpm.lookup.settings import Guesses


class Question(ABC):
    """One way to answer inputs. It can be pickled, to be sent to a worker."""

    generating: ClassVar[bool]

    def __init__(
        self, session: Session, spelling: str | None, guesses: Guesses, format_name: str | None
    ) -> None:
        session.resources.spelling(spelling)
        self.session, self.spelling, self.guesses = session, spelling, guesses
        self.format = Format(format_name, session.resources.categories, self.generating)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.session, self.spelling, self.guesses, self.format.name)

    @abstractmethod
    def results(self, text: str) -> list[Result]: ...

    @abstractmethod
    def why_not(self, text: str) -> str:
        """Why an input that can be read has no result."""

    def doubt(self, text: str, results: list[Result]) -> str:
        """Why the results of an argument may not be what was wanted, or ''."""
        return ""

    def shortcut(self) -> Shortcut | None:
        return None
