"""Warnings for segments and texts that dpm would print and could not read back."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator
from contextlib import closing, suppress

from dpm.bits import lowest
from dpm.engines.interface import Engine
from dpm.errors import Diagnostic, DpmError, LimitError, Place
from dpm.mcuf import ast, terms
from dpm.morphology.alphabet import Alphabet
from dpm.morphology.model import WordModel
from dpm.morphology.profile import LookupProfile
from dpm.morphology.regions import LONGEST_CLOSED, Box, Region
from dpm.morphology.words import Word
from dpm.oracle.recording import is_open_ended
from dpm.oracle.solved import Piece
from dpm.oracle.speller import Speller
from dpm.workbench.render.escapes import printable

_MOST_ROOTS = 20_000


def unreadable(model: WordModel, alphabet: Alphabet) -> Iterator[Diagnostic]:
    def warning(place: Place, message: str, hint: str) -> Diagnostic:
        line = model.program.report.source_line(place)
        return Diagnostic(place, printable(message), hint, "warning", line)

    for text, place in _texts(model):
        if printable(text) != text:
            message = f"a word with '{text}' may not be read back from a line, a table or an export"
            yield warning(place, message, "it holds a control character")
    for letter, root in _misread(alphabet):
        name = alphabet.show((letter,))
        message = f"with the segment '{name}', the root '{alphabet.show(root)}' cannot be read back"
        hint = "give the segment a plain name, and its text by a spelling"
        yield warning(_place(model, name), message, hint)


def silent_words(model: WordModel, profile: LookupProfile, engine: Engine) -> Iterator[Diagnostic]:
    """A spelling that writes some word as nothing, which nobody can type."""
    silent_starts = functools.cache(lambda: _silent_starts(model))
    for name, letters in profile.texts.items():
        if name not in profile.readings and any("" in texts for texts in letters):
            with suppress(LimitError):
                # Where any letter may be silent, the text cuts no proof short, and search is slow.
                if all("" in texts for texts in letters) and name not in silent_starts():
                    continue
                for box, _, _ in list(engine.analyse("", name))[:1]:
                    root = ".".join(profile.letters[lowest(slot)] for slot in box)
                    place = next(
                        (c.place for c in model.spellings[name].clauses), model.program.start
                    )
                    message = f"the spelling {name} writes a form of {root} as nothing"
                    line = model.program.report.source_line(place)
                    yield Diagnostic(place, message, "it cannot be read back", "warning", line)


def _silent_starts(model: WordModel) -> set[str]:
    """The spellings in which the first position of some candidate may have no text."""
    if is_open_ended(model):
        return set(model.layers)
    speller, found = Speller(model), set()
    for length in range(1, LONGEST_CLOSED + 1):
        word = Word(model, (model.any_letter,) * length, model.cells)
        with closing(word.candidates(word.proofs())) as candidates:
            for _, positions, waiting, region, _ in candidates:
                for rows in speller.spell(word, positions[:1], waiting, region):
                    for name, layers in zip(model.layers, rows, strict=True):
                        if all(_may_be_empty(speller.pieces[n], word, region) for n in layers):
                            found.add(name)
    return found


def _may_be_empty(piece: Piece, word: Word, region: Region) -> bool:
    empty = (Region(-1, banned, links) for text, banned, links in piece if not text)
    return any(word.space.meet(region, case) for case in empty)


def _place(model: WordModel, name: str) -> Place:
    partitions = (s for s in model.program.sources.statements if isinstance(s, ast.Partition))
    places = (member.place for p in partitions for member in p.members if member.text == name)
    return next(places, model.program.start)


def _texts(model: WordModel) -> Iterator[tuple[str, Place]]:
    """The segments' names, and the texts in the heads of the spellings' clauses."""
    yield from ((name, _place(model, name)) for name in model.letters)
    for relation in {layer.relation for layers in model.layers.values() for layer in layers}:
        for clause in relation.clauses:
            for label in clause.parameters:
                if isinstance(label, terms.Type):
                    yield model.types.as_string(label.mask) or "", clause.place


def _misread(alphabet: Alphabet) -> Iterator[tuple[int, Box]]:
    """Each letter whose name holds what parts or pads a root, with a root that it spoils."""
    names = {1 << index: name for index, name in enumerate(alphabet.names)}
    odd = [
        letter
        for letter, name in names.items()
        if not name or name != name.strip() or not set(name).isdisjoint(".(;)")
    ]
    slots = [*odd, *list(names)[:2], alphabet.any]
    for letter in odd:
        roots = itertools.chain(
            ([(letter,)] if names[letter].strip() else []),
            *(((letter, other), (other, letter), (letter | other,)) for other in names),
            (root for root in itertools.product(slots, repeat=3) if letter in root),
        )
        wrong = (r for r in itertools.islice(roots, _MOST_ROOTS) if not _reads_back(alphabet, r))
        yield from ((letter, root) for root in itertools.islice(wrong, 1))


def _reads_back(alphabet: Alphabet, root: Box) -> bool:
    """As it is printed, and as a table's cell has it."""
    shown = alphabet.show(root)
    try:
        return alphabet.read(shown) == alphabet.read(shown.strip() or shown) == root
    except DpmError:
        return False
