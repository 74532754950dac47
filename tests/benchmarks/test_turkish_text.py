"""The Turkish report counts what it says it counts. The treebank here is made up."""

import dpm
from benchmarks import turkish

TREEBANK = """\
# text = Ali evdeydi, gitti zırt bana.
1 Ali Ali PROPN _ _
2-3 evdeydi _ _ _ _
2 evde ev NOUN _ _
3 ydi i AUX _ _
4 , , PUNCT _ _
5 gitti git VERB _ _
6 zırt zırt X _ _
7 bana bana PRON _ _
"""


def test_written_words_count_but_for_names_and_signs(write):
    head, *lines = TREEBANK.splitlines()
    text = "\n".join([head, *(line.replace(" ", "\t") for line in lines)])
    paths = [write(text, f"{name}.conllu") for name in turkish.TREEBANKS]
    grid = turkish.in_text(dpm.load("turkish"), paths[0].parent)
    assert grid.rows[0][:6] == ["boun", "all", "4", "75.00%", "50.00%", "50.00%"]
    assert sorted(row[2] for row in grid.rows[2:]) == ["0", "8", "8"]
