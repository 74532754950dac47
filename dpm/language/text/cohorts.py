"""Tokens as the cohorts of Constraint Grammar, which `vislcg3` reads.

A cohort is a token with a reading for each analysis. A clitic is a subreading of its host:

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
    clitics = [(composed(piece.text), piece.clitic.tag) for piece in pieces if piece.clitic]
    parts = "".join(
        "\t" * depth + f'"{text}"{_tags([tag])}\n' for depth, (text, tag) in enumerate(clitics, 2)
    )
    guess = "" if result.known else " <guess>"
    for classes in label.classes:
        tags = _tags((*label.types, *classes))
        yield f'\t"{result.lemma or result.root}"{tags}{guess}\n{parts}'
