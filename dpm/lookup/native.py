"""Answers from the C extension, where it is built and the grammar is within its sizes.

Each method gives None for what the extension leaves to Python, whose answers are the same.
"""

from __future__ import annotations

import functools
import itertools
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from dpm.cells import Cells, node
from dpm.errors import DpmError
from dpm.limits import Limits
from dpm.lookup.lexicons.stem_index import add_index
from dpm.lookup.memo import Shortcut
from dpm.lookup.parsing import Parser
from dpm.lookup.resources import Resources
from dpm.lookup.results import Result
from dpm.lookup.tags import tag
from dpm.lookup.templates import FIELDS, Template, more_json, steps
from dpm.lookup.typed_marks import OptionalMarks
from dpm.morphology.categories import Categories, Label
from dpm.morphology.clitics.attachment import Clitics
from dpm.morphology.formulas import quote
from dpm.morphology.keyboard import decomposed
from dpm.morphology.regions import Box
from dpm.morphology.whole.universal import universal_tags
from dpm.oracle.cache import CYCLIC, PARTIAL, Part
from dpm.oracle.table_format import pack_cells

if TYPE_CHECKING:
    from dpm.lookup._speedups import Core

_INTERFACE = 41
# As CLAUSE_LETTERS in clauses.h: a set of segments is one machine word.
_CLAUSE_LETTERS = 64
_GUESSES = {"fallback": 0, "all": 1, "none": 2}
# Past this, the extension drops the sets of cells and the labels that it has worked out.
_MOST_BYTES = 48 << 20
# Building the sieve of a spelling takes milliseconds, which a few words would not repay.
_WORDS_BEFORE_SIEVE = 200
_REMEMBERED = 1 << 15
# The facts of a character, as in core.h.
_PLAIN, _STABLE, _COMBINES, _KEPT_MARK = (1 << bit for bit in range(32, 36))
_MARK_CLASS_SHIFT = 40
_NONE = (1 << 32) - 1

Packed = tuple[bytes, ...]


class Voice(NamedTuple):
    """A paradigm's part in `merged_answer`: its rows within `cells`, in the spelling `shown`."""

    core: Core
    shown: int | None
    cells: Cells


def packed(layout: Template) -> Packed:
    """A layout as `enum part` in output.c has it."""

    def template(text: str) -> bytes:
        return b"".join(
            fixed.encode() + (bytes([0xFF, FIELDS.index(name)]) if name else b"")
            for fixed, name in steps(text)
        )

    return (
        *map(template, (layout.row, layout.nothing, layout.before, layout.between, layout.after)),
        *map(str.encode, (layout.quote, layout.null, *layout.truth)),
        b"yes" if layout.distinct else b"",
        bytes(code in layout.escapes for code in range(256)),
        *(layout.escapes.get(code, "").encode() for code in range(128)),
    )


def _listed(texts: Iterable[str]) -> str:
    return "\0".join([*texts, ""])


def _is_plain(character: str) -> bool:
    """Whether cleaning a decomposed word leaves this character of the grammar in it."""
    return decomposed(character) == character and not character.isspace() and character != "\0"


def _may_combine(character: str) -> bool:
    """Marks, and the vowels and finals of Hangul, are all that NFC joins to what precedes."""
    return unicodedata.category(character)[0] == "M" or "\u1160" <= character <= "\u11ff"


def _facts(
    spellings: Iterable[frozenset[str]], equivalents: Collection[str], marks: OptionalMarks
) -> tuple[dict[int, int], list[str]]:
    """The facts of each character, and the runs of plain ones that are typed for something else."""
    facts: dict[str, int] = {}
    for number, characters in enumerate(spellings):
        for character in characters:
            facts[character] = facts.get(character, 0) | 1 << number
    plain = {c for c in facts if _is_plain(c) and c not in equivalents and c not in marks.telling}
    sequences = [text for text in equivalents if text and plain.issuperset(text)]
    for c in facts:
        if c in plain:
            facts[c] |= _PLAIN
        if decomposed(c) == c:
            facts[c] |= _STABLE
        if _may_combine(c):
            facts[c] |= _COMBINES
        if c in marks.kept:
            facts[c] |= _KEPT_MARK
        facts[c] |= unicodedata.combining(c) << _MARK_CLASS_SHIFT
    return {ord(character): bits for character, bits in facts.items()}, sequences


