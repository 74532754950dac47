"""The readers under test. Each takes any bytes, and may raise nothing but a DpmError."""

from __future__ import annotations

import contextlib
import io
import shutil
from collections.abc import Iterable
from pathlib import Path

import dpm
from dpm.api import session_of
from dpm.cli.batch.lines import Block, read_blocks
from dpm.files import decode
from dpm.limits import Limits
from dpm.mcuf.program import Program
from dpm.morphology.describe import describe
from dpm.morphology.grammar_file import GrammarFile
from dpm.morphology.lexicon import Lexicon, read_entries
from dpm.morphology.model import WordModel
from dpm.oracle import automaton, cache
from dpm.oracle.build import OracleBuild
from dpm.workbench.test import expectations

_ROOT = Path(__file__).resolve().parent.parent
_TOY = _ROOT / "tests" / "grammars" / "toy.mcuf"
# Low, so that a run is spent on reading and not on waiting for a limit.
_LIMITS = Limits(types=2000, depth=300, steps=3000, candidates=300)


class Target:
    """Works on a copy of the toy grammar in `folder`."""

    # What the fuzzer may insert whole, between spaces.
    words = ""

    def __init__(self, folder: Path) -> None:
        for source in (_TOY, _TOY.with_suffix(".tsv")):
            shutil.copy(source, folder)
        self.path = folder / _TOY.name
        self.grammar = dpm.load(self.path)

    def seeds(self) -> Iterable[bytes]:
        raise NotImplementedError

    def read(self, data: bytes) -> None:
        raise NotImplementedError

    def __call__(self, data: bytes) -> None:
        with contextlib.suppress(dpm.DpmError), contextlib.redirect_stderr(io.StringIO()):
            self.read(data)


_SMALL = """\
:- paradigm(w).
s = a | b. r = '+fin' | '-fin'. c = x | y.
p :: [self:r, right:p, cat:c]. r :: [seg:s]. c :: [sem:string].
w([S], C) := cat:C & self:(seg:S & '+fin').
"""


class Grammars(Target):
    """Syntax, types, checks, the directives, and the code made for each clause."""

    words = (
        ":= :- :: = | ; & ~ . '' [] [X|Y] _ X 12 -1 dif(X) plus(X,1) less_than(2) string number "
        "list include paradigm ranking spelling reading equivalent letters entries lexicon classes "
        "variants citation unimorph gaps self: seg: right: cat: sem: mark: '+fin' 'UNKNOWN' % ʔ"
    )

    def seeds(self) -> Iterable[bytes]:
        additions = (
            "",
            "f = a ; ~b. f = g | h. c = u | v. x :: [n:number]. u :: [n:(1 ; 2)].",
            ":- spelling(t). :- reading(t). t('A') := self:seg:a. :- equivalent('q', 'A').",
            ":- lexicon(l). l([a, X & dif(a) | _]) := cat:sem:'ONE' ; cat:(x & sem:'UNKNOWN').",
            ":- letters(l). l('α') := a. :- unimorph(u). u('X') := x. :- citation(x). :- gaps(y).",
            ":- classes(x). :- variants(y). :- ranking(left_to_right). :- entries('toy.tsv').",
            "n([]) := 0. n([_ | R]) := plus(n(R), 1) & at_most(3). % a comment",
        )
        yield from ((_SMALL + addition).encode() for addition in additions)
        yield b":- include('prosody'). segment = a | b."

    def read(self, data: bytes) -> None:
        path = self.path.with_name("fuzzed.mcuf")
        path.write_bytes(data)
        model = WordModel(Program(str(path), _LIMITS))
        describe(model)
        for clause in model.program.clauses:
            nodes = tuple(model.store.new() for _ in range(len(clause.parameters) + 1))
            model.solver.code(clause).step(nodes, None)
            model.store.undo(0)


