"""Spelling a position while the rest of the word is still being proved."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from typing import Any

from dpm.bits import members, single
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.solver import OutOfSteps, Proof
from dpm.mcuf.terms import Clause
from dpm.mcuf.types import FIRST_SLOT, is_minimal
from dpm.morphology.model import Layer
from dpm.morphology.spelling import text_of
from dpm.oracle.cyclic.events import Texts, Unclosed
from dpm.oracle.cyclic.frames import Forgotten, Frame
from dpm.oracle.cyclic.scene import Scene

Cases = list[tuple[int, Texts]]
# A clause that needs more than this walks along a part of the word that is not there yet.
_MOST_STEPS = 2000
_MOST_BRANCHINGS = 200


class _Branch(Exception):
    """A clause fits in some of these frames and not in others. With none, it is too early to say.

    The frames are made only when they are asked for, after the clause is undone.
    """

    def __init__(self, frames: Iterator[Frame] | None = None) -> None:
        self.frames = frames


class Spelling:
    """The texts of the position at a frame's cursor, for each letter that its segment may have."""

    def __init__(self, scene: Scene, layers: list[Layer], position: Node, own: Node) -> None:
        self._scene, self._model, self._layers = scene, scene.model, layers
        self._position, self._own = position, own
        self._clause: Clause | None = None

    def outcomes(self, frame: Frame, depth: int = 0) -> Iterator[tuple[Cases | None, Frame]]:
        """None says that the position must wait for more of the word."""
        if depth > _MOST_BRANCHINGS:
            raise Unclosed("asks too much of the positions to its right", self._clause)
        try:
            cases: Cases | None = self._cases(frame)
            frames = None
        except _Branch as branch:
            cases, frames = None, branch.frames
        except OutOfSteps:
            cases = frames = None
        except Forgotten:
            raise self._scene.horizon.widen_context(self._clause) from None
        if frames is None:
            yield cases, frame
        for narrower in frames or ():
            yield from self.outcomes(narrower, depth + 1)

    def _cases(self, frame: Frame) -> Cases:
        cases: Cases = [(self._scene.letters(self._own), ())]
        if any(layer.relation.clauses for layer in self._layers):
            self._coming = self._scene.coming(frame)
            self._past = {id(deref(slot)) for slot, _, _ in frame.past}
            self._promised = [(deref(node), mask, meets) for node, mask, meets in frame.promises]
            awaited = {id(deref(node)) for _, nodes in frame.waiting for node in nodes}
            self._unsettled = (
                self._scene.live.keys() | awaited if awaited else self._scene.live.keys()
            )
            self._category = deref(frame.category)
        for layer in self._layers:
            options = self._layer(frame, layer).items()
            cases = [(a & b, (*texts, text)) for a, texts in cases for text, b in options if a & b]
        return cases

    def _layer(self, frame: Frame, layer: Layer) -> dict[str | None, int]:
        """The first clause that fits gives a letter its text."""
        model, rest = self._model, self._scene.letters(self._own)
        whole, texts = rest, dict[str | None, int]()
        text, mark = model.store.new(model.types.string), len(model.store.trail)
        for clause in layer.relation.clauses:
            self._clause = clause
            proofs = model.solver.prove([clause], (self._position, text), budget=_MOST_STEPS)
            with closing(proofs):
                for proof in proofs:
                    letters = self._scene.letters(self._own) & rest
                    if letters and self._fits_or_narrows(frame, proof, mark, whole):
                        if self._scene.goals and not is_minimal(deref(text)[0]):
                            raise _Branch
                        written = text_of(model, text, clause)
                        texts[written] = texts.get(written, 0) | letters
                        rest &= ~letters
                    if not rest:
                        return texts
        default = None if layer.named else ""
        return {**texts, default: texts.get(default, 0) | rest}

    def _fits_or_narrows(self, frame: Frame, proof: Proof, mark: int, whole: int) -> bool:
        """Where a clause is for some letters only, the others are spared its branching."""
        try:
            return self._fits(frame, proof, mark)
        except _Branch:
            letters = self._scene.letters(self._own)
            if letters == whole or id(self._own) not in self._coming:
                raise
            fitting = self._model.mask_of(letters)
            raise _Branch(self._scene.narrowings(frame, self._own, (fitting, ~fitting))) from None

    def _fits(self, frame: Frame, proof: Proof, mark: int) -> bool:
        """Whether a proof holds however the word goes on. Raises _Branch where that is open."""
        model = self._model
        before: dict[int, tuple[Node, list[Any]]] = {}
        for node, slot, old in reversed(model.store.trail[mark:]):
            if self._matters(node):
                before.setdefault(id(node), (node, list(node)))[1][slot] = old
        joined: dict[int, list[tuple[Node, list[Any]]]] = {}
        for node, was in before.values():
            joined.setdefault(id(deref(node)), []).append((node, was))
        tied = [deref(node) for _, nodes in proof.waiting for node in nodes]
        for node in (*tied, *(deref(node) for node, _ in before.values())):
            if id(node) not in before and self._matters(node):
                before[id(node)] = (node, list(node))
                joined.setdefault(id(node), []).append(before[id(node)])
        # A promise against the proof settles it, so those are looked at before any branching.
        for node, _ in before.values():
            mask = deref(node)[0]
            if any(n is node and not m and not mask & ~p for n, p, m in self._promised):
                return False
        for group in joined.values():
            loose = [(node, was) for node, was in group if not self._is_value(was)]
            if len(loose) > 1 or (loose and any(deref(loose[0][0]) is node for node in tied)):
                raise self._untie(frame, loose)
        for node, was in before.values():
            self._require(frame, proof, node, was)
        finite = model.solver.constraints.finite(tied)
        trail = len(model.store.trail)
        held = next(model.solver.constraints.label(finite, proof.waiting), None) is not None
        model.store.undo(trail)
        return held

    def _matters(self, node: Node) -> bool:
        """What the word leaves open for good fits anything. All else is yet to be known."""
        key = id(node)
        return key in self._unsettled or key in self._coming or key in self._past

    def _is_value(self, was: list[Any]) -> bool:
        bare = all(value is None for value in was[FIRST_SLOT:])
        return bare and (is_minimal(was[0]) or self._is_letter(was[0]))

    def _is_letter(self, mask: int) -> bool:
        return not mask & ~self._model.seg.range and single(self._model.letters_of(mask))

    def _untie(self, frame: Frame, loose: list[tuple[Node, list[Any]]]) -> Exception:
        """That two nodes are the same, or differ, is known once one of them has its letter."""
        for node, was in loose:
            letters = self._model.letters_of(was[0])
            if id(node) in self._past:
                return self._scene.horizon.tell_all_apart()
            if id(node) in self._coming and not single(letters):
                masks = [self._model.mask_of(1 << letter) for letter in members(letters)]
                return _Branch(self._scene.narrowings(frame, node, masks))
        return _Branch()

    def _require(self, frame: Frame, proof: Proof, node: Node, was: list[Any]) -> None:
        """Branch unless what the proof did to a node is sure to be possible."""
        scene, model, now = self._scene, self._model, deref(node)
        mask = now[0]
        if node is self._category:
            if mask != was[0]:
                raise _Branch(scene.narrowings(frame, node, (mask, ~mask)))
        elif node is not self._own and model.letters_of(mask) != model.letters_of(was[0]):
            fitting = model.mask_of(model.letters_of(mask))
            if id(node) in self._past:
                scene.horizon.tell_apart(model.letters_of(mask))
                return
            if id(node) in self._coming:
                raise _Branch(scene.narrowings(frame, node, (fitting, ~fitting)))
        if id(node) not in self._unsettled:
            return
        grown = [s for s in range(FIRST_SLOT, len(now)) if was[s] is None and now[s] is not None]
        if node is self._own:
            # Its other letters have cases of their own, so only their kinds are in question.
            mask |= was[0] & ~model.mask_of(model.letters_of(mask))
            if mask != was[0] and not single(model.letters_of(was[0])):
                raise self._untie(frame, [(node, was)])
        promised = any(n is node and m and not p & was[0] & ~mask for n, p, m in self._promised)
        narrowed = mask != was[0] and not promised
        if not (narrowed or grown):
            return
        if any(model.solver.unfolder.is_recursive(c.relation) for c in proof.clauses()):
            raise _Branch
        if narrowed:
            raise _Branch(guess for _, guess in scene.guesses(frame, node, mask))
        feature = model.types.feature_at(now[0], grown[0])
        if was[0] & ~feature.domain:
            raise _Branch
        raise _Branch(frame for _ in (0,) if scene.value(node, feature))
