"""Spellings, proved position by position: the first clause that fits gives the text."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import closing

from dpm.bits import lowest, single
from dpm.cells import Cells
from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.terms import Clause
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import Layer, WordModel
from dpm.morphology.regions import Region
from dpm.morphology.words import Uneven, Word


def text_of(model: WordModel, node: Node, clause: Clause) -> str:
    """The text that a clause gave to its argument."""
    text = model.types.as_string(deref(node)[0])
    if text is None:
        message = f"this clause of {clause.relation} gives no text"
        raise model.program.report.fatal(clause.place, message, "put a quoted string in its head")
    return decomposed(text)


def fits(
    word: Word, position: Node, clauses: Iterable[Clause], waiting: Waiting
) -> Generator[tuple[str, Region], None, None]:
    """Each text that the clauses allow at a position, in order, with where it holds."""
    model = word.model
    text = model.store.new(model.types.string)
    with closing(model.solver.prove(clauses, (position, text), waiting=waiting)) as proofs:
        for proof in proofs:
            for still in word.settle([], proof.waiting):
                region = word.region(still)
                if region is not None:
                    yield text_of(model, text, proof.clauses()[0]), region


def letter_at(word: Word, position: Node) -> str:
    """The name of a position's segment. Raises Uneven while that is an open slot."""
    segment = word.segment(position)
    assert segment is not None
    letters = word.model.letters_of(segment[0])
    if not single(letters) and id(segment) in (slots := word.slot_numbers()):
        raise Uneven(slots[id(segment)], letters & -letters)
    return list(word.model.letters)[lowest(letters)]


def spell(
    word: Word, positions: list[Node], waiting: Waiting, spelling: str, cells: Cells
) -> list[tuple[tuple[str, ...], int]]:
    """The text of each position of a word, with the cells that are spelled so."""
    layers = word.model.layers[spelling]
    texts = []
    for position in positions:
        parts = [_texts_at(word, position, waiting, layer, cells) for layer in layers]
        options: dict[str, int] = {}
        for part, held in combined(parts, cells):
            text = "".join(word.model.marks.written(each, spelling) for each in part)
            options[text] = options[text] | held if text in options else held
        texts.append(list(options.items()))
    return combined(texts, cells)


def _texts_at(
    word: Word, position: Node, waiting: Waiting, layer: Layer, cells: Cells
) -> list[tuple[str, int]]:
    texts: dict[str, int] = {}
    with closing(fits(word, position, layer.relation.clauses, waiting)) as found:
        for text, region in found:
            if region.cells & cells:
                word.require_even(region)
                texts[text] = texts.get(text, 0) | region.cells & cells
                cells &= ~region.cells
            if not cells:
                return list(texts.items())
    name = decomposed(letter_at(word, position)) if layer.named else ""
    return list({**texts, name: texts.get(name, 0) | cells}.items())


def combined(parts: list[list[tuple[str, int]]], cells: Cells) -> list[tuple[tuple[str, ...], int]]:
    """Each way to take one text from every part that some cell agrees with."""
    ways: list[tuple[tuple[str, ...], int]] = [((), cells)]
    for options in parts:
        ways = [
            ((*texts, text), held & fitting)
            for texts, held in ways
            for text, fitting in options
            if held & fitting
        ]
    return ways
