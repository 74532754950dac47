"""The lexicon, apart from the oracle: it only narrows the category and supplies a gloss."""

from __future__ import annotations

import bisect
import functools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from dpm.bits import union
from dpm.errors import DpmError, FileError, InputError, clipped, note, several
from dpm.limits import Limits
from dpm.morphology.alphabet import Alphabet
from dpm.morphology.categories import Categories
from dpm.morphology.irregular import Entry as Entry
from dpm.morphology.irregular import FormReader, Irregular, Texts, is_remark, only_flags, settle
from dpm.morphology.likely_roots import allowed_parts
from dpm.morphology.profile import UNKNOWN, Branch
from dpm.morphology.regions import Box, roots_in, size
from dpm.morphology.tables.rows import Advice, Row, read_rows

# Up to this many roots, trying each is quicker than walking the prefixes of the listed ones.
_FEW_ROOTS = 256
_new = tuple.__new__

# A row's line, with its root, category, class, gloss, and irregular form as text or as `Texts`.
RootRow = tuple[int, Sequence[Any]]


# The listed roots by their letters, each as a bit. The key 0 says that a root ends here.
Trie = dict[int, "Trie"]


def trie_of(roots: Iterable[Box]) -> Trie:
    start: Trie = {}
    for root in roots:
        node = start
        for letter in (*root, 0):
            node = node.get(letter) or node.setdefault(letter, {})
    return start


def starts_within(trie: Trie, box: Sequence[int]) -> Iterator[tuple[Box, Trie]]:
    """The beginnings of listed roots that lie in a box."""
    agenda: list[tuple[Box, Trie]] = [((), trie)]
    while agenda:
        start, node = agenda.pop()
        if len(start) == len(box):
            yield start, node
        else:
            agenda += [((*start, bit), node[bit]) for bit in node if bit & box[len(start)]]


def read_entries(
    text: str, name: str, faults: list[str] | None = None, advice: Advice | None = None
) -> Iterator[Row]:
    """Each row's line, with its root, category, class, gloss and irregular form."""
    optional = ("category", "class", "gloss", "irregular")
    return read_rows(text, name, ("root",), optional, faults, advice)


def _line_of(fault: str) -> int:
    found = re.match(r":([0-9]+):", fault)
    return int(found[1]) if found else 0


