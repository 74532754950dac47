"""The rows that each paradigm gets from a grammar's tables, all as rows with a root.

Three kinds of row end alike:

    root k.a.t, class in_un     stays as it is
    lemma kat, plural katun     is fitted to that same root and class, by fitting.py
    lemma et, a conjunction     is an irregular form, under a root that only stands in for one
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from dpm.errors import DpmError, InputError, clipped, note
from dpm.language.paradigms import Paradigm
from dpm.language.tables import Headwords, LexiconTable
from dpm.morphology.irregular import FormReader, Texts, is_placeholder, nearest
from dpm.morphology.keyboard import composed, decomposed, named, visible
from dpm.morphology.lexicon import Lexicon, RootRow
from dpm.morphology.regions import Box

if TYPE_CHECKING:
    from dpm.language.kept_fits import KeptFits

_NO_MORE = Headwords()


class TableRows(NamedTuple):
    """The rows of one table for one paradigm, each with its cost and perhaps a remark.

    `doubts` names the rivals of the lemma on a line.
    """

    name: str
    rows: list[RootRow]
    costs: list[int]
    remarks: dict[int, dict[str, Any]]
    faults: list[str]
    doubts: dict[int, str]
    # The lines whose roots were found from their lemmas.
    fitted: set[int]

    @classmethod
    def empty(cls, name: str) -> TableRows:
        return cls(name, [], [], {}, [], {}, set())

    def add(self, line: int, row: list[Any], cost: int, remark: dict[str, Any]) -> None:
        if remark:
            self.remarks[len(self.rows)] = remark
        self.rows.append((line, row))
        self.costs.append(cost)


class Lister:
    """Takes one paradigm's tables in turn. `fits` is asked for only when a row has a lemma."""

    def __init__(self, paradigm: Paradigm, fits: Callable[[], KeptFits]) -> None:
        self._paradigm, self._fits = paradigm, fits
        self._alphabet, self._lexicon = paradigm.resources.alphabet, paradigm.resources.lexicon
        self._cells = functools.cache(self._lexicon.cells_of)
        self._count = 0

    def listing(
        self, table: LexiconTable, rows: list[tuple[int, RootRow]], earlier: Lexicon | None
    ) -> TableRows:
        """`rows` are those of the table that belong here, each with its cost.

        A lemma gives way to a root that `earlier` has in the same part of speech.
        """
        listing = TableRows.empty(table.name)
        if table.borrowed:
            rows = list(self._of_known_speech(table.name, rows))
        add = self._add_plain if self._paradigm.plain else self._add_inflected
        self._by_lemmas = not table.rooted
        self._earlier, self._entries = earlier, dict[str, list[tuple[str, int, str]]]()
        # A row of irregular forms may stand above the entry that it belongs to.
        for regular, more in self._by_lemma(table, rows):
            self._note_entry(regular, more)
        for cost, (line, row) in rows:
            try:
                add(listing, line, list(row), table.more.get(line, _NO_MORE), cost)
            except DpmError as error:
                listing.faults.append(f"{table.name}:{line}: {error}")
        if self._paradigm.plain:
            self._name_lemmas(listing)
        return listing

    def _of_known_speech(
        self, name: str, rows: list[tuple[int, RootRow]]
    ) -> Iterator[tuple[int, RootRow]]:
        """Another tool's parts of speech that the grammar lacks are left out, and each is named."""
        unknown: dict[str, list[int]] = {}
        for cost, (line, (root, speech, *rest)) in rows:
            # A grammar of one paradigm has no type for its part of speech.
            if speech.casefold() == self._paradigm.name not in self._paradigm.names:
                speech = ""
            try:
                self._cells(speech, "")
                yield cost, (line, [root, speech, *rest])
            except InputError:
                unknown.setdefault(speech, []).append(line)
        for speech, lines in unknown.items():
            left = f"its {len(lines):,} rows are" if lines[1:] else "its row is"
            note(
                f"{name}:{lines[0]}: warning: the grammar has no part of speech "
                f"'{clipped(speech)}', so {left} left out"
            )

    def _by_lemma(
        self, table: LexiconTable, rows: list[tuple[int, RootRow]]
    ) -> Iterator[tuple[list[Any], Headwords]]:
        """The regular rows of the lemmas that have irregular rows too."""
        if self._paradigm.plain or not table.more:
            return
        found = [(list(row), table.more[line]) for _, (line, row) in rows if not row[0]]
        found = [
            ([*row[:4], "" if is_placeholder(row[4]) else row[4]], more) for row, more in found
        ]
        irregular = {more.lemma for row, more in found if row[4]}
        yield from ((row, more) for row, more in found if more.lemma in irregular and not row[4])

    def _note_entry(self, row: list[Any], more: Headwords) -> None:
        try:
            fitted = self._fits().fit(more.lemma, row[1], row[2], more.principal_parts)
            entry = (fitted.root, self._cells(row[1], row[2]), row[3])
        except DpmError:
            # The row is read again, and its fault is reported then.
            return
        if fitted.root:
            self._entries.setdefault(more.lemma, []).append(entry)

    def _add_inflected(
        self, listing: TableRows, line: int, row: list[Any], more: Headwords, cost: int
    ) -> None:
        root, category, kind, gloss, irregular = row
        remark: dict[str, Any] = {"origin": more.derived_from} if more.derived_from else {}
        if root or not (more.lemma or self._by_lemmas):
            listing.add(line, row, cost, remark)
            return
        if not more.lemma:
            raise InputError("the row has no lemma")
        if more.form not in ("", more.lemma) and not is_placeholder(more.form):
            note(
                f"{listing.name}:{line}: warning: '{clipped(more.lemma)}' inflects, so its form "
                f"'{clipped(more.form)}' is ignored; put it in 'principal_parts' or 'irregular'"
            )
        if irregular and not is_placeholder(irregular):
            root = self._root_of(more.lemma, category, kind, gloss)
            if not self._gives_way(root, category, kind):
                listing.add(line, [root, *row[1:]], cost, remark)
            return
        fitted = self._fits().fit(more.lemma, category, kind, more.principal_parts)
        if fitted.fault:
            outcome = "" if fitted.root else f"{self._cause(more.lemma)}; the row is left out"
            note(f"{listing.name}:{line}: warning: {fitted.fault}{outcome}")
        if not fitted.root or self._gives_way(fitted.root, category, kind):
            return
        listing.fitted.add(line)
        if fitted.doubt:
            listing.doubts[line] = (
                f"'{more.lemma}' is read as {fitted.root}, but may be {fitted.doubt}"
            )
        if fitted.lemma:
            remark["lemma"] = fitted.lemma
        both = "&".join(f"({formula})" for formula in (kind, fitted.kind) if formula)
        listing.add(line, [fitted.root, category, both, gloss, ""], cost, remark)
        for cells, texts in fitted.irregular:
            within = "&".join(f"({formula})" for formula in (category, both) if formula)
            listing.add(line, [fitted.root, cells, within, gloss, self._texts(texts)], cost, remark)

    def _cause(self, lemma: str) -> str:
        """Why a lemma fits nothing, where its letters show it."""
        stranger = self._paradigm.unstocked.parser.stranger(lemma.lower())
        if stranger == ".":
            return ", and a root belongs in a column 'root'"
        return f", since {named(stranger)} is in no spelling" if stranger else ""

    def _gives_way(self, root: str, category: str, kind: str) -> bool:
        box: Box = self._alphabet.read(root) if self._earlier else ()
        if self._earlier is None or box not in self._earlier.entries:
            return False
        return bool(
            self._earlier.cells(box) & self._paradigm.speech_of(self._cells(category, kind))
        )

    def _root_of(self, lemma: str, category: str, kind: str, gloss: str) -> str:
        """That of the lemma's own row in the same table, or else the likeliest."""
        cells = self._cells(category, kind)
        entries = [entry for entry in self._entries.get(lemma, ()) if entry[1] & cells]
        if entries:
            return min(entries, key=lambda entry: entry[2] != gloss)[0]
        names = self._paradigm.categories.parts_of_speech
        speech = ";".join(n for n in names if self._paradigm.categories.masks[n] & cells)
        fitted = self._fits().fit(lemma, speech, "")
        if not fitted.root:
            raise InputError(f"{fitted.fault}; give the row a root")
        return fitted.root

    def _texts(self, texts: dict[str, str]) -> Texts:
        """A text under the name '' is in the spelling that has most of its characters."""
        characters, found = self._lexicon.characters, {n: decomposed(t) for n, t in texts.items()}
        if bare := found.pop("", None):
            printed = self._paradigm.resources.spellings
            found.setdefault(nearest(bare, printed, characters), bare)
        return tuple((name, found[name]) for name in characters if name in found)

    def _add_plain(
        self, listing: TableRows, line: int, row: list[Any], more: Headwords, cost: int
    ) -> None:
        lemma = visible(more.lemma or row[0])
        if not lemma:
            raise InputError("the row has no lemma")
        self._cells(row[1], row[2])
        written = more.form or row[4]
        if more.principal_parts:
            note(
                f"{listing.name}:{line}: warning: '{clipped(lemma)}' does not inflect, so its "
                "principal parts are ignored; give each form a row"
            )
        if more.spelled:
            forms = [self._texts({"": more.form} | dict(more.spelled))]
        elif written and not is_placeholder(written):
            forms = FormReader(self._lexicon.characters).forms(written)
        else:
            forms = [self._texts({"": lemma})]
        if not forms:
            raise InputError(f"'{clipped(written)}' is no form")
        for texts in forms:
            root = self._alphabet.show(self._paradigm.stand_in(self._count))
            remark = {"root": lemma} | ({"origin": more.derived_from} if more.derived_from else {})
            listing.add(line, [root, *row[1:4], texts], cost, remark)
            self._count += 1

    def _name_lemmas(self, listing: TableRows) -> None:
        """A lemma is spelled as the row that has it as its form, in its part of speech if any."""
        spelled: dict[str, list[tuple[int, dict[str, str]]]] = {}
        speech = [self._paradigm.speech_of(self._cells(*row[1:3])) for _, row in listing.rows]
        for number, (_, row) in enumerate(listing.rows):
            texts = {name: composed(text) for name, text in row[4]}
            if (lemma := listing.remarks[number]["root"]) in texts.values():
                spelled.setdefault(lemma, []).append((number, texts))
        for number, remark in listing.remarks.items():
            rows = spelled.get(remark["root"], [(number, {})])
            best = min(rows, key=lambda r: (r[0] != number, speech[r[0]] != speech[number]))
            remark["lemma"] = best[1]
