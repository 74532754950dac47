"""The tables of a root or a lemma as it was typed, or why there are none."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from dpm.errors import InputError
from dpm.language.language import Language
from dpm.lookup.hints import lemma_hint, not_given, remark_on, why_no_forms, why_no_lemma_forms
from dpm.lookup.session import Session
from dpm.workbench.lemmas import meant_lemma, taken_as_lemma
from dpm.workbench.paradigm.tables import Conjugation
from dpm.workbench.render.grids import Grid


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
) -> Tables:
    """Those of each paradigm that knows the word, or else of the one that the category names."""
    owner, typed = language.router.owners(category)[0], root or lemma or ""
    found, remark = [], ""
    if not language.alone or owner.categories.parts_of_speech:
        if (root is None) == (lemma is None):
            raise InputError("give either a root or a lemma")
        with suppress(InputError):
            found = language.generator.by_paradigm(root, category, lemma, spelling, "none")
        if not found and root and "." not in root:
            with suppress(InputError):
                found = language.generator.by_paradigm(None, category, root, spelling, "none")
            roots = ", ".join(dict.fromkeys(r.root for _, results in found for r in results))
            remark = taken_as_lemma(root, roots) if found else ""
    if not found and owner.plain:
        return Tables([], f"the lexicon has no word '{typed}' in that category")
    if not found:
        return _in_one(owner.session, root, category, lemma, spelling, footnotes)
    grids = []
    for (paradigm, scoped), results in found:
        cells = paradigm.categories.read(scoped)
        grids += Conjugation(paradigm.session.resources, cells, footnotes).grids(results)
        if not paradigm.plain:
            remark = remark or not_given(paradigm.session, results, spelling)
    return Tables(grids, remark)


def _in_one(
    session: Session,
    root: str | None,
    category: str,
    lemma: str | None,
    spelling: str | None,
    footnotes: bool,
) -> Tables:
    typed, cells = root or lemma or "", session.resources.categories.read(category)
    if root is not None and (meant := meant_lemma(session, root)):
        tables = _in_one(session, None, category, root, spelling, footnotes)
        return tables._replace(remark=f"{meant.remark}\n{tables.remark}".strip())
    try:
        results = session.generate(root, category, lemma=lemma, spelling=spelling)
    except InputError as error:
        raise InputError(f"{error}\n{lemma_hint(session, typed)}".strip()) from None
    if results:
        grids = Conjugation(session.resources, cells, footnotes).grids(results)
        return Tables(grids, remark_on(session, typed, results, spelling))
    if lemma is None:
        return Tables([], why_no_forms(session, typed, cells, "fallback"))
    return Tables([], why_no_lemma_forms(session, lemma, category, "fallback"))
