"""Emitting what has left the window: the slots of the root, and the positions of the word."""

from __future__ import annotations

from collections.abc import Iterator

from dpm.bits import lowest, members, refine, single
from dpm.mcuf.nodes import Node, deref, follow
from dpm.mcuf.types import EMPTY_LIST, PAIR
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import Layer, WordModel
from dpm.morphology.words import is_empty
from dpm.oracle.cyclic.events import CLOSE, END, RANK, READ, TEXT, Emitted, Event, Unclosed
from dpm.oracle.cyclic.frames import Frame
from dpm.oracle.cyclic.scene import Scene
from dpm.oracle.cyclic.texts import Cases, Spelling

Events = tuple[Event, ...]
Outcome = tuple[Events, Frame]
# With so many silent slots or zeros, the positions before them wait no more.
_SILENT_RUN = 3
_MOST_EVENTS = 400


def layers_of(model: WordModel) -> list[Layer]:
    """The layers of all spellings, each once, in the order of a position's `Texts`."""
    return list(dict.fromkeys(layer for layers in model.layers.values() for layer in layers))


class Emitter:
    def __init__(self, model: WordModel) -> None:
        self._model, self._store = model, model.store
        self._names = [decomposed(name) for name in model.letters]
        self._layers = layers_of(model)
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
        silent = [slot for slot in slots if id(slot) not in scene.live]
        if silent:
            sounded = scene.coming(frame._replace(unread=None))
            silent = [slot for slot in silent if id(slot) not in sounded]
        pressed = len(silent) >= _SILENT_RUN or sum(not x for _, x in frame.choices) > _SILENT_RUN
        if silent and silent[0] is slots[0]:
            for event, after in self._read(scene, frame):
                yield from self.drain(scene, after, (*events, event))
        elif cursor and (
            id(cursor) not in scene.live or (pressed and self._is_built(scene, cursor))
        ):
            for more, after in self._emit(scene, frame, cursor):
                if more:
                    yield from self.drain(scene, after, events + more)
                elif waits := scene.audited(after):
                    yield events, waits
        elif len(silent) >= _SILENT_RUN:
            for event, after in self._read(scene, frame):
                yield from self.drain(scene, after, (*events, event))
        else:
            yield from self._conclude(scene, frame, events, bool(slots))

    def _is_built(self, scene: Scene, position: Node) -> bool:
        if any(deref(nodes[0]) is position for _, nodes in scene.goals):
            return False
        model = self._model
        role = follow(position, model.self_)
        return bool(role and follow(role, model.seg) and follow(position, model.right))

    def _conclude(
        self, scene: Scene, frame: Frame, events: Events, more: bool
    ) -> Iterator[Outcome]:
        """What may follow once no position is ready. The root has `more` slots or not."""
        # Zeros after the last position change no rank, but keep a proof in step with its rivals.
        over = frame.cursor is None
        zeros = [node for node, x in frame.choices if not x and (over or self._at(frame, node))]
        if zeros or (over and frame.choices):
            others = tuple(
                c for c in frame.choices if not over and (c[1] or not self._at(frame, c[0]))
            )
            events, frame = (*events, (RANK, (0,) * len(zeros))), frame._replace(choices=others)
        tail = None if more or frame.unread is None else deref(frame.unread)
        if tail and (tail[0] == EMPTY_LIST or id(tail) not in scene.live):
            # The proof has no use for the rest of the root, which may be of any length.
            for longer in scene.narrowings(frame, tail, [PAIR]):
                self._store.narrow(scene.slots(longer)[0], self._model.seg.range)
                yield events, longer
            if not tail[0] & EMPTY_LIST:
                return
            events, frame = (*events, (CLOSE, None)), frame._replace(unread=None)
        if scene.goals or frame.cursor or frame.unread:
            yield events, frame
        else:
            yield from self._end(scene, frame, events)

    def _at(self, frame: Frame, node: Node) -> bool:
        return frame.cursor is not None and deref(node) is deref(frame.cursor)

    def _end(self, scene: Scene, frame: Frame, events: Events) -> Iterator[Outcome]:
        model, gloss = self._model, follow(frame.category, self._model.sem)
        awaited = [node for _, nodes in frame.waiting for node in nodes]
        finite = model.solver.constraints.finite([*filter(None, [gloss]), *awaited])
        over = Scene(model, scene.horizon, {}, [])
        for labelled in scene.labellings(frame, finite):
            if over.audited(labelled._replace(waiting=())):
                text = gloss and model.types.as_string(deref(gloss)[0])
                yield (*events, (END, text)), labelled

    def _read(self, scene: Scene, frame: Frame) -> Iterator[tuple[Event, Frame]]:
        """Read the next slot, in parts that nothing to come can tell apart."""
        model, horizon = self._model, scene.horizon
        slot, *later = scene.slots(frame)
        parts = [scene.letters(slot)]
        awaited = (deref(node) for _, nodes in frame.waiting for node in nodes)
        if any(other is slot for other in (*later, *awaited)):
            parts = [1 << letter for letter in members(parts[0])]
        elif id(slot) in scene.live or horizon.context:
            parts = [parts[0] & letters for letters in horizon.classes if parts[0] & letters]
        for node, mask, _ in frame.promises:
            if deref(node) is slot:
                parts = refine(parts, model.letters_of(mask & slot[0]))
        past = tuple(
            (node, None if back is None or back == horizon.distance else back + 1, letters)
            for node, back, letters in frame.past
        )
        assert frame.unread is not None
        frame = frame._replace(unread=follow(frame.unread, model.types.rest), past=past)
        for narrower in scene.narrowings(frame, slot, map(model.mask_of, parts)):
            letters = scene.letters(slot)
            if not single(letters):
                narrower = narrower._replace(past=(*past, (slot, 0, letters)))
            yield (READ, letters), narrower

    def _read_up_to(self, scene: Scene, frame: Frame, count: int) -> Iterator[Outcome]:
        if not count:
            yield (), frame
            return
        for event, after in self._read(scene, frame):
            for events, last in self._read_up_to(scene, after, count - 1):
                yield (event, *events), last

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
        of_root = any(deref(slot) is own for slot in (*scene.slots(frame), *self._past(frame)))
        if not of_root and not single(scene.letters(own)) and self._is_listed(scene, own):
            # A goal has yet to say which slot this is, and to try every letter would multiply.
            yield (), frame
            return
        for labelled in [frame] if of_root else scene.labellings(frame, [own]):
            for following, bounded in self._followers(scene, labelled, position):
                for cases, spelled in Spelling(scene, self._layers, position, own).outcomes(
                    bounded
                ):
                    if cases is None:
                        yield (), spelled
                        continue
                    for digits, ranked in self._ranks(scene, spelled, position):
                        moved = ranked._replace(cursor=following, started=True)
                        yield from self._write(scene, moved, own, cases, digits)

    def _is_listed(self, scene: Scene, segment: Node) -> bool:
        first = self._model.types.first
        return any(
            node[0] == PAIR and follow(node, first) is segment for node in scene.live.values()
        )

    def _past(self, frame: Frame) -> list[Node]:
        return [slot for slot, _, _ in frame.past]

    def _write(
        self, scene: Scene, frame: Frame, own: Node, cases: Cases, digits: tuple[int, ...]
    ) -> Iterator[Outcome]:
        count = next((n for n, slot in enumerate(scene.slots(frame), 1) if slot is own), 0)
        for reads, after in self._read_up_to(scene, frame, count):
            letters = scene.letters(own)
            fitting = tuple((part & letters, texts) for part, texts in cases if part & letters)
            if count or not single(letters):
                back = 0 if count else next(b for slot, b, _ in after.past if deref(slot) is own)
                if back is None:
                    raise scene.horizon.widen_distance()
                position = Emitted(back, fitting)
            else:
                name = self._names[lowest(letters)]
                texts = tuple(name if text is None else text for text in fitting[0][1])
                position = Emitted(None, ((0, texts),))
            yield (*reads, (TEXT, position), *[(RANK, digits)] * bool(digits)), after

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

    def _ranks(
        self, scene: Scene, frame: Frame, position: Node
    ) -> Iterator[tuple[tuple[int, ...], Frame]]:
        model = self._model
        if self._by_choices:
            here = [x for node, x in frame.choices if deref(node) is position]
            others = tuple(c for c in frame.choices if deref(c[0]) is not position)
            yield (0,) * here.count(False) + (1,) * any(here), frame._replace(choices=others)
        elif mark := model.mark and scene.value(position, model.mark):
            for unmarked, guess in scene.guesses(frame, mark, ~model.marked):
                yield (int(not unmarked),), guess
        else:
            yield (0,), frame
