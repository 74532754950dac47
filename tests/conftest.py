"""Fixtures that all tests share."""

import pytest

import dpm
from tests import support


@pytest.fixture(scope="session")
def hebrew():
    return dpm.load("hebrew")


@pytest.fixture(scope="session", autouse=True)
def compiled(hebrew):
    """Whichever test came first would otherwise find a note of compiling on standard error."""
    dpm.load(support.TOY)


@pytest.fixture(scope="session")
def shared():
    """The folder of outside material, for the tests that measure against it."""
    if not (support.SHARED / "paper").is_dir():
        pytest.skip("needs the paper and data in ../shared")
    return support.SHARED


@pytest.fixture(scope="session")
def paper(shared, tmp_path_factory):
    """The path of the prelude, with the paper's listing saved beside it as printed."""
    return support.save_listing(tmp_path_factory.mktemp("paper"))


@pytest.fixture
def write(tmp_path):
    """Saves a text in the test's folder, and gives its path."""

    def save(text, name="grammar.mcuf"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return save
