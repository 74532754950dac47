"""One step of tabling: from a frozen state to all that can follow it.

thaw     make the state's nodes
run      apply clauses in every way, until the next goal is about another position
emit     move what has left the window onto the arc (`emission`)
freeze   write down what is left
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from dpm.bits import single
from dpm.cells import Cells
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.terms import Clause
from dpm.mcuf.types import LIST
from dpm.morphology.model import WordModel
from dpm.morphology.ranking import Choices
from dpm.morphology.words import Word
from dpm.oracle.cyclic.emission import Emitter
from dpm.oracle.cyclic.events import Events, Steps, Unclosed, ends
from dpm.oracle.cyclic.frames import Alternant, Forgotten, Frame, Freezer, Frozen, Nodes
from dpm.oracle.cyclic.goals import Goal, Goals, applied, chained, listed, relation_of
from dpm.oracle.cyclic.horizon import Horizon
from dpm.oracle.cyclic.scene import Scene, awaited

# A state is written down at each position, at each recursion, and after this many clauses.
_LONGEST_RUN = 16


class Successor(NamedTuple):
    """An arc whose target has no number yet. That of a complete proof is None."""

    steps: Steps
    cells: Cells
    events: Events
    target: Frozen | None


class Stepper:
    """`forgot` is told of each clause that reaches beyond the window. Its branch is dropped."""

    def __init__(
        self, model: WordModel, horizon: Horizon, forgot: Callable[[Clause], None]
    ) -> None:
        self._model, self._store, self._horizon, self._forgot = model, model.store, horizon, forgot
        self._goals, self._emitter = Goals(model), Emitter(model)
        self.freezer = Freezer(model, self._goals, horizon)
        self._choices = Choices(model) if model.ranking == "left_to_right" else None
        self._recursive = model.solver.unfolder.is_recursive
        self._paradigm = [(model.solver.code(clause), 0) for clause in model.paradigm.clauses]

    def start(self) -> Frozen:
        model = self._model
        word = Word(model, (model.any_letter,), model.cells, longer=True)
        frame = Frame(word.category, word.first, word.nodes[1])
        goals: list[Goal] = [(self._paradigm, word.nodes)]
        live = self.freezer.live(frame, goals)
        return self.freezer.freeze(frame, goals, live, live)

    def successors(self, state: Frozen) -> Iterator[Successor]:
        frame, goals, nodes = self.freezer.thaw(state)
        mark = len(self._store.trail)
        deferring: Steps = ()
        if goals and (first := self._goals.first(goals, frame.cursor)):
            goals.insert(0, goals.pop(first))
            deferring = (-first,)
        runs = self._run(frame, chained(goals), deferring) if goals else [((), frame, goals)]
        for steps, reached, pending in runs:
            for events, target in self._settle(reached, pending):
                yield Successor(steps, deref(frame.category)[0], events, target)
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
                self._forgot(code.clause)
                continue
            if waiting is None:
                continue
            reached = frame._replace(waiting=waiting) if waiting or frame.waiting else frame
            if self._choices and (realized := self._choices.realizes(code.clause)) is not None:
                self._refuse_late_choice(frame, nodes[0], code.clause)
                alternants = (*frame.alternants, Alternant(nodes[0], realized))
                reached = reached._replace(alternants=alternants)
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

    def _settle(self, frame: Frame, goals: list[Goal]) -> Iterator[tuple[Events, Frozen | None]]:
        """After a run of clauses: each way to emit what is ready, and the state that is left."""
        model, store, freezer = self._model, self._store, self.freezer
        mark = len(store.trail)
        slots, end = store.items(frame.unread) if frame.unread else ([], None)
        is_list = end is None or end[0] & LIST
        if is_list and all(store.narrow(slot, model.seg.range) for slot in slots):
            goals = list(map(self._goals.loosened, goals))
            live = freezer.live(frame, goals)
            for node, slot, target in frame.hidden:
                store.trail.append((deref(node), slot, deref(node)[slot]))
                deref(node)[slot] = target
            scene = Scene(model, self._horizon, live, goals)
            self._check_past(scene, frame)
            for events, drained in self._emitter.drain(scene, frame):
                self._check_past(scene, drained)
                if ends(events):
                    yield events, None
                    continue
                if not goals and not events:
                    raise Unclosed("has a spelling that never ends")
                kept = freezer.kept(drained, live)
                for last in self._discharged(scene, drained, kept):
                    yield events, freezer.freeze(last, goals, live, kept)
        store.undo(mark)

    def _check_past(self, scene: Scene, frame: Frame) -> None:
        """A slot that was read as a set must not have been narrowed since, or tied to another."""
        if not frame.past:
            return
        others = set(map(id, (*scene.slots(frame), *awaited(frame))))
        for slot, _, letters in frame.past:
            now = scene.letters(slot)
            if now != letters:
                self._horizon.tell_apart(now)
            if id(deref(slot)) in others and not single(now):
                raise self._horizon.tell_all_apart(None)
            others.add(id(deref(slot)))

    def _overdue(self, frame: Frame, kept: Nodes) -> list[Node]:
        """The forgotten nodes that constraints wait for.

        `Word.settle` labels them last. To do so sooner changes which nodes stay open, and a
        spelling can tell. Segments of the word get their letters anyway, and so do pairs.
        """
        constraints = self._model.solver.constraints
        gone = [node for node in constraints.finite(awaited(frame)) if id(node) not in kept]
        promised = {id(deref(promise.node)) for promise in frame.promises}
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
            # A constraint is idle unless a chain of constraints ties it to a kept node.
            held, count = set(kept), 0
            while count < len(held):
                count = len(held)
                ids = ({id(deref(node)) for node in nodes} for _, nodes in labelled.waiting)
                held.update(*[group for group in ids if group & held])
            waiting = tuple(c for c in labelled.waiting if id(deref(c[1][0])) in held)
            self._check_past(scene, labelled)
            if audited := scene.audited(labelled._replace(waiting=waiting)):
                yield audited
