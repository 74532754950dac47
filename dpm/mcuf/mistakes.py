"""Saying in plain words why some tokens make no statement."""

from __future__ import annotations

import unicodedata
from typing import cast

from lark import Token

from dpm.errors import Place, clipped
from dpm.mcuf.ast import quote

_CLOSERS = {"_OPEN": "_CLOSE", "LBRACKET": "_RBRACKET"}
_TERM_ENDS = ("NAME", "QUOTED", "NUMBER", *_CLOSERS.values())
# How other languages open a comment.
_COMMENTS = ("#", "//", "/*", "--", "!")


class Mistake(Exception):
    def __init__(self, place: Place, message: str, hint: str = "") -> None:
        self.details = (place, message, hint)


def place_of(token: Token) -> Place:
    # The reader keeps each token's place as its value.
    return cast(Place, token.value)


def _after(token: Token) -> Place:
    return place_of(token)._replace(column=place_of(token).column + len(token))


def foreign_comment(previous: Token | None, token: Token, line: str) -> Mistake | None:
    """The mistake if `token` opens a comment as another language would, and is no odd name."""
    place = place_of(token)
    rest = line[place.column - 1 :]
    sign = next((sign for sign in _COMMENTS if rest.startswith(sign)), None)
    if sign is None or rest[len(sign) :].lstrip().startswith("|"):
        return None
    if previous is None or previous.type == "STOP" or place_of(previous).line < place.line:
        opens = True
    else:
        opens = _after(previous) != place and previous.type in (*_TERM_ENDS, "_AND", "DEFINES")
    return Mistake(place, f"'{sign}' starts no comment", "write % for that") if opens else None


def _unclosed(tokens: list[Token]) -> Token | None:
    opened: list[Token] = []
    for token in tokens:
        if token.type in _CLOSERS:
            opened.append(token)
        elif opened and token.type == _CLOSERS[opened[-1].type]:
            opened.pop()
    return opened[-1] if opened else None


def _stray(token: Token) -> Mistake:
    if token[0] == "'":
        return Mistake(place_of(token), "this quote is never closed", "close it on its line")
    known = unicodedata.name(token[0], f"U+{ord(token[0]):04X}").lower()
    hint = "put a name that holds it between straight single quotes"
    if len(token) > 1:
        hint = f"write '{clipped(token[1:-1])}', with straight single quotes"
    return Mistake(place_of(token), f"unexpected character {token[0]!r} ({known})", hint)


def _odd_name(tokens: list[Token], index: int, declares: bool) -> Mistake | None:
    """Tokens that touch, like 1sg, are meant as one name. Only a declaration has no features."""
    kinds = ["NAME", "NUMBER", "STRAY"]
    if declares:
        kinds.append("_COLON")

    def touch(left: Token, right: Token) -> bool:
        plain = all(t.type in kinds and (t.type != "STRAY" or len(t) == 1) for t in (left, right))
        return plain and _after(left) == place_of(right)

    # A colon at the end of a name goes wrong only at the next token.
    start = end = index - (declares and index > 0 and tokens[index - 1].type == "_COLON")
    while 0 < start < len(tokens) and touch(tokens[start - 1], tokens[start]):
        start -= 1
    while end + 1 < len(tokens) and touch(tokens[end], tokens[end + 1]):
        end += 1
    run = tokens[start : end + 1]
    if len(run) < 2 or not (declares or run[0].type == "NUMBER"):
        return None
    name = clipped("".join(run))
    return Mistake(place_of(run[0]), f"the name {name} needs quotes", f"write {quote(name)}")


def explain(tokens: list[Token], index: int) -> Mistake:
    """Say what is wrong with the token at `index`, or with the end if that is past the last."""
    before, token = tokens[:index], next(iter(tokens[index:]), None)
    declares = any(other.type == "EQUALS" for other in before)
    if token is not None and token.type == "FRACTION":
        hint = "costs and all other numbers of a grammar are whole; quote a name with a point in it"
        return Mistake(place_of(token), f"{clipped(token)} is not a whole number", hint)
    if odd := _odd_name(tokens, index, declares):
        return odd
    if token is not None and token.type == "STRAY":
        return _stray(token)
    opened = _unclosed(before)
    complete = bool(before) and before[-1].type in _TERM_ENDS
    if opened and (token is None or (complete and token.type in ("STOP", "DEFINES"))):
        return Mistake(place_of(opened), f"this '{opened}' is never closed")
    if token is None and not complete:
        return Mistake(_after(before[-1]), f"a term must follow '{before[-1]}'")
    if token is None or (
        complete
        and not opened
        and place_of(token).line > place_of(before[-1]).line
        and token.type in ("NAME", "QUOTED", "DIRECTIVE")
    ):
        hint = f"end the statement, or go on with {'|' if declares else '&'}"
        return Mistake(_after(before[-1]), "a full stop is missing", hint)
    hints = {
        "_COMMA": "join terms with &",
        "_BAR": "write ; for 'or'",
        "DIRECTIVE": "a clause is written with :=",
    }
    if declares and not opened and not any(t.type in ("_AND", "_OR", "NOT") for t in before):
        members = "write | between the members of a partition"
        hints |= dict.fromkeys(("_COMMA", "NAME", "QUOTED"), members)
    hint = hints.get(token.type, "join terms with & or ;") if complete else "a term must come here"
    if token.type in _CLOSERS.values() and complete:
        hint = f"the open bracket is '{opened}'" if opened else "no bracket is open"
    return Mistake(place_of(token), f"unexpected '{token}'", hint)
