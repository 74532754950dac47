"""Sets of cells against plain bit sets, on random families."""

import itertools
import pickle
import random

import pytest

import dpm
from dpm import cells as diagrams
from dpm.bits import lowest, members, union
from dpm.cell_parts import runs
from dpm.cell_tables import StoredCells, rows_of, sharing
from dpm.cells import are_disjoint, choices_in, each_cell, first, first_alone, has, last
from dpm.lookup.results import label_of

SEEDS = range(25)
WORDS = """
:- include('prosody').
:- paradigm(form).
segment = vowel | consonant.  vowel = a | i.  consonant = t | k.
syllabic := vowel.  nonsyllabic := consonant.  shape := self:seg:segment.
form(Root, Category) := word & cat:Category & segments(Root, end).
"""


class PlainFamily:
    """A random family, with its cells listed one by one and a bit for each."""

    def __init__(self, rng):
        self.rng, self.lines, self.parents = rng, [], {}
        self.cells, names = [{"categories"}], ["categories"]
        for number in range(rng.randint(2, 6)):
            parent = rng.choice(["categories", *names[-3:]])
            if len(names) > 4 and rng.random() < 0.25:
                parent = self._alias(f"where{number}", rng.sample(names[1:], 2))
            new = [f"{letter}{number}" for letter in "wxyz"[: rng.randint(2, 4)]]
            self.lines.append(f"{parent} = {' | '.join(new)}.")
            self.parents |= dict.fromkeys(new, parent)
            options = ([c | {name} for name in new] if parent in c else [c] for c in self.cells)
            self.cells, names = list(itertools.chain(*options)), names + new
        self.all = (1 << len(self.cells)) - 1
        self.masks = {n: sum(1 << i for i, c in enumerate(self.cells) if n in c) for n in names}
        self.variants = [names[-1]] if rng.random() < 0.4 else []
        self.lines += [f":- variants({name})." for name in self.variants]

    def _alias(self, name, parts):
        self.lines.append(f"{name} = {' ; '.join(parts)}.")
        self.cells = [cell | {name} if cell.intersection(parts) else cell for cell in self.cells]
        return name

    def formula(self, masks, whole, depth=3):
        """One random set: as a text, as bits, and as the operators make it from `masks`."""
        if not depth or self.rng.random() < 0.2:
            name = self.rng.choice(list(self.parents))
            return name, self.masks[name], masks[name]
        (a, a_bits, a_set), (b, b_bits, b_set) = (
            self.formula(masks, whole, depth - 1) for _ in range(2)
        )
        return self.rng.choice(
            [
                (f"({a} ; {b})", a_bits | b_bits, a_set | b_set),
                (f"({a} & {b})", a_bits & b_bits, a_set & b_set),
                (f"({a} & ~{b})", a_bits & ~b_bits, a_set & ~b_set),
                (f"~{a}", self.all & ~a_bits, whole & ~a_set),
            ]
        )

    def _meet(self, names):
        return sum(1 << n for n, cell in enumerate(self.cells) if cell.issuperset(names))

    def _types(self, index):
        return [n for n in self.parents if n in self.cells[index] and n not in self.variants]

    def labels(self, bits):
        """The formula and the cells of each label, found by counting the cells out."""
        varied = members(bits & union(self.masks[name] for name in self.variants))
        rest, found = bits | union(self._meet(self._types(index)) for index in varied), []
        while rest:
            names, before = self._types(lowest(rest)), None
            while names != before:
                before = list(names)
                for name in before[::-1]:
                    wider = self._meet(set(names) - {name})
                    if wider != self._meet(names) and not wider & ~rest:
                        names.remove(name)
            implied = {self.parents[name] for name in names}
            said = [n for n in names if n not in implied and self.masks[n] != self.all]
            found.append(("&".join(said) or "categories", self._meet(names) & bits))
            rest &= ~self._meet(names)
        return found


@pytest.fixture(scope="module", params=SEEDS)
def family(request, tmp_path_factory):
    plain = PlainFamily(random.Random(request.param))
    path = tmp_path_factory.mktemp("cells") / "family.mcuf"
    path.write_text(WORDS + "\n".join(plain.lines))
    plain.grammar = dpm.load(path)
    plain.categories = categories = plain.grammar._session.resources.categories
    plain.numbers = list(each_cell(categories.all))
    plain.sets = [plain.formula(categories.masks, categories.all) for _ in range(20)]
    return plain


def as_bits(family, cells):
    return sum(1 << index for index, cell in enumerate(family.numbers) if has(cells, cell))


def test_the_cells_are_in_the_order_of_their_declaration(family):
    assert family.numbers == sorted(set(family.numbers))
    assert len(family.numbers) == len(family.cells)
    for name, bits in family.masks.items():
        assert as_bits(family, family.categories.masks[name]) == bits


def test_a_set_has_the_cells_of_its_bits(family):
    for _, bits, cells in family.sets:
        listed = [family.numbers[index] for index in members(bits)]
        assert list(each_cell(cells)) == listed
        assert (cells.bit_count(), bool(cells)) == (len(listed), bool(listed))
        assert [cell for run in runs(cells, 5) for cell in each_cell(run)] == listed
        assert all(0 < run.bit_count() <= 5 for run in runs(cells, 5))
        if listed:
            assert (first(cells), last(cells)) == (listed[0], listed[-1])
            assert as_bits(family, first_alone(cells)) == bits & -bits


def test_sets_compare_as_their_bits_do(family):
    for (_, bits, cells), (_, other_bits, other) in itertools.product(family.sets, repeat=2):
        assert (cells == other) == (bits == other_bits) == (len({cells, other}) == 1)
        assert are_disjoint([cells, other]) == (not bits & other_bits)
        if bits & other_bits:
            assert sharing(cells, lambda choice, other=other: int(choice in choices_in(other)))


def test_a_set_comes_back_from_a_file_as_itself(family):
    sets = [cells for _, _, cells in family.sets]
    stored = StoredCells(rows_of(sets).__getitem__)
    assert [stored.cells(n) for n in range(len(sets))] == sets == pickle.loads(pickle.dumps(sets))


def test_labels_are_those_of_the_bits_in_python_and_in_the_extension(family):
    for text, bits, cells in family.sets:
        labels = family.categories.labels(cells)
        assert [(x.formula, as_bits(family, x.cells)) for x in labels] == family.labels(bits), text
        if bits:
            results = family.grammar.generate("t.a", family.categories.formula(cells))
            exact = family.categories.read(family.categories.formula(cells))
            in_order = sorted(family.categories.labels(exact), key=lambda x: (x.order, x.first))
            assert list(map(label_of, results)) == in_order, text


def test_a_sweep_keeps_the_sets_in_use_and_drops_the_rest(family):
    masks = [family.categories.masks[name] for name in family.parents]
    held, lost = masks[0] | masks[-1], diagrams.node(999, [0, 1])
    key = (lost.level, lost.children)
    del lost
    diagrams._nodes.sweep()
    assert masks[0] | masks[-1] is held
    assert key not in diagrams._nodes.known


def test_a_forged_level_is_refused():
    rows = [[2], [], [1 << 31, 2, 1, 1]]
    with pytest.raises(ValueError, match="damaged"):
        StoredCells(rows.__getitem__).cells(0)
