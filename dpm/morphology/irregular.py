"""The lexicon's column `irregular`: its cells, and what its rows do to the other entries."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from dpm.bits import union
from dpm.errors import InputError, clipped, suggestion
from dpm.morphology.categories import Categories
from dpm.morphology.keyboard import composed, decomposed, trimmed
from dpm.morphology.profile import LookupProfile

# A form's decomposed text in each spelling that it was given in.
Texts = tuple[tuple[str, str], ...]

_NAMED = re.compile(r"(?:^|\s)(\w+) *= *")
_SEPARATORS = ",;/\n"
_BLANKS = frozenset(["-", "–", "—"])
# What people and spreadsheets write for an empty cell. NA must be in capitals, as na may be a word.
_PLACEHOLDER = re.compile(
    r"[\u2010-\u2015\u2212-]+|\?+|\.{3}|…|(?i:#?n/a|n\.a\.)|NA|NaN|NULL|TBD|TODO"
)
# Answers to the question that the column's name seems to ask.
_REMARKS = frozenset(["none", "regular", "irregular", "unknown", "yes", "true", "false"])
_TRUTHS = frozenset(["yes", "true", "false", "1", "0"])
_FLAGS = _TRUTHS | _BLANKS | {"no", "y", "n", "x", "?", ""}


class Entry(NamedTuple):
    """`order` is the entry's place in the lexicon, where commoner words come first."""

    order: int
    cells: int
    gloss: str | None


class Irregular(NamedTuple):
    """One listed form. `place` is its row, and `blocked` the cells that it took from others."""

    entry: Entry
    texts: Texts
    place: tuple[str, int]
    blocked: int = 0


def characters_of(profile: LookupProfile) -> dict[str, frozenset[str]]:
    """The characters of each spelling."""
    return {
        spelling: frozenset("".join(text for texts in letters for text in texts)).union(
            profile.clitics.characters(spelling)
        )
        for spelling, letters in profile.texts.items()
    }


def is_placeholder(cell: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(cell.strip()))


def only_flags(values: Iterable[str]) -> bool:
    """Whether a column says which words are irregular, and not how."""
    said = {value.casefold() for value in values}
    return said <= _FLAGS and not said.isdisjoint(_TRUTHS)


def is_remark(cell: str) -> bool:
    return cell.casefold() in _REMARKS


class FormReader:
    """Reads `went`, `dreamt, dreamed` and `ipa=halixa hebrew=הליכה`."""

    def __init__(self, characters: Mapping[str, frozenset[str]]) -> None:
        self._characters = characters
        self._known = frozenset[str]().union(*characters.values())
        separators = "".join(c for c in _SEPARATORS if c not in self._known)
        self._split = re.compile(f"[{separators}\t]").split

    def forms(self, cell: str) -> list[Texts]:
        if is_placeholder(cell):
            return []
        parts = (trimmed(part, self._known) for part in self._split(decomposed(cell)))
        return [self._form(part) for part in parts if part and not is_placeholder(part)]

    def _form(self, written: str) -> Texts:
        bare, *named = _NAMED.split(written)
        if "=" in self._known and not self._characters.keys() >= set(named[::2]):
            bare, named = written, []
        texts: dict[str, str] = {}
        fault = f"in the irregular form '{clipped(composed(written))}',"
        for name, text in zip(map(composed, named[::2]), named[1::2], strict=True):
            if name not in self._characters:
                hint = suggestion(name, self._characters) or "it has " + ", ".join(self._characters)
                raise InputError(f"{fault} the grammar has no spelling '{name}'; {hint}")
            if name in texts:
                raise InputError(f"{fault} '{name}' stands twice; give each form a row of its own")
            texts[name] = trimmed(text, self._known)
            if not texts[name]:
                raise InputError(f"{fault} no text follows '{name}='")
        if bare := trimmed(bare, self._known):
            free = [name for name in self._characters if name not in texts]
            if not free:
                raise InputError(f"{fault} no spelling is left for '{clipped(composed(bare))}'")
            texts[nearest(bare, free, self._characters)] = bare
        return tuple((name, texts[name]) for name in self._characters if name in texts)


def nearest(text: str, spellings: Iterable[str], characters: Mapping[str, frozenset[str]]) -> str:
    """The first of the spellings that has most of a text's characters."""
    return max(spellings, key=lambda name: sum(map(characters[name].__contains__, text)))


def settle(
    entries: Sequence[Entry], rows: Sequence[Irregular], categories: Categories
) -> tuple[list[Entry], list[Irregular]]:
    """A root's regular entries without the cells of its irregular rows, and its irregular forms.

    A form takes the rank of each entry that it blocks, and its gloss unless it has one.
    """
    first = min(entry.order for entry in (*entries[:1], rows[0].entry))
    left = list(entries) or [Entry(first, 0, rows[0].entry.gloss)]
    forms: list[Irregular] = []
    for row in rows:
        _, cells, gloss = row.entry
        # A gloss tells homonyms apart: lie 'recline' has lay, and lie 'fib' keeps lied.
        senses = (gloss, None) if gloss and any(e.gloss == gloss for e in entries) else None
        rest = cells
        for index, entry in enumerate(entries):
            if entry.cells & cells and (senses is None or entry.gloss in senses):
                left[index] = entry._replace(cells=left[index].cells & ~cells)
                held = cells & _in_any_class(entry.cells, categories)
                host = Entry(entry.order, held, gloss or entry.gloss)
                _add(forms, row._replace(entry=host, blocked=entry.cells & cells))
                rest &= ~held
        # A loose category, such as `past` for a root of one conjugation, adds no others.
        if rest == cells:
            kin = union(categories.lexeme(label.first) for label in categories.labels(cells))
            host = next((e for e in entries if e.cells & kin), left[0]._replace(gloss=None))
            shared = host.gloss if entries else next((r.entry.gloss for r in rows), None)
            _add(forms, row._replace(entry=Entry(host.order, cells, gloss or shared)))
    return left, forms


def _in_any_class(cells: int, categories: Categories) -> int:
    return union(categories.meet(label.types) for label in categories.labels(cells))


def _add(forms: list[Irregular], new: Irregular) -> None:
    """Rows with one form become one, unless that would change which form is first in a cell."""
    for index, old in reversed(list(enumerate(forms))):
        if (old.texts, old.entry.gloss) == (new.texts, new.entry.gloss):
            entry = old.entry._replace(cells=old.entry.cells | new.entry.cells)
            forms[index] = old._replace(entry=entry, blocked=old.blocked | new.blocked)
            return
        if old.entry.cells & new.entry.cells and old.texts != new.texts:
            break
    forms.append(new)
