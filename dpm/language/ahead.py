"""The lexical rules that are applied ahead, to every listed word: those whose result is `cited`.

Such a form is a lemma, and only fitting it gives the root. No walk could find that backwards from
an unpointed word. So k.t.b gives ktiva, and ktiva becomes a row of the nouns, beside the listed.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from dpm.cells import Cells
from dpm.language.costs import Prices
from dpm.language.listings import TableRows
from dpm.language.paradigms import Paradigm
from dpm.language.rules import Link
from dpm.lookup.lexicons.files import Margins
from dpm.lookup.resources import Resources
from dpm.morphology.irregular import Entry, Irregular
from dpm.morphology.keyboard import composed
from dpm.morphology.regions import Box

if TYPE_CHECKING:
    from dpm.language.kept_fits import KeptFits

# A paradigm with its listed entries alone, their costs, and their remarks by order.
Listed = tuple[Resources, Margins, Mapping[int, dict[str, Any]]]


class _Base(NamedTuple):
    """A known word. One that is `irregular` has only that form."""

    paradigm: Paradigm
    root: Box
    cells: Cells
    gloss: str | None
    cost: int
    remark: Mapping[str, Any]
    irregular: Irregular | None = None


def derive_ahead(
    links: Sequence[Link],
    listed: Callable[[Paradigm], Listed],
    fits: Callable[[Paradigm], KeptFits],
) -> dict[Paradigm, TableRows]:
    """The rows that the rules add to each paradigm. A chain uses each rule at most once."""
    found = {link.target: TableRows.empty("the lexical rules") for link in links}
    sources = dict.fromkeys(link.source for link in links)
    prices = {source: Prices(source) for source in sources}
    cells_of = {target: functools.cache(listed(target)[0].lexicon.cells_of) for target in found}
    agenda = [base for source in sources for base in _bases(source, listed(source))]
    seen = set()
    for base in agenda:
        steps = base.remark.get("steps", [])
        for link in links:
            cells = base.cells & link.forms if link.source is base.paradigm else None
            if not cells or any(step["rule"] == link.rule.name for step in steps):
                continue
            target, resources = link.target, listed(link.source)[0]
            for form, held in _forms(base, cells, link.spelling, resources).items():
                fitted = fits(target).fit(composed(form), link.rule.target, "")
                if not fitted.root:
                    continue
                root = target.resources.alphabet.read(fitted.root)
                own, gloss = cells_of[target](link.rule.target, fitted.kind), link.gloss(base.gloss)
                lexicon = listed(target)[0].lexicon
                taken = root in lexicon.entries and lexicon.cells(root) & target.speech_of(own)
                if (taken and link.rule.new_lemma) or (target, root, own, gloss) in seen:
                    continue
                seen.add((target, root, own, gloss))
                label = resources.categories.labels(held, resources.categories.all)[0]
                step = {
                    "rule": link.rule.name,
                    "root": base.remark.get("root") or resources.alphabet.show(base.root),
                    "category": label.formula,
                    "form": composed(form),
                    "gloss": base.gloss,
                }
                remark: dict[str, Any] = {"steps": [*steps, step]}
                if "origin" in base.remark:
                    remark["origin"] = base.remark["origin"]
                cost = base.cost + link.cost + prices[link.source].of(label)
                found[target].add(
                    0, [fitted.root, link.rule.target, fitted.kind, gloss, ""], cost, remark
                )
                agenda.append(_Base(target, root, own, gloss, cost, remark))
    return found


def _bases(paradigm: Paradigm, listed: Listed) -> Iterator[_Base]:
    """The listed words, commonest first."""
    resources, margins, remarks = listed
    lexicon = resources.lexicon
    rows: list[tuple[Entry, Box, Irregular | None]] = [
        (entry, root, None) for root, entries in lexicon.entries.items() for entry in entries
    ]
    rows += [
        (form.entry, root, form) for root, forms in lexicon.irregular.items() for form in forms
    ]
    for (order, cells, gloss), root, form in sorted(rows, key=lambda row: row[0].order):
        yield _Base(
            paradigm, root, cells, gloss, margins.costs[order], remarks.get(order, {}), form
        )


def _forms(base: _Base, cells: Cells, spelling: str, resources: Resources) -> dict[str, int]:
    if base.irregular:
        return {resources.irregular.text(base.root, base.irregular, spelling): cells}
    return base.paradigm.unstocked.winners.forms(base.root, cells, spelling)
