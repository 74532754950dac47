"""`dpm explain`: tableaux, proofs and nearest misses."""

import functools
import itertools
import random
import re

import pytest

import dpm
from dpm.workbench.explain.cell import Explainer, Style
from dpm.workbench.proofs.candidates import Field, winning_candidate
from dpm.workbench.proofs.derivations import Derivation
from dpm.workbench.render.pages import render
from tests.checked import SMALL
from tests.random_grammars import CELLS, CONSONANTS, random_grammar
from tests.support import ROOT, TOY, copy_toy, run


def explain(grammar, *arguments):
    result = run("explain", "-g", grammar, "--engine", "search", *arguments)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def said(grammar, *arguments):
    """An explanation as one line, without the folders of its files."""
    return re.sub(
        r"[^\s(]*/(?=\w+\.(mcuf|tsv))", "", " ".join(explain(grammar, *arguments).split())
    )


def rows(grammar, *arguments):
    return [
        line.split("\t") for line in explain(grammar, *arguments, "--format", "tsv").split("\n")
    ]


def line_of(text, path=TOY):
    return next(n for n, line in enumerate(path.read_text("utf-8").split("\n"), 1) if text in line)


@pytest.fixture
def changed(tmp_path):
    """The toy grammar with some of its text replaced."""

    def change(old, new):
        path = copy_toy(tmp_path)
        text = path.read_text("utf-8")
        assert old in text
        path.write_text(text.replace(old, new), "utf-8")
        return path

    return change


def test_the_papers_tableau(paper):
    assert rows(paper, "g.m.r", "b1&fut&third&pl")[2:5] == [
        ["☞", "jigmeru", "jig.me.ru", "iig∅m(e)ru", "5477", ""],
        ["", "jigomru", "ji.gom.ru", "iig(o)!m∅ru", "5525", "realizes o at position 4"],
        ["", "jigomeru", "ji.go.me.ru", "iig(o)!m(e)ru", "22117", "is 1 position longer"],
    ]


@pytest.mark.parametrize("question", [("g.m.r", "b1&pres&sg&fem", "--form", "gomret"), ("gomret",)])
def test_gomret_leads_to_et(paper, question):
    assert (
        "g o [m] r e t At position 3, self:seg cannot be both `m` and `front`: "
        "`m` comes from the root `front` comes from et/1 at position 5, listing.mcuf:71-74 "
        "line 73: left:left:is(front)"
    ) in said(paper, *question)


def test_a_cell_without_a_suffix_points_at_the_suffixes(paper):
    text = said(paper, "g.m.r", "b1&past&first&sg")
    assert text.startswith("There is no candidate for g.m.r in b1&past&first&sg. Nearest miss:")
    assert "It takes a clause for other cells: a/1 at position 5, listing.mcuf:66-69" in text


def test_a_partial_category_has_a_tableau_for_each_competition():
    table = rows(TOY, "k.t.b", "past")
    titles = [row[0] for row in table if row[0].startswith("k.t.b in")]
    assert titles == ["k.t.b in past&sg 'write'", "k.t.b in past&pl 'write'"]
    assert [row[1] for row in table if row[0] == "☞"] == ["katev", "katbi"]


def test_the_tableau_takes_a_spelling_and_keeps_the_sounds():
    assert rows(TOY, "k.t.b", "past&pl", "--spelling", "script")[2][1:3] == ["κτβι", "kat.bi"]


def test_an_unswapped_pair_omits_nothing(changed):
    swap = """swap(_, i, Stem).
        swap(First, B, Next) := First & must(m, must(B, Next)).
        swap(First, B, Next) := First & mark:marked & link(B, must(m, Next))."""
    path = changed("must(m, must(i, Stem)).", swap)
    assert rows(path, "k.t.b", "future&pl")[2][3] == "mik∅t(e)bi"


def test_hidden_rows_are_counted():
    assert "2 more lose; raise --max" in said(TOY, "k.t.b", "future&pl", "--max", 1)


