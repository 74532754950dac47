"""Answering blocks of lines, with a bounded memo of the lines that have come before."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from typing import NamedTuple, cast

from dpm.cli.lines import BadLine, Block
from dpm.cli.lookup import Lookup
from dpm.errors import InputError, LimitError

_MEMO_BYTES = 24 << 20
# What Python spends on an entry of the memo, beside its text.
_OVERHEAD = 130
# A block is answered in parts when it takes this many seconds or bytes.
_PATIENCE = 0.25
_PART_BYTES = 2 << 20
_LINES_AT_ONCE = 1024


class Reply(NamedTuple):
    """What goes to standard output, and to standard error."""

    output: bytes
    notes: str


def emit(reply: Reply) -> None:
    if reply.notes:
        sys.stderr.write(reply.notes)
        sys.stderr.flush()
    rest = memoryview(reply.output)
    while rest:
        # Without a buffer, as under `python -u`, one write may take only a part.
        rest = rest[sys.stdout.buffer.write(rest) or 0 :]
    sys.stdout.buffer.flush()


class Batch:
    def __init__(self, lookup: Lookup) -> None:
        self._lookup, self._shortcut, self._bulk = lookup, lookup.shortcut(), lookup.bulk()
        self._memo: dict[bytes, bytes] = {}
        # A bad line is reported each time that it comes, so these are kept apart.
        self._faults: dict[bytes, tuple[bytes, str]] = {}
        self._size = 0

    def answer(self, block: Block | BadLine) -> Iterator[Reply]:
        if isinstance(block, BadLine):
            output = self._render(block.text, block.error)
            yield Reply(output, f"dpm: line {block.number}: {block.error}\n")
            return
        lines = block.data.split(b"\n")[:-1]
        done = 0
        while done < len(lines):
            if self._size > _MEMO_BYTES:
                self._memo, self._faults, self._size = {}, {}, 0
            answers, notes = self._some(lines[done : done + _LINES_AT_ONCE], block.first + done)
            done += len(answers)
            yield Reply(b"".join(answers), "".join(notes))

    def _some(self, lines: list[bytes], first: int) -> tuple[list[bytes], list[str]]:
        """The answers to at least one of the lines, and to all unless that takes long."""
        memo, shortcut = self._memo, self._shortcut
        if self._bulk:
            answers, added, size = self._bulk(lines, memo, _PART_BYTES)
            size += added * _OVERHEAD
        else:
            answers, size = list(map(memo.get, lines)), 0
        deadline, notes = time.monotonic() + _PATIENCE, []
        for index in [index for index, answer in enumerate(answers) if answer is None]:
            line, late = lines[index], False
            answer = memo.get(line)
            if answer is None:
                answer = shortcut(line.decode()) if shortcut else None
                if answer is None:
                    answer, error = self._faults.get(line) or self._look_up(line)
                    late = time.monotonic() > deadline
                    if error:
                        notes.append(f"dpm: line {first + index}: {error}\n")
                else:
                    memo[line] = answer
                    size += len(line) + len(answer) + _OVERHEAD
            answers[index] = answer
            if late or size > _PART_BYTES:
                del answers[index + 1 :]
                break
        self._size += size
        return cast(list[bytes], answers), notes

    def _look_up(self, line: bytes) -> tuple[bytes, str]:
        text, reason = line.decode(), ""
        try:
            results = self._lookup.results(text)
        except (InputError, LimitError) as error:
            answer, reason = self._render(text, str(error)), str(error)
            self._faults[line] = answer, reason
        else:
            answer = self._memo[line] = self._lookup.format.render(text, results).encode()
        self._size += len(line) + len(answer) + 2 * len(reason) + _OVERHEAD
        return answer, reason

    def _render(self, text: str, error: str) -> bytes:
        return self._lookup.format.render(text, [], error).encode(errors="backslashreplace")
