"""The export of a large paradigm, run in the real foma and HFST, against `dpm generate`."""

import pytest

import dpm
from benchmarks.slots import slotted
from dpm.lookup.results import label_of
from dpm.lookup.tags import tags
from dpm.workbench.export import guesser
from tests.support import run

CLASSES = """
:- classes(plain, doubling).
categories = plain | doubling.
:- spelling(marked).
marked('\u0301') := is(k) & left:is(a).
"""
DOUBLING = """
stem(Root, More) := cat:plain & segments(Root, More).
stem(Root & [First | _], More) := cat:doubling & segments([First, o], segments(Root, More)).
"""
LEXICON = """root\tcategory\tclass\tirregular
t.a\t\tplain
t.a.k\t\tdoubling
p.i\ts0_1\tplain
t.a\ts0_0&s1_0&s2_0&s3_0&s4_1\tplain\tlool
"""


def without_zeros(text):
    """hfst-lexc spoils a tag that holds one."""
    return text.replace("0", "x")


def test_the_shared_export_has_the_forms_of_the_lexicon(peer, write, monkeypatch):
    monkeypatch.setattr(guesser, "_MOST_LISTED_CELLS", 10)
    text = slotted(5, 3, prefixes=2, tangled=True).replace("segments(Root, ", "stem(Root, ")
    path, table = (
        write(without_zeros(text + CLASSES + DOUBLING)),
        write(without_zeros(LEXICON), "roots.tsv"),
    )
    grammar = dpm.load(path, lexicons=table)
    results = [result for root in ("t.a", "t.a.k", "p.i") for result in grammar.generate(root)]
    expected = sorted((r.root + text, r.form) for r in results for text in tags(label_of(r)))
    assert {"lool", "totá"} <= {form for _, form in expected}
    parsed, generated = peer(expected, path, "--lexicon", table, also=["pi", "tak"])
    assert parsed == generated == expected


def test_the_shared_guesser_has_the_forms_of_any_root(peer, write, monkeypatch):
    monkeypatch.setattr(guesser, "_MOST_GUESSED_CELLS", 10)
    path = write(without_zeros(slotted(4, 3, prefixes=2)))
    grammar = dpm.load(path)
    words = {result.form for result in grammar.generate("l.o")}
    results = [result for word in words for result in grammar.parse(word)]
    expected = sorted((r.root + text, r.form) for r in results for text in tags(label_of(r)))
    assert peer(expected, path, "--guesser") == (expected, expected)


@pytest.mark.parametrize("name", ["lexc", "att"])
def test_the_size_of_an_export_adds(write, name):
    table = write("root\nt.a\nt.a.k\np.i\n", "roots.tsv")
    paths = [write(slotted(slots, 4, prefixes=slots // 2), f"{slots}.mcuf") for slots in (7, 14)]
    few, many = (run("export", path, "--lexicon", table, "--format", name).stdout for path in paths)
    assert 0 < len(few) < len(many) < 4 * len(few)