def test_left_to_right_names_the_first_missed_zero(changed):
    path = changed(":- spelling(sound).", ":- spelling(sound). :- ranking(left_to_right).")
    reasons = [row[-1] for row in rows(path, "k.t.b", "future&pl")[3:5]]
    assert reasons == ["realizes a at position 4"] * 2


def test_a_grammar_without_syllable_roles(write):
    path = write("""
        :- paradigm(form).
        segment = a | t.
        position = '+fin' | '-fin'.
        categories = sg | pl.
        place :: [self:position, right:place, cat:categories].
        position :: [seg:segment].
        form([C], Cat) := cat:Cat & self:('-fin' & seg:C) & right:self:('+fin' & seg:a).
    """)
    assert rows(path, "t", "sg")[1:3] == [
        ["", "candidate", "X/0", "disharmony"],
        ["☞", "ta", "ta", "5"],
    ]


def test_the_proof_has_the_clauses_that_the_solver_unfolds():
    tree = [
        (row[0], row[1], row[2].rpartition(":")[2])
        for row in rows(TOY, "k.t.b", "past&pl", "--proof")
        if len(row) == 3
    ]
    link = line_of("link(Segment, Next) :=")
    assert tree[2:6] == [
        ("· tense/1", "1 k", str(line_of("tense(Stem) := cat:past"))),
        ("· must/2", "1 k", str(line_of("must(Segment, Next) :="))),
        ("· · link/2", "1 k", f"{link}-{link + 1}"),
        ("· · · role/0", "1 k", str(line_of("role := self:(onset"))),
    ]


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("k.t.b past&pl --form katbi", "katbi wins for k.t.b in past&pl."),
        ("k.t.b past&pl --form katevi", "but loses to katbi: it is 1 position longer."),
        ("k.t.b future&pl --form mikatbi", "loses to miktevi: it realizes a at position 4."),
        (
            "k.t.b past&sg --form katbi",
            "is no candidate for k.t.b in past&sg. It is one in past&pl.",
        ),
        ("k.t.b past&pl --form κτβι", "κτβι wins for k.t.b in past&pl."),
        ("k.t.b past&pl --form qatbi", "qatbi wins for"),
        (
            "k.t.b past&pl --form kitbi",
            "At position 2, the form has 'i', but the segment must be `a`",
        ),
        ("k.t.b past&pl --form katbis", "No clause builds the 's' after position 5."),
        ("k.t.b past&sg --form kateb", "sound spells this `b` as 'v', not as 'b': `v` comes from"),
        ("s.m.k past&pl --form ςμκι", "script spells this `s` as 'σ', not as 'ς'"),
        ("k.t future", "No proof comes near; does any clause take a root of this length?"),
        ("k.a.b past", "cannot be both `a` and `consonant`: `a` comes from the root"),
        ("katbi", "katbi is: k.t.b in past&pl 'write' k.t.b in past&pl 'write' candidate"),
        ("katevi", "*katevi is a candidate for k.t.b in past&pl, but loses to katbi"),
        ("tatemi", "*tatemi is a candidate for t.t.m in past&pl, but loses to tatmi"),
        ("tatmi", "tatmi has no known root. As a guess it is: t.t.m in past&pl"),
        ("ktb", "If the root is meant, write it as k.t.b"),
        ("tatma", "Nearest miss, for t.t.m in past&pl: t a t m [i]"),
    ],
)
def test_answers(question, answer):
    assert answer in said(TOY, *question.split())


@pytest.mark.parametrize("question", ["k.ʔ.b past&pl --form kaʔbi", "kaʔbi"])
def test_a_clash_names_position_values_and_line(question):
    line = line_of("~ʔ")
    assert (
        "k a [ʔ] b i At position 3, self:seg cannot be both `ʔ` and `~ʔ`: `ʔ` comes from the root "
        f"`~ʔ` comes from role/0, toy.mcuf:{line} line {line}: self:(coda & seg:(consonant & ~ʔ))"
    ) in said(TOY, *question.split())


@pytest.mark.parametrize("question", ["s.m.k future", "s.m.k future --form mismek", "mismek"])
def test_the_lexicon_may_be_the_reason(question):
    assert "s.m.k is listed only as past (toy.tsv:4). --no-lexicon" in said(TOY, *question.split())


