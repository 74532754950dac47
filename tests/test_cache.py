"""Whatever is in build/, the answer is right."""

import shutil

import pytest

import dpm
from dpm.oracle import cache
from tests.support import ROOT, copy_toy


@pytest.mark.parametrize(
    "file", ["__init__.py", "mcuf/syntax.lark", "morphology/ranking.py", "oracle/guards.py"]
)
def test_an_oracle_of_other_code_is_compiled_again(tmp_path, monkeypatch, capsys, file):
    path = copy_toy(tmp_path)
    dpm.load(path)
    copy = shutil.copytree(ROOT / "dpm", tmp_path / "dpm", ignore=shutil.ignore_patterns("__py*"))
    assert cache._checksum_of_code(copy) == cache._MAKER
    (copy / file).write_bytes((copy / file).read_bytes() + b"\n")
    monkeypatch.setattr(cache, "_MAKER", cache._checksum_of_code(copy))
    dpm.load(path)
    assert "its oracle is from another version of dpm" in capsys.readouterr().err
