"""A word's analyses in all of a grammar's paradigms, each with its cost.

There are three sources, shown here with words of tests/grammars/whole.mcuf:

    listed     bala is a noun and a verb, each found by its own paradigm's session
    derived    tukeri has the root t.u.k.e.r, which no table lists, but a rule makes from t.u.k
    guessed    sopi has no known root, and may be the plural of s.o.p

A session knows only its paradigm. Here its results get the rest: cost, part of speech, and steps.
"""

from __future__ import annotations

import functools
from collections.abc import Collection, Iterable, Iterator, Sequence
from types import EllipsisType
from typing import TYPE_CHECKING, Any, NamedTuple

from dpm.bits import union
from dpm.cells import Cells
from dpm.errors import InputError, LimitError
from dpm.language.costs import GUESSED, Prices
from dpm.language.derivation import Deriver, Known
from dpm.language.paradigms import Paradigm
from dpm.language.rules import Link
from dpm.lookup.cliticized import cliticized
from dpm.lookup.results import UNLISTED, Result, Step, label_of, order_of
from dpm.lookup.templates import more_json
from dpm.lookup.winners import merged
from dpm.morphology.categories import Label
from dpm.morphology.clitics.attachment import Cluster
from dpm.morphology.irregular import nearest
from dpm.morphology.keyboard import decomposed
from dpm.morphology.regions import Box, size
from dpm.morphology.whole.universal import universal_tags

if TYPE_CHECKING:
    from dpm.lookup.native import Native

_REMEMBERED = 1 << 15
# A result that was just made is nobody's yet, so its last fields are filled in place.
_fill = object.__setattr__


class Costed(NamedTuple):
    cost: int
    result: Result


class LabelFacts(NamedTuple):
    """`small_cost` is that of a word without a capital. speedups/costed.c reads these in order."""

    cost: int
    small_cost: int
    upos: str | None
    in_json: str


class EntryFacts(NamedTuple):
    """The fields of a result that its entry decides. `...` leaves one as it is."""

    root: str | EllipsisType
    lemma: str | EllipsisType | None
    upos: str | EllipsisType
    steps: tuple[Step, ...]
    origin: str | None

    def in_json(self) -> tuple[str | EllipsisType, str]:
        upos = ... if self.upos is ... else more_json(self.upos)
        return upos, more_json(None, self.origin, self.steps)


def _change(result: Result, facts: EntryFacts | None) -> None:
    for name, value in zip(EntryFacts._fields, facts or (), strict=False):
        if value is not ...:
            _fill(result, name, value)


