"""Reading text, whatever editor saved it. Files and standard input share these rules.

workbooks.py makes text of a spreadsheet, and code_pages.py advises on text that is not Unicode.
"""

from __future__ import annotations

import codecs
import contextlib
import sys
import unicodedata
from typing import BinaryIO

from dpm.errors import FileError, InputError, note, suggestion
from dpm.limits import Limits

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ZIP = b"PK\x03\x04"
_NOT_TEXT = {
    _ZIP: "a workbook or a zip archive; save it as CSV or text",
    b"\xd0\xcf\x11\xe0": "an old or locked office document; save it as .xlsx, CSV or text",
    b"\x1f\x8b": "compressed; unpack it first",
}
_COMMON_ENCODINGS = ("utf-8", "utf-16", "windows-1255", "windows-1252", "iso-8859-8", "latin-1")
# Encodings with escapes or another layout than ASCII's read this as something else.
_PROBE = "\x1b$B+-~{\\u0041\n"
_CHUNK = 1 << 20
# As a path, this very object stands for the stream. A file of the same name is still a file.
STANDARD_INPUT = "standard input"
# This many bytes are enough to tell UTF-16 by.
SAMPLE = 4096


def encoding_named(name: str | None) -> str | None:
    """The standard name of the encoding that `--encoding` asks for."""
    if name is None:
        return None
    try:
        standard = codecs.lookup(name).name
    except (LookupError, ValueError):
        hint = suggestion(name, _COMMON_ENCODINGS) or "try " + ", ".join(_COMMON_ENCODINGS)
        raise InputError(f"there is no encoding '{name}'; {hint}") from None
    if standard.startswith(("utf-8", "utf-16", "utf-32")):
        # A mark decides the byte order wherever there is one.
        return {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(
            standard, standard
        )
    try:
        usable = _PROBE.encode().decode(standard, "replace") == _PROBE
    except (LookupError, ValueError):
        usable = False
    if not usable:
        raise InputError(f"dpm cannot read the encoding '{name}'; convert the text to UTF-8")
    return standard


def evident_encoding(data: bytes) -> tuple[str | None, int]:
    """The encoding that the start of a text shows by itself, and the length of its mark."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding, len(mark)
    sample = data[:SAMPLE]
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        # In UTF-16 every other byte of most alphabets is a control code, which text never holds.
        controls = [sum(byte < 9 for byte in sample[start::2]) for start in (high, low)]
        line_ends = sample.decode(encoding, "replace").count("\n")
        mostly = controls[0] > max(len(sample) // 4, 1) or 2 * line_ends > sample.count(b"\n")
        if mostly and controls[0] > 2 * controls[1]:
            return encoding, 0
    return None, 0


def is_utf8(data: bytes, whole: bool = True) -> bool:
    """Unless the data is `whole`, it may end within a character."""
    try:
        return data.isascii() or bool(codecs.utf_8_decode(data, "strict", whole))
    except UnicodeDecodeError:
        return False


def is_unicode(data: bytes) -> bool:
    """Whether a file reads the same with any `--encoding` or none."""
    return is_utf8(data) or evident_encoding(data)[0] is not None


def refuse_binary(data: bytes, name: str) -> None:
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise FileError(f"{name}: this is not text: it is {what}")


def undecodable(encoding: str, evident: bool, data: bytes = b"") -> str:
    """Why `data` is no text. An `evident` encoding cannot be overruled by the option."""
    from dpm.files.code_pages import offer

    fault = f"this is not {encoding.upper()}"
    if evident:
        return f"{fault}, although the text starts as such; it is damaged or cut short"
    if encoding == "utf-8":
        return (
            f"{fault}; save it as UTF-8 (in Excel, 'CSV UTF-8'), or name its encoding{offer(data)}"
        )
    return f"{fault}; name another encoding{offer(data)}"


def _opened(path: str) -> contextlib.AbstractContextManager[BinaryIO]:
    if path is not STANDARD_INPUT:
        return open(path, "rb")
    if sys.stdin is None:
        raise FileError(f"{path} is closed")
    return contextlib.nullcontext(sys.stdin.buffer)


def read_bytes(path: str, limits: Limits) -> bytes:
    chunks, size = [], 0
    try:
        with _opened(path) as file:
            # A pipe or device has no size to ask for, so the read itself is capped.
            while size <= limits.file_size and (chunk := file.read(_CHUNK)):
                chunks.append(chunk)
                size += len(chunk)
    except OSError as error:
        raise FileError(f"{path}: cannot read it: {error.strerror}") from None
    except ValueError:
        raise FileError(f"{path!r}: no file can have this name") from None
    if size > limits.file_size:
        raise limits.passed("file_size", f"{path} is too large")
    return b"".join(chunks)


def _plain_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text of a file, composed."""
    return unicodedata.normalize("NFC", as_written(data, name, encoding))


def as_written(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text of a file, without a byte-order mark and with plain line ends.

    `encoding` is for text that is not Unicode, so one run may read files of both kinds.
    """
    refuse_binary(data, name)
    evident, mark = evident_encoding(data)
    data, used = data[mark:], evident or "utf-8"
    try:
        try:
            text = data.decode(used)
        except UnicodeDecodeError:
            if evident or encoding is None:
                raise
            text = data.decode(used := encoding_named(encoding) or used)
    except UnicodeDecodeError as error:
        line = _plain_ends(data[: error.start].decode(used, "replace")).count("\n") + 1
        raise FileError(f"{name}:{line}: {undecodable(used, bool(evident), data)}") from None
    if not used.startswith("utf"):
        from dpm.files.code_pages import doubt

        if garbled := doubt(data, used):
            note(f"{name}:{garbled[0]}: warning: {garbled[1]}")
    return _plain_ends(text.lstrip("\ufeff"))


def read_text(path: str, limits: Limits, encoding: str | None = None) -> str:
    """The text of a table's file. A workbook's has its cells between tabs."""
    return table_text(read_bytes(path, limits), path, limits, encoding)


def table_text(data: bytes, path: str, limits: Limits, encoding: str | None = None) -> str:
    if data.startswith(_ZIP):
        from dpm.files.workbooks import sheet_text

        return unicodedata.normalize("NFC", sheet_text(data, path, limits))
    return decode(data, path, encoding)
