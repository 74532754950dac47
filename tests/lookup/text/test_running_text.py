"""Running text: its tokens in Python and in the extension, and what `dpm parse --text` prints."""

import io
import json
import random
import subprocess
import sys

import conllu
import pytest

import dpm
from dpm.api import language_of
from dpm.cli.batch import passages
from dpm.language.text.reading import TextReader
from dpm.lookup.memo import Memo
from dpm.lookup.session import Session
from dpm.lookup.text.sentences import sentences
from dpm.lookup.text.tokens import KINDS
from dpm.lookup.text.writing import TokenWriter
from tests.support import ROOT, TOY, run

# Processes of their own would not wait for Hebrew to be compiled.
pytestmark = pytest.mark.usefixtures("hebrew")

PROSE = 'וכשהלכנו לבית־הספר, ש"נסגר" ב-1995, ניתן לנו more. הכותבים צחקו!\r\nשוויתר 😀 | =\n'


@pytest.fixture(scope="module")
def reader(hebrew):
    return TextReader(language_of(hebrew))


def lines_of(*arguments, **options):
    done = run("parse", "--text", "--format", "json", *arguments, **options)
    assert done.exit_code == 0
    return [json.loads(line) for line in done.stdout.splitlines()]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("בית־ספר, בית-ספר", "בית ־ ספר , בית - ספר"),
        ("צה״ל ח\"כים צה''ל", "צה״ל ח\"כים צה''ל"),
        ('אמר "הלך" וש"בא"', 'אמר " הלך " וש " בא "'),
        ("צ׳יפר פרופ' ג'ורג'", "צ׳יפר פרופ' ג'ורג'"),
        ("'הוא רץ' וקפץ'", "' הוא רץ ' וקפץ'"),
        ("ב19:30 (3.5%)... בFacebook", "ב 19:30 ( 3.5 % ) ... ב Facebook"),
        ("\u200fוַיֵּלֶךְ\u00a0הל\u00adך", "וַיֵּלֶךְ הל\u00adך"),
        ("ve'amar: ˈχatav, don't", "ve'amar : ˈχatav , don't"),
    ],
)
def test_tokens(reader, text, expected):
    tokens = list(reader.tokens(text))
    assert [token.text for token in tokens] == expected.split()
    assert all(text[token.start : token.end] == token.text for token in tokens)


def test_latin_letters_are_foreign_only_beside_the_script(reader):
    alone, _, beside = reader.tokens("gamar\nגמר gamar")
    assert (alone.kind, alone.results[0].root) == ("word", "g.m.r")
    assert (beside.kind, beside.results) == ("foreign", [])
    latin, script = lines_of("--from", "ipa", "gamar גמר")
    assert latin["results"] and not script["results"]


def test_a_sign_that_the_grammar_spells_with_stays_in_its_word():
    indonesian = TextReader(language_of(dpm.load("indonesian", engine="search")))
    spans = [token.text for token in indonesian.tokens("buku-buku - ok-")]
    assert spans == ["buku-buku", "-", "ok", "-"]


def test_a_rare_cell_comes_after_the_others(hebrew, reader):
    (token,) = reader.tokens("ניתן")
    assert "fut&first" in hebrew.parse("ניתן")[0].category
    verbs = hebrew.parse("ניתן", category="verb")
    assert "past" in next(r for r in token.results if r in verbs).category
    assert set(token.results) == set(hebrew.parse("ניתן"))


def test_the_extension_finds_the_same_tokens(reader):
    speedups = pytest.importorskip("dpm.lookup._speedups")
    rng = random.Random(1)
    letters = [
        *"ושגץץab1ˈ'''\"-.,:? \n\r\u05b8\u200f\u05be😀7_~%@\u200d🇮🇱🏽",
        "''",
        "a.com",
        "ab://",
    ]
    texts = ["".join(rng.choices(letters, k=rng.randrange(30))).encode() for _ in range(3000)]
    # These stand for the signs, digits and apostrophes that some grammars spell with.
    reader.classes.update({ord("_"): "j", ord("7"): "w", ord("~"): "b"})
    texts += [text.replace(b"-", b"_") for text in texts]
    answers = tuple((lambda token, kind=kind: kind.encode() + token) for kind in KINDS)
    outputs = [], []
    pairs = (Memo, TokenWriter), (speedups.Memo, speedups.TokenWriter)
    for output, (memo, kind) in zip(outputs, pairs, strict=True):
        writer = kind(memo(5000), reader.classes, answers, (b" ", b"-", b"\n"), output.append)
        for text in texts:
            writer.add(text)
    reader.classes.clear()
    assert outputs[0] == outputs[1] and len(outputs[0]) == len(texts)


