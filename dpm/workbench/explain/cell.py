"""For a root and a category: why a form wins, and why another does not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dpm.bits import union
from dpm.cells import Cells
from dpm.errors import InputError
from dpm.lookup.session import Session
from dpm.morphology.irregular import Irregular
from dpm.morphology.keyboard import composed, visible
from dpm.morphology.regions import Box
from dpm.workbench.check.family_mismatches import mismatches
from dpm.workbench.explain.lexicon_notes import Listing
from dpm.workbench.explain.nearest_miss.faults import CLASH, WRONG_CELL
from dpm.workbench.explain.nearest_miss.finder import MOST_FAULTS, Finder, Miss, nearest
from dpm.workbench.explain.nearest_miss.prose import proof_tree, tell_miss
from dpm.workbench.explain.nearest_miss.targets import Target
from dpm.workbench.explain.tableaux import FEET_KEY, KEY, defeat, feet_of, tableau
from dpm.workbench.lemmas import meant_lemma
from dpm.workbench.proofs.candidates import Competition, Entrant, Field
from dpm.workbench.proofs.derivations import Derivation
from dpm.workbench.proofs.edges import Edges
from dpm.workbench.proofs.feet import Feet
from dpm.workbench.render.citations import Citations, cite
from dpm.workbench.render.grids import Grid
from dpm.workbench.render.pages import Block, Line

# How many misses, analyses and cells an explanation goes into.
FEW = 3

# Each cell gets a tableau of its own.
_MOST_CELLS = 25_000


class Style(NamedTuple):
    """The spelling of tableaux, their most rows, and whether to add proofs."""

    spelling: str | None = None
    most: int = 20
    proof: bool = False


class Explainer:
    def __init__(self, session: Session, style: Style) -> None:
        self._session, self._resources, self._style = session, session.resources, style
        self._model = session.source.model
        self._spelling = self._resources.spelling(style.spelling)
        self.listing, self.finder = Listing(session), Finder(self._model)
        self._citations, self._edges = Citations(self._model.program), Edges(self._model)

    def cell(self, root: str, category: str, form: str | None = None) -> list[Block]:
        """The tableaux of a root in a category, or with `form` why that form wins or does not."""
        cells, meant = self._resources.categories.read(category), meant_lemma(self._session, root)
        if meant is None:
            return keyed(self._cell(root, cells, form))
        blocks: list[Block] = [[Line(f"{meant.remark}.")]]
        fitting = {name: held & cells for name, held in meant.cells.items() if held & cells}
        for name, held in (fitting or dict.fromkeys(meant.cells, cells)).items():
            blocks += self._cell(name, held, form)
        return keyed(blocks)

    def _cell(self, root: str, cells: Cells, form: str | None) -> list[Block]:
        box = self._resources.alphabet.read(root)
        roots = self._resources.lexicon.within(box) or self._resources.roots(box)
        if form is None:
            return [block for one in roots for block in self._forms(one, cells)]
        targets = self.targets(form)
        return [b for one in roots for b in self._why_not(one, cells, self.typed(form), targets)]

    def typed(self, word: str) -> str:
        """A word as an explanation repeats it."""
        return visible(word, "".join(map("".join, self._session.parser.characters.values())))

    def targets(self, text: str) -> list[Target]:
        """A mark that `parse` passes over, such as that of stress, must be right here."""
        profile, parser = self._resources.profile, self._session.parser
        texts, marking = profile.texts, [n for n in profile.read_as if profile.reader(n) == n]
        readings = [
            (name, reading)
            for name, reading in parser.readings(text, tuple(marking))
            if name in marking and not parser.characters[profile.read_as[name]].issuperset(reading)
        ]
        if not readings or any(t in parser.irregular.words for _, t in parser.readings(text)):
            readings = parser.readings(text)
        readings.sort(key=lambda reading: reading[0] != self._style.spelling)
        return [Target(name, reading, texts[name]) for name, reading in readings]

    def subject(self, root: Box, cells: Cells, short: bool = True) -> str:
        return f"{self._resources.alphabet.show(root)} in {self.listing.name(root, cells, short)}"

    def blocks(self, competition: Competition, keep: Sequence[Entrant] = ()) -> list[Block]:
        root, cells, categories = competition.root, competition.cells, self._resources.categories
        title = self.subject(root, cells, short=False)
        variants = [n for n in categories.scheme.variants if not cells & ~categories.masks[n]]
        title += "".join(f", variant {name}" for name in variants)
        title += "".join(f" '{gloss}'" for gloss in self.listing.glosses(root, cells))
        blocks: list[Block] = [
            tableau(competition, title, self._model.ranking, self._style.most, keep)
        ]
        if leanings := self._leanings(competition):
            blocks.append(leanings)
        for candidate in (keep or competition.winners) if self._style.proof else ():
            proof = competition.proofs[candidate]
            blocks.append(proof_tree(self._model, root, cells, candidate, proof))
        return blocks

    def irregular(self, root: Box, form: Irregular, asked: int, spelling: str) -> list[Line]:
        """Where an irregular form is listed, and what the grammar would give in its place."""
        subject = self.subject(root, form.entry.cells & asked)
        lines = [Line(f"{subject} has {self.listing.listed_as(root, form, spelling)}.")]
        if blocked := form.blocked & asked:
            listed = self.listing.irregular(root, blocked)
            kept = {composed(self._resources.irregular.text(root, f, spelling)) for f in listed}
            regular = self._resources.engine.generate(root, blocked, (spelling,))
            texts = dict.fromkeys(composed(texts[0]) for texts, _, _ in regular)
            if lost := [f"*{text}" for text in texts if text not in kept]:
                lines.append(Line(f"It blocks {', '.join(lost)}."))
        return lines

    def _leanings(self, competition: Competition) -> list[Line]:
        """Where a winner is as it is only because a context fits beyond its edge."""
        lines = []
        for winner in competition.winners[:FEW]:
            clauses = competition.proofs[winner]
            proof = Derivation(self._model, competition.root, competition.cells, clauses)
            segments = [position.segment for position in winner.positions]
            for leaning in self._edges.in_word(proof, segments, self._spelling):
                place, remedy = cite(*leaning.place[:2]), leaning.remedy(self._model)
                lines.append(
                    Line(f"{winner.form} rests on {place}, whose {leaning.cause()}; {remedy}.")
                )
        return lines

    def _forms(self, root: Box, asked: int) -> list[Block]:
        listed = self.listing.irregular(root, asked)
        blocks: list[Block] = [self.irregular(root, f, asked, self._spelling) for f in listed]
        if listed and not asked & self.listing.allowed(root):
            return blocks
        return blocks + self._regular(root, asked)

    def _objection(self, root: Box, cells: Cells) -> str:
        return self.listing.objection(root, cells, self._spelling)

    def _regular(self, root: Box, asked: int) -> list[Block]:
        categories, cells = self._resources.categories, asked & self.listing.allowed(root)
        if not cells:
            opening = f"The lexicon gives no form to {self.subject(root, asked)}."
            return [[Line(opening), Line(self._objection(root, asked))]]
        if cells.bit_count() > _MOST_CELLS:
            raise InputError(
                f"{self.subject(root, asked)} has {cells.bit_count():,} cells, which are too many "
                "to explain; give a narrower category"
            )
        competitions = Field(self._model, self._spelling).competitions(root, cells)
        blocks = [block for competition in competitions for block in self.blocks(competition)]
        filled = categories.with_variants(union(c.cells for c in competitions))
        empty = cells & ~filled & ~categories.scheme.gaps
        if competitions and empty:
            blocks.append([Line(f"There is no candidate for {self.subject(root, empty)}.")])
        elif not competitions:
            blocks.append([Line(f"There is no candidate for {self.subject(root, cells)}.")])
            blocks += self.tell(self._search(root, empty, None, [])) if empty else [self._gap()]
        return blocks

    def _gap(self) -> list[Line]:
        places = (call.place for call in self._model.program.directives["gaps"])
        return [Line(f"That is a gap, declared at {', '.join(cite(*p[:2]) for p in places)}.")]

    def _why_not(self, root: Box, asked: int, typed: str, targets: list[Target]) -> list[Block]:
        everywhere, cells = self._resources.categories.all, asked & self.listing.allowed(root)
        words = self._session.parser.irregular.words
        for owner, form, spelling in (found for t in targets for found in words.get(t.text, ())):
            if owner == root and form.entry.cells & asked:
                verdict = Line(f"{typed} wins for {self.subject(root, form.entry.cells & asked)}.")
                return [
                    [verdict, *self.irregular(root, form, asked, self._style.spelling or spelling)]
                ]
        held = {i: self.held(root, everywhere, target) for i, target in enumerate(targets)}
        for wanted in (cells, asked & self.listing.blocked(root), asked):
            for index, found in held.items():
                if found & wanted:
                    return self.verdict(root, found & wanted, typed, targets[index])
        lines = [Line(f"*{typed} is no candidate for {self.subject(root, asked)}.")]
        if elsewhere := union(held.values()):
            elsewhere = elsewhere & self.listing.allowed(root) or elsewhere
            lines.append(Line(f"It is one in {self.listing.name(root, elsewhere, short=True)}."))
        if not cells:
            lines.append(Line(f"Besides, {self._objection(root, asked)}"))
            if self.listing.irregular(root, asked):
                return [lines]
        if not asked & ~self._resources.categories.scheme.gaps:
            return [lines + self._gap()]
        misses = self._search(root, cells or asked, *self.unlike(root, cells or asked, targets))
        return [lines + self._footed(root, cells), *self.tell(misses)]

    def _footed(self, root: Box, cells: Cells) -> list[Line]:
        """The feet of the winners, which show at a glance where a stress or an infix belongs."""
        if not Feet(self._model).declared:
            return []
        competitions = Field(self._model).competitions(root, cells)
        winners = (w for c in competitions[:FEW] for w in c.winners if w.positions[0].footing)
        feet = ", ".join(dict.fromkeys(map(feet_of, winners)))
        return [Line(f"The grammar gives {feet}.")] if feet else []

    def held(self, root: Box, cells: Cells, target: Target) -> int:
        return union(attempt.cells for attempt in self.finder.exact(root, cells, target))

    def unlike(self, root: Box, cells: Cells, targets: list[Target]) -> tuple[Target, list[Miss]]:
        """The reading that is nearest to a true candidate, with that miss."""
        fields: dict[str, list[Competition]] = {}
        found = []
        for target in targets:
            if target.spelling not in fields:
                field = Field(self._model, target.spelling)
                fields[target.spelling] = field.competitions(root, cells)
            if misses := self.finder.unlike(fields[target.spelling], target):
                found.append((target, misses))
        return min(found, key=lambda item: item[1][0].cost, default=(targets[0], []))

    def _search(
        self, box: Box, cells: Cells, target: Target | None, known: list[Miss]
    ) -> list[Miss]:
        """Force more clauses for as long as that may come nearer."""
        for faults in range(1, MOST_FAULTS + 1):
            if not known or min(miss.cost for miss in known) > faults * CLASH or faults == 1:
                known = known + self.finder.forced(box, cells, target, faults)
        return nearest(known)

    def verdict(self, root: Box, cells: Cells, typed: str, target: Target) -> list[Block]:
        """How a form fares where it is a candidate. Where it wins somewhere, only that counts."""
        contested = []
        for competition in Field(self._model, target.spelling).competitions(root, cells):
            same = [c for c in competition.proofs if composed(c.form) == composed(target.text)]
            contested += [(competition, candidate) for candidate in same[:1]]
        won = [pair for pair in contested if pair[1] in pair[0].winners]
        blocks: list[Block] = []
        for competition, candidate in (won or contested)[:FEW]:
            subject, winner = self.subject(root, competition.cells), competition.winners[0]
            barred = not competition.cells & self.listing.allowed(root)
            if not won:
                reason = defeat(candidate, winner, self._model.ranking)[1]
                verdict = f"is a candidate for {subject}, but loses to {winner.form}: it {reason}."
            else:
                verdict = f"would win for {subject}, but for the lexicon." if barred else ""
                verdict = verdict or f"wins for {subject}."
            lines = [Line(f"{'*' if barred or not won else ''}{typed} {verdict}")]
            if barred:
                objection = self._objection(root, competition.cells)
                if won and self.listing.irregular(root, competition.cells):
                    objection = objection[0].upper() + objection[1:]
                lines.append(Line(("" if won else "Besides, ") + objection))
            blocks.append(lines)
            for shown, kept in self._respelled(competition, candidate, target.spelling):
                blocks += self.blocks(shown, kept)
        return blocks

    def _respelled(
        self, competition: Competition, candidate: Entrant, typed_in: str
    ) -> Iterator[tuple[Competition, list[Entrant]]]:
        """A competition with one of its candidates, in the spelling that the style asks for."""
        if self._style.spelling in (None, typed_in):
            yield competition, [candidate]
            return
        field = Field(self._model, self._spelling)
        for other in field.competitions(competition.root, competition.cells)[:FEW]:
            yield other, [c for c in other.proofs if c.unspelled == candidate.unspelled]

    def _mismatches(self) -> list[Block]:
        """A clause that can never fit is in no near proof, so sound ones would take the blame."""
        found = list(mismatches(self._model.program))
        lines = [Line(f"{cite(*m.place[:2])}: {m.message}; {m.hint}", 1) for m in found[:FEW]]
        opening = Line("First mend what `dpm check` finds, which may be the cause:")
        return [[opening, *lines]] if lines else []

    def tell(self, misses: list[Miss], named: bool = False) -> list[Block]:
        blocks: list[Block] = []
        for miss in misses[:FEW]:
            heading = "Another miss" if blocks else "Nearest miss"
            if named:
                heading += f", for {self.subject(miss.attempt.root, miss.attempt.cells)}"
            blocks.append(tell_miss(miss, heading, self._citations))
        if not misses:
            hint = "does any clause take a root of this length?"
            hint = "`dpm explain ROOT CATEGORY --form WORD` searches further." if named else hint
            blocks.append([Line(f"No proof comes near; {hint}")])
        if self.finder.cut_short and not (misses and misses[0].cost <= WRONG_CELL):
            blocks.append([Line("The search was cut short, so a nearer miss may exist.")])
        return self._mismatches() + blocks


def keyed(blocks: list[Block]) -> list[Block]:
    """The blocks, with the key to the signs under the last tableau."""
    for index, block in reversed(list(enumerate(blocks))):
        if isinstance(block, Grid) and "X/0" in block.header:
            blocks[index] = block._replace(
                notes=[*block.notes, KEY, *([FEET_KEY] if "feet" in block.header else [])]
            )
            break
    return blocks
