"""Warnings of contexts that also fit where the word has ended."""

from __future__ import annotations

from collections.abc import Iterator

from dpm.errors import Diagnostic
from dpm.mcuf.nodes import follow
from dpm.morphology.model import WordModel
from dpm.morphology.words import Candidate, Word
from dpm.workbench.proofs.derivations import Derivation
from dpm.workbench.proofs.edges import REACH, Edges, Leaning

# After so many kinds of edge, those that differ only in their cells count as one.
_MANY = 500


class EdgeContexts:
    """Looks at the candidates of a survey, and tries each kind of edge once."""

    def __init__(self, model: WordModel) -> None:
        self._model, self._edges = model, Edges(model)
        layers = {layer for layers in model.layers.values() for layer in layers}
        self._layers = [layer for layer in layers if layer.relation.clauses]
        self._tried: set[object] = set()
        self._found: set[Leaning] = set()

    def look(self, word: Word, candidate: Candidate) -> None:
        model, edges, positions = self._model, self._edges, candidate.positions
        beyond = edges.segments_beyond(positions)
        if beyond and self._is_new(tuple((side, node[0]) for side, node in beyond.items())):
            proof = Derivation(model, word.box, word.cells, candidate.proof.clauses())
            self._found.update(edges.in_proof(proof, len(positions)))
        if not self._layers:
            return
        roles = [follow(position, model.self_) for position in positions]
        segments = map(word.segment, positions)
        kinds = [(r and r[0], s and s[0]) for r, s in zip(roles, segments, strict=True)]
        cells = word.cells if len(self._tried) < _MANY else None
        indices = range(len(positions))
        for inwards in (indices, indices[::-1]):
            for distance, index in enumerate(inwards[:REACH]):
                around = (kinds[i] for i in inwards[: distance + 2])
                if self._is_new((inwards.step, distance, cells, *around)):
                    for layer in self._layers:
                        found = edges.in_spelling(word, positions, index, layer, candidate.waiting)
                        self._found.update(found)

    def _is_new(self, key: object) -> bool:
        new = key not in self._tried
        self._tried.add(key)
        return new

    def warnings(self) -> Iterator[Diagnostic]:
        nearest = {(one.place, one.side): one for one in sorted(self._found, reverse=True)}
        for leaning in nearest.values():
            line = self._model.program.report.source_line(leaning.place)
            hint = leaning.remedy(self._model)
            yield Diagnostic(leaning.place, leaning.cause(), hint, "warning", line)
