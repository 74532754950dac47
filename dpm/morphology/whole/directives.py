"""Reading and checking the directives that make an `Outline`."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection

from dpm.errors import suggestion
from dpm.mcuf import ast
from dpm.mcuf.locate import find_beside
from dpm.mcuf.program import Program
from dpm.morphology.whole.outline import WORDS, Outline, Price, Rule

# Sums of costs must fit the extension's numbers.
_MOST_COST = 1000


def paradigms_of(program: Program) -> dict[str, list[ast.Term]]:
    """Each paradigm's name, with the formulas that were given for its cells."""
    found: dict[str, list[ast.Term]] = {}
    for call in program.directives["paradigm"]:
        name, *cells = call.arguments
        if isinstance(name, ast.Name) and not name.arguments:
            found.setdefault(name.text, []).extend(cells)
        else:
            hint = "write its name alone, as in `:- paradigm(verbform).`"
            program.report.error(name.place, "'paradigm' starts with a relation", hint)
    if plain := [term for call in program.directives["words"] for term in call.arguments]:
        if WORDS in found:
            message = f"a paradigm cannot be named '{WORDS}' in a file with that directive"
            program.report.error(plain[0].place, message, "rename the relation")
        found[WORDS] = plain
    return found


def outline_of(
    program: Program, category: Callable[[ast.Term], object], spellings: Collection[str]
) -> Outline:
    """Mistakes go to the program's report. `category` checks a formula of this file."""
    return _OutlineReader(program, category, spellings).outline()


