"""The morphs of a result and their glosses. The interpreter finds them, so no lookup pays."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dpm.cells import first_alone
from dpm.lookup.cliticized import Piece, pieces
from dpm.lookup.results import Result, label_of
from dpm.lookup.session import Session
from dpm.lookup.settings import Guesses
from dpm.morphology.clitics.attachment import Cluster
from dpm.morphology.describe import labels_of
from dpm.morphology.keyboard import composed, decomposed
from dpm.morphology.morphemes import Morpheme
from dpm.morphology.regions import Box, roots_in
from dpm.workbench.gloss.leipzig import GlossPart, Lines, Morph, Run, lines
from dpm.workbench.gloss.segmentation import Occurrence, Segmentation, Segmenter

# A label's text, and the cells that have it.
Tag = tuple[str, int]

_STEM = -1
# The roots that a guess leaves open all have its form, in the spelling that it was read in.
_MOST_ROOTS = 64


class Glossed(NamedTuple):
    """One analysis of a word. A word that has none has no `result`."""

    result: Result | None
    lines: Lines


def unanalysed(word: str) -> Glossed:
    return Glossed(None, Lines((), word, (GlossPart("?"),)))


class Glosser:
    def __init__(self, session: Session) -> None:
        self._session, self._resources = session, session.resources
        # The oracle's own model raises if the file has changed since it was compiled.
        self._model = (session.build or session.source).model
        self._segmenter = Segmenter(self._model)
        self._tags = self._declared_tags() if self._model.gloss_relations else self._plain_tags()
        self._lock = session.lock

    @property
    def has_morphemes(self) -> bool:
        return bool(self._model.morphemes or self._model.gloss_relations)

    def _declared_tags(self) -> list[Tag]:
        model = self._model
        found = labels_of(model, model.gloss_relations, model.cat.range)
        return [(composed(text), mask) for text, mask in found]

    def _plain_tags(self) -> list[Tag]:
        """The names of the types that are no lexical classes, and that no other implies."""
        categories = self._resources.categories
        unsaid = {*categories.scheme.classes, *categories.scheme.variants}
        unsaid |= {parent for name, parent in categories.parents.items() if name not in unsaid}
        return [(n.upper(), categories.masks[n]) for n in categories.parents if n not in unsaid]

    def analyses(
        self, word: str, spelling: str | None = None, guesses: Guesses = "fallback"
    ) -> Iterator[Glossed]:
        """Each analysis that `parse` gives, in its order. It is glossed only once it is taken."""
        return (self.gloss(r, spelling) for r in self._session.parse(word, spelling, guesses))

    def gloss(self, result: Result, spelling: str | None = None) -> Glossed:
        cluster = self._resources.profile.clitics.cluster(label_of(result).clitics)
        spellings = (spelling,) if spelling else self._resources.spellings
        with self._lock:
            spelling, found = self._winner(result, cluster, spellings)
        readings = [(name, decomposed(result.form)) for name in (spelling, *spellings)]
        runs = []
        for number, piece in enumerate(pieces(result.form, cluster, readings)):
            runs += [_clitic(number, piece)] if piece.clitic else self._host(result, piece, found)
        whole, printed = lines(runs), self._resources.printed
        morphs = tuple(each._replace(text=printed(each.text, spelling)) for each in whole.morphs)
        return Glossed(result, Lines(morphs, printed(whole.segmented, spelling), whole.tokens))

    def _winner(
        self, result: Result, cluster: Cluster, spellings: Sequence[str]
    ) -> tuple[str, Segmentation | None]:
        """The proof of a result's host. An irregular form has none."""
        form, cells = decomposed(result.form), label_of(result).cells
        characters = self._resources.lexicon.characters
        likely = [name for name in spellings if characters[name].issuperset(form)]
        roots = roots_in(self._resources.alphabet.read(result.root))
        for root, spelling in itertools.product(itertools.islice(roots, _MOST_ROOTS), likely):
            for found in self._segmentations(root, cells, spelling, cluster, form):
                if cluster.attach("".join(found.texts), spelling) == form:
                    return spelling, found
        return spellings[0], None

    def _segmentations(
        self, root: Box, cells: int, spelling: str, cluster: Cluster, form: str
    ) -> Iterator[Segmentation]:
        """The engine names the winning hosts, so that only their own proofs are sought."""
        segmenter, possible = self._segmenter, self._resources.profile.texts[spelling]
        for (host,), won, _ in list(self._resources.engine.generate(root, cells, (spelling,))):
            if cluster.attach(host, spelling) == form:
                yield from segmenter.winners(root, won, spelling, segmenter.matcher(host, possible))

    def _host(self, result: Result, piece: Piece, found: Segmentation | None) -> list[Run]:
        cells = label_of(result).cells
        tags = [tag for tag in self._tags if not cells & ~tag[1]]
        if found is None:
            return [Run(_STEM, _stem(result, tags)._replace(text=piece.text))]
        texts = _attached_marks(_as_written(found.texts, decomposed(piece.text)))
        heard = [row for row in zip(found.owners, texts, found.peaks, strict=True) if row[1]]
        morphs: dict[int, Morph] = {}
        left = list(tags)
        for call, _, _ in heard:
            if call and call.number not in morphs:
                own = self._expressed(call.morpheme, found.cells, tags)
                left = [tag for tag in left if tag not in own]
                morphs[call.number] = _affix(call.morpheme, own)
        morphs[_STEM] = _stem(result, left)
        runs = []
        for owner, group in itertools.groupby(heard, lambda row: _number(row[0])):
            _, parts, peaks = zip(*group, strict=True)
            runs.append(Run(owner, morphs[owner]._replace(text="".join(parts)), any(peaks)))
        if all(run.owner != _STEM for run in runs):
            runs.append(Run(_STEM, morphs[_STEM]._replace(text="∅")))
        return runs

    def _expressed(self, morpheme: Morpheme, cells: int, tags: Sequence[Tag]) -> list[Tag]:
        """Those of a result's tags that a morpheme has. Failing any, those of its first cell."""
        cell = first_alone(cells)
        named = [t for m in morpheme.meanings if m.where & cell for t in m.types]
        own = [t for t in self._tags if t[1] & cell and any(not t[1] & ~n for n in named)]
        return [tag for tag in own if tag in tags] or own


