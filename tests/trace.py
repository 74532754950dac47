"""Prints what compiling makes of one root and category, for a grammar with roots of fixed length.

python -m tests.trace GRAMMAR ROOT CATEGORY
"""

import sys
import textwrap

import dpm
from dpm.api import session_of
from dpm.morphology.regions import EVERYWHERE, SAME, linked, space_of
from dpm.oracle import automaton
from dpm.oracle.guards import winners
from dpm.oracle.guide import Guide
from dpm.oracle.recording import record


def _wrapped(name, text):
    return textwrap.wrap(text, 96, initial_indent=f"  {name:10}", subsequent_indent=" " * 12)


class Trace:
    def __init__(self, grammar, root, category):
        session = session_of(dpm.load(grammar))
        self.build, self.resources = session.build, session.resources
        self.model, self.root = self.build.model, self.resources.alphabet.read(root)
        self.cells = self.resources.categories.read(category)
        self.space = space_of(len(self.model.letters), len(self.root))
        self.packed = self.space.inside(self.root)

    def roots(self, banned, links):
        box = self.space.box(banned, len(self.root))
        slots = [
            "_" if slot == self.model.any_letter else self.resources.alphabet.show((slot,))
            for slot in box
        ]
        ties = (f" R{i + 1}{'=' if k == SAME else '≠'}R{j + 1}" for i, j, k in linked(links))
        return ".".join(slots) + "".join(ties)

    def region(self, region):
        roots = self.roots(region.banned, region.links)
        cells = "" if region.cells == -1 else self.resources.categories.formula(region.cells)
        return f"{roots} {cells}".strip()

    def candidates(self):
        recorded = record(self.model, (self.model.any_letter,) * len(self.root))
        won = list(winners(recorded, self.space))
        for candidate in sorted(recorded, key=lambda candidate: candidate.rank):
            if candidate.region.cells & self.cells and not candidate.region.banned & self.packed:
                clauses = [self.model.program.clauses[n - 1] for n in candidate.sequence]
                places = (f"{c.relation.name}:{c.place.line}" for c in clauses)
                guards = [guard for winner, guard in won if winner is candidate]
                told = ["none needed" if g == EVERYWHERE else self.region(g) for g in guards]
                yield f"candidate of rank {' '.join(map(str, candidate.rank))}"
                yield from _wrapped("sequence", " ".join(places))
                yield f"  region    {self.region(candidate.region)}"
                yield f"  guard     {'; '.join(told) or 'none, since it never wins'}"

    def solved(self):
        sections, speller = self.build.main.sections, self.build.speller
        oracle = automaton.read_oracle(sections["oracle"])
        guide = Guide(self.model, speller, oracle, automaton.read_guards(sections))
        for clause in guide.solve(None, self.cells):
            if clause.length == len(self.root) and not clause.region.banned & self.packed:
                yield f"solved clause for {self.region(clause.region)}"
                for position, number in enumerate(clause.pieces[0], 1):
                    cases = (
                        text + f" if {self.roots(banned, links)}" * bool(banned or links)
                        for text, banned, links in speller.pieces[number]
                    )
                    yield from _wrapped(f"piece {position}", ", ".join(cases))


if __name__ == "__main__":
    trace = Trace(*sys.argv[1:])
    print(*trace.candidates(), *trace.solved(), sep="\n")
