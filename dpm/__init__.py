"""Declarative Prosodic Morphology. The names below are the whole public API.

Every submodule is private, and may change in any release.
"""

from dpm.api import Grammar, check, load
from dpm.errors import DpmError, FileError, GrammarError, InputError, LimitError
from dpm.lookup.results import Result
from dpm.workbench.reports import Problem, Report, Verdict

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
    "Verdict",
    "check",
    "load",
]