def test_a_lexicon_relation_is_cited_by_its_clause(changed):
    path = changed(":- entries('toy.tsv').", ":- lexicon(known). known([k, t, b]) := cat:past.")
    line = line_of("known", path)
    assert f"listed only as past (toy.mcuf:{line})" in said(path, "k.t.b", "future")


def test_a_gap_is_no_miss(changed):
    path = changed("tense(Stem) := cat:future &", ":- gaps(future). unused(Stem) :=")
    gap = line_of("gaps", path)
    assert said(path, "k.t.b", "future").endswith(f"That is a gap, declared at toy.mcuf:{gap}.")


def test_an_identity_of_root_segments_is_blamed_on_its_variable(changed):
    path = changed("C3 & consonant]", "C2 & C3]")
    text = said(path, "k.t.b", "past&sg")
    assert "both `t` and `b`" in text
    assert "`their identity` comes from form/2" in text


def test_a_clause_that_contradicts_itself(changed):
    path = changed("stop := left:self:'+fin'", "stop := left:self:'+fin' & left:self:'+finn'")
    assert "`'+finn'` comes from stop/0" in said(path, "k.t.b", "past&sg")


@pytest.mark.parametrize(
    ("grammar", "question", "answer"),
    [
        ("grammars/examples/moras.mcuf", "wik nominative --form wik", "`1` and `at_least(2)`"),
        ("hebrew.mcuf", "n.d.d b1&pres&pl&masc --form noddim", "both `d` and `dif(d)`"),
        ("hebrew.mcuf", "d.b.r b3&past&third&sg&masc --form דבר", "hebrew spells this `i` as"),
        ("grammars/indonesian.mcuf", "agama pl --form agama-agami", "`a` comes from the root"),
    ],
)
def test_shipped_grammars(grammar, question, answer):
    assert answer in said(ROOT / grammar, *question.split())


@pytest.mark.parametrize("format_name", ["markdown", "latex", "html"])
def test_formats_hold_the_verdict_and_the_tableau(format_name):
    text = explain(TOY, "k.t.b", "past&pl", "--form", "katevi", "--format", format_name)
    assert "loses to katbi" in text
    assert "ka.te.vi" in text


@pytest.mark.parametrize(
    ("format_name", "table", "item"),
    [
        ("markdown", "| ---", "\n  - `ʔ` comes from the root\n"),
        ("latex", "tabular", "\\begin{itemize}\n\\item ʔ comes from the root\n"),
        ("html", "<table>", "<ul>\n<li><code>ʔ</code> comes from the root</li>\n"),
    ],
)
def test_prose_is_no_table(format_name, table, item):
    text = explain(TOY, "k.ʔ.b", "past&pl", "--form", "kaʔbi", "--format", format_name)
    assert item in text
    assert table not in text and "·" not in text
    assert format_name == "markdown" or "`" not in text


def test_a_form_is_explained_in_the_spelling_that_is_asked_for():
    table = rows(TOY, "k.t.b", "past&pl", "--form", "katevi", "--spelling", "script", "--max", 1)
    assert [row[1:3] for row in table[4:6]] == [["κτβι", "kat.bi"], ["κτβι", "ka.te.vi"]]


def test_a_place_is_never_broken(tmp_path):
    folder = tmp_path / ("a long name " * 8).strip()
    folder.mkdir()
    path = copy_toy(folder)
    assert f"({folder}/toy.tsv:4)" in explain(path, "s.m.k", "future")
    assert f"{path}:{line_of('may(_')}\n" in explain(path, "k.t.b", "past&pl", "--proof")


def test_a_library_is_cited_briefly_and_with_its_caller(write, monkeypatch, tmp_path):
    write(SMALL)
    monkeypatch.chdir(tmp_path)
    text = " ".join(explain("grammar.mcuf", "k.a.t.m", "past", "--form", "katmmi").split())
    assert "`stray` comes from syllabify/0 at positions 3, 4, 5, grammars/prosody.mcuf:" in text
    assert text.endswith("self:~stray called by shape/0, grammar.mcuf:9")


