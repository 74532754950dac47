"""A row of morphs as the two lines of the Leipzig Glossing Rules."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from dpm.morphology.keyboard import composed

Kind = Literal["stem", "affix", "infix", "copy", "clitic"]

_SEPARATORS = "-=~"
_NUMBER = re.compile(r"(?<=\d)\.(?=(?:SG|DU|PL)\b)")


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
        # The signs that part morphs, and the space that parts words, may not stand within one.
        meaning = re.sub(r"[\s<>=~-]+", ".", self.meaning).strip(".")
        labels = _NUMBER.sub("", ".".join(self.labels))
        parts = [
            GlossPart(meaning),
            GlossPart("." * bool(meaning and labels)),
            GlossPart(labels, True),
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
    before: Morph | None = None
    past_stem = False
    while runs:
        group = runs[: _reach(runs)]
        runs = runs[len(group) :]
        host, infixes, text, gloss = _interrupted(group)
        if before is not None:
            sign = _separator(before, host, host if past_stem else before)
            # A hyphen of the spelling is the boundary itself: buku~buku.
            segmented = segmented.rstrip(_SEPARATORS) + sign
            text = text.lstrip(_SEPARATORS)
            tokens.append(GlossPart(sign))
        segmented += text
        tokens += gloss
        morphs += [host, *infixes]
        before, past_stem = host, past_stem or host.kind == "stem"
    return Lines(tuple(morphs), composed(segmented), tuple(tokens))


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
