"""The interpreter: depth-first proof with its own stack, optionally guided by an automaton.

This is SLD resolution, as in Prolog. To prove `x_0(is(a), end)`, it applies the first clause of
`x_0`, which leaves the vowel out, and puts that clause's calls before the other goals. The second
clause stays on a stack of choices. When a goal fails or a proof is complete, the last choice is
taken up, and the trail undoes all that was done since.

Goals are a linked list: (a relation's alternatives, its nodes, the goals after it). A built-in
has its name in place of alternatives, and joins the constraints that wait.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Generator, Iterable, Sequence
from typing import Any, NamedTuple

from dpm.errors import LimitError
from dpm.mcuf.builtins import Constraints, Waiting
from dpm.mcuf.codegen import Step, generate
from dpm.mcuf.nodes import Node, Store
from dpm.mcuf.program import Program
from dpm.mcuf.terms import Clause, List, Relation, walk
from dpm.mcuf.unfold import Unfolder

# The clauses applied so far, last first: (clause, its nodes, the trace before) or None.
Trace = Any
# Sees each applied clause with the value it gave last time. It gives None to cut the branch.
Watch = Callable[[Trace, Any], Any]
# A clause that may be tried, and the guiding automaton's state after it.
Alternative = tuple["Code", int]


class Code:
    """A clause that becomes a function when it is first tried."""

    __slots__ = ("clause", "step")
    step: Step

    def __init__(self, clause: Clause, make: Callable[[Clause], Step]) -> None:
        def first_step(nodes: tuple[Node, ...], goals: Any) -> Any:
            self.step = make(clause)
            return self.step(nodes, goals)

        self.clause = clause
        self.step = first_step


class Proof(NamedTuple):
    """One solution. Its nodes hold their values only until the next one is asked for."""

    trace: Trace
    waiting: Waiting
    state: int

    def clauses(self) -> list[Clause]:
        return clauses_of(self.trace)


def clauses_of(trace: Trace) -> list[Clause]:
    clauses = []
    while trace is not None:
        clause, _, trace = trace
        clauses.append(clause)
    return clauses[::-1]


class OutOfSteps(Exception):
    """A search used up the budget that its caller gave it. `loop` is set if it went too deep."""

    def __init__(self, loop: LimitError | None = None, trace: Trace = None) -> None:
        self.loop, self.trace = loop, trace


_DONE = (None, (), None)


class Solver:
    def __init__(
        self,
        program: Program,
        letters: Sequence[int] = (),
        skipped: Collection[Relation] = (),
        traced: Collection[Relation] = (),
    ) -> None:
        self.limits = program.limits
        self.store = Store(program.types)
        self.constraints = Constraints(self.store, list(letters))
        self.unfolder = Unfolder(program, skipped, traced)
        self.steps = 0
        self._code: dict[Clause, Code] = {}
        self._callees: dict[Relation, list[Alternative] | str] = {}

    def code(self, clause: Clause) -> Code:
        if clause not in self._code:
            self._code[clause] = Code(clause, self._generate)
        return self._code[clause]

    def _generate(self, clause: Clause) -> Step:
        return generate(self.unfolder.unfold(clause), self.store, self._callee)

    def _callee(self, relation: Relation) -> list[Alternative] | str:
        if relation not in self._callees:
            alternatives = [(self.code(clause), 0) for clause in relation.clauses]
            self._callees[relation] = relation.name if relation.builtin else alternatives
        return self._callees[relation]

    def prove(
        self,
        clauses: Iterable[Clause],
        nodes: tuple[Node, ...],
        *,
        waiting: Waiting = (),
        guide: Sequence[Sequence[Alternative]] | None = None,
        state: int = 0,
        watch: Watch | None = None,
        watched: Any = True,
        budget: int | None = None,
    ) -> Generator[Proof, None, None]:
        """Each proof of one of `clauses` for `nodes`, which are the result and the arguments.

        With a `guide`, a clause is tried only where an arc from the current state sanctions it.
        All changes are undone when the generator ends or is closed.
        """
        trail, wake = self.store.trail, self.constraints.wake
        start = len(trail)
        deepest, allowed = self.limits.depth, budget or self.limits.steps
        goals: Any = ([(self.code(clause), 0) for clause in clauses], nodes, _DONE)
        choices: list[Any] = []
        trace: Trace = None
        depth = steps = 0
        held: Any = waiting
        try:
            while True:
                alternatives, nodes, after = goals
                if alternatives is None:
                    self.steps, allowed, steps = self.steps + steps, allowed - steps, 0
                    # Callers walk each proof, so a very deep one counts as that much more work.
                    allowed -= depth >> 8 << 6
                    yield Proof(trace, held, state)
                    alternatives = ()
                elif guide is not None:
                    alternatives = guide[state]
                untried, mark = iter(alternatives), len(trail)
                while True:
                    for code, state in untried:  # noqa: B007 - the state moves with the arc
                        while len(trail) > mark:
                            node, slot, old = trail.pop()
                            node[slot] = old
                        goals = code.step(nodes, after)
                        if goals is None:
                            continue
                        now_held = held
                        while goals[0].__class__ is str:
                            now_held, goals = (*now_held, goals[:2]), goals[2]
                            steps += 1
                        if now_held and (now_held := wake(now_held)) is None:
                            continue
                        now_trace = (code.clause, nodes, trace)
                        now_watched = watched if watch is None else watch(now_trace, watched)
                        if now_watched is not None:
                            break
                    else:
                        if not choices:
                            return
                        untried, nodes, after, mark, trace, held, watched, depth = choices.pop()
                        continue
                    break
                choices.append((untried, nodes, after, mark, trace, held, watched, depth))
                trace, held, watched = now_trace, now_held, now_watched
                # Every step wakes all that waits, so a pile of constraints counts as depth.
                depth += 1 + (len(held) >> 4)
                steps += 1
                if steps > allowed or depth > deepest:
                    loop = self.runaway("depth", trace) if depth > deepest else None
                    if budget is not None:
                        raise OutOfSteps(loop, trace)
                    raise loop or self.runaway("steps", trace)
        finally:
            self.steps += steps
            self.store.undo(start)

    def runaway(self, limit: str, trace: Trace) -> LimitError:
        """The error for a search that does not end. It names a clause that repeats often."""
        counts = Counter(clauses_of(trace))
        looping = [c for c in counts if self.unfolder.is_recursive(c.relation)]
        # A clause that takes a list apart ends with it, unless another keeps that list growing.
        often = [c for c in looping if 4 * counts[c] >= max(counts.values())]
        growing = [c for c in often if not any(isinstance(t, List) for t in walk(*c.parameters))]
        clause = max(growing or looping or counts, key=counts.__getitem__)
        what = "seems to loop" if looping else "has too many proofs"
        return self.limits.passed(limit, f"{clause.place}: {clause.relation} {what}")
