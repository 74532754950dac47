"""The winners as a transducer from roots to texts, which `walk` and the extension follow.

It keeps what each arc reads and writes, and drops its clauses and ranks. So proofs that differ only
in their clauses become one path:

    Read(t;k) Write(the letter's name)      SLOT     t:t, k:k
    Write(i), of no slot                    WRITE    :i
    Write(the slot 2 back)                  COPY+2   if that is t, :t; if k, :k
    End(gloss)                              FINISH
"""

from __future__ import annotations

import functools
from collections.abc import Iterator

from dpm.bits import Numbers, members
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import WordModel
from dpm.oracle import table_format as layout
from dpm.oracle.condition_index import layers_of
from dpm.oracle.cyclic import graphs, links
from dpm.oracle.cyclic.events import Arc, End, Graph, Read, Texts, Write
from dpm.oracle.cyclic.machines import ANY, Machine
from dpm.oracle.cyclic.table import COPY, FINISH, SLOT, WRITE, ArcFields

# Where a spelling compares slots, each letter has a short path of its own.
_LETTERS_A_STATE = 4


def _labels(arc: Arc) -> Iterator[graphs.Options]:
    """A label is an action with its texts. A slot and the position that sounds it are one."""
    events = [event for event in arc.events if isinstance(event, Read | Write | End)]
    while events:
        event = events.pop(0)
        following = events[0] if events else None
        if isinstance(event, End):
            yield (((FINISH, event.gloss), ANY),)
        elif isinstance(event, Write):
            action = WRITE if event.back is None else COPY + event.back
            yield tuple([((action, texts), letters or ANY) for letters, texts in event.cases])
        elif isinstance(following, Write) and following.back == 0:
            events.pop(0)
            cases = [(case.texts, case.letters & event.letters) for case in following.cases]
            yield tuple([((SLOT, texts), letters) for texts, letters in cases if letters])
        else:
            yield (((SLOT, ()), event.letters),)


def reading_and_writing(model: WordModel, winners: Graph) -> Machine:
    cells, most = model.cells, model.limits.states
    tested = links.without_guessed_links(winners, model.any_letter, most)
    if tested is not winners:
        tested, most = graphs.reduced(tested, cells), most * _LETTERS_A_STATE
    return graphs.projected(tested, _labels, cells, most, graphs.traversed(tested, cells))


def packed(model: WordModel, transducer: Machine) -> dict[str, bytes]:
    """The sections that `table` describes."""
    layers, names = layers_of(model), [decomposed(name) for name in model.letters]
    # For each spelling, the layers whose texts make up its own.
    spellings = {name: list(map(layers.index, own)) for name, own in model.layers.items()}
    texts, sets, cells = Numbers[str]({"": 0}), Numbers[int](), Numbers[int]({model.cells: 0})

    def written(parts: Texts, name: str) -> tuple[int, ...]:
        spelled = [name if part is None else part for part in parts] or [""] * len(layers)
        return tuple(
            texts["".join([model.marks.written(spelled[n], spelling) for n in own])]
            for spelling, own in spellings.items()
        )

    @functools.cache
    def cases_of(parts: Texts, letters: int) -> dict[tuple[int, ...], int]:
        """The texts in all spellings, with the letters that have them."""
        if None not in parts:
            return {written(parts, ""): 0 if letters == ANY else letters}
        cases: dict[tuple[int, ...], int] = {}
        for letter in members(letters):
            case = written(parts, names[letter])
            cases[case] = cases.get(case, 0) | 1 << letter
        return cases

    starts, arcs = [0], []
    for edges in transducer:
        for (action, value), letters, held, target in edges:
            if action == FINISH:
                gloss = 0 if value is None else texts[value] + 1
                cases = {(gloss, *[0] * (len(spellings) - 1)): 0}
            else:
                cases = cases_of(value, letters)
            for case, some in cases.items():
                fields = ArcFields(action, letters=sets[some], cells=cells[held], target=target)
                arcs.append((*fields, *case))
        starts.append(len(arcs))
    return {
        "states": layout.pack(starts),
        "arcs": layout.pack(number for arc in arcs for number in arc),
        "letters": layout.pack_rows(map(layout.bits_row, sets)),
        "cells": layout.pack_cells(cells),
        "texts": layout.pack_rows(list(map(ord, text)) for text in texts),
    }
