"""Builds the optional C extension. Without a compiler dpm still installs, and runs in Python.

`python hatch_build.py` builds it in a checkout, as an editable install does.
"""

import os
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parent
TARGET = "dpm/lookup/_speedups" + (sysconfig.get_config_var("EXT_SUFFIX") or ".so")
INCLUDES = [sysconfig.get_path(name) for name in ("include", "platinclude")]


def _unix_command(sources: list[str], target: Path) -> list[str]:
    linker = shlex.split(sysconfig.get_config_var("LDSHARED") or "cc -shared")
    return [
        *shlex.split(os.environ.get("CC", linker[0])),
        *linker[1:],
        *("-O3", "-fPIC", "-fvisibility=hidden", "-std=c11"),
        *shlex.split(os.environ.get("CFLAGS", "")),
        *(f"-I{folder}" for folder in INCLUDES),
        *sources,
        *("-o", str(target)),
    ]


def _msvc_command(sources: list[str], target: Path) -> list[str]:
    """For a developer's prompt, where `cl` is on the path. Python's header names its library."""
    return [
        os.environ.get("CC", "cl"),
        *("/nologo", "/O2", "/std:c11", "/utf-8", "/MD", "/LD"),
        *os.environ.get("CFLAGS", "").split(),
        *(f"/I{folder}" for folder in INCLUDES),
        *sources,
        *("/link", f"/LIBPATH:{Path(sys.base_exec_prefix) / 'libs'}", f"/OUT:{target}"),
        "/IMPLIB:_speedups.lib",
    ]


def command_for(target: Path, msvc: bool = "MSC" in sys.version) -> list[str]:
    """Compiles and links in one step."""
    sources = sorted(map(str, (ROOT / "dpm/lookup/speedups").rglob("*.c")))
    return (_msvc_command if msvc else _unix_command)(sources, target)


def build(target: Path) -> str | None:
    """Says why not, if it fails."""
    command = command_for(target)
    target.unlink(missing_ok=True)
    try:
        # MSVC leaves its object files where it runs.
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run(
                command, capture_output=True, text=True, errors="replace", cwd=folder
            )
    except OSError as error:
        return f"{command[0]}: {error.strerror}"
    if done.returncode:
        return (done.stderr + done.stdout).strip() or f"{command[0]} failed"
    sys.stderr.write(done.stderr)
    return None


class Extension(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = tempfile.TemporaryDirectory()
        editable = version == "editable"
        target = ROOT / TARGET if editable else Path(self._folder.name) / Path(TARGET).name
        fault = build(target)
        if fault:
            self.app.display_warning(f"dpm will run without its C extension, more slowly: {fault}")
        elif not editable:
            build_data["force_include"][str(target)] = TARGET
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()


if __name__ == "__main__":
    sys.exit(build(ROOT / TARGET))
