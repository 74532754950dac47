"""Proving any goal, and putting each answer into words."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing

from dpm.mcuf import terms
from dpm.mcuf.builtins import Waiting
from dpm.mcuf.nodes import Node
from dpm.mcuf.program import Program
from dpm.mcuf.solver import Solver
from dpm.morphology.model import WordModel
from dpm.workbench.render.structures import Printer


def answers(program: Program, goal: str) -> Generator[str, None, None]:
    """Each distinct answer: the result, the goal's variables, and the constraints that wait."""
    # `dif` compares letters, which only a grammar of words has.
    letters = WordModel(program).letters if program.directives["paradigm"] else {}
    relation = program.checked().goal(goal)
    solver = Solver(program, list(letters.values()))
    names = [p.name for p in relation.clauses[0].parameters if isinstance(p, terms.Variable)]
    nodes = tuple(solver.store.new() for _ in range(len(names) + 1))
    shown = [
        (name, node) for name, node in zip(["", *names], nodes, strict=True) if name[:1] != "_"
    ]
    seen: set[str] = set()
    with closing(solver.prove(relation.clauses, nodes)) as proofs:
        for count, proof in enumerate(proofs):
            if count >= program.limits.candidates:
                raise solver.runaway("candidates", proof.trace)
            answer = _answer(solver, shown, proof.waiting)
            if answer not in seen:
                seen.add(answer)
                yield answer


def _answer(solver: Solver, shown: list[tuple[str, Node]], waiting: Waiting) -> str:
    awaited = [
        [(f"{number}.{index}", node) for index, node in enumerate(nodes)]
        for number, (_, nodes) in enumerate(waiting)
    ]
    printer = Printer(solver.store, shown + [root for roots in awaited for root in roots])
    lines = [
        line for name, node in shown for line in printer.lines(name, node, name and f"{name} = ")
    ]
    for (name, _), roots in zip(waiting, awaited, strict=True):
        result, *arguments = (printer.brief(*root) for root in roots)
        lines.append(f"waiting: {result} & {name}({', '.join(arguments)})")
    return "\n".join(lines)
