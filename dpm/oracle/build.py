"""A grammar's oracles: loaded when they are sound and fresh, and compiled and kept otherwise."""

from __future__ import annotations

import contextlib
import functools
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from dpm.bits import union
from dpm.errors import FileError, note
from dpm.files import encoding_named, is_unicode
from dpm.mcuf.locate import shown
from dpm.morphology.grammar_file import GrammarFile
from dpm.morphology.profile import LookupProfile
from dpm.morphology.regions import Box
from dpm.oracle import cache
from dpm.oracle.cache import Fingerprint, Part

if TYPE_CHECKING:
    from dpm.morphology.model import WordModel
    from dpm.oracle.compiler import Compiler, Progress
    from dpm.oracle.speller import Speller

# Past this, a shape is too costly, and just the roots that were asked for are compiled.
_STEPS_FOR_SHAPE = 30_000
_SHAPES_IN_MEMORY = 512
_SHAPES_ON_DISK = 2048

# Opens the display of a compile's progress.
Display = Callable[[], "contextlib.AbstractContextManager[Progress]"]


def _no_display() -> contextlib.AbstractContextManager[Progress]:
    return contextlib.nullcontext(lambda stage, count: None)


class OracleBuild:
    """`main` covers every root, or the short ones; `shape` covers any other on demand."""

    def __init__(self, source: GrammarFile, *, force: bool = False, display: Display | None = None):
        self.source = source
        self.stem: str | None = None
        self.shape = functools.lru_cache(_SHAPES_IN_MEMORY)(self._shape)
        reason = None if force else self.load()
        if force or reason:
            self._compile(reason, display or _no_display)

    def load(self) -> str | None:
        """Take up the first usable oracle, or say why there is none."""
        reasons = []
        for stem in cache.stems(self.source.path):
            found = cache.load(stem)
            try:
                reason = found if isinstance(found, str) else self._take_up(*found)
            except cache.MALFORMED:
                reason = "damaged"
            if reason is None:
                self.stem = stem
                return None
            reasons.append(reason)
        return next((reason for reason in reasons if reason != "missing"), "missing")

    def _take_up(self, header: dict[str, Any], part: Part) -> str | None:
        source = self.source
        paths = cache.source_paths(source.path, header["sources"], source.limits)
        if paths is None or header["encoding"] not in (None, encoding_named(source.encoding)):
            return "out of date"
        self.main, self.paths = part, paths
        self.fingerprint: Fingerprint = [tuple(file) for file in header["sources"]]
        self._encoding: str | None = header["encoding"]
        self.profile = LookupProfile.load(header["profile"])
        return None

    def _fingerprint_now(self) -> Fingerprint:
        files = self.source.model.program.sources.files
        return [(file.includer, file.name, cache.digest(file.data)) for file in files]

    def _compile(self, reason: str | None, display: Display) -> None:
        self.profile, self.paths = self.source.profile, self.source.paths
        self.fingerprint = self._fingerprint_now()
        # The option matters to the oracle only if some source needs it.
        plain = all(is_unicode(file.data) for file in self.source.model.program.sources.files)
        self._encoding = None if plain else encoding_named(self.source.encoding)
        if reason:
            note(f"compiling {shown(self.source.path)}, since its oracle is {reason}")
        with display() as progress:
            self.main = self._compiler.whole(progress)
        header: dict[str, Any] = {"sources": self.fingerprint, "profile": self.profile.dump()}
        header["encoding"] = self._encoding
        failures = []
        for stem in cache.stems(self.source.path):
            try:
                cache.save(stem, header, self.main)
            except OSError as error:
                failures.append(f"{shown(os.path.dirname(stem))}: {error.strerror}")
            else:
                self.stem = stem
                cache.thin_out(f"{stem}.shapes", 0)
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
    def _compiler(self) -> Compiler:
        from dpm.oracle.compiler import Compiler

        return Compiler(self.model, self.speller)

    def covers(self, length: int) -> bool:
        return self.main.reach is None or length <= self.main.reach

    def shape_of(self, box: Box) -> Box:
        """A box that holds this one and many like it: each slot widens to its whole class."""
        classes = self.profile.shape_classes
        return tuple(union(letters for letters in classes if letters & slot) for slot in box)

    def part_for(self, box: Box) -> Part:
        """An oracle that covers a box of roots."""
        if self.covers(len(box)):
            return self.main
        part = self.shape(self.shape_of(box), _STEPS_FOR_SHAPE) or self.shape(box, None)
        assert part is not None
        return part

    def _shape(self, box: Box, budget: int | None) -> Part | None:
        key = cache.digest(repr((self.fingerprint, self._encoding, box)).encode())
        stem = self.stem and os.path.join(f"{self.stem}.shapes", key)
        found = cache.load(stem) if stem else "missing"
        if not isinstance(found, str) and found[0].get("shape") == key:
            return found[1]
        from dpm.mcuf.solver import OutOfSteps

        try:
            part = self._compiler.shape(box, budget)
        except OutOfSteps:
            return None
        if stem:
            # A shape that cannot be kept is only compiled again.
            with contextlib.suppress(OSError):
                cache.save(stem, {"shape": key}, part)
            cache.thin_out(os.path.dirname(stem), _SHAPES_ON_DISK)
        return part

    def parts_for_text(self, text: str, spelling: str) -> list[Part]:
        """Oracles that together cover every root that a text may have."""
        if self.main.reach is None:
            return [self.main]
        from dpm.morphology.hypotheses import hypotheses

        boxes = [box for box, _ in hypotheses(self.model, text, self.profile.texts[spelling])]
        return list({id(part): part for part in map(self.part_for, boxes)}.values())
