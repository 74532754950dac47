"""A built wheel works by itself, in an empty folder."""

import os
import subprocess
import sys
import zipfile

import pytest

from tests.support import ROOT, spawn


@pytest.mark.slow
@pytest.mark.parametrize("compiler", [True, False], ids=["C", "no C"])
def test_the_wheel(tmp_path, compiler):
    site, empty, cache = (tmp_path / name for name in ("site", "empty", "cache"))
    empty.mkdir()
    environment = {**os.environ, "CFLAGS": "-O0"} if compiler else {**os.environ, "CC": "missing"}
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, env=environment, check=True, capture_output=True)
    (path,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(path) as wheel:
        names = wheel.namelist()
        wheel.extractall(site)
    assert all(name.startswith("dpm") and "/build/" not in name for name in names)
    built_here = any((ROOT / "dpm" / "lookup").glob("_speedups*.so"))
    assert any(name.endswith(".so") for name in names) == (compiler and built_here)

    def installed(*arguments):
        variables = {"PYTHONPATH": str(site), "HOME": str(cache), "XDG_CACHE_HOME": str(cache)}
        return spawn(*arguments, cwd=empty, env={**os.environ, **variables}).stdout.decode()

    # This reads every file of Hebrew. Without the category it would also fit the nouns' lemmas.
    verb = installed("parse", "jigmeru", "--category=verb", "--engine=search")
    assert "jigmeru\tg.m.r\tb1&fut&third&pl\tfinish\t" in verb
    assert "\ta.g.a.m.a\t" in installed("parse", "-g", "indonesian", "agama-agama")
    assert any(cache.rglob("*.fst"))
    assert not any(empty.iterdir())

    if not compiler:
        # A wheel is a zip file, and dpm runs from it as it is.
        site = path
        assert "\tp.i.c.e.n.a\t" in installed("generate", "-g", "tonkawa", "picena")
        assert len(list(cache.rglob("shipped-*/grammars/tonkawa.mcuf"))) == 1
