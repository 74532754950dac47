"""Which candidate is better: by the paper's disharmony, or by its principle read left to right."""

from __future__ import annotations

from collections import Counter

from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.solver import Trace, Watch
from dpm.mcuf.terms import Clause, Relation
from dpm.morphology.model import WordModel
from dpm.morphology.words import Candidate, Word

# Lower is better.
Rank = tuple[int, ...]

# So many candidates despite the bound show that they do not come best first.
_SLOW_DESCENT = 48
_ROUNDS_PER_POSITION = 8


def is_marked(model: WordModel, position: Node) -> bool:
    mark = follow(position, model.mark)
    return mark is not None and not mark[0] & ~model.marked


def disharmony(model: WordModel, positions: list[Node]) -> int:
    """The marks as a binary number, with 01 for unmarked and 10 for marked."""
    value = 0
    for position in positions:
        value = value << 2 | (2 if is_marked(model, position) else 1)
    return value


class Choices:
    """Finds the X/0 choices of a proof: calls to a relation that may mark its result."""

    def __init__(self, model: WordModel) -> None:
        self._model = model
        self._realizes: dict[Clause, bool | None] = {}

    def realizes(self, clause: Clause) -> bool | None:
        """True for an X alternant, False for a zero, and None for any other clause."""
        if clause not in self._realizes:
            self._classify(clause.relation)
        return self._realizes[clause]

    def _classify(self, relation: Relation) -> None:
        unfolded = map(self._model.solver.unfolder.unfold, relation.clauses)
        marks = [u is not None and is_marked(self._model, u.nodes[0]) for u in unfolded]
        for clause, marked in zip(relation.clauses, marks, strict=True):
            self._realizes[clause] = marked if any(marks) else None

    def in_order(self, trace: Trace, positions: list[Node]) -> Rank:
        """0 for each zero and 1 for each X along `positions`. Final zeros change no comparison."""
        zeros: Counter[int] = Counter()
        realized = set()
        while trace:
            clause, nodes, trace = trace
            kind = self.realizes(clause)
            if kind:
                realized.add(id(deref(nodes[0])))
            elif kind is not None:
                # A zero's result is the position that follows it.
                zeros[id(deref(nodes[0]))] += 1
        digits: list[int] = []
        for position in positions:
            digits += [0] * zeros[id(position)] + ([1] if id(position) in realized else [])
        while digits and not digits[-1]:
            digits.pop()
        return tuple(digits)


class Contest:
    """Ranks the candidates of one goal, and under left_to_right cuts those that cannot win."""

    def __init__(self, word: Word, choices: Choices, ranking: str | None = None) -> None:
        self._word, self._model, self._choices = word, word.model, choices
        self._left_to_right = (ranking or word.model.ranking) == "left_to_right"
        self._everywhere = word.space.outside(word.box)
        self._cells = word.cells
        # The cells in which a rank has been reached for every root of the box.
        self._best: dict[Rank, int] = {}
        self._entered = 0
        self._ceiling: Rank | None = None
        self._above: list[Rank] = []
        self.watch: Watch | None = self._bound if self._left_to_right else None

    def enter(self, candidate: Candidate) -> Rank:
        """The rank of a candidate."""
        positions, region = candidate.positions, candidate.region
        if not self._left_to_right:
            return (disharmony(self._model, positions),)
        rank = self._choices.in_order(candidate.proof.trace, positions)
        if region.banned == self._everywhere and not region.links:
            self._best[rank] = self._best.get(rank, 0) | region.cells
            self._entered += 1
            if self._entered == _SLOW_DESCENT and self._ceiling is None:
                self._scout(_ROUNDS_PER_POSITION * len(positions))
        return rank

    def _scout(self, rounds: int) -> None:
        """Seek the best ranks directly, by raising a ceiling on the choices until proofs appear.

        The order of clauses may bring the worst candidates first, and then no bound would bite.
        """
        word = Word(self._model, self._word.box, self._cells)
        scout = Contest(word, self._choices, "left_to_right")
        scout._best, scout._above = self._best, [()]
        while scout._above and rounds:
            scout._ceiling, scout._above, rounds = min(scout._above), [], rounds - 1
            for candidate in word.candidates(word.proofs(scout.watch)):
                scout.enter(candidate)

    def _bound(self, trace: Trace, chosen: Trace) -> Trace:
        """Keeps the choices as a trace of their own, and cuts where an X makes the word a loser."""
        kind = self._choices.realizes(trace[0])
        if kind is None:
            return chosen
        chosen = (trace[0], trace[1], chosen)
        if not kind or not self._best:
            return chosen
        so_far = self._choices.in_order(chosen, self._built())
        cells = self._word.cells
        for rank, won in self._best.items():
            if rank < so_far:
                cells &= ~won
        if cells and self._ceiling is not None and so_far > self._ceiling:
            self._above.append(so_far)
            return None
        return chosen if cells else None

    def _built(self) -> list[Node]:
        """The positions at the start of the word that are already joined up."""
        model, positions = self._model, list[Node]()
        position: Node | None = deref(self._word.first)
        while (
            position and follow(position, model.mark) and len(positions) < model.limits.word_length
        ):
            positions.append(position)
            position = follow(position, model.right)
        return positions