class _OutlineReader:
    def __init__(
        self, program: Program, category: Callable[[ast.Term], object], spellings: Collection[str]
    ) -> None:
        self._program, self._category, self._spellings = program, category, spellings
        self._directives, self._error = program.directives, program.report.error

    def outline(self) -> Outline:
        calls = self._directives
        rules = [self._rule(call) for kind in ("rule", "compound") for call in calls[kind]]
        return Outline(
            paradigms=list(paradigms_of(self._program)),
            parts=[self._part(name) for name in self._program.named_by("part")],
            names=[self._names(call) for call in calls["names"]],
            rules=[rule for rule in rules if rule],
            prices=[self._price(c) for kind in ("cost", "before", "after") for c in calls[kind]],
            principal_parts=[
                (self._own(call.arguments[0]), self._own(call.arguments[1]))
                for call in calls["principal_part"]
            ],
            guess_from=[self._spelling(name) for name in self._program.named_by("guess_from")],
            open_class=self._formulas("open_class"),
            capitalized=self._formulas("capitalized"),
            conllu_lemma=self._formulas("conllu_lemma"),
            inflect_in=[self._spelling(name) for name in self._program.named_by("inflect_in")],
            abbreviations=self._abbreviations(),
            ordinals=self._ordinals(),
        )

    def _formulas(self, directive: str) -> list[str]:
        return [self._own(term) for call in self._directives[directive] for term in call.arguments]

    def _abbreviations(self) -> list[str]:
        names = self._program.named_by("abbreviations")
        for name in names:
            if not re.fullmatch(r"[^\s.]\S*\.", name.text):
                message = f"'{name.text}' is no word that ends in a full stop"
                self._error(name.place, message, "write an abbreviation like 'Dr.' or 'a.g.e.'")
        return [name.text for name in names]

    def _ordinals(self) -> bool:
        names = self._program.named_by("ordinals")
        for name in names:
            if name.text != ".":
                hint = "write `:- ordinals('.').`"
                self._error(name.place, "only a full stop can mark ordinals", hint)
        return bool(names)

    def _own(self, term: ast.Term) -> str:
        self._category(term)
        return ast.show(term)

    def _part(self, name: ast.Name) -> tuple[int, str]:
        sources = self._program.sources
        source = sources.index_of(name.place.file)
        if find_beside(name.text, sources.files[source].path, ".mcuf") is None:
            self._error(name.place, f"cannot find the part '{name.text}'")
        return source, name.text

    def _names(self, call: ast.Name) -> tuple[int, list[str]]:
        sources = self._program.sources
        source = sources.index_of(call.place.file)
        files = [name for name in call.arguments if isinstance(name, ast.Name)]
        for name in files:
            if find_beside(name.text, sources.files[source].path) is None:
                self._error(name.place, f"cannot find the table '{name.text}'")
        return source, [name.text for name in files]

    def _spelling(self, term: ast.Term) -> str:
        name = term.text if isinstance(term, ast.Name) else ast.show(term)
        if name not in self._spellings:
            hint = suggestion(name, self._spellings) or "it has " + ", ".join(self._spellings)
            self._error(term.place, f"this grammar has no spelling '{name}'", hint)
        return name

    def _cost(self, term: ast.Term) -> int:
        if isinstance(term, ast.Number) and abs(term.value) <= _MOST_COST:
            return term.value
        message = f"a cost is a whole number from -{_MOST_COST} to {_MOST_COST}"
        self._error(term.place, message, "each step of 1 means half as likely")
        return 0

    def _price(self, call: ast.Name) -> Price:
        *formulas, cost = call.arguments
        cells, *other = map(self._with_clitics_named, formulas)
        # The formula may name clitics beside cells, and those are of another family.
        for name in ast.walk(cells):
            if not isinstance(name, ast.Not | ast.And | ast.Or):
                self._program.resolver.formula(name)
        price = Price(ast.show(cells), self._cost(cost), str(call.place))
        return price._replace(side=call.text, other=ast.show(other[0])) if other else price

    def _with_clitics_named(self, term: ast.Term) -> ast.Term:
        """A result has only its clitics' tags, so a type that groups some is spelled out."""
        masks = self._program.resolver.types.masks
        match term:
            case ast.Not():
                return ast.Not(term.place, self._with_clitics_named(term.term))
            case ast.And() | ast.Or():
                return type(term)(term.place, tuple(map(self._with_clitics_named, term.terms)))
            case ast.Name(arguments=()) if term.text in masks:
                calls = self._directives["proclitic"] + self._directives["enclitic"]
                tags = [ast.show(call.arguments[0]) for call in calls]
                within = [tag for tag in tags if masks.get(tag, 0) & masks[term.text]]
                if names := tuple(ast.Name(term.place, tag) for tag in within):
                    return ast.Or(term.place, names) if names[1:] else names[0]
        return term

    def _rule(self, call: ast.Name) -> Rule | None:
        name = call.arguments[0]
        # An option such as cost(4) may have slipped into the place of a category.
        slipped = any(isinstance(term, ast.Name) and term.arguments for term in call.arguments[:3])
        if len(call.arguments) < 3 or not isinstance(name, ast.Name) or slipped:
            hint = f"write it like `:- {call.text}(agent, in_er, noun, new_lemma, cost(4)).`"
            self._error(call.place, f"'{call.text}' takes a name and two categories", hint)
            return None
        _, source, target, *options = call.arguments
        rule = Rule(name.text, self._own(source), ast.show(target), str(call.place))
        rule = rule._replace(compound=call.text == "compound")
        for option in options:
            match option:
                case ast.Name(text="new_lemma", arguments=()):
                    rule = rule._replace(new_lemma=True)
                case ast.Name(text="cited", arguments=()) if not rule.compound:
                    rule = rule._replace(cited=True)
                case ast.Name(text="cost", arguments=(cost,)):
                    rule = rule._replace(cost=self._cost(cost))
                case ast.Name(text="spelling", arguments=(spelling,)):
                    rule = rule._replace(spelling=self._spelling(spelling))
                case _:
                    hint = (
                        "the options are new_lemma, cost(N), spelling(NAME) and, for a rule, cited"
                    )
                    self._error(option.place, f"`{ast.show(option)}` is no option here", hint)
        return rule
