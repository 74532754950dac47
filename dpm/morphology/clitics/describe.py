"""Working out a grammar's clitics, by proving the relations that describe them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from dpm.bits import members, union
from dpm.errors import Place
from dpm.mcuf import ast
from dpm.mcuf.nodes import Node, deref
from dpm.mcuf.solver import Proof
from dpm.mcuf.terms import Relation
from dpm.mcuf.types import EMPTY_LIST, LIST, TOP
from dpm.morphology.clitics.attachment import Clitic, Clitics, Joint
from dpm.morphology.keyboard import decomposed
from dpm.morphology.model import WordModel

# Every word is tried with each cluster, and no language has nearly so many.
_MOST_CLUSTERS = 10_000
_LONGEST_CLUSTER = 16


def describe_clitics(model: WordModel) -> Clitics:
    return _Describer(model).clitics()


class _Describer:
    def __init__(self, model: WordModel) -> None:
        self._model, self._program, self._types = model, model.program, model.types
        self._masks: dict[str, int] = {}

    def _fatal(self, place: Place, message: str, hint: str = "") -> Exception:
        return self._program.report.fatal(place, message, hint)

    def clitics(self) -> Clitics:
        clitics = [
            self._clitic(call, side == "enclitic")
            for side in ("proclitic", "enclitic")
            for call in self._program.directives[side]
        ]
        clusters: dict[tuple[str, ...], int] = {}
        names = self._program.named_by("clitics")
        for name in names:
            for tags, cells in self._clusters(name):
                clusters[tags] = clusters.get(tags, 0) | cells
        if not names:
            clusters = {(clitic.tag,): self._model.cells for clitic in clitics}
        return Clitics(clitics, [(list(tags), cells) for tags, cells in clusters.items() if tags])

    def _clitic(self, call: ast.Name, follows: bool) -> Clitic:
        name, gloss = (a for a in call.arguments if isinstance(a, ast.Name))
        mask = self._types.masks.get(name.text, 0)
        if not mask or self._types.whole(mask) & self._model.cat.range:
            hint = f"declare it apart from the categories, as in `clitic = {name.text} | other.`"
            raise self._fatal(name.place, f"'{name.text}' is no type of clitic", hint)
        for other, taken in self._masks.items():
            if mask & taken:
                message = f"the clitic '{name.text}' overlaps '{other}', which is already declared"
                raise self._fatal(name.place, message)
        self._masks[name.text] = mask
        joints = {s: self._joints(name.text, s) for s in self._model.spellings}
        return Clitic(name.text, gloss.text, follows, joints)

    def _proofs(self, relation: Relation, *nodes: Node) -> Iterator[Proof]:
        solver = self._model.solver
        for count, proof in enumerate(solver.prove(relation.clauses, nodes)):
            if count >= self._model.limits.candidates:
                raise solver.runaway("candidates", proof.trace)
            if proof.waiting:
                message = f"this clause of {relation} leaves a constraint undecided"
                raise self._fatal(proof.clauses()[0].place, message)
            yield proof

    def _clusters(self, name: ast.Name) -> Iterator[tuple[tuple[str, ...], int]]:
        model, relation = self._model, self._program.relations.get((name.text, 1))
        if relation is None:
            hint = f"write clauses like `{name.text}([first, second]) := past.`"
            raise self._fatal(name.place, f"undefined relation '{name.text}/1'", hint)
        category, listed = model.store.new(model.cat.range), model.store.new(LIST)
        count = 0
        for proof in self._proofs(relation, category, listed):
            place = proof.clauses()[0].place
            items, end = model.store.items(listed)
            options = [[t for t, m in self._masks.items() if m & deref(i)[0]] for i in items]
            if not all(options):
                hint = "declare each, as in `:- proclitic(ve, 'and').`"
                raise self._fatal(place, "this list holds something that is no clitic", hint)
            for tags in itertools.product(*options):
                count += 1
                if end[0] != EMPTY_LIST or count > _MOST_CLUSTERS or len(tags) > _LONGEST_CLUSTER:
                    message = f"{relation} allows too many clitics in a row, or too many rows"
                    raise self._fatal(place, message, "list what may follow each clitic")
                yield tags, deref(category)[0]

    def _joints(self, tag: str, spelling: str) -> list[Joint]:
        """A spelling with layers and no clauses of its own has those of its segments' layer."""
        model, relations = self._model, self._program.relations
        if spelling in model.marks.omitted and (spelling, 2) not in relations:
            return self._unmarked_joints(tag, spelling)
        relation = relations.get((spelling, 2)) or relations.get(
            (model.spellings[spelling].name, 2)
        )
        joints: dict[Joint, None] = {}
        if relation:
            clitic, edge, joined = map(model.store.new, (self._masks[tag], TOP, TOP))
            for proof in self._proofs(relation, clitic, edge, joined):
                joints |= dict.fromkeys(self._texts(edge, joined, proof.clauses()[0].place))
        if spelling not in model.readings and all(edge for edge, _ in joints):
            joints["", decomposed(tag)] = None
        return list(joints)

    def _unmarked_joints(self, tag: str, spelling: str) -> list[Joint]:
        marks = self._model.marks
        pairs = self._joints(tag, marks.sources[spelling])
        bare = ((marks.written(edge, spelling), marks.written(to, spelling)) for edge, to in pairs)
        return list(dict.fromkeys(bare))

    def _texts(self, edge: Node, joined: Node, place: Place) -> Iterator[Joint]:
        """Each is a text or a list of them. A node that both hold has one text in both."""
        sides = [self._parts(node) for node in (edge, joined)]
        nodes = {id(node): node for side in sides for node in side}
        for choice in itertools.product(*(self._names(node, place) for node in nodes.values())):
            text = dict(zip(nodes, choice, strict=True))
            before, after = (decomposed("".join(text[id(n)] for n in side)) for side in sides)
            if before == after:
                raise self._fatal(place, "this clause writes nothing for the clitic")
            yield before, after

    def _parts(self, node: Node) -> list[Node]:
        node = deref(node)
        return [node] if node[0] & ~LIST else list(map(deref, self._model.store.items(node)[0]))

    def _names(self, node: Node, place: Place) -> list[str]:
        """A quoted text that is also a type reads as that type, so a type stands for its name."""
        mask, types = node[0], self._types
        letters = {name: held for name, held in self._model.letters.items() if held & mask}
        strings = mask & ~union(letters.values())
        if not strings & ~types.string:
            texts = [types.as_string(1 << bit) for bit in members(strings)]
            if None not in texts:
                return [*letters, *(text or "" for text in texts)]
        if mask != types.string and (named := [n for n, m in types.masks.items() if m == mask]):
            return named[:1]
        hint = "give the host's edge and the joined text, as in `ipa('', 've') := ve.`"
        raise self._fatal(place, "this clause gives a clitic no text", hint)
