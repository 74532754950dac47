"""Listed words are the same by the index of stems, by the extension's walk, and by Python's."""

import random
import struct

import pytest

import dpm
from dpm.lookup import native
from dpm.lookup.lexicons import stem_index
from tests.engines.open_grammars import open_grammar, some_root

pytest.importorskip("dpm.lookup._speedups", reason="build it with `python hatch_build.py`")


def has_index(grammar):
    return bool(grammar._session.native.new_sections["index_stems"])


def listed(seed, write):
    rng, made = random.Random(seed), open_grammar(seed)
    roots = list(dict.fromkeys(some_root(rng, 4) for _ in range(25)))
    table = write("root,gloss\n" + "".join(f"{root},g\n" for root in roots), "roots.csv")
    return write(made.text), table, roots


def answers(grammar, roots):
    forms = [grammar.generate(root, spelling=s) for root in roots for s in grammar.spellings]
    words = sorted({result.form for results in forms for result in results} - {""})
    words += [word[:-1] for word in words[::3] if word[1:]]
    return forms, [grammar.parse(w, spelling=grammar.spellings[-1], guesses="none") for w in words]


@pytest.mark.parametrize("seed", [1, 2, 6, 8])
def test_random_grammars(seed, write, monkeypatch):
    path, table, roots = listed(seed, write)
    indexed, in_python = (dpm.load(path, lexicons=table) for _ in range(2))
    in_python._session.native = None
    assert has_index(indexed)
    monkeypatch.setattr(stem_index, "_made", lambda core: {"index_stems": b""})
    walking = dpm.load(path, lexicons=table)
    assert not has_index(walking)
    expected = answers(in_python, roots)
    assert any(expected[1])
    assert answers(indexed, roots) == expected == answers(walking, roots)


def test_a_paradigm_with_many_endings_is_walked():
    turkish = dpm.load("turkish")._session
    # The index is new on the first run, and kept on the later ones.
    sections = {**turkish.native.new_sections, **turkish.lexicon_files.sections()}
    assert sections["index_stems"] == b""


def test_a_forged_index_is_refused_or_read_within_bounds(write):
    """The checksum comes first in real use. A stray read would end this process."""
    path, table, roots = listed(1, write)
    grammar, rng, refused = dpm.load(path, lexicons=table), random.Random(1), 0
    session = grammar._session
    index, words = session.native.new_sections, [grammar.generate(r)[:1] for r in roots]
    sound = {**session.lexicon_files.sections(), **index}
    for _ in range(200):
        name = rng.choice(sorted(index))
        data = bytearray(index[name])
        value = rng.choice([0, 1, 2, rng.randrange(200), 1 << 31, (1 << 32) - 1])
        struct.pack_into("<I", data, 4 * rng.randrange(len(data) // 4), value)
        sections = sound | {name: bytes(data)}
        try:
            core = native.Native(session.resources, session.parser, sections, session.build.main)
            for result in (result for results in words for result in results):
                core.parse(result.form, None, "none")
                core.generate(result.root, None, None, "none")
        except ValueError:
            refused += 1
    assert 0 < refused < 200
