"""The morphs of a result and their glosses, through every step of its derivation."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from dpm.cells import Cells
from dpm.language.language import Language
from dpm.language.paradigms import Paradigm
from dpm.lookup.cliticized import WordPart, pieces
from dpm.lookup.results import Result, Step, label_of
from dpm.lookup.settings import Guesses
from dpm.morphology.keyboard import decomposed
from dpm.workbench.gloss.cuts import STEM, Cut
from dpm.workbench.gloss.cutter import Cutter
from dpm.workbench.gloss.leipzig import Lines, Morph, Run, lines


class Glossed(NamedTuple):
    """One analysis of a word. A number, and a word that has none, have no `result`."""

    result: Result | None
    lines: Lines

    @property
    def is_unanalysed(self) -> bool:
        return not self.lines.morphs


def unanalysed(word: str) -> Glossed:
    return Glossed(None, lines([Run(STEM, Morph(word, "stem", "?"))])._replace(morphs=()))


def number(digits: str) -> Glossed:
    return Glossed(None, lines([Run(STEM, Morph(digits, "stem", digits))]))


class Glosser:
    def __init__(self, language: Language) -> None:
        self.language = language
        self._cutter = functools.cache(Cutter)
        self._step = functools.lru_cache(1 << 12)(self._cut_step)

    @property
    def has_morphemes(self) -> bool:
        return any(self._cutter(paradigm).has_morphemes for paradigm in self.language.paradigms)

    def analyses(
        self, word: str, spelling: str | None = None, guesses: Guesses = "fallback"
    ) -> Iterator[Glossed]:
        """Each analysis that `parse` gives, in its order. It is glossed only once it is taken."""
        return (self.gloss(r, spelling) for r in self.language.parse(word, spelling, guesses))

    def gloss(self, result: Result, spelling: str | None = None) -> Glossed:
        paradigm, label = self.language.paradigm_of(result), label_of(result)
        cluster = paradigm.profile.clitics.cluster(label.clitics)
        spellings = (spelling,) if spelling else self.language.first.resources.spellings
        with self.language.first.lock:
            cutter = self._cutter(paradigm)
            spelling, proof = cutter.proof_of_word(
                result.root, label.cells, cluster, result.form, spellings
            )
            readings = [(name, decomposed(result.form)) for name in (spelling, *spellings)]
            runs = []
            for place, piece in enumerate(pieces(result.form, cluster, readings)):
                if piece.clitic:
                    runs.append(_clitic(place, piece))
                else:
                    last = cutter.cut(proof, piece.text, label.cells)
                    runs += self._host(result, last, spelling).written(piece.text).runs()
        whole, printed = lines(runs), paradigm.resources.printed
        morphs = tuple(each._replace(text=printed(each.text, spelling)) for each in whole.morphs)
        return Glossed(result, Lines(morphs, printed(whole.segmented, spelling), whole.tokens))

    def _host(self, result: Result, last: Cut, spelling: str) -> Cut:
        """The cut of the first step, and around it that of each later one."""
        stages = [self._step(step, spelling) for step in result.steps]
        stages.append(_Stage(self.language.paradigm_of(result), label_of(result).cells, last))
        words: list[Step | Result] = [*result.steps, result]
        whole = stages[0].cut.of_stem(_meaning(words[0].gloss, words[0].root, stages[0].paradigm))
        for step, stage, word in zip(result.steps, stages[1:], words[1:], strict=True):
            if step.head:
                whole = whole.joined(*self._head(step.head, stage, word.gloss or "", spelling))
            whole = stage.cut.around(whole)
        return whole

    def _cut_step(self, step: Step, spelling: str) -> _Stage:
        paradigm, base, cells = self.language.analyser.base_of(step)
        link = next(
            x for x in self.language.links if x.rule.name == step.rule and x.source is paradigm
        )
        cutter, proof = self._cutter(paradigm), None
        if base is not None:
            listed = paradigm.session.irregular_entries(decomposed(step.form))
            if not any(root == base.root and entry.cells & cells for root, entry in listed):
                proof = cutter.proof_of_stem(base.root, cells, spelling, step.form, link.spelling)
        cut = cutter.cut(proof, step.form, cells, "" if step.head else step.rule)
        if link.rule.new_lemma and not step.head and not any(m.labels for m in cut.morphs):
            # Nothing else would show that this is another word.
            cut = cut._replace(morphs=[Morph("", "stem", "", (step.rule.upper(),))])
        return _Stage(paradigm, cells, cut)

    def _head(self, head: str, stage: _Stage, gloss: str, spelling: str) -> tuple[Morph, str]:
        """The second stem of a compound with some gloss, and its text in the compound's cells."""
        paradigm, cells, _ = stage
        root, cutter = paradigm.resources.alphabet.read(head), self._cutter(paradigm)
        entries = [
            k for k in self.language.analyser.deriver.listed(paradigm, root) if k.cells & cells
        ]
        own = next((k.gloss for k in entries if k.gloss and gloss.endswith(k.gloss)), None)
        proof = cutter.proof_of_stem(root, cells, spelling, "", spelling)
        letters = cutter.cut(proof, head.replace(".", ""), cells).letters
        text = "".join(letter.text for letter in letters if letter.owner == STEM)
        return Morph("", "stem", _meaning(own, head, paradigm)), text


class _Stage(NamedTuple):
    """One step of a derivation, or the word itself."""

    paradigm: Paradigm
    cells: Cells
    cut: Cut


def _meaning(gloss: str | None, root: str, paradigm: Paradigm) -> str:
    """The first sense of the entry. Without one, the root stands for it."""
    sense = re.split(r"[,;]|\s\(", gloss or "")[0].strip()
    return sense or (root if paradigm.plain else "√" + root.replace(".", ""))


def _clitic(place: int, piece: WordPart) -> Run:
    assert piece.clitic is not None
    gloss = piece.clitic.gloss
    meaning, labels = ("", (gloss,)) if gloss.isupper() else (gloss, ())
    return Run(STEM - 1 - place, Morph(piece.text, "clitic", meaning, labels))
