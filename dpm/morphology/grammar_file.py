"""A grammar file that is read only when someone needs more than its profile."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING

from dpm.limits import Limits

if TYPE_CHECKING:
    from dpm.morphology.model import WordModel
    from dpm.morphology.profile import LookupProfile


class GrammarFile:
    """`paradigm` counts those of the file from 0."""

    def __init__(
        self, path: str, limits: Limits, encoding: str | None = None, paradigm: int = 0
    ) -> None:
        self.path, self.limits, self.encoding, self.paradigm = path, limits, encoding, paradigm

    @functools.cached_property
    def model(self) -> WordModel:
        from dpm.mcuf.program import Program
        from dpm.morphology.model import WordModel

        program = Program(self.path, self.limits, self.encoding, self.paradigm)
        return WordModel(program, self.paradigm)

    @functools.cached_property
    def profile(self) -> LookupProfile:
        from dpm.morphology.describe import describe

        return describe(self.model)

    @property
    def paths(self) -> list[str]:
        """The file of each source, in the order that the profile's tables refer to."""
        return [file.path for file in self.model.program.sources.files]
