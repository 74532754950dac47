"""The answers to the tokens of a text, in a row. speedups/tokens.c does the same."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dpm.lookup.memo import Memo
from dpm.lookup.text.characters import Classes
from dpm.lookup.text.tokens import KINDS, spans

_PART_BYTES = 1 << 16


class TokenWriter:
    """`answers` has a function for each kind of token, whose answers go into the memo.

    Where `offsets` are three texts, each answer is followed by them, with the start and the end
    of its token between. The offsets count characters from the start of the first text.
    """

    def __init__(
        self,
        memo: Memo,
        classes: Classes,
        answers: Sequence[Callable[[bytes], bytes]],
        offsets: Sequence[bytes],
        write: Callable[[bytes], None],
    ) -> None:
        self._memo, self._classes, self._write = memo, classes, write
        self._answers = {kind: (bytes([n]), answers[n]) for n, kind in enumerate(KINDS)}
        self._offsets, self._passed = b"%d".join(offsets), 0

    def add(self, data: bytes) -> None:
        """Write the answers to a text in valid UTF-8, which ends between tokens."""
        text, output = data.decode(), bytearray()
        for start, end, kind in spans(text, self._classes):
            token, (mark, work_out) = text[start:end].encode(), self._answers[kind]
            if (answer := self._memo.get(mark + token)) is None:
                self._memo.add(mark + token, answer := work_out(token))
            output += answer
            if self._offsets:
                output += self._offsets % (self._passed + start, self._passed + end)
            if len(output) > _PART_BYTES:
                self._write(bytes(output))
                output.clear()
        self._write(bytes(output))
        self._passed += len(text)
