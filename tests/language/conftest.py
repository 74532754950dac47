import shutil

import pytest

import dpm
from tests.support import ENGINES, ROOT

WHOLE = ROOT / "tests" / "grammars" / "whole.mcuf"


@pytest.fixture(scope="session", params=ENGINES)
def whole(request):
    return dpm.load(WHOLE, engine=request.param)


@pytest.fixture
def copy(tmp_path):
    """The tiny whole language where a test may change it, with more lines at its end."""

    def make(more="", table=None):
        path = tmp_path / "whole.mcuf"
        path.write_text(WHOLE.read_text("utf-8") + more, "utf-8")
        shutil.copy(WHOLE.with_suffix(".tsv"), tmp_path)
        if table is not None:
            path.with_suffix(".tsv").write_text(table, "utf-8")
        return path

    return make


def brief(results):
    return [(r.form, r.root.replace(".", ""), r.category, r.lemma) for r in results]
