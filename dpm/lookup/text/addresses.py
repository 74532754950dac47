"""Web and mail addresses in running text. The tokenizer keeps each whole, and looks none up."""

from __future__ import annotations

import re

# Without a scheme, a `www.` or a path, only these tell a domain from a missing space.
_DOMAINS = r"(?:com|org|net|edu|gov|info|io)(?:\.[a-z]{2})?|(?:co|ac)\.[a-z]{2}"
_LABELS = r"(?:[A-Za-z0-9][A-Za-z0-9-]{0,62}+\.){1,8}"
_PATH = r"[^\s<>\"“”«»\x00-\x1f\x7f-\x9f\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069]++"
# speedups/tokens.c asks only where it sees '@', ':/', or a full stop before an ASCII letter.
_ADDRESS = re.compile(
    rf"""(?<![A-Za-z0-9À-ɏ])
    (?: [A-Za-z][A-Za-z0-9+]{{1,15}}+://{_PATH}
      | (?:mailto:)? [A-Za-z0-9][A-Za-z0-9._%+-]{{0,63}}+ @ [\w-]++ (?:\.[\w-]++)++
      | @[A-Za-z0-9_]++ (?!\w)
      | (?:www|WWW)\.[A-Za-z]{_PATH}
      | {_LABELS} (?: [a-z]{{2,12}}/{_PATH} | (?:{_DOMAINS}) (?!\w) (?:[:/?#]{_PATH})? )
    ) (?:['’][^\W\d_]++)?  # a suffix, as in example.com'da
    """,
    re.VERBOSE,
)
_HINT = re.compile(r"@|:/|\.[A-Za-z]")
_AFTER = ".,;:!?'’…*׃،؟。"
_BRACKETS = {")": "(", "]": "[", "}": "{"}


def _length(address: str) -> int:
    """Without the signs of the sentence: a last stop, or a bracket that opened before it."""
    unopened = {close: address.count(close) - address.count(o) for close, o in _BRACKETS.items()}
    end = len(address)
    while (last := address[end - 1]) in _AFTER or unopened.get(last, 0) > 0:
        if last in unopened:
            unopened[last] -= 1
        end -= 1
    return end


def addresses(text: str) -> list[tuple[int, int]]:
    """The start and end of each address. None holds a space."""
    found = _ADDRESS.finditer(text) if _HINT.search(text) else ()
    return [(each.start(), each.start() + _length(each[0])) for each in found]
