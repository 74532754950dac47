"""Plain words: the table of names, the wording of glosses, and the table of one word."""

import shutil

import pytest

import dpm
from dpm.api import language_of
from dpm.language.names.describer import Describer
from dpm.language.names.wording import Wording
from dpm.workbench.paradigm.of_word import tables_of
from tests.support import ROOT

NAMES = """\
kind,of,name,phrase,note
clitic,ne,never,,it denies
cells,noun,noun,,
cells,pl,plural,{last plural},
cells,causative,causative,make it {},
cells,past,past tense,they {past},it is over
rule,agent,doer,one who {present.3},
heading,sg,one,,
root,verb,,,
letter,m a,X-,,
last letter,k,Z,,
"""
LEXICON = 'root,category,gloss\nmak,verb,"go home, return"\nbin,noun&in_i,cup of tea\n'


@pytest.fixture
def grammar_with(tmp_path):
    def load(names=NAMES):
        path = shutil.copy(ROOT / "tests/grammars/whole.mcuf", tmp_path)
        (tmp_path / "whole.tsv").write_text(LEXICON)
        if names:
            (tmp_path / "names.csv").write_text(names)
            with open(path, "a") as file:
                file.write(":- names('names.csv', 'english-wording.tsv').\n")
        return dpm.load(path, engine="search")

    return load


def test_rows_wrap_the_gloss_in_order_through_clitics_and_rules(grammar_with):
    grammar = grammar_with()
    told = {
        "bini": "cups of tea; noun, plural",
        "nemakot": "never + they went home; past tense; root X-X-Z",
        "makisot": "they made it go home; causative, past tense; root X-X-Z",
        "maker": "one who goes home; doer, noun; root X-X-Z",
    }
    described = {word: grammar.describe(grammar.parse(word)[-1]) for word in told}
    assert {word: str(description) for word, description in described.items()} == told
    notes = described["nemakot"].notes
    assert notes == (("never", "it denies"), ("past tense", "it is over"))


def test_a_grammar_without_names_speaks_in_its_types(grammar_with):
    grammar = grammar_with(None)
    assert str(grammar.describe(grammar.parse("nebini")[0])) == "not + cup of tea; pl"
    with pytest.raises(dpm.InputError, match="takes a Result, not str"):
        grammar.describe("bini")


def test_a_table_of_names_as_it_was_pasted(grammar_with):
    grammar = grammar_with("```csv\n" + NAMES.replace("cells,", "Cells,") + "```\n")
    assert str(grammar.describe(grammar.parse("bini")[0])) == "cups of tea; noun, plural"


@pytest.mark.parametrize("word", ["", "go home", "go\0", "\x1b[32mgo"])
def test_a_wording_that_no_word_can_have_is_named(word, capsys):
    wording = Wording()
    wording.add_table(f"word,past\n{word},went\nsee\u200e,saw\n", "own.csv")
    assert wording.filled("{past}", "see") == "saw"
    assert "own.csv:2: warning" in capsys.readouterr().err


def test_each_bad_row_is_named(grammar_with, tmp_path):
    rows = "cell,pl,,,\ncells,plu,,,\nrule,agnet,,,\ncells,pl,,{plurl},\n"
    grammar = grammar_with(NAMES + rows)
    with pytest.raises(dpm.FileError) as raised:
        grammar.describe(grammar.parse("bini")[0])
    faults = [line.partition("names.csv:")[2] for line in str(raised.value).splitlines()]
    assert faults == [
        "12: there is no kind 'cell'; did you mean 'cells'?",
        "13: this grammar has no type 'plu'; did you mean 'pl'?",
        "14: this grammar has no rule 'agnet'; did you mean 'agent'?",
        "15: no table of wordings has the column 'plurl'; did you mean 'plural'?",
    ]
    problems = dpm.check(tmp_path / "whole.mcuf").problems
    assert [p.line for p in problems if p.file.endswith("names.csv")] == [12, 13, 14, 15]


def test_paradigms_have_names_on_request(grammar_with):
    grammar = grammar_with()
    plain, named = (str(grammar.paradigm("bin", names=names)).split() for names in (False, True))
    assert plain[-4:] == ["sg", "bin", "pl", "bini"]
    assert named[-4:] == ["one", "bin", "plural", "bini"]


def test_a_word_is_marked_in_its_own_table(grammar_with):
    grammar = grammar_with()
    (grid,) = tables_of(Describer(language_of(grammar)), grammar.parse("nebini")[0], "plain")
    rows = [[(cell.text, cell.strong) for cell in row] for row in grid.rows]
    assert rows == [[("one", False), ("bin", False)], [("plural", False), ("bini", True)]]


def test_english_wording():
    wording = Wording()
    wording.add_table((ROOT / "grammars/english-wording.tsv").read_text("utf-8"), "english")
    cases = [
        ("{past}", "try", "tried"),
        ("{past}", "play", "played"),
        ("{past}", "stop", "stopped"),
        ("{past.sg}", "be seen", "was seen"),
        ("{past.sg}", "give up", "gave up"),
        ("{ing}", "write", "writing"),
        ("{ing}", "see", "seeing"),
        ("{present.3}", "wash", "washes"),
        ("{present.1}", "wash", "wash"),
        ("{negative}", "come", "do not come"),
        ("{last plural}", "post office", "post offices"),
        ("{last plural}", "trousers", "trousers"),
    ]
    assert [wording.filled(phrase, gloss) for phrase, gloss, _ in cases] == [c[2] for c in cases]


@pytest.mark.parametrize(
    ("name", "word", "told"),
    [
        ("hebrew", "וכשהלכנו", "and + when + we went; paʿal, past; root ה־ל־ך"),
        ("turkish", "evlerimizden", "from our houses; noun, plural, with a possessor, ablative"),
        ("arabic", "كتبتموه", "you wrote + him; Form I, past, masculine, plural; root ك-ت-ب"),
    ],
)
def test_the_shipped_languages(name, word, told):
    grammar = dpm.load(name)
    assert str(grammar.describe(grammar.parse(word)[0])) == told
