"""The files in build/: NAME.fst, and NAME.dpm with fingerprint, checksums and solved clauses."""

from __future__ import annotations

import contextlib
import json
import os
import re
import stat
import struct
import time
import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from dpm.errors import DpmError
from dpm.files import read_bytes
from dpm.limits import Limits
from dpm.mcuf.locate import INSTALLED, SHIPPED, find_beside

try:
    # hashlib would load OpenSSL, which takes longer than all the hashing.
    from _blake2 import blake2b
except ImportError:
    from hashlib import blake2b

_MAGIC = b"dpm oracle\n"
# The magic, the maker, the length of the rest, and its checksum.
_PREFIX = struct.Struct(f"<{len(_MAGIC)}sIQI")
_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# All the code that decides what the files hold or mean. The top folder has the version.
_COMPILER = (
    "",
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

# For each source: the index of the source that includes it, the name it has there, its digest.
Fingerprint = list[tuple[int, str, str]]


# The kinds of oracle: solved clauses for every root, an automaton with cycles, or solved clauses
# for some roots, where the grammar has no such automaton.
SOLVED, CYCLIC, PARTIAL = "acyclic", "cyclic", "partial"
COUNTED = 5


class Counts(NamedTuple):
    cells: int
    # A cyclic oracle has no end of them, so those for roots of up to COUNTED segments.
    proofs: int
    states: int
    arcs: int


class Scope(NamedTuple):
    """A partial oracle has the roots up to the length `reach`, and those within some shapes."""

    kind: str
    # Whether a proof may have a gloss of its own, which makes its root known.
    glosses: bool
    reach: int | None = None
    # Why the grammar has no cyclic oracle.
    cause: str | None = None
    shapes: Sequence[Sequence[int]] = ()
    # The shapes that were asked for, but have too many proofs.
    costly: Sequence[Sequence[int]] = ()

    def described(self) -> list[str]:
        """What `compile` and `info` say of it."""
        lines = {
            SOLVED: "acyclic: solved clauses for every root",
            CYCLIC: f"cyclic, for roots of any length (proofs counted to {COUNTED} segments)",
            PARTIAL: f"partial, for listed roots and those of up to {self.reach} segments; "
            "guesses go to the interpreter",
        }
        costly = (
            f"{len(self.costly):,} shapes of listed roots have too many proofs, and go there too"
        )
        cause = f"it does not close, since {self.cause}"
        return [lines[self.kind], *[costly] * bool(self.costly), *[cause] * bool(self.cause)]


class Part(NamedTuple):
    """What a compile makes: OpenFst's file, and the sections of NAME.dpm."""

    fst: bytes
    sections: dict[str, bytes | memoryview]
    counts: Counts
    scope: Scope


def digest(data: bytes) -> str:
    return blake2b(data, digest_size=16).hexdigest()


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


def source_paths(path: str, fingerprint: Fingerprint, limits: Limits) -> list[str] | None:
    """Where the sources are now, or None if any has changed or another file now shadows it."""
    paths: list[str] = []
    for includer, name, expected in fingerprint:
        found = find_beside(name, paths[includer], ".mcuf") if paths else path
        try:
            if found is None or digest(read_bytes(found, limits)) != expected:
                return None
        except DpmError:
            return None
        paths.append(found)
    return paths or None


def stems(grammar: str, paradigm: int = 0) -> Iterator[str]:
    """Where a paradigm's files may be, without a suffix: beside it, or in the user's cache."""
    folder, file = os.path.split(os.path.abspath(grammar))
    name = file.removesuffix(".mcuf") + (f"-{paradigm + 1}" if paradigm else "")
    if not (INSTALLED and (folder + os.sep).startswith(SHIPPED + os.sep)):
        yield os.path.join(folder, "build", name)
    import platformdirs

    yield os.path.join(platformdirs.user_cache_dir("dpm"), digest(os.fsencode(folder))[:16], name)


def _size(path: str) -> int:
    status = os.stat(path)
    # Opening a pipe that has the file's name would block.
    if not stat.S_ISREG(status.st_mode):
        raise FileNotFoundError(path)
    return status.st_size


def load(stem: str) -> tuple[dict[str, Any], Part] | str:
    """The header and the oracle, or else why they cannot be used."""
    try:
        return _load(stem)
    except OSError:
        return "missing"
    except _OtherVersion:
        return "from another version of dpm"
    except MALFORMED:
        return "damaged"


class _OtherVersion(ValueError):
    pass


def read_sections(path: str) -> tuple[dict[str, Any], dict[str, bytes | memoryview]]:
    """The header and the sections of a sealed file. Raises OSError, or one of MALFORMED."""
    # Sizes are compared before anything is read, since a stranger's file may have any size.
    size = _size(path) - _PREFIX.size
    with open(path, "rb", buffering=0) as file:
        magic, maker, expected, checksum = _PREFIX.unpack(file.read(_PREFIX.size))
        if (magic, maker) != (_MAGIC, _MAKER):
            raise _OtherVersion if magic[:-1] == _MAGIC[:-1] else ValueError
        data = memoryview(file.read() if size == expected else b"")
    if not data or zlib.crc32(data) != checksum:
        raise ValueError
    start = 4 + int.from_bytes(data[:4], "little")
    header = json.loads(bytes(data[4:start]))
    sections: dict[str, bytes | memoryview] = {}
    for name, size in header["sections"].items():
        sections[name] = data[start : start + size]
        start += size + -size % 4
    if start != len(data):
        raise ValueError
    return header, sections


def _load(stem: str) -> tuple[dict[str, Any], Part] | str:
    header, sections = read_sections(stem + ".dpm")
    fst = b""
    # Without pynini there is no such file. Nothing reads it but to see that it is the right one.
    if header["fst"][0]:
        if header["fst"][0] != _size(stem + ".fst"):
            return "damaged"
        with open(stem + ".fst", "rb") as automaton:
            fst = automaton.read()
    if header["fst"] != [len(fst), zlib.crc32(fst)]:
        return "damaged"
    return header, Part(fst, sections, Counts(*header["counts"]), Scope(*header["scope"]))


def sealed(body: bytes) -> bytes:
    """The whole of NAME.dpm, given the length of its header, the header and the sections."""
    return _PREFIX.pack(_MAGIC, _MAKER, len(body), zlib.crc32(body)) + body


def _contents(header: dict[str, Any], sections: Mapping[str, bytes | memoryview]) -> bytes:
    sizes = {name: len(data) for name, data in sections.items()}
    text = json.dumps({**header, "sections": sizes}).encode("ascii")
    # Each section starts at a multiple of four bytes, so that its numbers are read in place.
    text += b" " * (-len(text) % 4)
    padded = (bytes(data) + bytes(-len(data) % 4) for data in sections.values())
    return sealed(b"".join([struct.pack("<I", len(text)), text, *padded]))


def write_sections(path: str, header: dict[str, Any], sections: Mapping[str, bytes]) -> None:
    """Raises OSError where the file cannot be written."""
    _replace({path: _contents(header, sections)})


def save(stem: str, header: dict[str, Any], part: Part) -> None:
    """Raises OSError where the files cannot be written."""
    facts = {
        "fst": [len(part.fst), zlib.crc32(part.fst)],
        "counts": part.counts,
        "scope": part.scope,
    }
    files = {stem + ".fst": part.fst, stem + ".dpm": _contents({**header, **facts}, part.sections)}
    _replace({path: data for path, data in files.items() if data})
    if not part.fst:
        with contextlib.suppress(FileNotFoundError):
            os.remove(stem + ".fst")


def _replace(files: dict[str, bytes]) -> None:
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
