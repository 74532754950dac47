"""A list of JSON values in one block of bytes, each decoded only when it is asked for."""

from __future__ import annotations

import json
import struct
from collections.abc import Iterable
from typing import Any

_encode = json.JSONEncoder(separators=(",", ":")).encode
_decode = json.JSONDecoder().raw_decode
_SPAN = struct.Struct("<2I")


def pack(values: Iterable[Any]) -> bytes:
    """The offset of each record and of the end, and then the records."""
    records = [_encode(value).encode("ascii") for value in values]
    offsets = [4 * (len(records) + 1)]
    for record in records:
        offsets.append(offsets[-1] + len(record))
    return struct.pack(f"<{len(offsets)}I", *offsets) + b"".join(records)


class Records:
    def __init__(self, data: bytes | memoryview) -> None:
        self._data = data

    def __len__(self) -> int:
        return int.from_bytes(self._data[:4], "little") // 4 - 1

    def __getitem__(self, index: int) -> Any:
        start, end = _SPAN.unpack_from(self._data, 4 * index)
        return _decode(str(self._data[start:end], "ascii"))[0]
