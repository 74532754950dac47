"""The splits behind the figures for `dpm learn`. The rows here are made up."""

from benchmarks import learning


def test_every_fifth_row_is_set_aside():
    rest, aside = learning.set_aside(list("abcdefghijk"))
    assert ("".join(rest), "".join(aside)) == ("abcdfghik", "ej")


def test_five_forms_of_each_verb_are_seen():
    rows = [[root, f"{b}&c{n}"] for root in "xy" for b in ("b1", "b3") for n in range(7)]
    seen, others = learning.five_of_each(rows)
    assert sorted(seen + others) == rows
    assert sorted(root + category[:2] for root, category in others) == sorted(
        ["xb1", "xb3", "yb1", "yb3"] * 2
    )
