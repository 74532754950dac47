"""Marks that may be left off and count where they are typed, and a spelling's order of marks."""

import itertools
import unicodedata

import pytest

import dpm
from dpm.cli.commands.parse import Words
from tests.support import ENGINES, ROOT, run

A, U, I, SHADDA, SUKUN = "\u064e", "\u064f", "\u0650", "\u0651", "\u0652"  # noqa: E741

GRAMMAR = f"""
:- include('prosody').
:- paradigm(verb).
:- spelling(ipa).
:- spelling(plain).
:- spelling(vocalized, letter, sign).
:- unmarked(plain, vocalized).
:- optional(vocalized, '{A}', '{U}', '{I}', '{SHADDA}', '{SUKUN}', 'أ').
:- mark_order(vocalized, '{SHADDA}').
:- equivalent('ى', 'ي').
:- entries('verbs.tsv').
:- citation(past & active).
:- classes(simple, doubled).
:- unimorph(tag).

segment = vowel | consonant.
vowel = a | i | u.
consonant = b | k | l | t | y | ʔ.
categories = simple | doubled.
categories = past | present.
categories = active | passive.
syllabic := vowel.
nonsyllabic := consonant.
shape := self:seg:segment.
tag('PST') := past.
tag('PRS') := present.
tag('ACT') := active.
tag('PASS') := passive.

verb(Root, Category) := word & cat:Category & stem(Root).
stem([A, B, C | Rest]) :=
    cat:(past & simple) & vowels(V, W) & segments([A, V, B, W, C], last(Rest)).
stem([A, B, C | Rest]) :=
    cat:(past & doubled) & vowels(V, W) & segments([A, V, B, B, W, C], last(Rest)).
stem([A, B, C | Rest]) :=
    cat:(present & simple) & vowels(V, _) & segments([y, V, A, B, a, C], last(Rest)).
vowels(a, a) := cat:active.
vowels(u, i) := cat:passive.
LAST

ipa('y') := is(y).
letter('') := is(C & consonant) & self:'-ini' & left:is(C).
letter('ب') := is(b).
letter('ك') := is(k).
letter('ل') := is(l).
letter('ت') := is(t).
letter('ي') := is(y).
letter('أ') := is(ʔ).
sign('{A}') := is(a).
sign('{U}') := is(u).
sign('{I}') := is(i).
sign('{SHADDA}') := is(C & consonant) & self:'-ini' & left:is(C).

clitic = wa | hu.
:- proclitic(wa, 'and').
:- enclitic(hu, 'him').
vocalized('', 'و{A}') := wa.
vocalized('', 'ه{U}') := hu.
"""
# Roots of one length are compiled to solved clauses, and those of any length to a transducer.
ROOTS = {
    "solved": "last([]) := segments([a], end).",
    "cyclic": "last(Rest) := segments(Rest, segments([a], end)).",
}
LEXICON = f"""root\tcategory\tgloss\tirregular
k.t.b\t\twrite\t
ʔ.k.l\tsimple\teat\t
ʔ.b.ʔ\tsimple\tshoot\t
b.k.y\tsimple\tweep\t
l.t.t\tsimple&past&active\tpound\tل{A}ت{SHADDA}{A}
"""
KATABA, KATTABA = f"ك{A}ت{A}ب{A}", f"ك{A}ت{SHADDA}{A}ب{A}"


def saved(folder, roots="solved", more=""):
    (folder / "verbs.tsv").write_text(LEXICON, "utf-8")
    path = folder / "marks.mcuf"
    path.write_text(GRAMMAR.replace("LAST", ROOTS[roots]) + more, "utf-8")
    return path


@pytest.fixture(scope="module", params=ROOTS)
def path(request, tmp_path_factory):
    return saved(tmp_path_factory.mktemp("marks"), request.param)


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    return saved(tmp_path_factory.mktemp("solved"))


def sounds(grammar, word, **options):
    return [result.pronunciation for result in grammar.parse(word, **options)]


