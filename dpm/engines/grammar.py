"""A loaded grammar: the object behind the public API and the commands."""

from __future__ import annotations

import functools
import os
import threading
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from dpm.engines import generation
from dpm.engines.base import ENGINES, Engine
from dpm.engines.language import Language
from dpm.engines.parsing import Parser
from dpm.engines.results import Result
from dpm.errors import FileError, InputError
from dpm.files import encoding_named, read_text
from dpm.limits import Limits
from dpm.mcuf.locate import find_beside, find_grammar, shown
from dpm.morphology.source import Source
from dpm.oracle.library import Display, Library

if TYPE_CHECKING:
    from dpm.engines.native import Native

Guesses = Literal["fallback", "all", "none"]
_GUESSES = ("fallback", "all", "none")


class Settings(NamedTuple):
    """Everything that it takes to load a grammar again, in another process too."""

    path: str
    engine: str
    lexicons: tuple[str, ...]
    use_lexicon: bool
    encoding: str | None
    limits: Limits
    input_spelling: str | None = None


class Grammar:
    """Generates and parses words. Get one from `dpm.load`.

    It may be shared among threads, and pickled: the copy loads the same files again.
    """

    def __init__(self, _settings: Settings, _display: Display | None = None) -> None:
        self._settings = settings = _settings
        self._source = Source(settings.path, settings.limits, settings.encoding)
        self._library = (
            None if settings.engine == "search" else Library(self._source, display=_display)
        )
        origin = self._library or self._source
        language = Language(origin.profile, self._engine(), settings.limits, settings.use_lexicon)
        self._language, self._parser = language, Parser(language, settings.input_spelling)
        # The interpreter has one trail, so threads take turns.
        self._lock = threading.Lock()
        tables = []
        if settings.use_lexicon:
            language.lexicon.add_branches(origin.profile.branches)
            for source, name in origin.profile.tables:
                found = find_beside(name, origin.paths[source])
                if found is None:
                    raise FileError(
                        f"{shown(origin.paths[source])}: cannot find the table '{name}'"
                    )
                tables.append(found)
        for path in (*tables, *settings.lexicons):
            text = read_text(path, settings.limits, settings.encoding)
            language.lexicon.add_table(text, shown(path))

    def _engine(self) -> Engine:
        if self._library is None:
            from dpm.engines.search import Search

            return Search(self._source.model, self._source.profile)
        if self._settings.engine == "guided":
            from dpm.engines.guided import Guided

            return Guided(self._library)
        from dpm.engines.compiled import Compiled

        return Compiled(self._library)

    @functools.cached_property
    def _native(self) -> Native | None:
        """The extension, if it can answer for this engine and grammar."""
        if self._settings.engine != "compiled":
            return None
        from dpm.engines.compiled import Compiled
        from dpm.engines.native import Native

        engine, library = self._language.engine, self._library
        assert isinstance(engine, Compiled) and library is not None
        if library.main.reach is not None:
            return None
        try:
            return Native(self._language, self._parser, engine.main, library.main.sections)
        except (ImportError, ValueError):
            return None

    def __reduce__(self) -> tuple[Any, ...]:
        return Grammar, (self._settings,)

    def __repr__(self) -> str:
        return f"<dpm.Grammar {shown(self._settings.path)}, {self._settings.engine}>"

    @property
    def spellings(self) -> tuple[str, ...]:
        """The spellings that the grammar prints. The first is the default."""
        return self._language.spellings

    def generate(
        self,
        root: str | None = None,
        category: str | None = None,
        *,
        lemma: str | None = None,
        spelling: str | None = None,
        guesses: Guesses = "fallback",
    ) -> list[Result]:
        """The forms of a root, or of a lemma, in the cells of a category or else in all cells.

        Forms come in the order of their cells, and within a cell the usual one is first.
        """
        if root is not None and lemma is None and (native := self._native):
            results: list[Result] | None = native.generate(root, category, spelling, guesses)
            if results is not None:
                return results
        language = self._language
        _check_guesses(guesses)
        for name, value in (("root", root), ("category", category), ("lemma", lemma)):
            if not isinstance(value, str | None):
                raise InputError(f"the {name} must be a string, not {type(value).__name__}")
        cells, shown_in = language.categories.read(category), language.spelling(spelling)
        with self._lock:
            if root is not None and lemma is None:
                box = language.alphabet.read(root)
                return generation.generate(language, box, cells, shown_in, guesses)
            if root is not None or lemma is None:
                raise InputError("give either a root or a lemma")
            lexemes = self._parser.lexemes(lemma, guesses)
            return [
                result
                for found, held in lexemes.items()
                for result in generation.forms_of(language, found, cells & held, shown_in)
            ]

    def parse(
        self, word: str, *, spelling: str | None = None, guesses: Guesses = "fallback"
    ) -> list[Result]:
        """The analyses of a word in any spelling. Forms echo its spelling unless one is given.

        Known roots come first. With "fallback" a word gets guesses only when it has no known root.
        """
        if not isinstance(word, str):
            raise InputError(f"the word must be a string, not {type(word).__name__}")
        if native := self._native:
            results: list[Result] | None = native.parse(word, spelling, guesses)
            if results is not None:
                return results
        _check_guesses(guesses)
        if spelling is not None:
            self._language.spelling(spelling)
        with self._lock:
            return self._parser.parse(word, spelling, guesses)


def _check_guesses(guesses: str) -> None:
    if guesses not in _GUESSES:
        raise InputError(f"guesses must be one of {', '.join(_GUESSES)}, not {guesses!r}")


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


def load(
    grammar: str | os.PathLike[str] = "hebrew",
    *,
    engine: str = "compiled",
    lexicons: Iterable[str | os.PathLike[str]] = (),
    use_lexicon: bool = True,
    encoding: str | None = None,
    limits: Mapping[str, int] | None = None,
) -> Grammar:
    """Load a grammar by its path or the name it ships under, compiling it if need be.

    `lexicons` are tables of more entries. Without `use_lexicon` they are the only ones.
    """
    return Grammar(settings_for(grammar, engine, lexicons, use_lexicon, encoding, limits))
