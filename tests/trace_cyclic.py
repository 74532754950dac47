"""Prints what each step of the cyclic compiler makes of a small grammar.

python -m tests.trace_cyclic GRAMMAR states | arcs | contest ROOT | transducer | dot
"""

import sys

import dpm
from dpm.api import session_of
from dpm.bits import members
from dpm.mcuf.nodes import follow
from dpm.oracle.cyclic import graphs, table, transducer
from dpm.oracle.cyclic.competition.standings import BETTER, LEVEL, TIED, Order
from dpm.oracle.cyclic.competition.tournament import Contender, Rival, Tournament
from dpm.oracle.cyclic.events import GUARDED, Close, End, Rank, Read, Write, digits_of
from dpm.oracle.cyclic.goals import relation_of
from dpm.oracle.cyclic.machines import ANY
from dpm.oracle.cyclic.tabling import Tabler


def _digits(digits):
    return "".join(map(str, digits))


def _columns(rows):
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(f"{cell!s:{w}}" for cell, w in zip(row, widths, strict=True)).rstrip()


class Trace:
    def __init__(self, grammar):
        session = session_of(dpm.load(grammar))
        self.model, self.resources = session.build.model, session.resources
        self.names = list(self.model.letters)
        self.tabler = Tabler(self.model, lambda count: None)
        self.graph = self.tabler.graph()
        order = Order(self.model.ranking == "left_to_right")
        self.tournament = Tournament(self.graph, order, self.model.cells, self.model.limits.states)

    def letters(self, letters):
        return ";".join(sorted(self.names[n] for n in members(letters)))

    def segment(self, node):
        return self.letters(self.model.letters_of(node[0])) if node else "_"

    def cells(self, cells):
        return "" if cells == self.model.cells else self.resources.categories.formula(cells)

    def written(self, letters, texts):
        """Each letter's text, as in k:č, or the letter alone where that is its text."""
        text = "".join(filter(None, texts))
        if not letters or letters == ANY:
            return f":{text}"
        return self.letters(letters) + ("" if None in texts else f":{text}")

    def event(self, event):
        match event:
            case Read(letters):
                return f"Read({self.letters(letters)})"
            case Write(_, cases):
                return f"Write({', '.join(self.written(*case) for case in cases)})"
            case Rank(digits):
                return f"Rank({_digits(digits)})"
        return type(event).__name__

    def choices(self, arc):
        """The clauses of an arc, but for those that only build syllables."""
        clauses = [self.model.program.clauses[step - 1] for step in arc.steps if step > GUARDED]
        shown = (c for c in clauses if c.relation.name not in ("syllabify", "shape"))
        return " ".join(f"{c.relation.name}:{c.place.line}" for c in shown)

    def states(self):
        model, rows = self.model, [("state", "goals", "positions in view", "unread slots")]
        merged = dict.fromkeys(s and s._replace(category=model.cells) for s in self.tabler.states)
        for number, state in enumerate(merged):
            if state is None:
                rows.append((number, "(complete)", "", ""))
                continue
            frame, goals, _ = self.tabler.freezer.thaw(state)
            segments, position = [], frame.cursor
            while position:
                role = follow(position, model.self_)
                segments.append(self.segment(role and follow(role, model.seg)))
                position = follow(position, model.right)
            slots, tail = model.store.items(frame.unread) if frame.unread else ([], None)
            more = ["…"] if tail and model.types.describe(tail[0]) != "[]" else []
            pending = " ".join(relation_of(callee).name for callee, _ in goals)
            unread = " ".join([*map(self.segment, slots), *more])
            rows.append((number, pending, " ".join(segments), unread))
        return _columns(rows)

    def arcs(self):
        rows = [("arc", "clauses", "cells", "events")]
        for state, arcs in enumerate(self.graph):
            for arc in arcs:
                events = " ".join(map(self.event, arc.events))
                rows.append(
                    (f"{state}→{arc.target}", self.choices(arc), self.cells(arc.cells), events)
                )
        return _columns(rows)

    def _proofs(self, root, state=0, cells=-1, path=()):
        """Each path of the candidates that reads a root, with its cells."""
        for arc in self.graph[state]:
            wanted = [event.letters for event in arc.events if isinstance(event, Read)]
            fits = len(wanted) <= len(root) and all(map(int.__and__, wanted, root))
            if fits and cells & arc.cells:
                rest, longer = root[len(wanted) :], (*path, (state, arc))
                if rest and any(isinstance(event, Close) for event in arc.events):
                    continue
                if any(isinstance(event, End) for event in arc.events):
                    yield longer, cells & arc.cells
                yield from self._proofs(rest, arc.target, cells & arc.cells, longer)

    def standing(self, standing):
        verdict = {BETTER: "better", TIED: "tied"}.get(standing.verdict, "worse")
        ours, theirs = _digits(standing.ours), _digits(standing.theirs)
        surplus = f", we are {ours} ahead" if ours else f", it is {theirs} ahead" if theirs else ""
        return verdict + surplus

    def contest(self, root):
        """For each candidate of a root: its field after each arc that reads, and how it ends."""
        box = self.resources.alphabet.read(root)
        for path, cells in self._proofs(box):
            rank = _digits(digits_of(event for _, arc in path for event in arc.events))
            states = "→".join(str(state) for state, _ in path) + f"→{path[-1][1].target}"
            yield f"{states} in {self.cells(cells)}, of rank {rank}"
            yield from self._fields(path, cells, box)

    def _fields(self, path, cells, box):
        contender, read = Contender(frozenset([Rival(self.tournament._place((), 0), LEVEL)]), ()), 0
        for state, arc in path:
            ways = self.tournament._arcs(state, contender)
            count = sum(isinstance(event, Read) for event in arc.events)
            for way, moved in ways:
                letters = [event.letters for event in way.events if isinstance(event, Read)]
                same = way.target == arc.target and way.steps[: len(arc.steps)] == arc.steps
                if same and way.cells & cells and all(map(int.__and__, letters, box[read:])):
                    contender, read = moved, read + count
                    break
            else:
                yield f"  loses on {state}→{arc.target}"
                return
            if count and contender:
                rivals = sorted(self.standing(rival.standing) for rival in contender.field)
                # A proof is in its own field.
                rivals.remove(self.standing(LEVEL))
                slots = ".".join(map(self.letters, box[:read]))
                yield f"  after {slots:6} rivals: {'; '.join(rivals) or 'none'}"
        yield "  wins"

    def _edges(self):
        winners = graphs.reduced(self.tournament.winners(), self.model.cells)
        for state, edges in enumerate(transducer.reading_and_writing(self.model, winners)):
            for (action, texts), letters, cells, target in edges:
                kind = {table.SLOT: "SLOT", table.WRITE: "WRITE", table.FINISH: "FINISH"}[action]
                text = "" if action == table.FINISH else self.written(letters, texts)
                yield state, target, kind, text, self.cells(cells)

    def transducer(self):
        rows = [(f"{state}→{target}", *rest) for state, target, *rest in self._edges()]
        return _columns([("arc", "action", "letter:text", "cells"), *rows])

    def dot(self):
        yield 'digraph { rankdir=LR; node [shape=circle, fontname="sans"]; edge [fontname="sans"]'
        for state, target, kind, text, cells in self._edges():
            label = (text or "end") + (f" [{cells}]" if cells else "")
            yield f'  {state} -> {target} [label="{label}"]'
            if kind == "FINISH":
                yield f"  {target} [shape=doublecircle]"
        yield "}"


if __name__ == "__main__":
    grammar, part, *arguments = sys.argv[1:]
    print(*getattr(Trace(grammar), part)(*arguments), sep="\n")
