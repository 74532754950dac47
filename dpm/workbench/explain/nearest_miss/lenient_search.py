"""A search for proofs in which a few clauses are applied although they do not fit."""

from __future__ import annotations

import functools
import os
from collections.abc import Generator, Iterator
from typing import Any, NamedTuple

from dpm.mcuf.builtins import Waiting
from dpm.mcuf.locate import LIBRARIES
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.solver import Proof, Trace
from dpm.mcuf.terms import Clause
from dpm.mcuf.unfold import Unfolder
from dpm.morphology.hypotheses import Cursor, Matcher
from dpm.morphology.model import WordModel
from dpm.morphology.words import Word
from dpm.workbench.proofs.forgiving_store import ForgivingStore

# Forcing a clause takes about as long as this many plain steps.
_FORCING = 8


class Forced(NamedTuple):
    """A clause that was applied although it does not fit, and whether a segment is what clashed."""

    clause: Clause
    on_segment: bool


class _State(NamedTuple):
    goals: Any
    trace: Trace
    waiting: Waiting
    forced: tuple[Forced, ...]
    cursor: Cursor | None


def library_of(model: WordModel, clause: Clause | str) -> str | None:
    """The library that holds a clause. A shipped grammar that another includes is none."""
    if isinstance(clause, str) or clause.place.file not in model.program.sources.libraries:
        return None
    name = os.path.basename(clause.place.file).removesuffix(".mcuf")
    return name if name in LIBRARIES else None


def is_derivation(model: WordModel, clause: Clause | str) -> bool:
    """Whether a clause is a case by which a library reads more structure off prosody's roles.

    Some case always fits a role, so a clash between one and a role explains nothing.
    """
    if isinstance(clause, str) or clause.relation.arity or len(clause.relation.clauses) == 1:
        return False
    return library_of(model, clause) not in (None, "prosody")


def segments_of(model: WordModel, clause: Clause) -> int:
    """The segments that a clause without arguments allows of its position, before its calls."""
    store = model.store
    position, role = store.new(model.self_.domain), store.new(model.seg.domain)
    segment, mark = store.new(model.seg.range), len(store.trail)
    position[model.self_.slot], role[model.seg.slot] = role, segment
    fits = model.solver.code(clause).step((position,), (None, (), None)) is not None
    allowed: int = deref(segment)[0] if fits else 0
    store.undo(mark)
    return allowed


class Lenient:
    """All searches share `fuel`, in steps. When it runs out they end, and `cut_short` says so."""

    def __init__(self, model: WordModel, fuel: int) -> None:
        self._model, self._solver = model, model.solver
        self.fuel, self.cut_short = fuel, False
        self._store = ForgivingStore(model.types)
        self._store.trail = model.store.trail
        # A clause that contradicts itself must unfold too.
        unfolder = Unfolder(model.program, model.lexicons)
        unfolder.store = ForgivingStore(model.types)
        self._unfold = functools.cache(unfolder.unfold)

    def proofs(
        self, word: Word, given: list[Node], matcher: Matcher | None, faults: int, share: int
    ) -> Generator[tuple[Proof, tuple[Forced, ...]], None, None]:
        """Each proof that forces exactly `faults` clauses, with those, within `share` steps."""
        start, reserve = len(self._store.trail), max(0, self.fuel - share)
        self._store.given = given
        arcs = [(self._solver.code(clause), 0) for clause in self._model.paradigm.clauses]
        first = _State((arcs, word.nodes, (None, (), None)), None, (), (), (word.first, 1))
        stack = [self._next(first, matcher, faults)]
        try:
            while stack:
                if self.fuel <= reserve:
                    self.cut_short = True
                    return
                state = next(stack[-1], None)
                if state is None:
                    stack.pop()
                elif state.goals[0] is not None:
                    stack.append(self._next(state, matcher, faults))
                elif len(state.forced) == faults:
                    yield Proof(state.trace, state.waiting, 0), state.forced
        finally:
            self._store.undo(start)

    def _next(self, state: _State, matcher: Matcher | None, faults: int) -> Iterator[_State]:
        """The states after each clause of the first goal."""
        arcs, nodes, _ = state.goals
        for code, _ in arcs:
            for goals, forced in self._applied(code, state, len(state.forced) < faults):
                waiting = state.waiting
                on_segment = forced and bool(self._store.clashed & self._model.seg.range)
                while isinstance(goals[0], str):
                    waiting, goals = (*waiting, goals[:2]), goals[2]
                still = self._solver.constraints.wake(waiting) if waiting else ()
                if still is None and (forced or len(state.forced) < faults):
                    forced, still = True, self._without_failing(waiting)
                trace = (code.clause, nodes, state.trace)
                cursor = state.cursor
                if matcher and cursor and still is not None:
                    cursor = matcher.watch(trace, cursor)
                if still is not None and cursor is not None:
                    more = (Forced(code.clause, on_segment),) if forced else ()
                    yield _State(goals, trace, still, state.forced + more, cursor)

    def _applied(self, code: Any, state: _State, may_force: bool) -> Iterator[tuple[Any, bool]]:
        """The goals after a clause: once if it fits, and else for each way to force it."""
        store, (_, nodes, after) = self._store, state.goals
        mark = len(store.trail)
        self.fuel -= 1
        goals = code.step(nodes, after)
        if goals is not None:
            yield goals, False
        elif may_force:
            for apart in (False, True):
                store.undo(mark)
                store.apart, store.merged_features, store.clashed = apart, False, 0
                goals = self._force(code.clause, nodes, after)
                again = store.merged_features
                on_role = store.clashed & self._model.self_.range
                if goals is not None and not (on_role and is_derivation(self._model, code.clause)):
                    yield goals, True
                if not again:
                    break
        store.undo(mark)

    def _force(self, clause: Clause, nodes: tuple[Node, ...], goals: Any) -> Any:
        self.fuel -= _FORCING
        unfolded = self._unfold(clause)
        if unfolded is None:
            return None
        store, copies = self._store, dict[int, Node]()
        heads = [store.copy(node, copies) for node in unfolded.nodes]
        ordered = sorted(unfolded.calls, key=lambda call: not call[0].builtin)
        for relation, arguments in reversed(ordered):
            arcs = [(self._solver.code(callee), 0) for callee in relation.clauses]
            copied = tuple(store.copy(node, copies) for node in arguments)
            goals = (relation.name if relation.builtin else arcs, copied, goals)
        return goals if all(map(store.unify, nodes, heads)) else None

    def _without_failing(self, waiting: Waiting) -> Waiting | None:
        constraints = self._solver.constraints
        return constraints.wake(tuple(c for c in waiting if constraints.decide(c) is not False))
