"""The reference engine: generate-and-minimize, and analysis-by-synthesis. It uses no oracle."""

from __future__ import annotations

import functools
from collections.abc import Generator, Iterator
from contextlib import closing

from dpm.cells import Cells
from dpm.engines.interface import Analysis, Form
from dpm.errors import clipped
from dpm.morphology.hypotheses import gives_glosses, hypotheses
from dpm.morphology.keyboard import composed
from dpm.morphology.lexicon import Trie
from dpm.morphology.model import WordModel
from dpm.morphology.ranking import Choices, Contest, Rank
from dpm.morphology.regions import Box
from dpm.morphology.spelling import combined, spell
from dpm.morphology.spelling_conditions import options_of
from dpm.morphology.words import Candidate, Uneven, Word


class Search:
    def __init__(self, model: WordModel) -> None:
        self._model = model
        self._options = functools.cache(functools.partial(options_of, model))
        self._choices = Choices(model)
        self.gains_by_lexicon = not gives_glosses(model)

    def generate(
        self, root: Box, cells: Cells, spellings: tuple[str, ...], ordered: bool = True
    ) -> list[Form]:
        word = Word(self._model, root, cells)
        wins = _minimize([(rank, found.region.cells) for rank, found in self._ranked(word)])
        # A proof's nodes last only until the next proof, so the winners are proved again.
        forms: list[Form] = []
        with closing(self._ranked(word)) as again:
            for won, (_, found) in zip(wins, again, strict=True):
                if won:
                    spelled = [_texts(word, found, spelling, won) for spelling in spellings]
                    forms += [(texts, held, word.gloss) for texts, held in combined(spelled, won)]
        return forms

    def _ranked(self, word: Word) -> Generator[tuple[Rank, Candidate], None, None]:
        contest = Contest(word, self._choices)
        with closing(word.candidates(word.proofs(contest.watch))) as candidates:
            for candidate in candidates:
                word.require_even(candidate.region)
                yield contest.enter(candidate), candidate

    def analyse(self, text: str, spelling: str, among: Trie | None = None) -> Iterator[Analysis]:
        """Synthesis runs on a whole box of roots, which is split until they all behave alike."""
        agenda = list(hypotheses(self._model, text, self._options(spelling), spelling, among))
        solver, limits = self._model.solver, self._model.limits
        allowed = solver.steps + limits.steps
        while agenda:
            if solver.steps > allowed:
                raise limits.passed("steps", f"'{clipped(composed(text))}' may have too many roots")
            box, cells = agenda.pop()
            try:
                forms = self.generate(box, cells, (spelling,))
            except Uneven as split:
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


def _texts(word: Word, candidate: Candidate, spelling: str, cells: Cells) -> list[tuple[str, int]]:
    spelled = spell(word, candidate.positions, candidate.waiting, spelling, cells)
    return [("".join(texts), held) for texts, held in spelled]
