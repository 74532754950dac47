"""Clitics, in an invented language with proclitics, enclitics and marks at their joints."""

import itertools

import pytest

import dpm
from dpm.api import session_of
from dpm.lookup.results import label_of
from tests.support import ENGINES, TOY, run

CLITICS = """
clitic = wa | al | na | ki.
:- proclitic(wa, 'and').
:- proclitic(al, 'the').
:- enclitic(na, 'us').
:- enclitic(ki, 'too').
:- clitics(row).

row([wa ; na]) := categories.
row([al]) := past.
row([wa, al]) := past.
row([wa, na, ki]) := pl.

sound(C & (t ; s), [a, C, C]) := al.
sound(m, 'um' ; 'wam') := wa.
sound(i, 'ena') := na.

script('κ', 'ω' ; 'ου') := wa.
script('', 'ω') := wa.
script(C & ('τ' ; 'κ'), ['λ', C, '\u0323']) := al.
script('', 'λ') := al.
script('', 'ν') := na.
script('', 'χ') := ki.
% The dot below is sorted before the host's accent.
script('κ\u0301') := self:seg:k & cat:pl.
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clitics")
    (folder / "toy.tsv").write_bytes(TOY.with_suffix(".tsv").read_bytes())
    path = folder / "clitics.mcuf"
    path.write_text(CLITICS + TOY.read_text(encoding="utf-8"), encoding="utf-8")
    dpm.load(path)
    return path


@pytest.fixture(scope="module")
def toy(path):
    return dpm.load(path)


def forms(grammar, root, category, **options):
    return [result.form for result in grammar.generate(root, category, **options)]


def analyses(grammar, word, **options):
    return [(result.root, result.category) for result in grammar.parse(word, **options)]


@pytest.mark.parametrize(
    ("root", "category", "form"),
    [
        ("k.t.b", "past&pl", "katbi"),
        ("k.t.b", "wa&past&pl", "wakatbi"),
        ("k.t.b", "past pl al wa", "waalkatbi"),
        ("t.k.b", "wa+al+past+pl", "waattakbi"),
        ("k.t.b", "wa&future&sg", "umiktev"),
        ("k.t.b", "na&past&pl", "katbena"),
        ("k.t.b", "wa&na&ki&past", "wakatbenaki"),
    ],
)
def test_the_first_joint_that_fits_writes_a_clitic(toy, root, category, form):
    assert forms(toy, root, category) == [form]


def test_a_later_joint_with_the_same_edge_is_read_but_no_other(toy):
    assert [result.form for result in toy.parse("wamiktev")] == ["umiktev"]
    assert not any(label_of(result).clitics for result in toy.parse("altakbi"))


def test_a_category_takes_no_more_clitics_than_it_demands(toy):
    assert forms(toy, "k.t.b", "~wa&past&pl") == ["katbi"]
    assert forms(toy, "k.t.b", "(wa;al)&past&pl") == ["wakatbi", "alkatbi"]
    assert forms(toy, "k.t.b", "wa&past&pl;future&sg") == ["miktev", "wakatbi"]
    assert forms(toy, "k.t.b", "wa&past&pl;wa&al&past&pl") == ["wakatbi", "waalkatbi"]
    with pytest.raises(dpm.InputError, match="'al' and 'future' exclude each other"):
        toy.generate("k.t.b", "al&future")


def test_a_clitic_needs_its_host(toy):
    assert analyses(toy, "alkatbi") == [("k.t.b", "al&past&pl")]
    assert analyses(toy, "almiktev", guesses="none") == []


def test_a_lemma_has_no_clitics(toy):
    (result,) = toy.parse("wakatbi")
    assert forms(toy, None, "wa&past&pl", lemma=result.lemma) == ["wakatbi"]
    assert toy.generate(lemma="wa" + result.lemma) == []


@pytest.mark.parametrize("engine", ENGINES)
def test_every_word_parses_back_alike_in_every_engine(path, toy, engine):
    other = dpm.load(path, engine=engine)
    session_of(other).native = None
    clusters = session_of(toy).resources.profile.clitics.clusters
    for cluster, root, spelling in itertools.product(clusters, ["k.t.b", "t.ʔ.m"], toy.spellings):
        results = toy.generate(root, "&".join(cluster.tags), spelling=spelling)
        assert results == other.generate(root, "&".join(cluster.tags), spelling=spelling) != []
        for result in results if engine == "compiled" else results[:1]:
            found = other.parse(result.form, guesses="all")
            assert [(r, label_of(r)) for r in found] == [
                (r, label_of(r)) for r in toy.parse(result.form, guesses="all")
            ]
            held = [r for r in found if label_of(r).clitics == cluster.tags]
            assert any(label_of(r).cells & label_of(result).cells for r in held), result


def test_the_extension_answers_words_with_clitics(toy):
    session = session_of(toy)
    if not session.native:
        pytest.skip("the extension is not built")
    (marked,) = forms(toy, "k.t.b", "wa&al&past&pl", spelling="script")
    for word in ("wakatbenaki", "waattakbi", marked):
        for spelling in (None, *toy.spellings):
            expected = session.parser.parse(word, spelling, "fallback")
            assert session.native.parse(word, spelling, "fallback") == expected != []


def test_a_word_is_cut_into_its_pieces(toy):
    pieces = session_of(toy).parser.pieces("Wakatbenaki", toy.parse("wakatbenaki")[0])
    assert [(piece.text, piece.clitic and piece.clitic.gloss) for piece in pieces] == [
        *[("Wa", "and"), ("katbe", None), ("na", "us"), ("ki", "too")]
    ]


def test_tags_go_from_parse_to_generate(path):
    line = run("parse", "-g", path, "--format", "flookup", "wakatbi").stdout.split()[1]
    assert line == "k.t.b+wa+past+pl"
    assert run("generate", "-g", path, "--format", "flookup", line).stdout.split()[1] == "wakatbi"


def test_a_table_tests_clitics_apart_from_their_hosts(path, write):
    rows = "root\tcategory\tform\nk.t.b\tpast&pl\tkatbi\nk.t.b\twa&past&pl\twakatbi\n"
    assert run("test", "-g", path, write(rows, "good.tsv")).exit_code == 0
    failed = run("test", "-g", path, write(rows.replace("wa&", ""), "bad.tsv"))
    assert failed.exit_code == 1 and "missing wakatbi" in failed.stdout


@pytest.mark.parametrize("command", ["paradigm", "explain"])
def test_other_commands_refuse_a_clitic(path, command):
    done = run(command, "-g", path, "k.t.b", "wa&past")
    assert done.exit_code == 2 and "'wa' is a clitic" in done.stderr


def test_without_clusters_each_clitic_stands_alone_under_its_name(write):
    write(TOY.with_suffix(".tsv").read_text(encoding="utf-8"), "toy.tsv")
    text = TOY.read_text(encoding="utf-8") + "clitic = que | ne. :- enclitic(que, 'and')."
    assert forms(dpm.load(write(text), engine="search"), "k.t.b", "que&past&pl") == ["katbique"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (":- proclitic(past, 'x').", "'past' is no type of clitic"),
        (":- proclitic(wa, 'x').", "'wa' overlaps 'wa'"),
        (":- clitics(rows).", "undefined relation 'rows/1'"),
        (":- clitics(row). row([wa, past]) := past.", "no clitic"),
        (":- clitics(row). row([wa]) := past. row([wa | Rest]) := row(Rest).", "too many"),
        ("sound('', _) := wa.", "gives a clitic no text"),
        ("sound('k', 'k') := wa.", "writes nothing"),
    ],
)
def test_mistakes_are_named(write, text, message):
    start = TOY.read_text(encoding="utf-8") + "clitic = wa | al. :- proclitic(wa, 'and').\n"
    write("root\tcategory\n", "toy.tsv")
    with pytest.raises(dpm.GrammarError, match=message):
        dpm.load(write(start + text), engine="search")
