"""Looks up the tokens of Hebrew treebanks as they are written, with dpm and with hspell."""

from __future__ import annotations

import re
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import dpm
from dpm.files import read_text
from dpm.limits import Limits
from dpm.lookup.results import label_of
from dpm.morphology.categories import Categories

_BINYANIM = {
    "PAAL": "b1",
    "NIFAL": "b2",
    "PIEL": "b3",
    "PUAL": "b4",
    "HIFIL": "b5",
    "HUFAL": "b6",
    "HITPAEL": "b7",
    "NITPAEL": "b7",
}
_TYPES = {
    "Person": {"1": "first", "2": "second", "3": "third"},
    "Number": {"Sing": "sg", "Plur": "pl"},
    "Gender": {"Masc": "masc", "Fem": "fem"},
}
_TENSES = {"Past": "past", "Pres": "participle", "Fut": "fut"}
# hspell's names for types. Each line holds rivals.
_HSPELL = (
    {
        "עבר": "past",
        "הווה": "participle",
        "עתיד": "fut",
        "ציווי": "imperative",
        "מקור": "infinitive",
    },
    {"1": "first", "2": "second", "3": "third"},
    {"יחיד": "sg", "רבים": "pl"},
    {"ז": "masc", "נ": "fem"},
)
_HSPELL_ENCODING = "iso-8859-8"
_LETTERS = re.compile("[א-ת]{2,}")


class Verb(NamedTuple):
    """`token` has the verb's clitics. `types` are its binyan, its tense and what it agrees in."""

    token: str
    lemma: str
    types: tuple[str, ...]
    has_object: bool = False


class Treebank(NamedTuple):
    """`others` are the tokens of Hebrew letters that hold no verb or auxiliary."""

    verbs: list[Verb]
    others: list[str]


def _types(features: dict[str, str]) -> tuple[str, ...] | None:
    """None for a verb without a binyan or a tense, such as יש."""
    binyan, form = _BINYANIM.get(features.get("HebBinyan", "")), features.get("VerbForm")
    if form == "Inf":
        tense = "infinitive"
    elif features.get("Mood") == "Imp":
        tense = "imperative"
    elif form == "Part" and binyan == "b1" and features.get("Voice") == "Pass":
        tense = "paul"
    else:
        tense = _TENSES.get(features.get("Tense", "Pres" if form == "Part" else ""), "")
    if not (binyan and tense):
        return None
    # A participle takes its person from its subject, and does not show it.
    shown = {"infinitive": (), "participle": ("Number", "Gender"), "paul": ("Number", "Gender")}
    agreement = (_TYPES[name].get(features.get(name, "")) for name in shown.get(tense, _TYPES))
    return binyan, tense, *filter(None, agreement)


def written_tokens(text: str) -> Iterator[tuple[str, list[list[str]]]]:
    """Each token as written, with the columns of its words."""
    rows = (line.split("\t") for line in text.splitlines() if re.match(r"[\d-]+\t", line))
    for row in rows:
        first, _, last = row[0].partition("-")
        yield row[1], [next(rows) for _ in range(int(first), int(last) + 1)] if last else [row]


def read(path: Path) -> Treebank:
    verbs, others = [], []
    for token, words in written_tokens(read_text(str(path), Limits())):
        for count, (_, _, lemma, tag, _, features, *_) in enumerate(words, 1):
            pairs = (feature.partition("=")[::2] for feature in features.split("|"))
            if tag == "VERB" and (types := _types(dict(pairs))):
                verbs.append(Verb(token, lemma, types, has_object=count < len(words)))
        if _LETTERS.fullmatch(token) and not any(word[3] in ("VERB", "AUX") for word in words):
            others.append(token)
    return Treebank(verbs, others)


def same_lemma(one: str | None, other: str) -> bool:
    """The treebanks spell a lemma with or without vowel letters, and a nitpaʿel's with נ or ה."""

    def skeleton(lemma: str) -> str:
        return re.sub("(?<=.)[וי](?=.)", "", re.sub("^נ(?=ת..)", "ה", lemma))

    return one is not None and skeleton(one) == skeleton(other)


def in_text(grammar: dpm.Grammar, token: str, category: str | None = "verb") -> list[dpm.Result]:
    """What `parse --text` gives: no guesses, and the likeliest first."""
    parts = grammar.parse_text(token, category=category)
    return [result for part in parts for result in part.results]


def alone(grammar: dpm.Grammar, token: str) -> list[dpm.Result]:
    """The verbs that plain `parse` gives."""
    try:
        return grammar.parse(token, category="verb")
    except (dpm.InputError, dpm.LimitError):
        return []


def rank(results: Iterable[dpm.Result], verb: Verb, categories: Categories) -> int | None:
    """The place, from 0, of the first result with the verb's lemma, binyan and cell."""
    cells = categories.meet(verb.types)
    for place, result in enumerate(results):
        if label_of(result).cells & cells and same_lemma(result.lemma, verb.lemma):
            return place
    return None


def hspell(tokens: Iterable[str]) -> dict[str, list[tuple[str, list[str]]]]:
    """The lemma and the tags of each analysis that `hspell -l` gives a token."""
    words = "\n".join(dict.fromkeys(tokens)).encode(_HSPELL_ENCODING, "replace")
    output = subprocess.run(["hspell", "-l"], input=words, capture_output=True, check=True).stdout
    found: dict[str, list[tuple[str, list[str]]]] = {}
    word = ""
    for line in output.decode(_HSPELL_ENCODING).splitlines():
        if analysis := re.fullmatch(r"\t(.+)\((.*)\)", line):
            found.setdefault(word, []).append((analysis[1], analysis[2].split(",")))
        else:
            word = line.rpartition(" ")[2].replace("+", "")
    return found


def hspell_rank(
    found: list[tuple[str, list[str]]], verb: Verb, categories: Categories
) -> int | None:
    """As `rank`, among hspell's verbs. It gives no binyan, so none is asked of it.

    Nor is the lemma of an infinitive or a passive participle, which it files under themselves.
    """
    tense, cells = verb.types[1], categories.meet(verb.types)
    kinds = ("פ", "ת") if tense == "paul" else ("פ",)
    for place, (lemma, tags) in enumerate(pair for pair in found if pair[1][0] in kinds):
        own = tags[: next((i for i, tag in enumerate(tags) if "/" in tag), None)]
        rivals = _HSPELL[1:] if tense == "paul" else _HSPELL
        types = [names[tag] for names in rivals for tag in own if tag in names]
        if categories.meet(types) & cells and (
            same_lemma(lemma, verb.lemma) or tense in ("infinitive", "paul")
        ):
            return place
    return None