@pytest.mark.parametrize("options", [["json"], ["tsv", "--all"], ["flookup"]])
def test_the_extension_gives_the_same_answers(options, monkeypatch):
    arguments = ("parse", "--text", "--spelling", "pointed", "--format", *options)
    text = PROSE if "--all" not in options else "ניתן, וגיגל"
    fast = run(*arguments, input=text).stdout
    monkeypatch.setattr(Session, "native", None)
    assert fast == run(*arguments, input=text).stdout != ""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_offsets_count_the_characters_of_the_input(encoding):
    lines = lines_of(input=PROSE.encode(encoding))
    assert [PROSE[line["start"] : line["end"]] for line in lines] == [x["input"] for x in lines]
    assert "".join(line["input"] for line in lines) == "".join(PROSE.split())
    assert lines[0]["results"][0]["category"] == "ve&kshe&b1&past&first&pl"


def test_guesses_need_all():
    assert lines_of("-g", TOY, "mamesi")[0]["results"] == []
    assert not lines_of("-g", TOY, "--all", "mamsi")[0]["results"][0]["known"]


def test_bytes_that_are_no_text_are_named_and_passed_over():
    data = "גמר\nהלך".encode("cp1255")
    done = run("parse", "--text", input=b"gamar\n" + data)
    assert done.exit_code == 0 and done.stdout.startswith("gamar\tgamar\tg.m.r")
    assert "line 2: this is not UTF-8" in done.stderr and "line 3" in done.stderr
    assert [x["input"] for x in lines_of("--encoding", "cp1255", input=data)] == ["גמר", "הלך"]


def test_a_limit_is_named():
    long, short = lines_of("--limit", "word_length=9", "gamartigamarti gamar")
    assert "word_length" in long["error"] and short["results"]


@pytest.mark.parametrize("piece", ["גמר ", "גמר,", "ג"])
def test_an_endless_line_comes_in_bounded_passages(piece):
    data = piece.encode() * 100_000
    found = list(passages.read_passages(None, io.BytesIO(data)))
    assert b"".join(found) == data and max(map(len, found)) <= passages.LONGEST
    if piece != "ג":
        assert all(passage.decode().endswith(piece) for passage in found)


def test_a_sentence_without_an_end_is_bounded(reader):
    assert list(map(len, sentences(reader.tokens("1 " * 2500), None))) == [1000, 1000, 500]


@pytest.mark.parametrize("name", ["json", "conllu"])
def test_a_line_is_answered_before_the_next_arrives(name):
    command = [sys.executable, "-m", "dpm", "parse", "-g", TOY, "--text", "--format", name]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=ROOT) as process:
        process.stdin.write(b"katbi.\n")
        process.stdin.flush()
        assert process.stdout.readline()
        process.stdin.close()
        assert b"." in process.stdout.read()


def test_the_conllu_package_reads_the_output():
    first, second, third = conllu.parse(run("parse", "--format", "conllu", input=PROSE).stdout)
    assert first.metadata == {"sent_id": "1", "text": PROSE[: PROSE.index(".") + 1]}
    assert [(word["id"], word["form"], word["upos"]) for word in first[:4]] == [
        *[((1, "-", 3), "וכשהלכנו", "_"), (1, "ו", "CCONJ"), (2, "כש", "SCONJ")],
        (3, "הלכנו", "VERB"),
    ]
    verb = first[3]
    assert (verb["lemma"], verb["misc"]["Root"]) == ("הלך", "h.l.k")
    assert verb["feats"].items() >= {"HebBinyan": "PAAL", "Gender": "Fem,Masc"}.items()
    assert second.filter(form="צחקו")[0]["misc"]["SpaceAfter"] == "No"
    assert [word["form"] for word in third] == ["שוויתר", "ש", "וויתר", "😀", "|", "="]


def test_a_sentence_without_the_flag_gets_a_hint():
    assert "add --text" in run("parse", "הוא הלך").stderr
    assert "add --text" in run("parse", input="gamra\nהוא הלך.\n").stderr
    assert "--text" not in run("parse", "gåmra").stderr


@pytest.mark.parametrize("engine", ["compiled", "search"])
def test_conllu_has_the_tokens_and_offsets_of_the_api(engine):
    text = "katbi, %s 😀\r\n\r" + "k" * 70 + "\u2028katbi%\x1ckatbi"
    output = run("parse", "-g", TOY, "--engine", engine, "--format", "conllu", input=text).stdout
    rows = [row for sentence in conllu.parse(output) for row in sentence]
    assert [(row["form"], row["misc"]["TokenRange"]) for row in rows] == [
        (token.text, f"{token.start}:{token.end}") for token in dpm.load(TOY).parse_text(text)
    ]


def test_an_apostrophe_that_no_word_can_end_with_is_a_quote():
    text = "'Kitabı' okudum, evde' ev'de"
    lines = run("parse", "-g", "turkish", "--text", "--format", "json", text).stdout.splitlines()
    printed = [[r["lemma"] for r in json.loads(line)["results"][:1]] for line in lines]
    tokens = dpm.load("turkish").parse_text(text)
    assert printed == [[r.lemma for r in token.results[:1]] for token in tokens]
    assert printed == [["kitap"], ["okumak"], [], ["ev"], ["ev"]]
    assert tokens[-1].results[0].category == "name&sg&unpossessed&loc"


def test_a_last_geresh_is_no_quote(reader):
    assert [token.results for token in reader.tokens("גמרתי'")] == [[]]
