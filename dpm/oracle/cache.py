"""The files in build/: NAME.fst, and NAME.dpm with fingerprint, checksums and solved clauses."""

from __future__ import annotations

import contextlib
import os
import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from dpm.errors import DpmError
from dpm.files import read_bytes
from dpm.limits import Limits
from dpm.mcuf.locate import INSTALLED, SHIPPED, find_beside
from dpm.oracle import sealed

try:
    # hashlib would load OpenSSL, which takes longer than all the hashing.
    from _blake2 import blake2b
except ImportError:
    from hashlib import blake2b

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
        said = [lines[self.kind]]
        if count := len(self.costly):
            said.append(f"{count:,} shapes of listed roots have too many proofs, and go there too")
        if self.cause:
            said.append(f"it does not close, since {self.cause}")
        return said


class Part(NamedTuple):
    """What a compile makes: OpenFst's file, and the sections of NAME.dpm."""

    fst: bytes
    sections: Mapping[str, bytes | memoryview]
    counts: Counts
    scope: Scope


def digest(data: bytes) -> str:
    return blake2b(data, digest_size=16).hexdigest()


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


def load(stem: str, whole: bool = False) -> tuple[dict[str, Any], Part] | str:
    """The header and the oracle, or else why they cannot be used.

    Unless `whole` is set, a large section is read when it is first asked for, and a large NAME.fst
    not at all.
    """
    try:
        return _load(stem, whole)
    except OSError:
        return "missing"
    except sealed.OtherVersion:
        return "from another version of dpm"
    except sealed.MALFORMED:
        return "damaged"


def _load(stem: str, whole: bool) -> tuple[dict[str, Any], Part] | str:
    header, sections = sealed.read(stem + ".dpm", whole)
    fst, (size, checksum) = b"", header["fst"]
    # Without pynini there is no such file. No lookup needs it.
    if size and size != sealed.size_of(stem + ".fst"):
        return "damaged"
    if size and (whole or size <= sealed.SMALL):
        with open(stem + ".fst", "rb") as automaton:
            fst = automaton.read()
        if zlib.crc32(fst) != checksum:
            return "damaged"
    return header, Part(fst, sections, Counts(*header["counts"]), Scope(*header["scope"]))


def bytes_kept(stem: str) -> dict[str, int]:
    """The size of a paradigm's files, by their suffix."""
    folder, name = os.path.split(stem)
    own = re.compile(re.escape(name) + r"(?:\.[0-9a-f]{16})?\.(\w+)")
    sizes: dict[str, int] = {}
    with contextlib.suppress(OSError):
        for entry in os.scandir(folder):
            if found := own.fullmatch(entry.name):
                sizes[found[1]] = sizes.get(found[1], 0) + entry.stat().st_size
    return sizes


def save(stem: str, header: dict[str, Any], part: Part) -> None:
    """Raises OSError where the files cannot be written."""
    facts = {
        "fst": [len(part.fst), zlib.crc32(part.fst)],
        "counts": part.counts,
        "scope": part.scope,
    }
    tables = sealed.contents({**header, **facts}, part.sections)
    files = {stem + ".fst": part.fst, stem + ".dpm": tables}
    sealed.replace({path: data for path, data in files.items() if data})
    if not part.fst:
        with contextlib.suppress(FileNotFoundError):
            os.remove(stem + ".fst")
