"""dpm inside a zip file or a frozen application, where its folders cannot be listed."""

from __future__ import annotations

import functools
import os
import shutil
import sys
import tempfile
import zipfile
import zipimport
import zlib

from dpm.errors import FileError

_LOADER = __spec__.loader
_ZIP = _LOADER.archive if isinstance(_LOADER, zipimport.zipimporter) else None
_PACKAGE = os.path.dirname(__file__)


def _members(archive: zipfile.ZipFile, folder: str) -> dict[str, zipfile.ZipInfo]:
    """The files under a folder, by their names within it."""
    prefix = os.path.relpath(folder, archive.filename).replace(os.sep, "/") + "/"
    found = (member for member in archive.infolist() if member.filename.startswith(prefix))
    return {m.filename.removeprefix(prefix): m for m in found if not m.is_dir()}


@functools.cache
def checksum() -> int:
    """Changes whenever dpm's code or grammars do."""
    if _ZIP is None:
        status = os.stat(sys.executable)
        return zlib.crc32(repr((status.st_size, status.st_mtime_ns)).encode())
    with zipfile.ZipFile(_ZIP) as archive:
        files = [(name, member.CRC) for name, member in _members(archive, _PACKAGE).items()]
    return zlib.crc32(repr(sorted(files)).encode())


def shipped_folder() -> str:
    """Where the shipped grammars are unpacked, since a grammar's includes must be real files."""
    import platformdirs

    return os.path.join(platformdirs.user_cache_dir("dpm"), f"shipped-{checksum():08x}")


def unpack(target: str) -> None:
    """The folder appears whole or not at all, whoever else is unpacking it."""
    if _ZIP is None:
        return
    try:
        os.makedirs(os.path.dirname(target), exist_ok=True)
        staged = tempfile.mkdtemp(dir=os.path.dirname(target))
        try:
            with zipfile.ZipFile(_ZIP) as archive:
                for name, member in _members(archive, os.path.join(_PACKAGE, "shipped")).items():
                    member.filename = name
                    archive.extract(member, staged)
            os.rename(staged, target)
        finally:
            shutil.rmtree(staged, ignore_errors=True)
    except OSError as error:
        if not os.path.isdir(target):
            raise FileError(f"{target}: cannot unpack dpm's grammars: {error.strerror}") from None
