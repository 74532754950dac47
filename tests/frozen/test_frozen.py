"""What a user wrote against commit f510226 still prints what it printed then.

Nothing in this folder is ever edited. When a test here fails, dpm has broken a promise.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent


@pytest.mark.parametrize("command", ["bash script.sh", "python program.py"])
def test_the_output_is_the_same(command, tmp_path):
    program, name = command.split()
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    found = shutil.which(program, path=path)
    if not found or (program == "bash" and os.name != "posix"):
        pytest.skip(f"needs {program}")
    folder = shutil.copytree(HERE, tmp_path / "user", ignore=shutil.ignore_patterns("build"))
    done = subprocess.run(
        [found, name],
        cwd=folder,
        env={**os.environ, "PATH": path, "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    assert done.stdout == (HERE / name).with_suffix(".out").read_text("utf-8"), done.stderr
    assert done.returncode == 0
