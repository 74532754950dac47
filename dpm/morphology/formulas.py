"""Reading a category as it is typed. This is apart from lark so that a lookup starts fast."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping

from dpm.cells import Cells
from dpm.errors import InputError, clipped
from dpm.limits import Limits

_TOKEN = re.compile(r"'(?:[^'\\]|\\.)*+(?:'|\\?\Z)|[^\s&;~(),+'|]+|\S", re.DOTALL)
_QUOTED = re.compile(r"'(?:[^'\\]|\\.)*+'", re.DOTALL)
_AND = ("&", ",", "+")
_MOST_NEAR, _LIKENESS = 4, 0.7


def quote(name: str) -> str:
    """A type's name as a formula must hold it."""
    # Since Unicode 15.1 an identifier may hold invisible joiners, which a grammar's names may not.
    if name.isidentifier() and name.isprintable() and not (name[0].isupper() or name[0] == "_"):
        return name
    return "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"


def _unquoted(token: str) -> str:
    return re.sub(r"\\(.)", r"\1", token[1:-1]) if token[0] == "'" else token


def names_in(text: str) -> list[str]:
    """The names that a formula holds, among its signs."""
    return list(map(_unquoted, _TOKEN.findall(text)))


def alternatives(text: str) -> list[str]:
    """The parts of a sound formula that its outermost ; parts."""
    parts, depth, start = [], 0, 0
    for token in _TOKEN.finditer(text):
        depth += (token[0] == "(") - (token[0] == ")")
        if token[0] == ";" and not depth:
            parts.append(text[start : token.start()])
            start = token.end()
    return [*parts, text[start:]]


def _caseless(name: str) -> str:
    """Capitals first, since I is the capital of both i and ı."""
    return unicodedata.normalize("NFKC", name).replace("İ", "I").upper().casefold()


def _hint(typed: str, names: Iterable[str]) -> str:
    """Several near names, since among short names the nearest is often the wrong one."""
    import difflib

    word = typed[:100].casefold()
    scores = {}
    for name in names:
        other = name.casefold()
        likeness = difflib.SequenceMatcher(None, word, other).ratio()
        short, long = sorted((word, other), key=len)
        if len(short) > 1 and long.startswith(short):
            scores[name] = 1 + likeness
        elif likeness >= _LIKENESS or (len(word) == len(other) > 1 and word[:-1] == other[:-1]):
            scores[name] = likeness
    near = [f"'{name}'" for name in sorted(scores, key=lambda name: -scores[name])[:_MOST_NEAR]]
    listed = " or ".join(filter(None, [", ".join(near[:-1]), *near[-1:]]))
    return (f"did you mean {listed}? " if near else "") + "`dpm info` lists the types"


class _Reader:
    def __init__(self, text: str, masks: Mapping[str, int], cells: Cells, limits: Limits) -> None:
        self.text, self.masks, self.cells, self.limits = text, masks, cells, limits
        found = list(_TOKEN.finditer(text))
        self.tokens = [*(token[0] for token in found), ""]
        self.starts = [*(token.start() for token in found), len(text)]
        self.at = 0

    def fail(self, cause: str) -> InputError:
        return InputError(f"in the category '{clipped(self.text, 80)}', {cause}")

    def written(self, start: int) -> str:
        return clipped(self.text[self.starts[start] : self.starts[self.at]].strip())

    def disjunction(self, depth: int) -> int:
        cells = self.conjunction(depth)
        while self.tokens[self.at] == ";":
            self.at += 1
            cells |= self.conjunction(depth)
        return cells

    def conjunction(self, depth: int) -> int:
        cells = self.cells
        factors: list[tuple[str, int]] = []
        while True:
            start = self.at
            factor = self.factor(depth)
            written = self.written(start)
            if not cells & factor:
                rivals = [text for text, other in factors if not other & factor]
                rival = rivals[0] if rivals else "&".join(text for text, _ in factors)
                if factor:
                    raise self.fail(f"'{clipped(rival)}' and '{written}' exclude each other")
                raise self.fail(f"nothing is '{written}'")
            if cells & ~factor:
                factors.append((written, factor))
            cells &= factor
            if self.tokens[self.at] in ("", ";", ")"):
                return cells
            self.at += self.tokens[self.at] in _AND

    def factor(self, depth: int) -> int:
        if depth > self.limits.nesting:
            raise self.limits.passed("nesting", "the category is nested too deeply")
        token = self.tokens[self.at]
        self.at += 1
        if token == "~":
            return self.cells & ~self.factor(depth + 1)
        if token == "(":
            cells = self.disjunction(depth + 1)
            if self.tokens[self.at] != ")":
                raise self.fail("a '(' is never closed")
            self.at += 1
            return cells
        if token.startswith("'") and not _QUOTED.fullmatch(token):
            raise self.fail("a quote is never closed")
        if token == "|":
            raise self.fail("'|' means nothing; write ; for 'or'")
        if token in ("", ";", ")", *_AND):
            raise self.fail("a type is missing " + (f"before '{token}'" if token else "at the end"))
        name = _unquoted(token)
        return self.masks[name if name in self.masks else self.in_another_case(name)]

    def in_another_case(self, name: str) -> str:
        """The one type that is written so but for capitals and full-width letters."""
        alike = [other for other in self.masks if _caseless(other) == _caseless(name)]
        if len({self.masks[other] for other in alike}) != 1:
            raise self.fail(f"'{clipped(name)}' is no type of category; {_hint(name, self.masks)}")
        return alike[0]


def read_formula(text: str, masks: Mapping[str, int], cells: Cells, limits: Limits) -> int:
    """The cells that a formula denotes. Commas, spaces and + stand for &."""
    return _whole(_Reader(text, masks, cells, limits))


def _whole(reader: _Reader) -> int:
    reader.limits.make_room()
    # Tags that are copied from an analysis start with a +.
    reader.at = int(reader.tokens[0] == "+")
    with reader.limits.on_cells("the category ties its types together"):
        denoted = reader.disjunction(0)
    if reader.tokens[reader.at]:
        raise reader.fail("a ')' closes nothing")
    return denoted


class _OpenReader(_Reader):
    """For a formula that is meant for several paradigms, so that parts of it may fit nothing."""

    def conjunction(self, depth: int) -> int:
        cells = self.factor(depth)
        while self.tokens[self.at] not in ("", ";", ")"):
            self.at += self.tokens[self.at] in _AND
            cells &= self.factor(depth)
        return cells


def read_share(text: str, masks: Mapping[str, int], cells: Cells, limits: Limits) -> int:
    """As `read_formula`, but a name that `masks` lacks has no cells, and no cells are no fault."""
    known = {name: masks.get(name, cells & ~cells) for name in type_names(text)}
    return _whole(_OpenReader(text, known, cells, limits))


def type_names(text: str) -> list[str]:
    """The names in a formula, without its signs."""
    return [_unquoted(token) for token in _TOKEN.findall(text) if token not in "&;~(),+|"]
