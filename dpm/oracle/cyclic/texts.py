"""Spelling a position while the rest of the word is still being proved.

The first clause that fits gives the text, but in the middle of a proof it may be open whether a
clause fits. So the clause is proved, and the trail shows what it had to assume. For each kind of
assumption there is a way to branch, after which the position is spelled again:

    the clause needs            as in                  the proof branches on
    some letters of a slot      right:is(vowel)        those letters, and the others
    some cells                  cat:pl                 those cells, and the others
    a type of a live node       self:stressed          a promise either way (`scene`)
    two slots to be alike       is(C) & right:is(C)    a `SlotLink` either way (`links`)

Where no branching helps, the position waits for more of the word.
"""

from __future__ import annotations

from collections.abc import Container, Iterator
from contextlib import closing
from typing import Any, NamedTuple

from dpm.bits import members, single
from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.solver import OutOfSteps, Proof
from dpm.mcuf.terms import Clause
from dpm.mcuf.types import FIRST_SLOT, Feature, is_minimal
from dpm.morphology.spelling import text_of
from dpm.oracle.cyclic.events import Case, SlotLink, Unclosed, Write, look_back
from dpm.oracle.cyclic.frames import Forgotten, Frame
from dpm.oracle.cyclic.scene import Scene, awaited, is_bare
from dpm.oracle.cyclic.shortlist import LayerTexts, ListedLayer, Shortlist, first_fitting

# A clause that needs more than this walks along a part of the word that is not there yet.
_MOST_STEPS = 2000
_MOST_BRANCHINGS = 200
# How many positions, and silent slots, may wait for a segment that is compared with a slot.
_PATIENCE = 2

# A test of the root's letters that a spelling has assumed to come out one way.
Guess = SlotLink | Write


class Spelled(NamedTuple):
    """The texts of a position, in a frame and under some guesses. With no cases it must wait."""

    cases: list[Case] | None
    frame: Frame
    guesses: tuple[Guess, ...]


class _Touched(NamedTuple):
    """A node that a clause's proof has used, and a copy of it from before."""

    node: Node
    before: list[Any]


class _Branch(Exception):
    """A clause fits in some of these frames and not in others. With none, it is too early to say.

    The frames are made only when they are asked for, after the clause is undone.
    """

    def __init__(self, frames: Iterator[Frame] | None = None) -> None:
        self.frames = frames


class _Either(Exception):
    """Whether a clause fits depends on letters that are left for the transducer to test."""

    def __init__(self, *guesses: Guess) -> None:
        self.guesses = guesses


