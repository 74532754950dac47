"""Reading text files, whatever editor saved them."""

from __future__ import annotations

import codecs
import os
import unicodedata

from dpm.errors import FileError
from dpm.limits import Limits


def read_bytes(path: str, limits: Limits) -> bytes:
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe or device has no size, so the read itself is capped too.
            data = b"" if size > limits.file_size else file.read((size or limits.file_size) + 1)
    except OSError as error:
        raise FileError(f"{path}: cannot read it: {error.strerror}") from None
    if max(size, len(data)) > limits.file_size:
        raise limits.passed("file_size", f"{path} is too large")
    return data


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text of a file, composed, without a byte-order mark and with plain line ends."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise FileError(
            f"{name}:{line}: this is not {encoding or 'UTF-8'}; "
            "name the encoding, as in --encoding windows-1255"
        ) from None
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def read_text(path: str, limits: Limits, encoding: str | None = None) -> str:
    return decode(read_bytes(path, limits), path, encoding)
