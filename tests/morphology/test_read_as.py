"""Spellings that are printed on request, and read by another."""

import pytest

import dpm
from tests.support import ENGINES, copy_toy, run

SPELLINGS = """
:- spelling(accented, accent, sound).
accent('ˈ') := self:onset & right:self:seg:a.
:- equivalent('ˈ', '').
:- read_as(accented, sound).

:- spelling(numbered).
numbered('1') := self:seg:a.
numbered('2') := self:seg:vowel.
:- reading(any_number).
any_number('0') := self:seg:vowel.
:- equivalent('1', '0').
:- equivalent('2', '0').
:- read_as(numbered, any_number).
"""


def toy(tmp_path, more=""):
    path = copy_toy(tmp_path)
    path.write_text(path.read_text("utf-8") + SPELLINGS + more, "utf-8")
    return path


@pytest.mark.parametrize("engine", ENGINES)
def test_it_is_printed_only_on_request(tmp_path, engine):
    grammar = dpm.load(toy(tmp_path), engine=engine)
    for word in ("ˈkatev", "kaˈtev", "k1t2b", "k2t2b"):
        assert [r.form for r in grammar.parse(word)] == ["katev"]
        assert [r.form for r in grammar.parse(word, spelling="numbered")] == ["k1t2b"]


@pytest.mark.parametrize(
    ("spelling", "word", "status"),
    [("numbered", "k2t2b", 0), ("accented", "ˈkatev", 0), ("accented", "kaˈtev", 1)],
)
def test_by_name_it_is_as_lenient_as_a_reading_or_else_exact(tmp_path, spelling, word, status):
    assert run("parse", "-g", toy(tmp_path), "--from", spelling, word).exit_code == status


@pytest.mark.parametrize(
    ("directive", "message"),
    [
        ("read_as(script, sond)", "unknown spelling 'sond'"),
        ("read_as(sound, script)", "cannot be read as another"),
        ("read_as(any_number, script)", "cannot be read as another"),
        ("read_as(script, accented)", "itself read as another"),
    ],
)
def test_a_faulty_directive_is_reported(tmp_path, directive, message):
    with pytest.raises(dpm.GrammarError, match=message):
        dpm.load(toy(tmp_path, f":- {directive}."), engine="search")
