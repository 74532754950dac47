"""`Grammar`, `load` and `check`. They check their arguments, and a session does the work."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from dpm.errors import InputError
from dpm.language.language import Language
from dpm.lookup.results import Result
from dpm.lookup.session import Session
from dpm.lookup.settings import DEFAULT_GRAMMAR, GUESSES, Guesses, check_arguments, settings_for
from dpm.mcuf.locate import naming_the_whole, shown
from dpm.workbench.reports import Report, Verdict

if TYPE_CHECKING:
    from dpm.language.inflecting import Inflections
    from dpm.language.names.describer import Describer
    from dpm.language.names.description import Description
    from dpm.lookup.text.tokens import Token
    from dpm.workbench.gloss.glosser import Glosser


class Grammar:
    """Generates and parses words. Get one from `dpm.load`.

    It may be shared among threads, and pickled: the copy loads the same files again.
    """

    def __init__(self, _language: Language) -> None:
        self._language, self._session = _language, _language.first

    def __reduce__(self) -> tuple[Any, ...]:
        return Grammar, (self._language,)

    def __repr__(self) -> str:
        settings = self._session.settings
        return f"<dpm.Grammar {shown(settings.path)}, {settings.engine}>"

    @property
    def spellings(self) -> tuple[str, ...]:
        """The spellings that the grammar prints. The first is the default."""
        return self._session.resources.spellings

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
        # A lookup takes microseconds, so the usual call is passed by the cheapest test.
        usual = type(root) is type(category) is type(guesses) is str and lemma is spelling is None
        if not usual or guesses not in GUESSES:
            check_arguments(guesses, root=root, category=category, lemma=lemma, spelling=spelling)
        return self._language.generate(root, category, lemma, spelling, guesses)

    def parse(
        self,
        word: str,
        *,
        spelling: str | None = None,
        guesses: Guesses = "fallback",
        category: str | None = None,
    ) -> list[Result]:
        """The analyses of a word in any spelling. Forms echo its spelling unless one is given.

        Known roots come first. With "fallback" a word gets guesses only when it has no known root.
        A `category` keeps to the analyses that have some cell of it.
        """
        if not isinstance(word, str):
            raise InputError(f"the word must be a string, not {type(word).__name__}")
        if not (spelling is category is None and type(guesses) is str and guesses in GUESSES):
            check_arguments(guesses, spelling=spelling, category=category)
        return self._language.parse(word, spelling, guesses, category)

    def parse_text(
        self,
        text: str,
        *,
        spelling: str | None = None,
        guesses: Guesses = "none",
        category: str | None = None,
    ) -> list[Token]:
        """The words, numbers and punctuation of running text, each word with its analyses."""
        from dpm.language.text.reading import TextReader

        if not isinstance(text, str):
            raise InputError(f"the text must be a string, not {type(text).__name__}")
        check_arguments(guesses, spelling=spelling, category=category)
        return list(TextReader(self._language, spelling, guesses, category).tokens(text))

    def respell(self, text: str, spelling: str | None = None, *, guesses: Guesses = "none") -> str:
        """Running text with each word in a spelling, by its likeliest analysis.

        A word with no analysis stays as it is, and so does all else.
        """
        from dpm.language.text.reading import TextReader
        from dpm.language.text.respelling import Respeller

        if not isinstance(text, str):
            raise InputError(f"the text must be a string, not {type(text).__name__}")
        check_arguments(guesses, spelling=spelling)
        shown = self._session.resources.spelling(spelling)
        return Respeller(TextReader(self._language, shown, guesses)).respelled(text)

    def inflect(
        self,
        lemma: str,
        features: str,
        *,
        spelling: str | None = None,
        guesses: Guesses = "fallback",
    ) -> str | None:
        """The likeliest form of a lemma for UniMorph features such as "V;3;SG;PST;FEM", or None.

        The form is in the spelling of the lemma unless one is given.
        """
        for name, value in (("lemma", lemma), ("features", features)):
            if not isinstance(value, str):
                raise InputError(f"the {name} must be a string, not {type(value).__name__}")
        check_arguments(guesses, spelling=spelling)
        return self._inflector.inflect(lemma, features, spelling, guesses)

    @functools.cached_property
    def _inflector(self) -> Inflections:
        from dpm.language.inflecting import Inflections

        return Inflections(self._language)

    def describe(self, result: Result) -> Description:
        """One of this grammar's results in plain words, as its table of names gives them."""
        if not isinstance(result, Result):
            raise InputError(f"describe takes a Result, not {type(result).__name__}")
        return self._describer.describe(result)

    @functools.cached_property
    def _describer(self) -> Describer:
        from dpm.language.names.describer import Describer

        return Describer(self._language)

    def paradigm(
        self,
        root: str | None = None,
        category: str | None = None,
        *,
        lemma: str | None = None,
        spelling: str | None = None,
        names: bool = False,
    ) -> Report:
        """The forms of a root or a lemma as tables. If it has none, an `InputError` says why.

        With `names` they are headed in the grammar's plain words.
        """
        from dpm.workbench import reporting

        check_arguments("none", root=root, category=category, lemma=lemma, spelling=spelling)
        return reporting.paradigm(self._language, root, category or "", lemma, spelling, names)

    def explain(
        self,
        subject: str,
        category: str | None = None,
        *,
        form: str | None = None,
        spelling: str | None = None,
    ) -> Report:
        """Why a form wins for a root and a category, or why `form` does not.

        A subject that stands alone and has no dots is a word, of any root.
        """
        from dpm.workbench import reporting

        if not isinstance(subject, str):
            raise InputError(f"the root or word must be a string, not {type(subject).__name__}")
        check_arguments("none", category=category, form=form, spelling=spelling)
        return reporting.explain(self._language, subject, category, form, spelling)

    def gloss(
        self, text: str, *, spelling: str | None = None, guesses: Guesses = "fallback"
    ) -> Report:
        """Leipzig interlinear text: each analysis of a word, or the likeliest of each of several.

        The report renders as "text", "json", "html" or "latex".
        """
        from dpm.workbench.gloss import examples

        if not isinstance(text, str):
            raise InputError(f"the text must be a string, not {type(text).__name__}")
        check_arguments(guesses, spelling=spelling)
        self._session.resources.spelling(spelling)
        return examples.report(self._glosser, text, spelling, guesses)

    @functools.cached_property
    def _glosser(self) -> Glosser:
        from dpm.workbench.gloss.glosser import Glosser

        return Glosser(self._language)

    def test(
        self,
        file: str | os.PathLike[str],
        *,
        spelling: str | None = None,
        allow_extra: bool = False,
    ) -> Verdict:
        """Check the grammar against a table or YAML file of expected forms, in both directions."""
        from dpm.workbench import reporting

        if not isinstance(file, str | os.PathLike):
            raise InputError(f"the file must be a path, not {type(file).__name__}")
        check_arguments("none", spelling=spelling)
        return reporting.test(self._language, os.fspath(file), spelling, allow_extra)


def load(
    grammar: str | os.PathLike[str] = DEFAULT_GRAMMAR,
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
    settings = settings_for(grammar, engine, lexicons, use_lexicon, encoding, limits)
    with naming_the_whole(settings.path):
        return Grammar(Language(settings))


def check(
    grammar: str | os.PathLike[str] = DEFAULT_GRAMMAR,
    *,
    lexicons: Iterable[str | os.PathLike[str]] = (),
    use_lexicon: bool = True,
    encoding: str | None = None,
    limits: Mapping[str, int] | None = None,
) -> Verdict:
    """Find all the mistakes in a grammar and its lexicon. The arguments are those of `load`."""
    from dpm.workbench import reporting

    return reporting.check(settings_for(grammar, "search", lexicons, use_lexicon, encoding, limits))


def session_of(grammar: Grammar) -> Session:
    """What stands behind a grammar, for dpm's own tools. It is no part of the public API."""
    return grammar._session  # noqa: SLF001


def language_of(grammar: Grammar) -> Language:
    """All of a grammar's paradigms, where `session_of` gives the first."""
    return grammar._language  # noqa: SLF001
