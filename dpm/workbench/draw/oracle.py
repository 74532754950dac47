"""The oracle as a DOT graph: whole, or just the proofs of some cells and roots."""

from __future__ import annotations

import functools
import os
import textwrap
from collections import Counter
from collections.abc import Iterator
from contextlib import closing

from dpm.bits import members
from dpm.cells import Cells
from dpm.errors import clipped
from dpm.lookup.resources import Resources
from dpm.mcuf import terms
from dpm.mcuf.terms import Clause
from dpm.morphology.ranking import Choices
from dpm.morphology.regions import LONGEST_CLOSED, SAME, Box, Region, linked, space_of
from dpm.morphology.words import Word
from dpm.oracle import automaton
from dpm.oracle.automaton import Automaton, Guard
from dpm.oracle.build import OracleBuild
from dpm.oracle.cache import CYCLIC
from dpm.oracle.cyclic.guide import CyclicGuide
from dpm.workbench.render.citations import Citations
from dpm.workbench.render.escapes import dot

_LABEL_WIDTH, _GIST_WIDTH = 32, 44
_CATEGORIES_SHOWN = 4
_SHORT_ROOTS = 3


class OracleDrawing:
    """Only the proofs that win somewhere in `cells`, and for `root` if it is given."""

    def __init__(
        self, build: OracleBuild, resources: Resources, cells: Cells, root: Box | None
    ) -> None:
        self._model, self._resources = build.model, resources
        self._choices, self._citations = Choices(self._model), Citations(self._model.program)
        part, scope = build.main, build.main.scope
        if root and scope.cause and scope.reach is not None and len(root) > scope.reach:
            part = build.compiler.partial(scope.cause, [root], lambda stage, count: None)
        self.reach = None if root else scope.reach
        self._clauses = self._model.program.clauses[: self._model.written_clauses]
        guards = automaton.read_guards(part.sections)
        self._guards = dict(enumerate(guards, len(self._clauses) + 1))
        # What all the proofs that reach a guard have in common, which its label need not repeat.
        self._given: dict[int, Region] = {}
        # Merely to drop arcs would leave paths that cross from one proof to another.
        oracle = automaton.read_oracle(part.sections["oracle"])
        if scope.kind != CYCLIC:
            oracle = automaton.accepting(set(self._proofs(oracle, cells, root)))
        elif root or cells != self._model.cells:
            guide = CyclicGuide(self._model, build.speller, oracle, guards)
            oracle = automaton.accepting(self._unrolled(guide, cells, root))
        self._oracle = oracle
        self.runs = _runs(self._oracle)

    def _unrolled(self, guide: CyclicGuide, cells: Cells, root: Box | None) -> set[tuple[int, ...]]:
        """The proofs of a cyclic oracle for a root, or else for its shortest roots."""
        found: set[tuple[int, ...]] = set()
        for length in range(1, 2 if root else LONGEST_CLOSED + 1):
            word = Word(self._model, root or (self._model.any_letter,) * length, cells)
            for _ in guide.proofs(word):
                found.add(tuple(symbol for symbol, _ in guide.sequence()))
            self.reach = None if root else length
            if found and length >= _SHORT_ROOTS:
                break
        return found

    def _proofs(
        self, oracle: Automaton, cells: Cells, root: Box | None
    ) -> Iterator[tuple[int, ...]]:
        model, guards = self._model, self._guards
        guide = [
            [(model.solver.code(self._clauses[s - 1]), to) for s, to in arcs if s not in guards]
            for arcs in oracle.arcs
        ]
        for entry, state in oracle.arcs[0]:
            _, region, length = guards[entry]
            box = space_of(len(model.letters), length).box(region.banned, length)
            box = tuple(a & b for a, b in zip(box, root or box, strict=False))
            if len(root or box) != length or not all(box):
                continue
            word = Word(model, box, cells)
            with closing(word.proofs(guide=guide, state=state)) as proofs:
                for proof in proofs:
                    sequence = (entry, *(clause.index for clause in proof.clauses()))
                    held = word.region(proof.waiting)
                    if held is None:
                        continue
                    if proof.state in oracle.finals:
                        yield sequence
                    for symbol, _ in oracle.arcs[proof.state]:
                        if symbol in guards and word.space.meet(held, guards[symbol].region):
                            self._given[symbol] = _common(held, self._given.get(symbol, held))
                            yield (*sequence, symbol)

    def _label(self, symbol: int) -> list[str]:
        if symbol not in self._guards:
            return self._clause_label(self._clauses[symbol - 1])
        guard = self._guards[symbol]
        fixed = {
            automaton.ROOT_OF: f"a root of {guard.number}",
            automaton.ROOT_ENDS: "the root ends",
            automaton.DEFER: f"goal {guard.number + 1} goes first",
        }
        if guard.kind in fixed:
            return [fixed[guard.kind]]
        lines = [f"guard{symbol - len(self._clauses)}"]
        given = self._given.get(symbol, Region(self._model.cells))
        conditions = [text for text in self._conditions(guard, given) if text]
        if guard.kind == automaton.NEXT_SLOT:
            conditions = ["the next slot" + "".join(conditions).removeprefix("R1")]
        for text in conditions:
            lines += textwrap.wrap(
                text, _LABEL_WIDTH, initial_indent="  ", subsequent_indent="    "
            )
        return lines

    def _clause_label(self, clause: Clause) -> list[str]:
        """The grammar's clauses are quoted. Those of a library recur, so a word must do."""
        program, place = self._model.program, clause.place
        note = {True: "X", False: "∅", None: ""}[self._choices.realizes(clause)]
        quoted = []
        if place.file in program.sources.libraries:
            masks = (t.mask for t in terms.walk(clause.body) if isinstance(t, terms.Type))
            note = note or clipped(next(map(program.types.describe, masks), ""), _LABEL_WIDTH)
        elif gist := self._citations.gist(clause):
            quoted = [f"    {clipped(gist, _GIST_WIDTH)}"]
        name = f"{clause.relation}  {os.path.basename(place.file)}:{place.line}"
        return [name + (f"  ({note})" if note else ""), *quoted]

    def _conditions(self, guard: Guard, given: Region) -> Iterator[str]:
        names, categories = self._resources.alphabet.names, self._resources.categories
        cells, banned, links = guard.region
        space = space_of(len(names), 1)
        for slot in range(banned.bit_length() // space.width + 1):
            possible, allowed = space.allowed(given.banned, slot), space.allowed(banned, slot)
            ways = ("is", possible & allowed), ("is not", possible & ~allowed)
            verb, letters = min(ways, key=lambda way: way[1].bit_count())
            if letters:
                yield f"R{slot + 1} {verb} " + " ".join(names[i] for i in members(letters))
        for one, other, kind in linked(links):
            yield f"R{one + 1} {'is' if kind == SAME else 'is not'} R{other + 1}"
        cubes = categories.cubes(cells & given.cells) if given.cells & ~cells else []
        formulas = [
            " & ".join(name for name in cube if given.cells & ~categories.masks[name])
            for cube in cubes[:_CATEGORIES_SHOWN]
        ]
        yield " ; ".join(filter(None, formulas + (["…"] if len(cubes) > _CATEGORIES_SHOWN else [])))

    def dot(self, title: str) -> str:
        """A circle is a state, and a box holds the arcs that lead from one to the next."""
        label = functools.cache(self._label)
        states = sorted({state for source, _, target in self.runs for state in (source, target)})
        looks = dict.fromkeys(self._oracle.finals, "doublecircle")
        lines = [
            "digraph oracle {",
            f"  graph [label={dot(title)}, labelloc=t, fontname=Helvetica, ranksep=0.25];",
            "  node [shape=box, style=rounded, fontname=Helvetica, fontsize=10, height=0.2];",
            "  edge [color=gray50, arrowsize=0.7];",
            *(f'  s{s} [shape={looks.get(s, "circle")}, label="", width=0.2];' for s in states),
            "  s0 [style=filled, fillcolor=black];",
        ]
        for number, (source, symbols, target) in enumerate(self.runs):
            text = dot(*(line for symbol in symbols for line in label(symbol)), flush_left=True)
            lines.append(
                f"  r{number} [label={text}]; "
                f"s{source} -> r{number} [arrowhead=none]; r{number} -> s{target};"
            )
        return "\n".join([*lines, "}\n"])


def _common(one: Region, other: Region) -> Region:
    return Region(one.cells | other.cells, one.banned & other.banned)


def _runs(oracle: Automaton) -> list[tuple[int, list[int], int]]:
    """The arcs, with each run that offers no choice joined into one."""
    incoming = Counter(target for arcs in oracle.arcs for _, target in arcs)
    passed = {
        state
        for state, arcs in enumerate(oracle.arcs)
        if len(arcs) == incoming[state] == 1 and state and state not in oracle.finals
    }
    runs = []
    for source, arcs in enumerate(oracle.arcs):
        for symbol, target in () if source in passed else arcs:
            symbols = [symbol]
            while target in passed:
                symbol, target = oracle.arcs[target][0]
                symbols.append(symbol)
            runs.append((source, symbols, target))
    return runs
