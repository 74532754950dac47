"""dpm's CSV as LibreOffice opens it. `make programs` runs this."""

import subprocess
from xml.etree import ElementTree

import pytest

from dpm.workbench.render import spreadsheet
from tests.support import run
from tests.workbench.render.test_spreadsheet import EVALUATED, PLAIN, rows

# Commas, quotes and UTF-8; and then with dates detected and formulas evaluated as well.
IMPORTS = [
    ["--infilter=CSV:44,34,76"],
    ["--infilter=CSV:44,34,76,1,,1033,false,true,false,false,false,0,true"],
]


def opened(folder, text, options):
    """The type and text of each cell that is not empty."""
    (folder / "table.csv").write_bytes(text.encode())
    profile = f"-env:UserInstallation={(folder.parent / 'office').as_uri()}"
    command = ["soffice", profile, "--headless", *options, "--convert-to", "fods", "table.csv"]
    subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=300)
    cells = []
    for cell in ElementTree.parse(folder / "table.fods").iterfind(".//{*}table-cell"):
        facts = {name.rpartition("}")[2]: value for name, value in cell.items()}
        kind = "formula" if "formula" in facts else facts.get("value-type")
        shown = "\n".join("".join(line.itertext()) for line in cell.iterfind("{*}p"))
        cells += [(kind, shown)] * int(facts.get("number-columns-repeated", 1)) * bool(kind)
    return cells


@pytest.mark.parametrize("options", IMPORTS, ids=["default", "guessing"])
def test_every_cell_stays_text(options, tmp_path):
    text = run("paradigm", "g.m.r", "--spelling", "hebrew", "--format", "csv").stdout
    text += spreadsheet.row(EVALUATED) + spreadsheet.row(PLAIN)
    expected = [("string", cell) for row in rows(text) for cell in row if cell]
    assert opened(tmp_path, text, options) == expected


def test_without_the_guard_they_would_not(tmp_path):
    text = spreadsheet.header(EVALUATED).replace(spreadsheet.GUARD, "")
    assert {"float", "date"} <= {kind for kind, _ in opened(tmp_path, text, IMPORTS[1])}
