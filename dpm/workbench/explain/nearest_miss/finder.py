"""The nearest misses: the proofs that come closest to a form, or to any form of a cell."""

from __future__ import annotations

import copy
import functools
import itertools
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

from dpm.bits import single
from dpm.cells import Cells
from dpm.errors import GrammarError, LimitError
from dpm.mcuf.nodes import deref
from dpm.mcuf.solver import Proof
from dpm.morphology.hypotheses import Matcher, anywhere
from dpm.morphology.model import WordModel
from dpm.morphology.regions import Box
from dpm.morphology.spelling import letter_at, spell
from dpm.morphology.words import Word
from dpm.workbench.explain.nearest_miss.alignment import LACKING, Difference, align, cost_of
from dpm.workbench.explain.nearest_miss.faults import CLASH, Attempt, Fault, Inquest
from dpm.workbench.explain.nearest_miss.lenient_search import Forced, Lenient, is_derivation
from dpm.workbench.explain.nearest_miss.targets import Target, own_texts
from dpm.workbench.proofs.candidates import Competition, Entrant

MOST_FAULTS = 3
# Stands in a text for any letter.
_ANY = "\0"
# The steps for one question and for one search, and the work on what a search finds.
_FUEL, _SHARE = 240_000, 80_000
_MOST_PROOFS, _MOST_LABELLINGS, _MOST_REPLAYS = 120, 40, 24
# Beside the nearest miss, those that are this much further off, or this far, are not worth telling.
_MARGIN, _FAR = 2, 25


class Miss(NamedTuple):
    cost: int
    attempt: Attempt
    faults: list[Fault]


def nearest(misses: Iterable[Miss]) -> list[Miss]:
    """The nearest first, without those that have more faults or only blame the same lines."""
    kept: list[Miss] = []
    told: set[object] = set()
    for miss in sorted(misses, key=lambda miss: (miss.cost, len(miss.faults))):
        lines = {b.place[:2] for fault in miss.faults for b in fault.blames if b.place}
        if not kept or (
            miss.cost <= min(kept[0].cost + _MARGIN, _FAR)
            and len(miss.faults) <= len(kept[0].faults)
            and not lines <= told
        ):
            kept.append(miss)
            told |= lines
    return kept


