"""Reading test files: tables of root, category and form, GiellaLT's YAML and UniMorph's triples."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import yaml

from dpm.errors import FileError
from dpm.language.tables import unfenced
from dpm.limits import Limits
from dpm.lookup.resources import Resources
from dpm.morphology.irregular import is_placeholder
from dpm.morphology.keyboard import composed, visible
from dpm.morphology.tables.rows import read_rows
from dpm.workbench.test import triples

_NO_FORM = ("-", "[]", "--", "–", "—")


class Expectation(NamedTuple):
    """A form that must appear, or must not. A `form` of None says that there is none at all.

    `key` says what `root` holds. A lemma has UniMorph's features for its category. Once those are
    turned into a root and a category, `title` keeps what the file said.
    """

    line: int
    root: str
    category: str
    form: str | None
    forbidden: bool = False
    spelling: str | None = None
    key: Literal["root", "lemma", "either"] = "root"
    title: str = ""
    # The cell with its signs, which may be segments of the grammar.
    written: str = ""
    paradigm: int = 0

    @property
    def name(self) -> str:
        return self.title or f"{self.root} {self.category}".rstrip()


class BadRow(NamedTuple):
    """A row that cannot be tested."""

    line: int
    cause: str


Row = Expectation | BadRow


def read(text: str, name: str, spellings: Sequence[str], limits: Limits) -> list[Row]:
    """A file is YAML by its suffix or its `Tests:` line, UniMorph by its rows, or else a table."""
    text = unfenced(text)
    is_yaml = name.lower().endswith((".yaml", ".yml")) or re.search(r"^Tests: *$", text, re.M)
    if is_yaml:
        rows = _keyed(_yaml(text, name, limits), "either")
    elif delimiter := triples.delimiter_of(text):
        rows = _keyed(_triples(text, delimiter), "lemma")
    else:
        rows = list(_table(text, name, spellings))
    if not rows:
        raise FileError(f"{name}:1: the file holds no tests")
    return rows


def one_form_each(rows: Iterable[Row], resources: Resources) -> Iterator[Row]:
    """A cell may list forms, as an irregular one does, by signs that the grammar does not read."""
    known = set().union(*resources.lexicon.characters.values(), *resources.profile.equivalents)
    split = re.compile(f"[{''.join(set(',;/') - known)}\\0]").split
    for row in rows:
        if isinstance(row, BadRow) or len(forms := list(filter(visible, split(row.written)))) < 2:
            yield row
        else:
            for form in forms:
                one = _row(row.line, row.root, row.category, form, row.spelling)
                yield one._replace(key=row.key) if isinstance(one, Expectation) else one


def _keyed(rows: Iterator[Row], key: Literal["lemma", "either"]) -> list[Row]:
    return [row._replace(key=key) if isinstance(row, Expectation) else row for row in rows]


def _triples(text: str, delimiter: str) -> Iterator[Row]:
    for line, cells in triples.read(text, delimiter):
        if len(cells) == 3 and cells[0] and cells[2]:
            yield _row(line, cells[0], cells[2], cells[1])
        else:
            yield BadRow(line, "a line holds a lemma, a form and features")


def _row(line: int, root: str, category: str, typed: str, spelling: str | None = None) -> Row:
    # Only the grammar knows which joiners a form may lose.
    text, written = visible(typed), composed(typed).strip()
    form = written.replace("~", "", text.startswith("~")).strip()
    if text in _NO_FORM:
        return Expectation(line, root, category, None, False, spelling, written=written)
    if not form:
        return BadRow(line, "the form is missing; write - or [] for a cell with no form")
    if is_placeholder(text):
        return BadRow(line, f"'{text}' is no form; write - for a cell that has none")
    if text.startswith("~["):
        return BadRow(line, "give each form its own ~, as in [~gmar, ~gamr]")
    return Expectation(line, root, category, form, text.startswith("~"), spelling, written=written)


def _table(text: str, name: str, spellings: Sequence[str]) -> Iterator[Row]:
    named = [spelling for spelling in spellings if spelling.lower() != "form"]
    columns = ["form", *(spelling.lower() for spelling in named)]
    try:
        rows = list(read_rows(text, name, ("root", "category"), columns))
    except FileError as error:
        other = "; or else lines of lemma, form and UniMorph features, in that order"
        raise FileError(f"{error}{other if 'needs a header' in str(error) else ''}") from None
    if rows and not any(any(row[2:]) for _, row in rows):
        wanted = f"the table needs a column of forms: {', '.join(columns)}"
        raise FileError(f"{name}:1: {wanted}; no row has one")
    for line, (root, category, *forms) in rows:
        given = [pair for pair in zip(forms, [None, *named], strict=True) if pair[0]]
        for form, spelling in given or [("", None)]:
            yield _row(line, root, category, form, spelling)


def _check_nesting(text: str, name: str, limits: Limits) -> None:
    """Events come without recursion, which composing them needs."""
    depth = 0
    for event in yaml.parse(text, yaml.BaseLoader):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > limits.nesting:
            line = event.start_mark.line + 1 if event.start_mark else 1
            raise limits.passed("nesting", f"{name}:{line}: the YAML is nested too deeply")


def _documents(text: str, name: str, limits: Limits) -> list[yaml.Node]:
    """Nodes keep lines and repeated keys, and leave `~`, `no` and `010` as they are written."""
    try:
        _check_nesting(text, name, limits)
        return list(yaml.compose_all(text, yaml.BaseLoader))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        hint = "; a form that must not appear starts with ~" if "alias" in str(error) else ""
        raise FileError(f"{name}:{line}: this is not YAML: {error.problem}{hint}") from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise FileError(f"{name}:{line}: YAML may hold no control characters") from None
    except (ValueError, OverflowError):
        raise FileError(f"{name}:1: this is not YAML: an escape names no character") from None


def _line(node: yaml.Node) -> int:
    return int(node.start_mark.line) + 1


def _yaml(text: str, name: str, limits: Limits) -> Iterator[Row]:
    sections = [
        value
        for document in _documents(text, name, limits)
        if isinstance(document, yaml.MappingNode)
        for key, value in document.value
        if key.value == "Tests"
    ]
    if not sections:
        raise FileError(f"{name}:1: the file needs a key 'Tests', with named groups of rows")
    # An alias repeats a node, and to test it again would tell nothing.
    for section in dict.fromkeys(sections):
        if not isinstance(section, yaml.MappingNode):
            yield BadRow(_line(section), "'Tests' must hold named groups of rows")
            continue
        for group, title in {group: title for title, group in section.value}.items():
            if isinstance(group, yaml.MappingNode):
                for analysis, forms in group.value:
                    yield from _yaml_row(analysis, forms)
            else:
                yield BadRow(_line(title), "a group's name must have rows of ROOT+TAGS: FORM below")


def _yaml_row(analysis: yaml.Node, value: yaml.Node) -> Iterator[Row]:
    forms = value.value if isinstance(value, yaml.SequenceNode) else [value]
    if not all(isinstance(node, yaml.ScalarNode) for node in (analysis, *forms)):
        yield BadRow(_line(analysis), "a row is ROOT+TAGS: FORM, or ROOT+TAGS: [FORM, ...]")
        return
    root, _, category = analysis.value.partition("+")
    if not forms:
        yield Expectation(_line(analysis), root, category, None)
    for form in forms:
        yield _row(_line(form if form.value else analysis), root, category, form.value)