@pytest.mark.parametrize("engine", ENGINES)
def test_each_typed_mark_rules_some_analyses_out(path, engine):
    grammar = dpm.load(path, engine=engine)
    for word, expected in [
        ("كتب", {"kataba", "kutiba", "kattaba", "kuttiba"}),
        (f"ك{U}تب", {"kutiba", "kuttiba"}),
        (f"ك{U}ت{SHADDA}ب", {"kuttiba"}),
        (f"ك{I}تب", set()),
        (f"ي{U}كتب", {"yuktaba"}),
        (f"وي{U}كتب", {"wayuktaba"}),
        (f"ي{U}كتبه", {"yuktabahu"}),
        ("اكل", {"ʔakala", "ʔukila"}),
        (f"ا{U}كل", {"ʔukila"}),
        (f"أ{U}كل", {"ʔukila"}),
        ("ابأ", {"ʔabaʔa", "ʔubiʔa"}),
        ("أبا", {"ʔabaʔa", "ʔubiʔa"}),
        (f"ب{U}كى{A}", {"bukiya"}),
    ]:
        assert set(sounds(grammar, word, guesses="none")) == expected, word


def test_a_form_with_just_the_typed_marks_is_first(solved):
    grammar = dpm.load(solved, lexicons=[write_lexicon(solved)], use_lexicon=False)
    assert sounds(grammar, "كتب", guesses="none")[0] == "kattaba"
    assert sounds(grammar, KATABA, guesses="none") == ["kataba", "kattaba"]


def write_lexicon(beside):
    path = beside.with_name("doubled-first.tsv")
    path.write_text("root\tcategory\nk.t.b\tdoubled\nk.t.b\tsimple\n", "utf-8")
    return path


def test_every_choice_of_marks_reads_back(path):
    grammar = dpm.load(path)
    for result in grammar.generate("k.t.b", spelling="vocalized"):
        options = [(c, "") if unicodedata.combining(c) else (c,) for c in result.form]
        for choice in itertools.product(*options):
            assert result.pronunciation in sounds(grammar, "".join(choice)), choice


def test_marks_bind_guesses_and_irregular_forms(solved):
    grammar = dpm.load(solved)
    assert set(sounds(grammar, f"ت{U}لك")) == {"tulika", "tullika"}
    assert [r.form for r in grammar.parse("لت", guesses="none")] == ["لت"]
    assert [r.form for r in grammar.parse(f"لت{SHADDA}", guesses="none")] == [f"ل{A}ت{SHADDA}{A}"]
    assert not grammar.parse(f"ل{U}ت", guesses="none")


def test_the_unmarked_spelling_is_printed_with_its_hamza(path):
    grammar = dpm.load(path)
    assert [r.form for r in grammar.generate("ʔ.k.l", "wa&past&active", spelling="plain")] == [
        "وأكل"
    ]
    assert {r.form for r in grammar.parse("اكل")} == {"أكل"}
    assert [r.form for r in grammar.parse(f"أ{U}كل", spelling="plain")] == ["أكل"]
    assert "bare_vocalized" not in grammar.spellings


@pytest.mark.parametrize("word", ["كتب", "اكل", "أكل", "وكتب", "كتبه"])
def test_the_extension_answers_a_bare_word_by_itself(path, word):
    language = dpm.load(path)._language
    if not language.first.native:
        pytest.skip("needs the extension")
    assert language.first.native._core.parse(word, None, 0, None, word)
    assert Words(language, None, "fallback", "tsv").shortcut()(f"ك{U}تب".encode()) is None


@pytest.mark.parametrize("engine", ENGINES)
def test_a_spelling_keeps_its_order_of_marks(path, engine):
    grammar = dpm.load(path, engine=engine)
    assert unicodedata.normalize("NFC", KATTABA) != KATTABA
    [made] = grammar.generate("k.t.b", "doubled&past&active", spelling="vocalized")
    assert made.form == made.lemma == KATTABA
    for typed in (KATTABA, unicodedata.normalize("NFC", KATTABA)):
        assert [r.form for r in grammar.parse(f"و{A}" + typed)] == [f"و{A}" + KATTABA]
        assert grammar.inflect(typed, "PST;PASS") == f"ك{U}ت{SHADDA}{I}ب{A}"
    assert grammar.generate("l.t.t", spelling="vocalized")[0].form == f"ل{A}ت{SHADDA}{A}"


