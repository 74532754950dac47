"""Compiling a grammar of the repository before a test first uses it, and only then.

The test would otherwise find a note of compiling on its standard error, or run out of time.
`python -m tests.shipped` compiles the large ones side by side, as `make test` does first.
"""

import contextlib
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from dpm.errors import DpmError
from dpm.mcuf.locate import find_grammar, shipped_grammars

ROOT = Path(__file__).resolve().parent.parent
LARGE = ("hebrew", "turkish", "arabic")
_LOAD = """
import sys, dpm, dpm.api
try:
    for paradigm in dpm.api.language_of(dpm.load(sys.argv[1])).paradigms:
        paradigm.session.native
except dpm.GrammarError:
    pass  # A library has no paradigm, and any other fault is the test's to find.
"""
# Where progress goes. pytest captures standard error, so conftest.py sets this to the terminal.
terminal = None
_ready = set()


def ready(grammar):
    """Do nothing for a name that is no grammar of the repository, such as a test's own file."""
    try:
        path = Path(find_grammar(str(grammar))).resolve()
    except DpmError:
        return
    if ROOT in path.parents and path not in _ready:
        _ready.add(path)
        with _locked(path):
            command = [sys.executable, "-c", _LOAD, path]
            subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, stderr=terminal)


def ready_for(words):
    """The grammars that a command line or a page names, or else the default one."""
    words = [str(word) for word in words]
    named = [word for word in words if word in shipped_grammars() or word.endswith(".mcuf")]
    for grammar in dict.fromkeys(named) or ["hebrew"]:
        ready(grammar)


@contextlib.contextmanager
def _locked(path):
    """Two workers that need one grammar compile it once."""
    with open(path) as file:
        if os.name == "posix":
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield


if __name__ == "__main__":
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(ready, LARGE))
