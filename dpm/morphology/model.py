"""A grammar as morphology: its paradigm, the features of a word, its letters and its cells."""

from __future__ import annotations

from typing import NamedTuple

from dpm.bits import members, union
from dpm.errors import Place, suggestion
from dpm.mcuf import ast
from dpm.mcuf.families import Family
from dpm.mcuf.locate import find_beside
from dpm.mcuf.program import Program
from dpm.mcuf.solver import Solver
from dpm.mcuf.terms import Relation
from dpm.mcuf.types import Feature
from dpm.morphology.marks.directives import MarkDirectives
from dpm.morphology.morphemes import morphemes_of
from dpm.morphology.profile import PLAIN
from dpm.morphology.whole.directives import outline_of, paradigms_of
from dpm.morphology.whole.outline import WORDS

_RANKINGS = ("disharmony", "left_to_right")


class Layer(NamedTuple):
    """One part of a position's text. Where no clause fits, a `named` one is the segment's name."""

    relation: Relation
    named: bool


def _names(call: ast.Name) -> list[ast.Name]:
    return [name for name in call.arguments if isinstance(name, ast.Name)]


class WordModel:
    """One of a program's paradigms, counted from 0. It raises all of the program's errors."""

    def __init__(self, program: Program, paradigm: int = 0) -> None:
        self.program, self.types, self.limits = program, program.types, program.limits
        self._report = program.report
        self.written_clauses = len(program.clauses)
        declared = paradigms_of(program)
        if not declared and "paradigm" not in program.broken:
            hint = "add `:- paradigm(name).` for the relation name(Root, Category)"
            raise self._failure(program.start, "this grammar declares no paradigm", hint)
        self.name = list(declared)[paradigm] if declared else ""
        names = {name.text: name for c in program.directives["paradigm"] for name in _names(c)[:1]}
        relations = {text: self._relation(name, 2) for text, name in names.items()}
        self.paradigm = relations.get(self.name) or Relation(self.name, 2)
        self.start = names[self.name].place if self.name in names else program.start
        printed, read = program.directives["spelling"], program.directives["reading"]
        marking = MarkDirectives(program)
        self.marks = marking.marks
        self.layers = self._layers(printed, read, marking.derived)
        # The layer of each spelling that writes the segments themselves.
        self.spellings = {
            name: next((layer for layer in layers if layer.named), layers[0]).relation
            for name, layers in self.layers.items()
        }
        shown = {_names(call)[0].text for call in printed} or {PLAIN}
        self.readings = [name for name in self.layers if name not in shown]
        self.read_as = self._read_as()
        self.lexicons = self._relations("lexicon")
        self.alias_relations = self._relations("letters")
        self.tag_relations = self._relations("unimorph")
        self.gloss_relations = self._relations("glosses")
        self.ranking = self._ranking()
        self.tables = self._tables()
        self.self_, self.seg, self.right, self.cat = map(
            self._needed, ("self", "seg", "right", "cat")
        )
        self.mark, self.sem = self.types.features.get("mark"), self.types.features.get("sem")
        self.final, self.marked = self.types.masks.get("+fin", 0), self.types.masks.get("marked", 0)
        if not self.final and "+fin" not in program.broken:
            hint = "declare it, as in `position = '+fin' | '-fin'.`, or include prosody"
            self._report.error(self.start, "a word needs the type '+fin' to end on", hint)
        self.citation, self.gaps = self._cells("citation"), self._cells("gaps")
        self.rare = [self._category(t) for c in program.directives["rare"] for t in c.arguments]
        self.universal_relations = self._relations("conllu")
        self.classes, self.variants = self._members("classes"), self._members("variants")
        self.read_last = self._cells("read_last")
        self.unclassed = self._members("unclassed")
        self.likely_roots = self._relations("guess_roots")
        self.morphemes = morphemes_of(program, self._category)
        self.stems, self.guesses = self._cells("stems"), self._cells("guesses")
        self.outline = outline_of(program, self._category, self.layers)
        own = self._share_out(declared, names).get(self.name, self.cat.range)
        self.parts_of_speech = self._parts_of_speech(declared)
        self._report.raise_errors()
        self.family = self._family(self.cat)
        self.cells = own
        self.letters = self._letters()
        self._masks = list(self.letters.values())
        self.any_letter = (1 << len(self._masks)) - 1
        self._letters_of: dict[int, int] = {}
        self.solver = Solver(program, self._masks, self.lexicons)
        self.store = self.solver.store

    def letters_of(self, mask: int) -> int:
        """The letters that a type of segment allows."""
        found = self._letters_of.get(mask)
        if found is None:
            found = sum(1 << index for index, letter in enumerate(self._masks) if letter & mask)
            self._letters_of[mask] = found
        return found

    def mask_of(self, letters: int) -> int:
        return union(self._masks[index] for index in members(letters))

    def _failure(self, place: Place, message: str, hint: str = "") -> Exception:
        self._report.error(place, message, hint)
        self._report.raise_errors()
        raise AssertionError("an error was just reported")

    def _only(self, directive: str) -> ast.Name | None:
        names = self.program.named_by(directive)
        for name in names[1:]:
            if name.text != names[0].text:
                message = f"the {directive} is already declared at {names[0].place}"
                self._report.error(name.place, message)
        return names[0] if names else None

    def _relation(self, name: ast.Name, arity: int) -> Relation:
        relation = self.program.relations.get((name.text, arity))
        if relation is None and name.text not in self.program.broken:
            self.program.resolver.undefined(name, arity)
        return relation or Relation(name.text, arity)

    def _layers(
        self, printed: list[ast.Name], read: list[ast.Name], derived: list[list[ast.Name]]
    ) -> dict[str, list[Layer]]:
        """`spelling(name, a, b)` writes a and then b. `spelling(name)` is its own one layer."""
        declared: dict[str, list[ast.Name]] = {}
        for first, *rest in (*map(_names, (*printed, *read)), *derived):
            if rest or first.text not in declared:
                declared[first.text] = rest or [first]

        def expanded(name: ast.Name, within: frozenset[str]) -> list[Layer]:
            if name.text in declared and name.text not in within:
                parts = declared[name.text]
                return [layer for part in parts for layer in expanded(part, within | {name.text})]
            return [Layer(self._relation(name, 1), name.text in declared or name.text == PLAIN)]

        layers = {} if printed else {PLAIN: [Layer(Relation(PLAIN, 1), True)]}
        for name, parts in declared.items():
            layers[name] = [layer for part in parts for layer in expanded(part, frozenset([name]))]
        return layers

    def _read_as(self) -> dict[str, str]:
        """The spellings that are printed only on request, each with the one that reads it."""
        pairs = [_names(call) for call in self.program.directives["read_as"]]
        read_as = {printed.text: reader.text for printed, reader in pairs}
        for printed, reader in pairs:
            for name in (printed, reader):
                if name.text not in self.layers:
                    hint = suggestion(name.text, self.layers) or "declare it as a spelling"
                    self._report.error(name.place, f"unknown spelling '{name.text}'", hint)
            if printed.text in self.readings or printed.text == next(iter(self.layers)):
                message = "a reading or the default spelling cannot be read as another"
                self._report.error(printed.place, message)
            elif reader.text in read_as:
                self._report.error(reader.place, f"'{reader.text}' is itself read as another")
        return read_as

    @property
    def spelling_relations(self) -> list[Relation]:
        return list(dict.fromkeys(x.relation for layers in self.layers.values() for x in layers))

    def _relations(self, directive: str) -> list[Relation]:
        return [self._relation(name, 1) for name in self.program.named_by(directive)]

    def _ranking(self) -> str:
        name = self._only("ranking")
        if name and name.text not in _RANKINGS:
            hint = suggestion(name.text, _RANKINGS) or "choose " + " or ".join(_RANKINGS)
            self._report.error(name.place, f"unknown ranking '{name.text}'", hint)
        return name.text if name else _RANKINGS[0]

    def _tables(self) -> list[tuple[int, str]]:
        tables = []
        for name in self.program.named_by("entries"):
            source = self.program.sources.index_of(name.place.file)
            if find_beside(name.text, self.program.sources.files[source].path) is None:
                self._report.error(name.place, f"cannot find the table '{name.text}'")
            tables.append((source, name.text))
        return tables

    def _needed(self, name: str) -> Feature:
        if name not in self.types.features and name not in self.program.broken:
            hint = "declare it, or include prosody"
            self._report.error(self.start, f"a word needs the feature '{name}'", hint)
        return self.types.features.get(name, Feature(name, []))

    def _category(self, term: ast.Term) -> int:
        mask = self.program.resolver.formula(term)
        if mask and self.cat.range and not mask & self.cat.range:
            self._report.error(term.place, f"`{ast.show(term)}` is no category")
        return mask & self.cat.range

    def _cells(self, directive: str) -> int:
        calls = self.program.directives[directive]
        return union(self._category(term) for call in calls for term in call.arguments)

    def _share_out(
        self, declared: dict[str, list[ast.Term]], names: dict[str, ast.Name]
    ) -> dict[str, int]:
        """Each paradigm's cells: those given, or of its name, or else all that are left."""
        shares: dict[str, int] = {}
        for name, terms in declared.items():
            if not terms and len(names) > 1 and self.types.masks.get(name, 0) & self.cat.range:
                terms = [names[name]]
            cells = union(map(self._category, terms))
            for other in (other for other in shares if shares[other] & cells):
                message = f"the paradigms '{other}' and '{name}' share some cells"
                self._report.error(terms[0].place, message, "give each a type of its own")
            if terms:
                shares[name] = cells
        rest = self.cat.range & ~union(shares.values())
        for name in (name for name in declared if name not in shares):
            if self.cat.range and not rest:
                hint = f"give each paradigm its cells, as in `:- paradigm({name}, noun).`"
                self._report.error(names[name].place, f"no cells are left for '{name}'", hint)
            shares[name], rest = rest, rest & ~rest
        return shares

    def _parts_of_speech(self, declared: dict[str, list[ast.Term]]) -> list[str]:
        """Those that are declared, and the types that name a paradigm's cells."""
        named = self.program.named_by("parts_of_speech")
        for name in named:
            self._category(name)
        found = [name.text for name in named]
        if len(declared) > 1 or WORDS in declared:
            taken = union(self.types.masks.get(name, 0) for name in found)
            for paradigm, terms in declared.items():
                parts = (p for t in terms for p in (t.terms if isinstance(t, ast.Or) else [t]))
                for text in [p.text for p in parts if isinstance(p, ast.Name)] or [paradigm]:
                    mask = self.types.masks.get(text, 0) & self.cat.range
                    if mask and not mask & taken:
                        found.append(text)
        return list(dict.fromkeys(found))

    def _members(self, directive: str) -> list[str]:
        listed = {m for family in self.types.families for _, ms in family.partitions for m in ms}
        for call in self.program.directives[directive]:
            for term in call.arguments:
                if self._category(term) and not (
                    isinstance(term, ast.Name) and term.text in listed
                ):
                    self._report.error(term.place, f"{directive} must be members of partitions")
        return [name.text for name in self.program.named_by(directive)]

    def _family(self, feature: Feature) -> Family:
        found = self.types.family_of(feature.range)
        if found is None:
            raise self._failure(self.start, f"'{feature.name}' must hold a declared type")
        return found

    def _letters(self) -> dict[str, int]:
        """Name each minimal type of segment. Those that get the same name are one letter."""
        family, masks = self._family(self.seg), self.types.masks
        parents = {parent for parent, _ in family.partitions}
        listed = {member for _, names in family.partitions for member in names}
        leaves = [name for name in family.conditions if name in listed and name not in parents]
        exact: dict[int, str] = {}
        for name in (*leaves, *family.conditions):
            exact.setdefault(masks[name], name)
        by_size = sorted(leaves or family.conditions, key=lambda name: masks[name].bit_count())
        letters: dict[str, int] = {}
        for minimal in self.types.minimal(self.seg.range):
            holders = (name for name in by_size if masks[name] & minimal)
            name = exact.get(minimal) or next(holders, family.name)
            letters[name] = letters.get(name, 0) | minimal
        return letters
