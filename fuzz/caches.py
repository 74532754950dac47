"""The files in build/: damaged ones, and forged ones whose checksum is right."""

from __future__ import annotations

import contextlib
import itertools
import struct
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import dpm
from dpm.api import language_of, session_of
from dpm.cli.formats import Format
from dpm.language import shortcuts
from dpm.limits import Limits
from dpm.lookup import generation
from dpm.morphology.grammar_file import GrammarFile
from dpm.oracle import automaton, sealed
from dpm.oracle.build import OracleBuild
from fuzz.target import WHOLE, Target

# Roots of any length, with an X/0 vowel, a copy and a second spelling.
_OPEN = """\
:- include('prosody'). :- paradigm(noun). :- spelling(plain). :- spelling(script).
:- ranking(left_to_right). :- citation(past & sg).
segment = vowel | consonant. vowel = a | e | i. consonant = k | t | b | m | s.
categories = past | future. categories = sg | pl.
syllabic := vowel. nonsyllabic := consonant. shape := onset_required & no_clusters.
suffix := cat:sg & end.
suffix := cat:pl & x_0(is(i), segments([m], end)).
noun([A | Rest], C) := word & cat:(C & past) & segments([A | Rest], suffix).
noun([A | Rest], C) := word & cat:(C & future) & segments([A, i, A | Rest], suffix).
script('β') := is(b). script('') := is(a).
"""
_WORDS = ("katbi", "miktev", "κτβι", "sami", "katim", "kikabem", "kβm", "tabakasatim")
_ROOTS = ("k.t.b", "s.m.k", "k.a.t", "k.a.b.e", "t.a.b.a.k.a.s.a.t")
_OPTIONS = {"candidates": 300, "steps": 3000}
# Which section, what to do to it, at which number, and with what.
_EDIT = struct.Struct("<BBHI")
_MOST_EDITS = 8
_REFUSALS = (*sealed.MALFORMED, OverflowError, AssertionError)


class Caches(Target):
    """The first byte chooses what the rest replaces: NAME.dpm, NAME.fst, or the header."""

    words = 'null true [] {} "" -1 1e999 NaN "sources" "profile" "sections" "fst" "reach" \\u0000'

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self._stem = str(folder / "build" / "toy")
        self._files = [Path(self._stem + suffix) for suffix in (".dpm", ".fst")]
        self._sound = [file.read_bytes() for file in self._files]
        self._sections = b"".join(sealed.read(self._stem + ".dpm")[1].values())
        self._header = self._sound[0][len(sealed.with_prefix(b"")) : -len(self._sections)]
        self._build = OracleBuild(GrammarFile(str(self.path), Limits()))

    def seeds(self) -> Iterable[bytes]:
        return (bytes([n]) + data for n, data in enumerate([*self._sound, self._header]))

    def read(self, data: bytes) -> None:
        choice, data = sum(data[:1]) % 3, data[1:]
        contents = list(self._sound)
        if choice == 2:
            # With a right checksum, or the reader would never look at the header.
            contents[0] = sealed.with_prefix(data) + self._sections
        else:
            contents[choice] = data
        for file, content in zip(self._files, contents, strict=True):
            file.write_bytes(content)
        if self._build.load() is None:
            assert choice == 2 or contents == self._sound
            automaton.read_oracle(self._build.main.sections["oracle"])


