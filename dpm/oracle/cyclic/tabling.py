"""Proving the paradigm for all roots at once. Equal states are one, so recursion becomes a loop.

The root is an open list, and each clause is tried in turn, as the interpreter would. After every
position the state is frozen and looked up in a table. With

    stem([S | Rest]) := obl(is(S), stem(Rest)).

the state after consonant, vowel, consonant, vowel is the one that was met after consonant, vowel:
the same goal, with the same last position in view. So its arc leads back, and the search ends
though the roots are endless. This is tabled resolution, with whole states for subgoals.
"""

from __future__ import annotations

import graphlib
import heapq
import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from dpm.bits import Numbers
from dpm.mcuf.terms import Clause
from dpm.morphology.model import WordModel
from dpm.oracle.cyclic import blame
from dpm.oracle.cyclic.events import GUARDED, Arc, Events, Graph, Steps, Unclosed, reads
from dpm.oracle.cyclic.frames import Frozen
from dpm.oracle.cyclic.horizon import Change, Horizon, Widened
from dpm.oracle.cyclic.stepping import Stepper, Successor

# A state that has more nodes and goals than this is taken to grow for ever.
_LARGEST = 400
_MOST_NUMBERS = 64
# An arc to a known state costs as much time as one to a new state.
_ARCS_A_STATE = 6
# Where this share of the limit is found but not yet explored, the rest will not do either.
_UNEXPLORED_SHARE = 6
_SAMPLE = 1500
_PROGRESS_EVERY = 256
_TOO_MANY_ARCS = "needs more arcs than the limit states allows"


class _Origin(NamedTuple):
    """The arc by which a state was first reached."""

    source: int
    steps: Steps


