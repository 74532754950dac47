"""Points as people type them: a single hint, the dots of ש, a misplaced holam, and cantillation."""

import pytest

from tests.support import run


def verbs(hebrew, word):
    return [r.pronunciation for r in hebrew.parse(word) if r.upos == "VERB"]


@pytest.mark.parametrize(
    ("word", "first"),
    [
        ("שוּמר", "ʃumar"),
        ("שוֹמר", "ʃomer"),
        ("שֻמר", "ʃumar"),
        ("דִבר", "diber"),
        ("כֹתב", "kotev"),
        ("וכששוּמר", "vekʃeʃumar"),
        ("פרשׂו", "parsu"),
        ("פרשׁו", "parʃu"),
        ("פָּרַשׂ", "paras"),
        ("פָּרַשׁ", "paraʃ"),
        ("יְספר", "jesaper"),
        ("ייסָפר", "jisafer"),
        ("תְכתב", "teχatev"),
        ("נִכתוב", "niχtov"),
    ],
)
def test_a_point_decides(hebrew, word, first):
    assert verbs(hebrew, word)[0] == first


def test_a_contradicted_analysis_that_is_read_as_typed_goes_last(hebrew):
    found = verbs(hebrew, "שוּמר")
    assert found.index("ʃomer") > found.index("ʃumar")


def test_running_text_goes_by_the_points(hebrew):
    output = run("parse", "--format", "conllu", "הבניין שוּמר. הֵם פרשׂו").stdout
    assert "Pronunciation=ʃumar" in output
    assert "Pronunciation=parsu" in output
    assert hebrew.respell("שוּמר, שוֹמר", spelling="ipa") == "ʃumar, ʃomer"
    assert run("parse", "--text", "--format", "flookup", "פרשׂו").stdout.split()[1][:5] == "p.r.ś"


@pytest.mark.parametrize(
    ("word", "sound"),
    [("כ\u05b9\u05bcותֵב", "kotev"), ("ש\u05b9\u05c1ומר", "ʃomer"), ("לִכְת\u05b9\u05bcוב", "liχtov")],
)
def test_a_holam_may_stand_before_its_vav(hebrew, word, sound):
    assert verbs(hebrew, word)[0] == sound


def test_cantillation_and_meteg_are_passed_over():
    outcome = run("parse", "--text", "שָׁמַ\u05a3ר וְהָלַ\u0591ךְ׃ שָֽׁמְרָ\u0596ה")
    assert all(sound in outcome.stdout for sound in ("ʃamar", "vehalaχ", "ʃamra"))
    assert not outcome.stderr