class Spelling:
    """The texts of a position, for each letter that its `own` segment may have."""

    def __init__(self, scene: Scene, shortlist: Shortlist, position: Node, own: Node) -> None:
        self._scene, self._model, self._shortlist = scene, scene.model, shortlist
        self._position, self._own = position, own
        self._clause: Clause | None = None

    def outcomes(
        self, frame: Frame, guesses: tuple[Guess, ...] = (), depth: int = 0
    ) -> Iterator[Spelled]:
        if depth > _MOST_BRANCHINGS:
            raise Unclosed("asks too much of the positions to its right", self._clause)
        cases: list[Case] | None = None
        frames: Iterator[Frame] | None = None
        either: tuple[Guess, ...] = ()
        try:
            cases = self._cases(frame, guesses)
        except _Branch as branch:
            frames = branch.frames
        except _Either as branch:
            either = branch.guesses
        except OutOfSteps:
            pass
        except Forgotten:
            raise self._scene.horizon.widen_context(self._clause) from None
        if frames is None and not either:
            yield Spelled(cases, frame, guesses)
        for narrower in frames or ():
            yield from self.outcomes(narrower, guesses, depth + 1)
        for guess in either:
            yield from self.outcomes(frame, (*guesses, guess), depth + 1)

    def _cases(self, frame: Frame, guesses: tuple[Guess, ...]) -> list[Case]:
        scene, shortlist = self._scene, self._shortlist
        self._frame, self._guesses = frame, guesses
        self._coming = scene.coming(frame)
        self._past = {id(deref(slot.node)): slot for slot in frame.past}
        self._promises = [promise._replace(node=deref(promise.node)) for promise in frame.promises]
        self._awaited = set(map(id, awaited(frame)))
        self._category = deref(frame.category)
        verdicts = shortlist.verdicts(self._position, self._is_open)
        layers = shortlist.layers(verdicts, self._own[0])
        texts = [self._texts(layer) if layer.texts is None else layer.texts for layer in layers]
        return shortlist.cases(tuple(texts), scene.letters(self._own))

    def _is_unsettled(self, node: Node) -> bool:
        return id(node) in self._scene.live or id(node) in self._awaited

    def _is_open(self, node: Node) -> bool:
        """Whether a node is yet to be known. What the word leaves open for good fits anything."""
        key, live = id(node), self._scene.live
        return key in live or key in self._coming or key in self._past or key in self._awaited

    def _texts(self, layer: ListedLayer) -> LayerTexts:
        return first_fitting(layer, self._scene.letters(self._own), self._proved)

    def _proved(self, clause: Clause, textless: int) -> list[tuple[str, int]]:
        """The texts that a clause gives, with their letters."""
        model, scene, found = self._model, self._scene, []
        self._clause, whole = clause, scene.letters(self._own)
        text, mark = model.store.new(model.types.string), len(model.store.trail)
        proofs = model.solver.prove([clause], (self._position, text), budget=_MOST_STEPS)
        with closing(proofs):
            for proof in proofs:
                letters = scene.letters(self._own) & textless
                if letters and self._fits_or_narrows(proof, mark, whole):
                    if scene.goals and not is_minimal(deref(text)[0]):
                        raise _Branch
                    found.append((text_of(model, text, clause), letters))
                    textless &= ~letters
                if not textless:
                    break
        return found

    def _fits_or_narrows(self, proof: Proof, mark: int, whole: int) -> bool:
        """Where a clause is for some letters only, the others are spared its branching."""
        try:
            return self._fits(proof, mark)
        except _Branch:
            letters = self._scene.letters(self._own)
            if letters == whole or id(self._own) not in self._coming:
                raise
            raise self._split(self._own, self._model.mask_of(letters)) from None

    def _split(self, node: Node, mask: int) -> _Branch:
        return _Branch(self._scene.narrowings(self._frame, node, (mask, ~mask)))

    def _touched(self, proof: Proof, mark: int) -> dict[int, list[_Touched]]:
        """The open nodes that a proof changes or constrains, by the id of what they have become."""
        touched: dict[int, _Touched] = {}
        for node, slot, old in reversed(self._model.store.trail[mark:]):
            if self._is_open(node):
                if id(node) not in touched:
                    touched[id(node)] = _Touched(node, list(node))
                touched[id(node)].before[slot] = old
        constrained = [node for _, nodes in proof.waiting for node in nodes]
        for node in map(deref, [*constrained, *[each.node for each in touched.values()]]):
            if id(node) not in touched and self._is_open(node):
                touched[id(node)] = _Touched(node, list(node))
        groups: dict[int, list[_Touched]] = {}
        for each in touched.values():
            groups.setdefault(id(deref(each.node)), []).append(each)
        return groups

    def _fits(self, proof: Proof, mark: int) -> bool:
        """Whether a proof holds however the word goes on. Where that is open, it branches."""
        groups = self._touched(proof, mark)
        # A promise against the proof settles it, so those are looked at before any branching.
        for node, mask, meets in self._promises:
            used = any(each.node is node for each in groups.get(id(deref(node)), ()))
            if used and not meets and not deref(node)[0] & ~mask:
                return False
        # The nodes of each group that do not yet have one value.
        vague = {
            key: [each for each in group if not self._is_value(each.before)]
            for key, group in groups.items()
        }
        waiting = self._without_difs(proof.waiting, vague)
        if waiting is None:
            return False
        constrained = [deref(node) for _, nodes in waiting for node in nodes]
        to_check: list[_Touched] = []
        for key, group in groups.items():
            if vague[key] and key in map(id, constrained):
                raise self._give_letter(vague[key])
            if (left := self._as_one(group, vague[key])) is None:
                return False
            to_check += left
        for node, before in to_check:
            self._require(proof, node, before)
        return not waiting or self._can_hold(waiting, constrained)

    def _as_one(self, group: list[_Touched], vague: list[_Touched]) -> list[_Touched] | None:
        """Of nodes that a proof made one, those that are left to check. None if they differ."""
        if len(group) == 1 or not vague:
            return group
        if not all(map(self._is_plain_slot, vague)):
            if len(vague) > 1:
                raise self._give_letter(vague)
            return group
        vague.sort(key=lambda each: (each.node is not self._own, id(each.node) in self._past))
        first, *others = vague
        if not all(self._are_same(first.node, other.node) for other in others):
            return None
        # They have one letter, so what is asked of one is asked of all.
        for other in others:
            first.before[0] &= other.before[0]
        values = [each for each in group if not any(each is other for other in vague)]
        if values and first.node is not self._own and id(first.node) in self._past:
            # To tell each letter of the affixes apart would multiply all states of the stem.
            return values if self._had(first.node, self._scene.letters(first.node)) else None
        return [first, *values]

    def _can_hold(self, waiting: Waiting, constrained: list[Node]) -> bool:
        store, constraints = self._model.store, self._model.solver.constraints
        mark = len(store.trail)
        held = next(constraints.label(constraints.finite(constrained), waiting), None) is not None
        store.undo(mark)
        return held

    def _without_difs(self, waiting: Waiting, vague: dict[int, list[_Touched]]) -> Waiting | None:
        """The constraints that no link decides, or None if a link goes against one."""
        left = []
        for name, nodes in waiting:
            sides = [vague.get(id(deref(node)), []) for node in nodes]
            if name == "dif" and len(waiting) == 1 and any(self._is_free(n, vague) for n in nodes):
                continue
            if name != "dif" or not all(s and self._is_plain_slot(s[0]) for s in sides):
                left.append((name, nodes))
            elif self._are_same(sides[0][0].node, sides[1][0].node):
                return None
        return tuple(left)

    def _is_free(self, node: Node, touched: Container[int]) -> bool:
        """Whether the word leaves a segment open for good, so that it can differ from any other."""
        mask = deref(node)[0]
        several = not mask & ~self._model.seg.range and not single(self._model.letters_of(mask))
        return several and id(deref(node)) not in touched

    def _is_value(self, before: list[Any]) -> bool:
        mask = before[0]
        is_letter = not mask & ~self._model.seg.range and single(self._model.letters_of(mask))
        return (is_letter or is_minimal(mask)) and is_bare(before)

    def _is_plain_slot(self, touched: _Touched) -> bool:
        """Whether a node is a slot of the root, of which only the letter is in question."""
        node, before = touched
        of_root = id(node) in self._past or any(s is node for s in self._scene.slots(self._frame))
        return of_root and self._scene.is_plain(before[0]) and is_bare(deref(node))

    def _are_same(self, one: Node, other: Node) -> bool:
        earlier, later = sorted([self._number(one), self._number(other)])
        same, different = (SlotLink(earlier, later, each, binding=False) for each in (True, False))
        return self._is_guessed(same, different)

    def _had(self, slot: Node, letters: int) -> bool:
        """Whether a slot that was read has one of some letters."""
        number, others = self._number(slot), self._past[id(slot)].letters & ~letters
        return not others or self._is_guessed(look_back(number, letters), look_back(number, others))

    def _is_guessed(self, yes: Guess, no: Guess) -> bool:
        if yes not in self._guesses and no not in self._guesses:
            raise _Either(yes, no)
        return yes in self._guesses

    def _number(self, slot: Node) -> int:
        """Where a slot stands, as a `SlotLink` counts."""
        if id(slot) not in self._past:
            return next(n for n, s in enumerate(self._scene.slots(self._frame)) if s is slot)
        back = self._past[id(slot)].back
        if back is None:
            raise self._scene.horizon.widen_distance()
        return -1 - back

    def _give_letter(self, vague: list[_Touched]) -> Exception:
        """That two nodes are the same, or differ, is known once one of them has its letter."""
        known = self._coming.keys() | self._past.keys()
        unbuilt = any(id(node) not in known and id(node) in self._scene.live for node, _ in vague)
        if unbuilt and len(vague) > 1 and self._can_wait():
            # Soon it will be a slot or a letter, and then a link will do.
            return _Branch()
        for node, before in vague:
            letters = self._model.letters_of(before[0])
            if id(node) in self._past:
                return self._scene.horizon.tell_all_apart(self._clause)
            if id(node) in self._coming and not single(letters):
                self._scene.horizon.compared_by = self._clause
                masks = [self._model.mask_of(1 << letter) for letter in members(letters)]
                return _Branch(self._scene.narrowings(self._frame, node, masks))
        return _Branch()

    def _can_wait(self) -> bool:
        sounded, silent = self._scene.sounded(self._frame), self._scene.silent(self._frame)
        return len(sounded) <= _PATIENCE and len(silent) <= _PATIENCE

    def _require(self, proof: Proof, node: Node, before: list[Any]) -> None:
        """Branch unless what the proof did to a node is sure to be possible."""
        scene, model, now = self._scene, self._model, deref(node)
        mask, old = now[0], before[0]
        if node is self._category:
            if mask != old:
                raise self._split(node, mask)
        elif node is not self._own and model.letters_of(mask) != model.letters_of(old):
            if id(node) in self._past:
                scene.horizon.tell_apart(model.letters_of(mask))
                return
            if id(node) in self._coming:
                raise self._split(node, model.mask_of(model.letters_of(mask)))
        if not self._is_unsettled(node):
            return
        if node is self._own:
            # Its other letters have cases of their own, so only their kinds are in question.
            mask |= old & ~model.mask_of(model.letters_of(mask))
            if mask != old and not single(model.letters_of(old)):
                raise self._give_letter([_Touched(node, before)])
        promised = any(
            promise.node is node and promise.meets and not promise.mask & old & ~mask
            for promise in self._promises
        )
        narrowed = mask != old and not promised
        grown = [s for s in range(FIRST_SLOT, len(now)) if before[s] is None and now[s] is not None]
        if not (narrowed or grown):
            return
        if any(model.solver.unfolder.is_recursive(c.relation) for c in proof.clauses()):
            raise _Branch
        if narrowed:
            raise _Branch(guess for _, guess in scene.guesses(self._frame, node, mask))
        feature = model.types.feature_at(now[0], grown[0])
        if old & ~feature.domain:
            raise _Branch
        raise _Branch(self._with_value(self._frame, node, feature))

    def _with_value(self, frame: Frame, node: Node, feature: Feature) -> Iterator[Frame]:
        """Give a node the feature that a clause looks into, so that a promise can be about it."""
        if self._scene.value(node, feature):
            yield frame