class Finder:
    """Answers one question. `cut_short` says whether its budget left proofs untried."""

    def __init__(self, model: WordModel) -> None:
        self._model = model
        self._lenient = Lenient(model, _FUEL)
        self._matchers: dict[tuple[str, str], Matcher] = {}
        self._letter = {name: index for index, name in enumerate(model.letters)}

    @property
    def cut_short(self) -> bool:
        return self._lenient.cut_short or self._lenient.fuel <= 0

    def _matcher(self, target: Target) -> Matcher:
        key = (target.spelling, target.text)
        if key not in self._matchers:
            self._matchers[key] = Matcher(self._model, target.text, anywhere(target.possible))
        return self._matchers[key]

    def exact(self, box: Box, cells: Cells, target: Target) -> Generator[Attempt, None, None]:
        """The candidates that are spelled as the target. No budget cuts this search short."""
        word = Word(self._model, box, cells)
        matcher = self._matcher(target)
        with closing(word.proofs(matcher.watch, (word.first, 1))) as proofs:
            for proof in proofs:
                found = list(self._read(word, cells, proof, target, matcher))
                yield from (attempt for attempt in found if not attempt.differences)

    def forced(self, box: Box, cells: Cells, target: Target | None, faults: int) -> list[Miss]:
        """The misses in which so many clauses do not fit."""
        matcher = self._matcher(target) if target else None
        return self._replayed(self._attempts(box, cells, target, matcher, faults), target)

    def edited(self, boxes: Sequence[Box], cells: Cells, target: Target) -> Iterator[Miss]:
        """The misses among open roots that have one character other, or one less."""
        possible = [[*texts, _ANY] for texts in target.possible]
        for index in reversed(range(len(target.text))):
            for instead in (_ANY, "") if self._lenient.fuel > 0 else ():
                text = target.text[:index] + instead + target.text[index + 1 :]
                matcher = Matcher(self._model, text, anywhere(possible))
                self._lenient.fuel -= len(text) * len(possible)
                attempts = (a for b in boxes for a in self._attempts(b, cells, target, matcher, 0))
                yield from self._replayed(attempts, target)

    def _replayed(self, found: Iterable[Attempt], target: Target | None) -> list[Miss]:
        attempts = sorted(found, key=lambda attempt: cost_of(attempt.differences))
        return [m for a in attempts[:_MOST_REPLAYS] if (m := self._miss(a, target)).faults]

    def unlike(self, competitions: Iterable[Competition], target: Target) -> list[Miss]:
        """The misses that are true candidates with another text."""
        differences = functools.cache(functools.partial(self._differences, target))
        scored = []
        for competition in competitions:
            root, cells = competition.root, competition.cells
            winners = competition.winners
            for candidate, clauses in competition.proofs.items():
                segments, pieces = zip(*(p[:2] for p in candidate.positions), strict=True)
                found = differences(segments, pieces)
                attempt = Attempt(cells, clauses, root, cells, segments, pieces, found)
                surcharge = _surcharge(candidate, found)
                scored.append((cost_of(found) + surcharge, candidate not in winners, attempt))
        scored.sort(key=lambda item: item[:2])
        return [self._miss(a, target)._replace(cost=cost) for cost, _, a in scored[:1]]

    def _differences(
        self, target: Target, segments: tuple[str, ...], pieces: tuple[str, ...]
    ) -> list[Difference]:
        if "".join(pieces) == target.text:
            return []
        self._lenient.fuel -= len(pieces) * len(target.text)
        texts = own_texts(self._model, target.spelling)
        own = [texts[self._letter[name]] for name in segments]
        return align(pieces, own, set(itertools.chain(*target.possible)), target.text)

    def _miss(self, attempt: Attempt, target: Target | None) -> Miss:
        faults = Inquest(self._model, attempt, target).faults()
        return Miss(sum(fault.cost for fault in faults), attempt, faults)

    def _attempts(
        self, box: Box, cells: Cells, target: Target | None, matcher: Matcher | None, faults: int
    ) -> Iterator[Attempt]:
        """One proof that gives the text stands for all that force the same clauses alike."""
        model = self._model
        word = Word(model, box, cells)
        given = [word.category, *(s for s, n in zip(word.slots, box, strict=True) if single(n))]
        done: set[tuple[Forced, ...]] = set()
        with closing(self._lenient.proofs(word, given, matcher, faults, _SHARE)) as proofs:
            fresh = ((proof, forced) for proof, forced in proofs if forced not in done)
            for proof, forced in itertools.islice(fresh, _MOST_PROOFS):
                found = list(self._read(word, cells, proof, target, matcher))
                found.sort(key=lambda attempt: cost_of(attempt.differences))
                yield from found[:1]
                # A library's cases apply all along a word, and clash for another reason at each.
                general = any(is_derivation(model, clause) for clause, _ in forced)
                if found and not found[0].differences and not general:
                    done.add(forced)

    def _read(
        self, word: Word, asked: int, proof: Proof, target: Target | None, matcher: Matcher | None
    ) -> Iterator[Attempt]:
        """A proof with its open segments filled in, up to the first way that gives the text."""
        model = self._model
        try:
            positions = word.positions(proof)
        except (GrammarError, LimitError):
            # Forcing a clause may leave a word without an end.
            return
        mark = len(model.store.trail)
        labellings = (
            still
            for waiting in word.fillings(proof, positions)
            for still in model.solver.constraints.label(word.slots, waiting)
        )
        for waiting in itertools.islice(labellings, _MOST_LABELLINGS if target else 1):
            if matcher and not matcher.may_spell(word, positions):
                continue
            filled = tuple(model.letters_of(deref(slot)[0]) for slot in word.slots)
            # Forcing may have made two given slots one.
            root = tuple(n if single(n) else m for n, m in zip(word.box, filled, strict=True))
            segments = tuple(letter_at(word, position) for position in positions)
            spelled = [(segments, word.cells)]
            if target:
                # The slots are labelled by now, so the spelling need hold for this root alone.
                labelled = copy.copy(word)
                labelled.box = filled
                spelled = spell(labelled, positions, waiting, target.spelling, word.cells)
            attempts = [
                Attempt(asked, proof.clauses(), root, cells, segments, pieces, found)
                for pieces, cells in spelled
                for found in [self._differences(target, segments, pieces) if target else []]
            ]
            yield from attempts
            if any(not attempt.differences for attempt in attempts):
                break
        model.store.undo(mark)


def _surcharge(candidate: Entrant, differences: list[Difference]) -> int:
    """That a form lacks an X/0 position is no reason: the clash that omitting it brings is."""
    return sum(CLASH for d in differences if d.kind == LACKING and candidate.positions[d[1]].marked)
