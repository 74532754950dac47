"""The Arabic score counts what it says it counts. The rows here are made up."""

import unicodedata

from benchmarks import arabic

PERFECT = "V;PFV;MASC;IND;SG;3;ACT"


def test_a_form_counts_only_byte_for_byte_and_in_its_own_part(tmp_path):
    form = "عَل\u0651\u064eمَ"
    lemma, reordered = form[:-1], unicodedata.normalize("NFC", form)
    (tmp_path / "arabic").mkdir()
    rows = f"{lemma}\t{form}\t{PERFECT}\n{lemma}\t{reordered}\t{PERFECT}\n"
    (tmp_path / "arabic" / "verbs.txt").write_text(rows, encoding="utf-8")
    (grid,) = arabic.report(tmp_path)
    scores = ["50.0% of 2", "no rows"][:: 1 if arabic.held_out(lemma) else -1]
    assert grid.rows == [["yes", *scores], ["no", *scores]]


def test_the_order_of_marks_does_not_move_a_lemma_to_the_other_part():
    assert arabic.held_out("عَل\u0651\u064eم") == arabic.held_out("عَل\u064e\u0651م")


def test_without_the_data_there_is_no_table(tmp_path):
    assert not list(arabic.report(tmp_path))
