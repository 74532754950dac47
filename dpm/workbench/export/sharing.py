"""A large paradigm as a network whose size adds: each affix stands once, behind a flag diacritic.

The tags of a prefix come after the root, so a plain transducer needs a copy of the lexicon for each
choice of prefixes. Here the oracle's transducer is laid over the trie of the listed roots, and an
arc that holds only for some cells sets a flag for each level that decides that:

    0:n 0:i @U.CELLJ.B@  ...  d:d .:0 o:o .:0 w:w  ...  @U.CELLJ.B@ +s1s:0  ...

The word ends in the diagram of all cells, which writes the tags that agree with the flags. So each
cell is an analysis of its own, even where `parse` names several by one shorter category.
"""

from __future__ import annotations

import functools
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from dpm.bits import members, union
from dpm.cell_parts import simplified
from dpm.cells import INSIDE, Cells
from dpm.lookup.resources import Resources
from dpm.lookup.tags import tag, tags
from dpm.morphology.keyboard import composed
from dpm.morphology.lexicon import Trie
from dpm.morphology.regions import Box
from dpm.oracle.cyclic.machines import viable_cells
from dpm.oracle.cyclic.table import COPY, FINISH, SLOT
from dpm.oracle.cyclic.walk import Transition
from dpm.workbench.export.alignment import joins
from dpm.workbench.export.flags import cell_flag
from dpm.workbench.export.paths import PathTree
from dpm.workbench.export.transducer import (
    Network,
    Path,
    paired,
    segment_pairs,
    symbols,
    tag_reader,
)

_START, _END, _TAGS = 0, 1, 2
# Most states are one pair of a path, and cost little.
_STATES_A_STATE = 25


class _Place(NamedTuple):
    """A state of the oracle, after some letters of a root.

    Once the root is `closed`, only those that may be copied are kept. `held` is the last symbol,
    while a combining mark may still join it.
    """

    state: int
    letters: Box
    closed: bool
    held: str


