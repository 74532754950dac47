"""For a word of any root: what it is, or else to what it loses, or else what it misses."""

from __future__ import annotations

import difflib
import itertools
from contextlib import closing, suppress

from dpm.errors import InputError, LimitError
from dpm.lookup.hints import irregular_behind
from dpm.lookup.results import Result, label_of
from dpm.lookup.session import Session
from dpm.morphology.keyboard import composed
from dpm.morphology.regions import LONGEST_CLOSED, Box, roots_in
from dpm.morphology.words import Word
from dpm.workbench.explain.cell import FEW, Explainer, Style, keyed
from dpm.workbench.explain.nearest_miss.faults import CLASH, WRONG_CELL
from dpm.workbench.explain.nearest_miss.finder import Finder, Miss, nearest
from dpm.workbench.explain.nearest_miss.targets import Target
from dpm.workbench.proofs.candidates import Field
from dpm.workbench.render.pages import Block, Line

_LIKELY_ROOTS = 16

# Listed roots, each with the readings of the word that resemble it.
Likely = list[tuple[Box, list[Target]]]


def is_word(session: Session, subject: str) -> bool:
    """Dots make a root, unless words have them too and no root is printed so."""
    if "." not in subject or all("." not in own for own in session.parser.characters.values()):
        return "." not in subject
    alphabet = session.resources.alphabet
    with suppress(InputError):
        return alphabet.show(alphabet.read(subject)) != composed(subject)
    return True


class Inquiry:
    def __init__(self, session: Session, style: Style, word: str) -> None:
        self._resources, self._model, self._style = session.resources, session.source.model, style
        self._explainer = Explainer(session, style)
        self._listing, self._finder = self._explainer.listing, self._explainer.finder
        self._results, self._typed = session.parse(word), self._explainer.typed(word)
        self._targets = self._explainer.targets(word)

    def blocks(self) -> list[Block]:
        results, typed, tell = self._results, self._typed, self._explainer.tell
        if results and results[0].known:
            return keyed([self._analyses(), *self._tableaux()])
        likely = self._likely()
        verdict = self._listed_verdict(likely)
        if results and verdict:
            return keyed([self._analyses(), *verdict])
        if results:
            # A guess may be a misspelling of a listed word.
            misses = [m for m in self._listed_misses(likely) if m.cost <= WRONG_CELL]
            return keyed([self._analyses(), *(tell(misses, True) if misses else self._tableaux())])
        if verdict := verdict or self._open_verdict():
            return keyed(verdict)
        misses = self._listed_misses(likely)
        if not misses or misses[0].cost >= 2 * CLASH:
            misses = nearest([*misses, *self._open_misses()])
        opening = [Line(f"*{typed} is no candidate of any root."), *self._as_root()]
        return [opening, *tell(misses, True)]

    def _as_root(self) -> list[Line]:
        """A hint for those who meant an undotted root."""
        try:
            box = self._resources.alphabet.read(self._typed)
        except (InputError, LimitError):
            return []
        with closing(Word(self._model, box, self._model.cells).proofs()) as proofs:
            if next(proofs, None) is None:
                return []
        return [Line(f"If the root is meant, write it as {self._resources.alphabet.show(box)}")]

    def _analyses(self) -> list[Line]:
        return analyses(self._typed, self._results, self._style.most)

    def _tableaux(self) -> list[Block]:
        printed = (t.spelling for t in self._targets if t.spelling in self._resources.spellings)
        spelling = self._style.spelling or next(printed, self._resources.default)
        field = Field(self._model, spelling)
        blocks: list[Block] = []
        for result in self._results[: min(FEW, self._style.most)]:
            root = next(roots_in(self._resources.alphabet.read(result.root)))
            cells = label_of(result).cells
            if form := irregular_behind(self._resources, result):
                blocks.append(self._explainer.irregular(root, form, cells, spelling))
            else:
                blocks += self._explainer.blocks(field.competitions(root, cells)[0])
        return blocks

    def _likely(self) -> Likely:
        scores: dict[Box, dict[int, list[Target]]] = {}
        for target in self._targets:
            for hidden, root in self._listing.resembling(target):
                scores.setdefault(root, {}).setdefault(hidden, []).append(target)
        roots = sorted(scores, key=lambda root: (min(scores[root]), -len(root)))
        return [(root, scores[root][min(scores[root])]) for root in roots[:_LIKELY_ROOTS]]

    def _listed_verdict(self, likely: Likely) -> list[Block]:
        """How the word fares with a listed root, in a cell that is listed if there is one."""
        unlisted = []
        for root, targets in likely:
            for target in targets[:2]:
                held = self._explainer.held(root, self._model.cells, target)
                allowed, blocked = self._listing.allowed(root), self._listing.blocked(root)
                if listed := held & allowed or held & blocked:
                    return self._explainer.verdict(root, listed, self._typed, target)
                if held:
                    unlisted.append((root, held, self._typed, target))
        return self._explainer.verdict(*unlisted[0]) if unlisted else []

    def _listed_misses(self, likely: Likely) -> list[Miss]:
        """The misses in the cells whose forms are most like the word."""
        scored = []
        for root, (target, *_) in likely:
            likeness, allowed = difflib.SequenceMatcher(b=target.text), self._listing.allowed(root)
            for texts, cells, _ in self._resources.engine.generate(
                root, allowed, (target.spelling,)
            ):
                likeness.set_seq1(texts[0])
                scored.append((-likeness.ratio(), root, cells, target))
        scored.sort(key=lambda item: item[0])
        misses: list[Miss] = []
        for _, root, cells, target in scored[: 2 * FEW]:
            misses += self._explainer.unlike(root, cells, [target])[1]
            misses += self._finder.forced(root, cells, target, 1)
        return nearest(misses)

    def _boxes(self, target: Target) -> list[Box]:
        longest = min(max(LONGEST_CLOSED, len(target.text)), self._model.limits.root_length)
        return [(self._model.any_letter,) * length for length in range(1, longest + 1)]

    def _open_verdict(self) -> list[Block]:
        for target in self._targets:
            for box in self._boxes(target):
                with closing(self._finder.exact(box, self._model.cells, target)) as attempts:
                    found = next(attempts, None)
                if found:
                    return self._explainer.verdict(found.root, found.cells, self._typed, target)
        return []

    def _open_misses(self) -> list[Miss]:
        cells, target = self._model.cells, self._targets[0]
        boxes = self._boxes(target)
        misses = [miss for box in boxes for miss in self._finder.forced(box, cells, target, 1)]
        if all(miss.cost > CLASH for miss in misses):
            edited = Finder(self._model).edited(boxes, cells, target)
            misses += itertools.islice(edited, 4 * FEW)
        return misses


def analyses(typed: str, results: list[Result], most: int) -> list[Line]:
    """What a word is, as far as `most` lines reach."""
    opening = "is:" if results[0].known else "has no known root. As a guess it is:"
    lines = [Line(f"{typed} {opening}"), *(Line(_analysis(r), 1) for r in results[:most])]
    if results[most:]:
        lines.append(Line(f"and {len(results) - most} more; raise --max to see all", 1))
    return lines


def _analysis(result: Result) -> str:
    gloss = f" '{result.gloss}'" if result.gloss else ""
    sound = f", pronounced {result.pronunciation}" if result.pronunciation != result.form else ""
    return f"{result.root} in {result.category}{gloss}{sound}"
