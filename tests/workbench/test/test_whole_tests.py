"""`dpm test` across paradigms, and UniMorph's files as they are today."""

import pytest

import dpm
from dpm.morphology.nested_features import flattened
from tests.language.conftest import WHOLE
from tests.support import ENGINES, run

TABLE = """root,category,form
dom,pl,domi
kat,pl,katun
kat,pl,~kati
tuk,past,tukot
tuk,verb&present,tuka
tuk,agent,tuker
rus,adjective&pl,rusi
tukis,past,tukisot
tukiser,pl,tukiseri
domkat,pl,domkatun
mi,object,man
mi,pronoun&subject,mi
et,conjunction,et
et,pronoun,-
sip,past,sipot
sip,adjective&sg&in_i,sip
"""
YAML = """Tests:
  all:
    tuka+past: tukot
    t.u.k+verb+present: [tuka, ~tukot]
    tukiser+N+PL: tukiseri
    mi+object: man
    ped+pl: podi
"""
TRIPLES = "tuka\ttukot\tV;PST\nbala\tbalot\tV;PST\nbala\tbalai\tN;PL\ntuker\ttukeri\tN;PL\n"


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("name", "text", "count"), [("t.csv", TABLE, 15), ("t.yaml", YAML, 5), ("t.txt", TRIPLES, 4)]
)
def test_every_kind_of_word_passes(write, engine, name, text, count):
    verdict = dpm.load(WHOLE, engine=engine).test(write(text, name))
    assert not verdict.problems
    # A long path wraps the line.
    assert f": {count} passed" in " ".join(str(verdict).split())


def test_each_kind_of_word_fails_with_its_cause(write):
    rows = "tuk,past,tuket\ntuker,pl,tukerun\nmi,object,min\nul,conjunction,ul\ntuk,pats,tukot\n"
    result = run("test", "-g", WHOLE, write("root,category,form\n" + rows, "t.csv"))
    for said in ("missing tuket", "extra tukot", "extra tukeri", "missing min", "extra man"):
        assert said in result.stdout
    assert "dpm explain mi object --form min" in result.stdout
    assert "the lexicon has no such form of 'ul'" in result.stdout
    assert "did you mean 'past'?" in result.stderr
    assert "0 passed, 4 failed, 1 not readable" in result.stdout


@pytest.mark.parametrize(
    ("nested", "known", "flat"),
    [
        ("N;LOC(PL;PSS(1,PL))", "", "N;LOC;PL;PSS1P"),
        ("N;NOM(SG;PSS(3,SG,FEM))", "NOM", "N;NOM;SG;PSS3S;FEM"),
        ("N;SG;PSS(3,SG,FEM)", "PSS3SF", "N;SG;PSS3SF"),
        ("V;PST;NOM(3,SG,FEM)", "NOM", "V;PST;3;SG;FEM"),
        ("V;PRS;NOM(SG,MASC)", "NOM", "V;PRS;SG;MASC"),
        ("V;NOM(1,SG);ACC(3,PL)", "ARGNO1S", "V;ARGNO1S;ARGAC3P"),
        ("PRO;ACC(1,SG)", "", "PRO;ACC;1;SG"),
    ],
)
def test_nested_features_are_flattened(nested, known, flat):
    assert ";".join(flattened(nested, known.split().__contains__)) == flat


@pytest.mark.parametrize("features", ["N;LOC(PL", "N;PL)", "(PL)", "A(" * 2000])
def test_brackets_must_match(features):
    with pytest.raises(dpm.InputError, match="do not match"):
        dpm.load(WHOLE).inflect("dom", features)


def test_the_files_of_2023_pass(write):
    path = write("שמר\tV.MSDR\tשמירה\nשמר\tV;PST;NOM(1,SG)\tשמרתי\n", "heb.txt")
    assert "2 passed; 100.0%" in run("test", path).stdout


@pytest.mark.parametrize(
    ("options", "given", "answer"),
    [
        ((), "dom\tN;NOM(PL)\t?\n", "dom\tN;NOM(PL)\tdomi\n"),
        ((), "dom\t?\tN;PL\n", "dom\tdomi\tN;PL\n"),
        ((), "dom\tN;PL\n", "dom\tdomi\tN;PL\n"),
        ((), "tuka\tV;PST\tx\ntuka\tPRS\ty\n", "tuka\tV;PST\ttukot\ntuka\tPRS\ttuka\n"),
        ((), "form\ttags\tlemma\n?\tN;PL\tdom\n", "form\ttags\tlemma\ndomi\tN;PL\tdom\n"),
        (("--columns", "lemma,features,form"), "dom\tN;PL\n", "dom\tN;PL\tdomi\n"),
    ],
)
def test_inflect_answers_in_the_order_given_or_asked_for(options, given, answer):
    assert run("inflect", "-g", WHOLE, *options, input=given).stdout == answer


@pytest.mark.parametrize(
    ("lemma", "form"), [("EV", "EVLERİN"), ("KEDİ", "KEDİLERİN"), ("KIZ", "KIZLARIN")]
)
def test_an_alphabet_with_a_dotless_i_keeps_the_dot_in_capitals(lemma, form):
    assert run("inflect", "-g", "turkish", lemma, "N;GEN;PL").stdout.split()[1] == form
