"""Inflecting a gloss, by a table of the language that glosses are written in.

    word    past            'they {past}' makes 'go home' into 'they went home',
    go      went            and 'try' into 'they tried'.
    *y      *ied
    *       *ed

A word's own row decides, or else that of its longest ending. Where a cell is empty the next row
does, and a column such as `past.sg` falls back on `past`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from dpm.errors import InputError, clipped, note, suggestion
from dpm.morphology.keyboard import visible
from dpm.morphology.tables.header import find_header
from dpm.morphology.tables.rows import read_rows

# `{}` is the text so far, `{past}` inflects its first word, and `{last plural}` its last.
_SLOT = re.compile(r"\{(last )?([^{}]*)\}")
# The column that marks a word such as 'of', before which the last word of 'cup of tea' is sought.
_ENDS_HEAD = "ends_head"


class Wording:
    def __init__(self) -> None:
        self._rows: dict[str, dict[str, str]] = {}
        self._forms: list[str] = []

    def add_table(self, text: str, name: str) -> None:
        columns = find_header(text, name, ["word"], ["word"]).names
        forms = [column for column in columns if column not in ("word", "")]
        self._forms += forms
        for line, (typed, *cells) in read_rows(text, name, ["word"], forms):
            word = visible(typed)
            # A gloss is inflected word by word, so such a row would never be used.
            if not word.isprintable() or len(word.split()) != 1:
                note(f"{name}:{line}: warning: '{clipped(word)}' is not one word, so it is skipped")
                continue
            self._rows.setdefault(word, {}).update(zip(forms, cells, strict=True))

    def check(self, phrase: str) -> None:
        for _, form in _SLOT.findall(phrase):
            if form and form not in self._forms:
                hint = suggestion(form, self._forms) or "name a table that has it after the names"
                raise InputError(f"no table of wordings has the column '{form}'; {hint}")

    def filled(self, phrase: str, text: str) -> str:
        return _SLOT.sub(lambda slot: self._inflected(text, slot[2], bool(slot[1])), phrase)

    def _inflected(self, text: str, form: str, last: bool) -> str:
        words = text.split()
        if not form or not words:
            return text
        head = 0
        while last and words[head + 1 :] and not self._ends_head(words[head + 1]):
            head += 1
        words[head] = next(self._forms_of(words[head], form), words[head])
        return " ".join(words)

    def _ends_head(self, word: str) -> bool:
        return not word[0].isalpha() or bool(self._rows.get(word, {}).get(_ENDS_HEAD))

    def _forms_of(self, word: str, form: str) -> Iterator[str]:
        patterns = [(word, ""), *(("*" + word[cut:], word[:cut]) for cut in range(len(word) + 1))]
        for pattern, start in patterns:
            row = self._rows.get(pattern, {})
            if text := row.get(form) or row.get(form.partition(".")[0]):
                yield text.replace("*", start)
