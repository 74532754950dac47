"""The winners as a transducer from roots to texts, in flat arrays that Python and C both read.

The arrays and rows are as in `table_format`.

    states   for each state, and for the end, the number of its first arc
    arcs     the `ArcFields`, and then the row of a text for each spelling
    letters  rows of bits
    cells    the sets of cells; the first holds all
    texts    rows of code points; row 0 is empty

A state's arcs for its next slot are disjoint but for their texts. An arc that ends the word has
the gloss in place of its first text, plus one, or 0.
"""

from __future__ import annotations

from typing import NamedTuple

# An arc's action. COPY + n tests the slot that was read n before the last.
WRITE, FINISH, SLOT, COPY = 0, 1, 2, 3


class ArcFields(NamedTuple):
    """`letters` and `cells` are numbers in the sections of those names."""

    action: int
    letters: int
    cells: int
    target: int


ARC_FIELDS = len(ArcFields._fields)