@pytest.mark.parametrize(
    "command",
    [
        ("parse", KATTABA),
        ("parse", "--text", "--format", "json", KATTABA),
        ("generate", "k.t.b", "--spelling", "vocalized"),
        ("paradigm", "k.t.b", "--spelling", "vocalized"),
        ("respell", "--spelling", "vocalized", f"ك{A}ت{SHADDA}ب"),
        ("explain", "k.t.b", "doubled&past&active", "--spelling", "vocalized"),
        ("gloss", f"ك{A}ت{SHADDA}ب"),
    ],
    ids=lambda command: command[0],
)
def test_commands_print_that_order(solved, command):
    output = run(*command, "-g", solved).stdout
    assert SHADDA + A in output
    assert A + SHADDA not in output


def test_conllu_is_normalized_and_parts_the_clitics_of_a_partly_marked_word(solved):
    output = run("parse", "-g", solved, "--format", "conllu", f"وـك{A}ت{SHADDA}{A}ب").stdout
    assert unicodedata.is_normalized("NFC", output)
    assert [line.split("\t")[1] for line in output.splitlines()[3:5]] == [
        "وـ",
        f"ك{A}ت{A}{SHADDA}ب",
    ]


def test_a_word_may_keep_one_hamza_and_lose_another(solved):
    output = run("parse", "-g", solved, input="ابأ\n").stdout
    assert "shoot" in output
    assert "أبأ" in output


def test_a_table_of_inflections_comes_back_byte_for_byte(solved):
    row = f"{KATTABA}\tك{U}ت{SHADDA}{I}ب{A}\tPST;PASS\n"
    assert run("inflect", "-g", solved, input=f"{KATTABA}\t\tPST;PASS\n").stdout == row


def test_a_lemma_may_lose_marks_too(solved):
    grammar = dpm.load(solved)
    assert grammar.inflect(f"كت{SHADDA}ب", "PST;PASS") == f"ك{U}ت{SHADDA}{I}ب{A}"
    assert grammar.inflect(f"تل{SHADDA}ك", "PST;PASS") == f"ت{U}ل{SHADDA}{I}ك{A}"
    assert grammar.inflect("أكل", "PRS;ACT") == "يأكل"
    forms = grammar.generate(lemma=f"كت{SHADDA}ب")
    assert {result.form for result in forms} == {"kattaba", "kuttiba"}


def test_other_commands_take_these_spellings(solved):
    table = solved.with_name("forms.tsv")
    rows = f"root\tcategory\tvocalized\tplain\nk.t.b\tdoubled&past&active\t{KATTABA}\tكتب\n"
    table.write_text(rows, "utf-8")
    assert run("test", "-g", solved, table).exit_code == 0
    assert "yuktaba" in run("explain", "-g", solved, f"ي{U}كتب").stdout
    assert run("parse", "-g", solved, "--from", "vocalized", f"ا{U}كل").exit_code == 0


def test_a_word_that_its_marks_rule_out_is_told_so(solved):
    assert f"without its marks it is {KATABA}, " in run("parse", "-g", solved, f"ك{I}تب").stderr
    explained = run("explain", "-g", solved, f"ك{I}تب").stdout
    assert "the segment must be `a`" in explained
    assert "not as nothing" not in explained


def test_a_spelling_with_layers_of_its_own_may_be_the_unmarked_one(tmp_path):
    grammar = dpm.load(saved(tmp_path, more=":- spelling(plain, letter)."))
    assert set(sounds(grammar, "اكل", guesses="none")) == {"ʔakala", "ʔukila"}
    assert sounds(grammar, f"ا{U}كل", guesses="none") == ["ʔukila"]


def test_an_equivalent_may_move_a_mark_of_a_partly_marked_word(tmp_path):
    grammar = dpm.load(saved(tmp_path, more=f":- equivalent('يك{U}', 'ي{U}ك')."))
    assert sounds(grammar, f"يك{U}تب", guesses="none") == ["yuktaba"]


def test_inflect_prefers_the_spelling_that_is_named(tmp_path):
    more = """
        :- spelling(listed, letter, listed_sign).
        :- inflect_in(listed).
        listed_sign('') := is(u).
        listed_sign(Text) := sign(Text).
    """
    grammar = dpm.load(saved(tmp_path, more=more))
    assert grammar.inflect(KATABA, "PST;PASS") == f"كت{I}ب{A}"


