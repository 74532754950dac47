"""The readers under test. Each takes any bytes, and may raise nothing but a DpmError."""

from __future__ import annotations

import contextlib
import io
import shutil
import zipfile
from collections.abc import Iterable
from datetime import date
from pathlib import Path

import openpyxl

import dpm
from dpm.api import language_of, session_of
from dpm.cli.batch.lines import Block, read_blocks
from dpm.files import decode
from dpm.language.tables import read_table
from dpm.limits import Limits
from dpm.mcuf.program import Program
from dpm.morphology.describe import describe
from dpm.morphology.lexicon import Lexicon, read_entries
from dpm.morphology.model import WordModel
from dpm.workbench.test import expectations
from fuzz.caches import Caches, Sections, WholeSections
from fuzz.commands import Lemmas, Texts, WholeTexts, WordLists
from fuzz.target import TOY, Target

# Low, so that a run is spent on reading and not on waiting for a limit.
_LIMITS = Limits(types=2000, depth=300, steps=3000, candidates=300)
_WHOLE = TOY.with_name("whole.mcuf")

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
        "variants citation unimorph gaps self: seg: right: cat: sem: mark: '+fin' 'UNKNOWN' % ʔ "
        "part words parts_of_speech stems rule compound cited new_lemma cost(2) before after "
        "principal_part capitalized open_class optional unmarked mark_order abbreviations"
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
            ":- stems(y). :- rule(r, y, x, new_lemma, cost(2)). :- compound(j, x, x).",
            ":- parts_of_speech(x, y). :- cost(x, 2). :- after(x, y, -1). :- principal_part(y, y).",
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
        in_python = session_of(self.grammar).parser.parse(text, None, "all")
        assert self.grammar.parse(text, guesses="all") == in_python


class Tables(Target):
    """Lexicons by root and by lemma, test tables, YAML tests and word lists, in any encoding."""

    words = (
        "root category class gloss form irregular script= sound= Tests: k.t.b past "
        "lemma principal_parts derived_from Headword Part_Of_Speech noun verb pronoun pl: N/A "
        '\t \n \r , ; / " "" ~ [ ] &a *a \ufeff'
    )

    def seeds(self) -> Iterable[bytes]:
        table = TOY.with_suffix(".tsv").read_text(encoding="utf-8")
        yield from (table.encode(encoding) for encoding in ("utf-8", "utf-16", "utf-16-be"))
        yield b'Verbs\r\n\r\nGloss;ROOT;category;form\r\n"a ""b"";\nc";k.t.b;"sg;pl";~katbi\r\n'
        yield "root;category;irregular\nk.t.b;;\nk.t.b;past;went script=σμι, katev\n".encode()
        yield b"Tests:\n  write:\n    k.t.b+past+pl: [katbi, ~katebi]\n    k.t.b+future: []\n"
        yield _WHOLE.with_suffix(".tsv").read_bytes()
        yield b"ID,Headword,Part_Of_Speech,Description\n1,sola,verb,sing\n2,na,particle,\n"

    def read(self, data: bytes) -> None:
        resources = session_of(self.grammar).resources
        for block in read_blocks("cp1255" if len(data) % 2 else None, _LIMITS, io.BytesIO(data)):
            assert not isinstance(block, Block) or block.data.decode().endswith("\n")
        text = decode(data, "fuzzed", "cp1255")
        for name in ("fuzzed.tsv", "fuzzed.yaml"):
            with contextlib.suppress(dpm.DpmError):
                expectations.read(text, name, self.grammar.spellings, _LIMITS)
        with contextlib.suppress(dpm.DpmError):
            if not read_table(text, "fuzzed", (), lambda column, values: None).rooted:
                self._look_up_lemmas(text)
        lexicon = Lexicon(
            resources.alphabet, resources.categories, _LIMITS, resources.lexicon.characters
        )
        lexicon.add_table(text, "fuzzed")
        assert lexicon.size == len(list(read_entries(text, "fuzzed")))
        if lexicon.irregular:
            self._look_up_irregular(text)

    def _look_up_lemmas(self, text: str) -> None:
        """Each form of each entry parses as a known word, in every paradigm."""
        for source in (_WHOLE, _WHOLE.with_suffix(".tsv")):
            if not self.path.with_name(source.name).exists():
                shutil.copy(source, self.path.parent)
        table = self.path.with_name("fuzzed.tsv")
        table.write_text(text, encoding="utf-8")
        grammar = dpm.load(self.path.with_name(_WHOLE.name), lexicons=[table], use_lexicon=False)
        for paradigm in language_of(grammar).paradigms:
            for root in paradigm.session.resources.lexicon.entries:
                for result in paradigm.session.generate(paradigm.resources.alphabet.show(root)):
                    try:
                        assert grammar.parse(result.form, guesses="none"), result
                    except dpm.InputError as error:
                        raise AssertionError(result) from error

    def _look_up_irregular(self, text: str) -> None:
        """Each form parses back, and the extension agrees."""
        table = self.path.with_name("fuzzed.tsv")
        table.write_text(text, encoding="utf-8")
        session = session_of(dpm.load(self.path, lexicons=[table]))
        for root in session.resources.lexicon.irregular:
            for result in session.generate(session.resources.alphabet.show(root)):
                try:
                    found = session.parser.parse(result.form, None, "none")
                except dpm.InputError as error:
                    raise AssertionError(result) from error
                assert result.root in [other.root for other in found], result
                assert session.parse(result.form, guesses="none") == found


class Workbooks(Target):
    """The first byte chooses what the rest replaces: one part of a workbook, or the whole file."""

    words = (
        '<row> </row> <c> </c> <v> </v> <f>A1</f> <is><t>k.t.b</t></is> t="s" t="e" t="d" t="b" '
        'r="XFD1048576" <mergeCells><mergeCell ref="A1:C9"/></mergeCells> s="1" 1e999 _x000D_'
    )

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        book, self._file = openpyxl.Workbook(), folder / "fuzzed.xlsx"
        sheet = book.worksheets[0]
        for row in (["root", "gloss"], ["k.t.b", 1.5], ["m.t.k"], ["s.t.k", date(2000, 1, 1)]):
            sheet.append(row)
        sheet.merge_cells("B2:B3")
        book.save(self._file)
        self._sound = self._file.read_bytes()
        with zipfile.ZipFile(self._file) as archive:
            self._parts = {name: archive.read(name) for name in archive.namelist()}
        self._names = [n for n in self._parts if n.startswith("xl/") and "theme" not in n]

    def seeds(self) -> Iterable[bytes]:
        contents = [*map(self._parts.__getitem__, self._names), self._sound]
        return (bytes([number]) + data for number, data in enumerate(contents))

    def read(self, data: bytes) -> None:
        self._file.write_bytes(data[1:])
        for name in self._names[sum(data[:1]) % (len(self._names) + 1) :][:1]:
            with zipfile.ZipFile(self._file, "w") as archive:
                for part, content in {**self._parts, name: data[1:]}.items():
                    archive.writestr(part, content)
        dpm.load(self.path, lexicons=[self._file]).parse("matki")


TARGETS: dict[str, type[Target]] = {
    "grammars": Grammars,
    "categories": Categories,
    "tables": Tables,
    "workbooks": Workbooks,
    "wordlists": WordLists,
    "texts": Texts,
    "lemmas": Lemmas,
    "wholetexts": WholeTexts,
    "caches": Caches,
    "sections": Sections,
    "wholesections": WholeSections,
}
