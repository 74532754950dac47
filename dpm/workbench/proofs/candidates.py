"""All candidates of a root, losers too, and the competitions that they form."""

from __future__ import annotations

import functools
import itertools
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from typing import NamedTuple

from dpm.bits import refine, union
from dpm.cells import Cells, first, has
from dpm.errors import InputError
from dpm.lookup.hints import irregular_behind
from dpm.lookup.results import Result, label_of
from dpm.lookup.session import Session
from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.solver import OutOfSteps, Trace
from dpm.mcuf.terms import Clause
from dpm.morphology.keyboard import composed
from dpm.morphology.marks.rules import in_order
from dpm.morphology.model import WordModel
from dpm.morphology.ranking import Choices, Contest, Rank, disharmony, is_marked
from dpm.morphology.regions import Box, roots_in
from dpm.morphology.spelling import letter_at, spell
from dpm.morphology.words import Word
from dpm.workbench.proofs.feet import PRIMARY, SECONDARY, Feet, Footing
from dpm.workbench.proofs.syllables import Roles

# Past this, a left-to-right search leaves out the candidates that cannot win any more.
_STEPS_FOR_ALL = 30_000


class Position(NamedTuple):
    """`text` is in the spelling that was asked for, and `sound` in the default one."""

    segment: str
    text: str
    sound: str
    syllable: int
    role: str | None
    marked: bool
    # The X/0 positions left out just before this one, and all the zero alternants chosen here.
    omitted: int
    zeros: int
    footing: Footing | None

    @property
    def bare_sound(self) -> str:
        """Without the marks of stress and syllables, where the structure shows them."""
        return self.sound.strip(PRIMARY + SECONDARY + ".") if self.footing else self.sound


class Entrant(NamedTuple):
    positions: tuple[Position, ...]
    omitted_at_end: int
    rank: Rank
    disharmony: int
    # The marks that the spelling prints first.
    first_marks: str = ""

    @property
    def form(self) -> str:
        return in_order("".join(position.text for position in self.positions), self.first_marks)

    @property
    def sound(self) -> str:
        return composed("".join(position.sound for position in self.positions))

    @property
    def unspelled(self) -> Entrant:
        """What is the same in every spelling."""
        return self._replace(
            positions=tuple(p._replace(text="") for p in self.positions), first_marks=""
        )

    @property
    def syllables(self) -> list[list[Position]]:
        return [list(g) for _, g in itertools.groupby(self.positions, lambda p: p.syllable)]


class Competition(NamedTuple):
    """Cells that have the same candidates, best first, each with the clauses of a proof."""

    root: Box
    cells: Cells
    proofs: dict[Entrant, list[Clause]]
    complete: bool

    @property
    def winners(self) -> list[Entrant]:
        best = next(iter(self.proofs)).rank
        return [candidate for candidate in self.proofs if candidate.rank == best]