def test_typed_marks_count_across_paradigms_and_rules(tmp_path):
    whole = ROOT / "tests" / "grammars" / "whole.mcuf"
    (tmp_path / "whole.tsv").write_text(
        "root\tcategory\nb.a.k\tverb\nb.a.k.a\tnoun&in_i\n", "utf-8"
    )
    path = tmp_path / "whole.mcuf"
    path.write_text(
        whole.read_text("utf-8")
        + """
        :- spelling(plain).
        :- spelling(toned, plain, tone).
        :- optional(toned, '\u0301', '\u0300').
        :- unmarked(plain, toned).
        tone('\u0301') := is(vowel) & cat:verb.
        tone('\u0300') := is(vowel).
        """,
        "utf-8",
    )
    grammar = dpm.load(path)
    assert {r.upos for r in grammar.parse("baka")} == {"NOUN", "VERB"}
    assert [r.form for r in grammar.parse("báka")] == ["báká"]
    assert [r.form for r in grammar.parse("bakà")] == ["bàkà"]
    assert [r.steps[0].rule for r in grammar.parse("bakisá")] == ["causative"]
    assert grammar.respell("Báka, bakà.", spelling="toned") == "Báká, bàkà."


@pytest.mark.parametrize(
    ("directive", "message"),
    [
        ("optional(vocalised, 'a')", "unknown spelling 'vocalised'"),
        ("optional(ipa)", "no mark follows the spelling"),
        ("optional(ipa, 'ab')", "'ab' is neither one mark nor a letter with one mark"),
        ("unmarked(vocalized, ipa)", "'ipa' has no optional marks"),
        ("unmarked(vocalized, vocalized)", "'vocalized' has optional marks itself"),
        ("unmarked(plain, vocalized)", "'plain' is already unmarked"),
        ("mark_order(vocalized, 'a')", "'a' is not one combining mark"),
        ("inflect_in(plane)", "no spelling 'plane'"),
    ],
)
def test_a_wrong_directive_is_named(tmp_path, directive, message):
    with pytest.raises(dpm.GrammarError, match=message):
        dpm.load(saved(tmp_path, more=f":- {directive}."))


@pytest.mark.parametrize(
    "typed", ["كـتــب", "\ufedb\ufe98\ufe90", f"كـ{A}تب", "ك\ufe77تب", "ك\ufe76تب"]
)
def test_tatweel_and_presentation_forms_are_read_in_running_text(solved, typed):
    assert "write" in run("parse", "-g", solved, "--text", f"{typed}.").stdout


def test_a_mark_that_no_spelling_has_is_named_once_in_running_text(solved):
    outcome = run("parse", "-g", solved, "--text", "كتب\u06d6 أكل\u06d6 café")
    assert outcome.stderr.count("U+06D6") == outcome.stderr.count("warning") == 1


LAYERED = """
:- include('prosody').
:- paradigm(verb).
:- spelling(full, letter, mark).
:- spelling(letter).
:- citation(past).
:- classes(doubled, simple).
:- unimorph(tag).
segment = vowel | consonant.
vowel = a | u.
consonant = k | t | b.
categories = doubled | simple.
categories = past | pres.
tag('PST') := past.
tag('PRS') := pres.
syllabic := vowel.
nonsyllabic := consonant.
shape := onset_required.
letter('') := is(C & consonant) & self:'-fin' & right:is(C).
mark('ː') := is(C & consonant) & self:'-ini' & left:is(C).
verb([A, B, C], Cat) := word & cat:Cat & segments(shaped(A, B, C, Cat), end).
shaped(A, B, C, simple & past) := [A, a, B, a, C].
shaped(A, B, C, doubled & past) := [A, a, B, B, a, C].
shaped(A, B, C, simple & pres) := [t, a, A, B, u, C].
shaped(A, B, C, doubled & pres) := [t, u, A, a, B, B, a, C].
"""


@pytest.mark.parametrize("rows", ["", "k.t.b\tdoubled\nk.t.b\tsimple\n"], ids=["guessed", "listed"])
def test_a_lemma_is_not_taken_for_a_longer_one_in_a_poorer_spelling(write, rows):
    lexicon = write("root\tclass\n" + rows, "verbs.tsv")
    grammar = dpm.load(write(LAYERED), lexicons=[lexicon] if rows else ())
    assert grammar.inflect("katab", "PRS") == "taktub"
    assert grammar.inflect("katːab", "PRS") == "tukatːab"
