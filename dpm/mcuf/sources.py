"""Reading a grammar with everything that it includes."""

from __future__ import annotations

import os
import unicodedata
from typing import NamedTuple

from dpm.errors import Place, suggestion
from dpm.files import as_written, read_bytes
from dpm.limits import Limits
from dpm.mcuf import ast
from dpm.mcuf.locate import find_beside, find_grammar, shipped_names, shown
from dpm.mcuf.parser import parse_file, terms_of
from dpm.mcuf.report import DiagnosticLog


class Source(NamedTuple):
    """One include: the index of the source that names it, that name, and what was found."""

    includer: int
    name: str
    path: str
    data: bytes


class Sources:
    """The statements of a grammar, with each included file's in the place of its include."""

    def __init__(
        self, path: str, report: DiagnosticLog, limits: Limits, encoding: str | None
    ) -> None:
        self.files: list[Source] = []
        self.statements: list[ast.Statement] = []
        # Names that a broken statement may have defined, so that their uses raise no more errors.
        self.unread: set[str] = set()
        self.complete = True
        # Each included file that ships with dpm, with the include that leads to it.
        self.libraries: dict[str, Place] = {}
        self._report, self._limits, self._encoding = report, limits, encoding
        self._seen: dict[str, bytes] = {}
        self._shipped = {os.path.realpath(find_grammar(name)) for name in shipped_names()}
        self._read(-1, os.path.basename(path), path, [])
        if "include" in self.unread:
            self.complete = False

    def index_of(self, file: str) -> int:
        """The source that a place's file stands for."""
        return next(i for i, source in enumerate(self.files) if shown(source.path) == file)

    def own_names(self) -> set[str]:
        """The types and relations that the grammar declares and that no library mentions."""
        own: set[str] = set()
        theirs: set[str] = set()
        for statement in self.statements:
            terms = terms_of(statement)
            if terms[0].place.file in self.libraries:
                theirs.update(t.text for t in ast.walk(*terms) if isinstance(t, ast.Name))
            elif isinstance(terms[0], ast.Name) and not isinstance(statement, ast.Directive):
                own.add(terms[0].text)
        return own - theirs

    def _read(self, includer: int, name: str, path: str, trail: list[str]) -> None:
        real = os.path.realpath(path)
        again = real in self._seen
        if not again:
            self._seen[real] = read_bytes(path, self._limits)
        index = len(self.files)
        self.files.append(Source(includer, name, path, self._seen[real]))
        if again:
            return
        if len(trail) >= self._limits.nesting:
            raise self._limits.passed("nesting", f"{shown(path)}: includes are nested too deeply")
        written = as_written(self._seen[real], shown(path), self._encoding)
        text = unicodedata.normalize("NFC", written)
        if text != written:
            self._report.add_written(shown(path), written)
        for statement in parse_file(text, shown(path), self._report, self._limits, self.unread):
            if isinstance(statement, ast.Directive) and statement.call.text == "include":
                self._include(statement.call, index, [*trail, real])
            else:
                self.statements.append(statement)

    def _include(self, call: ast.Name, includer: int, trail: list[str]) -> None:
        target = call.arguments[0] if len(call.arguments) == 1 else None
        if not isinstance(target, ast.Name) or target.arguments:
            self._report.error(
                call.place, "include takes one file name", "as in include('prosody')"
            )
            self.complete = False
            return
        beside = self.files[includer].path
        path = find_beside(target.text, beside, ".mcuf")
        if path is None:
            files = os.listdir(os.path.dirname(beside) or ".")
            near = [f.removesuffix(".mcuf") for f in files if f.endswith(".mcuf")]
            hint = suggestion(target.text, near + shipped_names())
            self._report.error(target.place, f"cannot find '{target.text}' to include", hint)
            self.complete = False
        elif (real := os.path.realpath(path)) in trail:
            circle = " -> ".join(map(os.path.basename, [*trail[trail.index(real) :], real]))
            self._report.error(target.place, f"circular include: {circle}", "remove one of them")
        else:
            if real not in self._seen and (
                real in self._shipped or shown(beside) in self.libraries
            ):
                self.libraries[shown(path)] = self.libraries.get(shown(beside), target.place)
            self._read(includer, target.text, path, trail)
