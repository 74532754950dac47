"""Sealed files: a header in JSON and named sections of bytes, each with a checksum.

A file is written whole or not at all, and only the code that wrote it will read it.
"""

from __future__ import annotations

import contextlib
import json
import os
import re
import stat
import struct
import time
import zlib
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

_MAGIC = b"dpm oracle\n"
# The magic, the maker, the length of the header, and its checksum.
_PREFIX = struct.Struct(f"<{len(_MAGIC)}sIQI")
_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# All the code that decides what the files hold or mean. The top folder has the version.
_COMPILER = (
    "",
    "files",
    "mcuf",
    "morphology",
    "morphology/clitics",
    "morphology/marks",
    "morphology/tables",
    "morphology/whole",
    "oracle",
    "oracle/cyclic",
)
_TEMPORARY = re.compile(r".*\.(?:fst|dpm|lexicon)\.([0-9]{1,7})-[0-9a-f]{8}\.tmp", re.DOTALL)
# Writing takes a moment, so a temporary file of this many seconds has lost its writer.
_ABANDONED = 600
# What reading a header of another form raises.
MALFORMED = (ValueError, LookupError, TypeError, AttributeError, RecursionError, struct.error)

# Up to so many bytes are read at once, as that costs less than finding out whether they are needed.
SMALL = 1 << 20


def _checksum_of_code(package: str) -> int:
    """Stands for the format, so that no change to the compiler can leave an old oracle in use."""
    checksum = 0
    for part in _COMPILER:
        folder = os.path.join(package, part, "")
        for name in sorted(os.listdir(folder)):
            if name.endswith((".py", ".pyc", ".lark")) and not name.startswith("."):
                # Every lookup pays for this, and file objects would double the cost.
                file = os.open(folder + name, os.O_RDONLY | getattr(os, "O_BINARY", 0))
                try:
                    checksum = zlib.crc32(os.read(file, os.fstat(file).st_size), checksum)
                finally:
                    os.close(file)
    return checksum


try:
    _MAKER = _checksum_of_code(_PACKAGE)
except OSError:
    from dpm import archive

    _MAKER = archive.checksum()


class OtherVersion(ValueError):
    pass


class _Place(NamedTuple):
    start: int
    size: int
    checksum: int


class Sections(Mapping[str, bytes]):
    """Reads each section when it is first asked for.

    It holds the file open, and so keeps to the same one when a compile puts another in its place.
    `mend` gives all sections anew, for when one turns out to be damaged.
    """

    mend: Callable[[], Mapping[str, bytes | memoryview]] | None = None

    def __init__(self, file: int, places: dict[str, _Place]) -> None:
        self._file: int | None = file
        self.places = places
        self._read: dict[str, bytes] = {}

    def __getitem__(self, name: str) -> bytes:
        if name not in self._read:
            place = self.places[name]
            data = b"" if self._file is None else _bytes_at(self._file, place.start, place.size)
            if zlib.crc32(data) == place.checksum:
                self._read[name] = data
            elif mend := self.mend:
                self.mend = None
                self._take(mend())
            if name not in self._read:
                raise ValueError(f"the section {name} is damaged")
        return self._read[name]

    def _take(self, fresh: Mapping[str, bytes | memoryview]) -> None:
        for name, place in self.places.items():
            if zlib.crc32(fresh.get(name, b"")) == place.checksum:
                self._read.setdefault(name, bytes(fresh[name]))

    def __iter__(self) -> Iterator[str]:
        return iter(self.places)

    def __len__(self) -> int:
        return len(self.places)

    def __contains__(self, name: object) -> bool:
        return name in self.places

    def close(self, _close: Callable[[int], None] = os.close) -> None:
        """The default keeps `os.close` at hand while Python shuts down."""
        file, self._file = self._file, None
        if file is not None:
            _close(file)

    __del__ = close


def _bytes_at(file: int, start: int, size: int) -> bytes:
    if hasattr(os, "pread"):
        # Threads and forked processes share a file's position, and this leaves it alone.
        return os.pread(file, size, start)
    os.lseek(file, start, os.SEEK_SET)
    return os.read(file, size)


def size_of(path: str) -> int:
    status = os.stat(path)
    # Opening a pipe that has the file's name would block.
    if not stat.S_ISREG(status.st_mode):
        raise FileNotFoundError(path)
    return status.st_size


def read(path: str, whole: bool = True) -> tuple[dict[str, Any], Sections]:
    """The header and the sections. Raises OSError, or one of MALFORMED.

    Unless `whole` is set, the sections of a large file are read and checked only on demand.
    """
    size = size_of(path)
    file = os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0))
    sections = Sections(file, {})
    magic, maker, length, checksum = _PREFIX.unpack(_bytes_at(file, 0, _PREFIX.size))
    if (magic, maker) != (_MAGIC, _MAKER):
        raise OtherVersion if magic[:-1] == _MAGIC[:-1] else ValueError
    # Sizes are compared before anything is read, since a stranger's file may have any size.
    start = _PREFIX.size + length
    if start > size or zlib.crc32(text := _bytes_at(file, _PREFIX.size, length)) != checksum:
        raise ValueError
    header = json.loads(text)
    for name, (length, checksum) in header["sections"].items():
        if type(length) is not int or length < 0:
            raise ValueError
        sections.places[name] = _Place(start, length, checksum)
        start += length
    if start != size:
        raise ValueError
    # Windows lets nobody replace a file that is open.
    if whole or size <= SMALL or os.name != "posix":
        for name in sections:
            _ = sections[name]
        sections.close()
    return header, sections


def with_prefix(header: bytes) -> bytes:
    return _PREFIX.pack(_MAGIC, _MAKER, len(header), zlib.crc32(header)) + header


def contents(header: dict[str, Any], sections: Mapping[str, bytes | memoryview]) -> bytes:
    places = {name: [len(data), zlib.crc32(data)] for name, data in sections.items()}
    text = json.dumps({**header, "sections": places}).encode("ascii")
    return b"".join([with_prefix(text), *sections.values()])


def write(path: str, header: dict[str, Any], sections: Mapping[str, bytes]) -> None:
    """Raises OSError where the file cannot be written."""
    replace({path: contents(header, sections)})


def replace(files: dict[str, bytes]) -> None:
    """A reader sees an old file or a new one, never a part. A failed write changes none."""
    folder = os.path.dirname(next(iter(files)))
    os.makedirs(folder, exist_ok=True)
    _sweep(folder)
    suffix = f".{os.getpid()}-{os.urandom(4).hex()}.tmp"
    try:
        for path, data in files.items():
            with open(path + suffix, "xb") as file:
                file.write(data)
        for path in files:
            os.replace(path + suffix, path)
    finally:
        for path in files:
            with contextlib.suppress(OSError):
                os.remove(path + suffix)


def _sweep(folder: str) -> None:
    """Remove the temporary files of writers that were killed."""
    for name in os.listdir(folder):
        if found := name.endswith(".tmp") and _TEMPORARY.fullmatch(name):
            path = os.path.join(folder, name)
            with contextlib.suppress(OSError):
                if time.time() - os.lstat(path).st_mtime > _ABANDONED or _gone(int(found[1])):
                    os.remove(path)


def _gone(process: int) -> bool:
    try:
        # Signal 0 only asks whether the process is there, but Windows has no such signal.
        if os.name == "posix":
            os.kill(process, 0)
    except ProcessLookupError:
        return True
    return False
