"""Fixtures that all tests share."""

import functools
import gc
import itertools
import os
from pathlib import Path

import pytest

import dpm
from dpm.cli import options
from dpm.language import stocking
from dpm.language.language import Language
from dpm.lookup.settings import settings_for
from tests import shipped, support


@pytest.fixture(scope="session")
def hebrew():
    return dpm.load("hebrew")


@pytest.fixture(scope="session", autouse=True)
def compiled_on_demand(request):
    capture = request.config.pluginmanager.getplugin("capturemanager")
    with capture.global_and_fixture_disabled():
        shipped.terminal = os.dup(2)
    # As `dpm` itself does. The collector would else rescan the large grammars again and again.
    gc.set_threshold(50_000, 20, 20)
    load, turns = stocking.load_paradigms, itertools.cycle([False] * 7 + [True])

    def load_compiled(settings, *more, **named):
        if settings.engine != "search":
            shipped.ready(settings.path)
        # The collector does not count a language's tables in C, so old copies would pile up.
        if os.path.basename(settings.path) in ("hebrew.mcuf", "turkish.mcuf") and next(turns):
            gc.collect()
        return load(settings, *more, **named)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stocking, "load_paradigms", load_compiled)
        yield


_opened = functools.lru_cache(4)(Language)


@pytest.fixture(autouse=True)
def large_grammars_opened_once(request):
    """Commands share a shipped language as it comes, unless the test changes how dpm works."""

    def opened(settings, display):
        name = Path(settings.path).stem
        plain = name in shipped.LARGE and settings == settings_for(
            name, "compiled", (), True, None, None
        )
        return _opened(settings) if plain else Language(settings, display)

    with pytest.MonkeyPatch.context() as patch:
        if "monkeypatch" not in request.fixturenames:
            patch.setattr(options, "Language", opened)
        yield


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
