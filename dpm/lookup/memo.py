"""The answers to lines that have come before, in bounded memory. speedups/memo.c does the same."""

from __future__ import annotations

from collections.abc import Callable

# The whole answer to a line by the extension, or None where Python must find it.
Shortcut = Callable[[bytes], bytes | None]

# What Python spends on an entry, beside its text.
_OVERHEAD = 130


class Memo:
    """It starts afresh when it would take more than `room` bytes."""

    def __init__(self, room: int) -> None:
        self._answers: dict[bytes, bytes] = {}
        self._size, self._room = 0, room

    def get(self, line: bytes) -> bytes | None:
        return self._answers.get(line)

    def add(self, line: bytes, answer: bytes) -> None:
        size = len(line) + len(answer) + _OVERHEAD
        if self._size + size > self._room:
            self._answers, self._size = {}, 0
        self._answers[line] = answer
        self._size += size

    def answer(self, data: bytes, at: int, shortcut: Shortcut, room: int) -> tuple[bytes, int]:
        """The answers to the lines from `at` on, and where the first line without one starts.

        It also stops once the answers take more than `room` bytes.
        """
        output = bytearray()
        while len(output) <= room and (end := data.find(b"\n", at)) >= 0:
            line = data[at:end]
            answer = self._answers.get(line)
            if answer is None:
                if (answer := shortcut(line)) is None:
                    break
                self.add(line, answer)
            output += answer
            at = end + 1
        return bytes(output), at
