"""An output format as templates, which Python and the extension fill alike."""

from __future__ import annotations

import functools
import json
from collections.abc import Iterator, Mapping, Sequence
from string import Formatter
from typing import NamedTuple

from dpm.lookup.results import Result, Step, label_of
from dpm.lookup.tags import tags

# In the order of `enum field` in the extension.
FIELDS = (
    "input",
    "form",
    "root",
    "category",
    "gloss",
    "known",
    "lemma",
    "pronunciation",
    "tags",
    "more",
)


class Template(NamedTuple):
    """An answer is `before`, a `row` for each result with `between` them, and `after`.

    A row that names `tags` comes once for each lexical class. A value stands in `quote`, with
    the ASCII characters in `escapes` replaced.
    """

    row: str
    nothing: str
    before: str = ""
    between: str = ""
    after: str = ""
    # The answer to an input that cannot be read, where it is other than `nothing`.
    failed: str = ""
    escapes: Mapping[int, str] = {}
    quote: str = ""
    null: str = ""
    truth: tuple[str, str] = ("", "")
    distinct: bool = False

    def render(self, typed: str, results: Sequence[Result], error: str | None = None) -> str:
        typed = self._value(typed)
        if not results:
            template = (error and self.failed) or self.nothing
            return template.format(input=typed, error=self._value(error))
        rows = [row for result in results for row in self._rows(typed, result)]
        text = self.between.join(dict.fromkeys(rows) if self.distinct else rows)
        return self.before.format(input=typed) + text + self.after.format(input=typed)

    def rows(self, typed: str, result: Result) -> Iterator[str]:
        return self._rows(self._value(typed), result)

    def _rows(self, typed: str, result: Result) -> Iterator[str]:
        values = {"input": typed, "known": self.truth[result.known]}
        names = [name for _, name in steps(self.row) if name]
        if "more" in names:
            values["more"] = more_json(result.upos, result.origin, result.steps)
        for name in names:
            if name not in values and name != "tags":
                values[name] = self._value(getattr(result, name))
        for option in tags(label_of(result)) if "tags" in names else ("",):
            yield self.row.format(tags=self._value(option), **values)

    def _value(self, text: str | None) -> str:
        return self.null if text is None else self.quote + text.translate(self.escapes) + self.quote


def more_json(upos: str | None, origin: str | None = None, trace: Sequence[Step] = ()) -> str:
    """The field `more`: those members of a result in JSON that only some results have."""
    shown = [
        {"rule": s.rule, "root": s.root, "category": s.category, "form": s.form, "gloss": s.gloss}
        | ({"head": s.head} if s.head else {})
        for s in trace
    ]
    more = {"upos": upos, "origin": origin, "steps": shown}
    return "".join(f', "{k}": {json.dumps(v, ensure_ascii=False)}' for k, v in more.items() if v)


@functools.cache
def steps(template: str) -> tuple[tuple[str, str | None], ...]:
    """Each run of fixed text, with the field that follows it."""
    return tuple((text, name) for text, name, _, _ in Formatter().parse(template))
