"""A grammar, a lexicon or a test gives the same result however it was saved."""

import unicodedata

import pytest

import dpm
from tests.support import TOY, copy_toy, run

SAVED = [
    ("utf-8-sig", "\r\n", "NFC"),
    ("utf-8", "\r", "NFD"),
    ("utf-16", "\r\n", "NFD"),
    ("utf-16-be", "\n", "NFC"),
    ("utf-16-le", "\r\n", "NFC"),
]
LEXICON = "root\tcategory\tgloss\nm.t.k\tpast\tמתק\n"


def save(path, text, encoding, end="\n", form="NFC"):
    path.write_bytes(unicodedata.normalize(form, text).replace("\n", end).encode(encoding))
    return path


@pytest.mark.parametrize("how", SAVED, ids=repr)
def test_every_kind_of_file_in_any_encoding_line_end_and_composition(tmp_path, how):
    files = {
        "toy.mcuf": TOY.read_text("utf-8").replace("ʔ", "ḥ").replace("past", "passé"),
        "toy.tsv": "root\tcategory\tgloss\nk.ḥ.b\tpassé\tblessé\n",
        "test.tsv": "root\tcategory\tform\nk.ḥ.b\tpassé&pl\tkaḥevi\n",
        "test.yaml": "Tests:\n  one:\n    k.ḥ.b+passé+pl: kaḥevi\n",
        "words": "kaḥevi\n",
        "roots": "k.ḥ.b\tpassé&pl\n",
    }
    grammar, _, table, yaml, words, roots = (save(tmp_path / n, files[n], *how) for n in files)
    for command, lines in (("parse", words), ("generate", roots)):
        fields = run(command, "-g", grammar, input=lines.read_bytes()).stdout.split("\t")
        assert fields[1:6] == ["kaḥevi", "k.ḥ.b", "passé&pl", "blessé", "known"]
    tested = run("test", "-g", grammar, table, yaml)
    assert (tested.exit_code, tested.stdout.count(": 1 passed\n")) == (0, 2)


@pytest.mark.parametrize("how", SAVED, ids=repr)
def test_a_mistake_keeps_its_line_and_column(tmp_path, how):
    with pytest.raises(dpm.GrammarError, match=r"g\.mcuf:3:6: error: undefined"):
        dpm.load(save(tmp_path / "g.mcuf", "% é\nt = a | b.\né := c.\n", *how))


def test_a_lexicon_in_a_code_page(tmp_path):
    table = save(tmp_path / "more.tsv", LEXICON, "cp1255", "\r\n")
    arguments = ("parse", "-g", TOY, "--lexicon", table, "matki")
    refused = run(*arguments)
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "more.tsv:2: this is not UTF-8" in refused.stderr
    assert "--encoding windows-1255" in refused.stderr
    assert "\tמתק\t" in run(*arguments, "--encoding", "windows-1255").stdout


def test_an_oracle_is_not_reused_under_another_code_page(tmp_path):
    path = copy_toy(tmp_path)
    (tmp_path / "more.mcuf").write_bytes("sound('ת') := self:seg:t.".encode("cp1255"))
    path.write_text(path.read_text("utf-8") + ":- include('more').", "utf-8")
    for encoding, form in (("windows-1255", "kaתev"), ("windows-1251", "kaъev")):
        assert dpm.load(path, encoding=encoding).generate("k.t.b")[0].form == form
    with pytest.raises(dpm.FileError, match=r"more\.mcuf:1: .*--encoding windows-1255"):
        dpm.load(path)


def entries(write, text):
    grammar = dpm.load(TOY, lexicons=[write(text, "more.csv")], use_lexicon=False)
    results = (r for word in ("matki", "miktev") for r in grammar.parse(word, guesses="none"))
    return [(result.root, result.gloss) for result in results]


