"""How messages name the files of an installed dpm."""

import os
import shutil

import pytest

from dpm.mcuf import locate
from tests.support import ROOT, run


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """The grammars under site-packages, in a virtual environment below the working folder."""
    shipped = tmp_path / ".venv" / "site-packages" / "dpm" / "shipped"
    shutil.copytree(ROOT / "grammars", shipped / "grammars", ignore=shutil.ignore_patterns("build"))
    shutil.copy(ROOT / "hebrew.mcuf", shipped)
    monkeypatch.setattr(locate, "INSTALLED", True)
    monkeypatch.setattr(locate, "_SHIPPED_FOLDERS", (str(shipped / "grammars"), str(shipped)))
    monkeypatch.chdir(tmp_path)
    return shipped


def test_an_explanation_cites_them_by_name(installed):
    told = run("explain", "-g", "tonkawa", "p.i.c.e", "noun", "--proof").stdout
    assert " prosody.mcuf:" in told and " tonkawa.mcuf:" in told and "grammars" not in told
    affixes = os.path.join("hebrew", "affixes.mcuf")
    assert locate.shown(str(installed / "grammars" / affixes)) == affixes


def test_a_file_of_the_users_keeps_its_name_to_itself(installed, write):
    library = str(installed / "grammars" / "prosody.mcuf")
    assert locate.shown(library) == "prosody.mcuf"
    write("", "prosody.mcuf")
    assert locate.shown(library) == os.path.join("grammars", "prosody.mcuf")
