"""`dpm export`, compiled by the real foma and HFST."""

import re

import pytest

import dpm
from dpm.lookup.tags import tag, tags
from dpm.morphology.formulas import quote
from tests.support import TOY, copy_toy, run


def analyses(grammar, roots, spelling=None):
    """What dpm's parser says of each form of the roots."""
    forms = {r.form for root in roots for r in grammar.generate(root, spelling=spelling)}
    results = (r for form in forms for r in grammar.parse(form, guesses="none"))
    return sorted({(r.root + text, r.form) for r in results for text in tags(r._label)})


@pytest.mark.parametrize("spelling", ["sound", "script"])
def test_the_peers_agree_with_dpm(peer, write, spelling):
    more = write("root\tcategory\tgloss\nk.t.b\tpast\tscribble\nts.t.s\tfuture\t\n", "more.tsv")
    roots = ["k.t.b", "k.ʔ.b", "s.m.k", "ts.t.s"]
    expected = analyses(dpm.load(TOY, lexicons=[more]), roots, spelling)
    assert len(expected) == 12
    assert peer(expected, TOY, "--lexicon", more, "--spelling", spelling) == (expected, expected)


@pytest.mark.parametrize("odd", ["0!%:;#<>\"'\\?@{}^", "+past", "q\u0323\u0303גָּ", "x y", "@0@"])
def test_text_stays_text(peer, write, tmp_path, request, odd):
    path = copy_toy(tmp_path)
    write(path.read_text("utf-8") + f"sound({quote(odd)}) := self:seg:t.\n", path.name)
    write('root\tcategory\tgloss\nk.t.b\tpast\t"a ;\nEND ! b"\n', "toy.tsv")
    expected = analyses(dpm.load(path), ["k.t.b"])
    assert len(expected) == 2
    if " " in odd and "att" in request.node.name:
        result = run("export", path, "--format", "att")
        assert (result.exit_code, result.stdout) == (2, "")
        assert "holds a space" in result.stderr
    else:
        assert peer(expected, path) == (expected, expected)


def test_tags_with_odd_names_are_spelled_out(peer, write, tmp_path):
    path = copy_toy(tmp_path)
    write(re.sub(r"\bpl\b", "'+sg:0'", path.read_text("utf-8")), path.name)
    expected = analyses(dpm.load(path), ["k.t.b"])
    assert ("k.t.b+past+'+sg:0'", "katbi") in expected
    assert peer(expected, path) == (expected, expected)


def test_lexc_aligns_each_segment_with_its_letter():
    lines = run("export", TOY).stdout.splitlines()
    assert lines[:5] == ["Multichar_Symbols", "+future", "+past", "+pl", "+sg"]
    assert "00k.t.b:mik0tev Endings3 ; ! write" in lines


def test_no_lexicon_leaves_only_the_given_entries(write):
    more = write("root\tcategory\nt.k.m\tpast&sg\n", "more.tsv")
    assert run("export", TOY, "--no-lexicon", "--lexicon", more).stdout.endswith(
        "LEXICON Root\nt.k.m:takem Endings1 ;\n\nLEXICON Endings1\n+past+sg:00 # ;\n"
    )


def test_an_empty_lexicon_is_refused():
    result = run("export", TOY, "--no-lexicon")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "the lexicon is empty" in result.stderr


def test_a_lexicon_without_forms_is_reported(write):
    result = run(
        "export", TOY, "--no-lexicon", "--lexicon", write("root,category\nk.t,sg", "a.csv")
    )
    assert (result.exit_code, result.stdout) == (1, "")
    assert "no entry of the lexicon has a form" in result.stderr


def test_a_tag_is_quoted_only_if_it_would_not_read_back():
    assert [tag(name) for name in ("past", "3Sg", "+hon")] == ["+past", "+3Sg", "+'+hon'"]


def test_a_segment_may_be_a_combining_mark(peer, write, tmp_path):
    path = copy_toy(tmp_path)
    write(path.read_text("utf-8").replace("| ts |", "| ts | '\u0323' |"), path.name)
    write("root\nk.\u0323.b\n", "toy.tsv")
    expected = analyses(dpm.load(path), ["k.\u0323.b"])
    assert len(expected) == 4
    assert peer(expected, path) == (expected, expected)
