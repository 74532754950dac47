"""`dpm inflect`, `Grammar.inflect` and `--format unimorph`."""

import pytest

import dpm
from dpm.lookup.inflection import cased
from dpm.morphology.keyboard import composed
from tests.support import ENGINES, TOY, copy_toy, run


def test_unimorph_format_has_a_line_for_each_of_its_cells():
    category = "b1&(fut;imperative)&pl&~first"
    result = run("generate", "g.m.r", category, "--spelling", "hebrew", "--format", "unimorph")
    rows = {tuple(line.split("\t")[1:]) for line in result.stdout.splitlines()}
    forms = {
        "V;2;PL;FUT": ("תגמרו", "תגמורנה"),
        "V;3;PL;FUT": ("יגמרו", "תגמורנה"),
        "V;2;PL;IMP": ("גמרו", "גמורנה"),
    }
    assert rows == {
        row
        for start, (common, formal) in forms.items()
        for row in ((common, start + ";MASC"), (common, start + ";FEM"), (formal, start + ";FEM"))
    }


@pytest.mark.parametrize(
    ("lemma", "features", "form"),
    [
        ("gamar", "V;3;PL;FUT;MASC", "jigmeru"),
        ("gamar", " masc; FUT;PL;3;V;", "jigmeru"),
        ("גמר", "V;1;SG;PST", "גמרתי"),
        ("gamar", "V;PL;PRS;FEM", "gomrot"),
        ("lamad", "V;3;SG;FUT;MASC", "jilmad"),
        ("kimzeg", "V;NFIN", "leχamzeg"),
        ("hitgamer", "V;1;PL;PST", "hitgamarnu"),
        ("gamar", "V;3;PL;FUT", "jigmeru"),
        ("gumar", "V;NFIN", None),
        ("gamar", "V;3;PL;FUT;FEM", "tigmorna"),
        ("גָּמַר", "V;3;SG;PST;FEM", "גָּמְרָה"),
        ("gaˈmar", "V;3;SG;PST;FEM", "gamˈra"),
    ],
)
def test_hebrew(hebrew, lemma, features, form):
    assert hebrew.inflect(lemma, features) == (form and composed(form))


@pytest.mark.parametrize("engine", ENGINES)
def test_listed_and_guessed_lemmas(engine):
    toy = dpm.load(TOY, engine=engine)
    assert toy.inflect("katev", "V;PST;PL") == "katbi"
    assert toy.inflect("κτβ", "V;PST;PL") == "κτβι"
    assert toy.inflect("katev", "V;PST;PL", spelling="script") == "κτβι"
    assert toy.inflect("tamek", "V;PST;PL") == "tamki"
    assert toy.inflect("tamek", "V;PST;PL", guesses="none") is None
    assert toy.inflect("samek", "V;FUT;PL") is None


@pytest.mark.parametrize(
    ("features", "message"),
    [
        ("V;PAST;SG", "no UniMorph feature 'PAST'; did you mean 'PST'"),
        ("V;SG;PST;PL", "has PL together with SG"),
        ("V;PST", "leaves the form open; say more, as in V;PST;SG or V;PST;PL"),
        (" ; ", "the features are missing"),
        (None, "the features must be a string"),
    ],
)
def test_bad_features(features, message):
    with pytest.raises(dpm.InputError, match=message):
        dpm.load(TOY).inflect("katev", features)


def test_every_line_gets_one_triple():
    lines = b"katev\tPL;PST;V\r\nkatev\twrong\tV;PST;PL\n\n"
    lines += b"katev\nxyz\tV;PST;PL\n\xff\tV\nsamek\tV;FUT;SG"
    result = run("inflect", "-g", TOY, input=lines)
    assert result.exit_code == 0
    assert result.stdout.splitlines() == [
        "katev\tkatbi\tPL;PST;V",
        "katev\tkatbi\tV;PST;PL",
        "",
        "katev\t\t",
        "xyz\t\tV;PST;PL",
        "\ufffd\t\tV",
        "samek\t\tV;FUT;SG",
    ]
    assert [line.split(": ")[1] for line in result.stderr.splitlines()] == [
        f"line {number}" for number in (4, 5, 6, 7)
    ]


