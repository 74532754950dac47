"""The one family of errors, and the places and diagnostics that they carry."""

from __future__ import annotations

import contextlib
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

_FAULTS_SHOWN = 20
# Control codes, and the stand-ins for bytes that were no text, as a message shows them.
_ESCAPES = {
    code: f"\\x{code:02x}" for code in (*range(32), *range(127, 160)) if code not in b"\t\n"
}
_ESCAPES |= {0xDC00 + byte: f"\\x{byte:02x}" for byte in range(128, 256)}
_gathering = threading.local()


class Place(NamedTuple):
    """A point in a source file. Lines and columns count from 1."""

    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class Diagnostic(NamedTuple):
    """One mistake in a grammar."""

    place: Place
    message: str
    hint: str = ""
    severity: str = "error"
    source_line: str = ""

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.severity}: {self.message}"]
        if self.source_line.strip():
            lines += _excerpt(self.source_line, self.place.column - 1)
        if self.hint:
            lines.append(f"  {self.hint}")
        return "\n".join(lines).translate(_ESCAPES)


def _excerpt(line: str, offset: int) -> list[str]:
    start = max(0, offset - 100)
    shown = "".join(c if c.isprintable() else " " for c in line[start : offset + 100])
    return [f"  {shown}", "  " + " " * (offset - start) + "^"]


class DpmError(Exception):
    """The base of every error that dpm raises."""

    def __str__(self) -> str:
        return super().__str__().translate(_ESCAPES)


class GrammarError(DpmError):
    """A faulty grammar. The message lists every mistake found."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(tuple(diagnostics))
        self._diagnostics = tuple(diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self._diagnostics))


class FileError(DpmError):
    """A file that is missing, unreadable or malformed."""


class InputError(DpmError):
    """A word, root, category or option that the grammar cannot read."""


class LimitError(DpmError):
    """A limit was passed. The message names it and the option that raises it."""


def note(message: str) -> None:
    """Say something on standard error that does not stop the work."""
    if (notes := getattr(_gathering, "notes", None)) is not None:
        notes.append(message)
    elif sys.stderr is not None:
        print(f"dpm: {message.translate(_ESCAPES)}", file=sys.stderr, flush=True)


@contextlib.contextmanager
def gathered_notes() -> Iterator[list[str]]:
    """A list that takes this thread's notes in place of standard error."""
    before, _gathering.notes = getattr(_gathering, "notes", None), []
    try:
        yield _gathering.notes
    finally:
        _gathering.notes = before


def clipped(text: str, most: int = 60) -> str:
    """Text of any length, as a message quotes it."""
    return text if len(text) <= most else text[: most - 3] + "..."


def several(faults: Sequence[str], name: str) -> str:
    """One message for the bad rows of the table `name`."""
    more = len(faults) - _FAULTS_SHOWN
    rest = [f"{name}: and {more} more bad rows"] if more > 0 else []
    return "\n".join([*faults[:_FAULTS_SHOWN], *rest])


def suggestion(name: str, known: Iterable[str]) -> str:
    """Ask after the known name nearest to `name`, or return '' if none is near."""
    import difflib

    names = sorted(known)
    near = [n for n in names if n.casefold() == name.casefold()]
    near = (
        near
        or [n for n in names if len(n) > 2 and name.startswith(n) and len(name) < 2 * len(n)][-1:]
    )
    near = near or difflib.get_close_matches(name[:100], names, n=1, cutoff=0.5)
    return f"did you mean '{near[0]}'?" if near else ""


def diagnostics_of(error: GrammarError) -> tuple[Diagnostic, ...]:
    """An error's mistakes one by one, which are no part of the public API."""
    return error._diagnostics  # noqa: SLF001
