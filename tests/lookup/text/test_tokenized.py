"""CoNLL-U and a token a line as input, and the output that UD's tools and vislcg3 read."""

import json
import unicodedata

import pytest

import dpm
from dpm.lookup.text.tokenized import lines_of
from tests.lookup.test_awkward_characters import small
from tests.support import TOY, run


def table(text):
    """Rows with tabs for their spaces."""
    lines = (line.strip() for line in text.strip().splitlines())
    return "".join((x if x.startswith("#") else "\t".join(x.split())) + "\n" for x in lines) + "\n"


GIVEN = table("""
    # sent_id = a7
    # text = וכשהלכנו צחקתי לזזזז.
    1-3 וכשהלכנו _ _ _ _ _ _ _ _
    1 ו _ _ _ _ 4 cc _ _
    2 כש _ _ _ _ 3 mark _ _
    3 הלכנו _ _ _ _ 4 advcl 4:advcl Note=x
    4 צחקתי old NOUN _ Old=Yes 0 root _ Guess=Yes
    4.1 צחקתי _ _ _ _ _ _ 4:conj _
    5 לזזזז own PROPN _ _ 4 obl _ SpaceAfter=No
    6 . _ _ _ _ 4 punct _ _
""")


def annotated(text, *options):
    done = run("parse", "--format", "conllu", *options, input=text)
    assert done.exit_code == 0, done.stderr
    return [line.split("\t") for line in done.stdout.splitlines()]


def test_conllu_keeps_its_tokens_and_the_columns_that_dpm_does_not_fill():
    rows, given = annotated(GIVEN), [line.split("\t") for line in GIVEN.splitlines()]
    assert [row[:2] + row[6:9] for row in rows] == [row[:2] + row[6:9] for row in given]
    assert [row[2:4] for row in rows[2:-1]] == [
        *[["_", "_"], ["ו", "CCONJ"], ["כש", "SCONJ"], ["הלך", "VERB"], ["צחק", "VERB"]],
        *[["_", "_"], ["own", "PROPN"], [".", "PUNCT"]],
    ]
    assert rows[5][9].endswith("Root=h.l.k|Note=x") and rows[8] == given[8]
    assert "Old" not in rows[6][5] and "Guess" not in rows[6][9]


def test_annotating_twice_changes_nothing():
    once = run("parse", "--format", "conllu", "וכשהלכנו, צחקתי.").stdout
    assert run("parse", "--format", "conllu", input=once).stdout == once


def test_a_word_that_is_given_whole_is_not_cut():
    [row, _] = annotated(table("1 וכשהלכנו _ _ _ _ _ _ _ _"))
    assert row[:4] == ["1", "וכשהלכנו", "הלך", "VERB"]


@pytest.mark.parametrize(
    "saved",
    [
        GIVEN.replace("\n", "\r\n").encode("utf-16"),
        GIVEN.rstrip(),
        "\n" + GIVEN.replace("\n", "\t\n"),
        GIVEN.replace("\t_\t_\t_\t_\t4", "\t\t\t\t\t4"),
    ],
)
def test_conllu_however_it_was_saved(saved):
    assert annotated(saved) == annotated(GIVEN)


def test_a_line_end_may_come_in_two_parts():
    assert list(lines_of([b"a\r", b"\nb", b"c\n"])) == [(1, 0, "a"), (2, 3, "bc")]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2\tכש\t", "2 כש ", "line 5: a row of CoNLL-U has ten columns between tabs"),
        ("1-3", "03-Jan", "line 3: the ID is '03-Jan' where 1 is due"),
        ("6\t.", "1\t.", "line 10: the ID is '1' where 6 is due; an empty line parts sentences"),
        ("1-3", "1-9", "line 10: the sentence ends within '1-9'"),
        ("6\t.", "6\t", "line 10: the FORM of this row of CoNLL-U is empty"),
    ],
)
def test_bad_conllu_is_refused_by_its_line(old, new, message):
    done = run("parse", "--format", "conllu", input=GIVEN.replace(old, new))
    assert done.exit_code == 2 and message in done.stderr


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (GIVEN, ["--text"], ["וכשהלכנו", "צחקתי", "לזזזז", "."]),
        ("הלכנו\r\n ניו יורק\r\n\r\n3-4\n", ["--input", "tokens"], ["הלכנו", "ניו יורק", "3-4"]),
    ],
)
def test_other_formats_have_the_given_tokens_and_their_offsets(text, options, expected):
    printed = run("parse", "--format", "json", *options, input=text).stdout
    lines = list(map(json.loads, printed.splitlines()))
    assert [x["input"] for x in lines] == [text[x["start"] : x["end"]] for x in lines] == expected
    assert lines[0]["results"][0]["lemma"] == "הלך"


def test_a_token_a_line_has_a_sentence_for_each_block():
    rows = annotated("katbi\n.\nkatev.\n\n\nkatbi", "-g", TOY, "--input", "tokens")
    assert [row[:2] for row in rows if len(row) == 10] == [
        *[["1", "katbi"], ["2", "."], ["3", "katev."], ["1", "katbi"]]
    ]


def test_conllu_is_in_nfc():
    typed = "כ\u05bc\u05b8תַב"
    assert not unicodedata.is_normalized("NFC", typed)
    for text in (typed, table(f"# text = {typed}\n1 {typed} _ _ _ _ _ _ _ _")):
        printed = run("parse", "--format", "conllu", input=text).stdout
        assert "VERB" in printed and unicodedata.is_normalized("NFC", printed)


def test_a_flat_tree_fills_only_what_is_missing():
    rows = annotated('"הלכנו לזזזז', "--flat-tree")[2:-1]
    assert [(row[3], row[6], row[7]) for row in rows] == [
        *[("PUNCT", "2", "punct"), ("VERB", "0", "root"), ("X", "2", "dep")]
    ]
    assert annotated(GIVEN, "--flat-tree") == annotated(GIVEN)
    assert "--format conllu" in run("parse", "--flat-tree", "gamar").stderr


def test_cohorts():
    assert run("parse", "--format", "cg", "gamra, vegamarti xyz").stdout == (
        '"<gamra>"\n\t"gamar" b1 past third sg fem\n'
        '"<,>"\n\t"," punctuation\n'
        '"<vegamarti>"\n\t"gamar" b1 past first sg\n\t\t"ve" ve\n'
        '"<xyz>"\n\t"xyz" ?\n'
    )
    assert " <guess>\n" in run("parse", "-g", TOY, "--format", "cg", "--all", "mamsi").stdout


def test_colour_codes_get_a_warning():
    done = run("parse", "-g", TOY, "--text", input="katbi\n\x1b[31mkatev\x1b[0m")
    assert done.stderr.count("line 2: warning: a terminal's colour codes") == 1


def test_the_steps_of_a_derived_stem_are_subreadings(write):
    grammar = small(write, "abk", "written('x') := self:seg:segment.\n:- rule(again, pl, sg).")
    write("root\nk.b\n", "roots.csv")
    stem = dpm.load(grammar).generate("k.b", "pl")[0].form
    printed = run("parse", "-g", grammar, "--format", "cg", stem).stdout
    assert printed == f'"<{stem}>"\n\t"kb" pl\n\t"kb" sg <again>\n\t\t"{stem}" again pl\n'