def _orders(parser: Parser, names: tuple[str, ...], spelling: int, text: str) -> list[str] | None:
    try:
        return [other for _, other in parser.reordered([(names[spelling], text)])[1:]]
    except DpmError:
        return None


def _scheme(categories: Categories) -> tuple[Any, ...]:
    """The categories as `read_scheme` in labels.c takes them."""
    scheme, masks = categories.scheme, categories.masks
    numbers = {name: number for number, name in enumerate(categories.parents)}

    def pack(cells: Cells) -> bytes:
        return pack_cells([cells & categories.all])

    types = tuple(
        (
            *((name, "", "") if name == categories.unsaid else (name, quote(name), tag(name))),
            *categories.choices.get(name, (0, 0)),
            None if name in categories.choices else masks[name],
            scheme.kin.get(name),
            *(numbers.get(parent, _NONE), numbers.get(categories.owner(name), _NONE)),
            *(name in scheme.classes, name in scheme.variants, name in scheme.parts_of_speech),
        )
        for name, parent in categories.parents.items()
    )
    sets = (
        categories.all,
        categories.variants,
        scheme.citation,
        categories.words,
        categories.guessable,
    )
    return pack, node, quote(scheme.head), *sets, types


def _clitics(clitics: Clitics, spellings: Iterable[str], rare: list[int]) -> tuple[Any, ...]:
    """The clitics, their clusters and their tree, as `read_clitics` in clitics.c takes them."""
    numbers = {name: number for number, name in enumerate(clitics.by_tag)}
    joints = tuple(
        (clitic.follows, *(_listed(itertools.chain(*clitic.joints[name])) for name in spellings))
        for clitic in clitics.by_tag.values()
    )
    clusters = tuple(
        (
            *(cluster.cells, cluster.tags),
            "".join(quote(name) + "&" for name in cluster.tags),
            "".join(map(tag, cluster.tags)),
            tuple(numbers[clitic.tag] for clitic in cluster.inwards),
            clitics.doublings(cluster),
        )
        for cluster in clitics.clusters
    )
    nodes = [(0, clitics.tree)]
    for _, each in nodes:
        nodes += [(numbers[name], inner) for name, inner in each.inner.items()]
    tree = tuple((n, next(iter(each.complete), None), len(each.inner)) for n, each in nodes)
    return joints, clusters, tree, tuple(rare)


