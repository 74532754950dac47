"""Putting a result into plain words, by the rows of the grammar's table that hold for it.

Each row's phrase wraps the text so far, which starts as the gloss. So ev-ler-imiz-den goes from
'house' through 'houses' and 'our houses' to 'from our houses'.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Sequence

from dpm.cells import Cells
from dpm.language.language import Language
from dpm.language.names.description import Description
from dpm.language.names.table import OF_CELLS, Name, read_names
from dpm.language.paradigms import Paradigm
from dpm.lookup.results import Result, Step, label_of
from dpm.morphology.formulas import type_names


class Describer:
    def __init__(self, language: Language) -> None:
        self._rows, self._wording = read_names(language.paradigms)
        self.language, self._analyser = language, language.analyser
        self._named = {(row.kind, of): row for row in self._rows for of in row.of.split()}
        self._covering = functools.lru_cache(1 << 8)(self._covering_of)

    def _covering_of(
        self, paradigm: Paradigm, clitics: tuple[str, ...]
    ) -> list[tuple[Name, Cells]]:
        """The rows that are about cells, each with those that it has in a paradigm."""
        rows = (row for row in self._rows if row.kind in OF_CELLS)
        found = ((row, paradigm.cells(row.of, clitics=clitics)) for row in rows)
        return [(row, cells) for row, cells in found if cells]

    def _holding(
        self, kind: str, paradigm: Paradigm, cells: Cells, clitics: tuple[str, ...] = ()
    ) -> list[Name]:
        rows = self._covering(paradigm, clitics)
        return [row for row, held in rows if row.kind == kind and not cells & ~held]

    def headings(self, paradigm: Paradigm) -> dict[str, str]:
        """What tables call each type: the name in the first row whose category ends with it."""
        rows = [row for row, _ in self._covering(paradigm, ()) if row.name]
        rows = [row for row in rows if row.kind in ("cells", "heading")]
        rows.sort(key=lambda row: row.kind != "heading")
        return {type_names(row.of)[-1]: row.name for row in reversed(rows)}

    def directions(self, result: Result) -> tuple[list[str], list[str]]:
        """A type of each axis that runs across in a result's table, and of each that runs down."""
        paradigm, cells = self._analyser.paradigm_of(result), label_of(result).cells
        across, down = (self._holding(kind, paradigm, cells) for kind in ("across", "down"))
        return across[0].name.split() if across else [], down[0].name.split() if down else []

    def describe(self, result: Result) -> Description:
        paradigm, label = self._analyser.paradigm_of(result), label_of(result)
        own = self._holding("cells", paradigm, label.cells, label.clitics)
        derived = [row for step in result.steps for row in self._rows_of(step)]
        names = [row.name for row in derived if row.name]
        names += [row.name for row in own if row.name] or label.types
        # No step tells what the head of a compound means, but the result's own gloss does.
        stepwise = result.steps and not any(step.head for step in result.steps)
        text = (
            self._phrase(result.steps[0].gloss, derived + own)
            if stepwise
            else self._phrase(result.gloss, own)
        )
        before, after = list[Name](), list[Name]()
        for clitic in (paradigm.profile.clitics.by_tag[tag] for tag in label.clitics):
            unnamed = Name("clitic", clitic.tag, clitic.gloss, "", "")
            (after if clitic.follows else before).append(
                self._named.get(("clitic", clitic.tag), unnamed)
            )
        parts = [
            *(row.name for row in before),
            text or result.lemma or result.root,
            *(row.name for row in after),
        ]
        notes = [
            (row.name or row.of, row.note) for row in (*before, *derived, *own, *after) if row.note
        ]
        return Description(
            " + ".join(filter(None, parts)),
            tuple(dict.fromkeys(names)),
            self._root(result),
            tuple(dict.fromkeys(notes)),
        )

    def _rows_of(self, step: Step) -> list[Name]:
        """A rule that has a phrase speaks for the cells that it reads."""
        rule = self._named.get(("rule", step.rule))
        if rule and rule.phrase:
            return [rule]
        rows = self._holding("cells", *self._analyser.source_of(step))
        return [*rows, rule] if rule else rows

    def _phrase(self, gloss: str | None, rows: Sequence[Name]) -> str:
        """Of a gloss such as 'go, walk', only the first sense is inflected and given."""
        phrases = [row.phrase for row in rows if row.phrase]
        if not gloss or not phrases:
            return gloss or ""
        text = re.split(r"[,;]", gloss)[0]
        for phrase in phrases:
            text = self._wording.filled(phrase, text)
        return text

    def _root(self, result: Result) -> str | None:
        """The origin in the lexicon, or else the first root, where its cells show theirs."""
        if result.steps:
            root, (paradigm, cells) = (
                result.steps[0].root,
                self._analyser.source_of(result.steps[0]),
            )
        else:
            root, paradigm, cells = (
                result.root,
                self._analyser.paradigm_of(result),
                label_of(result).cells,
            )
        if result.origin and result.origin != root:
            return self.spelled(result.origin)
        return self.spelled(root) if self._holding("root", paradigm, cells) else None

    def spelled(self, root: str) -> str:
        """A root that has a letter without a name stays as it is."""
        *others, last = root.split(".") if "." in root else list(root)
        rows = [self._named.get(("letter", letter)) for letter in others]
        rows.append(self._named.get(("last letter", last)))
        return "".join(row.name for row in rows if row) if all(rows) else root
