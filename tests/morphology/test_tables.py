"""Tables as people save them are read, or the cause is named."""

import datetime

import openpyxl
import pytest

import dpm
from tests.support import TOY, run


@pytest.fixture
def read(write, capsys):
    """The root, category and gloss of matki under a table, and what was said of the table."""

    def entries(table, **options):
        path = write(table, "more.csv") if isinstance(table, str) else table
        grammar = dpm.load(TOY, lexicons=[path], use_lexicon=False, **options)
        found = [(r.root, r.category, r.gloss) for r in grammar.parse("matki", guesses="none")]
        return found, capsys.readouterr().err

    return entries


SWEET = [("m.t.k", "past&pl", "sweet")]


@pytest.mark.parametrize(
    "text",
    [
        'root,category,"notes\n(field)",gloss\nm.t.k,past,ok,sweet\n',
        '"my\nnotes";root;category;"gloss\n"\nok;m.t.k;past;sweet\n',
        'root\t"notes\n(field)"\tgloss\nm.t.k\tok\tsweet\n',
        "root,category,gloss,\nm.t.k,past,sweet,ask again\nk.t.b,future,write,\n",
        ",root,,category,gloss,,\n0,m.t.k,x,past,sweet,,y\n",
        "root,category,gloss\nm.t.k,PAST & Pl,sweet\n",
        "root,gloss\nm.t.k,sweet\n",
        "root,gloss\nmtk-,sweet\n",
        "root,gloss\n-mtk,sweet\n",
        "Root\n\ngloss;root\nsweet;m.t.k\n",
        "root,gloss,Gloss (French)\nm.t.k,sweet,doux\n",
        "root,category,gloss\nk.t.b,past,write\nroot,category,gloss\nm.t.k,past,sweet\n",
        *(f"root,gloss\n{root},sweet\n" for root in ("mtk-", "-mtk-", "m.t.k-", "√mtk", "mtk–")),
    ],
)
def test_a_table_is_read_without_a_word(read, text):
    assert read(text) == (SWEET, "")


def test_a_list_of_roots_is_a_lexicon(read):
    assert read("root\nk.t.b\nmtk\n") == ([("m.t.k", "past&pl", None)], "")


@pytest.mark.parametrize(
    ("column", "value", "warning"),
    [
        ("Gloss (English)", "sweet", "'Gloss (English)' is ignored; name it 'gloss'"),
        ("gloss_en", "sweet", "'gloss_en' is ignored; name it 'gloss'"),
        ("Meaning", "sweet", "'Meaning' is ignored; name it 'gloss'"),
        ("Inflection class", "2a", "'Inflection class' is ignored; name it 'class'"),
        ("POS", "verb", "'POS' is ignored; name it 'category'"),
        ("Irregular form", "went", "'Irregular form' is ignored; name it 'irregular'"),
        ("Zeit", "Future", "'Zeit' is ignored; it holds types"),
        ("", "sweet", "2 is ignored; it has no name"),
    ],
)
def test_a_column_that_looks_meant_is_not_dropped_in_silence(read, column, value, warning):
    found, said = read(f"root,{column}\nm.t.k,{value}\n")
    assert found == [("m.t.k", "past&pl", None)]
    assert f"more.csv:1: warning: the column {warning}" in said


@pytest.mark.parametrize(
    ("gloss", "page"),
    [("déjeuner", "windows-1252"), ("מתוק", "windows-1255"), ("сладкий", "windows-1251")],
)
def test_following_the_hint_on_a_code_page_gives_the_text(read, tmp_path, gloss, page):
    table = tmp_path / "more.csv"
    table.write_bytes(f"root,gloss\nm.t.k,{gloss}\n".encode(page))
    with pytest.raises(dpm.FileError, match=f"CSV UTF-8.*--encoding {page} reads '{gloss}'"):
        read(table)
    assert read(table, encoding=page) == ([("m.t.k", "past&pl", gloss)], "")


def test_a_code_page_that_garbles_gets_a_warning(read, tmp_path):
    table = tmp_path / "more.csv"
    table.write_bytes("root,gloss\nm.t.k,déjeuner\n".encode("cp1252"))
    said = read(table, encoding="windows-1255")[1]
    assert "csv:2: warning: 'dיjeuner' looks garbled; --encoding windows-1252 reads 'déj" in said


@pytest.fixture
def workbook(tmp_path):
    def save(*sheets, merge=None):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for number, rows in enumerate(sheets, 1):
            sheet = book.create_sheet(f"S{number}")
            for row in rows:
                sheet.append(row)
        if merge:
            sheet.merge_cells(merge)
        book.save(tmp_path / "more.xlsx")
        return tmp_path / "more.xlsx"

    return save