def test_exit_status_of_arguments():
    statuses = [
        run("inflect", "-g", TOY, *words).exit_code
        for words in (["katev", "V", "PST", "PL"], ["samek", "V;FUT;SG"], ["katev", "X"], ["katev"])
    ]
    assert statuses == [0, 1, 2, 2]


def test_a_grammar_without_features_is_refused_once():
    result = run("inflect", "-g", "tonkawa", "--engine", "search", input="a\tV\nb\tV\n")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.count("declares no UniMorph features") == 1


def test_without_a_citation_the_lemma_is_the_root(tmp_path):
    path = copy_toy(tmp_path)
    path.write_text(path.read_text("utf-8").replace(":- citation(past & sg).", ""), "utf-8")
    toy = dpm.load(path, engine="search")
    assert [toy.inflect(root, "V;PST;PL") for root in ("k.t.b", "tmk")] == ["katbi", "tamki"]


def test_the_earlier_clause_of_a_feature_is_preferred(tmp_path):
    path = copy_toy(tmp_path)
    text = path.read_text("utf-8").replace("tag('SG') := sg.", "tag('N') := pl.")
    path.write_text(text.replace("tag('PL') := pl.", "tag('N') := sg."), "utf-8")
    assert dpm.load(path, engine="search").inflect("katev", "V;PST;N") == "katbi"


def test_irregular_forms(write):
    table = write("root\tcategory\tirregular\nk.t.b\tpast&pl\tbimi\n", "more.tsv")
    assert dpm.load(TOY, lexicons=[table]).inflect("katev", "V;PST;PL") == "bimi"


@pytest.mark.parametrize(
    ("form", "typed", "lemma", "expected"),
    [
        ("äpfel", "Apfel", "apfel", "Äpfel"),
        ("ingiliz anahtarları", "İngiliz Anahtarı", "ingiliz anahtarı", "İngiliz Anahtarları"),
        ("kitabı", "KİTAP", "kitap", "KİTABI"),
        ("evi", "ev", "ev", "evi"),
    ],
)
def test_capitals_carry_over(form, typed, lemma, expected):
    assert cased(form, typed, lemma) == expected


@pytest.mark.parametrize("features", ["V,PST,PL", "v pst pl", "V; PST, PL;", "V;PST;\uff30\uff2c"])
def test_features_as_people_type_them(features):
    assert dpm.load(TOY).inflect("katev", features) == "katbi"


@pytest.mark.parametrize(
    "lines",
    [
        "katev  V;PST;PL\n",
        'katev;?;"V;PST;PL"\n',
        '"katev";"V;PST;PL"\n',
        '\ufeff"lemma","form","features"\r\n"katev","","V;PST;PL"\r\n',
        "Features\tLemma\nV;PST;PL\tkatev\n",
        "id\tlemma\tcount\tform\ttags\n1\tkatev\t4\t?\tV;PST;PL\n",
    ],
)
def test_lines_as_people_save_them(lines):
    result = run("inflect", "-g", TOY, "-", input=lines)
    assert result.stdout.splitlines()[-1] == "katev\tkatbi\tV;PST;PL"
    assert (result.stdout.count("\n"), result.stderr) == (lines.count("\n"), "")


def test_a_second_word_is_not_taken_for_a_form():
    assert run("inflect", "-g", TOY, input='katev lo;"V;PL"\n').stdout == "katev lo\t\tV;PL\n"
    assert "with a tab between" in run("inflect", "-g", TOY, input="katev lo V;PST;PL\n").stderr


@pytest.mark.parametrize("spelling", ["ipa", "hebrew", "pointed"])
def test_printed_triples_with_clitics_read_back(spelling):
    category = "ve&kshe&b1&past&first"
    rows = run("generate", "g.m.r", category, "--spelling", spelling, "--format", "unimorph").stdout
    assert run("inflect", input=rows).stdout == rows
    assert "2 passed; 100.0%" in run("test", "-", input=rows).stdout
    assert "the form has a clitic" in run("learn", "-", input=rows).stderr