class Sections(Target):
    """Edits the sections of a compiled grammar and of its packed lexicon, and looks words up.

    The first byte chooses a closed or a cyclic oracle, and the rest are edits. Forged tables may
    give any answer, or be refused. The extension must not crash, and nothing may hang.
    """

    words = "\0\0\0\0 \1\0\0\0 \x7f\x7f\x7f\x7f"

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        (folder / "open.mcuf").write_text(_OPEN, encoding="utf-8")
        roots = map(".".join, itertools.product("ktbms", "aktb", "ktb"))
        rows = [
            f"{root},,{'a gloss so long that the table is kept packed ' * 4}," for root in roots
        ]
        self._table = folder / "many.csv"
        text = "\n".join(["root,category,gloss,irregular", *rows, "k.t.b,past&sg,,sami"])
        self._table.write_text(text, encoding="utf-8")
        self._grammars = []
        for path in (self.path, folder / "open.mcuf"):
            self._look_up(path)
            kept = [
                folder / "build" / f"{path.stem}.dpm",
                *folder.glob(f"build/{path.stem}*.lexicon"),
            ]
            files = {str(file): sealed.read(str(file)) for file in kept}
            self._grammars.append((path, OracleBuild(GrammarFile(str(path), Limits())), files))

    def seeds(self) -> Iterable[bytes]:
        edits = (b"", _EDIT.pack(1, 1, 1, 1), _EDIT.pack(4, 3, 9, 2) + _EDIT.pack(7, 2, 5, 0))
        return (bytes([number]) + edit for number in range(len(self._grammars)) for edit in edits)

    def read(self, data: bytes) -> None:
        path, build, files = self._grammars[sum(data[:1]) % len(self._grammars)]
        _forge(files, data[1:])
        if build.load() is None:
            self._look_up(path, _REFUSALS if data[1:] else ())

    def _look_up(self, path: Path, refusals: tuple[type[Exception], ...] = ()) -> None:
        refused = contextlib.suppress(dpm.DpmError, *refusals)
        session = None
        with contextlib.suppress(*refusals):
            session = session_of(dpm.load(path, lexicons=[self._table], limits=_OPTIONS))
        if session is None:
            return
        native, resources = session.native, session.resources
        for word, guesses in itertools.product(_WORDS, ("fallback", "all")):
            with refused:
                _ = native and native.parse(word, resources.default, guesses)
            with refused:
                session.parser.parse(word, None, guesses)
        for root, spelling in itertools.product(_ROOTS, resources.spellings):
            with refused:
                _ = native and native.generate(root, None, spelling, "all")
            with refused:
                box = resources.alphabet.read(root)
                generation.forms_of(resources, box, resources.categories.all, spelling)


class WholeSections(Target):
    """Edits the packed lexicons of several paradigms, with their costs, remarks and keys."""

    source, words = WHOLE, Sections.words

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        gloss = "a gloss so long that the table is kept packed " * 200
        with self.path.with_suffix(".tsv").open("a", encoding="utf-8") as table:
            table.write(f"sok\tnoun\t\t\t{gloss}\t\n")
        self._look_up()
        self._files = {str(file): sealed.read(str(file)) for file in folder.glob("build/*.lexicon")}

    def seeds(self) -> Iterable[bytes]:
        return (b"", _EDIT.pack(1, 1, 1, 1), _EDIT.pack(8, 3, 2, 2) + _EDIT.pack(9, 2, 5, 0))

    def read(self, data: bytes) -> None:
        _forge(self._files, data)
        with contextlib.suppress(*(_REFUSALS if data else ())):
            self._look_up()

    def _look_up(self) -> None:
        language = language_of(dpm.load(self.path, limits=_OPTIONS))
        layout = Format("json", language, generating=False).layout
        shortcut = layout and shortcuts.parser(language, layout, None, "none", None, in_text=True)
        for word in ("domi", "netukisa", "tukoti", "dombalai", "man", "podi", "sok"):
            _ = shortcut and shortcut(word.encode())
            language.likeliest(word, None, "all")


def _forge(files: Mapping[str, tuple[dict[str, Any], sealed.Sections]], edits: bytes) -> None:
    """Write the files with some of their numbers changed, and with the right checksums."""
    edited = {f: {n: bytearray(s) for n, s in found[1].items()} for f, found in files.items()}
    every = [section for sections in edited.values() for section in sections.values()]
    for at in range(0, len(edits) - _EDIT.size + 1, _EDIT.size)[:_MOST_EDITS]:
        which, *edit = _EDIT.unpack_from(edits, at)
        _apply(every[which % len(every)], *edit)
    for file, sections in edited.items():
        sealed.write(file, files[file][0], {n: bytes(s) for n, s in sections.items()})


def _apply(section: bytearray, action: int, index: int, value: int) -> None:
    """Small steps and copies of other numbers get past the checks that random numbers do not."""
    count = len(section) // 4
    if not count:
        return
    at, other = 4 * (index % count), 4 * (value % count)
    old = int.from_bytes(section[at : at + 4], "little")
    numbers = (value, old + value % 9 - 4, old ^ 1 << value % 32, value % 16)
    edits = [(number % (1 << 32)).to_bytes(4, "little") for number in numbers]
    edits += [bytes(section[other : other + 4]), b""]
    section[at : at + 4] = edits[action % len(edits)]
