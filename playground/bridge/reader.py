"""The questions of the reader: the words of a sentence, their analyses, and their tables."""

from __future__ import annotations

import functools
import unicodedata
from typing import Any

import dpm
from dpm.api import language_of
from dpm.language.names.describer import Describer
from dpm.language.text.reading import TextReader
from dpm.workbench.paradigm.of_word import tables_of
from playground.bridge import lexicons
from playground.bridge.search import search

Json = dict[str, Any]
_MOST_GUESSES = 12


@functools.cache
def _grammar(name: str) -> dpm.Grammar:
    grammar = dpm.load(name)
    lexicons.take_up(language_of(grammar))
    return grammar


@functools.cache
def _describer(name: str) -> Describer:
    return Describer(language_of(_grammar(name)))


@functools.cache
def _reader(name: str) -> TextReader:
    """`parse_text` would forget its words at each call, and takes no hint from neighbours."""
    return TextReader(language_of(_grammar(name)))


@functools.lru_cache(1 << 12)
def _tokens(name: str, sentence: str) -> list[dpm.Token]:
    """Each with the analysis that suits its neighbours first."""
    tokens = list(_reader(name).tokens(sentence))
    best = _reader(name).chosen([(token.text, token.kind) for token in tokens])
    for token, chosen in zip(tokens, best, strict=True):
        token.results.sort(key=lambda result: result is not chosen)
    return tokens


def _cut(language: Json, sentence: str) -> list[tuple[str, str, list[dpm.Result]]]:
    """The whole sentence in pieces, each with its kind and its analyses.

    A word in another script is foreign, even if it could be read as a transliteration.
    """
    script, found, done = language["script"].upper(), [], 0
    for token in _tokens(language["name"], sentence):
        letters = [unicodedata.name(c, "") for c in token.text if c.isalpha()]
        if letters and not any(name.startswith(script) for name in letters):
            kind, results = "foreign", []
        elif letters or token.results:
            kind, results = "known" if token.results else "unknown", token.results
        else:
            continue
        found += [(sentence[done : token.start], "between", []), (token.text, kind, results)]
        done = token.end
    return [*found, (sentence[done:], "between", [])]


def pieces(language: Json, sentence: str, spelling: str | None) -> list[Json]:
    name = language["name"]
    return [
        {
            "text": text,
            "kind": kind,
            "shown": _respelled(name, results[0], spelling).form if spelling and results else text,
        }
        for text, kind, results in _cut(language, sentence)
    ]


@functools.lru_cache(1 << 12)
def _respelled(name: str, result: dpm.Result, spelling: str) -> dpm.Result:
    try:
        forms = _grammar(name).generate(result.root, result.category, spelling=spelling)
    except dpm.DpmError:
        return result
    same = (f for f in forms if (f.gloss, f.pronunciation) == (result.gloss, result.pronunciation))
    return next(same, result)


@functools.lru_cache(8)
def _found(name: str, query: str) -> list[dpm.Result]:
    return search(_reader(name), _describer(name), query)


def _results(language: Json, subject: Json) -> list[dpm.Result]:
    if "query" in subject:
        return _found(language["name"], subject["query"])
    text, kind, results = _cut(language, subject["sentence"])[subject["piece"]]
    return _guessed(language["name"], text) if kind == "unknown" else results


@functools.lru_cache(8)
def _guessed(name: str, word: str) -> list[dpm.Result]:
    try:
        return _grammar(name).parse(word)[:_MOST_GUESSES]
    except dpm.DpmError:
        return []


def analyses(language: Json, subject: Json) -> list[Json]:
    name, spellings, found = language["name"], language["spellings"], []
    for result in _results(language, subject):
        described = _describer(name).describe(result)
        full = _respelled(name, result, spellings.get("pointed", spellings["written"]))
        spoken = spellings.get("spoken")
        analysis = {
            "form": full.form,
            "spoken": _respelled(name, result, spoken).form if spoken else "",
            "phrase": described.phrase if result.known else "",
            "names": described.names,
            "root": described.root or "",
            "lemma": full.lemma or "",
            "gloss": _gloss_of_lemma(result),
            "guess": not result.known,
            "notes": described.notes,
        }
        found.append(analysis)
    return found


def _gloss_of_lemma(result: dpm.Result) -> str:
    """A lemma that a rule has made has no gloss of its own, and the phrase tells what it means."""
    made = result.steps and result.gloss != result.steps[0].gloss
    return "" if made else result.gloss or ""


def tables(language: Json, subject: Json, analysis: int, spelling: str) -> list[Json]:
    result = _results(language, subject)[analysis]
    found = []
    for grid in tables_of(_describer(language["name"]), result, spelling):
        header, rows = grid.even()
        cells = [[cell._asdict() for cell in row] for row in rows]
        found.append(grid._asdict() | {"header": header, "rows": cells})
    return found
