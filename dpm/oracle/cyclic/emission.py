"""Emitting what has left the window: the slots of the root, and the positions of the word.

A position that no goal can reach any more is final. It leaves the state, and what matters of it
goes onto the arc as events. When the proof has built t and a, with a window of 1:

    before    t  a  _      the cursor is on t, and the root's slots t and a are unread
    events    Read(t) Write(t) Rank(0)
    after        a  _      the cursor is on a

A slot is read just before the position that sounds it, so that the two become one arc of the
transducer. A silent slot is read as soon as no goal can reach it.
"""

from __future__ import annotations

from collections.abc import Iterator

from dpm.bits import lowest, members, refine, single
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.types import EMPTY_LIST, PAIR
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import WordModel
from dpm.morphology.words import is_empty
from dpm.oracle.cyclic.events import (
    CLOSE,
    Case,
    Digits,
    End,
    Events,
    Rank,
    Read,
    SlotLink,
    Unclosed,
    Write,
)
from dpm.oracle.cyclic.frames import Frame, PastSlot
from dpm.oracle.cyclic.scene import Scene, awaited, is_bare
from dpm.oracle.cyclic.shortlist import Shortlist
from dpm.oracle.cyclic.texts import Spelling

# Some events, and the frame after them.
Outcome = tuple[Events, Frame]
# With so many silent slots or zeros, the positions before them wait no more.
_SILENT_RUN = 3
_MOST_EVENTS = 400


def _is_at(node: Node, position: Node | None) -> bool:
    return position is not None and deref(node) is deref(position)


def _one_further(slot: PastSlot, farthest: int) -> PastSlot:
    back = None if slot.back is None or slot.back == farthest else slot.back + 1
    return PastSlot(slot.node, back, slot.letters)


