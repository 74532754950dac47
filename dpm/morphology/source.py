"""A grammar file that is read only when someone needs more than its profile."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING

from dpm.limits import Limits

if TYPE_CHECKING:
    from dpm.morphology.model import Model
    from dpm.morphology.profile import Profile


class Source:
    def __init__(self, path: str, limits: Limits, encoding: str | None = None) -> None:
        self.path, self.limits, self.encoding = path, limits, encoding

    @functools.cached_property
    def model(self) -> Model:
        from dpm.mcuf.program import Program
        from dpm.morphology.model import Model

        return Model(Program(self.path, self.limits, self.encoding))

    @functools.cached_property
    def profile(self) -> Profile:
        from dpm.morphology.describe import describe

        return describe(self.model)

    @property
    def paths(self) -> list[str]:
        """The file of each source, in the order that the profile's tables refer to."""
        return [file.path for file in self.model.program.sources.files]
