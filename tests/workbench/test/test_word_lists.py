"""`dpm test` on UniMorph files, and on GiellaLT's lemmas and directions."""

import pytest

from tests.support import TOY, run


@pytest.fixture
def judged(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def judge(text, name, *options):
        write(text, name)
        result = run("test", name, *options)
        return result.exit_code, result.output.splitlines()

    return judge


def test_unimorph_ends_with_the_share_that_passed(judged):
    rows = [
        "gamar\tgamra\tV;3;SG;PST;FEM",
        "גָּמַר\tתִּגְמֹרְנָה\tFEM;FUT;PL;3;V",
        "",
        "kimzeg\tkimzagti\tV;1;SG;PST\tkimzag|ti",
        "gamar\tgamerti\tV;1;SG;PST",
        "gamar\tgamar\tERG;SG",
        "gamar\tgamar\tERG;PL",
        "gamarti\tgamarti\tV;1;SG;PST",
    ]
    status, lines = judged("\n".join(rows), "heb")
    assert status == 1
    assert lines[0] == "heb:5: gamar V;1;SG;PST: missing gamerti"
    assert lines[1].startswith("  dpm explain g.m.r 'b1&past&first&sg")
    assert "no UniMorph feature 'ERG'" in lines[2] and lines[2].endswith("(and 1 more)")
    assert lines[3].endswith("'gamarti' is the citation form of no root")
    assert lines[4:] == ["heb: 3 passed, 4 failed; 42.8% passed"]


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffkatev\tkatbi\tV;PST;PL\r\n",
        "lemma\tform\tfeatures\nkatev\tkatbi\tV;PST;PL\n",
        '"katev"\t"katbi"\t"V;PST;PL"\n',
        "katev,katbi,V;PST;PL\n",
        'katev;katbi;"V;PST;PL"\n',
    ],
)
def test_unimorph_as_it_may_be_saved(judged, text):
    assert judged(text, "t.txt", "-g", TOY) == (0, ["t.txt: 1 passed; 100.0% passed"])


def test_a_short_line_is_not_lost(judged):
    status, lines = judged("katev\tkatbi\tV;PST;PL\nkatev\tV;PST;SG\n", "t.txt", "-g", TOY)
    assert status == 2
    assert "t.txt:2: error: a line holds a lemma, a form and features" in lines


def test_a_table_with_features_for_notes_is_still_a_table(judged):
    text = "root\tcategory\tnote\tform\nk.t.b\tpast&pl\tV;PST;PL\tkatbi\n"
    assert judged(text, "t.tsv", "-g", TOY) == (0, ["t.tsv: 1 passed"])


@pytest.mark.parametrize(
    "row",
    [
        "gamar+b1+past+third+sg+fem: gamra",
        "gamar+past+third+sg+fem: [gamra, ~gamera]",
        "gamar+V+3+SG+PST+FEM: gamra",
        "gmr+b1+past+third+sg+fem: gamra",
        "גימר+past+first+sg: גימרתי",
        "kimzeg+past+first+sg: kimzagti",
        "gumar+infinitive: []",
    ],
)
def test_a_key_may_start_with_a_lemma(judged, row):
    assert judged(f"Tests:\n  finish:\n    {row}\n", "t.yaml") == (0, ["t.yaml: 1 passed"])


@pytest.mark.parametrize(
    ("name", "forms", "status"),
    [
        ("t.ana.yaml", "tigmorna", 0),
        ("t.yaml", "tigmorna", 1),
        ("t.gen.yaml", "tigmorna", 1),
        ("t.gen.yaml", "[tigmorna, jigmeru]", 0),
        ("t.ana.yaml", "gamra", 1),
        ("t.ana.yaml", "~tigmorna", 1),
    ],
)
def test_a_file_may_run_in_one_direction(judged, name, forms, status):
    text = f"Tests:\n  formal:\n    g.m.r+b1+fut+third+pl+fem+formal: {forms}\n"
    assert judged(text, name)[0] == status