@pytest.mark.parametrize(
    "text",
    [
        'root,category,gloss\nm.t.k,past,"a, b; ""c"""\nk.t.b,future,d',
        'root;category;gloss\nm.t.k;"past;pl";"a, b; ""c"""\nk.t.b;future;d\n',
        '"root","category","gloss"\n"m.t.k","past","a, b; ""c"""\n"k.t.b","future","d"\n',
        'root\tcategory\tgloss\nm.t.k\tpast\ta, b; "c"\nk.t.b\tfuture\td\n',
        'My verbs\t\t\n\nroot\tcategory\tgloss\nm.t.k\tpast\ta, b; "c"\nk.t.b\tfuture\td\n',
        'sep=;\nroot;category;gloss\n;;\nm.t.k;past;"a, b; ""c"""\n\n \nk.t.b;future;d\n;;\n',
        ' Gloss \tROOT\tCategory\na, b; "c"\tm.t.k\tpast\nd\tk.t.b\tfuture\n',
        'no\troot\tnote\tcategory\tgloss\t\n1\tmtk\tx\tpast\ta, b; "c"\t\n2\tktb\t\tfuture\td\n',
        'root\u200f, category, gloss\nM-T-K\xa0, past\u200e, "a, b; ""c"""\nk t b, future sg, d\n',
    ],
)
def test_a_table_from_a_spreadsheet(write, capsys, text):
    dpm.load(TOY)
    capsys.readouterr()
    assert entries(write, text) == [("m.t.k", 'a, b; "c"'), ("k.t.b", "d")]
    assert capsys.readouterr().err == ""


def test_every_bad_row_is_named_by_its_line(write):
    rows = ['k.t.b,past,"two\nlines"', "k.x.b,past,", "k.t.b,pst,", "", ",past,x", "k.t.b"]
    with pytest.raises(dpm.FileError) as caught:
        entries(write, "\n".join(["Verbs", "root,category,gloss", *rows, "k.t.b,past,a,b"]))
    expected = [
        "5: in the root 'k.x.b', 'x' (U+0078",
        "6: in the category 'pst', 'pst' is no type of category; did you mean 'past'?",
        "8: the root is empty",
        "9: the row ends before its column 'category'",
        "10: the row has more columns than the header; quote a cell that holds ','",
    ]
    faults = [line.partition("more.csv:")[2] for line in str(caught.value).split("\n")]
    assert [fault[: len(start)] for fault, start in zip(faults, expected, strict=True)] == expected


def test_bad_rows_past_the_first_twenty_are_counted(write):
    with pytest.raises(dpm.FileError, match=r"csv:21: .*\n.*and 30 more bad rows$"):
        entries(write, "root,category\n" + "x,past\n" * 50)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ":1: the table needs a header with root"),
        ("m.t.k,past,sweet\n", ":1: the table needs a header"),
        ("\nroot,catgory\n", ":2: is the column 'catgory' meant to be 'category'"),
        ("Stem,category\n", ":1: the header has no column 'root'; is 'stem' meant"),
        ("root,category,glos\n", ":1: is the column 'glos' meant to be 'gloss'"),
        ("root,category,Root\n", ":1: the header has the column 'root' twice"),
        ("PK\x03\x04", "this is no .xlsx workbook, or it is damaged"),
    ],
)
def test_a_table_that_cannot_be_read(write, text, message):
    with pytest.raises(dpm.FileError, match=message):
        entries(write, text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("k.t.b,future,d\nroot,category,gloss\nm.t.k,past,a\n", "1: warning: this is above the"),
        ('root,category,gloss\nm.t.k,past,"a\nk.t.b,future,d"\n', "2: warning: a quoted cell"),
        ("root,category,gloss\nm.t.k,past\n", "2: warning: the row is shorter than the header"),
    ],
)
def test_a_row_that_may_be_lost_gets_a_warning(write, capsys, text, warning):
    assert [root for root, _ in entries(write, text)] == ["m.t.k"]
    assert f"more.csv:{warning}" in capsys.readouterr().err


def test_a_stray_quote_swallows_no_row(write):
    text = 'root,category,gloss\nm.t.k,past,"a\nk.t.b,future,d\n'
    assert entries(write, text) == [("m.t.k", '"a'), ("k.t.b", "d")]


def test_a_test_table_with_a_misshapen_row_does_not_pass(write):
    table = write("root,category,form\nk.t.b,past&pl,katbi\nk.t.b\nk.t.b,past&sg,katev\n", "t.csv")
    result = run("test", "-g", TOY, table)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "t.csv:3: the row ends before its column 'category'" in result.stderr


@pytest.mark.parametrize(("name", "message"), [("none.tsv", "No such file"), ("", "cannot read")])
def test_a_table_that_is_no_file(tmp_path, name, message):
    result = run("parse", "-g", TOY, "--lexicon", tmp_path / name, "katbi")
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