@pytest.mark.parametrize(
    ("cell", "gloss"),
    [(3, "3"), (0.1, "0.1"), (True, "TRUE"), *((text, text) for text in ("a\nb", '"a"', 'a "b"'))],
)
def test_a_workbook_is_a_table(read, workbook, cell, gloss):
    rows = [["Verbs"], [], ["Root", "notes\n(field)", "Gloss"], ["k.t.b"], ["m.t.k", None, cell]]
    assert read(workbook([["About"]], rows)) == ([("m.t.k", "past&pl", gloss)], "")


def test_a_merged_cell_belongs_to_each_of_its_rows(read, workbook):
    table = workbook([["root", "gloss"], ["k.t.b", "sweet"], ["m.t.k"]], merge="B2:B3")
    assert read(table) == (SWEET, "")


def test_what_a_workbook_may_lose_is_named(read, workbook):
    rows = [["root", "gloss"], ["k.t.b", datetime.date(2020, 5, 1)], ["m.t.k", "sweet"]]
    found, said = read(workbook(rows, rows))
    assert found == SWEET
    assert "only the sheet 'S1' is read; to read 'S2'" in said
    assert "xlsx:2: warning: B2 holds the date 2020-05-01" in said
    with pytest.raises(dpm.FileError, match="xlsx:2: B2 holds the formula '=3SG' and no value"):
        read(workbook([["root", "gloss"], ["m.t.k", "=3SG"]]))
    with pytest.raises(dpm.FileError, match="xlsx:3: in the root 'x'"):
        read(workbook([["root", "gloss"], ["m.t.k", "a\nb"], ["x"]]))


def test_a_workbook_may_hold_tests(workbook):
    table = workbook([["root", "category", "form"], ["k.t.b", "past&pl", "katbi"]])
    assert "1 passed" in run("test", "-g", TOY, table).stdout


def test_a_workbook_may_hold_triples_anywhere(workbook):
    table = workbook([["Read me"]], [[], [None, "katev", "katbi", "V;PST;PL"]])
    assert "1 passed" in run("test", "-g", TOY, table).stdout


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ("katev,katbi,V;PST;PL", "katev\tkatbi\tV;PST;PL\n"),
        ('"katev"\t"katbi"\t"V;PST;PL"', "katev\tkatbi\tV;PST;PL\n"),
        ("katev\tV;PST;PL\tkatbi", "katev\tV;PST;PL\tkatbi\n"),
    ],
)
def test_triples_as_they_are_saved(write, line, answer):
    assert "1 passed" in run("test", "-g", TOY, write(line, "forms.txt")).stdout
    assert run("inflect", "-g", TOY, input=line).stdout == answer


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Features\tForm\tLemma\nV;PST;PL\tkatbi\tkatev", "1 passed"),
        ("V;PST;PL\tkatbi\tkatev", "lines of lemma, form and UniMorph features, in that order"),
        ("katev\tV;PST;PL", "a line holds a lemma, a form and features"),
    ],
)
def test_triples_with_other_columns_are_read_or_refused(write, text, said):
    assert said in run("test", "-g", TOY, write(text, "forms.txt")).output


def test_a_root_and_a_category_between_commas_get_a_hint():
    assert "by a tab" in run("generate", "-g", TOY, input="k.t.b;past\n").stderr


@pytest.mark.parametrize("engine", ["compiled", "search"])
@pytest.mark.parametrize("category", ["categories", "past", "past&sg;past&pl;future&sg"])
def test_a_repeated_entry_gives_a_result_once(write, engine, category):
    table = write(f"root,category,gloss\nk.t.b,{category},write\nk.t.b,,scribble", "more.csv")
    glosses = [r.gloss for r in dpm.load(TOY, lexicons=[table], engine=engine).parse("katbi")]
    assert glosses == ["write", "scribble"]
    lines = run("parse", "-g", TOY, "--lexicon", table, "--engine", engine, input="katbi\n").stdout
    assert lines.count("\n") == 2


def test_entries_that_differ_in_a_class_alone_are_both_tested(hebrew, write):
    table = write("root,category,gloss\ng.m.r,b1&a_future&usual,finish", "more.csv")
    assert dpm.load(lexicons=[table]).parse("gamra") == hebrew.parse("gamra")
    tests = write("root,category,form\ng.m.r,b1&past&third&sg&fem&a_future,gamra", "forms.csv")
    assert "1 passed" in run("test", "--lexicon", table, tests).stdout
