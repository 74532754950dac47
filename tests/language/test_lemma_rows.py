"""A lexicon as dictionaries have it."""

import itertools

import pytest

import dpm
from dpm.language.fitting import LemmaFitter
from tests.language.conftest import WHOLE, brief
from tests.support import TOY


def load(write, table, grammar=WHOLE, **options):
    return dpm.load(grammar, lexicons=[write(table, "my.csv")], use_lexicon=False, **options)


def forms(grammar, lemma):
    return [r.form for r in grammar.generate(lemma=lemma, guesses="none")]


def test_a_principal_part_chooses_the_class(whole):
    assert forms(whole, "dom") == ["dom", "domi"]
    assert forms(whole, "kat") == ["kat", "katun"]


def test_a_part_that_no_root_gives_is_a_stem_of_its_own(whole):
    assert brief(whole.parse("podi")) == [("podi", "ped", "pl", "ped")]
    assert not whole.parse("pedi", guesses="none")


def test_a_part_may_name_its_cells(write):
    grammar = load(write, "lemma,category,principal_parts\nsola,verb,past: sang\n")
    assert forms(grammar, "sola") == ["sola", "sang"]


def test_a_lemma_may_be_in_any_spelling(write):
    toy = dpm.load(TOY)
    for spelling in toy.spellings:
        lemma = toy.generate("k.t.b", spelling=spelling)[0].lemma
        grammar = load(write, f"lemma,gloss\n{lemma},write\n", TOY)
        assert [(r.root, r.gloss) for r in grammar.parse("katbi")] == [("k.t.b", "write")]


def test_an_irregular_row_finds_its_lemma(write):
    grammar = load(write, "lemma,category,irregular\nsola,past,selt\nsola,verb,\n")
    assert forms(grammar, "sola") == ["sola", "selt"]


def test_a_word_without_the_citation_cell_keeps_its_lemma(write):
    grammar = load(write, "lemma,category\nsisorun,pl&in_un\n")
    assert brief(grammar.parse("sisorun")) == [("sisorun", "sisor", "pl", "sisorun")]
    assert forms(grammar, "sisorun") == ["sisorun"]


def test_the_origin_is_shown(whole):
    assert [r.origin for r in whole.parse("balai")] == ["b.l"]


def test_beside_a_root_a_lemma_is_a_note(write):
    grammar = load(write, "root,category,lemma\nd.o.m,,anything\n,verb,sola\n")
    assert brief(grammar.parse("dom")) == [("dom", "dom", "sg", "dom")]
    assert forms(grammar, "sola") == ["sola", "solot"]


def test_a_gloss_root_makes_no_header(write):
    grammar = load(write, "lemma,gloss\ndom,house\nkor,root\nsal,salt\n")
    assert [grammar.parse(w)[0].gloss for w in ("dom", "kor", "sal")] == ["house", "root", "salt"]


@pytest.mark.parametrize(
    "table",
    [
        "ID,Language_ID,Headword,Part_Of_Speech,Description\n1,x,sola,verb,sing\n",
        "ID,Language_ID,Headword,Part_Of_Speech,Description\n1,x,sola,Verb,sing\n",
        "ID,Language_ID,Parameter_ID,Form,Part_Of_Speech\n1,x,sing,sola,verb\n",
    ],
)
def test_a_table_of_cldf_opens(write, table, capsys):
    (result,) = load(write, table).parse("solot", category="verb")
    assert (result.lemma, result.gloss, result.known) == ("sola", "sing", True)
    assert "warning" not in capsys.readouterr().err


def test_a_row_that_fits_nothing_is_named(write, capsys):
    grammar = load(write, "lemma,category,principal_parts\nsol,verb,\ntuka,verb,tik\n")
    assert forms(grammar, "tuka") == ["tuka", "tukot"]
    said = capsys.readouterr().err
    assert "my.csv:2: warning: 'sol' is the citation form of no root in 'verb'" in said
    assert "my.csv:3: warning: no root of 'tuka' has the form 'tik'" in said


def test_a_bad_row_of_any_paradigm_stops_the_load(write):
    with pytest.raises(dpm.FileError, match=r"my.csv:3: .*'past' and 'present' exclude"):
        load(write, "lemma,category\ndom,noun\nsola,past&present\n")
    with pytest.raises(dpm.FileError, match=r"my.csv:2: .*did you mean 'verb'"):
        load(write, "lemma,category\nsola,verbb\n")


def test_a_users_row_takes_the_place_of_the_dictionarys(write):
    grammar = dpm.load(WHOLE, lexicons=[write("root,class,gloss\nd.o.m,in_un,home\n", "my.csv")])
    assert [(r.form, r.category, r.gloss) for r in grammar.generate("dom")] == [
        ("dom", "sg", "home"),
        ("domun", "pl", "home"),
    ]


def test_an_edit_fits_only_the_new_rows(copy, monkeypatch):
    stems = [
        "".join(letters) for letters in itertools.product("bdklmnprst", "aeiou", "bdklm", "ao")
    ]
    table = "lemma\tcategory\tgloss\n" + "".join(f"{s}\tnoun\ta made-up word\n" for s in stems)
    assert dpm.load(copy(table=table)).parse("babai")[0].known
    fitted, fit = [], LemmaFitter.fit
    monkeypatch.setattr(LemmaFitter, "fit", lambda *a: fitted.append(a[1]) or fit(*a))
    path = copy(table=table + "sus\tnoun\tpig\n")
    for engine in ("compiled", "search"):
        assert dpm.load(path, engine=engine).parse("susi")[0].gloss == "pig"
    assert fitted == ["sus"]
