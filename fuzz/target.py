"""What every target has. It takes any bytes, and may raise nothing but a DpmError."""

from __future__ import annotations

import contextlib
import gc
import io
import shutil
from collections.abc import Iterable
from pathlib import Path

import dpm

TOY = Path(__file__).resolve().parent.parent / "tests" / "grammars" / "toy.mcuf"
WHOLE = TOY.with_name("whole.mcuf")
_RUNS_TO_A_COLLECTION = 4


class Target:
    """Works on a copy of the grammar `source` in `folder`."""

    source = TOY
    # What the fuzzer may insert whole, between spaces.
    words = ""
    _runs = 0

    def __init__(self, folder: Path) -> None:
        # An earlier run may have left forged files.
        shutil.rmtree(folder / "build", ignore_errors=True)
        for source in (self.source, self.source.with_suffix(".tsv")):
            shutil.copy(source, folder)
        self.path = folder / self.source.name
        self.grammar = dpm.load(self.path)

    def seeds(self) -> Iterable[bytes]:
        raise NotImplementedError

    def read(self, data: bytes) -> None:
        raise NotImplementedError

    def __call__(self, data: bytes) -> None:
        with contextlib.suppress(dpm.DpmError), contextlib.redirect_stderr(io.StringIO()):
            self.read(data)
        # A loaded grammar is a cycle, and the collector does not count its tables in C.
        self._runs += 1
        if self._runs % _RUNS_TO_A_COLLECTION == 0:
            gc.collect()
