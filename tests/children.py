"""Running part of a test in a forked process, which may be capped or killed."""

import contextlib
import multiprocessing
import sys
from pathlib import Path

import pytest

from tests.shipped import ready_for
from tests.support import run

needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="forks, and reads /proc")
# A cap ends a runaway. It is no measure of speed.
_SECONDS, _MEGABYTES = 40, 400


def start(function):
    """Start `function` in a child. What this returns waits for its value; None if it died."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    child = context.Process(target=lambda: theirs.send(function()))
    child.start()
    theirs.close()

    def value():
        try:
            with contextlib.suppress(EOFError):
                return ours.recv() if ours.poll(10 * _SECONDS) else None
        finally:
            child.kill()
            child.join()

    return value


def cap(name, most):
    import resource

    resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (most, most))


def capped(*arguments, input=None):
    """The exit status and both outputs of a command, under a cap on time and memory."""
    ready_for(arguments)

    def command():
        import resource

        pages = int(Path("/proc/self/statm").read_text().split()[0])
        cap("AS", pages * resource.getpagesize() + (_MEGABYTES << 20))
        cap("CPU", _SECONDS)
        result = run(*arguments, input=input)
        return result.exit_code, result.stdout, result.stderr

    outcome = start(command)()
    assert outcome, "the command crashed, or ran into the cap"
    return outcome
