"""What the page asks of dpm. This runs in the browser, and uses only the public API."""

from __future__ import annotations

import functools
import itertools
import json
from collections.abc import Callable
from pathlib import Path

import dpm

_FILE = Path("grammar.mcuf")


@functools.cache
def _hebrew() -> dpm.Grammar:
    return dpm.load("hebrew")


def pieces(text: str) -> list[str]:
    """The whole text, cut so that every second piece is a verb."""
    verbs = [token for token in _hebrew().parse_text(text) if token.results]
    cuts = [0, *(offset for verb in verbs for offset in (verb.start, verb.end)), len(text)]
    return [text[start:end] for start, end in itertools.pairwise(cuts)]


def analyses(word: str) -> list[dict[str, str]]:
    rows = []
    for result in (r for token in _hebrew().parse_text(word) for r in token.results):
        pointed, stressed = _respelled(result, "pointed"), _respelled(result, "stressed")
        forms = {"pointed": pointed.form, "stressed": stressed.form, "lemma": pointed.lemma or ""}
        rows.append(_row(result) | forms)
    return rows


def _respelled(result: dpm.Result, spelling: str) -> dpm.Result:
    forms = _hebrew().generate(result.root, result.category, spelling=spelling)
    same = (f for f in forms if (f.gloss, f.pronunciation) == (result.gloss, result.pronunciation))
    return next(same, result)


def _row(result: dpm.Result) -> dict[str, str]:
    gloss = result.gloss or "(guess)" * (not result.known)
    return {"form": result.form, "root": result.root, "category": result.category, "gloss": gloss}


def conjugation(lemma: str, spelling: str) -> str:
    return _hebrew().paradigm(lemma=lemma, spelling=spelling)._repr_html_()


@functools.lru_cache(1)
def _edited(source: str) -> dpm.Grammar:
    """The search engine answers at once, where the others would compile each edit."""
    _FILE.write_text(source, "utf-8")
    return dpm.load(_FILE, engine="search")


def spellings(source: str) -> tuple[str, ...]:
    return _edited(source).spellings


def paradigm(source: str, root: str, spelling: str) -> str:
    return _edited(source).paradigm(root, spelling=spelling)._repr_html_()


def tableau(source: str, root: str, category: str, spelling: str) -> str:
    return _edited(source).explain(root, category, spelling=spelling)._repr_html_()


def parse(source: str, word: str) -> list[dict[str, str]]:
    return [_row(result) for result in _edited(source).parse(word)]


@functools.lru_cache(1)
def problems(source: str) -> list[dict[str, object]]:
    _FILE.write_text(source, "utf-8")
    return [p._asdict() | {"own": p.file == _FILE.name} for p in dpm.check(_FILE).problems]


_QUESTIONS: list[Callable[..., object]] = [
    *(pieces, analyses, conjugation),
    *(spellings, paradigm, tableau, parse, problems),
]


def answer(request: str) -> str:
    """From a question's name and arguments to its value or error, both as JSON."""
    name, *arguments = json.loads(request)
    question = next(question for question in _QUESTIONS if question.__name__ == name)
    try:
        return json.dumps({"value": question(*arguments)})
    except dpm.DpmError as error:
        return json.dumps({"error": str(error)})
    except KeyboardInterrupt:
        # The interpreter may have been left in the middle of a proof.
        _edited.cache_clear()
        return json.dumps({"error": "Stopped."})
