"""A large lexicon is kept packed in build/, which changes no answer and no warning."""

import itertools
import os
import random
import struct

import pytest

import dpm
from dpm.language import stocking
from dpm.lookup.lexicons import files as lexicon_files
from dpm.morphology.lexicon import Lexicon
from dpm.oracle import sealed
from tests.support import copy_toy

pytest.importorskip("dpm.lookup._speedups", reason="only the extension reads the packed lexicon")

ROWS = [
    "root\tcategory\tgloss\tirregular\tform",
    *(f"{'.'.join(r)}\t\t{''.join(r)}\t\tx" for r in itertools.permutations("ktbs", 3)),
    "k.t.b\tpast&pl\t\tkiti\tx",
]
WORDS = ["katbi", "kiti", "Kiti", "taski", "mitasmi"]


@pytest.fixture
def toy(tmp_path, monkeypatch):
    monkeypatch.setattr(stocking, "_WORTH_KEEPING", 0)
    path = copy_toy(tmp_path)
    path.with_suffix(".tsv").write_text("\n".join(ROWS), encoding="utf-8")
    return path


def answers(path, **options):
    grammar = dpm.load(path, **options)
    return [*map(grammar.parse, WORDS), grammar.generate("k.t.b"), grammar.generate("(k;t).s.b")]


def kept(toy):
    return list((toy.parent / "build").glob("toy.*.lexicon"))


def test_the_tables_are_not_read_again(toy, monkeypatch):
    expected = answers(toy, engine="search")
    assert answers(toy) == expected and len(kept(toy)) == 1
    with monkeypatch.context() as patch:
        patch.delattr(Lexicon, "add_rows")
        grammar = dpm.load(toy)
        assert [grammar.parse("katbi"), grammar.parse("kiti")] == expected[:2]
        assert grammar.parse("Taski") == expected[3] != []
        with pytest.raises(dpm.InputError):
            grammar.parse("k4")
        assert answers(toy) == answers(toy, engine="guided") == expected


def test_the_tables_are_read_again_if_what_python_needs_is_damaged(toy):
    expected = answers(toy)
    (file,) = kept(toy)
    header, sound = sealed.read(str(file))
    sealed.write(str(file), header, {**sound, "contents": sound["contents"][:-9]})
    assert answers(toy) == expected


def test_a_warning_comes_once_on_every_run(toy, capsys):
    for _ in range(2):
        answers(toy)
        assert capsys.readouterr().err.count("the column 'form' is ignored") == 1


def test_an_edit_of_the_table_or_the_grammar_is_seen(toy):
    answers(toy)
    table = toy.with_suffix(".tsv")
    before = table.stat()
    table.write_bytes(table.read_bytes().replace(b"kiti", b"keti"))
    os.utime(table, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert [r.root for r in dpm.load(toy).parse("keti")] == ["k.t.b"]
    toy.write_text(toy.read_text("utf-8").replace("k | t", "t | k"), "utf-8")
    assert answers(toy) == answers(toy, engine="search")
    assert len(kept(toy)) == 1


def test_a_table_that_changes_later_is_not_mixed_in(toy):
    expected = answers(toy)[-1]
    grammar = dpm.load(toy)
    toy.with_suffix(".tsv").unlink()
    assert grammar.generate("(k;t).s.b") == expected


@pytest.mark.parametrize("cut", [0, 20, -1])
def test_a_damaged_file_is_written_anew(toy, cut):
    expected = answers(toy)
    (file,) = kept(toy)
    sound = file.read_bytes()
    file.write_bytes(sound[:cut])
    assert answers(toy) == expected and file.read_bytes() == sound


def test_only_the_latest_files_stay(toy, write):
    for number in range(lexicon_files._MOST_KEPT + 2):
        dpm.load(toy, lexicons=[write("root\tgloss\nm.t.b\tx\n", f"{number}.tsv")]).parse("katbi")
    assert len(kept(toy)) == lexicon_files._MOST_KEPT


def test_forged_sections_are_refused_or_read_within_bounds(toy):
    """The checksum comes first in real use. A stray read would end this process."""
    answers(toy)
    (file,), rng, refused = kept(toy), random.Random(1), 0
    header, sound = sealed.read(str(file))
    for _ in range(150):
        name = rng.choice([name for name in sorted(sound) if sound[name]])
        data = bytearray(sound[name])
        value = rng.choice([0, 1, 2, rng.randrange(200), 1 << 31, (1 << 32) - 1])
        struct.pack_into("<I", data, 4 * rng.randrange(len(data) // 4), value)
        sealed.write(str(file), header, {**sound, name: data[: rng.choice([None] * 5 + [-4])]})
        try:
            if native := dpm.load(toy)._session.native:
                for word in WORDS:
                    native.parse(word, None, "all")
                native.generate("k.t.b", None, None, "all")
        except ValueError:
            native = None
        refused += not native
    assert 0 < refused < 150
