"""The mistakes of a newcomer who writes a whole language, and what dpm says of them."""

import json
import re

import pytest

import dpm
from tests.language.conftest import WHOLE
from tests.support import run
from tests.workbench.gloss.test_gloss import SMALL

CARON = ":- spelling(orth).\n:- spelling(plain).\north('š') := is(s).\n"


def test_a_derived_word_that_two_spellings_read_alike_is_given_once(copy):
    """The lemmas tuka and tuca differ, but the word tukisot does not."""
    more = ":- spelling(plain).\n:- spelling(said).\nsaid('c') := is(k) & right:is(a).\n"
    results = dpm.load(copy(more), engine="search").parse("tukisot")
    assert [r.lemma for r in results] == ["tuka"]


def test_check_names_what_would_be_misread_in_silence(copy):
    path = copy(CARON, "lemma\tcategory\ndom\tnoun\nsol\tverb\n")
    text = path.read_text("utf-8").replace("cost(2))", "spelling(plain))")
    path.write_text(text.replace("(sg ; present)", "(sg)"), "utf-8")
    *rules, row = [p for p in dpm.check(path).problems if p.severity == "warning"]
    assert [p.message.split("'")[1] for p in rules] == ["agent", "having", "compound"]
    assert "cannot make a root with s, since orth writes it 'š'" in rules[0].message
    assert row.line == 3 and "the lemmas of verb are read as roots" in row.message
    assert [r.origin for r in dpm.load(path, engine="search").parse("šolišot")] == ["s.o.l"]


def test_check_names_stems_that_no_rule_reads(copy):
    path = copy()
    assert not [p for p in dpm.check(path).problems if "no rule reads" in p.message]
    path.write_text(path.read_text("utf-8").replace(":- rule(causative", "% "), "utf-8")
    [found] = [p for p in dpm.check(path).problems if "no rule reads" in p.message]
    assert (found.line, found.severity) == (24, "warning") and "`causative`" in found.message


def test_a_part_that_needs_its_grammar_names_it(copy, write):
    copy(":- part('parts/numbers').")
    text = WHOLE.read_text("utf-8")
    sounds = text[text.index("segment =") : text.index("categories =")]
    part = write(
        f""":- include('prosody'). :- paradigm(number). {sounds} categories = one | many.
        number(Root, Category) := word & cat:Category & segments(Root, end).
        :- rule(group, many, noun).""",
        "parts/numbers.mcuf",
    )
    advice = r"(?s)has no target.*numbers.mcuf is a part of \S*whole.mcuf, so run that file"
    with pytest.raises(dpm.FileError, match=advice):
        dpm.load(part, engine="search")
    assert re.search(advice, run("parse", "-g", part, "--engine", "search", "dom").stderr)
    assert re.search(advice, run("check", part).stdout)


@pytest.mark.parametrize("slip", [":- rule(more, past, pats).", ":- after(past, pats, 2)."])
def test_check_finds_a_misspelt_category_in_a_grammar_of_one_paradigm(write, slip):
    path = write(f"{SMALL}\n{slip.replace('past', 'base')}\n")
    errors = [p for p in dpm.check(path).problems if p.severity == "error"]
    assert [(p.line, "'pats'" in p.message) for p in errors] == [(SMALL.count("\n") + 2, True)]


def test_check_gives_a_faulty_directive_once_for_all_paradigms(copy):
    problems = dpm.check(copy(":- rule(more, past, noun, newlemma).\n")).problems
    assert sum("is no option" in p.message for p in problems) == 1


@pytest.mark.parametrize(
    ("more", "table", "message"),
    [
        (":- rule(more, past, cost(2)).", None, "takes a name and two categories"),
        (":- rule(more, past, verb & pl).", None, "'pl' is a type of nominal and not of verb"),
        (":- cost(pl, 2.5).", None, "2.5 is not a whole number"),
        (":- rule(more, past, verb, cost(.5)).", None, ".5 is not a whole number"),
        ("", "lema\tcategory\ndom\tnoun\n", "no column 'root' or 'lemma'"),
    ],
)
def test_a_refusal_names_its_cause(copy, more, table, message):
    with pytest.raises(dpm.DpmError, match=message):
        dpm.load(copy(more, table), engine="search")


def test_a_lemma_that_fits_nothing_names_the_letter_at_fault(copy, capsys):
    dpm.load(copy(table="lemma\tcategory\nhod\tnoun\nd.o.m\tnoun\n"), engine="search").parse("dom")
    said = capsys.readouterr().err
    assert "since 'h' (U+0068" in said and "a root belongs in a column 'root'" in said


def test_features_of_two_paradigms_are_not_called_unknown():
    with pytest.raises(dpm.InputError, match="'N;PST' belong to different parts of speech"):
        dpm.load(WHOLE, engine="search").inflect("dom", "N;PST")


def test_info_gives_a_paradigm_only_its_own_classes():
    facts = json.loads(run("info", WHOLE, "--engine", "search", "--format", "json").stdout)
    assert [p["classes"] for p in (facts, *facts["paradigms"])] == [["in_i", "in_un"], [], []]
