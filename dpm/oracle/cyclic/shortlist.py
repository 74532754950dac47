"""Judging spelling clauses by their types alone, so that the interpreter tries only a few.

At a position that holds b or k, after a vowel and before a position that is not yet built:

    sound('v') := is(b) & left:is(vowel).      sure, for b
    sound('ʔ') := is(a) & self:'+ini'.         ruled out
    sound('g') := is(k) & right:is(d).         in doubt, for k: `texts` must prove it
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import NamedTuple

from dpm.bits import members, union
from dpm.mcuf.nodes import Node
from dpm.mcuf.terms import Clause
from dpm.morphology.model import WordModel
from dpm.oracle.condition_index import OWN, ConditionIndex
from dpm.oracle.cyclic import frames
from dpm.oracle.cyclic.events import Case


class Verdicts(NamedTuple):
    """The conditions that are not ruled out, and those among them that are in doubt."""

    possible: int
    doubtful: int


class ListedClause(NamedTuple):
    """A clause that may fit for some letters. Its text is None while it is in doubt."""

    clause: Clause
    letters: int
    text: str | None


# Each text of a layer, with the letters that have it. None stands for the name of the letter.
LayerTexts = tuple[tuple[str | None, int], ...]


class ListedLayer(NamedTuple):
    """The clauses of a layer that may fit, in order, and its `texts` if none is in doubt."""

    entries: list[ListedClause]
    default: str | None
    texts: LayerTexts | None


def first_fitting(
    layer: ListedLayer, textless: int, prove: Callable[[Clause, int], list[tuple[str, int]]]
) -> LayerTexts:
    """Each letter gets its text from the first clause that fits. `prove` settles the doubts."""
    texts: dict[str | None, int] = {}
    for entry in layer.entries:
        if letters := entry.letters & textless:
            found = prove(entry.clause, textless) if entry.text is None else [(entry.text, letters)]
            for text, letters in found:
                texts[text] = texts.get(text, 0) | letters
                textless &= ~letters
    if textless:
        texts[layer.default] = texts.get(layer.default, 0) | textless
    return tuple(texts.items())


def _cases(layers: tuple[LayerTexts, ...], letters: int) -> list[Case]:
    """The letters that have the same texts in all layers, with those texts."""
    cases = [Case(letters, ())]
    for options in layers:
        cases = [Case(a & b, (*texts, text)) for a, texts in cases for text, b in options if a & b]
    return cases


class Shortlist:
    def __init__(self, model: WordModel) -> None:
        self._model, self._index = model, ConditionIndex(model)
        self._own_key = self._index.paths[OWN]
        self._cutting = functools.cache(self._find_cutting)
        self._listed = functools.cache(self._find_listed)
        self.layers = functools.cache(self._find_layers)
        self.cases = functools.cache(_cases)

    def verdicts(self, position: Node, is_open: Callable[[Node], bool]) -> Verdicts:
        """`is_open` says whether a node is yet to be known. Any other fits whatever it meets."""
        index = self._index
        dead, doubtful = index.failing(0, position[0]), index.inexact
        if is_open(position):
            doubtful |= index.narrowing(0, position[0])
        # For each path: its node, and whether what may hang from there is yet to be known.
        found: list[tuple[Node | None, bool]] = [(position, is_open(position))]
        # The paths to each settled node that a condition may narrow or add to.
        loose: dict[int, int] = {}
        shared = False
        for path, (parent, slot, domain, concerned) in enumerate(index.steps, 1):
            if concerned & dead == concerned:
                found.append((None, False))
                continue
            holder, unknown = found[parent]
            node = holder[slot] if holder is not None and holder[0] & domain else None
            if node is None or node is frames.BEYOND:
                unknown = unknown or node is not None
                found.append((None, unknown))
                if unknown:
                    doubtful |= index.testing[path]
                elif holder is not None:
                    shared |= loose.setdefault(id(holder), parent) != parent
                continue
            while node[1] is not None:
                node = node[1]
            unknown = is_open(node)
            found.append((node, unknown))
            if failing := index.failing(path, node[0]):
                dead |= failing
            if path == OWN:
                doubtful |= self._cutting(path, node[0])
            elif narrowing := index.narrowing(path, node[0]) & ~failing:
                if unknown:
                    doubtful |= narrowing
                else:
                    shared |= loose.setdefault(id(node), path) != path
        # Where two tests may narrow one node, they cannot be judged apart.
        return Verdicts(~dead, ~dead if shared else doubtful & ~dead)

    def _find_cutting(self, path: int, mask: int) -> int:
        """The conditions that hold for only some kinds of a letter, such as its long ones."""
        letters_of = self._model.letters_of
        tests = self._index.tests_at(path)
        return union(1 << n for n, t in tests if letters_of(mask & t) & letters_of(mask & ~t))

    def _find_layers(self, verdicts: Verdicts, own: int) -> list[ListedLayer]:
        """What each layer may write for a segment of some type."""
        return [
            self._listed(layer, verdicts.possible & within, verdicts.doubtful & within, own)
            for layer, within in enumerate(self._index.of_layer)
        ]

    def _find_listed(self, layer: int, possible: int, doubtful: int, own: int) -> ListedLayer:
        index, letters_of, found = self._index, self._model.letters_of, []
        textless = letters_of(own)
        for clause in index.layers[layer].relation.clauses:
            numbers = index.of_clause[clause] & possible
            conditions = [index.conditions[n] for n in members(numbers)]
            fitting = [letters_of(own & c.tests.get(self._own_key, own)) for c in conditions]
            if numbers & doubtful:
                if letters := union(fitting) & textless:
                    found.append(ListedClause(clause, letters, None))
                continue
            for condition, letters in zip(conditions, fitting, strict=True):
                if letters & textless:
                    found.append(ListedClause(clause, letters & textless, condition.text))
                    textless &= ~letters
        listed = ListedLayer(found, None if index.layers[layer].named else "", None)
        if any(entry.text is None for entry in found):
            return listed
        return listed._replace(texts=first_fitting(listed, letters_of(own), lambda *_: []))