class Field:
    """Collects candidates by the plain search, so it needs no oracle."""

    def __init__(self, model: WordModel, spelling: str | None = None, ranking: str | None = None):
        self._model, self._ranking = model, ranking or model.ranking
        self._default = next(iter(model.spellings))
        self._spelling = spelling or self._default
        self._choices, self._roles, self._feet = Choices(model), Roles(model), Feet(model)
        self._omits = functools.cache(self._find_omits)

    def competitions(self, root: Box, cells: Cells) -> list[Competition]:
        """One for each set of cells with the same candidates. Cells with none are left out."""
        complete = True
        try:
            budget = _STEPS_FOR_ALL if self._ranking == "left_to_right" else None
            found = self._collect(root, cells, budget, prune=False)
        except OutOfSteps:
            found, complete = self._collect(root, cells, None, prune=True), False
        held = {candidate: union(proofs) for candidate, proofs in found.items()}
        parts = functools.reduce(refine, dict.fromkeys(held.values()), [union(held.values())])
        ranked = sorted(found, key=lambda candidate: (candidate.rank, candidate.disharmony))
        competitions = []
        for part in sorted(filter(None, parts), key=first):
            proofs = {
                candidate: next(
                    proof for c, proof in found[candidate].items() if has(c, first(part))
                )
                for candidate in ranked
                if held[candidate] & part
            }
            competitions.append(Competition(root, part, proofs, complete))
        return competitions

    def _collect(
        self, root: Box, cells: Cells, budget: int | None, prune: bool
    ) -> dict[Entrant, dict[int, list[Clause]]]:
        word = Word(self._model, root, cells)
        contest = Contest(word, self._choices, self._ranking)
        found: dict[Entrant, dict[int, list[Clause]]] = {}
        proofs = word.proofs(contest.watch if prune else None, budget=budget)
        with closing(word.candidates(proofs)) as candidates:
            for proved in candidates:
                proof, positions, waiting, _, _ = proved
                rank = contest.enter(proved)
                for candidate, held in self._read(word, proof.trace, positions, waiting, rank):
                    found.setdefault(candidate, {}).setdefault(held, proof.clauses())
        return found

    def _read(
        self, word: Word, trace: Trace, nodes: list[Node], waiting: Waiting, rank: Rank
    ) -> Iterator[tuple[Entrant, int]]:
        model, roles, feet = self._model, self._roles.of(nodes), self._feet.of(nodes)
        zeros, omitted = self._zeros(trace)
        beyond = nodes[-1][model.right.slot]
        at_end = 0 if beyond is None else omitted[id(deref(beyond))]
        for sounds, heard in spell(word, nodes, waiting, self._default, word.cells):
            same = self._spelling == self._default
            written = (
                [(sounds, heard)] if same else spell(word, nodes, waiting, self._spelling, heard)
            )
            for texts, cells in written:
                positions = tuple(
                    Position(
                        letter_at(word, node),
                        text,
                        sound,
                        *role,
                        is_marked(model, node),
                        omitted[id(node)],
                        zeros[id(node)],
                        footing,
                    )
                    for node, text, sound, role, footing in zip(
                        nodes, texts, sounds, roles, feet, strict=True
                    )
                )
                first_marks = model.marks.first.get(self._spelling, "")
                yield Entrant(positions, at_end, rank, disharmony(model, nodes), first_marks), cells

    def _zeros(self, trace: Trace) -> tuple[Counter[int], Counter[int]]:
        """The zero alternants at each position's id, and those that only hand on what follows."""
        zeros: Counter[int] = Counter()
        omitted: Counter[int] = Counter()
        while trace is not None:
            clause, nodes, trace = trace
            if self._choices.realizes(clause) is False:
                zeros[id(deref(nodes[0]))] += 1
                omitted[id(deref(nodes[0]))] += self._omits(clause)
        return zeros, omitted

    def _find_omits(self, clause: Clause) -> bool:
        unfolded = self._model.solver.unfolder.unfold(clause)
        assert unfolded is not None, "the clause is in a proof"
        result, *arguments = map(deref, unfolded.nodes)
        # A clause that marks its result builds it, even from an argument.
        return not follow(result, self._model.mark) and any(result is a for a in arguments)


def winning_candidate(session: Session, result: Result) -> Entrant:
    """The candidate behind a result of `parse` or `generate`, in the default spelling."""
    if form := irregular_behind(session.resources, result):
        place = f"{form.place[0]}:{form.place[1]}"
        raise InputError(f"{result.form} is an irregular form ({place}), so it has no structure")
    field, resources = Field(session.source.model), session.resources
    cluster = resources.profile.clitics.cluster(label_of(result).clitics)
    return next(
        winner
        for root in roots_in(resources.alphabet.read(result.root))
        for competition in field.competitions(root, label_of(result).cells)
        for winner in competition.winners
        if composed(cluster.attach(winner.sound, resources.default))
        == composed(result.pronunciation)
    )
