"""From partitions and aliases to families of minimal types.

A minimal type takes one member of each partition that applies to it. They are never listed here:
each partition is a level of a decision diagram (see dpm/cells.py), and adds a condition to it.
"""

from __future__ import annotations

import graphlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from dpm.bits import union
from dpm.cells import INSIDE, MOST_VALUES, Cells, choosing
from dpm.errors import Place, suggestion
from dpm.limits import Limits
from dpm.mcuf import ast
from dpm.mcuf.report import DiagnosticLog

# Diagrams are walked by recursion, and a much deeper one would overflow the C stack.
_MOST_PARTITIONS = 1000


@dataclass
class Family:
    """A type with no supertype. `whole` is the set of its minimal types.

    Each type is the part of `whole` that meets its condition. `levels` has the members that each
    partition brings in. They are its values from 1 on, and the last partition is level 1.
    """

    name: str
    place: Place
    whole: Cells = INSIDE
    conditions: dict[str, Cells] = field(default_factory=dict)
    partitions: list[tuple[str, tuple[str, ...]]] = field(default_factory=list)
    levels: list[list[str]] = field(default_factory=list)


def _evaluate(formula: ast.Term, value: Callable[[str], int], everything: int) -> int:
    match formula:
        case ast.Name():
            return value(formula.text)
        case ast.Not():
            return everything & ~_evaluate(formula.term, value, everything)
        case ast.Or():
            return union(_evaluate(term, value, everything) for term in formula.terms)
    result = everything
    for term in ast.children(formula):
        result &= _evaluate(term, value, everything)
    return result


def _names(formula: ast.Term) -> list[ast.Name]:
    return [term for term in ast.walk(formula) if isinstance(term, ast.Name)]


