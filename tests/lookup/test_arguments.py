"""An argument of the wrong type is refused alike with and without the extension."""

import pytest

import dpm
from tests.support import TOY

CALLS = {
    "category": lambda grammar: grammar.generate("k.t.b", 0),
    "root": lambda grammar: grammar.generate(["k", "t", "b"]),
    "guesses": lambda grammar: grammar.parse("katbi", guesses=["all"]),
    "spelling": lambda grammar: grammar.parse("katbi", spelling=1),
    "word": lambda grammar: grammar.parse(b"katbi"),
}


@pytest.mark.parametrize("extension", [True, False])
@pytest.mark.parametrize("argument", CALLS)
def test_a_wrong_type(argument, extension):
    grammar = dpm.load(TOY)
    if not extension:
        grammar._session.native = None
    with pytest.raises(dpm.InputError, match=argument):
        CALLS[argument](grammar)
