"""Filling each paradigm's lexicon: from the grammar's tables, the user's, and the cited rules.

The order of entries is the grammar's tables of roots, the user's tables, the grammar's tables of
lemmas, and last what rules derive. So a user's own word comes before the dictionary's.
"""

from __future__ import annotations

import functools
import json
import os
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from dpm.bits import bitset
from dpm.errors import gathered_notes, note
from dpm.files import is_unicode, read_bytes, table_text
from dpm.language.costs import cost_of_row
from dpm.language.paradigms import Paradigm, beside, load_paradigms
from dpm.language.routing import Router
from dpm.language.rules import links_of
from dpm.limits import Limits
from dpm.lookup.lexicons.files import Margins, Stock
from dpm.lookup.settings import Settings
from dpm.mcuf.locate import shown
from dpm.morphology.lexicon import Lexicon, RootRow
from dpm.oracle import cache
from dpm.oracle.build import Display

if TYPE_CHECKING:
    from dpm.language.ahead import Listed
    from dpm.language.kept_fits import KeptFits
    from dpm.language.listings import TableRows
    from dpm.language.tables import LexiconTable

# Tables of fewer bytes are read about as quickly as a file of their own would be.
_WORTH_KEEPING = 8 << 10
# With the code that an oracle depends on, these decide what a lexicon holds.
_CODE = (
    *("ahead", "costs", "fitting", "listings", "paradigms", "routing", "rules", "stocking"),
    *("tables", "../lookup/irregular", "../lookup/lemmas", "../lookup/native"),
    *(f"../lookup/lexicons/{name}" for name in ("files", "kept_entries", "packed", "stem_index")),
)
# Only what fitting a lemma runs, so that a change to the rest fits nothing anew.
_FITTING_CODE = ("fitting", "../lookup/lemmas")


class TableFile(NamedTuple):
    """A table, and the paradigms that its rows may be for. `own` is false for a user's."""

    path: str
    data: bytes
    paradigms: Sequence[Paradigm]
    own: bool


