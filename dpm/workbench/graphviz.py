"""From DOT to SVG, through Graphviz."""

from __future__ import annotations

import subprocess

from dpm.errors import DpmError

# Graphviz slows sharply on larger drawings, and nobody could read them.
MOST_BOXES = 1500
_SECONDS = 60


def svg(dot: str) -> str:
    try:
        done = subprocess.run(
            ["dot", "-Tsvg"], input=dot.encode(), capture_output=True, timeout=_SECONDS
        )
    except OSError as error:
        raise DpmError(
            f"SVG needs Graphviz, whose `dot` cannot be run ({error.strerror}); "
            "install the package graphviz, or use --format dot"
        ) from None
    except subprocess.TimeoutExpired:
        raise DpmError(
            f"Graphviz did not finish in {_SECONDS} seconds; draw less, or use --format dot"
        ) from None
    if done.returncode:
        raise DpmError(f"Graphviz failed: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout.decode()
