"""The letters of a grammar, and roots as they are typed and printed."""

from __future__ import annotations

import contextlib
import itertools
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping

from dpm.bits import members, single, union
from dpm.errors import InputError, clipped
from dpm.limits import Limits
from dpm.morphology.keyboard import Keyboard, composed, decomposed, named
from dpm.morphology.regions import Box, roots_in, size

_READINGS_SHOWN = 8
_QUOTES = '"\u201d\u05f4'
_GERSHAYIM = f"(?<=.)[{_QUOTES}](?=[א-ת][^א-ת]*$)"


def _parting(character: str) -> bool:
    return character.isspace() or character in "·−" or unicodedata.category(character) == "Pd"


class Alphabet:
    """`names` are the letters; `aliases` are other ways to type one or several of them."""

    def __init__(
        self,
        names: list[str],
        aliases: Mapping[str, int],
        equivalents: Mapping[str, list[str]],
        limits: Limits,
    ) -> None:
        self.names, self._limits = names, limits
        self.any = (1 << len(names)) - 1
        self._letter = {name: 1 << index for index, name in enumerate(names)}
        self._name = {letter: name for name, letter in self._letter.items()}
        self._printed = {decomposed(name): letter for name, letter in self._letter.items()}
        self._typed = {**aliases, **self._printed}
        self._typed.pop("", None)
        self._longest = max(map(len, self._typed), default=1)
        # Room for every slot to list the whole alphabet.
        self._most_typed = limits.root_length * (self._longest + 1) * (len(names) + 2)
        self._keyboard = Keyboard(["".join(self._typed)], equivalents, limits)
        self._dotted = any("." in name for name in names)
        blanks = [name for name in self._typed if name.isspace()]
        self._blank = blanks[0] if len(blanks) == 1 else ""
        self._partings = frozenset(filter(_parting, self._keyboard.characters))
        self._gershayim = frozenset(_QUOTES) - self._keyboard.characters.union(*equivalents)
        self._signs = frozenset("√=") - self._keyboard.characters

    def show(self, box: Box) -> str:
        """`g.m.r`, or `(k;ħ).t.b` where a slot is open."""
        return ".".join([self._name.get(slot) or self._show_open(slot) for slot in box])

    def _show_open(self, slot: int) -> str:
        return "(" + ";".join(self.names[letter] for letter in members(slot)) + ")"

    def read(self, typed: str) -> Box:
        """The root that is meant. A slot has several letters where what was typed has."""
        try:
            box = tuple(map(self._letter.__getitem__, typed.split(".")))
        except KeyError:
            box = ()
        if not box or self._dotted:
            box = self._read_loosely(typed)
        if len(box) > self._limits.root_length:
            raise self._too_long(typed)
        return box

    def read_listed(self, typed: str) -> tuple[Box, str | None]:
        """The root that a table means, and a warning if its capitals or signs allow another."""
        box = self.read(typed)
        if plain := self.without_signs(typed):
            box = box if size(box) == 1 else self._usual(typed) or box
            return box, (
                f"the root '{clipped(typed)}' is read as {self.show(box)}, but may be "
                f"{self.show(plain)}; write it with dots"
            )
        if typed == typed.lower():
            return box, None
        readings = [box]
        with contextlib.suppress(InputError):
            readings += self._readings(typed)
        if size(box) > 1 and size(box := self._usual(typed) or box) > 1:
            return box, None
        others = (root for reading in readings for root in roots_in(reading) if root != box)
        if (other := next(others, None)) is None:
            return box, None
        return box, (
            f"the root '{clipped(typed)}' is read as {self.show(box)}, but may be "
            f"{self.show(other)}; write it in small letters"
        )

    def without_signs(self, typed: str) -> Box:
        """The root that `s ı` or `gel-` would be if the space or dash were no segment, or ()."""
        if not self._partings or "." in typed or self._partings.isdisjoint(text := typed.strip()):
            return ()
        parts = "".join("." if c in self._partings else c for c in text).split(".")
        words = list(filter(None, parts))
        with contextlib.suppress(InputError):
            if len(words) == 1:
                return self.read(words[0])
            if words and all(len(self.read(word)) == 1 for word in words):
                return self.read(".".join(words))
        return ()

    def split_tags(self, analysis: str) -> tuple[str, str | None]:
        """The root of ROOT+TAG+TAG, whose segments may be written with a + too, and its tags."""
        ends = [analysis.find("+")]
        if "+" in self._keyboard.characters:
            ends = [at for at, c in enumerate(analysis[: self._most_typed] + "+") if c == "+"]
            ends = [at for at in ends if self._as_printed(decomposed(analysis[:at]))]
        end = max(ends, default=-1)
        return (
            (analysis[:end], analysis[end + 1 :]) if 0 <= end < len(analysis) else (analysis, None)
        )

    def _too_long(self, typed: str) -> Exception:
        return self._limits.passed("root_length", f"the root '{typed[:20]}...' is too long")

    def _read_loosely(self, typed: str) -> Box:
        if len(typed) > self._most_typed:
            raise self._too_long(typed)
        if box := self._one(self._as_printed(decomposed(typed)), typed):
            return box
        try:
            boxes = self._readings(typed)
            if len(set(map(len, boxes))) > 1:
                raise self._ambiguous(boxes, typed)
        except InputError:
            # SS is s.s sooner than ß.
            if box := self._usual(typed):
                return box
            raise
        # A capital stands for each of its small letters.
        return tuple(map(union, zip(*boxes, strict=True)))

    def _readings(self, typed: str) -> list[Box]:
        """A box for each way to read the capitals."""
        # Space around a root belongs to it only where the root is written as dpm prints it.
        cleaned = (self._unbound(text.strip()) for text in self._keyboard.cleaned(typed))
        texts = list(dict.fromkeys(cleaned))
        if not texts[0]:
            raise InputError("the root is empty")
        if boxes := list(filter(None, (self._meant(text, typed) for text in texts))):
            return boxes
        fault = self._fault(texts[0], self._keyboard.meanings(texts[0])[-1])
        raise InputError(f"in the root '{clipped(typed.strip())}', {fault}")

    def _usual(self, typed: str) -> Box:
        """The root with the usual small letters for its capitals, if the grammar folds them."""
        text = self._keyboard.lowered(typed).strip()
        if text not in map(str.strip, self._keyboard.cleaned(typed)):
            return ()
        return self._meant(self._unbound(text), typed)

    def _meant(self, text: str, typed: str) -> Box:
        for meant in self._keyboard.meanings(text):
            dotted = "." in meant or "(" in meant or meant in self._printed
            ways = (meant, self._padded(meant)) if dotted else ()
            printed = next(filter(None, map(self._as_printed, ways)), None)
            if box := self._one(printed or self._boxes(meant), typed):
                return box
        return ()

    def _one(self, boxes: Iterable[Box], typed: str) -> Box:
        found = list(itertools.islice(boxes, _READINGS_SHOWN + 1))
        if found[1:]:
            raise self._ambiguous(found, typed)
        return found[0] if found else ()

    def _ambiguous(self, boxes: list[Box], typed: str) -> InputError:
        shown = list(dict.fromkeys(self.show(box) for box in boxes[:_READINGS_SHOWN]))
        opening = f"the root '{clipped(typed.strip())}' has several readings"
        if len(shown) == 1:
            return InputError(f"{opening}, since a segment's name looks like several segments")
        more = ", ..." if len(boxes) > _READINGS_SHOWN else ""
        return InputError(
            f"{opening}: {', '.join(shown)}{more}; write the one that you mean with dots"
        )

    def _names_at(self, text: str, start: int) -> Iterator[tuple[int, int]]:
        for end in range(start + 1, min(start + self._longest, len(text)) + 1):
            if letter := self._printed.get(text[start:end]):
                yield end, letter

    def _slots_at(self, text: str, start: int) -> Iterator[tuple[int, int]]:
        """The end and the letters of each slot that `show` may have written from `start`."""
        yield from self._names_at(text, start)
        agenda = {start + 1: 0} if text.startswith("(", start) else {}
        while agenda:
            letters = agenda.pop(at := min(agenda))
            for end, letter in self._names_at(text, at):
                if letter > letters and text.startswith(";", end):
                    agenda[end + 1] = letters | letter
                if letter > letters > 0 and text.startswith(")", end):
                    yield end + 1, letters | letter

    def _as_printed(self, text: str) -> list[Box]:
        """Up to two boxes that `show` writes so, whatever characters the names hold."""
        if len(text) > self._longest and "." not in text and "(" not in text:
            return []
        ways: dict[int, list[Box]] = {0: [()]}
        while ways and (start := min(ways)) <= len(text):
            heads = ways.pop(start)
            if len(heads[0]) > self._limits.root_length:
                raise self._too_long(text)
            for end, slot in self._slots_at(text, start):
                if end == len(text) or text[end] == ".":
                    ways[end + 1] = [*ways.get(end + 1, ()), *((*h, slot) for h in heads)][:2]
        return ways.get(len(text) + 1, [])

    def _unbound(self, text: str) -> str:
        """A root without the signs that dictionaries put around one, as in xat- and √gmr."""
        # Hebrew ones put gershayim before its last letter.
        if self._gershayim.issuperset(found := re.findall(_GERSHAYIM, text)) and len(found) == 1:
            text = re.sub(_GERSHAYIM, "", text)
        signs = "".join(c for c in text if self._separates(c) or c in self._signs)
        return text.strip(signs) or text

    def _padded(self, text: str) -> str:
        """A table's cell has lost the space that a root starts or ends with."""
        return (
            (self._blank if text.startswith(".") else "")
            + text
            + (self._blank if text.endswith(".") else "")
        )

    def _parts(self, text: str) -> list[str]:
        if "." not in text:
            parts = "".join("." if self._separates(c) else c for c in text).split(".")
            return list(filter(None, parts))
        parts = self._padded(text).removesuffix(".").split(".")
        return [part if part in self._typed else part.strip() for part in parts]

    def _separates(self, character: str) -> bool:
        return _parting(character) and character not in self._partings

    def _slot(self, part: str) -> int:
        if part in self._typed or not re.fullmatch(r"\(.+\)", part):
            return self._typed.get(part, 0)
        letters = [self._typed.get(name.strip(), 0) for name in part[1:-1].split(";")]
        return sum(set(letters)) if all(map(single, letters)) else 0

    def _boxes(self, text: str) -> Iterator[Box]:
        box = tuple(map(self._slot, self._parts(text)))
        if all(box) and (len(box) > 1 or (box and text not in self._typed)):
            yield box
        elif "." not in text or self._dotted:
            yield from self._splits(text)

    def _splits(self, text: str) -> Iterator[Box]:
        """Every way to cut undotted text into segments, the longest segments first."""
        if len(text) > self._limits.root_length * self._longest:
            raise self._too_long(text)
        ends = {len(text)}
        steps: dict[int, list[int]] = {}
        for start in reversed(range(len(text))):
            reach = range(start + 1, start + self._longest + 1)
            steps[start] = [end for end in reach if end in ends and text[start:end] in self._typed]
            if steps[start]:
                ends.add(start)
        agenda: list[tuple[int, Box]] = [(0, ())]
        seen = set()
        while agenda:
            start, box = agenda.pop()
            if (start, box) in seen:
                continue
            seen.add((start, box))
            if start == len(text):
                yield box
            else:
                agenda += [(end, (*box, self._typed[text[start:end]])) for end in steps[start]]

    def _stranger(self, text: str) -> str | None:
        return self._keyboard.stranger(re.sub(r"[();]", "", "".join(self._parts(text))))

    def _fault(self, typed: str, text: str) -> str:
        """What is wrong with `text`, a reading of what was typed."""
        parts, stranger = self._parts(text), self._stranger(text)
        if stranger:
            if decomposed(stranger) not in typed:
                stranger = self._stranger(typed) or stranger
            return f"{named(stranger)} is no segment of this grammar"
        wrong = next((part for part in parts if not self._slot(part)), text)
        if not wrong:
            return "a segment is missing beside a dot"
        segments = clipped(" ".join(self.names), 300)
        return f"'{clipped(composed(wrong))}' is not one segment; the segments are {segments}"
