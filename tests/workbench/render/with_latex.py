"""dpm's LaTeX through LuaLaTeX, with the preamble of the docs. `make programs` runs this."""

import csv
import re
import subprocess

import pytest

import dpm
from dpm.mcuf.locate import shipped_grammars
from dpm.workbench.render import pages
from dpm.workbench.render.cells import Cell, Grid
from dpm.workbench.render.pages import Line
from tests.support import ROOT, run

PAGE = (ROOT / "docs" / "guides" / "tables.md").read_text("utf-8")
DOCUMENTED = re.search(r"```latex\n(.*?)```", PAGE, re.S)[1]
LEAST = r"""\documentclass{article}
\usepackage{booktabs,multirow}
\usepackage{fontspec}\setmainfont{DejaVu Sans}
\begin{document}\input{body}\end{document}
"""
ROOTS = {
    "arabic": "t.r.k",
    "arabic-plurals": "sulṭaːn",
    "cairene": "ʃaʒaratuhumaː",
    "diyari": "ŋankanti",
    "turkish": "öğrenci",
    "ulwa": "karasmak",
}


def latex(*arguments):
    result = run(*arguments, "--format", "latex")
    assert result.exit_code == 0, (arguments, result.stderr)
    return result.stdout


def faults(folder, body, document):
    (folder / "body.tex").write_text(body, encoding="utf-8")
    (folder / "paper.tex").write_text(document, encoding="utf-8")
    command = ["lualatex", "-interaction=nonstopmode", "paper.tex"]
    subprocess.run(command, cwd=folder, capture_output=True, timeout=600)
    log = (folder / "paper.log").read_text("utf-8", "replace")
    return re.findall(r"^(?:!|Missing character|Overfull).*", log, re.M)


def typeset(folder, body, document=DOCUMENTED):
    """The text of the pages, which must have no fault."""
    assert not faults(folder, body, document)
    command = ["pdftotext", "-layout", "paper.pdf", "-"]
    return subprocess.check_output(command, cwd=folder, encoding="utf-8")


def samples(name):
    """Some roots and categories, from the grammar's table of forms if it has one."""
    if name in ROOTS:
        results = dpm.load(name).generate(ROOTS[name])
        return [(result.root, result.category) for result in (results[0], results[-1])]
    with open(ROOT / "tests" / "forms" / f"{name}.tsv", encoding="utf-8", newline="") as file:
        rows = [
            r for r in csv.DictReader(file, delimiter="\t") if r.get("form", "x")[0] not in "~-"
        ]
    chosen = [rows[0], rows[-1], max(rows, key=lambda row: len(row["root"]))]
    return dict.fromkeys((row["root"], row["category"]) for row in chosen)


@pytest.mark.parametrize("name", shipped_grammars())
def test_a_shipped_grammar(name, tmp_path):
    grammar, body = dpm.load(name), ""
    for root, category in samples(name):
        form = grammar.generate(root, category)[0].form
        for spelling in grammar.spellings:
            chosen = ("-g", name, "--spelling", spelling)
            body += latex("paradigm", root, *chosen) + latex("explain", root, category, *chosen)
            body += latex(
                "gloss", grammar.generate(root, category, spelling=spelling)[0].form, *chosen
            )
        body += latex("explain", root, category, "--proof", "-g", name)
        body += latex("explain", root, category, "--form", form[1:], "-g", name)
        body += latex("gloss", "--sentence", *[form] * 12, "-g", name)
    assert typeset(tmp_path, body)


def test_the_faults_are_noticed(tmp_path):
    found = "\n".join(faults(tmp_path, r"\texttt{ʔ}\par\mbox{" + "wide " * 40 + "}", LEAST))
    assert "Missing character" in found and "Overfull" in found


def test_code_keeps_its_ipa(tmp_path):
    body = latex("explain", "g.m.r", "b1&fut&first&sg", "--form", "tegmor")
    assert "the segment must be ʔ" in " ".join(typeset(tmp_path, body, LEAST).split())


def test_a_wide_table_keeps_its_last_column(tmp_path):
    text = typeset(tmp_path, latex("paradigm", "--lemma", "gamar"), LEAST)
    assert re.search("gmorna, gimru$", text, re.M)


def test_a_proof_goes_on_over_the_page(tmp_path):
    body = latex("explain", "g.m.r", "b1&fut&third&pl&masc", "--proof")
    assert typeset(tmp_path, body, LEAST).count("mcuf") == body.count("mcuf") > 60


@pytest.mark.parametrize("options", ["", "[twocolumn]", "[12pt,a5paper]"])
def test_any_size_on_any_page(options, tmp_path):
    wide = Grid(["", *(f"column{n}" for n in range(30))], [["stub", *["WWWWWWWW"] * 30]] * 3)
    rows = [[Cell("one", joined=n > 0), Cell("two", joined=n > 0), f"row{n}"] for n in range(150)]
    long = Grid(
        [], [["stub", "many words " * 60, "q" * 300, Cell("1", shaded=True)]], "title " * 50
    )
    lines = [Line("z" * 200), *(Line("a&b/" * 40, depth, "f('שׁ') := ʔ.") for depth in (1, 2, 3))]
    body = pages.render([wide, Grid(["a", "b", "c"], rows), long, lines], "latex")
    text = typeset(tmp_path, body, DOCUMENTED.replace("{article}", options + "{article}"))
    assert all(re.search(rf"\bcolumn{n}\b", text) for n in range(30))
    assert all(re.search(rf"\brow{n}\b", text) for n in range(150))
    assert (text.count("q"), text.count("z"), text.count("many")) == (300, 200, 60)
