"""Why a root or a lemma has no forms, and what may have been meant."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from dpm.cells import Cells
from dpm.errors import InputError
from dpm.lookup.generation import why_no_form
from dpm.lookup.resources import Resources
from dpm.lookup.results import Result, label_of
from dpm.lookup.session import Session
from dpm.lookup.settings import Guesses
from dpm.morphology.irregular import Irregular
from dpm.morphology.keyboard import composed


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


def _meant(session: Session, typed: str) -> str:
    """What to type instead of a root that is not listed, or ''."""
    alphabet = session.resources.alphabet
    if other := alphabet.without_signs(typed):
        return (
            f"'{typed}' has a space or dash as a segment; without it, write {alphabet.show(other)}"
        )
    return lemma_hint(session, typed)


def why_no_forms(session: Session, root: str, cells: Cells, guesses: Guesses) -> str:
    """Why a root has no form in some cells, and on a second line what may have been meant."""
    resources = session.resources
    box = resources.alphabet.read(root)
    near = ", ".join(map(resources.alphabet.show, resources.lexicon.neighbours(box, cells)[:3]))
    hint = "" if resources.lexicon.within(box) else _meant(session, root)
    hint = hint or (near and f"the lexicon has {near}")
    return f"{why_no_form(resources, box, cells, guesses)}\n{hint}".strip()


def why_no_lemma_forms(session: Session, lemma: str, formula: str, guesses: Guesses) -> str:
    """Why a lemma has no form in a category."""
    if formula and any(session.forms(lemma=lemma, guesses=guesses)):
        return f"the lemma '{lemma}' has no form in '{formula}'"
    roots = "known root" if guesses == "none" else "root"
    return lemma_hint(session, lemma) or f"'{lemma}' is the citation form of no {roots}"


def remark_on(session: Session, typed: str, results: Sequence[Result], spelling: str | None) -> str:
    """Why generated forms may not be the ones wanted, or else ''."""
    return only_guessed(session, typed, results) or not_given(session, results, spelling)


def only_guessed(session: Session, typed: str, results: Sequence[Result]) -> str:
    """A warning where a listed word was taken for an unknown root or lemma, or else ''."""
    hint = "" if any(result.known for result in results) else _meant(session, typed)
    return hint and f"the root {results[0].root} is only a guess. {hint}"


def irregular_behind(resources: Resources, result: Result) -> Irregular | None:
    """The irregular form that a result gives, if it is one."""
    if not (result.known and resources.lexicon.irregular):
        return None
    root, label = resources.alphabet.read(result.root), label_of(result)
    cluster = resources.profile.clitics.cluster(label.clitics)
    for form in resources.lexicon.irregular.get(root, ()):
        if form.entry.cells & label.cells and form.entry.gloss == result.gloss:
            sound = resources.irregular.text(root, form, resources.default)
            if composed(cluster.attach(sound, resources.default)) == composed(result.pronunciation):
                return form
    return None


def not_given(session: Session, results: Iterable[Result], spelling: str | None) -> str:
    """A warning where an irregular form has no text in the spelling that was asked for, or ''."""
    resources, name = session.resources, session.resources.spelling(spelling)
    for result in results:
        form = irregular_behind(resources, result)
        if form and name not in resources.irregular.texts(
            resources.alphabet.read(result.root), form
        ):
            return (
                f"{form.place[0]}:{form.place[1]}: warning: the irregular form '{result.form}' is "
                f"not given in {name}, so it stands as written; add {name}=TEXT"
            )
    return ""