class Analyser:
    def __init__(self, paradigms: Sequence[Paradigm], links: Sequence[Link]) -> None:
        self._paradigms, self.lock = paradigms, paradigms[0].unstocked.lock
        self.prices = {paradigm: Prices(paradigm) for paradigm in paradigms}
        self.deriver = Deriver(links, self.prices)
        self._new_lemmas = {link.rule.name for link in links if link.rule.new_lemma}
        self._sources: dict[str, list[Paradigm]] = {}
        for link in links:
            self._sources.setdefault(link.rule.name, []).append(link.source)
        self._furnished: set[Paradigm] = set()
        self._facts = functools.lru_cache(_REMEMBERED)(self._facts_of)
        self._native = functools.cache(self.furnished)
        self._upos = functools.lru_cache(_REMEMBERED)(self._upos_of)
        self._lemma = functools.lru_cache(_REMEMBERED)(self._lemma_of)
        self._source = functools.lru_cache(_REMEMBERED)(self._find_source)
        self._inherited = functools.lru_cache(_REMEMBERED)(self._inherited_lemma)

    def _facts_of(self, paradigm: Paradigm, label: Label) -> LabelFacts:
        prices = self.prices[paradigm]
        cost = prices.of(label)
        small_cost = cost + prices.in_small_letters(label)
        return LabelFacts(cost, small_cost, *self._upos(paradigm, label.cells))

    def _upos_of(self, paradigm: Paradigm, cells: Cells) -> tuple[str | None, str]:
        """A part of speech, and the same in JSON."""
        tags = (tag for tag in paradigm.profile.universal if "=" not in tag[0])
        upos = universal_tags(tags, "", cells)[0] or None
        return upos, more_json(upos)

    def _entry_facts(self, paradigm: Paradigm, order: int, spelling: str) -> EntryFacts | None:
        if not (remark := paradigm.remark(order)):
            return None
        steps = tuple(Step(**step) for step in remark.get("steps", ()))
        facts = self._traced(steps, remark.get("origin"), spelling)
        if "lemma" in remark:
            text = paradigm.resources.printed(remark["lemma"].get(spelling, ""), spelling)
            lemma = text or remark.get("root")
            facts = facts._replace(root=remark.get("root", ...), lemma=lemma)
        return facts

    def _traced(self, steps: tuple[Step, ...], origin: str | None, spelling: str) -> EntryFacts:
        """A rule that makes no new lemma leaves that of its base, and its part of speech."""
        origin = origin or (steps[0].root if steps else None)
        if not (shared := self.of_one_lemma(steps)):
            return EntryFacts(..., ..., ..., steps, origin)
        with self.lock:
            lemma, upos = self._inherited(shared[0], spelling)
        return EntryFacts(..., lemma, upos or ..., steps, origin)

    def finished(self, paradigm: Paradigm, result: Result, spelling: str | None) -> Costed:
        """A result of a paradigm's own session, with what only the language knows of it."""
        facts = self._facts(paradigm, label_of(result))
        _fill(result, "upos", facts.upos)
        _fill(result, "_paradigm", paradigm.number)
        order = order_of(result)
        if order == UNLISTED:
            return Costed(0 if result.known else GUESSED, result)
        files = paradigm.session.lexicon_files
        if files.remarked and paradigm.remark(order):
            _change(
                result, self._entry_facts(paradigm, order, spelling or self.spelling_of(result))
            )
        return Costed(facts.cost + files.costs[order], result)

    def furnished(self, paradigm: Paradigm) -> Native | None:
        """The paradigm's extension, ready to give results with their costs by itself."""
        with self.lock:
            native, files = paradigm.session.native, paradigm.session.lexicon_files
            if native and paradigm not in self._furnished:
                names = list(paradigm.profile.texts)

                def entry_facts(order: int, shown: int, json: bool) -> tuple[Any, ...] | None:
                    facts = self._entry_facts(paradigm, order, names[shown])
                    return facts and (*facts, *(facts.in_json() if json else (..., ...)))

                label_facts = functools.partial(self._facts_of, paradigm)
                remarks = entry_facts if files.remarked else None
                if native.furnish(
                    paradigm.number, files.packed_costs(), label_facts, remarks, Costed
                ):
                    self._furnished.add(paradigm)
            return native

    def spelling_of(self, result: Result) -> str:
        parser = self.paradigm_of(result).unstocked.parser
        if len(parser.answers) == 1:
            return parser.answers[0]
        return nearest(decomposed(result.form), parser.answers, parser.characters)

    def paradigm_of(self, result: Result) -> Paradigm:
        return self._paradigms[result._paradigm]  # noqa: SLF001

    def of_one_lemma(self, steps: tuple[Step, ...]) -> tuple[Step, ...]:
        """The last steps, as far back as they keep the lemma."""
        start = len(steps)
        while start and not (steps[start - 1].rule in self._new_lemmas or steps[start - 1].head):
            start -= 1
        return steps[start:]

    def source_of(self, step: Step) -> tuple[Paradigm, int]:
        """The paradigm in which a step's root has its form, and the cells there."""
        return self._source(step.rule, step.category)

    def _find_source(self, rule: str, category: str) -> tuple[Paradigm, int]:
        *others, last = self._sources[rule]
        for paradigm in others:
            if cells := paradigm.cells(category):
                return paradigm, cells & paradigm.categories.read_together(category)
        return last, last.categories.read_together(category)

    def base_of(self, step: Step) -> tuple[Paradigm, Known | None, int]:
        """The paradigm and the known root that a step starts from, and its cells there."""
        paradigm, cells = self.source_of(step)
        if paradigm.plain:
            return paradigm, None, cells
        root = paradigm.resources.alphabet.read(step.root)
        known = self.deriver.known(paradigm, root)
        base = min(known, key=lambda k: (k.gloss != step.gloss, not k.cells & cells), default=None)
        return paradigm, base, (base and base.cells & cells) or cells

    def _inherited_lemma(self, step: Step, spelling: str) -> tuple[str | None, str | None]:
        paradigm, base, cells = self.base_of(step)
        label = paradigm.categories.labels(cells)[0]
        upos = self._facts(paradigm, label).upos
        roots = paradigm.plain_words.get(step.root, ()) if paradigm.plain else ()
        for entry in (entry for root in roots for entry in paradigm.session.entries_of(root)[1]):
            if entry.cells & cells:
                return paradigm.remark(entry.order)["lemma"].get(spelling, step.root), upos
        if paradigm.plain:
            return step.root, upos
        root = paradigm.resources.alphabet.read(step.root)
        if paradigm.session.entries_of(root)[1] or (
            base and base.entry and "lemma" in paradigm.remark(base.entry.order)
        ):
            # The lemma may be irregular, or stand in no citation cell. The lexicon knows.
            forms = paradigm.session.generate(step.root, step.category, None, spelling, "none")
            if form := min(forms, key=lambda r: r.gloss != step.gloss, default=None):
                return self.finished(paradigm, form, spelling).result.lemma, upos
        cited = base and self._cited(paradigm, base, label)
        return self._lemma(paradigm, root, cited, spelling) if cited else None, upos

    def _cited(self, paradigm: Paradigm, known: Known, label: Label) -> int:
        categories = paradigm.categories
        return categories.scheme.citation & categories.lexeme(label.first) & known.cells

    def _lemma_of(self, paradigm: Paradigm, root: Box, cells: Cells, spelling: str) -> str | None:
        forms = paradigm.unstocked.winners.forms(root, cells, spelling) if cells else {}
        if len(forms) < 2:
            return next((paradigm.resources.printed(text, spelling) for text in forms), None)
        lemma = min(forms, key=lambda text: paradigm.categories.labels(forms[text])[0].first)
        return paradigm.resources.printed(lemma, spelling)

    def form_in(self, paradigm: Paradigm, root: str, cells: Cells, spelling: str) -> str | None:
        """The first regular form of a printed root within some cells, in its own class."""
        box = paradigm.resources.alphabet.read(root)
        if size(box) > 1:
            return None
        with self.lock:
            known = self.deriver.known(paradigm, box)
            held = cells & union(each.cells for each in known)
            return self._lemma(paradigm, box, held or cells, spelling)

    def listed(
        self, word: str, spelling: str | None, skipped: Collection[Paradigm] = ()
    ) -> list[list[Costed]]:
        """Each paradigm's known results. It is an error if none that is asked can read the word."""
        found: list[list[Costed]] = []
        faults = []
        for paradigm in self._paradigms:
            if paradigm in skipped:
                found.append([])
                continue
            native = self._native(paradigm)
            quick = native.costed(native.shown[spelling], word) if native else None
            if quick is not None:
                found.append(quick)
                continue
            try:
                results = paradigm.session.parse_as_typed(word, spelling, "none")
            except InputError as error:
                faults.append(error)
                results = []
            found.append([self.finished(paradigm, result, spelling) for result in results])
        if len(faults) == len(found) - len(skipped):
            raise faults[0]
        return found

    def guessed(
        self, word: str, spelling: str | None, paradigms: Iterable[Paradigm]
    ) -> list[Costed]:
        """A limit in a later paradigm ends the work only where it leaves no guess at all."""
        found: list[Costed] = []
        for paradigm in paradigms:
            try:
                parse = paradigm.session.parse_as_typed
                results = parse(word, spelling, "all") if paradigm.has_guesses else []
            except InputError:
                continue
            except LimitError:
                if found:
                    continue
                raise
            found += [self.finished(paradigm, r, spelling) for r in results if not r.known]
        return found

    def derived(self, word: str, spelling: str | None) -> list[Costed]:
        """The results whose roots the repeating rules make known."""
        found: list[Costed] = []
        with self.lock:
            for paradigm, cells in self.deriver.targets.items():
                found += self._derived_in(
                    paradigm, cells & paradigm.categories.words, word, spelling
                )
        return cheapest(found) if found[1:] else found

    def _derived_in(
        self, paradigm: Paradigm, cells: Cells, word: str, spelling: str | None
    ) -> Iterator[Costed]:
        parser, clitics = paradigm.unstocked.parser, paradigm.profile.clitics
        readings = parser.open_readings(word)
        splits: list[tuple[Cluster | None, list[tuple[str, str]]]] = [(None, readings)]
        if clitics.by_tag:
            splits += [
                (cluster, parser.reordered(texts)) for cluster, texts in clitics.hosts(readings)
            ]
        # A word that two spellings read alike is given once, in the first of them.
        read_in: dict[tuple[object, ...], str] = {}
        for cluster, texts in splits:
            wanted = cells & cluster.cells if cluster else cells
            for name, text in texts:
                for root, own in self.deriver.roots(paradigm, text, name).items():
                    if not (held := own & wanted):
                        continue
                    for known in self.deriver.derived(paradigm, root):
                        shown = spelling or name
                        if shown not in paradigm.resources.spellings:
                            shown = nearest(text, parser.answers, parser.characters)
                        for each in self.forms(
                            paradigm, known, held, shown, text if name == shown else None
                        ):
                            made = self.cliticized(each, cluster, shown) if cluster else each
                            r = made.result
                            if read_in.setdefault((r.form, r.root, r.category), name) == name:
                                yield made

    def cliticized(self, host: Costed, cluster: Cluster, spelling: str) -> Costed:
        if not cluster.clitics:
            return host
        paradigm = self.paradigm_of(host.result)
        result = cliticized(host.result, cluster, spelling, paradigm.resources)
        price = self.prices[paradigm].of
        return Costed(host.cost - price(label_of(host.result)) + price(label_of(result)), result)

    def forms(
        self, paradigm: Paradigm, known: Known, cells: Cells, spelling: str, text: str | None = None
    ) -> Iterator[Costed]:
        """The forms of a derived root within some cells, or only the one that has `text`."""
        resources, held = paradigm.resources, cells & known.cells
        if not held:
            return
        forms = [((text, text), held)] if text and spelling == resources.default else None
        if forms is None:
            made = resources.engine.generate(known.root, held, (spelling, resources.default))
            forms = [
                *merged(((t[0], t[1]), own) for t, own, _ in made if text in (None, t[0])).items()
            ]
        others = self.deriver.known(paradigm, known.root)
        foreign = ~union(other.cells for other in others)
        for (form, sound), own in forms:
            for label in paradigm.categories.labels(
                own, own | cells | foreign if text else own | foreign
            ):
                cost, _, upos, _ = self._facts(paradigm, label)
                lemma = None
                if not self.of_one_lemma(known.steps):
                    lemma = self._lemma(
                        paradigm, known.root, self._cited(paradigm, known, label), spelling
                    )
                root = resources.alphabet.show(known.root)
                result = Result(
                    resources.printed(form, spelling),
                    root,
                    label.formula,
                    known.gloss,
                    True,
                    lemma,
                    resources.printed(sound, resources.default),
                    label,
                    _paradigm=paradigm.number,
                    upos=upos,
                )
                _change(result, self._traced(known.steps, known.origin, spelling))
                yield Costed(known.cost + cost, result)


def cheapest(found: Iterable[Costed]) -> list[Costed]:
    """Each result once, the cheapest first."""
    seen: dict[Result, Costed] = {}
    for each in sorted(found, key=lambda each: each.cost):
        seen.setdefault(each.result, each)
    return list(seen.values())
