"""The reference page covers the public API, and its examples and the notebook run."""

import doctest
import inspect
import re
import unicodedata

import nbclient
import nbformat

import dpm
from tests.support import ROOT

PAGE = (ROOT / "docs" / "reference" / "python.md").read_text("utf-8")


def test_the_page_has_every_public_name_with_its_arguments():
    quoted = re.findall(r"`([^`\n]+)`", PAGE)
    public = {name: getattr(dpm, name) for name in dpm.__all__}
    for owner, value in list(public.items()):
        members = vars(value) if inspect.isclass(value) else {}
        public |= {f"{owner}.{name}": member for name, member in members.items() if name[0] != "_"}
    for name, value in public.items():
        if inspect.isfunction(value):
            arguments = [each for each in inspect.signature(value).parameters if each != "self"]
            calls = [re.sub(r'=".*?"|\*, ', "", text) for text in quoted]
            assert f"{name}({', '.join(arguments)})" in calls
        else:
            assert {name, name.rpartition(".")[2]} & set(quoted), name


def test_the_examples_print_what_the_page_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(
        PAGE.replace("```", ""), {}, "python.md", None, 0
    )
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_the_notebook_runs_and_shows_tables(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    for variable in ("TMPDIR", "IPYTHONDIR"):
        monkeypatch.setenv(variable, str(tmp_path))
    notebook = nbformat.read(ROOT / "docs" / "reference" / "notebook.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=100)
    shown = [cell.outputs[-1].data for cell in notebook.cells if cell.cell_type == "code"]
    expected = [
        "<td><bdi>גָּמַר</bdi></td>",
        "<b>jigmeru</b></th>",
        "</abbr>",
        "did you mean 'subject'?</td>",
        "<b>wepcenoʔ</b></th>",
        "missing wepicnoʔ</td>",
    ]
    for output, markup in zip(shown, expected, strict=True):
        assert unicodedata.normalize("NFC", markup) in output["text/html"]
        assert "</" not in output["text/plain"]


def test_the_example_of_sets_of_cells_runs():
    outcome = doctest.testfile(
        str(ROOT / "docs" / "internals" / "cell-sets.md"), module_relative=False
    )
    assert outcome.attempted and not outcome.failed
