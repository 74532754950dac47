"""Turning an unfolded clause into a straight-line Python function.

The function lays the clause's structure over the nodes of a goal. For `self:onset` it does this:

    n1 = n0[SELF]
    if n1 is None: n0[SELF] = a new node of the type onset
    else: narrow n1 to onset, or return None

So most of a unification needs no general unifier, as with the read and write modes of Prolog's
abstract machine. The source holds only numbers and names made here, and no text of a grammar.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from types import CodeType
from typing import Any

from dpm.mcuf.nodes import Node, Store, deref
from dpm.mcuf.terms import Relation
from dpm.mcuf.types import TOP
from dpm.mcuf.unfold import Unfolded

# Applies a clause to its nodes. Returns the goals that follow, or None on a clash.
Step = Callable[[tuple[Node, ...], Any], Any]


class _Writer:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.lines: list[str] = []
        self.constants: dict[str, Any] = {"remember": store.trail.append, "unify": store.unify}
        self.names: dict[int, str] = {}
        self.blank = ", None" * (store.types.width - 1)

    def constant(self, value: Any) -> str:
        name = f"k{len(self.constants)}"
        self.constants[name] = value
        return name

    def name(self, node: Node) -> str:
        return self.names.setdefault(id(node), f"n{len(self.names)}")

    def narrow(self, name: str, mask: int, known: int, indent: str = "") -> None:
        self.lines.append(f"{indent}while {name}[1] is not None: {name} = {name}[1]")
        if known & ~mask:
            self.lines += [
                f"{indent}old = {name}[0]; meet = old & {self.constant(mask)}",
                f"{indent}if meet != old:",
                f"{indent} if not meet: return None",
                f"{indent} remember(({name}, 0, old)); {name}[0] = meet",
            ]

    def match(self, roots: tuple[Node, ...]) -> None:
        """Lay the clause's structure over the given nodes, the nearest parts first."""
        self.lines.append("".join(f"a{index}, " for index in range(len(roots))) + "= nodes")
        agenda, joins = [], []
        for index, root in enumerate(map(deref, roots)):
            if id(root) in self.names:
                joins.append(f"if not unify(a{index}, {self.name(root)}): return None")
                continue
            self.lines.append(f"{self.name(root)} = a{index}")
            self.narrow(self.name(root), root[0], TOP)
            agenda.append(root)
        for node in agenda:
            parent = self.name(node)
            for feature, value in self.store.features(node):
                slot = f"{parent}[{feature.slot}]"
                fill = f"remember(({parent}, {feature.slot}, None)); {slot} ="
                if id(value) in self.names:
                    # Merging moves nodes, so it comes after all the plain steps.
                    joins += [
                        f"while {parent}[1] is not None: {parent} = {parent}[1]",
                        f"if {slot} is None: {fill} {self.name(value)}",
                        f"elif not unify({slot}, {self.name(value)}): return None",
                    ]
                    continue
                name = self.name(value)
                self.lines += [
                    f"{name} = {slot}",
                    f"if {name} is None: {fill} {name} = [{self.constant(value[0])}{self.blank}]",
                    "else:",
                ]
                self.narrow(name, value[0], feature.range, " ")
                agenda.append(value)
        self.lines += joins

    def build(self, roots: list[Node]) -> None:
        """Make the nodes that only calls can reach. They are new, so nothing needs undoing."""
        new, agenda = [], [deref(root) for root in roots]
        for node in agenda:
            if id(node) not in self.names:
                self.lines.append(f"{self.name(node)} = [{self.constant(node[0])}{self.blank}]")
                new.append(node)
                agenda += [value for _, value in self.store.features(node)]
        for node in new:
            for feature, value in self.store.features(node):
                self.lines.append(f"{self.name(node)}[{feature.slot}] = {self.name(value)}")


@functools.lru_cache(maxsize=1024)
def _compiled(source: str) -> CodeType:
    """Clauses that differ only in their types have one source."""
    return compile(source, "<clause>", "exec")


def generate(clause: Unfolded | None, store: Store, callee: Callable[[Relation], Any]) -> Step:
    """The function for a clause. A goal is `(callee(relation), nodes, the goals after it)`."""
    if clause is None:
        return lambda nodes, goals: None
    writer = _Writer(store)
    writer.match(clause.nodes)
    writer.build([node for _, nodes in clause.calls for node in nodes])
    # Built-ins go first: they only wait, and may cut the other calls short.
    ordered = sorted(clause.calls, key=lambda call: not call[0].builtin)
    for relation, nodes in reversed(ordered):
        arguments = "".join(writer.name(deref(node)) + ", " for node in nodes)
        writer.lines.append(f"goals = ({writer.constant(callee(relation))}, ({arguments}), goals)")
    source = "\n ".join(["def step(nodes, goals):", *writer.lines, "return goals"])
    exec(_compiled(source), writer.constants)
    step: Step = writer.constants["step"]
    return step
