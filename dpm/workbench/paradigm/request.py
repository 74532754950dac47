"""The tables of a root or a lemma as it was typed, or why there are none."""

from __future__ import annotations

from typing import NamedTuple

from dpm.errors import InputError
from dpm.lookup.hints import lemma_hint, remark_on, why_no_forms, why_no_lemma_forms
from dpm.lookup.session import Session
from dpm.workbench.lemmas import meant_lemma
from dpm.workbench.paradigm.tables import Conjugation
from dpm.workbench.render.grids import Grid


class Tables(NamedTuple):
    """The `remark` says why there are no grids, or why they may not be the ones wanted."""

    grids: list[Grid]
    remark: str


def tables_for(
    session: Session,
    root: str | None,
    category: str,
    lemma: str | None,
    spelling: str | None,
    footnotes: bool = True,
) -> Tables:
    typed, cells = root or lemma or "", session.resources.categories.read(category)
    if root is not None and (meant := meant_lemma(session, root)):
        tables = tables_for(session, None, category, root, spelling, footnotes)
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