class Sharing:
    """With `guessing` any root will do, and the oracle must have no copies."""

    def __init__(
        self,
        resources: Resources,
        steps: Sequence[Sequence[Transition]],
        spelling: str,
        guessing: bool = False,
    ) -> None:
        self._resources, self._steps, self._guessing = resources, steps, guessing
        self._categories, self._name = resources.categories, spelling
        self._spelling = list(resources.profile.texts).index(spelling)
        arcs = [step for out in steps for step in out]
        self._copied = max(0, *(step.action - COPY + 1 for step in arcs))
        texts = {step.texts[self._spelling] for step in arcs if step.texts}
        self._holds_back = any(map(joins, texts - {""}))
        sources: list[list[tuple[Cells, int]]] = [[] for _ in steps]
        for state, out in enumerate(steps):
            for step in out:
                sources[step.target].append((step.cells, state))
        # The cells that can be at each state. An arc need test only what these leave open.
        self._reached = viable_cells(sources, self._categories.all, [0])
        self._simplified = functools.cache(simplified)
        self._read_tags = tag_reader(resources)
        self._tree = PathTree(3)
        self._numbers: dict[Hashable, int] = {}
        self._agenda: list[tuple[_Place, Trie, int]] = []
        self._tested: set[int] = set()

    def network(self) -> Network:
        """A pair on each arc. State 0 starts and state 1 ends."""
        limits, lexicon = self._resources.limits, self._resources.lexicon
        self._tree.connect(_START, (), self._number(_Place(0, (), False, ""), lexicon.trie))
        for place, trie, number in self._agenda:
            if len(self._tree.network) > _STATES_A_STATE * limits.states:
                raise limits.passed("states", "the export is too large")
            for step in self._steps[place.state]:
                self._take(step, place, trie, number)
        for root in lexicon.irregular:
            self._add_irregular(root)
        self._add_tags()
        return self._tree.network

    def _state(self, key: Hashable) -> tuple[int, bool]:
        """The state for a key, and whether it is new."""
        if new := key not in self._numbers:
            self._numbers[key] = self._tree.new_state()
        return self._numbers[key], new

    def _number(self, place: _Place, trie: Trie) -> int:
        number, new = self._state(place)
        if new:
            self._agenda.append((place, trie, number))
        return number

    def _gate(self, cells: Cells, known: Cells, target: int) -> int:
        """A state that leads to the target for just `cells`, among those that are `known` to be."""
        return self._flagged(self._simplified(cells, known), target)

    def _flagged(self, test: Any, target: int) -> int:
        if test == INSIDE:
            return target
        state, new = self._state(("gate", test, target))
        if new and test:
            self._tested.add(test.level)
            for value, child in enumerate(test.children):
                if child:
                    flag = cell_flag(test.level, value)
                    self._tree.connect(state, ((flag, flag),), self._flagged(child, target))
        return state

    def _take(self, step: Transition, place: _Place, trie: Trie, number: int) -> None:
        known = self._reached[place.state]
        if step.action == FINISH:
            if place.closed:
                self._tree.connect(
                    number, paired("", place.held), self._gate(step.cells, known, _TAGS)
                )
            return
        text = composed(place.held + step.texts[self._spelling])
        held = symbols(text)[-1] if text and self._holds_back else ""
        text, after = text.removesuffix(held), place._replace(state=step.target, held=held)
        if step.action != SLOT:
            if step.action < COPY or place.letters[COPY - 1 - step.action] & step.letters:
                target = self._gate(step.cells, known, self._number(after, trie))
                self._tree.connect(number, paired("", text), target)
            return
        for letter in () if place.closed else members(step.letters):
            if self._guessing or 1 << letter in trie:
                name = self._resources.alphabet.names[letter]
                path = segment_pairs(name, text, bool(place.letters))
                for target in self._after_slot(after, trie, 1 << letter):
                    self._tree.connect(number, path, self._gate(step.cells, known, target))

    def _after_slot(self, place: _Place, trie: Trie, letter: int) -> list[int]:
        """The states in which the root goes on, and in which it has ended."""
        root = (*place.letters, letter)
        closed = place._replace(letters=root[-self._copied :] if self._copied else (), closed=True)
        if self._guessing:
            # All that matters of a guess's letters is that it has some.
            return [self._number(place._replace(letters=(0,)), {}), self._number(closed, {})]
        found, longer = [], trie[letter]
        if longer.keys() - {0}:
            found.append(self._number(place._replace(letters=root), longer))
        if 0 in longer:
            cells = union(entry.cells for entry in self._resources.lexicon.entries[root])
            found.append(self._gate(cells, self._reached[place.state], self._number(closed, {})))
        return found

    def _add_irregular(self, root: Box) -> None:
        resources = self._resources
        for form in resources.lexicon.irregular[root]:
            text = composed(resources.irregular.text(root, form, self._name))
            word = paired(resources.alphabet.show(root), text)
            for label in resources.irregular_labels(root, form, self._categories.words):
                for each in tags(label):
                    self._tree.connect(_START, word + self._tag_pairs(each), _END)

    def _tag_pairs(self, text: str) -> Path:
        return tuple((symbol, "") for symbol in self._read_tags(text))

    def _add_tags(self) -> None:
        categories = self._categories
        words = categories.guessable if self._guessing else categories.words
        for name in categories.parts_of_speech:
            said = "" if name == categories.unsaid else tag(name)
            self._tree.connect(
                _TAGS, self._tag_pairs(said), self._tail(words & categories.masks[name])
            )
        if not categories.parts_of_speech:
            self._tree.connect(_TAGS, (), self._tail(words))

    def _tail(self, cells: Any) -> int:
        """The state from which the tags of each of the cells are written."""
        if cells == INSIDE:
            return _END
        state, new = self._state(("tail", cells))
        for value, child in enumerate(cells.children if new and cells else ()):
            if child:
                flag = cell_flag(cells.level, value)
                path = ((flag, flag),) if cells.level in self._tested else ()
                said = self._tag_pairs(self._said.get((cells.level, value), ""))
                self._tree.connect(state, path + said, self._tail(child))
        return state

    @functools.cached_property
    def _said(self) -> dict[tuple[int, int], str]:
        """The tag of each type that is no class or variant, and that no other implies."""
        categories, scheme = self._categories, self._categories.scheme
        lexical, unsaid = {*scheme.classes, *scheme.variants}, set(categories.parts_of_speech)
        for parent, names in scheme.partitions:
            unsaid.update([parent] if lexical.isdisjoint(names) else names)
        return {
            choice: tag(name)
            for name, choice in categories.choices.items()
            if name not in unsaid and categories.masks[name] != categories.all
        }
