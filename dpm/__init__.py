"""Declarative Prosodic Morphology. The names below are the whole public API.

Every submodule is private, and may change in any release.
"""

from typing import TYPE_CHECKING

from dpm.api import Grammar, check, load
from dpm.errors import DpmError, FileError, GrammarError, InputError, LimitError
from dpm.lookup.results import Result, Step
from dpm.workbench.reports import Problem, Report, Verdict

if TYPE_CHECKING:
    from dpm.language.names.description import Description
    from dpm.lookup.text.tokens import Token
else:

    def __getattr__(name: str) -> type:
        """A lookup of single words would pay for these at each start."""
        if name == "Description":
            from dpm.language.names.description import Description

            return Description
        if name == "Token":
            from dpm.lookup.text.tokens import Token

            return Token
        raise AttributeError(f"module 'dpm' has no attribute {name!r}")


__version__ = "0.1.0"

__all__ = [
    "Description",
    "DpmError",
    "FileError",
    "Grammar",
    "GrammarError",
    "InputError",
    "LimitError",
    "Problem",
    "Report",
    "Result",
    "Step",
    "Token",
    "Verdict",
    "check",
    "load",
]