class Declarations:
    """Checks the type declarations and builds their families. Faulty types go into `broken`."""

    def __init__(
        self,
        statements: Iterable[ast.Statement],
        broken: set[str],
        report: DiagnosticLog,
        limits: Limits,
    ) -> None:
        self._report, self._limits, self.broken = report, limits, broken
        self.declared: dict[str, ast.Name] = {}
        self._partitions: list[ast.Partition] = []
        self._aliases: dict[str, ast.Alias] = {}
        self._members: set[str] = set()
        self._collect(list(statements))
        self._check_aliases()
        self.families = self._build(self._heads(self._order()))

    def _collect(self, statements: list[ast.Statement]) -> None:
        supertypes: set[str] = set()
        for statement in statements:
            names: tuple[ast.Name, ...] = ()
            if isinstance(statement, ast.Partition):
                names = (statement.parent, *statement.members)
            elif isinstance(statement, ast.Alias):
                self.declared.setdefault(statement.name.text, statement.name)
            elif isinstance(statement, ast.Features):
                names = (statement.owner,)
                supertypes.update(n.text for f in statement.features for n in _names(f))
            for name in names:
                self.declared.setdefault(name.text, name)
                supertypes.add(name.text)
        for statement in statements:
            if isinstance(statement, ast.Partition):
                self._add_partition(statement)
            elif isinstance(statement, ast.Alias):
                name, only = statement.name, statement.formula
                new = isinstance(only, ast.Name) and only.text not in self.declared
                if isinstance(only, ast.Name) and new and name.text in supertypes:
                    self.declared[only.text] = only
                    self._add_partition(ast.Partition(name, (only,)))
                elif name.text in self._aliases:
                    first = self._aliases[name.text].name.place
                    self._report.error(name.place, f"'{name.text}' is already defined at {first}")
                else:
                    self._aliases[name.text] = statement

    def _add_partition(self, partition: ast.Partition) -> None:
        distinct: dict[str, ast.Name] = {}
        for member in partition.members:
            merged = self._merged(member, distinct.get(member.text))
            if member.text in distinct:
                message = f"'{member.text}' stands twice in this partition"
                self._report.error(member.place, message, merged)
            elif merged:
                self._report.warning(member.place, f"'{member.text}' is declared again", merged)
            distinct.setdefault(member.text, member)
        self._members.update(distinct)
        self._partitions.append(ast.Partition(partition.parent, tuple(distinct.values())))

    def _merged(self, name: ast.Name, first: ast.Name | None) -> str:
        """A hint, if a type was declared before with other code points."""
        first = first or self.declared[name.text]
        if first is name or name.text.isascii():
            return ""
        one, other = (self._report.code_points(n.place, n.text) for n in (first, name))
        hint = f"{one} and {other} are different code points, which Unicode normalization makes one"
        return "" if one == other else f"{hint}; to keep two types, rename one"

    def _check_aliases(self) -> None:
        for name, alias in list(self._aliases.items()):
            self._check_for_partition(alias)
            for term in ast.walk(alias.formula):
                if isinstance(term, ast.Not | ast.And | ast.Or):
                    continue
                if not isinstance(term, ast.Name) or term.arguments:
                    hint = "a clause is written with :="
                    self._report.error(term.place, "only types may stand in a type formula", hint)
                elif term.text in self.declared:
                    continue
                elif term.text not in self.broken:
                    hint = suggestion(term.text, self.declared.keys() - {name})
                    self._report.error(term.place, f"undefined type '{term.text}'", hint)
                if self._aliases.pop(name, None) and name not in self._members:
                    self.broken.add(name)
                    del self.declared[name]
        self._aliases = {
            name: alias for name, alias in self._aliases.items() if name in self.declared
        }

    def _check_for_partition(self, alias: ast.Alias) -> None:
        """A `;` of mostly new names is meant to declare them."""
        parts = alias.formula.terms if isinstance(alias.formula, ast.Or) else ()
        names = [p.text for p in parts if isinstance(p, ast.Name) and not p.arguments]
        new = [name for name in names if name not in self.declared and name not in self.broken]
        if len(names) == len(parts) and 2 * len(new) > len(names):
            self._report.error(
                alias.formula.place,
                f"; joins types that are declared elsewhere, and '{new[0]}' is not",
                f"to divide '{alias.name.text}' into new types, write | between them",
            )
            self.broken.update(new)

    def _needs(self) -> dict[str, list[str]]:
        needs: dict[str, list[str]] = {name: [] for name in self.declared}
        for partition in self._partitions:
            for member in partition.members:
                needs[member.text].append(partition.parent.text)
        for name, alias in self._aliases.items():
            if name not in self._members:
                needs[name] += [other.text for other in _names(alias.formula)]
        return needs

    def _order(self) -> dict[str, list[str]]:
        """What each sound type is defined from, with every type after those it needs."""
        needs = self._needs()
        faulty: set[str] = set()
        while True:
            try:
                order = list(graphlib.TopologicalSorter(needs).static_order())
                break
            except graphlib.CycleError as error:
                circle = error.args[1]
                place = self.declared[circle[0]].place
                self._report.error(place, "circular types: " + " -> ".join(circle))
                faulty.update(circle)
                needs.update({name: [] for name in circle})
        for name in order:
            if name not in self.declared or faulty.intersection(needs[name]):
                faulty.add(name)
        self.broken |= faulty
        return {name: needs[name] for name in order if name not in faulty}

    def _heads(self, needs: dict[str, list[str]]) -> dict[str, str]:
        heads: dict[str, str] = {}
        for name, needed in needs.items():
            found = list(dict.fromkeys(heads.get(other) for other in needed)) or [name]
            if len(found) == 1 and found[0] is not None:
                heads[name] = found[0]
                continue
            self.broken.add(name)
            if None not in found:
                self._two_families(name, needs, f"'{found[0]}' and '{found[1]}'")
        return heads

    def _listings(self, name: str) -> list[tuple[ast.Name, ast.Partition]]:
        return [(m, p) for p in self._partitions for m in p.members if m.text == name]

    def _two_families(self, name: str, needs: dict[str, list[str]], families: str) -> None:
        listings = self._listings(name)
        # A partition of a new type that has no member of its own only gathers other types.
        for _, partition in reversed(listings):
            parent, names = partition.parent, [member.text for member in partition.members]
            if not needs[parent.text] and all(len(set(needs[n])) > 1 for n in names if n in needs):
                alias = f"{ast.quote(parent.text)} = {' ; '.join(map(ast.quote, names))}."
                self._report.error(
                    parent.place,
                    f"the members of '{parent.text}' would belong to two families",
                    f"to name a set of types, write `{alias}`; else rename them",
                )
                self.broken.add(parent.text)
                return
        place, hint = self.declared[name].place, ""
        if listings:
            place, first = listings[-1][0].place, listings[0][0].place
            hint = f"rename one of them; the other is at {first.file}:{first.line}"
        self._report.error(place, f"'{name}' would belong to two families, {families}", hint)

    def _build(self, heads: dict[str, str]) -> list[Family]:
        names: dict[str, list[str]] = {}
        for name in heads:
            names.setdefault(heads[name], []).append(name)
        return [self._family(head, names[head]) for head in self.declared if head in names]

    def _family(self, head: str, names: list[str]) -> Family:
        family = Family(head, self.declared[head].place)
        own = set(names)
        partitions = [
            (p.parent.text, tuple(m.text for m in p.members if m.text in own))
            for p in self._partitions
            if p.parent.text in own
        ]
        if len(partitions) > _MOST_PARTITIONS or any(len(p[1]) >= MOST_VALUES for p in partitions):
            raise self._report.fatal(family.place, f"'{head}' has too many partitions or members")
        self._limits.make_room(len(partitions))
        with self._limits.on_cells(f"{family.place}: the partitions of '{head}' are tied together"):
            conditions = self._divide(family, names, partitions)
            for name in names:
                if name in self._members and name in self._aliases:
                    formula = self._aliases[name].formula
                    if all(other.text in own for other in _names(formula)):
                        meant = _evaluate(formula, lambda text: conditions.get(text, 0), INSIDE)
                        family.whole &= ~(conditions.get(name, 0) ^ meant)
                    else:
                        self._report.error(formula.place, f"this is not of the family of '{name}'")
            family.conditions = {
                name: conditions[name]
                for name in self.declared
                if conditions.get(name, 0) & family.whole
            }
        self._refuse_empty(own - family.conditions.keys())
        return family

    def _divide(
        self, family: Family, names: list[str], waiting: list[tuple[str, tuple[str, ...]]]
    ) -> dict[str, Cells]:
        """Split the family by each partition in turn, and give the condition of each type."""
        aliases = [name for name in names if name in self._aliases and name not in self._members]
        conditions = {family.name: INSIDE}
        demands = []
        while True:
            for name in aliases:
                formula = self._aliases[name].formula
                if name not in conditions and all(n.text in conditions for n in _names(formula)):
                    conditions[name] = _evaluate(formula, conditions.__getitem__, INSIDE)
            ready = next((p for p in waiting if p[0] in conditions), None)
            if ready is None:
                break
            level, (parent, members) = len(waiting), ready
            waiting.remove(ready)
            new = [name for name in members if name not in conditions]
            family.partitions.append(ready)
            family.levels.append(new)
            # A spare value keeps a level without new members from being skipped.
            size = max(len(new), 1) + 1
            # Where the parent holds, so does exactly one member. Elsewhere none does.
            no_old, one_old = INSIDE, 0
            for old in (conditions[name] for name in members if name in conditions):
                no_old, one_old = no_old & ~old, one_old & ~old | no_old & old
            applies = conditions[parent]
            demands.append(
                applies & no_old & choosing(level, size, range(1, len(new) + 1))
                | (applies & one_old | ~applies & no_old) & choosing(level, size, [0])
            )
            conditions |= {name: choosing(level, size, [n]) for n, name in enumerate(new, 1)}
        # From the lowest level up, each demand only adds nodes on top.
        for demand in reversed(demands):
            family.whole &= demand
        return conditions

    def _refuse_empty(self, names: set[str]) -> None:
        for name in names - self.broken:
            self.broken.add(name)
            alias = self._aliases.get(name)
            if alias:
                self._report.error(
                    alias.formula.place,
                    f"nothing satisfies `{ast.show(alias.formula)}`",
                    "its types exclude each other; write ; for 'or'",
                )
            else:
                parents = dict.fromkeys(f"'{p.parent.text}'" for _, p in self._listings(name))
                hint = (
                    f"keep it under just one of {' and '.join(parents)}" if len(parents) > 1 else ""
                )
                message = f"nothing can be '{name}': its supertypes are disjoint"
                self._report.error(self.declared[name].place, message, hint)
