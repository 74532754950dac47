"""Why a form wins, why another does not, and what a word is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dpm.bits import union
from dpm.engines.grammar import Grammar
from dpm.engines.results import Result
from dpm.morphology.analysis import LONGEST_CLOSED
from dpm.morphology.regions import Box, roots_in
from dpm.morphology.typed import composed, visible
from dpm.workbench.candidates import Candidate, Competition, Field
from dpm.workbench.citations import Citations
from dpm.workbench.faults import CLASH, WRONG_CELL
from dpm.workbench.grids import Grid
from dpm.workbench.listing import Listing
from dpm.workbench.misses import MOST_FAULTS, Finder, Miss, nearest
from dpm.workbench.prose import Block, Line, proof_tree, tell_miss
from dpm.workbench.tableaux import KEY, defeat, tableau
from dpm.workbench.targets import Target

# How many misses, analyses and likely roots an explanation goes into.
_FEW = 3


class Style(NamedTuple):
    """The spelling of tableaux, their most rows, and whether to add proofs."""

    spelling: str | None = None
    most: int = 20
    proof: bool = False


class Explainer:
    def __init__(self, grammar: Grammar, style: Style) -> None:
        self._grammar, self._language, self._style = grammar, grammar._language, style
        self._model = grammar._source.model
        self._spelling = self._language.spelling(style.spelling)
        self._listing, self._finder = Listing(grammar), Finder(self._model)
        self._citations = Citations(self._model.program)

    def cell(self, root: str, category: str, form: str | None = None) -> list[Block]:
        """The tableaux of a root in a category, or with `form` why that form wins or does not."""
        box, cells = self._language.alphabet.read(root), self._language.categories.read(category)
        roots = self._language.lexicon.within(box) or self._language.roots(box)
        if form is None:
            return _keyed([block for one in roots for block in self._forms(one, cells)])
        targets = self._targets(form)
        blocks = [b for one in roots for b in self._why_not(one, cells, visible(form), targets)]
        return _keyed(blocks)

    def word(self, word: str) -> list[Block]:
        """What a word is, or else to what it loses, or else what it misses."""
        results, typed = self._grammar.parse(word), visible(word)
        if results and results[0].known:
            return _keyed(self._analyses(typed, results))
        targets = self._targets(word)
        likely = self._likely(targets)
        blocks = self._analyses(typed, results) if results else []
        verdicts = self._listed_verdicts(typed, likely)
        if results and verdicts:
            return _keyed([blocks[0], *verdicts])
        if results:
            misses = [m for m in self._listed_misses(likely) if m.cost < 2 * CLASH]
            note = [Line(f"No listed root has {typed} as a candidate.")]
            return _keyed([blocks[0], note, *self._misses(misses, True)] if misses else blocks)
        verdicts = verdicts or self._open_verdicts(typed, targets)
        if verdicts:
            return _keyed(verdicts)
        misses = self._listed_misses(likely)
        if not misses or misses[0].cost >= 2 * CLASH:
            misses = nearest([*misses, *self._open_misses(targets[0])])
        return [[Line(f"*{typed} is no candidate of any root.")], *self._misses(misses, True)]

    def _targets(self, text: str) -> list[Target]:
        texts = self._language.profile.texts
        readings = self._grammar._parser.readings(text)
        readings.sort(key=lambda reading: reading[0] != self._style.spelling)
        return [Target(name, reading, texts[name]) for name, reading in readings]

    def _subject(self, root: Box, cells: int, short: bool = True) -> str:
        return f"{self._language.alphabet.show(root)} in {self._listing.name(root, cells, short)}"

    def _tableau(self, competition: Competition, keep: Sequence[Candidate] = ()) -> list[Block]:
        root, cells, categories = competition.root, competition.cells, self._language.categories
        title = self._subject(root, cells, short=False)
        variants = [n for n in categories.scheme.variants if not cells & ~categories.masks[n]]
        title += "".join(f", variant {name}" for name in variants)
        title += "".join(f" '{gloss}'" for gloss in self._listing.glosses(root, cells))
        blocks: list[Block] = [
            tableau(competition, title, self._model.ranking, self._style.most, keep)
        ]
        for candidate in (keep or competition.winners) if self._style.proof else ():
            proof = competition.proofs[candidate]
            blocks.append(proof_tree(self._model, root, cells, candidate, proof))
        return blocks

    def _forms(self, root: Box, asked: int) -> list[Block]:
        categories, cells = self._language.categories, asked & self._listing.allowed(root)
        if not cells:
            opening = f"The lexicon gives no form to {self._subject(root, asked)}."
            return [[Line(opening), Line(self._listing.objection(root))]]
        competitions = Field(self._model, self._spelling).competitions(root, cells)
        blocks = [block for competition in competitions for block in self._tableau(competition)]
        filled = union(map(categories.meet, categories.cubes(union(c.cells for c in competitions))))
        empty = cells & ~filled & ~categories.scheme.gaps
        if competitions and empty:
            blocks.append([Line(f"There is no candidate for {self._subject(root, empty)}.")])
        elif not competitions:
            blocks.append([Line(f"There is no candidate for {self._subject(root, cells)}.")])
            blocks += self._misses(self._search(root, empty, None, [])) if empty else [self._gap()]
        return blocks

    def _gap(self) -> list[Line]:
        places = (call.place for call in self._model.program.directives["gaps"])
        return [Line(f"That is a gap, declared at {', '.join(f'{p[0]}:{p[1]}' for p in places)}.")]

    def _why_not(self, root: Box, asked: int, typed: str, targets: list[Target]) -> list[Block]:
        everywhere, cells = self._language.categories.all, asked & self._listing.allowed(root)
        held = {i: self._held(root, everywhere, target) for i, target in enumerate(targets)}
        for wanted in (cells, asked):
            for index, found in held.items():
                if found & wanted:
                    return self._verdict(root, found & wanted, typed, targets[index])
        lines = [Line(f"*{typed} is no candidate for {self._subject(root, asked)}.")]
        if elsewhere := union(held.values()):
            elsewhere = elsewhere & self._listing.allowed(root) or elsewhere
            lines.append(Line(f"It is one in {self._listing.name(root, elsewhere, short=True)}."))
        if not cells:
            lines.append(Line(f"Besides, {self._listing.objection(root)}"))
        if not asked & ~self._language.categories.scheme.gaps:
            return [lines + self._gap()]
        unlike = self._unlike(root, cells or asked, targets)
        target = unlike[0] if unlike else targets[0]
        misses = self._search(root, cells or asked, target, unlike[1] if unlike else [])
        return [lines, *self._misses(misses)]

    def _held(self, root: Box, cells: int, target: Target) -> int:
        return union(attempt.cells for attempt in self._finder.exact(root, cells, target))

    def _unlike(
        self, root: Box, cells: int, targets: list[Target]
    ) -> tuple[Target, list[Miss]] | None:
        """The reading that is nearest to a true candidate, with that miss."""
        fields: dict[str, list[Competition]] = {}
        found = []
        for target in targets:
            if target.spelling not in fields:
                field = Field(self._model, target.spelling)
                fields[target.spelling] = field.competitions(root, cells)
            if misses := self._finder.unlike(fields[target.spelling], target):
                found.append((target, misses))
        return min(found, key=lambda item: item[1][0].cost, default=None)

    def _search(self, box: Box, cells: int, target: Target | None, known: list[Miss]) -> list[Miss]:
        """Force more clauses for as long as that may come nearer."""
        for faults in range(1, MOST_FAULTS + 1):
            if not known or min(miss.cost for miss in known) > faults * CLASH or faults == 1:
                known = known + self._finder.forced(box, cells, target, faults)
        return nearest(known)

    def _verdict(self, root: Box, cells: int, typed: str, target: Target) -> list[Block]:
        """How a form fares where it is a candidate. Where it wins somewhere, only that counts."""
        contested = []
        for competition in Field(self._model, target.spelling).competitions(root, cells):
            same = [c for c in competition.proofs if c.form == composed(target.text)]
            contested += [(competition, candidate) for candidate in same[:1]]
        won = [pair for pair in contested if pair[1] in pair[0].winners]
        blocks: list[Block] = []
        for competition, candidate in (won or contested)[:_FEW]:
            subject, winner = self._subject(root, competition.cells), competition.winners[0]
            barred = not competition.cells & self._listing.allowed(root)
            if not won:
                reason = defeat(candidate, winner, self._model.ranking)[1]
                verdict = f"is a candidate for {subject}, but loses to {winner.form}: it {reason}."
            else:
                verdict = f"would win for {subject}, but for the lexicon." * barred
                verdict = verdict or f"wins for {subject}."
            lines = [Line(f"{'*' * (barred or not won)}{typed} {verdict}")]
            if barred:
                lines.append(Line("Besides, " * (not won) + self._listing.objection(root)))
            blocks += [lines, *self._tableau(competition, [candidate])]
        return blocks

    def _misses(self, misses: list[Miss], named: bool = False) -> list[Block]:
        blocks: list[Block] = []
        for miss in misses[:_FEW]:
            heading = "Another miss" if blocks else "Nearest miss"
            if named:
                heading += f", for {self._subject(miss.attempt.root, miss.attempt.cells)}"
            blocks.append(tell_miss(miss, heading, self._citations))
        if not misses:
            hint = "does any clause take a root of this length?"
            hint = "`dpm explain ROOT CATEGORY --form WORD` searches further." if named else hint
            blocks.append([Line(f"No proof comes near; {hint}")])
        if self._finder.cut_short and not (misses and misses[0].cost <= WRONG_CELL):
            blocks.append([Line("The search was cut short, so a nearer miss may exist.")])
        return blocks

    def _analyses(self, typed: str, results: list[Result]) -> list[Block]:
        known, shown = results[0].known, results[: self._style.most]
        lines = [Line(f"{typed} is:" if known else f"{typed} has no known root. As a guess it is:")]
        for result in shown:
            gloss = f" '{result.gloss}'" if result.gloss else ""
            sound = f", pronounced {result.pronunciation}" * (result.pronunciation != result.form)
            lines.append(Line(f"{result.root} in {result.category}{gloss}{sound}", 1))
        if results[len(shown) :]:
            lines.append(Line(f"and {len(results) - len(shown)} more; raise --max to see all", 1))
        blocks: list[Block] = [lines]
        for result in shown[:_FEW]:
            root = next(roots_in(self._language.alphabet.read(result.root)))
            found = Field(self._model, self._spelling).competitions(root, result._label.cells)
            blocks += self._tableau(found[0])
        return blocks

    def _likely(self, targets: list[Target]) -> list[tuple[Box, list[Target]]]:
        """The listed roots that a word most resembles, each with the readings that it does in."""
        scores: dict[Box, dict[int, list[Target]]] = {}
        for target in targets:
            for hidden, root in self._listing.resembling(target):
                scores.setdefault(root, {}).setdefault(hidden, []).append(target)
        roots = sorted(scores, key=lambda root: (min(scores[root]), -len(root)))
        return [(root, scores[root][min(scores[root])]) for root in roots[: 4 * _FEW]]

    def _listed_verdicts(self, typed: str, likely: list[tuple[Box, list[Target]]]) -> list[Block]:
        found = [
            (root, held, target)
            for root, targets in likely
            for target in targets[:2]
            if (held := self._held(root, self._language.categories.all, target))
        ]
        allowed = [(r, c & self._listing.allowed(r), t) for r, c, t in found]
        for root, cells, target in [item for item in allowed if item[1]] or found:
            return self._verdict(root, cells, typed, target)
        return []

    def _listed_misses(self, likely: list[tuple[Box, list[Target]]]) -> list[Miss]:
        misses: list[Miss] = []
        for root, targets in likely[:_FEW]:
            cells = self._listing.allowed(root)
            misses += self._finder.forced(root, cells, targets[0], 1)
            if all(miss.cost > CLASH + 1 for miss in misses):
                misses += (self._unlike(root, cells, targets[:1]) or (None, []))[1]
            if any(miss.cost <= WRONG_CELL for miss in misses):
                break
        return nearest(misses)

    def _boxes(self, target: Target) -> Iterator[Box]:
        longest = min(max(LONGEST_CLOSED, len(target.text)), self._model.limits.root_length)
        return ((self._model.any_letter,) * length for length in range(1, longest + 1))

    def _open_verdicts(self, typed: str, targets: list[Target]) -> list[Block]:
        for target in targets[:_FEW]:
            for box in self._boxes(target):
                for attempt in self._finder.exact(box, self._model.cells, target):
                    return self._verdict(attempt.root, attempt.cells, typed, target)
        return []

    def _open_misses(self, target: Target) -> list[Miss]:
        """Misses of any root, and else of the roots of the word with one character less."""
        cells, text = self._model.cells, target.text
        misses = [
            m for box in self._boxes(target) for m in self._finder.forced(box, cells, target, 1)
        ]
        for index in reversed(range(len(text))) if not misses else ():
            shorter = target._replace(text=text[:index] + text[index + 1 :])
            for box in self._boxes(shorter):
                for attempt in self._finder.exact(box, cells, shorter)[:1]:
                    misses += (self._unlike(attempt.root, cells, [target]) or (None, []))[1]
        return misses


def _keyed(blocks: list[Block]) -> list[Block]:
    """The blocks, with the key to the signs under the last tableau."""
    for index, block in reversed(list(enumerate(blocks))):
        if isinstance(block, Grid) and "X/0" in block.header:
            blocks[index] = block._replace(notes=[*block.notes, KEY])
            break
    return blocks