class Categories(Target):
    """What is typed: categories, and also roots and words. What dpm prints must read back."""

    words = "past future sg pl categories & ; ~ ( ) , + ' \\ . - k.t.b ts ʔ κτβ (k;t) \u200f \u0301"

    def seeds(self) -> Iterable[bytes]:
        typed = ("past&~(sg;'pl')", "future, pl+past", "(k;t).ts.b", "k-ʔ-b", "Katbi", "μικτβι")
        return (text.encode() for text in typed)

    def read(self, data: bytes) -> None:
        text, resources = data.decode(errors="surrogateescape"), session_of(self.grammar).resources
        categories, alphabet = resources.categories, resources.alphabet
        cells = box = None
        with contextlib.suppress(dpm.DpmError):
            cells = categories.read(text)
        with contextlib.suppress(dpm.DpmError):
            box = alphabet.read(text)
        try:
            assert not cells or categories.read(categories.formula(cells)) == cells
            assert not box or alphabet.read(alphabet.show(box)) == box
        except dpm.DpmError as error:
            raise AssertionError(text) from error
        self.grammar.parse(text, guesses="all")


class Tables(Target):
    """Lexicons, test tables, YAML tests and word lists, in any encoding."""

    words = 'root category class gloss form Tests: k.t.b past \t \n \r , ; " "" ~ [ ] &a *a \ufeff'

    def seeds(self) -> Iterable[bytes]:
        table = _TOY.with_suffix(".tsv").read_text(encoding="utf-8")
        yield from (table.encode(encoding) for encoding in ("utf-8", "utf-16", "utf-16-be"))
        yield b'Verbs\r\n\r\nGloss;ROOT;category;form\r\n"a ""b"";\nc";k.t.b;"sg;pl";~katbi\r\n'
        yield b"Tests:\n  write:\n    k.t.b+past+pl: [katbi, ~katebi]\n    k.t.b+future: []\n"

    def read(self, data: bytes) -> None:
        resources = session_of(self.grammar).resources
        for block in read_blocks("cp1255" if len(data) % 2 else None, _LIMITS, io.BytesIO(data)):
            assert not isinstance(block, Block) or block.data.decode().endswith("\n")
        text = decode(data, "fuzzed", "cp1255")
        for name in ("fuzzed.tsv", "fuzzed.yaml"):
            with contextlib.suppress(dpm.DpmError):
                expectations.read(text, name, self.grammar.spellings, _LIMITS)
        lexicon = Lexicon(
            resources.alphabet, resources.categories, _LIMITS, resources.lexicon.characters
        )
        lexicon.add_table(text, "fuzzed")
        assert lexicon.size == len(list(read_entries(text, "fuzzed")))


class Caches(Target):
    """The first byte chooses what the rest replaces: NAME.dpm, NAME.fst, or the header."""

    words = 'null true [] {} "" -1 1e999 NaN "sources" "profile" "sections" "fst" "reach" \\u0000'

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self._stem = str(folder / "build" / "toy")
        self._files = [Path(self._stem + suffix) for suffix in (".dpm", ".fst")]
        self._sound = [file.read_bytes() for file in self._files]
        body = self._sound[0][len(cache.sealed(b"")) :]
        end = 4 + int.from_bytes(body[:4], "little")
        self._header, self._sections = body[4:end], body[end:]
        self._build = OracleBuild(GrammarFile(str(self.path), Limits()))

    def seeds(self) -> Iterable[bytes]:
        return (bytes([n]) + data for n, data in enumerate([*self._sound, self._header]))

    def read(self, data: bytes) -> None:
        choice, data = sum(data[:1]) % 3, data[1:]
        contents = list(self._sound)
        if choice == 2:
            # With a right checksum, or the reader would never look at the header.
            contents[0] = cache.sealed(len(data).to_bytes(4, "little") + data + self._sections)
        else:
            contents[choice] = data
        for file, content in zip(self._files, contents, strict=True):
            file.write_bytes(content)
        if self._build.load() is None:
            assert choice == 2 or contents == self._sound
            automaton.read_oracle(self._build.main.sections["oracle"])


TARGETS = {"grammars": Grammars, "categories": Categories, "tables": Tables, "caches": Caches}
