"""The contract of `generate` and `parse`: formats and exit statuses."""

import json

import pytest

from tests.support import ENGINES, TOY, run

pytestmark = pytest.mark.usefixtures("hebrew")


def results(*arguments):
    (line,) = run(*arguments, "--format", "json").stdout.splitlines()
    return json.loads(line)["results"]


def test_json_has_one_line_for_each_input():
    (result,) = results("parse", "jigmeru")
    assert result == {
        "form": "jigmeru",
        "root": "g.m.r",
        "category": "b1&fut&third&pl",
        "gloss": "finish",
        "known": True,
        "lemma": "gamar",
        "pronunciation": "jigmeru",
        "upos": "VERB",
    }


def test_a_pipe_gets_tsv():
    line = "jigamru\tjigamru\tg.m.r\tb2&fut&third&pl\tbe finished\tknown\tnigmar\tjigamru\n"
    assert run("parse", "jigamru").stdout == line


def test_unimorph():
    result = run("generate", "--lemma", "gamar", "past&third&sg&fem", "--format", "unimorph")
    assert result.stdout == "gamar\tgamra\tV;3;SG;PST;FEM\n"


def test_the_plainest_guess_is_first():
    first = results("parse", "limadnu", "--no-lexicon")[0]
    assert (first["root"], first["category"]) == ("l.m.d", "b3&past&first&pl")
    assert (first["known"], first["gloss"]) == (False, None)


def test_script_gives_each_pronunciation():
    found = {(r["category"][:2], r["form"]) for r in results("parse", "יגמרו", "--spelling", "ipa")}
    assert {("b1", "jigmeru"), ("b2", "jigamru")} <= found


@pytest.mark.parametrize(
    ("arguments", "status", "reason"),
    [
        (["parse", "gamera"], 1, "no winning form"),
        (["parse", "-g", TOY, "--known", "matki"], 1, "no known root"),
        (["generate", "-g", TOY, "s.m.k", "future"], 1, "listed only as past"),
        (["generate", "ק.נ.י", "b1"], 1, "the lexicon has q.n.h"),
        (["generate", "b.w.n", "b7"], 1, "the lexicon has b.w.n.n"),
        (["generate", "katav"], 1, "'katav' is a lemma; try --lemma katav"),
        (["generate", "השתחווה"], 1, "'השתחווה' is a lemma; try --lemma השתחווה"),
        (["generate", "שומר"], 0, "ʃ.w.m.r is only a guess. 'שומר' is a lemma"),
        (["parse", TOY], 1, "to read a file, use `dpm parse < FILE`"),
        (["generate", "g.m.r", "b1&futur"], 2, "did you mean 'fut'"),
        (["parse", "-g", "missing.mcuf", "gamar"], 2, "no such grammar"),
        (["parse", "--all", "--known", "gamar"], 2, "exclude each other"),
    ],
)
def test_exit_status_and_reason(arguments, status, reason):
    result = run(*arguments)
    assert result.exit_code == status
    assert reason in result.stderr


def test_a_bad_line_gets_an_error_and_the_batch_goes_on():
    lines = "k.t.b\tpast&pl\nk.t.b\tnever\ns.m.k\n"
    result = run("generate", "-g", TOY, "--format", "json", input=lines)
    answers = [json.loads(line) for line in result.stdout.splitlines()]
    assert result.exit_code == 0
    assert [answer["input"] for answer in answers] == lines.splitlines()
    assert [len(answer["results"]) for answer in answers] == [1, 0, 2]
    assert ["error" in answer for answer in answers] == [False, True, False]


def test_a_failure_beside_another_grammar_says_which_is_in_use(hebrew, write, monkeypatch):
    monkeypatch.chdir(write("", "mine.mcuf").parent)
    reminder = "dpm: the grammar in use is hebrew; for yours, add -g mine.mcuf\n"
    assert run("generate", "g.m.r", "aorist").stderr.endswith("\n" + reminder)
    assert run("parse", "gamera").stderr.endswith("\n" + reminder)
    assert run("parse", "gamra").stderr == ""
    assert reminder not in run("parse", "gamera", "-g", "hebrew").stderr


def test_an_inflected_form_is_no_lemma_but_leads_to_one():
    result = run("generate", "-g", TOY, "--lemma", "katbi")
    assert (result.exit_code, result.stdout.split()) == (1, ["katbi"])
    assert "'katbi' is a form of katev; try --lemma katev" in result.stderr


@pytest.mark.parametrize("engine", ENGINES)
def test_from_reads_one_spelling_alone(engine):
    arguments = ("parse", "-g", TOY, "--engine", engine, "--from")
    assert run(*arguments, "script", "κτβι").stdout == run("parse", "-g", TOY, "κτβι").stdout
    refused = run(*arguments, "script", "katbi")
    assert refused.exit_code == 1
    assert "'katbi' is in another spelling: script has no 'k'" in refused.stderr
    assert "did you mean 'script'?" in run(*arguments, "scirpt", "katbi").stderr


def test_from_leaves_out_the_readings_of_other_spellings(hebrew):
    def sounds(*options):
        return {
            line.split("\t")[-1] for line in run("parse", "hakhel", *options).stdout.splitlines()
        }

    assert sounds() == {"hakhel", "haχel"}
    assert (sounds("--from", "ipa"), sounds("--from", "ascii")) == ({"hakhel"}, sounds())
