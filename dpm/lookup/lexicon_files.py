"""Filling the lexicon from its tables, or sparing that while build/ has it checked and packed.

A large table takes far longer to read than many words take to look up. So the sections that the
extension needs are kept, and the tables are then read only if Python has to answer.
"""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Mapping, Sequence

from dpm.errors import gathered_notes, note
from dpm.files import read_bytes, table_text
from dpm.lookup.irregular import IrregularWords
from dpm.lookup.resources import Resources
from dpm.lookup.settings import Settings
from dpm.mcuf.locate import shown
from dpm.morphology.lexicon import Lexicon
from dpm.oracle import cache

# Tables of fewer bytes are read about as quickly as a file of their own would be.
_WORTH_KEEPING = 8 << 10
_MOST_KEPT = 8
_SUFFIX = ".lexicon"
# With the code that an oracle depends on, these decide what the sections hold.
_CODE = ("irregular.py", "lexicon_files.py", "packed_lexicon.py")


class LexiconFiles:
    """`grammar` identifies the compiled grammar. Without it the tables are read at once."""

    def __init__(
        self,
        paths: Sequence[str],
        settings: Settings,
        resources: Resources,
        irregular: IrregularWords,
        grammar: cache.Fingerprint | None,
    ) -> None:
        self._settings, self._resources, self._irregular = settings, resources, irregular
        self._paths = [os.path.abspath(path) for path in paths]
        self._tables = [(path, shown(path), read_bytes(path, settings.limits)) for path in paths]
        self._notes: list[str] = []
        self._kept: Mapping[str, bytes | memoryview] | None = None
        large = sum(len(data) for *_, data in self._tables) >= _WORTH_KEEPING
        self._key = self._key_of(grammar) if grammar and large else None
        try:
            if not (self._key and any(map(self._take_up, self._files()))):
                self._read(resources.lexicon)
        finally:
            for message in self._notes:
                note(message)

    def _read(self, lexicon: Lexicon) -> None:
        limits, encoding = self._settings.limits, self._settings.encoding
        with gathered_notes() as self._notes:
            for path, name, data in self._tables:
                lexicon.add_table(table_text(data, path, limits, encoding), name)

    def _key_of(self, grammar: cache.Fingerprint) -> str | None:
        digests = [(name, cache.digest(data)) for _, name, data in self._tables]
        try:
            for name in _CODE:
                with open(os.path.join(os.path.dirname(__file__), name), "rb", 0) as file:
                    digests.append((name, cache.digest(file.read())))
        except OSError:
            return None
        return cache.digest(ascii((grammar, self._options(), digests)).encode())

    def _options(self) -> tuple[object, ...]:
        settings = self._settings
        return settings.use_lexicon, settings.input_spelling, settings.encoding, settings.limits

    def _files(self) -> Iterator[str]:
        """An edited table keeps its file, so that versions of it do not pile up."""
        name = cache.digest(ascii((self._paths, self._options())).encode())[:16]
        return (f"{stem}.{name}{_SUFFIX}" for stem in cache.stems(self._settings.path))

    def _take_up(self, path: str) -> bool:
        try:
            header, sections = cache.read_sections(path)
            if header["key"] != self._key:
                return False
            notes, words = list(map(str, header["notes"])), frozenset(map(str, header["words"]))
        except (OSError, *cache.MALFORMED):
            return False
        self._notes, self._kept, self._irregular.keys = notes, sections, words
        self._resources.lexicon.defer(self._read)
        return True

    def sections(self) -> Mapping[str, bytes | memoryview]:
        """The lexicon as the extension reads it."""
        if self._kept is not None:
            return self._kept
        from dpm.lookup.packed_lexicon import packed_lexicon

        sections = packed_lexicon(self._resources, self._irregular)
        header = {"key": self._key, "notes": self._notes, "words": list(self._irregular.words)}
        for path in self._files() if self._key else ():
            # Where it cannot be kept, the next run only reads the tables again.
            with contextlib.suppress(OSError):
                cache.write_sections(path, header, sections)
                _thin_out(path)
                break
        return sections


def _thin_out(newest: str) -> None:
    """Leave a grammar only its latest lexicons."""
    folder, name = os.path.split(newest)
    grammar = name.rsplit(".", 2)[0]
    files = [
        entry
        for entry in os.scandir(folder)
        if entry.name.endswith(_SUFFIX) and entry.name.rsplit(".", 2)[0] == grammar
    ]
    files.sort(key=lambda entry: -entry.stat(follow_symlinks=False).st_mtime_ns)
    for entry in files[_MOST_KEPT:]:
        os.remove(entry)