class Native:
    """Raises ImportError without the extension, and ValueError for a grammar beyond it."""

    def __init__(
        self,
        resources: Resources,
        parser: Parser,
        lexicon: Mapping[str, bytes | memoryview],
        oracle: Part,
    ) -> None:
        from dpm.lookup import _speedups

        if _speedups.INTERFACE != _INTERFACE:
            raise ImportError("the extension was built from other sources")
        if oracle.scope.glosses:
            raise ValueError("the grammar's clauses hold a lexicon of their own")
        if resources.limits.root_length < Limits().root_length:
            raise ValueError("the limit root_length is below its default")
        profile = resources.profile
        if "\0" in "".join([*profile.scheme.masks, *parser.characters[resources.default]]):
            raise ValueError("a type or a spelling has the character NUL")
        if oracle.scope.kind != CYCLIC and len(profile.letters) > _CLAUSE_LETTERS:
            raise ValueError(
                f"the roots have {len(profile.letters)} segments to choose from, and with an "
                f"acyclic oracle the extension takes {_CLAUSE_LETTERS}"
            )
        self._parser, self.memo = parser, _speedups.Memo
        self._root = functools.lru_cache(_REMEMBERED)(resources.alphabet.read)
        self._cells = resources.categories.read
        self.numbers = numbers = {name: number for number, name in enumerate(profile.texts)}
        self.shown: dict[str | None, int | None] = {n: numbers[n] for n in resources.spellings}
        self.shown[None] = None
        characters, sequences = _facts(
            map(parser.characters.__getitem__, numbers), profile.equivalents, parser.marks
        )
        self._core = _speedups.Core(
            "walk" if oracle.scope.kind == CYCLIC else "clauses",
            oracle.sections,
            names=tuple(resources.alphabet.names),
            heard=tuple(_listed(filter(None, texts)) for texts in profile.texts[resources.default]),
            scheme=_scheme(resources.categories),
            lexicon=lexicon,
            sequences=_listed(sequences),
            characters=characters,
            clitics=_clitics(profile.clitics, profile.texts, profile.rare),
            likely_roots=profile.likely_roots,
            read_last=profile.read_last,
            first_marks=tuple(profile.marks.first.get(name, "") for name in numbers),
            normalize=unicodedata.normalize,
            orders=functools.partial(_orders, parser, tuple(numbers)),
            more=lambda label: more_json(universal_tags(profile.universal, "", label.cells)[0]),
            label=Label,
            result=Result,
            spellings=len(numbers),
            printed=sum(1 << numbers[name] for name in parser.answers),
            read=sum(1 << numbers[name] for name in parser.spellings),
            longest_word=min(resources.limits.word_length, 1 << 30),
            most_roots=min(resources.limits.candidates, resources.limits.guesses, 1 << 30),
            most_bytes=_MOST_BYTES,
            patience=_WORDS_BEFORE_SIEVE,
            guessed=sum(1 << numbers[name] for name in parser.guessed_in),
            guessing=resources.lexicon.guesses_freely and oracle.scope.kind != PARTIAL,
        )
        self.new_sections = add_index(self._core, lexicon)
        self.analyse, self.forms = self._core.analyse, self._core.forms
        self.entries, self.listed_ends = self._core.entries, self._core.listed_ends
        self.irregular, self.costed = self._core.irregular, self._core.costed
        self.furnish = self._core.furnish
        self.after_fork = self._core.after_fork

    def parse(
        self, word: str, spelling: str | None, guesses: str, layout: Packed | None = None
    ) -> Any:
        """A word's text in a layout, or else its results."""
        try:
            shown, mode = self.shown[spelling], _GUESSES[guesses]
            answer = self._core.parse(word, shown, mode, layout, word)
            if answer is not None or "\t" in word:
                return answer
            readings = self._parser.readings(word)
        except (DpmError, KeyError):
            return None
        # An irregular form may hold characters that its spelling lacks.
        if not all(self._parser.characters[name].issuperset(text) for name, text in readings):
            return None
        texts = tuple(dict.fromkeys(decomposed(text) for _, text in readings))
        return self._core.parse(texts, shown, mode, layout, word)

    def voice(self, spelling: str | None, cells: Cells) -> Voice:
        return Voice(self._core, self.shown[spelling], cells)

    def parser(self, spelling: str | None, guesses: str, layout: Packed) -> Shortcut:
        """`parse` for lines of UTF-8. It runs no Python for a plain word."""

        def otherwise(line: bytes) -> Any:
            word = line.decode()
            if self._parser.marks.marked(word):
                return None
            return self.parse(word, spelling, guesses, layout)

        shown, mode = self.shown[spelling], _GUESSES[guesses]
        return functools.partial(self._core.parse_line, shown, mode, layout, otherwise)

    def generate(
        self,
        root: str,
        category: str | None,
        spelling: str | None,
        guesses: str,
        layout: Packed | None = None,
        typed: str = "",
    ) -> Any:
        """The text of a root's forms in a layout, or else their results."""
        try:
            box, cells, mode = self._root(root), self._cells(category), _GUESSES[guesses]
            shown = self.shown[spelling] or 0
            return self._core.generate(box, cells, cells, shown, mode, layout, typed)
        except (DpmError, KeyError):
            return None

    def forms_in_run(self, root: Box, cells: Cells, spelling: str, run: Cells) -> Any:
        """As `forms_in_run` in generation.py."""
        shown = self.shown[spelling] or 0
        return self._core.generate(root, cells, run, shown, _GUESSES["all"], None, "")
