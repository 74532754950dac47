"""From DOT to a picture, through Graphviz."""

from __future__ import annotations

import subprocess

from dpm.errors import DpmError

# Graphviz slows sharply on larger drawings, and nobody could read them.
MOST_BOXES = 1500
FORMATS = ("svg", "png", "pdf")
_SECONDS = 60


def picture(dot: str, format_name: str) -> bytes:
    try:
        done = subprocess.run(
            ["dot", f"-T{format_name}"], input=dot.encode(), capture_output=True, timeout=_SECONDS
        )
    except OSError as error:
        raise DpmError(
            f"{format_name.upper()} needs Graphviz, whose `dot` cannot be run ({error.strerror}); "
            "install the package graphviz, or use --format dot"
        ) from None
    except subprocess.TimeoutExpired:
        raise DpmError(
            f"Graphviz did not finish in {_SECONDS} seconds; draw less, or use --format dot"
        ) from None
    if done.returncode:
        raise DpmError(f"Graphviz failed: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout
