"""A whole grammar, read and checked: its types, relations and directives."""

from __future__ import annotations

import os

from dpm.errors import Place, suggestion
from dpm.limits import Limits
from dpm.mcuf import ast, terms
from dpm.mcuf.builtins import BUILTINS
from dpm.mcuf.families import Declarations
from dpm.mcuf.locate import shown
from dpm.mcuf.parser import parse_goal
from dpm.mcuf.report import DiagnosticLog
from dpm.mcuf.resolve import Resolver
from dpm.mcuf.slices import foreign, key_of
from dpm.mcuf.sources import Sources
from dpm.mcuf.terms import Clause, Relation
from dpm.mcuf.types import Types

# Each directive with an example, which shows its arity. A final '...' allows any number.
_DIRECTIVES = {
    "paradigm": ("verbform", "..."),
    "part": ("'nouns'",),
    "parts_of_speech": ("noun", "..."),
    "words": ("conjunction", "..."),
    "stems": ("causative", "..."),
    "guesses": ("noun", "..."),
    "guess_from": ("pointed", "..."),
    "open_class": ("numeral", "..."),
    "principal_part": ("pl & nom", "pl"),
    "rule": ("agent", "in_er", "noun", "..."),
    "compound": ("endocentric", "sg & nom", "noun", "..."),
    "cost": ("imperative", "3"),
    "before": ("construct", "noun", "-3"),
    "after": ("noun", "preposition", "-3"),
    "capitalized": ("name", "..."),
    "conllu_lemma": ("bare_stem",),
    "ranking": ("left_to_right",),
    "spelling": ("ipa", "..."),
    "reading": ("pointed", "..."),
    "read_as": ("pointed", "any_pointing"),
    "read_last": ("archaic", "..."),
    "optional": ("vocalized", "'\u064e'", "..."),
    "unmarked": ("plain", "vocalized"),
    "mark_order": ("vocalized", "'\u0651'", "..."),
    "equivalent": ("'typed'", "'meant'"),
    "letters": ("radical",),
    "entries": ("'verbs.tsv'",),
    "lexicon": ("root_letter_tree",),
    "classes": ("strong", "..."),
    "variants": ("long", "..."),
    "unclassed": ("long", "..."),
    "guess_roots": ("likely",),
    "citation": ("past & third",),
    "unimorph": ("tag",),
    "inflect_in": ("vocalized",),
    "gaps": ("imperative & first",),
    "proclitic": ("ve", "'and'"),
    "enclitic": ("que", "'and'"),
    "clitics": ("particles",),
    "conllu": ("universal",),
    "abbreviations": ("'Dr.'", "..."),
    "ordinals": ("'.'",),
    "rare": ("imperative", "..."),
    "affix": ("plural", "pl", "..."),
    "copy": ("reduplicant", "pl", "..."),
    "glosses": ("label",),
    "names": ("'plain-words.tsv'", "..."),
}
# The spelling that needs no clauses, since it writes each segment by its name.
_PLAIN = "plain"
_TAKE_FORMULAS = (
    *("citation", "gaps", "rare", "classes", "variants", "affix", "copy", "paradigm", "words"),
    *("stems", "guesses", "open_class", "principal_part", "rule", "compound"),
    *("cost", "before", "after", "capitalized", "conllu_lemma", "read_last"),
)
_NAME_LABELLED_RELATIONS = ("spelling", "reading", "letters", "unimorph", "glosses", "conllu")


class Program:
    """Reads the grammar at `path`. Its mistakes are in `report`; `checked` raises them.

    For one `paradigm` of several, counted from 0, the relations that are `left_out` get no clauses.
    """

    def __init__(
        self,
        path: str,
        limits: Limits | None = None,
        encoding: str | None = None,
        paradigm: int | None = None,
    ):
        self.path = path
        self.start = Place(shown(path), 1, 1)
        self.limits = limits or Limits()
        self.limits.make_room()
        self.report = DiagnosticLog()
        self.sources = Sources(path, self.report, self.limits, encoding)
        if not self.sources.complete:
            # Whatever the missing file defines would be reported at each use.
            self.report.raise_errors()
        statements = self.sources.statements
        self.written = [s for s in statements if isinstance(s, ast.Clause)]
        self.directives = self._directives()
        self.broken = set(self.sources.unread)
        declarations = Declarations(statements, self.broken, self.report, self.limits)
        with self.limits.on_cells(f"{self.start}: the formulas tie cells together"):
            self._resolve(declarations, paradigm)

    def _resolve(self, declarations: Declarations, paradigm: int | None) -> None:
        self.types = Types(declarations.families, self._strings(), self.limits, self._cell_type())
        self.relations = self._relations(declarations.declared)
        self.resolver = Resolver(self.types, self.relations, self.broken, self.report, self.sources)
        self._declare_features()
        labelled = {
            (name.text, 1) for kind in _NAME_LABELLED_RELATIONS for name in self.named_by(kind)
        }
        self.left_out = (
            set() if paradigm is None else foreign(self.written, self.directives, paradigm)
        )
        for clause in self.written:
            if (key := key_of(clause.head)) not in self.left_out:
                self.resolver.clause(self.relations[key], clause, key in labelled)

    @property
    def clauses(self) -> list[Clause]:
        """Every clause, in the order of their indices."""
        return self.resolver.clauses

    def checked(self) -> Program:
        self.report.raise_errors()
        return self

    def named_by(self, directive: str) -> list[ast.Name]:
        """The names that the directives of one kind give as arguments."""
        calls = self.directives[directive]
        return [name for call in calls for name in call.arguments if isinstance(name, ast.Name)]

    def goal(self, text: str) -> Relation:
        """A relation that proves `text`. Its parameters are the goal's variables."""
        term = parse_goal(text, "goal", self.report, self.limits)
        found = {v.text: v for v in ast.walk(term) if isinstance(v, ast.Variable) and v.text != "_"}
        relation = Relation("goal", len(found))
        head = ast.Name(term.place, "goal", False, tuple(found.values()))
        self.resolver.clause(relation, ast.Clause(head, term, term.place.line))
        self.report.raise_errors()
        return relation

    def reachable(self, *roots: Relation) -> list[Relation]:
        """The relations that proving `roots` may call, themselves included."""
        found = list(dict.fromkeys(roots))
        seen = set(found)
        for relation in found:
            for call in (c for clause in relation.clauses for c in terms.calls(clause)):
                if call.relation not in seen:
                    seen.add(call.relation)
                    found.append(call.relation)
        return found

    def _directives(self) -> dict[str, list[ast.Name]]:
        found: dict[str, list[ast.Name]] = {name: [] for name in _DIRECTIVES}
        for statement in self.sources.statements:
            if not isinstance(statement, ast.Directive):
                continue
            call = statement.call
            example = _DIRECTIVES.get(call.text)
            if example is None:
                hint = suggestion(call.text, [*_DIRECTIVES, "include"])
                self.report.error(call.place, f"unknown directive '{call.text}'", hint)
                self.sources.unread.add("paradigm")
                continue
            count = len(call.arguments)
            counted = count > 0 if example[-1] == "..." else count == len(example)
            names = all(isinstance(a, ast.Name) and not a.arguments for a in call.arguments)
            if counted and (names or call.text in _TAKE_FORMULAS):
                found[call.text].append(call)
            else:
                hint = f"write it like `:- {call.text}({', '.join(example)}).`"
                self.report.error(call.place, f"wrong arguments for '{call.text}'", hint)
                self.sources.unread.add(call.text)
        return found

    def _cell_type(self) -> str:
        """A type of the family that the feature `cat` holds, if there is such a feature."""
        declared = (s for s in self.sources.statements if isinstance(s, ast.Features))
        values = (
            path.value for each in declared for path in each.features if path.feature == "cat"
        )
        return next((t.text for t in ast.walk(*values) if isinstance(t, ast.Name)), "")

    def _strings(self) -> list[str]:
        """Every text that a clause may use as a string."""
        found = []
        for clause in self.written:
            for term in clause.head.arguments:
                if isinstance(term, ast.Name | ast.Number):
                    found.append(term.text if isinstance(term, ast.Name) else str(term.value))
            terms_in = ast.walk(*clause.head.arguments, clause.body)
            found += [term.text for term in terms_in if isinstance(term, ast.Name) and term.quoted]
        return found

    def _relations(self, declared: dict[str, ast.Name]) -> dict[tuple[str, int], Relation]:
        relations = {}
        for clause in self.written:
            name, arity = clause.head.text, len(clause.head.arguments)
            relations[name, arity] = Relation(name, arity)
            if not arity and name in self.types.masks:
                self._type_and_relation(clause.head, declared.get(name))
        spellings = (n for kind in ("spelling", "reading", "optional") for n in self.named_by(kind))
        if any(name.text == _PLAIN for name in spellings):
            relations.setdefault((_PLAIN, 1), Relation(_PLAIN, 1))
        for name, arity in BUILTINS:
            relations.setdefault((name, arity), Relation(name, arity, builtin=True))
        return relations

    def _type_and_relation(self, head: ast.Name, declared: ast.Name | None) -> None:
        self.broken.add(head.text)
        if declared and head.place.file in self.sources.libraries:
            library = os.path.basename(head.place.file)
            message = f"'{head.text}' is a relation of {library}, so it cannot be a type too"
            self.report.error(declared.place, message, "rename the type")
        else:
            message = f"'{head.text}' is a type, so it cannot be a relation without arguments too"
            self.report.error(head.place, message, "rename one of them")

    def _declare_features(self) -> None:
        for statement in self.sources.statements:
            if not isinstance(statement, ast.Features):
                continue
            domain = self.types.masks.get(statement.owner.text, 0)
            for path in statement.features:
                value = self.resolver.formula(path.value)
                if not domain or not value:
                    self.broken.add(path.feature)
                elif not self.types.declare(path.feature, domain, value):
                    message = f"'{path.feature}' already holds another type here"
                    self.report.error(path.place, message, "a subtype may only narrow the value")
        self.types.assign_slots()
