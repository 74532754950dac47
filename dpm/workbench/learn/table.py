"""Learning a lexicon: its rows, and what there is to say about them."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from dpm.bits import union
from dpm.errors import InputError, LimitError
from dpm.lookup.inflection import Inflector
from dpm.lookup.session import Session
from dpm.morphology.irregular import nearest
from dpm.morphology.keyboard import composed, decomposed
from dpm.morphology.lexemes import Kind
from dpm.morphology.regions import Box, roots_in
from dpm.workbench.learn.ambiguity import Decider
from dpm.workbench.learn.evidence import Attested, Evidence, Headword
from dpm.workbench.learn.fitting import Fit, Fitter, RootStock
from dpm.workbench.render import spreadsheet

_FORMS_SHOWN = 4
# `lemma` and `undecided` are for the reader. A lexicon ignores them.
_COLUMNS = ("root", "category", "class", "gloss", "irregular", "lemma", "undecided")


class Row(NamedTuple):
    root: str
    category: str
    classes: str
    gloss: str = ""
    irregular: str = ""
    lemma: str = ""
    undecided: str = ""


class Learner:
    """Once it has run, `undecided` and `rootless` have the words that are left in doubt."""

    def __init__(self, session: Session) -> None:
        self._resources = resources = session.resources
        self._inflector = inflector = Inflector(session)
        self._kinds = inflector.guesser.kinds
        self._fitter = Fitter(resources, inflector.guesser)
        self._decider = Decider(resources, self._kinds)
        self.evidence = Evidence(session, inflector)
        self.rows: list[Row] = []
        self.explained = self.irregular = 0
        self.undecided: dict[str, str] = {}
        self.rootless: list[str] = []

    def run(self, report: Callable[[int, int], None] = lambda done, total: None) -> None:
        words, taken = self.evidence.words.values(), set(self._resources.lexicon.entries)
        fitted, rootless = [], []
        for done, word in enumerate(words):
            report(done // 2, len(words))
            fitted.append((word, self._fits(word)))
        stock = RootStock(fit for _, fits in fitted for fit in fits)
        for done, (word, fits) in enumerate(fitted, len(words)):
            report(done // 2, len(words))
            for fit in map(stock.preferred, fits):
                self.explained += len(fit.explained)
                self.irregular += len(fit.unexplained)
                if fit.lexeme is None:
                    rootless.append((word, fit))
                else:
                    taken.add(fit.lexeme.root)
                    self._add(word, fit)
        for word, fit in rootless:
            root = word.root or self._stand_in(word.name, taken)
            self.rootless.append(word.name)
            self.rows += self._irregular_rows(word, fit, root, Kind(self._resources.categories.all))

    def _fits(self, word: Headword) -> list[Fit]:
        try:
            return list(self._fitter.fit(word))
        except LimitError as error:
            places = (f"{path}:{line}" for path, line in (form.place for form in word.forms))
            self.evidence.skipped.setdefault(str(error), []).extend(places)
            return []

    def _add(self, word: Headword, fit: Fit) -> None:
        assert fit.lexeme is not None
        root, kind = fit.lexeme.root, self._kinds.all[fit.lexeme.kind]
        doubt = self._doubt(fit)
        if doubt:
            self.undecided.setdefault(word.name, doubt)
        self.rows.append(self._row(word, fit, root, kind)._replace(undecided=doubt))
        self.rows += self._irregular_rows(word, fit, root, kind)

    def _row(self, word: Headword, fit: Fit, root: Box, kind: Kind) -> Row:
        category, classes = (self._kinds.formula(kind, n) for n in (kind.types, kind.classes))
        gloss = (fit.listed and fit.listed.gloss) or ""
        lemma = "" if word.root else word.name
        return Row(self._resources.alphabet.show(root), category, classes, gloss, lemma=lemma)

    def _doubt(self, fit: Fit) -> str:
        assert fit.lexeme is not None
        printed = self._resources.spellings
        pairs = (p for f in fit.explained for p in ([f.strict] if f.strict else f.readings))
        read = (name for name, _ in pairs if name in printed)
        disputed = union(form.cells for form in fit.unexplained)
        question = self._decider.question(
            [fit.lexeme, *fit.rivals], next(read, printed[0]), disputed
        )
        if question is None:
            return ""
        cell = question.category
        if self.evidence.in_unimorph:
            own = question.cells & self._kinds.all[fit.lexeme.kind].cells
            cell = self._inflector.bundles.within(own or question.cells)[0].features
        forms = [form or "no form" for form in question.forms]
        return f"{cell} is {' or '.join(forms[:_FORMS_SHOWN])}" + " ..." * (
            len(forms) > _FORMS_SHOWN
        )

    def _irregular_rows(self, word: Headword, fit: Fit, root: Box, kind: Kind) -> Iterator[Row]:
        """An irregular form blocks the regular ones of its cells, so those are listed beside it."""
        categories, odd = self._resources.categories, list(fit.unexplained)
        citation = categories.scheme.citation & kind.cells
        if citation and word.root is None and not fit.cites:
            odd.insert(0, Attested(("", 0), word.name, citation, self.evidence.readings(word.name)))
        if not odd:
            return
        blocked = union(form.cells for form in odd)
        # The columns of one row spell one form.
        lines: dict[tuple[tuple[str, int], int, str], list[Attested]] = {}
        for form in sorted([*odd, *fit.explained], key=lambda form: form.place):
            if (cells := form.cells & blocked) & kind.cells:
                key = (form.place, cells, "" if form.column else form.form)
                lines.setdefault(key, []).append(form)
        row, own = self._row(word, fit, root, kind), categories.meet(kind.types)
        for (_, cells, _), forms in lines.items():
            texts = dict.fromkeys(
                _written(form, self._resources.lexicon.characters) for form in forms
            )
            # One column with several forms is a list of them.
            between = " " if len({form.column for form in forms}) == len(forms) else ", "
            category = categories.formula(cells & own or cells)
            yield row._replace(category=category, irregular=between.join(texts))

    def _stand_in(self, lemma: str, taken: set[Box]) -> Box:
        """A root for a word that has none: the lemma's segments, and more if another has those."""
        alphabet, root = self._resources.alphabet, list[int]()
        for character in lemma[: self._resources.limits.root_length // 2]:
            with contextlib.suppress(InputError):
                root += next(roots_in(alphabet.read(character)))
        letters, found, number = len(alphabet.names), tuple(root), len(taken)
        while not found or found in taken:
            found, number = (*found, 1 << number % letters), number // letters
        taken.add(found)
        return found


def _written(form: Attested, characters: Mapping[str, frozenset[str]]) -> str:
    """A form as the column `irregular` takes it, with the grammar's letters for capitals."""
    text = form.form
    if form.readings and text != text.lower():
        text = composed(form.readings[0][1])
    # What stands before a bare = would be taken for the name of a spelling.
    name = form.column or ("=" in text and nearest(decomposed(text), characters, characters))
    return f"{name}={text}" if name else text


def table_lines(rows: Iterable[Row], csv: bool = False) -> Iterator[str]:
    """A header and each row once, without the columns that nothing fills."""
    distinct: dict[tuple[str, ...], Row] = {}
    for row in rows:
        distinct.setdefault(row[:5], row)
    used = [n for n in range(len(_COLUMNS)) if n < 2 or any(row[n] for row in distinct.values())]
    yield (spreadsheet.header if csv else _tabbed)(_COLUMNS[n] for n in used)
    for row in distinct.values():
        yield (spreadsheet.row if csv else _tabbed)(row[n] for n in used)


def _tabbed(cells: Iterable[str]) -> str:
    return "\t".join(map(_quoted, cells)) + "\n"


def _quoted(cell: str) -> str:
    cell = " ".join(cell.replace("\t", " ").splitlines())
    return '"' + cell.replace('"', '""') + '"' if cell.startswith('"') else cell
