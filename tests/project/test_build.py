"""Building the extension."""

from pathlib import Path

import hatch_build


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
