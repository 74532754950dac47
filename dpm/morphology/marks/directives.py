"""Reading the directives `optional`, `unmarked` and `mark_order`."""

from __future__ import annotations

from unicodedata import combining

from dpm.errors import suggestion
from dpm.mcuf import ast
from dpm.mcuf.program import Program
from dpm.morphology.keyboard import decomposed
from dpm.morphology.marks.rules import Marks
from dpm.morphology.profile import PLAIN

# A spelling's name, and then those of its layers, as the directive `spelling` gives them.
Declared = list[ast.Name]


def declared(program: Program, directive: str) -> list[Declared]:
    calls = program.directives[directive]
    return [[name for name in call.arguments if isinstance(name, ast.Name)] for call in calls]


class MarkDirectives:
    """`derived` declares each spelling that is another without marks, with that as its layer."""

    def __init__(self, program: Program) -> None:
        self._program, self._error = program, program.report.error
        printed = declared(program, "spelling")
        self._declared = printed + declared(program, "reading")
        self._names = [names[0].text for names in self._declared] + ([] if printed else [PLAIN])
        self.marks = Marks({}, {}, {}, {})
        self.derived: list[Declared] = []
        sources = {}
        for spelling, *marks in declared(program, "optional"):
            if self._is_spelling(spelling) and self._are_given(spelling, marks):
                sources[spelling.text] = spelling
                found = self.marks.optional.setdefault(spelling.text, [])
                found += [decomposed(mark.text) for mark in marks if self._is_mark(mark)]
        for spelling, source in declared(program, "unmarked"):
            if self._is_spelling(spelling) and self._is_spelling(source):
                self._unmarked(spelling, source)
        for source in sources.values():
            self._bare_reading(source)
        for spelling, *marks in declared(program, "mark_order"):
            if self._is_spelling(spelling) and self._are_given(spelling, marks):
                first = "".join(decomposed(mark.text) for mark in marks if self._combines(mark))
                self.marks.first[spelling.text] = self.marks.first.get(spelling.text, "") + first
        for name in self.marks.omitted:
            if order := self.marks.first.get(self.marks.sources[name]):
                self.marks.first.setdefault(name, order)

    def _is_spelling(self, name: ast.Name) -> bool:
        if name.text not in self._names:
            hint = suggestion(name.text, self._names) or "declare it as a spelling"
            self._error(name.place, f"unknown spelling '{name.text}'", hint)
        return name.text in self._names

    def _are_given(self, spelling: ast.Name, marks: list[ast.Name]) -> bool:
        if not marks:
            self._error(spelling.place, "no mark follows the spelling", "put each in quotes")
        return bool(marks)

    def _is_mark(self, name: ast.Name) -> bool:
        text = decomposed(name.text)
        on_letter = len(text) == 2 and not combining(text[0]) and combining(text[1]) > 0
        if len(text) != 1 and not on_letter:
            message = f"'{name.text}' is neither one mark nor a letter with one mark"
            self._error(name.place, message, "give each mark as an argument of its own")
        return len(text) == 1 or on_letter

    def _combines(self, name: ast.Name) -> bool:
        text = decomposed(name.text)
        if len(text) == 1 and combining(text):
            return True
        self._error(name.place, f"'{name.text}' is not one combining mark")
        return False

    def _unmarked(self, spelling: ast.Name, source: ast.Name) -> None:
        marks, name = self.marks, spelling.text
        if source.text not in marks.optional:
            hint = f"name them, as in `:- optional({source.text}, '\u0301').`"
            self._error(source.place, f"'{source.text}' has no optional marks", hint)
        elif name in marks.optional or name in marks.sources:
            fault = "has optional marks itself" if name in marks.optional else "is already unmarked"
            self._error(spelling.place, f"'{name}' {fault}")
        else:
            marks.sources[name] = source.text
            relation = self._program.relations.get((name, 1))
            # One that has layers, or is a layer itself, has its own way to write a word.
            layered = any(n.text == name for names in self._declared if names[1:] for n in names)
            if not layered and not (relation and relation.clauses):
                marks.omitted[name] = marks.lacking(name)
                self.derived.append([spelling, source])

    def _bare_reading(self, source: ast.Name) -> None:
        """Add a reading without any of the marks, unless the grammar has such a spelling."""
        marks, optional = self.marks, self.marks.optional[source.text]
        unmarked = (name for name, other in marks.sources.items() if other == source.text)
        if not any(marks.lacking(name) == optional for name in unmarked):
            name = f"bare_{source.text}"
            if name in self._names:
                self._error(source.place, f"the name '{name}' is needed to read bare words")
                return
            marks.sources[name], marks.omitted[name] = source.text, optional
            self.derived.append([ast.Name(source.place, name, False, ()), source])