def _number(call: Occurrence | None) -> int:
    return call.number if call else _STEM


def _texts(tags: Sequence[Tag]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for text, _ in tags))


def _affix(morpheme: Morpheme, tags: Sequence[Tag]) -> Morph:
    labels = (*morpheme.labels, *_texts(tags)) or (morpheme.name.upper(),)
    return Morph("", "copy" if morpheme.copies else "affix", "", labels)


def _stem(result: Result, tags: Sequence[Tag]) -> Morph:
    """Its meaning is the first sense of the entry. Without one, the root stands for it."""
    sense = re.split(r"[,;]|\s\(", result.gloss or "")[0].strip()
    return Morph("", "stem", sense or "√" + result.root.replace(".", ""), _texts(tags))


def _clitic(number: int, piece: Piece) -> Run:
    assert piece.clitic is not None
    gloss = piece.clitic.gloss
    meaning, labels = ("", (gloss,)) if gloss.isupper() else (gloss, ())
    return Run(_STEM - 1 - number, Morph(piece.text, "clitic", meaning, labels))


def _as_written(texts: Sequence[str], host: str) -> list[str]:
    """The texts of a host's positions, of which a clitic may have changed the first or last."""
    if decomposed("".join(texts)) == host:
        return list(texts)
    start, end = 0, len(texts)
    while end > 1 and host.endswith(texts[end - 1]):
        end, host = end - 1, host.removesuffix(texts[end - 1])
    while start < end - 1 and host.startswith(texts[start]):
        start, host = start + 1, host.removeprefix(texts[start])
    return [*texts[:start], host, *[""] * (end - start - 1), *texts[end:]]


def _attached_marks(texts: Sequence[str]) -> list[str]:
    """A mark goes with its letter, even where that is in another morph."""
    moved, last = list(texts), None
    for index, text in enumerate(texts):
        marks = "".join(itertools.takewhile(lambda c: unicodedata.category(c) == "Mn", text))
        if last is not None:
            moved[last], moved[index] = moved[last] + marks, text[len(marks) :]
        last = index if moved[index] else last
    return moved
