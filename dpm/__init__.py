"""Declarative Prosodic Morphology. The names below are the whole public API.

Every submodule is private, and may change in any release.
"""

from dpm.api import Grammar, load
from dpm.errors import DpmError, FileError, GrammarError, InputError, LimitError
from dpm.lookup.results import Result

__version__ = "0.1.0"

__all__ = [
    "DpmError",
    "FileError",
    "Grammar",
    "GrammarError",
    "InputError",
    "LimitError",
    "Result",
    "load",
]
