"""Workbooks as other programs write them."""

import io
import zipfile

import openpyxl
import pytest

import dpm
from tests.support import TOY

VERBS = [["root", "category", "gloss"], ["m.t.k", "past", "sweet"]]


@pytest.fixture
def gloss(tmp_path):
    """The gloss of m.t.k in a workbook, whose parts `change` rewrites."""

    def read(*sheets, change=lambda name, part: part, more=(), **options):
        book, saved = openpyxl.Workbook(), io.BytesIO()
        book.remove(book.active)
        for rows in sheets:
            sheet = book.create_sheet()
            for row in rows:
                sheet.append(row)
        book.save(saved)
        path = tmp_path / "verbs.xlsx"
        with zipfile.ZipFile(saved) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
            for name in old.namelist():
                new.writestr(name, change(name, old.read(name).decode()))
            for name, part in more:
                new.writestr(name, part)
        return dpm.load(TOY, lexicons=[path], **options).generate("m.t.k")[0].gloss

    return read


def with_value(value, kind="n", recalculate=True):
    def change(name, part):
        if not recalculate:
            part = part.replace(' fullCalcOnLoad="1"', "")
        part = part.replace('<c r="C2">', f'<c r="C2" t="{kind}">')
        return (
            part.replace("<v />", "<v></v>")
            .replace("<v/>", "<v></v>")
            .replace("<v></v>", f"<v>{value}</v>")
        )

    return change


def test_the_zero_that_a_script_leaves_for_a_formula_is_no_value(gloss):
    rows = [VERBS[0], ["m.t.k", "past", '="sw"&"eet"']]
    for placeholder in (with_value(0), with_value("", "str")):
        with pytest.raises(dpm.FileError, match=r"xlsx:2: C2 holds the formula .* and no value"):
            gloss(rows, change=placeholder)
    assert gloss(rows, change=with_value("sweet", "str")) == "sweet"
    assert gloss(rows, change=with_value(0, recalculate=False)) == "0"


@pytest.mark.parametrize(
    "legend",
    [
        [["About"], ["Root", "the consonants"], ["Category", "the tense"], ["Gloss", "English"]],
        [["column", "meaning"], ["root", "the consonants"], ["gloss", "English"]] + [["x"]] * 9,
        [["Root", "the consonants, with dots"]],
    ],
)
def test_a_sheet_that_explains_the_columns_is_not_the_table(gloss, legend):
    assert gloss(legend, VERBS) == gloss(VERBS, legend) == "sweet"


def test_strict_open_xml(gloss):
    def strict(name, part):
        for kind, rest in (("spreadsheetml", "main"), ("officeDocument", "relationships")):
            usual = f"schemas.openxmlformats.org/{kind}/2006/{rest}"
            part = part.replace(usual, f"purl.oclc.org/ooxml/{kind}/{rest}")
        return part

    assert gloss(VERBS, change=strict) == "sweet"


def test_the_limit_on_size_counts_what_is_unpacked(gloss):
    def padded(count):
        return lambda name, part: part.replace("</sheetData>", "<row/>" * count + "</sheetData>")

    small = {"limits": {"file_size": 100_000}}
    with pytest.raises(dpm.LimitError, match=r"verbs.xlsx unpacks to 1\d\d,\d+ bytes.*file_size"):
        gloss(VERBS, change=padded(20_000), **small)
    with pytest.raises(dpm.FileError, match="more rows than a spreadsheet can hold"):
        gloss(VERBS, change=padded(1 << 20))
    assert gloss(VERBS, more=[("xl/media/image1.png", "x" * 200_000)], **small) == "sweet"


@pytest.mark.parametrize(("part", "kind"), [("content.xml", ".ods"), ("xl/workbook.bin", ".xlsb")])
def test_another_kind_of_workbook_is_named(gloss, part, kind):
    with pytest.raises(dpm.FileError, match=kind):
        gloss(VERBS, more=[(part, "")])
