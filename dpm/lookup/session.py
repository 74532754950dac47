"""One loaded paradigm with its lexicon. dpm/language joins several into a grammar."""

from __future__ import annotations

import functools
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from dpm.bits import union
from dpm.cells import Cells
from dpm.engines.interface import Engine
from dpm.errors import InputError, LimitError
from dpm.lookup import forking, generation
from dpm.lookup.cliticized import cliticized
from dpm.lookup.lexicons.files import LexiconFiles, Sections, Stock
from dpm.lookup.parsing import Parser
from dpm.lookup.resources import Resources
from dpm.lookup.results import Result
from dpm.lookup.settings import Guesses, Settings
from dpm.lookup.streaming import bounded, in_runs
from dpm.lookup.winners import Winners, by_root
from dpm.morphology.grammar_file import GrammarFile
from dpm.morphology.irregular import Entry
from dpm.morphology.profile import LookupProfile
from dpm.morphology.regions import Box
from dpm.oracle import cache
from dpm.oracle.build import OracleBuild
from dpm.oracle.cache import CYCLIC, PARTIAL

if TYPE_CHECKING:
    from dpm.engines.partial import Partial
    from dpm.lookup.native import Native


class Session:
    """One paradigm. `source` is its file, `build` its oracle unless the engine is `search`.

    It answers once `stock` has given it a lexicon.
    """

    def __init__(
        self,
        settings: Settings,
        source: GrammarFile,
        build: OracleBuild | None,
        leading: bool = True,
    ) -> None:
        self.settings, self.source, self.build, self._leading = settings, source, build, leading
        self._partial: Partial | None = None
        self._hindrance = ""
        self.resources = self._resources((build or source).profile, self._engine())
        self.parser = Parser(self.resources, settings.input_spelling)
        # The interpreter has one trail, so threads take turns.
        self.lock = threading.RLock()
        forking.guard(self)
        if settings.use_lexicon:
            self.resources.lexicon.add_branches(self.resources.profile.branches)

    def _resources(self, profile: LookupProfile, engine: Engine) -> Resources:
        settings = self.settings
        return Resources(profile, engine, settings.limits, settings.use_lexicon, self._leading)

    def stock(self, stock: Stock) -> None:
        stems = cache.stems(self.source.path, self.source.paradigm)
        self.lexicon_files = LexiconFiles(stock, stems, self.resources, self.parser.irregular)
        self.parser.listed_quickly = self._listed_quickly
        if self._partial:
            self._partial.cover(self.resources.lexicon.entries)

    def bare(self) -> Resources:
        """The same paradigm with no entries."""
        return self._resources(self.resources.profile, self.resources.engine)

    def _engine(self) -> Engine:
        if self.build is None:
            from dpm.engines.search import Search

            return Search(self.source.model)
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
        if self._partial and self._partial.left_out:
            self._hindrance = "the oracle leaves out some listed roots"
            return None
        if self.settings.engine != "compiled":
            self._hindrance = f"the engine is {self.settings.engine}"
            return None
        try:
            sections = self.lexicon_files.sections()
        except (ValueError, LimitError) as error:
            self._hindrance = str(error)
            return None
        native = self._native(self.resources, self.parser, sections)
        self.lexicon_files.keep(sections, native.new_sections if native else {})
        return native

    def _native(self, resources: Resources, parser: Parser, lexicon: Sections) -> Native | None:
        from dpm.lookup.native import Native

        assert self.build is not None
        try:
            return Native(resources, parser, lexicon, self.build.main)
        except ImportError:
            self._hindrance = "the C extension is missing or out of date; see `dpm --version`"
        except (ValueError, LimitError) as error:
            self._hindrance = str(error)
        return None

    def hindrance(self) -> str | None:
        """Why Python gives all the answers, or None if the extension is in use."""
        return None if self.native else self._hindrance

    @functools.cached_property
    def winners(self) -> Winners:
        from dpm.lookup.lexicons.packed import packed_lexicon

        bare = self.bare()
        if self._partial or self.settings.engine != "compiled":
            return Winners(bare, None)
        parser = Parser(bare)
        return Winners(bare, self._native(bare, parser, packed_lexicon(bare, parser.irregular)))

    def _listed_quickly(
        self, text: str, spelling: str, cells: Cells = -1
    ) -> list[tuple[Box, int]] | None:
        # Without entries the extension would give every root.
        if not (self.native and self.lexicon_files.costs):
            return None
        return self.native.analyse(text, self.native.numbers[spelling], cells)

    def listed_roots(self, text: str, spelling: str, cells: Cells) -> dict[Box, int]:
        """Each listed root that has a decomposed text within the cells, stems too, and where."""
        pairs = self._listed_quickly(text, spelling, cells)
        if pairs is None:
            lexicon = self.resources.lexicon
            analyses = self.resources.engine.analyse(text, spelling, lexicon.trie)
            boxes = [(box, held & cells) for box, held, _ in analyses if held & cells]
            pairs = [(root, held) for box, held in boxes for root in lexicon.within(box)]
        return by_root(pairs)

    def entries_of(self, root: Box) -> tuple[Sequence[Entry], Sequence[Entry]]:
        """A root's regular entries, and those of its irregular forms. It reads no table."""
        found = self.native.entries(root) if self.native else None
        if found is not None:
            return [Entry(*row) for row in found[0]], [Entry(*row) for row in found[1]]
        lexicon = self.resources.lexicon
        return lexicon.entries.get(root, ()), [
            form.entry for form in lexicon.irregular.get(root, ())
        ]

    def listed_ends(self, root: Box, cells: Cells) -> list[int]:
        """The places from which on a root is one that is listed in some of the cells."""
        found = self.native.listed_ends(root, cells) if self.native else None
        if found is not None:
            return found
        ends = ((cut, self.entries_of(root[cut:])[0]) for cut in range(1, len(root)))
        return [cut for cut, entries in ends if any(entry.cells & cells for entry in entries)]

    def irregular_entries(self, text: str) -> list[tuple[Box, Entry]]:
        """The irregular forms with a decomposed text, in any spelling that is read."""
        found = self.native.irregular(text) if self.native else None
        if found is not None:
            return [(root, Entry(*row)) for root, row in found]
        return [(root, form.entry) for root, form, _ in self.parser.irregular.words.get(text, ())]

    def after_fork(self) -> None:
        winners = vars(self).get("winners")
        for native in filter(None, [vars(self).get("native"), winners and winners.native]):
            native.after_fork()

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
        return bounded(
            self._each_form(root, category, lemma, spelling, guesses), self.settings.limits
        )

    def forms(
        self,
        root: str | None = None,
        category: str | None = None,
        lemma: str | None = None,
        spelling: str | None = None,
        guesses: Guesses = "fallback",
    ) -> Iterator[Result]:
        """The results of `generate`, however many, each made only shortly before it is taken."""
        if root is not None and lemma is None and (native := self.native):
            results: list[Result] | None = native.generate(root, category, spelling, guesses)
            if results is not None:
                return iter(results)
        return self._each_form(root, category, lemma, spelling, guesses)

    def _each_form(
        self,
        root: str | None,
        category: str | None,
        lemma: str | None,
        spelling: str | None,
        guesses: Guesses,
    ) -> Iterator[Result]:
        resources = self.resources
        wanted, shown_in = resources.read(category), resources.spelling(spelling)
        if (root is None) == (lemma is None):
            raise InputError("give either a root or a lemma")
        with self.lock:
            if root is None:
                roots = self._lexemes(lemma or "", guesses)
            else:
                box = resources.alphabet.read(root)
                roots = dict.fromkeys(generation.roots_of(resources, box, guesses), -1)
        return (
            cliticized(host, cluster, shown_in, resources)
            for cluster, cells in wanted
            for found, held in roots.items()
            for host in self._hosts(found, cells & held, shown_in)
            if host.known or guesses != "none" or root is None
        )

    def _hosts(self, root: Box, cells: Cells, spelling: str) -> Iterable[Result]:
        resources, native = self.resources, self.native
        if entries := [entry for some in self.entries_of(root) for entry in some]:
            cells &= union(entry.cells for entry in entries)

        def sure(run: Cells) -> list[Result]:
            with self.lock:
                return generation.forms_in_run(resources, root, cells, run, spelling)

        quick = functools.partial(native.forms_in_run, root, cells, spelling) if native else None
        if self.build and self.build.main.scope.kind != CYCLIC:
            # Solved clauses are all in memory already, and have no more forms than that.
            return (quick and quick(cells)) or sure(cells)
        return in_runs(resources.categories, cells, quick, sure)

    def _lexemes(self, lemma: str, guesses: Guesses) -> dict[Box, int]:
        """A lemma that is no citation form as it stands may have lost some of its marks."""
        found, marked = self.parser.lexemes(lemma, guesses), self.parser.marks.marked(lemma)
        if not marked:
            return found
        for mode in ("none", "all") if guesses == "fallback" else (guesses,):
            found = found or self.parser.lexemes(marked.bare, mode, marked)
        return found

    def parse(
        self, word: str, spelling: str | None = None, guesses: Guesses = "fallback"
    ) -> list[Result]:
        if marked := self.parser.marks.marked(word):
            found = marked.analyses(self.parse_as_typed, lambda result: result, spelling, guesses)
            return [result for _, result in found]
        return self.parse_as_typed(word, spelling, guesses)

    def parse_as_typed(self, word: str, spelling: str | None, guesses: Guesses) -> list[Result]:
        """As `parse`, but no mark is taken to be left off a word that has some."""
        if native := self.native:
            results: list[Result] | None = native.parse(word, spelling, guesses)
            if results is not None:
                return results
        if spelling is not None:
            self.resources.spelling(spelling)
        with self.lock:
            return self.parser.parse(word, spelling, guesses)