class Stocker:
    """The paradigms of a grammar and the links between them. It gives each its rows."""

    def __init__(
        self, settings: Settings, paradigms: list[Paradigm], display: Display | None
    ) -> None:
        self.paradigms, self._settings, self._display = paradigms, settings, display
        self.router = Router(paradigms)
        self.links = links_of(paradigms, self.router)
        # The rules that are applied to every listed word.
        self.ahead = [link for link in self.links if link.rule.cited]
        for paradigm in paradigms:
            paradigm.stock_of = self.stock
        self.files = list(self._files())
        self.large = sum(len(file.data) for file in self.files) >= _WORTH_KEEPING
        self._fits = functools.cache(self._kept_fits)

    @functools.cached_property
    def compiled(self) -> Stocker:
        """The same grammar with the fastest engine."""
        return assemble(self._settings._replace(engine="compiled"), self._display)

    @functools.cached_property
    def _unhampered(self) -> Stocker:
        """The same grammar with no limit below its default, but that on the size of a file."""
        own = self._settings.limits
        limits = Limits(*map(max, own, Limits()))._replace(file_size=own.file_size)
        if limits == own:
            return self
        return assemble(self._settings._replace(limits=limits), self._display)

    def _files(self) -> Iterator[TableFile]:
        settings, paradigms = self._settings, self.paradigms
        named: dict[str, list[Paradigm]] = {}
        for first in (p for p in paradigms if p.source.paradigm == 0 and settings.use_lexicon):
            # A part's tables are its own, and those of the main file are for all.
            served = [
                p for p in paradigms if not first.number or p.source.path == first.source.path
            ]
            for source, name in first.profile.tables:
                found = named.setdefault(beside(first, source, name, "table"), [])
                found += [paradigm for paradigm in served if paradigm not in found]
        for path, served in named.items():
            yield TableFile(path, read_bytes(path, settings.limits), served, True)
        for path in settings.lexicons:
            yield TableFile(path, read_bytes(path, settings.limits), paradigms, False)

    def stock(self, paradigm: Paradigm) -> Stock:
        if (other := self._abler(paradigm)) is not self:
            return other.stock(other.paradigms[paradigm.number])
        settings = self._settings
        # The encoding matters only if some table needs it.
        plain = not settings.encoding or all(is_unicode(file.data) for file in self.files)
        encoding = None if plain else settings.encoding
        options = settings.use_lexicon, settings.input_spelling, encoding, settings.limits
        name = cache.digest(ascii(([file.path for file in self.files], options)).encode())[:16]
        tables = [(shown(file.path), cache.digest(file.data)) for file in self.files]
        rules = [link.rule.place for link in self.ahead]
        key = self._key(_CODE, self.paradigms, options, tables, rules)
        return Stock(name, key, functools.partial(self._fill, paradigm))

    def _key(self, code: Sequence[str], paradigms: Sequence[Paradigm], *more: object) -> str | None:
        builds = [paradigm.unstocked.build for paradigm in paradigms]
        if not all(builds) or not self.large or not (sums := _digests(code)):
            return None
        grammar = [build and build.fingerprint for build in builds], paradigms[0].number
        return cache.digest(ascii((sums, grammar, more)).encode())

    def _kept_fits(self, paradigm: Paradigm) -> KeptFits:
        from dpm.language.kept_fits import KeptFits

        return KeptFits(paradigm, self._key(_FITTING_CODE, [paradigm], self._settings.limits))

    def _fill(self, paradigm: Paradigm, lexicon: Lexicon) -> Margins:
        listings = self.listings(paradigm)
        costs, remarks = _add(lexicon, listings)
        texts = {n: json.dumps(remark, ensure_ascii=False) for n, remark in remarks.items()}
        keeping = {link.rule.name for link in self.ahead if not link.rule.new_lemma}
        renamed = (
            order
            for order, remark in remarks.items()
            if "lemma" in remark or any(step["rule"] in keeping for step in remark.get("steps", ()))
        )
        return Margins(costs, texts, bitset(renamed, len(costs)))

    def _abler(self, paradigm: Paradigm) -> Stocker:
        """Who should fill a paradigm's lexicon: this stocker, or one that finds the same."""
        if self.large and self.paradigms[1:] and self._unhampered is not self:
            # A limit that is lowered for the input must not refuse a dictionary's long words.
            return self._unhampered
        if self._settings.engine == "compiled" or not self.large or paradigm.plain:
            return self
        lemmas = (not row[0] for _, _, rows in self._shares(paradigm) for _, (_, row) in rows)
        with gathered_notes():
            # The interpreter would take hours to fit a dictionary.
            return self.compiled if self._is_ruled(paradigm) or any(lemmas) else self

    def _is_ruled(self, paradigm: Paradigm) -> bool:
        return any(link.target is paradigm for link in self.ahead)

    def listings(self, paradigm: Paradigm) -> list[TableRows]:
        """All of a paradigm's rows. Their warnings are noted on the way."""
        if (other := self._abler(paradigm)) is not self:
            return other.listings(other.paradigms[paradigm.number])
        ruled = self._is_ruled(paradigm)
        listings = list(self._listed_rows(paradigm))
        if ruled:
            listings.append(self._derived(paradigm, listings)[paradigm])
        if ruled or any(listing.rows for listing in listings):
            self._save(paradigm)
        return listings

    def _save(self, paradigm: Paradigm) -> None:
        if self._fits.cache_info().currsize:
            self._fits(paradigm).save()

    def _shares(
        self, paradigm: Paradigm
    ) -> list[tuple[TableFile, LexiconTable, list[tuple[int, RootRow]]]]:
        """Each table in its turn, with the rows that are for the paradigm and their costs."""
        found = []
        for file in (file for file in self.files if paradigm in file.paradigms):
            with gathered_notes() as notes:
                table = self._table(file)
            if paradigm is file.paradigms[0]:
                for message in notes:
                    note(message)
            else:
                table = table._replace(faults=[])
            rows = [(cost_of_row(number), row) for number, row in enumerate(table.rows, 1)]
            if file.paradigms[1:]:
                owner = functools.cache(functools.partial(self._owner, file))
                rows = [pair for pair in rows if owner(*pair[1][1][1:3]) is paradigm]
                rows, table = self._unmixed(rows, table)
            found.append((file, table, rows))
        return sorted(found, key=lambda share: share[0].own and not share[1].rooted)

    def _unmixed(
        self, rows: list[tuple[int, RootRow]], table: LexiconTable
    ) -> tuple[list[tuple[int, RootRow]], LexiconTable]:
        """A row whose types belong to several paradigms becomes a fault of its table."""
        mixture, sound, faults = functools.cache(self.router.mixture), [], list(table.faults)
        for cost, (line, row) in rows:
            if fault := mixture(f"{row[1]} {row[2]}"):
                faults.append(f"{table.name}:{line}: {fault}")
            else:
                sound.append((cost, (line, row)))
        return sound, table._replace(faults=faults)

    def _table(self, file: TableFile) -> LexiconTable:
        from dpm.language.tables import read_table

        settings, resources = self._settings, file.paradigms[0].resources
        text = table_text(file.data, file.path, settings.limits, settings.encoding)
        spellings = list(resources.profile.texts)
        return read_table(text, shown(file.path), spellings, resources.lexicon.advice)

    def _owner(self, file: TableFile, category: str, kind: str) -> Paradigm:
        """The first paradigm that can read a row, or else the one that says best why none can."""
        names = self.router.names(f"{category} {kind}")
        able = (paradigm for paradigm in file.paradigms if names <= paradigm.names)
        nearest = self.router.owners(f"{category} {kind}")[0]
        return next(able, nearest if nearest in file.paradigms else file.paradigms[0])

    def _listed_rows(self, paradigm: Paradigm) -> Iterator[TableRows]:
        from dpm.language.listings import Lister

        lister, done = Lister(paradigm, lambda: self._fits(paradigm)), list["TableRows"]()
        earlier = None
        for file, table, rows in self._shares(paradigm):
            if earlier is None and file.own and not table.rooted and not paradigm.plain:
                earlier = self._bare(paradigm, done)[0].lexicon
            done.append(lister.listing(table, rows, earlier))
            done[-1].faults.extend(table.faults)
            yield done[-1]

    def _bare(self, paradigm: Paradigm, listings: list[TableRows]) -> Listed:
        """The paradigm with just these rows. Their warnings are given when it is filled."""
        resources = paradigm.unstocked.bare()
        with gathered_notes():
            costs, remarks = _add(resources.lexicon, listings)
        return resources, Margins(costs, {}), remarks

    def _derived(self, target: Paradigm, own: list[TableRows]) -> dict[Paradigm, TableRows]:
        """`own` are the listed rows of the target."""
        from dpm.language.ahead import derive_ahead

        @functools.cache
        def listed(paradigm: Paradigm) -> Listed:
            with gathered_notes():
                return self._bare(
                    paradigm, own if paradigm is target else [*self._listed_rows(paradigm)]
                )

        found = derive_ahead(self.ahead, listed, self._fits)
        for paradigm in found:
            self._save(paradigm)
        return found


def assemble(settings: Settings, display: Display | None = None) -> Stocker:
    """Load a grammar's paradigms, and read its tables, but fill no lexicon yet."""
    return Stocker(settings, load_paradigms(settings, display), display)


def _add(
    lexicon: Lexicon, listings: list[TableRows]
) -> tuple[list[int], dict[int, dict[str, Any]]]:
    """Add rows to a lexicon, and give the cost and the remark of each of its entries."""
    costs = [cost_of_row(number + 1) for number in range(lexicon.size)]
    remarks: dict[int, dict[str, Any]] = {}
    for listing in listings:
        remarks |= {len(costs) + number: remark for number, remark in listing.remarks.items()}
        # A rule may have a negative cost, and the file holds no sign.
        costs += (max(cost, 0) for cost in listing.costs)
        lexicon.add_rows(listing.rows, listing.name, list(listing.faults))
    return costs, remarks


@functools.cache
def _digests(modules: Sequence[str]) -> list[str] | None:
    try:
        found = []
        for name in modules:
            with open(os.path.join(os.path.dirname(__file__), name + ".py"), "rb", 0) as file:
                found.append(cache.digest(file.read()))
        return found
    except OSError:
        return None
