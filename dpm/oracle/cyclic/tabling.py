"""Proving the paradigm for all roots at once. Equal states are one, so recursion becomes a loop."""

from __future__ import annotations

import graphlib
import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from dpm.bits import Numbers, single
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.terms import Clause
from dpm.mcuf.types import LIST
from dpm.morphology.model import WordModel
from dpm.morphology.ranking import Choices
from dpm.morphology.words import Word
from dpm.oracle.cyclic.emission import Emitter, Events
from dpm.oracle.cyclic.events import END, GUARDED, Arc, Graph, Unclosed
from dpm.oracle.cyclic.frames import Forgotten, Frame, Freezer, Frozen, Nodes
from dpm.oracle.cyclic.goals import Goal, Goals, applied, chained, listed, relation_of
from dpm.oracle.cyclic.horizon import Horizon, Widened
from dpm.oracle.cyclic.scene import Scene

Steps = tuple[int, ...]
# A state is written down at each position, at each recursion, and after this many clauses.
_LONGEST_RUN = 16
# A state that has more nodes and goals than this is taken to grow for ever.
_LARGEST = 400
_MOST_NUMBERS = 64
# An arc to a known state costs as much time as one to a new state.
_ARCS_A_STATE = 6
_PROGRESS_EVERY = 256
_FINAL: Frozen = ()


def most_repeated(model: WordModel, steps: Iterable[int]) -> Clause:
    """The clause to blame for a graph that does not close."""
    counts = Counter(model.program.clauses[step - 1] for step in steps if step > 0)
    looping = [clause for clause in counts if model.solver.unfolder.is_recursive(clause.relation)]
    return max(looping or counts or model.paradigm.clauses, key=counts.__getitem__)


