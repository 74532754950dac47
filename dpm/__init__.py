"""Declarative Prosodic Morphology. The names below are the whole public API.

Every submodule is private, and may change in any release.
"""

from typing import TYPE_CHECKING

from dpm.api import Grammar, check, load
from dpm.errors import DpmError, FileError, GrammarError, InputError, LimitError
from dpm.lookup.results import Result, Step
from dpm.workbench.reports import Problem, Report, Verdict

if TYPE_CHECKING:
    from dpm.lookup.text.tokens import Token
else:

    def __getattr__(name: str) -> type:
        """A lookup of single words would pay for the tokenizer at each start."""
        if name != "Token":
            raise AttributeError(f"module 'dpm' has no attribute {name!r}")
        from dpm.lookup.text.tokens import Token

        return Token


__version__ = "0.1.0"

__all__ = [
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
