"""The questions of the Grammar view. Each brings the reader's files, which are written to disk."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import dpm
from dpm.api import session_of
from dpm.mcuf.locate import find_beside
from dpm.morphology.formulas import quote, type_names
from dpm.workbench.paradigm.axes import axes, layout
from playground.bridge.messages import for_the_page

# Python frees a chain of proof steps by recursion, and a browser's stack holds only a few thousand.
_LIMITS = {"depth": 1000}
_MOST_CELLS = 15_000
_TESTS = "expected forms.csv"
# A grammar may come from a stranger, so its table gets a plain name in the working folder or none.
_ENTRIES = re.compile(r"^\s*:-\s*entries\(\s*'([\w -]+\.(?:csv|tsv|txt))'\s*\)", re.MULTILINE)
_PART = re.compile(r"^\s*:-\s*part\(", re.MULTILINE)
_SHIPPED_TABLE = re.compile(r"^\s*:-\s*entries\([^)]*/", re.MULTILINE)
_written: list[Path] = []

Json = dict[str, Any]


class _Project(NamedTuple):
    name: str
    source: str
    lexicon: str

    @classmethod
    def of(cls, given: Json) -> _Project:
        return cls(given["name"], given["source"], given["lexicon"])

    @property
    def file(self) -> str:
        return re.sub(r"[^\w-]", "_", self.name)[:60] + ".mcuf"

    @property
    def named_table(self) -> str | None:
        """The first table that the grammar names and dpm does not ship is the page's lexicon."""
        names = _ENTRIES.findall(self.source)
        return next((name for name in names if not find_beside(name, dpm.__file__)), None)

    @property
    def table(self) -> str:
        return self.named_table or "lexicon.csv"

    def write(self) -> Json:
        """Put the files in place of the last project's, and give the options that load them."""
        while _written:
            _written.pop().unlink(missing_ok=True)
        listed = bool(self.lexicon.strip())
        files = {self.file: self.source, self.table: self.lexicon if listed else "root\n"}
        for name, text in files.items():
            _written.append(Path(name))
            _written[-1].write_text(text, "utf-8", "replace")
        # To find the roots of a whole language's lemmas, dpm would compile it at each edit.
        whole = bool(_PART.search(self.source)) and bool(_SHIPPED_TABLE.search(self.source))
        lexicons = [self.table] if listed and (whole or not self.named_table) else []
        return {"lexicons": lexicons, "use_lexicon": not whole, "limits": _LIMITS}


@functools.lru_cache(1)
def _loaded(project: _Project) -> dpm.Grammar:
    """The search engine answers at once, where the others would compile each edit."""
    options = project.write()
    return dpm.load(Path(project.file).absolute(), engine="search", **options)


def _grammar(given: Json) -> dpm.Grammar:
    project = _Project.of(given)
    # A tableau reads the files again, and a project that failed to load may have replaced them.
    project.write()
    return _loaded(project)


def forget() -> None:
    _loaded.cache_clear()


def outline(given: Json) -> Json:
    grammar = _grammar(given)
    types = axes(session_of(grammar).resources.categories)
    return {"spellings": grammar.spellings, "types": types, "lexicon": _Project.of(given).table}


def paradigm(given: Json, root: str, cell: str, spelling: str) -> str:
    """Of a very large paradigm, only the table that has the chosen cell."""
    grammar = _grammar(given)
    categories, names = session_of(grammar).resources.categories, type_names(cell)
    large = categories.all.bit_count() > _MOST_CELLS
    tables = [*layout(categories).tables, categories.scheme.classes] if large else []
    category = "&".join(quote(name) for axis in tables for name in axis if name in names)
    return for_the_page(grammar.paradigm(root, category, spelling=spelling)._repr_html_())


def tableau(given: Json, root: str, cell: str, form: str, spelling: str) -> str:
    report = _grammar(given).explain(root, cell, form=form.strip() or None, spelling=spelling)
    return for_the_page(report._repr_html_())


def parse(given: Json, word: str) -> list[Json]:
    return [
        {
            "form": result.form,
            "root": result.root,
            "category": result.category,
            "gloss": result.gloss or ("" if result.known else "(guess)"),
        }
        for result in _grammar(given).parse(word)
    ]


def test(given: Json) -> Json:
    grammar = _grammar(given)
    Path(_TESTS).write_text(given["tests"], "utf-8", "replace")
    verdict = grammar.test(_TESTS)
    summary = verdict.render().splitlines()[-1].removeprefix(f"{_TESTS}: ")
    return {"summary": summary, "problems": _listed(verdict.problems, _Project.of(given))}


def problems(given: Json) -> list[Json]:
    return _checked(_Project.of(given))


@functools.lru_cache(1)
def _checked(project: _Project) -> list[Json]:
    options = project.write()
    return _listed(dpm.check(Path(project.file).absolute(), **options).problems, project)


def _listed(found: Iterable[dpm.Problem], project: _Project) -> list[Json]:
    own = {project.file: "source", project.table: "lexicon", _TESTS: "tests"}
    return [
        problem._asdict()
        | {
            "own": own.get(problem.file),
            "file": for_the_page(problem.file),
            "message": for_the_page(problem.message),
        }
        for problem in found
    ]
