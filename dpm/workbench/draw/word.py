"""A word's prosodic structure as a DOT graph."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence

from dpm.lookup.results import Result
from dpm.lookup.session import Session
from dpm.morphology.keyboard import composed
from dpm.workbench.proofs.candidates import Entrant, Position, winning_candidate
from dpm.workbench.proofs.feet import PRIMARY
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
                (p.segment, p.sound, p.syllable, p.role, p.marked, p.footing)
                for p in winner.positions
            )
            captions = trees.setdefault(shape, (winner, [result.pronunciation]))[1]
            captions.append(
                f"{result.root} {result.category}" + ("" if result.known else " (guess)")
            )
    lines = [
        "graph word {",
        "  graph [ordering=out, nodesep=0.1, ranksep=0.35, splines=line];",
        "  node [shape=plaintext, fontname=Helvetica, width=0.5, height=0.3];",
        "  edge [tailport=s, headport=n];",
    ]
    for number, (winner, captions) in enumerate(trees.values()):
        tree = _Tree(f"w{number}", captions)
        (tree.add_feet if winner.positions[0].footing else tree.add_syllables)(winner)
        lines += (f"  {line};" for line in tree.lines)
    return "\n".join([*lines, "}\n"])


class _Tree:
    def __init__(self, word: str, captions: list[str]) -> None:
        self._word, self._count = word, itertools.count()
        self.lines = [f"{word} [label={dot(*dict.fromkeys(captions))}]"]

    def _child(self, parents: Sequence[str], attributes: str, edge: str = "minlen=1") -> str:
        name = f"{self._word}_{next(self._count)}"
        edges = (f"{parent} -- {name} [{edge}]" for parent in parents)
        self.lines.append("; ".join([f"{name} [{attributes}]", *edges]))
        return name

    def add_syllables(self, winner: Entrant) -> None:
        for positions in winner.syllables:
            syllable = self._child([self._word], 'label="σ", fontsize=18')
            for role, group in itertools.groupby(positions, lambda position: position.role):
                parent = syllable
                if role:
                    parent = self._child([syllable], f"label={dot(role)}, fontsize=11")
                for position in group:
                    self._child([parent], _leaf(position), f"minlen={1 + (not role)}")

    def add_feet(self, winner: Entrant) -> None:
        """A bold line leads to each head: the main foot, and the stressed syllable of a foot."""
        word = self._child([self._word], 'label="ω", fontsize=18', "style=invis")
        syllables = [(part[0].footing, part) for part in winner.syllables if part[0].footing]
        leaves: list[str] = []
        for number, group in itertools.groupby(syllables, lambda pair: pair[0].foot):
            members, parent = list(group), word
            if number is not None:
                main = any(footing.stress == PRIMARY for footing, _ in members)
                parent = self._child([word], 'label="Ft", fontsize=16', _edge(1, main))
            for footing, positions in members:
                label = "⟨σ⟩" if footing.extrametrical else footing.stress + "σ"
                edge = _edge(1 + (number is None), bool(footing.stress))
                syllable = self._child([parent], f'label="{label}", fontsize=18', edge)
                leaves += self._on_moras(syllable, positions)
        if leaves[1:]:
            # Branches of unequal depth would let Graphviz put the segments out of order.
            chain = " -- ".join(leaves)
            self.lines.append(f"{{rank=same; {chain} [style=invis, tailport=e, headport=w]}}")

    def _on_moras(self, syllable: str, positions: Sequence[Position]) -> Iterator[str]:
        """An onset hangs from the syllable, and a weightless coda shares the mora before it."""
        moras: list[str] = []
        for position in positions:
            count = position.footing.moras if position.footing else 0
            moras += [self._child([syllable], 'label="μ", fontsize=16') for _ in range(count)]
            parents = moras[-max(count, 1) :] or [syllable]
            edge = _edge(1 + (not moras), False) + (", weight=8" if count else "")
            yield self._child(parents, _leaf(position) + (", width=1.1" if count > 1 else ""), edge)


def _edge(depth: int, head: bool) -> str:
    return f"minlen={depth}" + (", penwidth=2.5" if head else "")


def _leaf(position: Position) -> str:
    """The sound over the segment where they differ, and in a box where the position is marked."""
    sound = composed(position.bare_sound)
    lines = [sound or "∅", *([f"/{position.segment}/"] if sound != position.segment else [])]
    return f"label={dot(*lines)}, fontsize=18" + (
        ", shape=box, style=dashed" if position.marked else ""
    )
