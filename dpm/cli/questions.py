"""What `generate` and `parse` share: a question put to a grammar, for arguments or a batch."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from dpm.cli.formats import Format
from dpm.errors import InputError
from dpm.lookup.generation import why_no_form
from dpm.lookup.memo import Shortcut
from dpm.lookup.results import Result
from dpm.lookup.session import Session
from dpm.lookup.settings import Guesses


def lemma_hint(session: Session, word: str) -> str:
    """What to type instead of an inflected form of a listed word, or '' for any other text."""
    try:
        lemmas = list(
            dict.fromkeys(r.lemma for r in session.parse(word, guesses="none") if r.lemma)
        )
    except InputError:
        return ""
    if not lemmas:
        return ""
    if word in lemmas:
        return f"'{word}' is a lemma; try --lemma {word}"
    return f"'{word}' is a form of {', '.join(lemmas)}; try --lemma {lemmas[0]}"


def why_no_forms(session: Session, root: str, cells: int, guesses: Guesses) -> str:
    """Why a root has no form in some cells, and on a second line what may have been meant."""
    resources = session.resources
    box = resources.alphabet.read(root)
    near = ", ".join(map(resources.alphabet.show, resources.lexicon.neighbours(box, cells)[:3]))
    hint = "" if resources.lexicon.within(box) else lemma_hint(session, root)
    hint = hint or (near and f"the lexicon has {near}")
    return f"{why_no_form(resources, box, cells, guesses)}\n{hint}".strip()


def why_no_lemma_forms(session: Session, lemma: str, formula: str, guesses: Guesses) -> str:
    """Why a lemma has no form in a category."""
    if formula and session.generate(lemma=lemma, guesses=guesses):
        return f"the lemma '{lemma}' has no form in '{formula}'"
    roots = "known " * (guesses == "none") + "root"
    return lemma_hint(session, lemma) or f"'{lemma}' is the citation form of no {roots}"


def only_guessed(session: Session, typed: str, results: Sequence[Result]) -> str:
    """A warning where a listed word was taken for an unknown root or lemma, or else ''."""
    hint = "" if any(result.known for result in results) else lemma_hint(session, typed)
    return hint and f"the root {results[0].root} is only a guess. {hint}"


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
