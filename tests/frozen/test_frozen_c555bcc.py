"""What a user wrote against commit c555bcc still prints what it printed then.

It uses what was new in that release. Nothing in the folder c555bcc is ever edited.
"""

import pytest

from tests.frozen import test_frozen


@pytest.mark.parametrize("command", ["bash script.sh", "python program.py"])
def test_the_output_is_the_same(command, tmp_path, monkeypatch):
    monkeypatch.setattr(test_frozen, "HERE", test_frozen.HERE / "c555bcc")
    test_frozen.test_the_output_is_the_same(command, tmp_path)