class Tabler:
    def __init__(self, model: WordModel, progress: Callable[[int], None]) -> None:
        self._model, self._store, self._progress = model, model.store, progress
        self.horizon = Horizon(model.any_letter)
        self._stepper = Stepper(model, self.horizon, self._want_window)
        self.freezer = self._stepper.freezer
        # The states and arcs that were worked out, under any horizon.
        self._spent = self._arcs = 0
        # The states that may be unexplored, and the arcs that one state may have.
        self._most_at_once = max(model.limits.states // _UNEXPLORED_SHARE, _SAMPLE)
        # What a new start need not work out again.
        self._known: dict[Frozen, list[Successor]] = {}
        # Numbers get their bits as they turn up, so those of a count lie above this one.
        self._plain_bits = model.types.of_number(-(1 << 70)).bit_length()

    def graph(self) -> Graph:
        """The candidates of every root and cell. Raises Unclosed."""
        mark = len(self._store.trail)
        while True:
            try:
                return self._merged(self.explore())
            except Widened:
                self._forget(self.horizon.grant())
            finally:
                self._store.undo(mark)

    def _forget(self, change: Change) -> None:
        """Drop the successors that a wider horizon would make otherwise."""

        def is_stale(successor: Successor) -> bool:
            if change.reading and reads(successor.events):
                return True
            return successor.target is not None and successor.target.agenda in change.agendas

        known = {} if change.everything else self._known
        self._known = {state: out for state, out in known.items() if not any(map(is_stale, out))}

    def explore(self) -> dict[int, list[Arc]]:
        """The arcs of each of `states`. Raises Widened where the horizon was too narrow.

        Mostly the oldest state goes next, which finds short words first. Every fourth turn is the
        largest's, which soon shows up a state that grows for ever.
        """
        states: list[Frozen | None] = [self._stepper.start()]
        self.states, self._origins = states, [_Origin(0, ())]
        self._categories: dict[Frozen, list[int]] = {}
        numbers, found = {states[0]: 0}, dict[int, list[Arc]]()
        largest, oldest, deadline = [(0, 0)], 0, None
        # The limit that was passed, and how many of the largest states may still show growth.
        passed, last_turns = None, _LARGEST
        while len(found) < len(states):
            while oldest in found:
                oldest += 1
            state = -heapq.heappop(largest)[1] if passed or len(found) % 4 == 3 else oldest
            while state in found:
                state = -heapq.heappop(largest)[1]
            arcs = found[state] = []
            count, (successors, fresh) = len(states), self._successors_of(state)
            for steps, cells, events, target in successors:
                target = target and self._covering(target)
                number = numbers.setdefault(target, len(states))
                arcs.append(Arc(steps, cells, events, number))
                if number == len(states):
                    states.append(target)
                    self._origins.append(_Origin(state, steps))
                    heapq.heappush(largest, (-self._growth(number), -number))
            if passed:
                last_turns -= 1
            elif fresh:
                passed = self._spend(len(states) - count, len(arcs), len(states) - len(found))
            if not last_turns:
                break
            if self.horizon.wishes:
                # Go on a little, to gather more wishes for the same new start.
                deadline = deadline or len(found) * 5 // 4 + 50
                if len(found) > deadline:
                    break
        if passed:
            raise self._too_many(passed)
        if self.horizon.wishes:
            raise Widened
        self._refuse_idle_loop(found)
        return found

    def _covering(self, state: Frozen) -> Frozen:
        """The same state with a wider category, if one is known or it has recurred with others.

        Arcs have their own cells, so a category that is too wide only adds some that no cell takes.
        """
        if state.waiting:
            # A constraint on the category is decided only once that is narrow.
            return state
        known = self._categories.setdefault(state._replace(category=0), [])
        for category in known:
            if not state.category & ~category:
                return state._replace(category=category)
        if known:
            state = state._replace(category=self._model.cat.range)
        known.append(state.category)
        return state

    def _successors_of(self, number: int) -> tuple[list[Successor], bool]:
        """A state's successors, and whether they had to be worked out."""
        state, wishes = self.states[number], self.horizon.wishes
        if state is None:
            return [], False
        if (known := self._known.get(state)) is not None:
            return known, False
        self._current = number
        try:
            ways = list(itertools.islice(self._stepper.successors(state), self._most_at_once + 1))
        except Unclosed as stop:
            raise Unclosed(stop.cause, stop.clause or self._culprit(number)) from None
        if len(ways) > self._most_at_once:
            raise self._too_many(_TOO_MANY_ARCS)
        found = list(dict.fromkeys(ways))
        if self.horizon.wishes == wishes:
            self._known[state] = found
        return found, True

    def _spend(self, states: int, arcs: int, unexplored: int) -> str | None:
        """Count new work, and say if it passes a limit."""
        if (self._spent + states) // _PROGRESS_EVERY > self._spent // _PROGRESS_EVERY:
            self._progress(_PROGRESS_EVERY)
        self._spent, self._arcs = self._spent + states, self._arcs + arcs
        limit = self._model.limits.states
        if self._spent > limit or unexplored > self._most_at_once:
            return f"needs more states than the limit states={limit}"
        if self._arcs > _ARCS_A_STATE * limit:
            return _TOO_MANY_ARCS
        return None

    def _too_many(self, cause: str) -> Unclosed:
        numbers = range(len(self.states))[:: len(self.states) // _SAMPLE + 1]
        sample = [self.freezer.thaw(state)[2] for n in numbers if (state := self.states[n])]
        steps = [step for number in numbers for step in self._path(number)]
        return blame.for_too_many_states(self._model, self.horizon, cause, sample, steps)

    def _growth(self, number: int) -> int:
        """How far a new state has grown. Raises Unclosed if it seems to grow for ever."""
        state = self.states[number]
        if state is None:
            return 0
        vectors = [mask for mask in self.freezer.types(state) if mask.__class__ is int]
        counted = max(0, max(vectors, default=0).bit_length() - self._plain_bits)
        if counted > _MOST_NUMBERS:
            clause = blame.innermost(self._model, self._path(number), blame.counts(self._model))
            raise Unclosed("keeps a count that has no bound", clause)
        size = self.freezer.size(state)
        if size > _LARGEST:
            cause = "holds on to more and more of the word, as a copy of unbounded length does"
            raise Unclosed(cause, self._culprit(number))
        return size + _LARGEST * counted

    def _path(self, state: int) -> Iterator[int]:
        """The steps by which a state was first reached, in no order."""
        while state:
            state, steps = self._origins[state]
            yield from steps

    def _culprit(self, state: int) -> Clause:
        return blame.most_repeated(self._model, self._path(state))

    def _refuse_idle_loop(self, found: dict[int, list[Arc]]) -> None:
        """Tabling ends on a loop that gets nowhere, but the interpreter would not."""
        idle = {state: [arc for arc in arcs if not arc.events] for state, arcs in found.items()}
        try:
            graphlib.TopologicalSorter({s: [a.target for a in idle[s]] for s in idle}).prepare()
        except graphlib.CycleError as error:
            looping = set(error.args[1])
            steps = (s for n in looping for a in idle[n] if a.target in looping for s in a.steps)
            cause = "calls itself without getting any further"
            raise Unclosed(cause, blame.most_repeated(self._model, steps)) from None

    def _merged(self, found: dict[int, list[Arc]]) -> Graph:
        """States that differ only in their category become one, so that rivals can meet there."""
        numbers = Numbers[Frozen | None]()
        merged = [numbers[state and state._replace(category=0)] for state in self.states]
        # For each merged state: its cells, and those of each way out of it.
        reach = [0] * len(numbers)
        ways: list[dict[tuple[Steps, Events, int], int]] = [{} for _ in numbers]
        for number, state in enumerate(self.states):
            reach[merged[number]] |= state.category if state else 0
            own = ways[merged[number]]
            for steps, cells, events, target in found[number]:
                key = (steps, events, merged[target])
                own[key] = own.get(key, 0) | cells
        graph: Graph = []
        for whole, own in zip(reach, ways, strict=True):
            allowed: dict[Steps, int] = {}
            for (steps, _, _), cells in own.items():
                allowed[steps] = allowed.get(steps, 0) | cells
            graph.append([])
            for (steps, events, target), cells in own.items():
                # A spelling may have split the cells that the clauses allow.
                guarded = steps if cells == allowed[steps] else (*steps, GUARDED)
                held = self._model.cells if cells == whole else cells
                graph[-1].append(Arc(guarded, held, events, target))
        return graph

    def _want_window(self, clause: Clause) -> None:
        """Widen the window of the state that forgot too much: this one, or one before it."""
        number = self._current
        while (state := self.states[number]) and not self.freezer.sees_whole_window(state):
            number = self._origins[number].source
        assert state is not None
        self.horizon.want_window(state.agenda, clause)