class Emitter:
    def __init__(self, model: WordModel) -> None:
        self._model, self._store = model, model.store
        self._names = [decomposed(name) for name in model.letters]
        self._shortlist = Shortlist(model)
        self._by_choices = model.ranking == "left_to_right"

    def drain(self, scene: Scene, given: Frame, events: Events = ()) -> Iterator[Outcome]:
        """Each way to emit all that is ready."""
        frame = scene.audited(given)
        if frame is None:
            return
        if len(events) > _MOST_EVENTS:
            raise Unclosed("gives a word that never ends")
        slots = scene.slots(frame)
        cursor = frame.cursor and deref(frame.cursor)
        silent = scene.silent(frame)
        # Silence builds no position, so the window would not move and the state would grow.
        zeros = [alternant for alternant in frame.alternants if not alternant.realized]
        pressed = len(silent) >= _SILENT_RUN or len(zeros) > _SILENT_RUN
        if silent and silent[0] is slots[0]:
            outcomes = self._read(scene, frame)
        elif cursor and (
            id(cursor) not in scene.live or (pressed and self._is_built(scene, cursor))
        ):
            outcomes = self._emit(scene, frame, cursor)
        elif len(silent) >= _SILENT_RUN:
            outcomes = self._read(scene, frame)
        else:
            yield from self._conclude(scene, frame, events)
            return
        for more, after in outcomes:
            if more:
                yield from self.drain(scene, after, events + more)
            elif len(silent) > _SILENT_RUN + 1:
                # The position waits for the next one, and the silence between them goes on.
                for read, later in self._read(scene, after):
                    yield from self.drain(scene, later, events + read)
            elif waits := scene.audited(after):
                yield events, waits

    def _is_built(self, scene: Scene, position: Node) -> bool:
        if any(deref(nodes[0]) is position for _, nodes in scene.goals):
            return False
        model = self._model
        role = follow(position, model.self_)
        return bool(role and follow(role, model.seg) and follow(position, model.right))

    def _conclude(self, scene: Scene, frame: Frame, events: Events) -> Iterator[Outcome]:
        """What may follow once no position is ready: zeros, the end of the root, the end of all."""
        # Zeros after the last position change no rank, but keep a proof in step with its rivals.
        over = frame.cursor is None
        due = [a for a in frame.alternants if over or _is_at(a.position, frame.cursor)]
        zeros = [alternant for alternant in due if not alternant.realized]
        if zeros or (over and due):
            later = [a for a in frame.alternants if not any(a is zero for zero in zeros)]
            events = (*events, Rank((0,) * len(zeros)))
            frame = frame._replace(alternants=() if over else tuple(later))
        tail = None if frame.unread is None or scene.slots(frame) else deref(frame.unread)
        if tail and (tail[0] == EMPTY_LIST or id(tail) not in scene.live):
            # The proof has no use for the rest of the root, which may be of any length.
            for longer in scene.narrowings(frame, tail, [PAIR]):
                self._store.narrow(self._store.items(tail)[0][0], self._model.seg.range)
                yield events, longer
            if not tail[0] & EMPTY_LIST:
                return
            events, frame = (*events, CLOSE), frame._replace(unread=None)
        if scene.goals or frame.cursor or frame.unread:
            yield events, frame
        else:
            yield from self._end(scene, frame, events)

    def _end(self, scene: Scene, frame: Frame, events: Events) -> Iterator[Outcome]:
        model, gloss = self._model, follow(frame.category, self._model.sem)
        finite = model.solver.constraints.finite([*filter(None, [gloss]), *awaited(frame)])
        over = Scene(model, scene.horizon, {}, [])
        for labelled in scene.labellings(frame, finite):
            if over.audited(labelled._replace(waiting=())):
                text = model.types.as_string(deref(gloss)[0]) if gloss else None
                yield (*events, End(text)), labelled

    def _read(self, scene: Scene, frame: Frame) -> Iterator[Outcome]:
        """Read the next slot, in parts that nothing to come can tell apart."""
        model, horizon = self._model, scene.horizon
        slot, *later = scene.slots(frame)
        links, frame = self._linked(scene, frame, slot, later)
        recurs = any(other is slot for other in later)
        parts = [scene.letters(slot)]
        if (recurs and not any(link.same for link in links)) or any(
            other is slot for other in awaited(frame)
        ):
            parts = [1 << letter for letter in members(parts[0])]
        elif id(slot) in scene.live or horizon.context:
            parts = [parts[0] & letters for letters in horizon.classes if parts[0] & letters]
        for promise in frame.promises:
            if deref(promise.node) is slot:
                parts = refine(parts, model.letters_of(promise.mask & slot[0]))
        past = tuple([_one_further(each, horizon.distance) for each in frame.past])
        assert frame.unread is not None
        frame = frame._replace(unread=follow(frame.unread, model.types.rest), past=past)
        for narrower in scene.narrowings(frame, slot, map(model.mask_of, parts)):
            letters = scene.letters(slot)
            if not single(letters) and not recurs:
                narrower = narrower._replace(past=(*past, PastSlot(slot, 0, letters)))
            yield (*links, Read(letters)), narrower

    def _linked(
        self, scene: Scene, frame: Frame, slot: Node, later: list[Node]
    ) -> tuple[list[SlotLink], Frame]:
        """How the proof ties a slot to later ones. As links, ties need no state for each letter."""
        if not later or single(scene.letters(slot)) or not scene.is_plain(slot[0]):
            return [], frame
        links = [SlotLink(0, n, True, binding=True) for n, s in enumerate(later, 1) if s is slot]
        if not frame.waiting:
            return links, frame
        plain = {id(s): n for n, s in enumerate(later, 1) if scene.is_plain(s[0]) and is_bare(s)}
        waiting = []
        for name, nodes in frame.waiting:
            others = [node for node in map(deref, nodes) if node is not slot]
            if name == "dif" and len(others) == 1 and id(others[0]) in plain:
                links.append(SlotLink(0, plain[id(others[0])], False, binding=True))
            else:
                waiting.append((name, nodes))
        return links, frame._replace(waiting=tuple(waiting))

    def _read_up_to(self, scene: Scene, frame: Frame, count: int) -> Iterator[Outcome]:
        if not count:
            yield (), frame
            return
        for first, after in self._read(scene, frame):
            for events, last in self._read_up_to(scene, after, count - 1):
                yield first + events, last

    def _emit(self, scene: Scene, frame: Frame, position: Node) -> Iterator[Outcome]:
        """The events of the position at the cursor. There are none where it has to wait."""
        if is_empty(self._model, position):
            # After the first position this is a word that never ends, which `Word` reports.
            if not frame.started:
                return
            raise Unclosed("gives a word that never ends")
        own = scene.segment(position)
        if own is None:
            return
        slots = (*scene.slots(frame), *[slot.node for slot in frame.past])
        of_root = any(deref(slot) is own for slot in slots)
        if not of_root and not single(scene.letters(own)) and self._is_listed(scene, own):
            # A goal has yet to say which slot this is, and to try every letter would multiply.
            yield (), frame
            return
        spelling = Spelling(scene, self._shortlist, position, own)
        for labelled in [frame] if of_root else scene.labellings(frame, [own]):
            for following, bounded in self._followers(scene, labelled, position):
                for cases, spelled, guesses in spelling.outcomes(bounded):
                    if cases is None:
                        yield (), spelled
                        continue
                    for digits, ranked in self._ranks(scene, spelled, position):
                        moved = ranked._replace(cursor=following, started=True)
                        rank = (Rank(digits),) if digits else ()
                        for events, written in self._write(scene, moved, own, cases):
                            yield guesses + events + rank, written

    def _is_listed(self, scene: Scene, segment: Node) -> bool:
        first = self._model.types.first
        return any(
            node[0] == PAIR and follow(node, first) is segment for node in scene.live.values()
        )

    def _write(self, scene: Scene, frame: Frame, own: Node, cases: list[Case]) -> Iterator[Outcome]:
        """Write a position, after reading the root up to its segment."""
        count = next((n for n, slot in enumerate(scene.slots(frame), 1) if slot is own), 0)
        for events, after in self._read_up_to(scene, frame, count):
            letters = scene.letters(own)
            fitting = tuple([Case(c & letters, texts) for c, texts in cases if c & letters])
            if count:
                write = Write(0, fitting)
            elif single(letters):
                name = self._names[lowest(letters)]
                texts = tuple([name if text is None else text for text in fitting[0].texts])
                write = Write(None, (Case(0, texts),))
            else:
                write = Write(next(s.back for s in after.past if deref(s.node) is own), fitting)
                if write.back is None:
                    raise scene.horizon.widen_distance()
            yield (*events, write), after

    def _followers(
        self, scene: Scene, frame: Frame, position: Node
    ) -> Iterator[tuple[Node | None, Frame]]:
        """The next position, or None if this is the last, as `Word.positions` has it."""
        model = self._model
        role, following = scene.value(position, model.self_), follow(position, model.right)
        assert role is not None
        if following is None:
            if not role[0] & model.final:
                raise Unclosed("gives a word that never ends")
            yield None, frame
            return
        for goes_on, guess in scene.guesses(frame, role, ~model.final):
            yield following if goes_on else None, guess

    def _ranks(self, scene: Scene, frame: Frame, position: Node) -> Iterator[tuple[Digits, Frame]]:
        """The digits that a position adds to the rank."""
        model = self._model
        if self._by_choices:
            here = [a.realized for a in frame.alternants if _is_at(a.position, position)]
            if here:
                later = [a for a in frame.alternants if not _is_at(a.position, position)]
                frame = frame._replace(alternants=tuple(later))
            zeros = (0,) * here.count(False)
            yield (*zeros, 1) if any(here) else zeros, frame
        elif mark := model.mark and scene.value(position, model.mark):
            for unmarked, guess in scene.guesses(frame, mark, ~model.marked):
                yield (0,) if unmarked else (1,), guess
        else:
            yield (0,), frame
