"""A loaded grammar, as the commands, the workbench and the public `Grammar` all receive it."""

from __future__ import annotations

import functools
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from dpm.engines.interface import Engine
from dpm.errors import FileError, InputError, LimitError
from dpm.lookup import forking, generation
from dpm.lookup.cliticized import cliticized
from dpm.lookup.lexicon_files import LexiconFiles
from dpm.lookup.parsing import Parser
from dpm.lookup.resources import Resources
from dpm.lookup.results import Result
from dpm.lookup.settings import Guesses, Settings
from dpm.mcuf.locate import find_beside, shown
from dpm.morphology.grammar_file import GrammarFile
from dpm.oracle.build import Display, OracleBuild
from dpm.oracle.cache import CYCLIC, PARTIAL

if TYPE_CHECKING:
    from dpm.engines.partial import Partial
    from dpm.lookup.native import Native


class Session:
    """`source` is the grammar's file, `build` its oracle unless the engine is `search`."""

    def __init__(self, settings: Settings, display: Display | None = None) -> None:
        self.settings = settings
        self.source = GrammarFile(settings.path, settings.limits, settings.encoding)
        self.build = (
            None if settings.engine == "search" else OracleBuild(self.source, display=display)
        )
        self._partial: Partial | None = None
        origin = self.build or self.source
        resources = Resources(origin.profile, self._engine(), settings.limits, settings.use_lexicon)
        self.resources, self.parser = resources, Parser(resources, settings.input_spelling)
        # The interpreter has one trail, so threads take turns.
        self.lock = threading.RLock()
        forking.guard(self)
        tables = []
        if settings.use_lexicon:
            resources.lexicon.add_branches(origin.profile.branches)
            for source, name in origin.profile.tables:
                found = find_beside(name, origin.paths[source])
                if found is None:
                    raise FileError(
                        f"{shown(origin.paths[source])}: cannot find the table '{name}'"
                    )
                tables.append(found)
        compiled = self.build.fingerprint if self.build and settings.engine == "compiled" else None
        self._lexicon_files = LexiconFiles(
            [*tables, *settings.lexicons], settings, resources, self.parser.irregular, compiled
        )
        if self._partial:
            self._partial.cover(resources.lexicon.entries)

    def _engine(self) -> Engine:
        if self.build is None:
            from dpm.engines.search import Search

            return Search(self.source.model, self.source.profile)
        kind = self.build.main.scope.kind
        make: Callable[[OracleBuild], Engine]
        if self.settings.engine == "guided":
            from dpm.engines.guided import Guided

            make = Guided
        else:
            from dpm.engines.compiled import Compiled, CompiledCyclic

            make = CompiledCyclic if kind == CYCLIC else Compiled
        if kind != PARTIAL:
            return make(self.build)
        from dpm.engines.partial import Partial

        self._partial = Partial(self.build, make)
        return self._partial

    @functools.cached_property
    def native(self) -> Native | None:
        """The extension, if it can answer for this engine and grammar."""
        if self.settings.engine != "compiled" or (self._partial and self._partial.left_out):
            return None
        from dpm.lookup.native import Native

        assert self.build is not None
        try:
            return Native(self.resources, self.parser, self._lexicon_files, self.build.main)
        except (ImportError, ValueError, LimitError):
            return None

    def after_fork(self) -> None:
        if native := vars(self).get("native"):
            native.after_fork()

    def __reduce__(self) -> tuple[Any, ...]:
        return Session, (self.settings,)

    def generate(
        self,
        root: str | None = None,
        category: str | None = None,
        lemma: str | None = None,
        spelling: str | None = None,
        guesses: Guesses = "fallback",
    ) -> list[Result]:
        if root is not None and lemma is None and (native := self.native):
            results: list[Result] | None = native.generate(root, category, spelling, guesses)
            if results is not None:
                return results
        resources = self.resources
        wanted, shown_in = resources.read(category), resources.spelling(spelling)
        if (root is None) == (lemma is None):
            raise InputError("give either a root or a lemma")
        with self.lock:
            return [
                cliticized(host, cluster, shown_in, resources.default)
                for cluster, cells in wanted
                for host in self._hosts(root, lemma, cells, shown_in, guesses)
            ]

    def _hosts(
        self, root: str | None, lemma: str | None, cells: int, spelling: str, guesses: Guesses
    ) -> list[Result]:
        resources = self.resources
        if root is not None:
            box = resources.alphabet.read(root)
            return generation.generate(resources, box, cells, spelling, guesses)
        return [
            result
            for found, held in self.parser.lexemes(lemma or "", guesses).items()
            for result in generation.forms_of(resources, found, cells & held, spelling)
        ]

    def parse(
        self, word: str, spelling: str | None = None, guesses: Guesses = "fallback"
    ) -> list[Result]:
        if native := self.native:
            results: list[Result] | None = native.parse(word, spelling, guesses)
            if results is not None:
                return results
        if spelling is not None:
            self.resources.spelling(spelling)
        with self.lock:
            return self.parser.parse(word, spelling, guesses)
