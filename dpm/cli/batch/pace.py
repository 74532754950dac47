"""Telling the user, once, that a long batch is answered by Python and not by the extension."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeVar

from dpm.cli.batch.lines import BadLine, Block
from dpm.errors import note
from dpm.language.language import Language

# Some ten thousand words, which keep Python busy for seconds.
_LONG_BYTES = 100_000
_Input = TypeVar("_Input", bytes, Block | BadLine)


def watched(language: Language, inputs: Iterable[_Input]) -> Iterator[_Input]:
    """The same inputs. Nothing is said of a slow engine, since the user asked for that."""
    left, rest = _LONG_BYTES, iter(inputs)
    for each in rest:
        if not isinstance(each, BadLine):
            left -= len(each.data if isinstance(each, Block) else each)
        if left < 0 and language.settings.engine == "compiled":
            causes = (paradigm.session.hindrance() for paradigm in language.paradigms)
            if cause := next(filter(None, causes), None):
                note(f"this is far slower than it could be: Python answers, since {cause}")
        yield each
        if left < 0:
            break
    yield from rest
