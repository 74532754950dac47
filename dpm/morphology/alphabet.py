"""The letters of a grammar, and roots as they are typed and printed."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Iterator, Mapping

from dpm.bits import members, single
from dpm.errors import InputError, clipped
from dpm.limits import Limits
from dpm.morphology.keyboard import Keyboard, composed, decomposed, named
from dpm.morphology.regions import Box

_READINGS_SHOWN = 8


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
        self._typed = {**aliases, **{decomposed(n): bit for n, bit in self._letter.items()}}
        self._typed.pop("", None)
        self._longest = max(map(len, self._typed), default=1)
        self._keyboard = Keyboard(self._typed, equivalents, limits)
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
            box = self._read_loosely(typed)
        if len(box) > self._limits.root_length:
            raise self._too_long(typed)
        return box

    def _too_long(self, typed: str) -> Exception:
        return self._limits.passed("root_length", f"the root '{typed[:20]}...' is too long")

    def _read_loosely(self, typed: str) -> Box:
        # Room for every slot to list the whole alphabet.
        if len(typed) > self._limits.root_length * (self._longest + 1) * (len(self.names) + 2):
            raise self._too_long(typed)
        readings = self._keyboard.readings(typed)
        if not readings[0]:
            raise InputError("the root is empty")
        shown_as = clipped(typed.strip())
        readings = [self._unbound(text) for text in readings]
        for text in readings:
            boxes = list(itertools.islice(self._boxes(text), _READINGS_SHOWN + 1))
            if len(boxes) == 1:
                return boxes[0]
            if boxes:
                shown = [self.show(box) for box in boxes[:_READINGS_SHOWN]]
                more = ", ..." * (len(boxes) > _READINGS_SHOWN)
                raise InputError(
                    f"the root '{shown_as}' has several readings: {', '.join(shown)}{more}; "
                    "write the one that you mean with dots"
                )
        raise InputError(f"in the root '{shown_as}', {self._fault(readings[0], readings[-1])}")

    def _unbound(self, text: str) -> str:
        """A root without the signs that dictionaries put around one, as in xat- and √gmr."""
        signs = "".join(c for c in text if self._separates(c) or c in self._signs)
        return text.strip(signs) or text

    def _parts(self, text: str) -> list[str]:
        if "." in text:
            return [part.strip() for part in text.removesuffix(".").split(".")]
        return "".join(" " if self._separates(c) else c for c in text).split()

    def _separates(self, character: str) -> bool:
        dash = character in "·−" or unicodedata.category(character) == "Pd"
        return dash and character not in self._keyboard.characters

    def _slot(self, part: str) -> int:
        if part in self._typed or not re.fullmatch(r"\(.+\)", part):
            return self._typed.get(part, 0)
        letters = [self._typed.get(name.strip(), 0) for name in part[1:-1].split(";")]
        return sum(set(letters)) if all(map(single, letters)) else 0

    def _boxes(self, text: str) -> Iterator[Box]:
        box = tuple(map(self._slot, self._parts(text)))
        if all(box) and (len(box) > 1 or (box and text not in self._typed)):
            yield box
        elif "." not in text:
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
