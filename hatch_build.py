"""Builds the optional C extension. Without a compiler dpm still installs, and runs in Python.

`python hatch_build.py` builds it in a checkout, as an editable install does.
"""

import contextlib
import os
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags

ROOT = Path(__file__).resolve().parent
TARGET = "dpm/lookup/_speedups" + (sysconfig.get_config_var("EXT_SUFFIX") or ".so")
INCLUDES = [sysconfig.get_path(name) for name in ("include", "platinclude")]
PYNINI_PLATFORM = "manylinux_2_27_x86_64"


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


def installable(dependencies: list[str], platforms: list[str]) -> list[str]:
    """Without pynini on musl or an old glibc, where pip would try to build it, and stop."""
    on_x86_linux = any("linux" in each and each.endswith("x86_64") for each in platforms)
    if not on_x86_linux or PYNINI_PLATFORM in platforms:
        return dependencies
    return [each for each in dependencies if not each.startswith("pynini")]


def _tell_the_user(message: str) -> None:
    """pip hides what a build prints, so the terminal is told directly, if there is one."""
    terminal = "CONOUT$" if os.name == "nt" else "/dev/tty"
    if not sys.stderr.isatty():
        with contextlib.suppress(OSError), open(terminal, "w", errors="replace") as file:
            file.write(f"\n{message}\n")


class Extension(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        needed = self.metadata.core.dependencies
        needed[:] = installable(needed, list(platform_tags()))
        self._folder = tempfile.TemporaryDirectory()
        editable = version == "editable"
        target = ROOT / TARGET if editable else Path(self._folder.name) / Path(TARGET).name
        fault = build(target)
        if fault:
            warning = "dpm will run without its C extension, more slowly"
            self.app.display_warning(f"{warning}: {fault}")
            _tell_the_user(f"{warning}: {fault.splitlines()[0]}")
        elif not editable:
            build_data["force_include"][str(target)] = TARGET
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()


if __name__ == "__main__":
    sys.exit(build(ROOT / TARGET))
