"""A grammar's oracle: loaded when it is sound and fresh, and compiled and kept otherwise."""

from __future__ import annotations

import contextlib
import functools
import os
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from dpm.bits import union
from dpm.errors import FileError, note
from dpm.files import encoding_named, is_unicode
from dpm.mcuf.locate import shown
from dpm.morphology.grammar_file import GrammarFile
from dpm.morphology.profile import LookupProfile
from dpm.morphology.regions import Box
from dpm.oracle import cache, sealed
from dpm.oracle.cache import Fingerprint, Part

if TYPE_CHECKING:
    from dpm.morphology.model import WordModel
    from dpm.oracle.compiler import Compiler, Progress
    from dpm.oracle.speller import Speller

# The shapes of earlier lexicons are kept, up to so many, so that two can take turns.
_MOST_SHAPES = 2048

# Opens the display of a compile's progress.
Display = Callable[[], "contextlib.AbstractContextManager[Progress]"]


def _no_display() -> contextlib.AbstractContextManager[Progress]:
    return contextlib.nullcontext(lambda stage, count: None)


class OracleBuild:
    """`main` is the oracle. Where that is partial, `cover` extends it to the listed roots."""

    def __init__(self, source: GrammarFile, *, force: bool = False, display: Display | None = None):
        self.source = source
        self.stem: str | None = None
        self._display = display or _no_display
        # Where the oracles of earlier sources are, by the essence of their paradigm.
        self._stale: dict[str | None, str] = {}
        reason = None if force else self.load()
        if force or reason:
            self._compile(reason)

    def load(self) -> str | None:
        """Take up the first usable oracle, or say why there is none."""
        reasons = []
        for stem in cache.stems(self.source.path, self.source.paradigm):
            found = cache.load(stem)
            try:
                reason = found if isinstance(found, str) else self._take_up(stem, *found)
            except sealed.MALFORMED:
                reason = "damaged"
            if reason is None:
                self.stem = stem
                return None
            reasons.append(reason)
        return next((reason for reason in reasons if reason != "missing"), "missing")

    def _take_up(self, stem: str, header: dict[str, Any], part: Part) -> str | None:
        source = self.source
        paths = cache.source_paths(source.path, header["sources"], source.limits)
        if paths is None or header["encoding"] not in (None, encoding_named(source.encoding)):
            self._stale[header["essence"]] = stem
            return "out of date"
        self.main, self.paths = part, paths
        if isinstance(part.sections, sealed.Sections):
            part.sections.mend = self._mended
        self.fingerprint: Fingerprint = [tuple(file) for file in header["sources"]]
        self._essence: str | None = header["essence"]
        self._encoding: str | None = header["encoding"]
        self.profile = LookupProfile.load(header["profile"])
        return None

    def _mended(self) -> Mapping[str, bytes | memoryview]:
        """The sections compiled anew, since one that a lookup needs is damaged."""
        note(f"compiling {shown(self.source.path)}, since its oracle is damaged")
        _, _, _, cause, shapes, costly = self.main.scope
        with self._display() as progress:
            if cause and (shapes or costly):
                wanted = set(map(tuple, (*shapes, *costly)))
                self.main = self.compiler.partial(cause, wanted, progress)
            else:
                self.main = self.compiler.whole(progress)
        self._save()
        return self.main.sections

    def _fingerprint_now(self) -> Fingerprint:
        files = self.source.model.program.sources.files
        return [(file.includer, file.name, cache.digest(file.data)) for file in files]

    def _essence_now(self) -> str | None:
        """A digest of what the oracle depends on, where the file has other paradigms too."""
        from dpm.mcuf.slices import essence

        program = self.source.model.program
        if not self.source.model.outline.paradigms[1:]:
            return None
        return cache.digest(essence(program.sources.statements, program.left_out).encode())

    def _compile(self, reason: str | None) -> None:
        self.profile, self.paths = self.source.profile, self.source.paths
        self.fingerprint = self._fingerprint_now()
        # The option matters to the oracle only if some source needs it.
        plain = all(is_unicode(file.data) for file in self.source.model.program.sources.files)
        self._encoding = None if plain else encoding_named(self.source.encoding)
        self._essence = self._essence_now()
        if self._essence and self._essence in self._stale:
            found = cache.load(self._stale[self._essence], whole=True)
            if not isinstance(found, str) and found[0]["essence"] == self._essence:
                self.main = found[1]
                self._save()
                return
        if reason:
            names, what = self.profile.outline.paradigms, shown(self.source.path)
            what = f"{names[self.source.paradigm]} in {what}" if names[1:] else what
            note(f"compiling {what}, since its oracle is {reason}")
        with self._display() as progress:
            self.main = self.compiler.whole(progress)
        self._save()
        # They hold much memory, which the next paradigm's compile can use.
        del self.compiler, self.speller

    def _save(self) -> None:
        header: dict[str, Any] = {"sources": self.fingerprint, "profile": self.profile.dump()}
        header |= {"encoding": self._encoding, "essence": self._essence}
        failures = []
        for stem in cache.stems(self.source.path, self.source.paradigm):
            try:
                cache.save(stem, header, self.main)
            except OSError as error:
                failures.append(f"{shown(os.path.dirname(stem))}: {error.strerror}")
            else:
                self.stem = stem
                return
        note(f"the oracle cannot be kept, so the next run compiles again ({'; '.join(failures)})")

    @functools.cached_property
    def model(self) -> WordModel:
        """The grammar that the oracle was compiled from."""
        if self._fingerprint_now() != self.fingerprint:
            raise FileError(f"{shown(self.source.path)} changed while in use; load it again")
        return self.source.model

    @functools.cached_property
    def speller(self) -> Speller:
        from dpm.oracle.speller import Speller

        return Speller(self.model)

    @functools.cached_property
    def compiler(self) -> Compiler:
        from dpm.oracle.compiler import Compiler

        return Compiler(self.model, self.speller)

    def shape_of(self, root: Box) -> Box:
        """A box that holds a root and many like it: each slot widens to its class, as in CVCCV."""
        classes = self.profile.shape_classes
        return tuple(union(letters for letters in classes if letters & slot) for slot in root)

    def cover(self, roots: Iterable[Box]) -> None:
        """Compile a partial oracle again, if it has not been tried on the shapes of these roots."""
        _, _, reach, cause, shapes, costly = self.main.scope
        assert reach is not None and cause is not None
        wanted = {self.shape_of(root) for root in roots if len(root) > reach}
        tried = set(map(tuple, (*shapes, *costly)))
        if not wanted <= tried:
            wanted |= tried if len(tried) < _MOST_SHAPES else set()
            with self._display() as progress:
                self.main = self.compiler.partial(cause, wanted, progress)
            self._save()
