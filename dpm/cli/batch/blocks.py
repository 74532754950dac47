"""Answering blocks of lines, with a bounded memo of the lines that have come before."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from typing import NamedTuple

from dpm.cli.batch.lines import BadLine, Block
from dpm.cli.questions import Question
from dpm.errors import InputError, LimitError
from dpm.lookup.memo import Memo

MEMO_BYTES = 24 << 20
_FAULT_BYTES = 4 << 20
# A block is answered in parts when it takes this many seconds or bytes.
_PATIENCE = 0.25
_PART_BYTES = 2 << 20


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
    def __init__(self, question: Question) -> None:
        native = question.session.native
        self._question, self._shortcut = question, question.shortcut() or (lambda line: None)
        self._memo = (native.memo if native else Memo)(MEMO_BYTES)
        # A bad line is reported each time that it comes, so these are kept apart.
        self._faults: dict[bytes, tuple[bytes, str]] = {}
        self._fault_bytes = 0
        # The answer to the last line, where that is too long to be held.
        self._long: Iterator[str] | None = None

    def answer(self, block: Block | BadLine) -> Iterator[Reply]:
        if isinstance(block, BadLine):
            output = self._render(block.text, block.error)
            yield Reply(output, f"dpm: line {block.number}: {block.error}\n")
            return
        at, number = 0, block.first
        while at < len(block.data):
            reply, end = self._some(block.data, at, number)
            at, number = end, number + block.data.count(b"\n", at, end)
            yield reply
            long, self._long = self._long, None
            yield from (Reply(text.encode(), "") for text in long or ())

    def _some(self, data: bytes, at: int, number: int) -> tuple[Reply, int]:
        """The answers from `at` on, for at least one line, and where the rest start."""
        output, notes = bytearray(), []
        deadline, counted = time.monotonic() + _PATIENCE, at
        while True:
            answers, at = self._memo.answer(data, at, self._shortcut, _PART_BYTES)
            output += answers
            if at == len(data) or len(output) > _PART_BYTES:
                break
            line = data[at : data.index(b"\n", at)]
            answer, error = self._faults.get(line) or self._look_up(line)
            if error:
                number, counted = number + data.count(b"\n", counted, at), at
                notes.append(f"dpm: line {number}: {error}\n")
            output += answer
            at += len(line) + 1
            if self._long or time.monotonic() > deadline:
                break
        return Reply(bytes(output), "".join(notes)), at

    def _look_up(self, line: bytes) -> tuple[bytes, str]:
        text = line.decode()
        try:
            results, rest = self._question.start(text)
            if rest:
                self._long = self._question.format.stream(text, results, rest)
                return b"", ""
            answer = self._question.format.render(text, results).encode()
        except (InputError, LimitError) as error:
            if not text.strip():
                # Corpora part their sentences with blank lines, which are answered but no fault.
                answer = self._render(text, str(error))
                self._memo.add(line, answer)
                return answer, ""
            if self._fault_bytes > _FAULT_BYTES:
                self._faults, self._fault_bytes = {}, 0
            answer, reason = self._faults[line] = self._render(text, str(error)), str(error)
            self._fault_bytes += len(line) + len(answer) + 2 * len(reason)
            return answer, reason
        self._memo.add(line, answer)
        return answer, ""

    def _render(self, text: str, error: str) -> bytes:
        return self._question.format.render(text, [], error).encode(errors="backslashreplace")
