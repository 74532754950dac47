"""A language's lexicons as they stand once its tables are read and its rules have been applied.

Without the extension dpm does that work at each start, and a browser would take many seconds over
it. So the site's build does it, and pickles the outcome.
"""

from __future__ import annotations

import gc
import pickle
from pathlib import Path
from typing import Any, NamedTuple

from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.lookup.lexicons.files import Margins, Stock
from dpm.morphology.lexicon import Lexicon

_CONTENTS = ("entries", "irregular", "written", "size", "trie")


class _Filled(NamedTuple):
    contents: dict[str, Any]
    margins: Margins
    irregular_words: Any

    @classmethod
    def of(cls, paradigm: Paradigm) -> _Filled:
        session = paradigm.session
        lexicon, files = session.resources.lexicon, session.lexicon_files
        orders = range(lexicon.size if files.remarked else 0)
        remarks = {order: text for order in orders if (text := files.remark(order))}
        contents = {name: getattr(lexicon, name) for name in _CONTENTS}
        return cls(contents, Margins(list(files.costs), remarks), session.parser.irregular.words)

    def fill(self, lexicon: Lexicon) -> Margins:
        vars(lexicon).update(self.contents)
        return self.margins


def _path(language: Language) -> Path:
    grammar = Path(language.settings.path)
    return grammar.parent / "build" / f"{grammar.stem}.pickle"


def save(language: Language) -> Path:
    """Those of all paradigms but the first, which is stocked as the grammar is loaded."""
    filled = list(map(_Filled.of, language.paradigms[1:]))
    _path(language).write_bytes(pickle.dumps(filled, protocol=5))
    return _path(language)


def take_up(language: Language) -> None:
    # The collector would walk the growing heap again and again, and find nothing.
    gc.disable()
    filled: list[_Filled] = pickle.loads(_path(language).read_bytes())
    gc.freeze()
    gc.enable()
    for paradigm, own in zip(language.paradigms[1:], filled, strict=True):
        paradigm.unstocked.stock(Stock("", None, own.fill))
        vars(paradigm.unstocked.parser.irregular)["words"] = own.irregular_words
    for paradigm in language.paradigms:
        # A session would pack its lexicon for the extension before it found that there is none.
        vars(paradigm.unstocked)["native"] = None
