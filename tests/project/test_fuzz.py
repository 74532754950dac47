"""The targets of `make fuzz` still fit the code, and what they found stays mended."""

import contextlib

import pytest

import dpm
from fuzz.targets import TARGETS

FOUND = {
    "categories": [b"k-\xea\x94-b"],
    "sections": [
        bytes.fromhex("0000000001000101010100010100010000"),
        bytes.fromhex("0024058bd6c9292d656f02cc0056080000"),
    ],
}


@pytest.mark.parametrize("reader", TARGETS)
def test_seeds_and_findings(tmp_path, reader):
    target = TARGETS[reader](tmp_path)
    accepted = 0
    for data in [*target.seeds(), *FOUND.get(reader, ())]:
        with contextlib.suppress(dpm.DpmError):
            target.read(data)
            accepted += 1
    # A fuzzer whose seeds are all refused would explore only the first error.
    assert accepted >= 2
