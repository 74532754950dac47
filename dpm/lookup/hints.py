"""Why a root or a lemma has no forms, and what may have been meant."""

from __future__ import annotations

from collections.abc import Sequence

from dpm.errors import InputError
from dpm.lookup.generation import why_no_form
from dpm.lookup.results import Result
from dpm.lookup.session import Session
from dpm.lookup.settings import Guesses


def lemma_hint(session: Session, word: str) -> str:
    """What to type instead of an inflected form of a listed word, or '' for any other text."""
    try:
        lemmas = list(
            dict.fromkeys(r.lemma for r in session.parse(word, guesses="none") if r.lemma)
        )
    except InputError:
        return ""
    if not lemmas:
        return ""
    if word in lemmas:
        return f"'{word}' is a lemma; try --lemma {word}"
    return f"'{word}' is a form of {', '.join(lemmas)}; try --lemma {lemmas[0]}"


def why_no_forms(session: Session, root: str, cells: int, guesses: Guesses) -> str:
    """Why a root has no form in some cells, and on a second line what may have been meant."""
    resources = session.resources
    box = resources.alphabet.read(root)
    near = ", ".join(map(resources.alphabet.show, resources.lexicon.neighbours(box, cells)[:3]))
    hint = "" if resources.lexicon.within(box) else lemma_hint(session, root)
    hint = hint or (near and f"the lexicon has {near}")
    return f"{why_no_form(resources, box, cells, guesses)}\n{hint}".strip()


def why_no_lemma_forms(session: Session, lemma: str, formula: str, guesses: Guesses) -> str:
    """Why a lemma has no form in a category."""
    if formula and session.generate(lemma=lemma, guesses=guesses):
        return f"the lemma '{lemma}' has no form in '{formula}'"
    roots = "known " * (guesses == "none") + "root"
    return lemma_hint(session, lemma) or f"'{lemma}' is the citation form of no {roots}"


def only_guessed(session: Session, typed: str, results: Sequence[Result]) -> str:
    """A warning where a listed word was taken for an unknown root or lemma, or else ''."""
    hint = "" if any(result.known for result in results) else lemma_hint(session, typed)
    return hint and f"the root {results[0].root} is only a guess. {hint}"
