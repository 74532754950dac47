"""A row of morphs as the two lines of the Leipzig Glossing Rules."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from dpm.morphology.keyboard import composed

Kind = Literal["stem", "affix", "infix", "copy", "clitic"]

NOTHING = "∅"
# The signs that part morphs, and the space that parts words, may not stand within one.
_HYPHENS = "\u2010\u2011\u05be-"
_SIGNS = re.compile(rf"([\s=~{_HYPHENS}]+)")
_NOT_IN_A_GLOSS = re.compile(rf"[\s<>=~{_HYPHENS}]+")
# 3SG, but B3.SG.
_PERSON_AND_NUMBER = re.compile(r"(?<![^.])(\d)\.(?=(?:SG|DU|PL)\b)")


class GlossPart(NamedTuple):
    """A part of the gloss line. A `label` is grammatical, and is set in small capitals."""

    text: str
    label: bool = False


class Morph(NamedTuple):
    """`meaning` is lexical and `labels` are grammatical. Either may be empty."""

    text: str
    kind: Kind
    meaning: str = ""
    labels: tuple[str, ...] = ()

    @property
    def tokens(self) -> list[GlossPart]:
        meaning = _NOT_IN_A_GLOSS.sub(".", self.meaning).strip(".")
        labels = _NOT_IN_A_GLOSS.sub(".", ".".join(self.labels)).strip(".")
        parts = [
            GlossPart(meaning),
            GlossPart("." if meaning and labels else ""),
            GlossPart(_PERSON_AND_NUMBER.sub(r"\1", labels), True),
        ]
        return [token for token in parts if token.text]

    @property
    def gloss(self) -> str:
        return "".join(token.text for token in self.tokens)


class Run(NamedTuple):
    """Text of one morph, whose other runs have the same `owner`. `voiced` if it has a nucleus."""

    owner: int
    morph: Morph
    voiced: bool = True


class Lines(NamedTuple):
    """An infix follows the morph that it interrupts."""

    morphs: tuple[Morph, ...]
    segmented: str
    tokens: tuple[GlossPart, ...]

    @property
    def gloss(self) -> str:
        return "".join(token.text for token in self.tokens)


def lines(runs: Sequence[Run]) -> Lines:
    morphs: list[Morph] = []
    segmented, tokens = "", list[GlossPart]()
    before: Run | None = None
    past_stem = False
    for written, stretch in _stretches(runs):
        if not stretch:
            segmented += written
            tokens += [GlossPart(_plain(written))] if written else []
        rest, sign = stretch, written
        while rest:
            group = rest[: _reach(rest)]
            rest = rest[len(group) :]
            host, infixes, text, gloss = _interrupted(group)
            # A hyphen of the spelling between two morphs is the boundary itself: buku~buku.
            if before and (not sign or (before.owner != group[0].owner and sign in set("-=~"))):
                sign = _separator(before.morph, host, host if past_stem else before.morph)
            segmented += sign + text
            tokens += [GlossPart(_plain(sign)), *gloss] if sign else gloss
            morphs += [host, *infixes]
            before, past_stem, sign = group[0], past_stem or host.kind == "stem", ""
    return Lines(tuple(morphs), composed(segmented), tuple(tokens))


def _plain(signs: str) -> str:
    return re.sub(f"[{_HYPHENS}]", "-", signs)


def _stretches(runs: Sequence[Run]) -> list[tuple[str, list[Run]]]:
    """The runs parted at the signs that the word is spelled with, each stretch after its signs.

    A morph with such a sign is glossed in each part, by rule 8: e-posta-da is mail-mail-LOC.
    """
    found: list[tuple[str, list[Run]]] = [("", [])]
    sounded = {run.owner for run in runs if _SIGNS.sub("", run.morph.text)}
    for run in runs:
        text = run.morph.text if run.owner in sounded else run.morph.text + NOTHING
        for part in filter(None, _SIGNS.split(text)):
            signs, stretch = found[-1]
            if not _SIGNS.match(part):
                stretch.append(run._replace(morph=run.morph._replace(text=part)))
            elif stretch:
                found.append((part, []))
            else:
                found[-1] = (signs + part, [])
    # A stem has its labels once, in its last part.
    last = {run.owner: at for at, (_, stretch) in enumerate(found) for run in stretch}
    for at, (_, stretch) in enumerate(found):
        for index, run in enumerate(stretch):
            if run.morph.meaning and at != last[run.owner]:
                stretch[index] = run._replace(morph=run.morph._replace(labels=()))
    return found


def _reach(runs: Sequence[Run]) -> int:
    """How far the first morph reaches. Around the stem it is a circumfix, and is glossed twice."""
    end = 1
    for index, run in enumerate(runs):
        if run.owner == runs[0].owner:
            end = index + 1
        elif run.morph.kind == "stem":
            break
    return end


def _separator(left: Morph, right: Morph, outer: Morph) -> str:
    if "clitic" in (left.kind, right.kind):
        return "="
    return "~" if outer.kind == "copy" else "-"


def _interrupted(group: Sequence[Run]) -> tuple[Morph, list[Morph], str, list[GlossPart]]:
    """A morph, the infixes in it, and the text and the gloss of them all."""
    first = group[0]
    own = "".join(run.morph.text for run in group if run.owner == first.owner)
    host = first.morph._replace(text=composed(own))
    text, infixes, inner = "", [], []
    for run in group:
        if run.owner == first.owner:
            text += run.morph.text
        else:
            kind: Kind = "copy" if run.morph.kind == "copy" else "infix"
            infixes.append(run.morph._replace(text=composed(run.morph.text), kind=kind))
            text += f"<{run.morph.text}>"
            inner += [GlossPart("<"), *run.morph.tokens, GlossPart(">")]
    # An infix that follows no more than an onset is a prefix at heart, and is glossed first.
    return host, infixes, text, [*host.tokens, *inner] if first.voiced else [*inner, *host.tokens]
