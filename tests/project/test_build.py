"""Building the extension."""

import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import dpm
import hatch_build
from tests.support import ROOT, run


def test_msvc_gets_its_own_flags_and_every_source(monkeypatch):
    monkeypatch.delenv("CC", raising=False)
    command = hatch_build.command_for(Path("out.pyd"), msvc=True)
    assert command[0] == "cl" and {"/std:c11", "/LD", "/OUT:out.pyd"} <= set(command)
    assert not [flag for flag in command if flag.startswith("-")]
    assert {"module.c", "sieve.c"} <= {
        Path(part).name for part in command[: command.index("/link")]
    }


def test_a_failed_build_gives_its_reason_and_leaves_no_old_file(monkeypatch, tmp_path):
    monkeypatch.setenv("CC", "no-such-compiler")
    target = tmp_path / "old.so"
    target.touch()
    assert hatch_build.build(target).startswith("no-such-compiler: ")
    assert not target.exists()


@pytest.mark.parametrize(
    ("python", "platform", "needed"),
    [
        ("3.11", "manylinux_2_27_x86_64", True),
        ("3.14", "manylinux_2_27_x86_64", True),
        ("3.15", "manylinux_2_27_x86_64", False),
        ("3.12", "manylinux_2_17_x86_64", False),
        ("3.12", "musllinux_1_2_x86_64", False),
        ("3.12", "manylinux_2_27_aarch64", False),
    ],
)
def test_pynini_is_needed_just_where_it_has_a_wheel(python, platform, needed):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    machine = "x86_64" if platform.endswith("x86_64") else "aarch64"
    place = {"python_version": python, "sys_platform": "linux", "platform_machine": machine}
    kept = map(Requirement, hatch_build.installable(listed, [platform]))
    names = {each.name for each in kept if not each.marker or each.marker.evaluate(place)}
    assert "click" in names and ("pynini" in names) == needed


def test_the_version_says_when_the_extension_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "dpm.lookup._speedups", sys)
    assert run("--version").stdout == f"dpm, version {dpm.__version__}\n"
    monkeypatch.setitem(sys.modules, "dpm.lookup._speedups", None)
    assert "without its C extension" in run("--version").stdout.splitlines()[1]