class Lexicon:
    """`entries` lack the cells that `irregular` forms block, so one may have no cell left.

    `characters` are those of each spelling.
    """

    def __init__(
        self,
        alphabet: Alphabet,
        categories: Categories,
        limits: Limits,
        characters: Mapping[str, frozenset[str]],
    ) -> None:
        self._alphabet, self._categories, self._limits = alphabet, categories, limits
        self.characters = characters
        self.entries, self.irregular, self.written, self.size = {}, {}, {}, 0
        self._rows: dict[Box, list[Irregular]] = {}
        self._guessable: list[Branch] = []

    def defer(self, fill: Callable[[Lexicon], None]) -> None:
        """Have `fill` add its tables only when the contents are first asked for."""
        start = {root: tuple(entries) for root, entries in self.entries.items()}
        count = self.size

        # A lexicon of its own is filled, so that no thread sees half of the tables.
        def filled() -> Lexicon:
            whole = Lexicon(self._alphabet, self._categories, self._limits, self.characters)
            whole.entries, whole.size = {root: [*found] for root, found in start.items()}, count
            fill(whole)
            return whole

        self._filled = functools.cache(filled)
        del self.entries, self.irregular, self.written, self.size

    # Only a deferred lexicon gets as far as these.
    @functools.cached_property
    def entries(self) -> dict[Box, list[Entry]]:
        return self._filled().entries

    @functools.cached_property
    def irregular(self) -> dict[Box, list[Irregular]]:
        return self._filled().irregular

    @functools.cached_property
    def written(self) -> dict[Box, list[Entry]]:
        """For the roots with irregular forms, both kinds of row as they were written."""
        return self._filled().written

    @functools.cached_property
    def size(self) -> int:
        return self._filled().size

    def add(self, root: Box, cells: int, gloss: str | None) -> None:
        self.entries.setdefault(root, []).append(Entry(self.size, cells, gloss))
        self.size += 1

    def add_branches(self, branches: Iterable[Branch]) -> None:
        for branch in branches:
            if branch.gloss == UNKNOWN:
                self._guessable.append(branch)
            elif size(branch.box) > self._limits.candidates:
                raise self._limits.passed("candidates", "a lexicon clause has too many roots")
            else:
                for root in roots_in(branch.box):
                    self.add(root, branch.cells, branch.gloss)

    def add_table(self, text: str, name: str) -> None:
        faults: list[str] = []
        self.add_rows(read_entries(text, name, faults, self.advice), name, faults)

    def add_rows(self, rows: Iterable[RootRow], name: str, faults: list[str]) -> None:
        """Each row takes the next order. `faults` are raised together with the rows' own."""
        cells_of, entries = functools.cache(self.cells_of), self.entries
        listed: dict[str, list[Entry]] = {}
        forms: list[tuple[int, str, Entry, str | Texts]] = []
        # A later table may hold entries that an earlier one's forms block.
        entries.update(self.written)
        # Every lookup starts with this loop, so it makes as few calls as it can.
        for order, (line, (root, category, kind, gloss, form)) in enumerate(rows, self.size):
            try:
                entry = _new(Entry, (order, cells_of(category, kind), gloss or None))
                if root not in listed:
                    box, doubt = self._root(root)
                    listed[root] = entries.setdefault(box, [])
                    if doubt:
                        note(f"{name}:{line}: warning: {doubt}")
                if form:
                    forms.append((line, root, entry, form))
                else:
                    listed[root].append(entry)
            except DpmError as error:
                faults.append(f"{name}:{line}: {error}")
            self.size = order + 1
        self._add_forms(forms, name)
        if faults:
            # Some were found when the table was read, before these.
            faults.sort(key=lambda fault: _line_of(fault.removeprefix(name)))
            raise FileError(several(faults, name))

    def advice(self, column: str, values: set[str]) -> str | None:
        if column == "form":
            return "a form that replaces the regular one belongs in a column 'irregular'"
        types = 0
        for value in values:
            words = re.findall(r"[^\s&;~(),+']+", value.casefold())
            types += bool(words) and self._type_names.issuperset(words)
        if 2 * types > len(values):
            return "it holds types, which belong in a column 'category' or 'class'"
        return None

    @functools.cached_property
    def _type_names(self) -> frozenset[str]:
        return frozenset(map(str.casefold, self._categories.masks))

    def _add_forms(self, rows: list[tuple[int, str, Entry, str | Texts]], name: str) -> None:
        if flags := only_flags(cell for *_, cell in rows if isinstance(cell, str)):
            note(
                f"{name}:{rows[0][0]}: warning: the column 'irregular' holds only yes or no, so it "
                "is ignored; it is meant for the forms themselves"
            )
        reader = FormReader(self.characters)
        for line, typed, entry, cell in rows:
            root, _ = self._root(typed)
            try:
                if isinstance(cell, str) and not flags and is_remark(cell):
                    named = f"{next(iter(self.characters))}={cell}"
                    raise InputError(f"'{cell}' looks like a note (as a form, write {named})")
                forms = [cell] if isinstance(cell, tuple) else [] if flags else reader.forms(cell)
            except InputError as error:
                # The column may hold notes.
                note(f"{name}:{line}: warning: {error}; the row is read as a regular one")
                forms = []
            if forms and isinstance(cell, str) and self._is_whole_word(entry.cells):
                note(
                    f"{name}:{line}: warning: '{clipped(cell)}' becomes the form of every cell of "
                    f"{clipped(typed)}; name its cells in the column 'category'"
                )
            if forms:
                found = self._rows.setdefault(root, [])
                found += [Irregular(entry, texts, (name, line)) for texts in forms]
            else:
                bisect.insort(self.entries[root], entry)
        for root, found in self._rows.items():
            written = self.written[root] = self.entries[root]
            self.entries[root], self.irregular[root] = settle(written, found, self._categories)

    def _is_whole_word(self, cells: int) -> bool:
        """Whether a row's category says no more than which word is meant."""
        categories = self._categories
        cited = cells & (categories.scheme.citation or categories.all)
        if not cited:
            return False
        label = categories.labels(cited, categories.all)[0]
        own = categories.lexeme(label.first) & categories.words
        for name in categories.types_of(label.first):
            if name in categories.scheme.classes or name in categories.parts_of_speech:
                own &= categories.masks[name] | ~categories.masks[categories.parents[name]]
        return not own & ~cells and categories.count(own) > 1

    def cells(self, root: Box) -> int:
        """The cells that a listed root has a regular entry or an irregular form for."""
        entries = [*self.entries[root], *(form.entry for form in self.irregular.get(root, ()))]
        return union([entry.cells for entry in entries])

    def _root(self, typed: str) -> tuple[Box, str | None]:
        root, doubt = self._alphabet.read_listed(typed)
        if sum(map(int.bit_count, root)) > len(root):
            show, first = self._alphabet.show, next(roots_in(root))
            raise InputError(f"the root {show(root)} is open; choose one, as in {show(first)}")
        return root, doubt

    def cells_of(self, category: str, kind: str) -> int:
        cells = self._categories.of_row(category, kind)
        if not cells:
            raise InputError(f"the category '{category}' and the class '{kind}' exclude each other")
        return cells

    def within(self, box: Box) -> list[Box]:
        """The listed roots in a box."""
        count = size(box)
        if count <= _FEW_ROOTS:
            return [r for r in ([box] if count == 1 else roots_in(box)) if r in self.entries]
        return sorted(root for root, node in starts_within(self.trie, box) if 0 in node)

    @functools.cached_property
    def trie(self) -> Trie:
        """Ask for it only once all entries are in."""
        return trie_of(self.entries)

    def neighbours(self, box: Box, cells: int) -> list[Box]:
        """The roots, listed in some of the cells, with another last segment or one more."""
        ends = ((*box[:-1], self._alphabet.any & ~box[-1]), (*box, self._alphabet.any))
        found = [root for end in ends for root in self.within(end)]
        found = [root for root in found if self.cells(root) & cells]
        return sorted(found, key=lambda root: self.entries[root][0].order)

    @property
    def guesses_freely(self) -> bool:
        return not self._guessable

    def guessable(self, box: Box, cells: int) -> Iterator[tuple[Box, int]]:
        """The parts of a box that the lexicon relation's 'UNKNOWN' branches allow."""
        return allowed_parts(self._guessable or None, box, cells)
