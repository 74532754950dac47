"""The note that a proof may leave out every position."""

from __future__ import annotations

from dpm.errors import Diagnostic
from dpm.morphology.alphabet import Alphabet
from dpm.morphology.categories import Categories
from dpm.morphology.model import WordModel
from dpm.workbench.check.survey import Survey


def empty_word(
    model: WordModel, found: Survey, alphabet: Alphabet, categories: Categories
) -> list[Diagnostic]:
    if found.empty is None:
        return []
    box, cells, clause = found.empty
    message = "this clause can give a word with no position, which is no word"
    where = f"{alphabet.show(box)} in {categories.formula(cells)}"
    hint = f"for {where} every position may be left out; that is no candidate, so another wins"
    line = model.program.report.source_line(clause.place)
    return [Diagnostic(clause.place, message, hint + " if there is one", "note", line)]
