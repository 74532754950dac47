"""The rows of a lexicon for what has been found of a word."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from dpm.bits import union
from dpm.errors import InputError
from dpm.language.paradigms import Paradigm
from dpm.lookup.inflection import Inflector
from dpm.morphology.formulas import quote
from dpm.morphology.irregular import is_remark, nearest
from dpm.morphology.keyboard import composed, decomposed
from dpm.morphology.lexemes import Kind
from dpm.morphology.regions import Box, roots_in
from dpm.workbench.learn.ambiguity import Decider
from dpm.workbench.learn.evidence import Attested, Evidence, Headword, readings_of
from dpm.workbench.learn.fitting import Fit

_FORMS_SHOWN = 4


class Row(NamedTuple):
    root: str
    category: str
    classes: str
    gloss: str = ""
    irregular: str = ""
    lemma: str = ""
    undecided: str = ""


class EntryWriter:
    """For one paradigm. It must be given the words that have no root last."""

    def __init__(self, paradigm: Paradigm, inflector: Inflector, evidence: Evidence) -> None:
        self._paradigm, self._resources = paradigm, paradigm.resources
        self._inflector, self._kinds = inflector, inflector.guesser.kinds
        self._in_unimorph = evidence.in_unimorph and bool(paradigm.profile.scheme.unimorph)
        self._decider = Decider(self._resources, self._kinds)
        self._taken = set(self._resources.lexicon.entries)

    def rows(self, word: Headword, fit: Fit) -> list[Row]:
        if fit.lexeme is None:
            cells = self._paradigm.speech_of(union(form.cells for form in fit.unexplained))
            root = word.root or self._stand_in(word.name)
            return list(self._irregular_rows(word, fit, root, Kind(cells)))
        root, kind = fit.lexeme.root, self._kinds.all[fit.lexeme.kind]
        self._taken.add(root)
        regular = self._row(word, fit, root, kind)._replace(undecided=self._doubt(fit))
        return [regular, *self._irregular_rows(word, fit, root, kind)]

    def _row(self, word: Headword, fit: Fit, root: Box, kind: Kind) -> Row:
        categories = self._resources.categories
        attested = kind.cells & union(form.cells for form in (*fit.explained, *fit.unexplained))
        speech = [name for name in categories.parts_of_speech if categories.masks[name] & attested]
        types = tuple(name for name in kind.types if name not in categories.parts_of_speech)
        parts = [self._kinds.formula(kind, types)] if types else []
        if speech and speech != [categories.unsaid]:
            either = ";".join(map(quote, speech))
            parts.insert(0, f"({either})" if speech[1:] else either)
        gloss = (fit.listed and fit.listed.gloss) or ""
        classes, lemma = self._kinds.formula(kind, kind.classes), "" if word.root else word.name
        shown = self._resources.alphabet.show(root)
        return Row(shown, "&".join(parts), classes, gloss, lemma=lemma)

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
        if self._in_unimorph:
            own = question.cells & self._kinds.all[fit.lexeme.kind].cells
            cell = self._inflector.bundles.within(own or question.cells)[0].features
        forms = [form or "no form" for form in question.forms]
        more = " ..." if len(forms) > _FORMS_SHOWN else ""
        return f"{cell} is {' or '.join(forms[:_FORMS_SHOWN])}{more}"

    def _irregular_rows(self, word: Headword, fit: Fit, root: Box, kind: Kind) -> Iterator[Row]:
        """An irregular form blocks the regular ones of its cells, so those are listed beside it."""
        categories, odd = self._resources.categories, list(fit.unexplained)
        citation = categories.scheme.citation & kind.cells
        if fit.cites:
            # A row that blocks the lemma would leave the word without a name.
            citation &= union(form.cells for form in odd)
        if citation and word.root is None:
            readings = readings_of(self._paradigm.session, word.name)
            odd.insert(0, Attested(("", 0), word.name, citation, readings))
        if not odd:
            return
        blocked = union(form.cells for form in odd)
        lines: dict[tuple[tuple[str, int], int, str], list[Attested]] = {}
        for form in sorted([*odd, *fit.explained], key=lambda form: form.place):
            if (cells := form.cells & blocked) & kind.cells:
                key = (form.place, cells, "" if form.column else form.form)
                lines.setdefault(key, []).append(form)
        row, own = self._row(word, fit, root, kind), categories.meet(kind.types)
        for (_, cells, _), forms in lines.items():
            category = categories.formula(cells & own or cells)
            yield row._replace(
                category=category, irregular=_listed(forms, self._resources.lexicon.characters)
            )

    def _stand_in(self, lemma: str) -> Box:
        """A root for a word that has none: the lemma's segments, and more if another has those."""
        alphabet, root, taken = self._resources.alphabet, list[int](), self._taken
        for character in lemma[: self._resources.limits.root_length // 2]:
            with contextlib.suppress(InputError):
                root += next(roots_in(alphabet.read(character)))
        letters, found, number = len(alphabet.names), tuple(root), len(taken)
        while not found or found in taken:
            found, number = (*found, 1 << number % letters), number // letters
        taken.add(found)
        return found


def plain_rows(paradigm: Paradigm, lemma: str, forms: Iterable[Attested]) -> Iterator[Row]:
    """A word that does not inflect has its lemma for a root, and a row for each form."""
    lines: dict[tuple[tuple[str, int], str], list[Attested]] = {}
    for form in forms:
        lines.setdefault((form.place, "" if form.column else form.form), []).append(form)
    for spelled in lines.values():
        text = _listed(spelled, paradigm.resources.lexicon.characters)
        category = paradigm.categories.formula(spelled[0].cells)
        yield Row(lemma, category, "", irregular="" if text == lemma else text)


def _listed(forms: list[Attested], characters: Mapping[str, frozenset[str]]) -> str:
    """The columns of one row spell one form. One column with several forms is a list of them."""
    between = " " if len({form.column for form in forms}) == len(forms) else ", "
    return between.join(dict.fromkeys(_written(form, characters) for form in forms))


def _written(form: Attested, characters: Mapping[str, frozenset[str]]) -> str:
    """A form as the column `irregular` takes it, with the grammar's letters for capitals."""
    text = form.form
    if form.readings and text != text.lower():
        text = composed(form.readings[0][1])
    # What stands before a bare = would be taken for the name of a spelling.
    needs_name = "=" in text or is_remark(text)
    name = form.column or (needs_name and nearest(decomposed(text), characters, characters))
    return f"{name}={text}" if name else text
