"""A word's syllable structure as a DOT graph."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator

from dpm.lookup.results import Result
from dpm.lookup.session import Session
from dpm.morphology.keyboard import composed
from dpm.workbench.proofs.candidates import Entrant, Position, winning_candidate
from dpm.workbench.render.escapes import dot


def draw_word(session: Session, results: Iterable[Result]) -> str:
    """A tree for each structure that the analyses have. Of guesses that sound alike, the first."""
    trees: dict[tuple[tuple[object, ...], ...], tuple[Entrant, list[str]]] = {}
    heard = set()
    for result in results:
        if result.known or result.pronunciation not in heard:
            heard.add(result.pronunciation)
            winner = winning_candidate(session, result)
            shape = tuple(
                (p.segment, p.sound, p.syllable, p.role, p.marked) for p in winner.positions
            )
            captions = trees.setdefault(shape, (winner, [result.pronunciation]))[1]
            captions.append(f"{result.root} {result.category}" + " (guess)" * (not result.known))
    lines = [
        "graph word {",
        "  graph [ordering=out, nodesep=0.1, ranksep=0.35, splines=line];",
        "  node [shape=plaintext, fontname=Helvetica, width=0.5, height=0.3];",
        "  edge [tailport=s, headport=n];",
    ]
    for number, (winner, captions) in enumerate(trees.values()):
        lines += (f"  {line};" for line in _tree(f"w{number}", winner, captions))
    return "\n".join([*lines, "}\n"])


def _tree(word: str, winner: Entrant, captions: list[str]) -> Iterator[str]:
    yield f"{word} [label={dot(*dict.fromkeys(captions))}]"
    count = itertools.count()

    def child(parent: str, attributes: str, depth: int = 1) -> tuple[str, str]:
        name = f"{word}_{next(count)}"
        return name, f"{name} [{attributes}]; {parent} -- {name} [minlen={depth}]"

    for positions in winner.syllables:
        syllable, line = child(word, 'label="σ", fontsize=18')
        yield line
        for role, group in itertools.groupby(positions, lambda position: position.role):
            parent = syllable
            if role:
                parent, line = child(syllable, f"label={dot(role)}, fontsize=11")
                yield line
            yield from (child(parent, _leaf(position), 1 + (not role))[1] for position in group)


def _leaf(position: Position) -> str:
    """The sound over the segment where they differ, and in a box where the position is marked."""
    sound = composed(position.sound)
    lines = [sound or "∅", *[f"/{position.segment}/"] * (sound != position.segment)]
    return f"label={dot(*lines)}, fontsize=18" + ", shape=box, style=dashed" * position.marked
