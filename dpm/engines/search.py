"""The reference engine: generate-and-minimize, and analysis-by-synthesis. It uses no oracle."""

from __future__ import annotations

import itertools
from collections.abc import Generator, Iterator
from contextlib import closing

from dpm.bits import single
from dpm.engines.base import Analysis, Form
from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node
from dpm.morphology.analysis import hypotheses
from dpm.morphology.model import Model
from dpm.morphology.profile import Profile
from dpm.morphology.ranking import Choices, Contest, Rank
from dpm.morphology.regions import Box, Region, linked
from dpm.morphology.spelling import fits
from dpm.morphology.typed import decomposed
from dpm.morphology.words import Word


class _Split(Exception):
    """The roots with these letters in this slot behave unlike the rest of their box."""

    def __init__(self, slot: int, letters: int) -> None:
        self.slot, self.letters = slot, letters


def _require_uniform(word: Word, region: Region) -> None:
    for slot, letters in enumerate(word.space.box(region.banned, len(word.box))):
        if letters != word.box[slot]:
            raise _Split(slot, letters)
    for slot, _, _ in linked(region.links):
        raise _Split(slot, word.box[slot] & -word.box[slot])


class Search:
    def __init__(self, model: Model, profile: Profile) -> None:
        self._model, self._profile = model, profile
        self._choices = Choices(model)

    def generate(self, root: Box, cells: int, spellings: tuple[str, ...]) -> list[Form]:
        word = Word(self._model, root, cells)
        ranked = [(rank, held) for rank, held, _, _ in self._candidates(word)]
        wins = _minimize(ranked)
        # A proof's nodes last only until the next proof, so the winners are proved again.
        forms: list[Form] = []
        with closing(self._candidates(word)) as again:
            for won, (_, _, positions, waiting) in zip(wins, again, strict=True):
                if won:
                    spelled = [self._spell(word, positions, waiting, s, won) for s in spellings]
                    forms += [(texts, held, word.gloss) for texts, held in _combine(spelled, won)]
        return forms

    def _candidates(
        self, word: Word
    ) -> Generator[tuple[Rank, int, list[Node], Waiting], None, None]:
        contest = Contest(word, self._choices)
        counter = itertools.count(1)
        with closing(word.proofs(contest.watch)) as proofs:
            for proof in proofs:
                positions = word.positions(proof)
                for waiting in word.candidates(proof, positions):
                    if next(counter) > self._model.limits.candidates:
                        raise self._model.solver.runaway("candidates", proof.trace)
                    region = word.region(waiting)
                    if region is not None:
                        _require_uniform(word, region)
                        rank = contest.enter(proof.trace, positions, region)
                        yield rank, region.cells, positions, waiting

    def _spell(
        self, word: Word, positions: list[Node], waiting: Waiting, spelling: str, cells: int
    ) -> list[tuple[str, int]]:
        """The word's texts, each with the cells that are spelled so."""
        texts = [self._texts(word, position, waiting, spelling, cells) for position in positions]
        return [("".join(pieces), held) for pieces, held in _combine(texts, cells)]

    def _texts(
        self, word: Word, position: Node, waiting: Waiting, spelling: str, cells: int
    ) -> list[tuple[str, int]]:
        texts = []
        with closing(
            fits(word, position, self._model.spellings[spelling].clauses, waiting)
        ) as found:
            for text, region in found:
                if region.cells & cells:
                    _require_uniform(word, region)
                    texts.append((text, region.cells & cells))
                    cells &= ~region.cells
                if not cells:
                    return texts
        segment = word.segment(position)
        assert segment is not None
        letters = self._model.letters_of(segment[0])
        if not single(letters):
            raise _Split(word.slot_numbers()[id(segment)], letters & -letters)
        return [*texts, (decomposed(self._profile.letters[letters.bit_length() - 1]), cells)]

    def analyse(self, text: str, spelling: str) -> Iterator[Analysis]:
        """Synthesis runs on a whole box of roots, which is split until they all behave alike."""
        agenda = list(hypotheses(self._model, text, self._profile.texts[spelling], spelling))
        while agenda:
            box, cells = agenda.pop()
            try:
                forms = self.generate(box, cells, (spelling,))
            except _Split as split:
                for half in (split.letters, box[split.slot] & ~split.letters):
                    agenda.append(((*box[: split.slot], half, *box[split.slot + 1 :]), cells))
            else:
                yield from ((box, held, gloss) for texts, held, gloss in forms if texts[0] == text)


def _minimize(candidates: list[tuple[Rank, int]]) -> list[int]:
    """The cells in which each candidate wins: those that no better candidate has."""
    by_rank: dict[Rank, int] = {}
    for rank, cells in candidates:
        by_rank[rank] = by_rank.get(rank, 0) | cells
    taken, lost = 0, {}
    for rank in sorted(by_rank):
        lost[rank] = taken
        taken |= by_rank[rank]
    return [cells & ~lost[rank] for rank, cells in candidates]


def _combine(parts: list[list[tuple[str, int]]], cells: int) -> list[tuple[tuple[str, ...], int]]:
    """Each way to take one text from every part that some cell agrees with."""
    combined: list[tuple[tuple[str, ...], int]] = [((), cells)]
    for options in parts:
        combined = [
            ((*texts, text), held & fitting)
            for texts, held in combined
            for text, fitting in options
            if held & fitting
        ]
    return combined
