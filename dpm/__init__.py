"""Declarative Prosodic Morphology. The names below are the whole public API.

Every submodule is private, and may change in any release.
"""

from dpm.engines.grammar import Grammar, load
from dpm.engines.results import Result
from dpm.errors import DpmError, FileError, GrammarError, InputError, LimitError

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
