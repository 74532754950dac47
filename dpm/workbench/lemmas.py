"""A lemma that was typed where a root belongs, as in `dpm paradigm katav`."""

from __future__ import annotations

import itertools
from contextlib import suppress
from typing import NamedTuple

from dpm.errors import InputError, LimitError
from dpm.lookup.hints import lemma_hint
from dpm.lookup.results import label_of
from dpm.lookup.session import Session

# A lemma with more forms is taken to have one in each of its cells.
_MOST_FORMS = 5000


class MeantLemma(NamedTuple):
    """The cells that each root has under the lemma, and the sentence that tells the user."""

    cells: dict[str, int]
    remark: str


def meant_lemma(session: Session, typed: str) -> MeantLemma | None:
    """None if the text is a root with some form, or is no lemma either."""
    with suppress(InputError):
        if "." in typed or any(session.forms(typed)):
            return None
    cells: dict[str, int] = {}
    with suppress(InputError, LimitError):
        results = list(itertools.islice(session.forms(lemma=typed), _MOST_FORMS))
        # An inflected form of a listed word is not taken for the lemma of an unknown one.
        if results and (results[0].known or not lemma_hint(session, typed)):
            for result in results:
                cells[result.root] = cells.get(result.root, 0) | label_of(result).cells
            if len(results) == _MOST_FORMS:
                lexemes = session.parser.lexemes(typed, "fallback")
                cells = {session.resources.alphabet.show(r): held for r, held in lexemes.items()}
    return MeantLemma(cells, taken_as_lemma(typed, ", ".join(cells))) if cells else None


def taken_as_lemma(typed: str, roots: str) -> str:
    return f"'{typed}' has no form as a root, so it is taken as the lemma of {roots}"
