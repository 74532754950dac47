"""The morphs of a form in one paradigm, with their labels. The interpreter finds them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dpm.cells import Cells, first_alone
from dpm.language.paradigms import Paradigm
from dpm.morphology.clitics.attachment import Cluster
from dpm.morphology.describe import labels_of
from dpm.morphology.keyboard import composed, decomposed
from dpm.morphology.morphemes import Morpheme
from dpm.morphology.regions import Box, roots_in
from dpm.workbench.gloss.cuts import STEM, Cut, Letter, letters_of
from dpm.workbench.gloss.leipzig import Morph
from dpm.workbench.gloss.segmentation import Segmentation, Segmenter

# The roots that a guess leaves open all have its form, in the spelling that it was read in.
_MOST_ROOTS = 64


class Tag(NamedTuple):
    """A label, and the cells that have it."""

    text: str
    cells: Cells


class Cutter:
    def __init__(self, paradigm: Paradigm) -> None:
        session, self._resources = paradigm.session, paradigm.resources
        # The oracle's own model raises if the file has changed since it was compiled.
        self._model = model = (session.build or session.source).model
        self._segmenter = None if paradigm.plain else Segmenter(model)
        self._tags = self._declared_tags() if model.gloss_relations else self._plain_tags()
        self.has_morphemes = bool(model.morphemes or model.gloss_relations)

    def _declared_tags(self) -> list[Tag]:
        model = self._model
        found = labels_of(model, model.gloss_relations, model.cat.range)
        return [Tag(composed(text), mask) for text, mask in found]

    def _plain_tags(self) -> list[Tag]:
        """The names of the types that are no lexical classes, and that no other implies."""
        categories = self._resources.categories
        unsaid = {*categories.scheme.classes, *categories.scheme.variants}
        unsaid |= {parent for name, parent in categories.parents.items() if name not in unsaid}
        unsaid |= {*categories.parts_of_speech}
        return [Tag(n.upper(), categories.masks[n]) for n in categories.parents if n not in unsaid]

    def proof_of_word(
        self, root: str, cells: Cells, cluster: Cluster, word: str, spellings: Sequence[str]
    ) -> tuple[str, Segmentation | None]:
        """The spelling of a word, and the proof of its host. A listed form has no proof."""
        form, resources = decomposed(word), self._resources
        likely = [n for n in spellings if resources.lexicon.characters[n].issuperset(form)]
        roots = roots_in(resources.alphabet.read(root)) if self._segmenter else iter(())
        for box, spelling in itertools.product(itertools.islice(roots, _MOST_ROOTS), likely):
            for (host,), won, _ in list(resources.engine.generate(box, cells, (spelling,))):
                if cluster.attach(host, spelling) == form:
                    for found in self._proofs(box, won, spelling, host):
                        return spelling, found
        return (likely or spellings)[0], None

    def proof_of_stem(
        self, root: Box, cells: Cells, spelling: str, form: str, read_in: str
    ) -> Segmentation | None:
        """That of the winner that is `form` in `read_in`. A loose reading gets the first winner."""
        winners = list(self._resources.engine.generate(root, cells, (spelling, read_in)))
        winners.sort(key=lambda winner: decomposed(winner[0][1]) != decomposed(form))
        proofs = (
            p for texts, won, _ in winners for p in self._proofs(root, won, spelling, texts[0])
        )
        return next(proofs, None)

    def _proofs(self, root: Box, cells: Cells, spelling: str, text: str) -> Iterator[Segmentation]:
        """The engine has named the winning text, so that only its own proofs are sought."""
        assert self._segmenter is not None
        matcher = self._segmenter.matcher(text, self._resources.profile.texts[spelling])
        for found in self._segmenter.winners(root, cells, spelling, matcher):
            if decomposed("".join(found.texts)) == decomposed(text):
                yield found

    def cut(self, found: Segmentation | None, text: str, cells: Cells, rule: str = "") -> Cut:
        """Without a proof the text is one morph. An affix with no label is named after `rule`."""
        tags = [tag for tag in self._tags if not cells & ~tag.cells]
        if found is None:
            return Cut(letters_of([Letter(text)]), [Morph("", "stem", "", _texts(tags))])
        numbers = [STEM if call is None else call.number + 1 for call in found.owners]
        letters = letters_of(map(Letter, found.texts, numbers, found.peaks))
        calls = {call.number + 1: call.morpheme for call in found.owners if call}
        # A morph that is only a mark has gone to its letter, and so counts as one with no text.
        heard = list(dict.fromkeys([STEM, *(letter.owner for letter in letters)]))
        affixes, left = [], tags
        for morpheme in (calls[number] for number in heard[1:]):
            own = self._expressed(morpheme, found.cells, tags)
            left = [tag for tag in left if tag not in own]
            labels = (*morpheme.labels, *_texts(own)) or ((rule or morpheme.name).upper(),)
            affixes.append(Morph("", "copy" if morpheme.copies else "affix", "", labels))
        letters = [letter._replace(owner=heard.index(letter.owner)) for letter in letters]
        # The outermost affix is the last suffix, or failing that the first prefix.
        head = letters[-1].owner if letters else STEM
        if head == STEM and affixes:
            head = STEM + 1
        return Cut(letters, [Morph("", "stem", "", _texts(left)), *affixes], head)

    def _expressed(self, morpheme: Morpheme, cells: Cells, tags: Sequence[Tag]) -> list[Tag]:
        """Those of a result's tags that a morpheme has. Failing any, those of its first cell."""
        cell = first_alone(cells)
        named = [t for m in morpheme.meanings if m.where & cell for t in m.types]
        own = [t for t in self._tags if t.cells & cell and any(not t.cells & ~n for n in named)]
        return [tag for tag in own if tag in tags] or own


def _texts(tags: Sequence[Tag]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(tag.text for tag in tags))
