"""The Hebrew lexicon: its shape, and verbs whose class or binyanim are easy to get wrong."""

import csv
import re
from collections import Counter

import pytest

from tests.support import ROOT

with (ROOT / "grammars" / "hebrew" / "verbs.tsv").open(encoding="utf-8", newline="") as table:
    ROWS = list(csv.DictReader(table, delimiter="\t"))
VERBS = {(row["root"], row["category"][:2]) for row in ROWS}
HE = "third&sg&masc"


def test_it_lists_thousands_of_verbs():
    assert len(VERBS) >= 3000


def test_no_row_is_repeated():
    rows = Counter((row["root"], row["category"], row["class"]) for row in ROWS)
    assert [row for row, count in rows.items() if count > 1] == []


def test_every_row_has_a_binyan_a_class_and_a_plain_gloss():
    def sound(row):
        gloss = re.fullmatch(r"(?!to )[a-z][a-z' -]*[a-z]", row["gloss"])
        return gloss and row["class"] and re.match(r"b[1-7]($|&)", row["category"])

    assert [row for row in ROWS if not sound(row)] == []


def test_every_verb_has_a_citation_form(hebrew):
    silent = [v for v in sorted(VERBS) if not hebrew.generate(v[0], f"{v[1]}&past&{HE}")]
    assert silent == []


@pytest.mark.parametrize(
    ("root", "binyan", "future"),
    [
        ("g.m.r", "b1", "jigmor"),
        ("l.m.d", "b1", "jilmad"),
        ("ʃ.k.b", "b1", "jiʃkav"),
        ("n.p.l", "b1", "jipol"),
        ("n.ṭ.h", "b1", "jite"),
        ("ʔ.k.l", "b1", "joχal"),
        ("j.ʃ.n", "b1", "jiʃan"),
        ("j.ts.g", "b5", "jatsig"),
        ("n.m.k", "b5", "janmiχ"),
        ("k.l.l", "b5", "jaχlil"),
        ("r.w.ħ", "b5", "jarviaχ"),
        ("p.l.r.ṭ.ṭ", "b3", "jeflartet"),
    ],
)
def test_the_class_selects_the_future(hebrew, root, binyan, future):
    first = hebrew.generate(root, f"{binyan}&fut&{HE}")[0]
    assert (first.form, first.known) == (future, True)


@pytest.mark.parametrize(
    ("word", "root", "gloss"),
    [
        ("jigmeru", "g.m.r", "finish"),
        ("jigamru", "g.m.r", "be finished"),
        ("nodedim", "n.d.d", "wander"),
        ("hiʃtameʃ", "ʃ.m.ʃ", "use"),
        ("hizdakef", "z.q.p", "stand up straight"),
        ("miχʃev", "m.ħ.ʃ.b", "computerize"),
        ("titni", "n.t.n", "give"),
        ("telχi", "h.l.k", "go"),
        ("tiknu", "q.n.h", "buy"),
        ("אמר", "ʔ.m.r", "say"),
        ("עבר", "ʕ.b.r", "pass"),
    ],
)
def test_the_commonest_reading_comes_first(hebrew, word, root, gloss):
    first = hebrew.parse(word)[0]
    assert (first.root, first.gloss) == (root, gloss)


def test_a_root_has_all_its_binyanim(hebrew):
    forms = [result.form for result in hebrew.generate("k.t.b", f"past&{HE}")]
    assert set(forms) == {"katav", "niχtav", "kitev", "kutav", "hiχtiv", "huχtav", "hitkatev"}
