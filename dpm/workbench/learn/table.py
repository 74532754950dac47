"""Learning a lexicon: its rows, and what there is to say about them."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator

from dpm.errors import LimitError
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.workbench.learn.entries import EntryWriter, Row, plain_rows
from dpm.workbench.learn.evidence import Attested, Evidence, Headword
from dpm.workbench.learn.fitting import Fit, Fitter, RootStock
from dpm.workbench.learn.homonyms import kept_apart
from dpm.workbench.render import spreadsheet

# `lemma` and `undecided` are for the reader. A lexicon ignores them.
_COLUMNS = ("root", "category", "class", "gloss", "irregular", "lemma", "undecided")
_VAGUE = "no entry explains the form, and its row names several cells; say which one it is in"


class Learner:
    """Once it has run, it has the words that are left in doubt.

    `rootless` are those that no root fits, and `uncited` those whose root does not give the lemma.
    """

    def __init__(self, language: Language) -> None:
        self.evidence = Evidence(language)
        self._inflector = self.evidence.keys.inflections.inflector
        self._fitter = functools.cache(lambda p: Fitter(p.resources, self._inflector(p).guesser))
        self.rows: list[Row] = []
        self.explained = self.irregular = 0
        self.undecided: dict[str, str] = {}
        self.rootless: list[str] = []
        self.uncited: list[str] = []

    def run(self, report: Callable[[int, int], None] = lambda done, total: None) -> None:
        words, done = self.evidence.words.values(), 0
        shares: dict[Paradigm, list[tuple[Headword, list[Fit]]]] = {}
        for done, candidates in enumerate(words):
            report(done // 2, len(words))
            paradigm, word, fits = self._placed(candidates)
            shares.setdefault(paradigm, []).append((word, fits))
        for paradigm, fitted in shares.items():
            if paradigm.plain:
                self._add_plain(paradigm, (word for word, _ in fitted))
                continue
            writer = EntryWriter(paradigm, self._inflector(paradigm), self.evidence)
            for word, fit in self._entries(paradigm, fitted):
                report(min((done := done + 1) // 2, len(words)), len(words))
                self._add(writer, word, fit)

    def _placed(self, candidates: dict[Paradigm, Headword]) -> tuple[Paradigm, Headword, list[Fit]]:
        """The first paradigm that explains all of a word's forms, or else the one with most."""
        tried = []
        as_lemmas = [(p, w._replace(root=None)) for p, w in candidates.items() if w.doubtful]
        for paradigm, word in [*candidates.items(), *as_lemmas]:
            if paradigm.plain:
                if word.name in paradigm.plain_words:
                    return paradigm, word, []
                # Anything can be listed, so that is only as good as having no root.
                tried.append((len(word.forms) - 0.5, paradigm, word, list[Fit]()))
                continue
            try:
                fits = list(self._fitter(paradigm).fit(word))
            except LimitError as error:
                self._skip(str(error), word.forms)
                return paradigm, word, []
            left = sum(len(fit.unexplained) + (not fit.cites) for fit in fits)
            tried.append((left, paradigm, word, fits))
            if not left:
                break
        return min(tried, key=lambda each: each[0])[1:]

    def _entries(
        self, paradigm: Paradigm, fitted: list[tuple[Headword, list[Fit]]]
    ) -> list[tuple[Headword, Fit]]:
        """Those without a root come last, when it is known which roots are taken."""
        fitter, stock = self._fitter(paradigm), RootStock(f for _, fits in fitted for f in fits)
        fitted = [(word, [*map(stock.preferred, fits)]) for word, fits in fitted]
        entries = []
        for word, fits in kept_apart(fitted, fitter, paradigm, self._inflector(paradigm)):
            for fit in fits:
                vague = [form for form in fit.unexplained if fitter.is_vague(form, fit.lexeme)]
                self._skip(_VAGUE, vague)
                fit = fit._replace(unexplained=[f for f in fit.unexplained if f not in vague])
                if fit.explained or fit.unexplained:
                    entries.append((word, fitter.narrowed(fit)))
        return sorted(entries, key=lambda entry: entry[1].lexeme is None)

    def _add(self, writer: EntryWriter, word: Headword, fit: Fit) -> None:
        self.explained += len(fit.explained)
        self.irregular += len(fit.unexplained)
        rows = writer.rows(word, fit)
        self.rows += rows
        if fit.lexeme is None:
            self.rootless.append(word.name)
        elif not fit.cites:
            self.uncited.append(word.name)
        if rows and rows[0].undecided:
            self.undecided.setdefault(word.name, rows[0].undecided)

    def _add_plain(self, paradigm: Paradigm, words: Iterable[Headword]) -> None:
        for word in words:
            forms = [form for form in word.forms if not form.absent]
            self.explained += len(forms)
            self.rows += plain_rows(paradigm, word.name, forms)

    def _skip(self, cause: str, forms: Iterable[Attested]) -> None:
        for path, line in (form.place for form in forms):
            self.evidence.skipped.setdefault(cause, []).append(f"{path}:{line}")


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
