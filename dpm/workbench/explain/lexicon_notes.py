"""What the lexicon has to do with a question: the cells it allows, and the roots it suggests."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import closing, redirect_stderr, suppress

from dpm.bits import lowest, union
from dpm.cells import Cells
from dpm.errors import FileError, InputError
from dpm.files import read_text
from dpm.lookup.session import Session
from dpm.mcuf.locate import find_beside, shown
from dpm.morphology.irregular import Irregular
from dpm.morphology.keyboard import composed
from dpm.morphology.lexicon import read_entries
from dpm.morphology.profile import UNKNOWN
from dpm.morphology.regions import Box
from dpm.morphology.words import Word
from dpm.workbench.explain.nearest_miss.targets import Target
from dpm.workbench.render.citations import cite, span

_MOST_LABELS = 4


class Listing:
    def __init__(self, session: Session) -> None:
        self._session, self._resources = session, session.resources
        self._lexicon = self._resources.lexicon

    def allowed(self, root: Box) -> int:
        """The cells in which a root may have forms."""
        entries = self._lexicon.entries.get(root)
        if entries:
            return union(entry.cells for entry in entries)
        return union(c for _, c in self._lexicon.guessable(root, self._resources.categories.all))

    def name(self, root: Box, cells: Cells, short: bool = False) -> str:
        """Cells as a formula, without the classes that the root's entries imply."""
        categories = self._resources.categories
        allowed = self._lexicon.cells(root) if root in self._lexicon.entries else 0
        implied = not cells & ~allowed
        labels = categories.labels(cells, cells | ~allowed if implied else 0)
        formulas = [label.formula for label in labels]
        if short and formulas[_MOST_LABELS:]:
            formulas[_MOST_LABELS:] = ["..."]
        return " ; ".join(formulas)

    def glosses(self, root: Box, cells: Cells) -> list[str]:
        entries = self._lexicon.entries.get(root, ())
        return list(dict.fromkeys(e.gloss for e in entries if e.gloss and e.cells & cells))

    def irregular(self, root: Box, cells: Cells) -> list[Irregular]:
        return [form for form in self._lexicon.irregular.get(root, ()) if form.entry.cells & cells]

    def blocked(self, root: Box) -> int:
        """The cells that only irregular forms keep a root out of."""
        return union(f.blocked for f in self.irregular(root, -1)) & ~self.allowed(root)

    def listed_as(self, root: Box, form: Irregular, spelling: str) -> str:
        text = composed(self._resources.irregular.text(root, form, spelling))
        return f"the irregular form {text} ({cite(*form.place)})"

    def objection(self, root: Box, cells: Cells, spelling: str) -> str:
        """Why the lexicon keeps a root out of some cells."""
        if forms := self.irregular(root, cells):
            texts = (self.listed_as(root, form, spelling) for form in forms[:_MOST_LABELS])
            return f"it is blocked by {' and '.join(dict.fromkeys(texts))}."
        name, categories = self._resources.alphabet.show(root), self._resources.categories
        places = ", ".join(dict.fromkeys([*self._rows(root), *self._clauses(root)]))
        places = places and f" ({places})"
        if root in self._lexicon.entries:
            entries = self._lexicon.written.get(root, self._lexicon.entries[root])
            entries = entries or [form.entry for form in self.irregular(root, -1)]
            listed = ", ".join(dict.fromkeys(categories.formula(e.cells) for e in entries))
            return f"{name} is listed only as {listed}{places}. --no-lexicon lifts that."
        guessed = f" only as {categories.formula(self.allowed(root))}" if self.allowed(root) else ""
        verb = "lets it be guessed" if guessed else "does not let it be guessed"
        return f"{name} is not listed, and the lexicon {verb}{guessed}. --no-lexicon lifts that."

    def _rows(self, root: Box) -> Iterator[str]:
        settings, source = self._session.settings, self._session.source
        own = [find_beside(name, source.paths[index]) for index, name in source.model.tables]
        for path in filter(None, [*own * settings.use_lexicon, *settings.lexicons]):
            text = read_text(path, settings.limits, settings.encoding)
            # The table's warnings were printed when the grammar was loaded.
            lines = []
            with redirect_stderr(io.StringIO()), suppress(FileError):
                for line, row in read_entries(text, path):
                    # A row may give a lemma, or be another paradigm's.
                    with suppress(InputError):
                        if self._resources.alphabet.read_listed(row[0])[0] == root:
                            lines.append(str(line))
            if lines:
                yield cite(shown(path), ",".join(lines))

    def _clauses(self, root: Box) -> Iterator[str]:
        model = self._session.source.model
        word = Word(model, root, model.cells)
        for relation in model.lexicons * self._session.settings.use_lexicon:
            with closing(model.solver.prove(relation.clauses, word.nodes[:2])) as proofs:
                for proof in proofs:
                    if word.gloss != UNKNOWN:
                        yield span([c for c in proof.clauses() if not c.relation.within][-1])

    def resembling(self, target: Target) -> list[tuple[int, Box]]:
        """Listed roots whose segments stand in a text in their order, with how many do not."""
        texts = [[text for text in options if text] for options in target.possible]
        found = []
        for root in self._lexicon.entries:
            hidden = offset = 0
            for slot in root:
                options = texts[lowest(slot)]
                ends = [at + len(t) for t in options if (at := target.text.find(t, offset)) >= 0]
                hidden, offset = hidden + (not ends), min(ends, default=offset)
            if hidden <= 1 and hidden * 2 < len(root):
                found.append((hidden, root))
        return sorted(found, key=lambda item: (item[0], -len(item[1])))