def test_bad_questions_are_refused():
    assert "did you mean 'past'?" in run("explain", "-g", TOY, "k.t.b", "pats").stderr
    result = run("explain", "-g", TOY, "k.t.b", "past", "--form", "kazbi")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "'z'" in result.stderr


def test_a_results_winner_has_syllables():
    grammar = dpm.load(TOY, engine="search")
    syllables = winning_candidate(grammar._session, grammar.parse("katbi")[0]).syllables
    assert [[(p.sound, p.role) for p in syllable] for syllable in syllables] == [
        [("k", "onset"), ("a", "nucleus"), ("t", "coda")],
        [("b", "onset"), ("i", "nucleus")],
    ]


@pytest.mark.parametrize("seed", range(12))
def test_explanations_agree_with_the_engine(seed, write):
    """Winners are the engine's, true proofs replay without a clash, and verdicts are right."""
    rng, made = random.Random(seed), random_grammar(seed)
    grammar = dpm.load(write(made.text), engine="search")
    model, language = grammar._session.source.model, grammar._session.resources
    roots = [".".join(r) for n in made.lengths for r in itertools.product(CONSONANTS, repeat=n)]
    for root, cell in zip(rng.sample(roots, 3), rng.sample(CELLS, 3), strict=True):
        box, cells = language.alphabet.read(root), language.categories.read(cell)
        found = Field(model).competitions(box, cells)
        winners = {winner.form for competition in found for winner in competition.winners}
        assert winners == {result.form for result in grammar.generate(root, cell)}
        proofs = {c.form: proof for competition in found for c, proof in competition.proofs.items()}
        for proof in proofs.values():
            replay = Derivation(model, box, cells, proof)
            assert not [*replay.clashes(), *replay.broken_builtins()]
        near = [text for form in proofs for text in (form, form[1:], form[::-1], form + form[-1:])]
        for form in rng.sample(near, min(3, len(near))):
            ask = functools.partial(Explainer(grammar._session, Style()).cell, root, cell)
            text = " ".join(render(ask(form), "text").split()) if form else "Nearest miss"
            if form in proofs and form:
                assert (" wins for " if form in winners else " but loses to ") in text
            elif len(made.spellings) == 1:
                assert "Nearest miss" in text


OPEN_ROOTS = """
:- include('prosody').
:- paradigm(noun).
segment = vowel | consonant.
vowel = a | e | o.
consonant = l | s | t.
categories = sg | pl.
syllabic := vowel.
nonsyllabic := consonant.
noun(Root, Cell) := word & cat:Cell & segments(Root, ending).
"""
HARMONY = """
backness = back | front.
position :: [harmony:backness].
shape := no_clusters & spread.
spread := is(a ; o) & self:harmony:back.
spread := is(e) & self:harmony:front.
spread := is(consonant) & self:harmony:Value & left:self:harmony:Value.
ending := segments([s, s], obl(is(a ; e) & self:harmony:Value & left:self:harmony:Value, end)).
"""
PENULT = """
:- spelling(accented, plain, accent).
shape := no_clusters.
ending := end.
vowels_ahead(0) := self:'+fin'.
vowels_ahead(N) := self:'-fin' & right:(self:(~nucleus) & vowels_ahead(N)).
vowels_ahead(1) := self:'-fin' & right:(self:nucleus & vowels_ahead(0)).
accent('\u0301') := self:nucleus & vowels_ahead(1).
"""


def test_disharmony_is_blamed_on_the_two_vowels(write):
    text = said(write(OPEN_ROOTS + HARMONY), "talo", "pl", "--form", "talosse")
    assert "t a l [o] s s e At position 4, self:harmony cannot be both `back` and `front`" in text
    assert "`front` comes from spread/0 at position 7" in text
    assert "cannot be both `s` and" not in text


def test_a_misplaced_accent_is_blamed_on_a_layer_that_walks_the_word(write):
    text = said(write(OPEN_ROOTS + PENULT), "talasa", "sg", "--form", "tálasa")
    assert "spells this `a` as 'a', not as 'á': `◌\u0301` would come from accent/1" in text
    assert "the segment must be" not in text
