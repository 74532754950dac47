"""The files in build/: NAME.fst, and NAME.dpm with fingerprint, checksums and solved clauses."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import struct
import zlib
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from dpm.errors import DpmError
from dpm.files import read_bytes
from dpm.limits import Limits
from dpm.mcuf.locate import INSTALLED, SHIPPED, find_beside

# Raise the number with any change to what the files hold or mean.
_MAGIC = b"dpm oracle 1\n"
_PREFIX = struct.Struct("<2I")

# For each source: the index of the source that includes it, the name it has there, its digest.
Fingerprint = list[tuple[int, str, str]]


class Counts(NamedTuple):
    cells: int
    candidates: int
    proofs: int
    guards: int
    states: int
    arcs: int
    solved: int


class Part:
    """One oracle. Unless `reach` is None, it covers only the roots up to that length."""

    def __init__(
        self, fst: bytes, sections: dict[str, bytes | memoryview], counts: Counts, reach: int | None
    ) -> None:
        self.fst, self.sections, self.counts, self.reach = fst, sections, counts, reach


def digest(data: bytes) -> str:
    return hashlib.blake2b(data, digest_size=16).hexdigest()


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
    return paths


def stems(grammar: str) -> Iterator[str]:
    """Where a grammar's files may be, without their suffix: beside it, or in the user's cache."""
    folder, file = os.path.split(os.path.abspath(grammar))
    name = file.removesuffix(".mcuf")
    if not (INSTALLED and (folder + os.sep).startswith(SHIPPED + os.sep)):
        yield os.path.join(folder, "build", name)
    import platformdirs

    yield os.path.join(platformdirs.user_cache_dir("dpm"), digest(os.fsencode(folder))[:16], name)


def _contents(path: str) -> bytes:
    # Opening a pipe that has the file's name would block.
    if not os.path.isfile(path):
        raise FileNotFoundError(path)
    with open(path, "rb") as file:
        return file.read()


def load(stem: str) -> tuple[dict[str, Any], Part] | str:
    """The header and the oracle, or else why they cannot be used."""
    try:
        data, fst = memoryview(_contents(stem + ".dpm")), _contents(stem + ".fst")
    except OSError:
        return "missing"
    start = len(_MAGIC) + _PREFIX.size
    if len(data) < start or data[: len(_MAGIC)] != _MAGIC:
        return "damaged or from another version"
    checksum, size = _PREFIX.unpack_from(data, len(_MAGIC))
    if zlib.crc32(data[start - 4 :]) != checksum:
        return "damaged"
    header = json.loads(bytes(data[start : start + size]))
    if header["fst"] != [len(fst), zlib.crc32(fst)]:
        return "damaged"
    start += size
    sections: dict[str, bytes | memoryview] = {}
    for name, size in header["sections"].items():
        sections[name] = data[start : start + size]
        start += size
    return header, Part(fst, sections, Counts(*header["counts"]), header["reach"])


def _replace(path: str, chunks: Iterable[bytes | memoryview]) -> None:
    """Write a file so that a reader sees the old one or the new one, never a part."""
    temporary = f"{path}.{os.getpid()}-{os.urandom(4).hex()}.tmp"
    try:
        with open(temporary, "wb") as file:
            file.writelines(chunks)
        os.replace(temporary, path)
    finally:
        with contextlib.suppress(OSError):
            os.remove(temporary)


def save(stem: str, header: dict[str, Any], part: Part) -> None:
    """Raises OSError where the files cannot be written."""
    sizes = {name: len(data) for name, data in part.sections.items()}
    facts = {
        "fst": [len(part.fst), zlib.crc32(part.fst)],
        "counts": part.counts,
        "reach": part.reach,
    }
    text = json.dumps({**header, **facts, "sections": sizes}).encode("ascii")
    body = b"".join([struct.pack("<I", len(text)), text, *part.sections.values()])
    os.makedirs(os.path.dirname(stem), exist_ok=True)
    _replace(stem + ".fst", [part.fst])
    _replace(stem + ".dpm", [_MAGIC, struct.pack("<I", zlib.crc32(body)), body])
