"""The tables of a root or a lemma as it was typed, or why there are none."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from dpm.errors import InputError
from dpm.language.language import Language
from dpm.language.names.describer import Describer
from dpm.lookup.hints import lemma_hint, not_given, remark_on, why_no_forms, why_no_lemma_forms
from dpm.lookup.results import Result, label_of
from dpm.lookup.session import Session
from dpm.morphology.formulas import quote
from dpm.workbench.lemmas import meant_lemma, taken_as_lemma
from dpm.workbench.paradigm.tables import Conjugation
from dpm.workbench.render.escapes import command_line
from dpm.workbench.render.grids import Grid

_MOST_CELLS, _PROPOSED_CELLS = 25_000, 300


class Tables(NamedTuple):
    """The `remark` says why there are no grids, or why they may not be the ones wanted."""

    grids: list[Grid]
    remark: str


def tables_for(
    language: Language,
    root: str | None,
    category: str,
    lemma: str | None,
    spelling: str | None,
    footnotes: bool = True,
    names: bool = False,
) -> Tables:
    """Those of each paradigm that knows the word, or else of the one that the category names.

    With `names` they are headed in the grammar's plain words.
    """
    describer = Describer(language) if names else None
    owner, typed = language.router.owners(category)[0], root or lemma or ""
    found, by_lemma = [], ""
    if not language.alone or owner.categories.parts_of_speech:
        if (root is None) == (lemma is None):
            raise InputError("give either a root or a lemma")
        with suppress(InputError):
            found = language.generator.by_paradigm(root, category, lemma, spelling, "none")
        if not found and root and "." not in root:
            with suppress(InputError):
                found = language.generator.by_paradigm(None, category, root, spelling, "none")
            by_lemma = root
    if not found and owner.plain:
        return Tables([], f"the lexicon has no word '{typed}' in that category")
    if not found:
        headings = describer.headings(owner) if describer else {}
        return _in_one(owner.session, root, category, lemma, spelling, footnotes, headings)
    grids, places = [], [(p, _readable(p.paradigm.session, results)) for p, results in found]
    roots = ", ".join(dict.fromkeys(r.root for _, results in places for r in results))
    remark = taken_as_lemma(by_lemma, roots) if by_lemma else ""
    for (paradigm, scoped), results in places:
        cells = paradigm.categories.read(scoped)
        headings = describer.headings(paradigm) if describer else {}
        grids += Conjugation(paradigm.session.resources, cells, footnotes, headings=headings).grids(
            results
        )
        if not paradigm.plain:
            remark = remark or not_given(paradigm.session, results, spelling)
    return Tables(grids, remark)


def _readable(session: Session, forms: Iterable[Result]) -> list[Result]:
    """The forms, unless their tables would be too large. Then it proposes a category."""
    results, count, categories = [], 0, session.resources.categories
    for result in forms:
        results.append(result)
        count += label_of(result).cells.bit_count()
        if count > _MOST_CELLS:
            names: list[str] = []
            for name in categories.types_of(label_of(results[0]).first):
                if categories.meet(names).bit_count() > _PROPOSED_CELLS:
                    names.append(name)
            example = command_line(["&".join(map(quote, names))])
            raise InputError(
                f"the tables of {result.root} would have more than {_MOST_CELLS:,} cells; "
                f"give a narrower category, such as {example}"
            )
    return results


def _in_one(
    session: Session,
    root: str | None,
    category: str,
    lemma: str | None,
    spelling: str | None,
    footnotes: bool,
    headings: dict[str, str],
) -> Tables:
    typed, cells = root or lemma or "", session.resources.categories.read(category)
    if root is not None and (meant := meant_lemma(session, root)):
        tables = _in_one(session, None, category, root, spelling, footnotes, headings)
        return tables._replace(remark=f"{meant.remark}\n{tables.remark}".strip())
    try:
        forms = session.forms(root, category, lemma=lemma, spelling=spelling)
    except InputError as error:
        raise InputError(f"{error}\n{lemma_hint(session, typed)}".strip()) from None
    if results := _readable(session, forms):
        grids = Conjugation(session.resources, cells, footnotes, headings=headings).grids(results)
        return Tables(grids, remark_on(session, typed, results, spelling))
    if lemma is None:
        return Tables([], why_no_forms(session, typed, cells, "fallback"))
    return Tables([], why_no_lemma_forms(session, lemma, category, "fallback"))