class Tabler:
    def __init__(self, model: WordModel, progress: Callable[[int], None]) -> None:
        self._model, self._store, self._progress = model, model.store, progress
        self.horizon = Horizon(model.any_letter)
        self._goals, self._emitter = Goals(model), Emitter(model)
        self._freezer = Freezer(model, self._goals, self.horizon)
        self._choices = Choices(model) if model.ranking == "left_to_right" else None
        self._recursive = model.solver.unfolder.is_recursive
        self._paradigm = [(model.solver.code(clause), 0) for clause in model.paradigm.clauses]
        self._spent = self._arcs = 0
        # Numbers get their bits as they turn up, so those of a count lie above this one.
        self._plain_bits = model.types.of_number(-(1 << 70)).bit_length()

    def graph(self) -> Graph:
        """The candidates of every root and cell. Raises Unclosed."""
        mark = len(self._store.trail)
        while True:
            try:
                return self._explore()
            except Widened:
                self.horizon.grant()
            finally:
                self._store.undo(mark)

    def _start(self) -> Frozen:
        model = self._model
        word = Word(model, (model.any_letter,), model.cells, longer=True)
        frame = Frame(word.category, word.first, word.nodes[1])
        goals: list[Goal] = [(self._paradigm, word.nodes)]
        live = self._freezer.live(frame, goals)
        return self._freezer.freeze(frame, goals, live, live)

    def _explore(self) -> Graph:
        """The oldest state and the largest take turns: one finds short words, the other growth."""
        states = [self._start()]
        numbers, found = {states[0]: 0}, dict[int, list[Arc]]()
        self._origins: list[tuple[int, Steps]] = [(0, ())]
        largest, oldest, deadline = [(0, 0)], 0, None
        while len(found) < len(states):
            while oldest in found:
                oldest += 1
            state = -heapq.heappop(largest)[1] if len(found) % 4 == 3 else oldest
            while state in found:
                state = -heapq.heappop(largest)[1]
            arcs = found[state] = []
            try:
                for steps, cells, events, target in self._successors(states[state]):
                    number = numbers.setdefault(target, len(states))
                    arcs.append(Arc(steps, cells, events, number))
                    if number == len(states):
                        states.append(target)
                        self._origins.append((state, steps))
                        heapq.heappush(largest, (-self._admit(target, number), -number))
                self._arcs += len(arcs)
                if self._arcs > _ARCS_A_STATE * self._model.limits.states:
                    raise Unclosed("needs more arcs than the limit states allows")
            except Unclosed as stop:
                raise Unclosed(stop.cause, stop.clause or self._culprit(state)) from None
            if self.horizon.wanting:
                deadline = deadline or len(found) * 5 // 4 + 50
                if len(found) > deadline:
                    break
        if self.horizon.wanting:
            raise Widened
        self._refuse_idle_loop(found)
        return self._merged(states, found)

    def _refuse_idle_loop(self, found: dict[int, list[Arc]]) -> None:
        """Tabling ends on a loop that gets nowhere, but the interpreter would not."""
        idle = {state: [arc for arc in arcs if not arc.events] for state, arcs in found.items()}
        try:
            graphlib.TopologicalSorter({s: [a.target for a in idle[s]] for s in idle}).prepare()
        except graphlib.CycleError as error:
            looping = set(error.args[1])
            steps = (s for n in looping for a in idle[n] if a.target in looping for s in a.steps)
            cause = "calls itself without getting any further"
            raise Unclosed(cause, most_repeated(self._model, steps)) from None

    def _merged(self, states: list[Frozen], found: dict[int, list[Arc]]) -> Graph:
        """States that differ only in their category become one, so that rivals can meet there."""
        numbers, model = Numbers[Frozen](), self._model
        parted = [self._freezer.parted(state) if state else (0, state) for state in states]
        merged = [numbers[rest] for _, rest in parted]
        reach = [0] * len(numbers)
        ways: list[dict[tuple[Steps, Events, int], int]] = [{} for _ in numbers]
        for state, (category, _) in enumerate(parted):
            reach[merged[state]] |= category
            own = ways[merged[state]]
            for steps, cells, events, target in found[state]:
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
                guard = (GUARDED,) * (cells != allowed[steps])
                held = model.cells if cells == whole else cells
                graph[-1].append(Arc(steps + guard, held, events, target))
        return graph

    def _admit(self, state: Frozen, number: int) -> int:
        """How far a new state has grown."""
        self._spent += 1
        if self._spent % _PROGRESS_EVERY == 0:
            self._progress(_PROGRESS_EVERY)
        limit = self._model.limits.states
        if self._spent > limit:
            cause = f"needs more states than the limit states={limit}"
            raise self.horizon.too_wide(cause) or Unclosed(cause, self._culprit(number))
        size, bits = self._freezer.size(state) if state else (0, 0)
        numbers = max(0, bits - self._plain_bits)
        if numbers > _MOST_NUMBERS:
            raise Unclosed("keeps a count that has no bound", self._culprit(number))
        if size > _LARGEST:
            cause = "holds on to more and more of the word, as a copy of unbounded length does"
            raise Unclosed(cause, self._culprit(number))
        return size + _LARGEST * numbers

    def _culprit(self, state: int) -> Clause:
        path: list[int] = []
        while state:
            state, steps = self._origins[state]
            path += steps
        return most_repeated(self._model, path)

    def _successors(self, state: Frozen) -> Iterator[tuple[Steps, int, Events, Frozen]]:
        if state is _FINAL:
            return
        frame, goals, nodes = self._freezer.thaw(state)
        mark = len(self._store.trail)
        first = self._goals.first(goals, frame.cursor) if goals else 0
        if first:
            goals.insert(0, goals.pop(first))
        runs = self._run(frame, chained(goals), (-first,) * bool(first))
        for steps, reached, pending in runs if goals else [((), frame, goals)]:
            for events, target in self._settle(reached, pending):
                yield steps, deref(frame.category)[0], events, target
        self._store.undo(mark)
        # Neighbours point to each other, so they would otherwise stay until the compile ends.
        for node in nodes:
            node.clear()

    def _run(
        self, frame: Frame, goals: Any, steps: Steps
    ) -> Iterator[tuple[Steps, Frame, list[Goal]]]:
        """Apply clauses up to the next state that is worth writing down."""
        callee, nodes, _ = goals
        store, model = self._store, self._model
        mark = len(store.trail)
        for code, _ in callee:
            store.undo(mark)
            try:
                rest, waiting = applied(model.solver, code, goals, frame.waiting)
            except Forgotten:
                raise self.horizon.widen_window(code.clause) from None
            if waiting is None:
                continue
            reached = frame._replace(waiting=waiting) if waiting or frame.waiting else frame
            if self._choices and (kind := self._choices.realizes(code.clause)) is not None:
                self._refuse_late_choice(frame, nodes[0], code.clause)
                reached = reached._replace(choices=(*frame.choices, (nodes[0], kind)))
            taken = (*steps, code.clause.index)
            if rest[0] is None or len(taken) >= _LONGEST_RUN or self._moves_on(nodes[0], rest):
                yield taken, reached, listed(rest)
            else:
                yield from self._run(reached, rest, taken)
        store.undo(mark)

    def _moves_on(self, result: Node, goals: Any) -> bool:
        """Whether the next goal is a recursion, or is about another position than the last was."""
        if self._recursive(relation_of(goals[0])):
            return True
        following = deref(goals[1][0])
        return following is not deref(result) and not following[0] & ~self._model.right.domain

    def _refuse_late_choice(self, frame: Frame, node: Node, clause: Clause) -> None:
        position, passed = follow(node, self._model.right), set()
        while position and frame.cursor and id(position) not in passed:
            if position is deref(frame.cursor):
                raise Unclosed("makes an X/0 choice for a position that it has passed", clause)
            passed.add(id(position))
            position = follow(position, self._model.right)

    def _settle(self, frame: Frame, goals: list[Goal]) -> Iterator[tuple[Events, Frozen]]:
        model, store, freezer = self._model, self._store, self._freezer
        mark = len(store.trail)
        slots, end = store.items(frame.unread) if frame.unread else ([], None)
        if all(store.narrow(slot, model.seg.range) for slot in slots) and (
            not end or end[0] & LIST
        ):
            goals = list(map(self._goals.loosened, goals))
            live = freezer.live(frame, goals)
            for node, slot, target in frame.hidden:
                store.trail.append((deref(node), slot, deref(node)[slot]))
                deref(node)[slot] = target
            scene = Scene(model, self.horizon, live, goals)
            self._check_past(scene, frame)
            for events, drained in self._emitter.drain(scene, frame):
                self._check_past(scene, drained)
                if events and events[-1][0] == END:
                    yield events, _FINAL
                    continue
                if not goals and not events:
                    raise Unclosed("has a spelling that never ends")
                kept = freezer.kept(drained, live)
                for last in self._discharged(scene, drained, kept):
                    yield events, freezer.freeze(last, goals, live, kept)
        store.undo(mark)

    def _check_past(self, scene: Scene, frame: Frame) -> None:
        """A slot that was read as a set must not have been told apart since."""
        if not frame.past:
            return
        awaited = (node for _, nodes in frame.waiting for node in nodes)
        others = {id(deref(node)) for node in (*scene.slots(frame), *awaited)}
        for slot, _, letters in frame.past:
            now = scene.letters(slot)
            if now != letters:
                self.horizon.tell_apart(now)
            if id(deref(slot)) in others and not single(now):
                raise self.horizon.tell_all_apart()
            others.add(id(deref(slot)))

    def _overdue(self, frame: Frame, kept: Nodes) -> list[Node]:
        """The forgotten nodes that constraints wait for.

        `Word.settle` labels them last. To do so sooner changes which nodes stay open, and a
        spelling can tell. Segments of the word get their letters anyway, and so do pairs.
        """
        constraints = self._model.solver.constraints
        awaited = constraints.finite([node for _, nodes in frame.waiting for node in nodes])
        gone = [node for node in awaited if id(node) not in kept]
        promised = {id(deref(node)) for node, _, _ in frame.promises}
        for node in gone:
            feature = not node[0] & self._model.seg.range
            tested = id(node) in promised or (feature and self._goals.is_spelled(node[0]))
            if tested and len(constraints.values(node[0])) > 2:
                raise Unclosed("leaves a `dif` undecided on a value that a spelling tests")
        return gone

    def _discharged(self, scene: Scene, frame: Frame, kept: Nodes) -> Iterator[Frame]:
        """Give a value to each forgotten node that a constraint waits for, and drop idle ones."""
        if not frame.waiting:
            yield frame
            return
        for labelled in scene.labellings(frame, self._overdue(frame, kept)):
            held, count = set(kept), 0
            while count < len(held):
                count = len(held)
                ids = ({id(deref(node)) for node in nodes} for _, nodes in labelled.waiting)
                held.update(*[group for group in ids if group & held])
            waiting = tuple(c for c in labelled.waiting if id(deref(c[1][0])) in held)
            self._check_past(scene, labelled)
            if audited := scene.audited(labelled._replace(waiting=waiting)):
                yield audited
