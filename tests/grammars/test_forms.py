"""Each shipped grammar NAME gives the forms in tests/forms/NAME*."""

import re

import pytest

from tests.support import ROOT, run

FILES = sorted((ROOT / "tests" / "forms").glob("*.*"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_forms(path):
    result = run("test", "-g", re.split("[-_.]", path.name)[0], path)
    assert result.exit_code == 0, result.output
