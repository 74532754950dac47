"""The type algebra, against plain sets."""

import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dpm import GrammarError, InputError
from dpm.bits import union
from dpm.limits import Limits
from dpm.mcuf.program import Program
from dpm.mcuf.types import least
from dpm.morphology.categories import Categories, Scheme

DECLARATIONS = """
finite = sg | pl.
verb = finite | infinitive.
verb = b1 | b2 | b3.
finite = past | fut.
marked_cell = fut & pl & ~b3.
marked_cell = plain | formal.
"""
FINITE = itertools.product(("b1", "b2", "b3"), ("sg", "pl"), ("past", "fut"))
CELLS = [frozenset({"verb", binyan, "infinitive"}) for binyan in ("b1", "b2", "b3")] + [
    frozenset({"verb", "finite", *cell, *extra})
    for cell in FINITE
    for extra in (
        [("marked_cell", "plain"), ("marked_cell", "formal")]
        if cell[1:] == ("pl", "fut") and cell[0] != "b3"
        else [()]
    )
]
NAMES = sorted(frozenset.union(*CELLS))

formulas = st.recursive(
    st.sampled_from(NAMES).map(lambda name: (name, {cell for cell in CELLS if name in cell})),
    lambda inner: st.one_of(
        inner.map(lambda a: (f"~{a[0]}", set(CELLS) - a[1])),
        st.tuples(inner, inner).map(lambda p: (f"({p[0][0]} & {p[1][0]})", p[0][1] & p[1][1])),
        st.tuples(inner, inner).map(lambda p: (f"({p[0][0]} ; {p[1][0]})", p[0][1] | p[1][1])),
    ),
    max_leaves=8,
)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("types") / "types.mcuf"
    path.write_text(DECLARATIONS)
    return str(path)


@pytest.fixture(scope="module")
def categories(path):
    (family,) = Program(path).checked().types.families
    partitions = [(parent, list(members)) for parent, members in family.partitions]
    masks = {name: condition & family.whole for name, condition in family.conditions.items()}
    return Categories(
        Scheme("verb", masks, partitions, family.levels, [], [], 0, 0, [], []), Limits()
    )


def each_minimal(mask):
    while mask:
        yield least(mask)
        mask &= ~least(mask)


def as_cells(mask, masks):
    return {frozenset(name for name in NAMES if masks[name] & one) for one in each_minimal(mask)}


def test_partitions_cross_classify(categories):
    assert as_cells(categories.all, categories.masks) == set(CELLS)
    assert categories.all.bit_count() == len(CELLS) == 17


@seeded
@given(formulas)
def test_a_formula_in_a_grammar_denotes_its_set(path, formula):
    text, expected = formula
    program = Program(path)
    try:
        mask = program.goal(text).clauses[0].body.mask
    except GrammarError as error:
        assert "nothing satisfies" in str(error)
        assert not expected or "&" in text or "~" in text
    else:
        assert as_cells(mask, program.types.masks) == expected != set()
        assert program.goal(program.types.describe(mask)).clauses[0].body.mask == mask


@seeded
@given(formulas)
def test_a_typed_category_denotes_its_set(categories, formula):
    text, expected = formula
    try:
        cells = categories.read(text)
    except InputError as error:
        assert "exclude each other" in str(error) or "nothing is" in str(error)
    else:
        assert as_cells(cells, categories.masks) == expected


@seeded
@given(st.integers(1, 2 ** len(CELLS) - 1))
def test_labels_denote_exactly_their_cells(categories, bits):
    cells = union(one for n, one in enumerate(each_minimal(categories.all)) if bits >> n & 1)
    labels = categories.labels(cells)
    assert [categories.read(label.formula) for label in labels] == [x.cells for x in labels]
    assert union(label.cells for label in labels) == cells
    assert sum(label.cells.bit_count() for label in labels) == bits.bit_count()


def test_a_label_is_short(categories):
    assert categories.formula(categories.read("finite & b1 & fut & (sg ; pl)")) == "b1&fut"


def test_a_type_may_stand_in_two_partitions(write):
    text = """
    segment = stop | fricative.  segment = labial | dental.
    stop = p | t.  fricative = f | s.  labial = p | f.  dental = t | s.
    """
    masks = Program(str(write(text))).checked().types.masks
    assert masks["segment"].bit_count() == 4
    assert masks["stop"] & masks["labial"] == masks["p"]
