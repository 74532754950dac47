"""What it takes to load a grammar, and the checks on a caller's arguments."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from dpm.engines.interface import ENGINES
from dpm.errors import InputError
from dpm.files import encoding_named
from dpm.limits import Limits
from dpm.mcuf.locate import find_grammar

DEFAULT_GRAMMAR = "hebrew"

Guesses = Literal["fallback", "all", "none"]
GUESSES = ("fallback", "all", "none")


class Settings(NamedTuple):
    """Everything that it takes to load a grammar again, in another process too."""

    path: str
    engine: str
    lexicons: tuple[str, ...]
    use_lexicon: bool
    encoding: str | None
    limits: Limits
    input_spelling: str | None = None


def settings_for(
    grammar: str | os.PathLike[str],
    engine: str,
    lexicons: Iterable[str | os.PathLike[str]],
    use_lexicon: bool,
    encoding: str | None,
    limits: Mapping[str, int] | None,
) -> Settings:
    if engine not in ENGINES:
        raise InputError(f"the engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    if isinstance(lexicons, str | os.PathLike):
        lexicons = [lexicons]
    path = os.path.abspath(find_grammar(os.fspath(grammar)))
    tables = tuple(os.path.abspath(table) for table in lexicons)
    return Settings(path, engine, tables, use_lexicon, encoding_named(encoding), Limits.of(limits))


def check_arguments(guesses: object, **texts: object) -> None:
    """Refuse what is no `Guesses`, and any of `texts` that is neither a string nor None."""
    if not isinstance(guesses, str) or guesses not in GUESSES:
        raise InputError(f"guesses must be one of {', '.join(GUESSES)}, not {guesses!r}")
    for name, value in texts.items():
        if not isinstance(value, str | None):
            raise InputError(f"the {name} must be a string, not {type(value).__name__}")
