"""From partitions and aliases to families of minimal types."""

from __future__ import annotations

import graphlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from dpm.bits import bitset, members, union
from dpm.errors import suggestion
from dpm.limits import Limits
from dpm.mcuf import ast
from dpm.mcuf.report import DiagnosticLog


@dataclass
class Family:
    """A type with no supertype. Each of its types is a bit vector over its minimal types."""

    name: str
    size: int = 1
    masks: dict[str, int] = field(default_factory=dict)
    partitions: list[tuple[str, tuple[str, ...]]] = field(default_factory=list)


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
        return f"{hint}; to keep two types, rename one" * (one != other)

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
        """Split the family by each partition in turn. A minimal type is the set of its types."""
        family = Family(head)
        bit = {name: 1 << index for index, name in enumerate(names)}
        aliases = [name for name in names if name in self._aliases and name not in self._members]
        waiting = [
            (p.parent.text, tuple(m.text for m in p.members if m.text in bit))
            for p in self._partitions
            if p.parent.text in bit
        ]
        minimal, decided = [bit[head]], bit[head]
        while True:
            for name in aliases:
                formula = self._aliases[name].formula
                if not decided & bit[name] and all(decided & bit[n.text] for n in _names(formula)):
                    minimal = [m | bit[name] * _holds(formula, m, bit) for m in minimal]
                    decided |= bit[name]
            ready = next((p for p in waiting if decided & bit[p[0]]), None)
            if ready is None:
                break
            waiting.remove(ready)
            family.partitions.append(ready)
            options = [bit[name] for name in ready[1]]
            minimal = self._split(head, minimal, bit[ready[0]], options, decided)
            decided |= union(options)
        for name in names:
            if name in self._members and name in self._aliases:
                formula = self._aliases[name].formula
                if all(other.text in bit for other in _names(formula)):
                    minimal = [m for m in minimal if bool(m & bit[name]) == _holds(formula, m, bit)]
                else:
                    self._report.error(formula.place, f"this is not of the family of '{name}'")
        self._fill(family, names, minimal)
        return family

    def _split(
        self, head: str, minimal: list[int], parent: int, options: list[int], decided: int
    ) -> list[int]:
        old = union(options) & decided
        new = [option for option in options if not option & decided]
        result = []
        for types in minimal:
            chosen = (types & old).bit_count()
            if types & parent and not chosen:
                result += [types | option for option in new]
            elif chosen == bool(types & parent):
                result.append(types)
            if len(result) > self._limits.types:
                place = self.declared[head].place
                raise self._limits.passed("types", f"{place}: '{head}' has too many minimal types")
        return result

    def _fill(self, family: Family, names: list[str], minimal: list[int]) -> None:
        holders: list[list[int]] = [[] for _ in names]
        for index, types in enumerate(minimal):
            for held in members(types):
                holders[held].append(index)
        family.size = len(minimal)
        masks = {name: bitset(h, len(minimal)) for name, h in zip(names, holders, strict=True)}
        family.masks = {name: masks[name] for name in self.declared if masks.get(name)}
        for name in masks.keys() - family.masks.keys() - self.broken:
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
                hint = f"keep it under just one of {' and '.join(parents)}" * (len(parents) > 1)
                message = f"nothing can be '{name}': its supertypes are disjoint"
                self._report.error(self.declared[name].place, message, hint)


def _holds(formula: ast.Term, types: int, bit: dict[str, int]) -> int:
    return _evaluate(formula, lambda name: 1 if types & bit[name] else 0, 1)
