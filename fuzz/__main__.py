"""`python -m fuzz READER SECONDS`. The corpus and any finding go to build/fuzz/READER."""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["dpm"]):
    from fuzz.targets import TARGETS

# One input may take this long and this much before it counts as a hang or a runaway.
_SECONDS, _MEGABYTES = 20, 1024


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m fuzz", description=__doc__)
    parser.add_argument("reader", choices=TARGETS)
    parser.add_argument("seconds", type=int)
    arguments = parser.parse_args()
    folder = Path("build", "fuzz", arguments.reader).resolve()
    corpus, words = folder / "corpus", folder / "words"
    corpus.mkdir(parents=True, exist_ok=True)
    # libFuzzer ends the process itself, so nothing could clean up a temporary folder.
    (folder / "work").mkdir(exist_ok=True)
    target = TARGETS[arguments.reader](folder / "work")
    for number, seed in enumerate(target.seeds()):
        (corpus / f"seed{number}").write_bytes(seed)
    escaped = (
        "".join(f"\\x{b:02x}" for b in word.encode()) for word in target.words.split(" ") if word
    )
    words.write_text("".join(f'"{word}"\n' for word in escaped), encoding="ascii")
    options = {
        "max_total_time": arguments.seconds,
        "timeout": _SECONDS,
        "rss_limit_mb": _MEGABYTES,
        "dict": words,
        "artifact_prefix": f"{folder}{os.sep}",
        "print_final_stats": 1,
    }
    flags = [f"-{name}={value}" for name, value in options.items()]
    atheris.Setup([sys.argv[0], *flags, str(corpus)], lambda data: target(data))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
