"""Collecting the mistakes of a grammar, so that one run shows them all."""

from __future__ import annotations

import bisect
import functools
import unicodedata

from dpm.errors import Diagnostic, GrammarError, Place


class DiagnosticLog:
    def __init__(self) -> None:
        self._lines: dict[str, list[str]] = {}
        self._found: dict[tuple[Place, str], Diagnostic] = {}
        self._written: dict[str, list[str]] = {}

    def add_written(self, file: str, text: str) -> None:
        """A file's text before normalization, where that changes it."""
        self._written[file] = text.split("\n")

    def code_points(self, place: Place, name: str) -> str:
        """How the name at a place is written in its file."""
        if place.file in self._written:
            line = self._written[place.file][place.line - 1]
            compose = functools.partial(unicodedata.normalize, "NFC")
            start = bisect.bisect(
                range(len(line)), place.column - 1, key=lambda n: len(compose(line[:n]))
            )
            rest = line[start - 1 :].removeprefix("'")
            starts = (rest[:end] for end in range(1, 4 * len(name) + 1))
            name = next((start for start in starts if compose(start) == name), name)
        return " ".join(f"U+{ord(character):04X}" for character in name)

    def add_source(self, file: str, text: str) -> None:
        self._lines[file] = text.split("\n")

    def source_line(self, place: Place) -> str:
        lines = self._lines.get(place.file, [])
        return lines[place.line - 1] if 0 < place.line <= len(lines) else ""

    def error(self, place: Place, message: str, hint: str = "") -> None:
        self._add(place, message, hint, "error")

    def warning(self, place: Place, message: str, hint: str = "") -> None:
        self._add(place, message, hint, "warning")

    def _add(self, place: Place, message: str, hint: str, severity: str) -> None:
        found = Diagnostic(place, message, hint, severity, self.source_line(place))
        self._found.setdefault((place, message), found)

    def fatal(self, place: Place, message: str, hint: str = "") -> GrammarError:
        """The error for a mistake that shows only while proving."""
        return GrammarError([Diagnostic(place, message, hint, "error", self.source_line(place))])

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """Everything found, by file and place."""
        order = {file: index for index, file in enumerate(self._lines)}
        return sorted(self._found.values(), key=lambda d: (order.get(d.place.file, 0), d.place))

    @property
    def errors(self) -> list[Diagnostic]:
        return [found for found in self.diagnostics if found.severity == "error"]

    def raise_errors(self) -> None:
        if self.errors:
            raise GrammarError(self.errors)
