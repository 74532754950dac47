"""Standard input as running text: passages of bounded size, however long its lines are."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator

from dpm.cli.batch.lines import open_input
from dpm.errors import note
from dpm.files import is_utf8, undecodable

# A line of more bytes than this is cut, at a space or else a sign if it has one.
LONGEST = 1 << 16
_NO_BREAK_SPACE = "\u00a0".encode()
_COLOUR_CODE = re.compile(rb"\x1b\[[0-9;]*[mK]")
_BREAKS = (b" \t", b";!?)", b",")


def read_passages(encoding: str | None, stream: io.BufferedIOBase | None = None) -> Iterator[bytes]:
    """Valid UTF-8 with a character for each of the input's, line ends included."""
    chunks, evident, legacy = open_input(encoding, stream)
    used, number, reported = "utf-8", 1, 0
    coloured = False
    for data in _cut(chunks):
        if not coloured and b"\x1b" in data and (code := _COLOUR_CODE.search(data)):
            coloured, place = True, number + data.count(b"\n", 0, code.start())
            note(f"line {place}: warning: a terminal's colour codes are read as text; remove them")
        if used == "utf-8" and is_utf8(data):
            yield data
        else:
            used = legacy or used
            lines = data.splitlines(keepends=True)
            for at, line in enumerate(lines):
                try:
                    lines[at] = line.decode(used).encode()
                except UnicodeDecodeError:
                    lines[at] = line.decode(used, "replace").encode()
                    if reported < number + at:
                        reported = number + at
                        note(f"line {reported}: {undecodable(evident or used, bool(evident))}")
            yield b"".join(lines)
        number += data.count(b"\n") or data.count(b"\r")


def _cut(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Where a line is cut depends on the line alone, and not on how its bytes arrive."""
    held = b""
    for chunk in chunks:
        held += chunk
        while end := _end(held):
            yield held[:end]
            held = held[end:]
    if held:
        yield held


def _end(data: bytes) -> int:
    """The end of the first passage, or 0 if it has not all come."""
    end = max(data.rfind(b"\n", 0, LONGEST), data.rfind(b"\r", 0, LONGEST)) + 1
    if end or len(data) <= LONGEST:
        return end
    for signs in _BREAKS:
        if end := max(data.rfind(sign, 0, LONGEST) for sign in signs) + 1:
            return end
    if (end := data.rfind(_NO_BREAK_SPACE, 0, LONGEST)) > 0:
        return end
    starts = (at for at in range(LONGEST, LONGEST - 4, -1) if data[at] & 0xC0 != 0x80)
    return next(starts, LONGEST)
