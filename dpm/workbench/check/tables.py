"""The faults of a lexicon's rows as findings, each with its line and column."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from dpm.errors import Diagnostic, DpmError, Place, clipped, gathered_notes
from dpm.files import read_text
from dpm.language.listings import TableRows
from dpm.lookup.settings import Settings
from dpm.mcuf.locate import find_beside, shown
from dpm.morphology.lexicon import Lexicon, read_entries
from dpm.morphology.model import WordModel

_PLACED = re.compile(r"(.+?):(\d+)(?::(\d+))?: (?:(warning|note): )?(.*)")
_DOUBTS_SHOWN = 20


class Rows(NamedTuple):
    """A paradigm's rows, and the messages of finding them.

    There are none where the grammar's errors keep it from loading. Its tables of roots can still
    be read then.
    """

    settings: Settings
    listings: list[TableRows] | None
    said: list[str]
    # The tables that the rows are from.
    paths: Sequence[str] = ()


class LexiconCheck:
    """`texts` has each table by its name, and `fitted` the orders of the entries from lemmas."""

    def __init__(self, rows: Rows, model: WordModel) -> None:
        self._settings, self._said, self._start = rows.settings, list(rows.said), model.start
        self.listings, self._unread = rows.listings or [], rows.listings is None
        self.texts: dict[str, str] = {}
        self.fitted: set[int] = set()
        files = model.program.sources.files
        own = [find_beside(name, files[index].path) for index, name in model.tables]
        self._paths = [
            *filter(None, own if rows.settings.use_lexicon else ()),
            *rows.settings.lexicons,
        ]
        self._paths += rows.paths

    def fill(self, lexicon: Lexicon) -> Iterator[Diagnostic]:
        settings = self._settings
        with gathered_notes() as notes:
            for path in dict.fromkeys(self._paths):
                try:
                    self.texts[shown(path)] = read_text(path, settings.limits, settings.encoding)
                    self._read(shown(path), lexicon)
                except DpmError as error:
                    place = "" if str(error).startswith(f"{shown(path)}:") else f"{shown(path)}: "
                    notes.append(place + str(error))
            for listing in self.listings:
                start, from_rules = lexicon.size, listing.name not in self.texts
                lines = enumerate((line for line, _ in listing.rows), start)
                self.fitted.update(n for n, line in lines if from_rules or line in listing.fitted)
                try:
                    lexicon.add_rows(listing.rows, listing.name, list(listing.faults))
                except DpmError as error:
                    notes.append(str(error))
                notes += _doubts(listing)
        for message in (*self._said, *notes):
            name = next((name for name in self.texts if message.startswith(f"{name}:")), None)
            name = name or next(
                (shown(p) for p in self._paths if message.startswith(shown(p))), None
            )
            yield from self._found(message, Place(name, 1, 1) if name else self._start)

    def _read(self, name: str, lexicon: Lexicon) -> None:
        if self._unread:
            listing = TableRows.empty(name)
            listing.rows.extend(
                read_entries(self.texts[name], name, listing.faults, lexicon.advice)
            )
            self.listings.append(listing)

    def _found(self, message: str, default: Place) -> Iterator[Diagnostic]:
        def source_line(place: Place) -> str:
            lines = self.texts.get(place.file, "").split("\n", place.line)
            return "".join(lines[place.line - 1 : place.line])

        for found in placed(message, default, source_line):
            # The message quotes the text at fault, last of all.
            quoted = re.findall(r"'([^']+)'", found.message)
            columns = (found.source_line.find(part) for part in reversed(quoted))
            column = next((at + 1 for at in columns if at >= 0), found.place.column)
            yield found._replace(place=found.place._replace(column=column))


def _doubts(listing: TableRows) -> list[str]:
    """The rows whose lemmas fit several roots or classes that are as likely as each other."""
    doubts = list(listing.doubts.items())
    advice = "add a principal part that tells them apart"
    notes = [f"{listing.name}:{n}: note: {doubt}; {advice}" for n, doubt in doubts[:_DOUBTS_SHOWN]]
    if rest := doubts[_DOUBTS_SHOWN:]:
        lines = clipped(", ".join(str(line) for line, _ in rest), 2000)
        notes.append(
            f"{listing.name}:{rest[0][0]}: note: more rows are ambiguous; on lines {lines}"
        )
    return notes


def placed(
    messages: str, default: Place, source_line: Callable[[Place], str]
) -> Iterator[Diagnostic]:
    """Diagnostics from messages that may start with a place and end with a suggestion."""
    for line in filter(None, messages.split("\n")):
        match = _PLACED.fullmatch(line)
        if match is None:
            yield Diagnostic(default, line.removeprefix(f"{default.file}: "))
            continue
        place = Place(match[1], int(match[2]), int(match[3] or 1))
        message, _, hint = match[5].partition("; ")
        yield Diagnostic(place, message, hint, match[4] or "error", source_line(place))
