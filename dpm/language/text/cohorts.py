"""Tokens as the cohorts of Constraint Grammar, which `vislcg3` reads.

A cohort is a token with a reading for each analysis. Clitics, and the steps that derive a stem, are
its subreadings:

    "<ve'amar>"
        "ʔamar" b1 past third sg masc
            "ve" ve
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from dpm.language.text.reading import TextReader
from dpm.lookup.results import Result, label_of
from dpm.lookup.text.tokens import Kind
from dpm.morphology.keyboard import composed

# A space would part a tag, and a sign at its start would make it a lemma, a mapping or a relation.
_UNFIT = re.compile(r'\s|^["@#<]')


def _tags(names: Iterable[str]) -> str:
    return "".join(" " + _UNFIT.sub("_", name) for name in names)


def cohort(reader: TextReader, token: str, kind: Kind) -> str:
    """A word with no analysis has the tag `?`, as in GiellaLT, and any other token its kind."""
    results = reader.results(token, kind)
    readings = dict.fromkeys(r for result in results for r in _readings(reader, token, result))
    unknown = f'\t"{token}" {"?" if kind == "word" else kind}\n'
    return f'"<{token}>"\n' + ("".join(readings) or unknown)


def _readings(reader: TextReader, token: str, result: Result) -> Iterator[str]:
    """One for each lexical class, as in the format flookup."""
    label = label_of(result)
    pieces = (
        reader.language.paradigm_of(result).session.parser.pieces(token, result)
        if label.clitics
        else ()
    )
    inner = [f'"{composed(p.text)}"{_tags([p.clitic.tag])}' for p in pieces if p.clitic]
    inner += [
        f'"{step.form}"{_tags([step.rule, *step.category.split("&")])}'
        for step in reversed(result.steps)
    ]
    parts = "".join("\t" * depth + line + "\n" for depth, line in enumerate(inner, 2))
    # A rule cannot know how deep a step lies, so the reading names them all.
    marks = [step.rule for step in result.steps] + ([] if result.known else ["guess"])
    notes = "".join(f" <{_UNFIT.sub('_', mark)}>" for mark in marks)
    for classes in label.classes:
        tags = _tags((*label.types, *classes))
        yield f'\t"{result.lemma or result.root}"{tags}{notes}\n{parts}'
