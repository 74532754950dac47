"""Asks `inflect` for the pointed forms of UniMorph's Hebrew verbs."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import dpm
from benchmarks.scoring import held_out, read_table
from dpm.files import read_text
from dpm.limits import Limits
from dpm.morphology.keyboard import composed

VERBAL_NOUN = "V.MSDR"


class Triple(NamedTuple):
    lemma: str
    form: str
    features: str


def read(path: Path) -> Iterator[Triple]:
    for line in composed(read_text(str(path), Limits())).splitlines():
        if line:
            yield Triple(*line.split("\t"))


def held_out_lemmas(*tables: Path) -> set[str]:
    """UniMorph gives no roots, so they come from the tables that have both."""
    rows = (row for table in tables for row in read_table(table, "lemma"))
    return {composed(row.form) for row in rows if held_out(row.root)}


def exact(grammar: dpm.Grammar, triple: Triple) -> bool:
    try:
        return grammar.inflect(triple.lemma, triple.features) == triple.form
    except (dpm.InputError, dpm.LimitError):
        return False
