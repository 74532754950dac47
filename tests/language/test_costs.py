"""One cost orders running text, and `respell` goes by it."""

import re

import pytest

import dpm
from tests.language.conftest import WHOLE
from tests.support import TOY, run


def order(grammar, word):
    return [r.category for r in grammar.parse_text(word)[0].results]


def tags(path, text):
    lines = run("parse", "-g", path, "--format", "conllu", text).stdout.splitlines()
    return [tuple(line.split("\t")[i] for i in (2, 3, 5)) for line in lines if line[:1].isdigit()]


def test_an_earlier_row_is_cheaper_whatever_its_paradigm(copy):
    grammar = dpm.load(copy(table="lemma\tcategory\nbala\tverb\nbala\tnoun\n"))
    assert order(grammar, "bala") == ["verb&present", "sg"]
    assert [r.category for r in grammar.parse("bala")] == ["sg", "verb&present"]


@pytest.mark.parametrize(
    ("more", "word", "expected"),
    [
        ("", "bala", ["sg", "verb&present"]),
        (":- cost(noun & sg, 1).", "bala", ["verb&present", "sg"]),
        (":- cost(present, -1).", "bala", ["verb&present", "sg"]),
        (":- cost(ne & noun, 5).", "nebala", ["ne&verb&present", "ne&sg"]),
        ("no = ne ; other. :- cost(no & noun, 5).", "nebala", ["ne&verb&present", "ne&sg"]),
        (":- capitalized(noun).", "bala", ["verb&present", "sg"]),
        (":- capitalized(noun).", "Bala", ["sg", "verb&present"]),
        ("", "tukot", ["verb&past", "sg"]),
    ],
)
def test_cells_clitics_and_rules_cost(copy, more, word, expected):
    assert order(dpm.load(copy(more), engine="search"), word) == expected


def test_a_neighbour_may_decide():
    assert [upos for _, upos, _ in tags(WHOLE, "mi bala")] == ["PRON", "VERB"]
    assert [upos for _, upos, _ in tags(WHOLE, "man bala")] == ["PRON", "NOUN"]
    assert [upos for _, upos, _ in tags(WHOLE, "mi, bala")] == ["PRON", "PUNCT", "NOUN"]


def test_conllu_gathers_the_steps_of_one_lemma(copy):
    assert tags(WHOLE, "tukisot tukiseri") == [
        ("tuka", "VERB", "Tense=Past|Voice=Cau"),
        ("tukiser", "NOUN", "Number=Plur"),
    ]
    assert [row[0] for row in tags(copy(":- conllu_lemma(past)."), "tukisa dom")] == [
        "tukot",
        "dom",
    ]


def test_an_open_class_is_guessed_in_text(copy):
    assert order(dpm.load(WHOLE), "sokot") == []
    assert order(dpm.load(copy(":- open_class(past)."), engine="search"), "sokot") == ["verb&past"]


def test_an_open_class_is_the_first_guess(copy):
    grammar = dpm.load(copy(":- open_class(past)."), engine="search")
    assert [r.category for r in grammar.parse("sokot")] == ["verb&past", "sg"]


def test_a_names_lemma_has_its_capitals_in_conllu(copy):
    found = tags(copy(":- capitalized(noun)."), "Domi Tukot")
    assert [lemma for lemma, _, _ in found] == ["Dom", "tuka"]


def test_respell_leaves_all_else_line_for_line():
    grammar = dpm.load(TOY)
    script = grammar.parse("katbi", spelling="script")[0].form
    text = "  katbi, 12 zzz!\r\n\n(katbi)"
    assert grammar.respell(text, "script") == text.replace("katbi", script)
    done = run("respell", "-g", TOY, "--spelling", "script", input=text.encode())
    assert done.stdout_bytes.decode() == text.replace("katbi", script)
    assert done.stderr == "dpm: 1 of 3 words have no analysis: zzz\n"


def test_respell_keeps_capitals_where_it_keeps_the_letters():
    assert dpm.load(WHOLE).respell("Mi TUKOT dom.") == "Mi TUKOT dom."


@pytest.mark.parametrize(
    ("letters", "expected"),
    [
        ({"k": "c"}, "Cat, CAT cat, TUCOT Dom"),
        ({"k": "č", "t": "th"}, "Čath, ČATH čath, THUČOTH Dom"),
        ({"k": "ʔ"}, "ʔat, ʔat ʔat, tuʔot Dom"),
        ({"k": "ı", "a": "i"}, "Iit, IİT ıit, TUIOT Dom"),
    ],
)
def test_respell_keeps_capitals_where_the_new_letters_have_them(copy, letters, expected):
    clauses = "".join(f"other('{text}') := is({name}).\n" for name, text in letters.items())
    grammar = dpm.load(
        copy(f":- spelling(plain).\n:- spelling(other).\n{clauses}"), engine="search"
    )
    assert grammar.respell("Kat, KAT kat, TUKOT Dom", "other") == expected


def test_respell_names_a_wrong_spelling():
    done = run("respell", "-g", TOY, "--spelling", "scrip", "katbi")
    assert done.exit_code == 2 and "did you mean 'script'" in done.stderr


@pytest.mark.parametrize("command", [["compile"], ["check"], ["respell", "bala", "-g"]])
def test_a_misspelt_neighbour_is_named(copy, command):
    result = run(*command, copy(":- before(noun, verbb, 1).\n"))
    assert result.exit_code and re.search(
        r"whole.mcuf:\d+:\d+: .*'verbb' is no type", result.output
    )
