"""Standard input as blocks of whole lines, handed on as soon as they arrive."""

from __future__ import annotations

import codecs
import io
import itertools
import os
import sys
import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple, cast

from dpm.errors import FileError
from dpm.files import (
    SAMPLE,
    STANDARD_INPUT,
    encoding_named,
    evident_encoding,
    is_utf8,
    refuse_binary,
    undecodable,
)
from dpm.limits import Limits

_CHUNK = 1 << 16
# Shorter lines are handed on whole. No block holds a longer one, even once it is converted.
_LONGEST = 4 * _CHUNK
_SHOWN = 40


class Block(NamedTuple):
    """Whole lines of valid UTF-8, each ended by a line feed. `first` counts from 1."""

    first: int
    data: bytes


class BadLine(NamedTuple):
    """A line that cannot be read, with as much of its text as can be shown."""

    number: int
    text: str
    error: str


class _Overlong(NamedTuple):
    start: bytes


def read_blocks(
    encoding: str | None, limits: Limits, stream: io.BufferedIOBase | None = None
) -> Iterator[Block | BadLine]:
    """Every line of the stream, or of standard input, in order. It never waits with one in hand."""
    chunks, evident, legacy = open_input(encoding, stream)
    used, number = "utf-8", 1
    for data in _whole_lines(_plain_ends(chunks), max(_LONGEST, 4 * limits.word_length)):
        if isinstance(data, _Overlong):
            text = data.start.decode(used, "replace")[:_SHOWN] + "..."
            error = limits.passed("word_length", f"the line '{text}' is too long")
            yield BadLine(number, text, str(error))
            number += 1
            continue
        if used == "utf-8" and is_utf8(data):
            yield Block(number, data)
        else:
            # A short line in a code page can pass for UTF-8, so the first that does not decides.
            used = legacy or used
            yield from _sorted_out(data, number, used, undecodable(evident or used, bool(evident)))
        number += data.count(b"\n")


def open_input(
    encoding: str | None, stream: io.BufferedIOBase | None
) -> tuple[Iterator[bytes], str | None, str | None]:
    """The bytes without their mark, the encoding that they showed, and a code page to fall back on.

    Text that showed itself to be another form of Unicode comes as UTF-8.
    """
    encoding = encoding_named(encoding)
    chunks = _chunks(stream or _standard_input())
    start = _start(chunks)
    refuse_binary(start, STANDARD_INPUT)
    evident, mark = evident_encoding(start)
    chunks = itertools.chain([start[mark:]], chunks)
    if evident is None and encoding and encoding.startswith("utf") and not is_utf8(start, False):
        evident = encoding
    if evident not in (None, "utf-8"):
        chunks = _converted(chunks, evident)
    legacy = None if evident or (encoding or "utf").startswith("utf") else encoding
    return chunks, evident, legacy


def _standard_input() -> io.BufferedIOBase:
    if sys.stdin is None:
        raise FileError(f"{STANDARD_INPUT} is closed")
    return cast(io.BufferedIOBase, sys.stdin.buffer)


def _chunks(stream: io.BufferedIOBase) -> Iterator[bytes]:
    try:
        while chunk := stream.read1(_CHUNK) or _after_waiting(stream):
            yield chunk
    except OSError as error:
        raise FileError(f"{STANDARD_INPUT}: cannot read it: {error.strerror}") from None


def _after_waiting(stream: io.BufferedIOBase) -> bytes:
    """A pipe that its owner made non-blocking reads as empty long before its end."""
    try:
        if os.get_blocking(stream.fileno()):
            return b""
    except (OSError, AttributeError):
        return b""
    while True:
        try:
            return os.read(stream.fileno(), _CHUNK)
        except BlockingIOError:
            # Windows cannot wait for a pipe with `select`.
            time.sleep(0.005)


def _start(chunks: Iterator[bytes]) -> bytes:
    """Enough to tell the encoding by, but no more than the first line needs."""
    start = b""
    for chunk in chunks:
        start += chunk
        if len(start) >= SAMPLE or b"\n" in start or b"\r" in start:
            break
    return start


def _converted(chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    """UTF-8, with a byte that is none wherever the source is damaged."""
    for text in codecs.iterdecode(chunks, encoding, "replace"):
        yield text.encode().replace("\ufffd".encode(), b"\xff")


def _plain_ends(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """A carriage return ends its line at once, and a line feed after it is dropped."""
    after_return = False
    for chunk in filter(None, chunks):
        data = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        yield data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def _whole_lines(chunks: Iterable[bytes], longest: int) -> Iterator[bytes | _Overlong]:
    held: list[bytes] = []
    size = 0
    for chunk in chunks:
        end = chunk.find(b"\n")
        if end < 0:
            size += len(chunk)
            if size <= longest:
                held.append(chunk)
            continue
        if size + end > longest:
            yield _Overlong(b"".join(held)[: 4 * _SHOWN])
            held, chunk = [], chunk[end + 1 :]
        cut = chunk.rfind(b"\n") + 1
        if cut:
            yield b"".join([*held, chunk[:cut]])
        held, size = [chunk[cut:]], len(chunk) - cut
    if size > longest:
        yield _Overlong(b"".join(held)[: 4 * _SHOWN])
    elif size:
        yield b"".join([*held, b"\n"])


def _sorted_out(data: bytes, first: int, encoding: str, error: str) -> Iterator[Block | BadLine]:
    """Runs of good lines as blocks, and each bad line by itself."""
    good: list[str] = []
    number = first
    for number, line in enumerate(io.BytesIO(data), first):
        try:
            good.append(line.decode(encoding))
        except UnicodeDecodeError:
            if good:
                yield Block(number - len(good), "".join(good).encode())
            good = []
            yield BadLine(number, line[:-1].decode(encoding, "replace"), error)
    if good:
        yield Block(number + 1 - len(good), "".join(good).encode())
