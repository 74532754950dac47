"""`dpm learn` across paradigms. What it learns passes the file that it was learnt from."""

import os
import random

import pytest

import dpm
from tests.language.conftest import WHOLE
from tests.support import run


@pytest.fixture
def learn(write):
    def learn(text, name="forms.txt", grammar=WHOLE):
        """The run, the grammar with only what it has learnt, and the problems of testing that."""
        forms = write(text, name)
        result = run("learn", "-g", grammar, "--no-lexicon", forms)
        table = write(result.stdout, "learnt.tsv")
        learnt = dpm.load(grammar, use_lexicon=False, lexicons=[table])
        return result, learnt, learnt.test(forms).problems

    return learn


def test_each_word_goes_to_its_paradigm(learn):
    result, grammar, problems = learn("sila\tsilot\tV;PST\nsil\tsilun\tN;PL\nsol\tsoli\tADJ;PL\n")
    assert [line.split("\t")[:3] for line in result.stdout.splitlines()[1:]] == [
        ["s.i.l", "verb", ""],
        ["s.i.l", "", "in_un"],
        ["s.o.l", "adjective", "in_i"],
    ]
    assert not problems
    assert grammar.parse("silisot")[0].known


def test_a_table_teaches_plain_words_too(learn):
    rows = "root,category,form\ntu,subject,tu\ntu,object,ten\nsil,past,sul\n"
    _, grammar, problems = learn(rows, "forms.csv")
    assert not problems
    assert [(r.root, r.category) for r in grammar.parse("ten")] == [("tu", "pronoun&object")]
    assert [r.form for r in grammar.generate("sil", "verb")] == ["sila", "sul"]


def test_a_vague_row_that_nothing_explains_is_skipped(learn):
    result, grammar, _ = learn("sila\tsilot\tV;PST\nsila\tsumu\tV\n")
    assert result.exit_code == 1
    assert "forms.txt:2: skipped: no entry explains the form" in result.stderr
    assert [r.form for r in grammar.generate("sil", "verb")] == ["sila", "silot"]


def test_a_vague_row_that_is_explained_stays_in_its_cell(learn):
    _, grammar, problems = learn("sila\tsila\tV\nsila\tsul\tV;PST\n")
    assert not problems
    assert [r.form for r in grammar.generate("sil", "past")] == ["sul"]


def test_two_words_do_not_share_a_root_with_irregular_rows(learn):
    rows = "o\toni\tN;PL\no\toni\tPL;N\non\ton\tN;SG\non\toni\tN;PL\n"
    _, grammar, problems = learn(rows)
    assert not problems
    assert grammar.inflect("on", "N;SG", guesses="none") == "on"
    assert {r.root for r in grammar.parse("oni", guesses="none")} == {"o", "o.n"}


def test_a_capital_keeps_words_apart(learn):
    _, grammar, problems = learn("Al\tAl'i\tN;PL\nal\tali\tN;PL\n")
    assert not problems
    assert grammar.inflect("al", "N;PL", guesses="none") == "ali"


@pytest.mark.parametrize("cell", ["-", "--", "—", "N/A", "n/a", "#N/A", "NA", "?", "none"])
def test_a_placeholder_is_no_irregular_form(write, cell):
    path = write(WHOLE.read_text("utf-8").replace("| t.", "| t | '-'.").replace(":- entries", "%"))
    table = write(f"root,class,irregular\nsil,in_i,{cell}\nsol,in_i,\n", "t.csv")
    assert [r.form for r in dpm.load(path, lexicons=[table]).generate("sil")] == ["sil", "sili"]


def test_one_form_for_a_whole_word_draws_a_warning(write):
    table = write("root,category,irregular\nsil,,see above\nsol,pl,sul\nsol,sg,sal\n", "t.csv")
    result = run("generate", "-g", WHOLE, "--lexicon", table, "sil")
    assert "t.csv:2: warning: 'see above' becomes the form of every cell of sil" in result.stderr
    assert result.stderr.count("warning") == 1


@pytest.mark.parametrize("seed", range(int(os.environ.get("DPM_SEEDS", "12"))))
def test_a_learnt_lexicon_passes_its_own_file(learn, seed):
    """Few letters make words that share their stems, and many of the forms are odd."""
    rng = random.Random(seed)
    endings = {"N;SG": [""], "N;PL": ["i", "un"], "ADJ;SG": [""], "ADJ;PL": ["i", "un"]}
    endings |= {"V;PRS": ["a"], "V;PST": ["ot"], "N": ["", "i"], "V": ["a", "ot"]}

    def stem():
        return "".join(rng.choices("ainu", k=rng.randint(1, 2)))

    rows = []
    for _ in range(14):
        own, speech = stem(), rng.choice("NNAV")
        lemma = own + ("a" if speech == "V" and rng.random() < 0.9 else "")
        lemma = lemma.title() if rng.random() < 0.1 else lemma
        other = rng.choice([own, own, own + "n", stem()])
        for features in rng.choices([name for name in endings if name[0] == speech], k=3):
            form = rng.choice([own, other, other]) + rng.choice(endings[features])
            form = rng.choice([form] * 8 + [stem() + "x", "none"])
            rows.append(f"{lemma}\t{form}\t{features}\n")
    result, _, problems = learn("".join(rows))
    vague = [line for line, row in enumerate(rows, 1) if ";" not in row]
    assert all(p.line in vague for p in problems), (problems, result.stdout)
    assert not problems or "skipped" in result.stderr
    assert "warning" not in result.stderr


def test_a_key_that_could_be_a_root_is_a_lemma_if_that_explains_more(learn):
    result, _, problems = learn("Tests:\n  verbs:\n    sila+past: silot\n", "forms.yaml")
    assert not problems
    assert result.stdout.splitlines()[1:] == ["s.i.l\tverb\tsila"]


def test_a_vague_row_is_skipped_where_cells_have_variants(learn):
    result, grammar, _ = learn("שמר\tשמרתי\tV;1;SG;PST\nשמר\tשמרוהו\tV;SG\n", grammar="hebrew")
    assert "1 more skipped" in result.stderr
    assert grammar.inflect("שמר", "V;1;SG;FUT", guesses="none") == "אשמור"
